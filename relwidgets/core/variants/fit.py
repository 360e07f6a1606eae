"""What the three analyses of a family of variants have in common, and the classical one."""

import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.degradation import Degradation
from ..beliefs.modelled import Modelled
from ..cautions import Caution
from ..code import Expression
from ..errors import InputError
from ..kernels.compiled import Floats
from ..records import cautions_of
from ..result import Reproducible, Result, Verdict
from ..sampling.summary import classical
from ..wording import amount, chance, figure, percent, quoted
from .data import VariantData

_SHIFT_POINTS = 2000
RENEWAL = (
    "The planner takes failures to come at the long-run constant rate, one for each mean life. "
    "With a shape of {shape}, a test's count is {how} than that, most of all if the test is short."
)


@dataclass(frozen=True, repr=False)
class PhaseShift(Result):
    """The MTBF in the last phase over that in the first.

    Attributes:
        estimate, interval: Its median, and its limits at `level`.
        worse_probability: The chance that it is under 1; None where the model assumes so.
    """

    estimate: float
    interval: tuple[float, float]
    level: float
    worse_probability: float | None
    phases: tuple[str, str]
    cautions: tuple[Caution, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return ("The shift is taken to be the same for every variant.",)

    def verdict(self, exposure_unit: str = "") -> Verdict:
        """The shift, and whether the later phase is worse."""
        (low, high), (first, last), worse = self.interval, self.phases, self.worse_probability
        sure = "The model assumes" if worse is None else f"The chance is {chance(worse)}"
        return Verdict(
            f"The MTBF in {last} is {figure(100 * self.estimate, 3)}% of that in {first} "
            f"({percent(self.level)} interval: {figure(100 * low, 3)}% to "
            f"{figure(100 * high, 3)}%). {sure} that it is lower.",
            cautions=self.cautions,
        )


@dataclass(frozen=True, repr=False, eq=False)
class VariantsFit(Reproducible):
    """The result of `fit_variants`. A `phase` left out is the last."""

    data: VariantData
    _source: Callable[[], Expression]

    @property
    def variants(self) -> tuple[str, ...]:
        """The variants, in order."""
        return self.data.variants

    @property
    def phases(self) -> tuple[str, ...]:
        """The phases, in order."""
        return self.data.phases

    @abstractmethod
    def mtbf(self, *, level: float = 0.95) -> pd.DataFrame:
        """variant, phase, failures, exposure, mtbf, low, high, and lower_80, a one-sided bound."""

    @abstractmethod
    def belief(self, *, variant: object = None, phase: object = None) -> Belief:
        """The belief about one variant's MTBF."""

    def shift(self, *, level: float = 0.95) -> PhaseShift:
        """The change from the first phase to the last."""
        tail = (1 - checks.probability("level", level)) / 2
        (middle, low, high), worse = self._shifts(np.array([0.5, tail, 1 - tail]))
        return PhaseShift(
            middle, (low, high), level, worse, (self.phases[0], self.phases[-1]), self.cautions
        )

    def degradation(self) -> Degradation:
        """The shift, for a later programme: the scaled beta that follows it most closely."""
        chances = (np.arange(_SHIFT_POINTS) + 0.5) / _SHIFT_POINTS
        ratios, worse = self._shifts(chances)
        if not 1e-6 < ratios[0] < ratios[-1] <= 10:
            raise InputError("The shift is too uncertain to carry over: it could be over tenfold.")
        # Room above the largest ratio lets a beta follow a long tail.
        tops = np.geomspace(ratios[-1], 1 if worse is None else 10, 12)[:, None]
        shares = (tops - ratios) / (tops - ratios[0])
        means = shares.mean(1)
        shapes = np.array([means, 1 - means]) * (means * (1 - means) / shares.var(1) - 1)
        misses = special.betaincc(shapes[0, :, None], shapes[1, :, None], shares[:, ::20])
        best = np.abs(misses - chances[::20]).max(1).argmin()
        numbers = *shapes[:, best], 1 - tops[best, 0], 1 - ratios[0]
        a, b, low, high = (float(f"{number:.6g}") for number in numbers)
        return Degradation.scaled_beta(a, b, low=low, high=high)

    def verdict(self, exposure_unit: str = "") -> Verdict:
        """The range of the MTBFs, and the shift."""
        now = self._last.dropna(subset="mtbf").sort_values("mtbf")
        if now.empty:
            headline = f"There are no failures in {self.phases[-1]}, and so only lower bounds."
            return Verdict(headline, "", self.cautions)
        low, high = (
            f"{amount(row['mtbf'], exposure_unit, 3)}"
            + f" ({row['variant']})" * (len(self.variants) > 1)
            for row in (now.iloc[0], now.iloc[-1])
        )
        span = f"is {low}" if len(now) == 1 else f"runs from {low} to {high}"
        where = f" in {self.phases[-1]}" * (len(self.phases) > 1)
        detail = " ".join(self._findings(exposure_unit))
        return Verdict(f"The MTBF{where} {span}.", detail, self.cautions)

    def expression(self) -> Expression:
        return self._source()

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return cautions_of(self.data.source)

    def _findings(self, unit: str) -> list[str]:
        return []

    def _shifts(self, chances: Floats) -> tuple[Floats, float | None]:
        """Quantiles of the shift, and the chance that it is under 1."""
        raise InputError("The classical analysis takes each phase alone, and has no shift.")

    def _needs_phases(self) -> None:
        if len(self.phases) == 1:
            raise InputError("There is one phase, and so no shift between phases.")

    def _belief_code(self, variant: int, phase: int) -> Callable[[], Expression]:
        chosen = {"variant": self.variants[variant], "phase": self.phases[phase]}
        return lambda: self.expression().method("belief", **chosen)

    @property
    def _last(self) -> pd.DataFrame:
        table = self.mtbf()
        return table[table["phase"] == self.phases[-1]].iloc[: len(self.variants)]

    def shown_table(self) -> pd.DataFrame:
        table = self._last.set_index(["variant", "phase"])[["mtbf", "low", "high", "lower_80"]]
        return table.map(lambda x: "–" if math.isnan(x) else figure(x)).reset_index()


def renewal_cautions(shape: float) -> tuple[Caution, ...]:
    how = "larger and more variable" if shape < 1 else "smaller and steadier"
    text = RENEWAL.format(shape=figure(shape, 3), how=how)
    return () if shape == 1 else (Caution("renewal", text),)


@dataclass(frozen=True, repr=False, eq=False)
class ClassicalVariants(VariantsFit):
    """Each variant and phase alone: exposure over failures, with chi-square limits."""

    def mtbf(self, *, level: float = 0.95) -> pd.DataFrame:
        """As for any fit, with a last row for each phase's total over several variants."""
        table, level = self.data.table(), checks.probability("level", level)
        if len(self.variants) > 1:
            totals = (
                table.groupby("phase", sort=False)[["failures", "exposure"]].sum().reset_index()
            )
            table = pd.concat([table, totals.assign(variant="all together")], ignore_index=True)
        counts, exposures = table["failures"].to_numpy(float), table["exposure"].to_numpy()
        mtbf, low, high = classical(counts, exposures, level).values()
        ran = np.where(exposures > 0, exposures, np.nan)
        low = np.where(counts > 0, low, ran / -math.log1p(-level))
        return table.assign(
            mtbf=mtbf, low=low, high=high, lower_80=ran / special.gammainccinv(counts + 1, 0.2)
        )

    def belief(self, *, variant: object = None, phase: object = None) -> Belief:
        """That of `Belief.from_test`, from this variant and phase alone."""
        at = self.data.place(variant, phase)
        if not self.data.exposures[at]:
            raise InputError(f"{quoted(self.variants[at[0]])} was not tested in that phase.")
        alone = Belief.from_test(failures=self.data.counts[at], exposure=self.data.exposures[at])
        if not self.cautions:
            return alone
        shape, rate = alone.worth
        return Belief(
            Modelled(
                (shape,),
                (rate,),
                (0.0,),
                account=alone.notes,
                warnings=self.cautions,
                source=self._belief_code(*at),
                test=alone.latest_test,
            )
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (
            "Each variant and phase stands alone, with a constant rate and a set length. With no "
            "failures there is no estimate, and the lower limit is one-sided.",
            *self.data.notes,
        )
