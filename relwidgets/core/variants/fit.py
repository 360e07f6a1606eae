"""What the three analyses of a family of variants have in common."""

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
from ..cautions import Caution
from ..code import Expression
from ..errors import InputError
from ..kernels.compiled import Floats
from ..records import cautions_of
from ..result import Reproducible, Result, Verdict
from ..wording import figure
from . import text
from .data import VariantData

_SHIFT_POINTS = 2000


@dataclass(frozen=True, repr=False)
class PhaseShift(Result):
    """The MTBF in the last phase over that in the first.

    Attributes
    ----------
    estimate : float
        Its median.
    interval : tuple of float
        Its limits.
    level : float
        The chance that the interval holds.
    worse_probability : float or None
        The chance that it is under 1, or None where the model assumes so.
    phases : tuple of str
        The first phase and the last.
    cautions : tuple of Caution
        The fit's cautions.
    average : bool
        Whether the variants have shifts of their own, so that this is a typical variant's.
    """

    estimate: float
    interval: tuple[float, float]
    level: float
    worse_probability: float | None
    phases: tuple[str, str]
    cautions: tuple[Caution, ...] = ()
    average: bool = False

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (text.about_shift(average=self.average),)

    def _verdict(self, exposure_unit: str) -> Verdict:
        figures = self.estimate, self.interval, self.level, self.worse_probability
        return Verdict(text.shift(self.phases, *figures, average=self.average), "", self.cautions)


@dataclass(frozen=True, repr=False, eq=False)
class VariantsFit(Reproducible):
    """The result of `fit_variants`.

    Attributes
    ----------
    data
        The failures and exposures by variant and phase, as the fit saw them. Widgets use it.
    """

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
        """Return each variant's MTBF in each phase.

        Parameters
        ----------
        level : float, default 0.95
            The level of the two-sided intervals.

        Returns
        -------
        DataFrame
            The columns are variant, phase, failures, exposure, mtbf, low, high, and lower_80,
            which is a one-sided 80% bound.
        """

    @abstractmethod
    def belief(self, *, variant: object = None, phase: object = None) -> Belief:
        """Return the belief about one variant's MTBF, for any planner.

        Parameters
        ----------
        variant : str, optional
            It may be left out if there is only one.
        phase : str, optional
            By default, the last.

        Returns
        -------
        Belief
            Its latest test is that variant's in that phase. It has a caution if the model and
            that test disagree.
        """

    def shift(self, *, level: float = 0.95) -> PhaseShift:
        """Return the change in MTBF from the first phase to the last.

        Parameters
        ----------
        level : float, default 0.95
            The level of its interval.

        Returns
        -------
        PhaseShift
        """
        tail = (1 - checks.probability("level", level)) / 2
        (middle, low, high), worse = self._shifts(np.array([0.5, tail, 1 - tail]))
        ends = self.phases[0], self.phases[-1]
        return PhaseShift(middle, (low, high), level, worse, ends, self.cautions, self._own_shifts)

    def degradation(self) -> Degradation:
        """Return the shift for use in a later programme, as the scaled beta closest to it.

        Returns
        -------
        Degradation
            In the robust model it is a typical variant's shift, without the spread between
            variants.
        """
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

    def _verdict(self, exposure_unit: str) -> Verdict:
        now = self._last.dropna(subset="mtbf").sort_values("mtbf")
        if now.empty:
            return Verdict(text.only_bounds(self.phases[-1]), "", self.cautions)
        names = now["variant"] if len(self.variants) > 1 else [""]
        phase = self.phases[-1] if len(self.phases) > 1 else None
        headline = text.mtbf_range(list(zip(names, now["mtbf"], strict=True)), phase, exposure_unit)
        return Verdict(headline, " ".join(self.findings()), self.cautions)

    def expression(self) -> Expression:
        return self._source()

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this fit. A belief about one variant may have more."""
        return self.data.rate_cautions if self._constant_rate else cautions_of(self.data.source)

    @property
    def _constant_rate(self) -> bool:
        return True

    def findings(self) -> list[str]:
        """Return what the fit says about the shift and the shape.

        Returns
        -------
        list of str
        """
        return []

    def shown_table(self) -> pd.DataFrame:
        table = self._last.set_index(["variant", "phase"])[["mtbf", "low", "high", "lower_80"]]
        return table.map(lambda x: "–" if math.isnan(x) else figure(x)).reset_index()

    @property
    def _own_shifts(self) -> bool:
        return False

    def _shifts(self, chances: Floats) -> tuple[Floats, float | None]:
        """Return quantiles of the shift, and the chance that it is under 1."""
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
