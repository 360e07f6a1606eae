"""The MTBF once the fixes are in."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import checks
from ...beliefs.belief import Belief
from ...beliefs.modelled import Modelled
from ...cautions import Caution, once
from ...code import Expression, expression_of
from ...errors import InputError
from ...records import FailureLog
from ...result import Reproducible, Verdict
from ...wording import amount, chance, counted, figure, named, stated
from ..phase import Phase, from_records, from_table
from ..table import Columns
from . import discovery, gaps
from . import fixes as choices
from .discovery import DiscoveryCheck
from .evidence import Evidence, gather
from .fixes import Choice, FefNeeded
from .gaps import GapCheck
from .prior import Method, ModePrior, Population, population
from .rates import Moments, Rates

_MODEL = (
    "Each mode fails at a constant rate, which its fix cuts by its FEF. Fixes bring no new modes. "
    "A gamma with the same mean and variance stands for the sum of the rates (Wayne, 2013)."
)


@dataclass(frozen=True, repr=False, eq=False)
class GrowthProjection(Reproducible):
    """The result of `project_growth`.

    Attributes:
        belief: The belief once every fix is in.
        initial: The belief about the start of this phase, before its fixes.
        potential: The belief if the modes not yet seen were fixed too, by `future_fef`. None if
            that leaves no failures at all.
        prior: The `ModePrior`: as stated, as estimated, or at the posterior's median β.
        future_fef: The FEF behind `potential`.
    """

    belief: Belief
    initial: Belief
    potential: Belief | None
    prior: ModePrior
    future_fef: float
    arguments: "_Given"
    _evidence: Evidence
    _population: Population
    _rates: Rates

    @property
    def exposure(self) -> float:
        """That of this phase, over all units."""
        return self.phase.exposure

    @property
    def modes(self) -> pd.DataFrame:
        """A row a mode: mode, failures, fef, posterior_fef, initial_rate, rate, share.

        Rates are means, and `share` is of the projected rate. Failures count earlier phases too.
        """
        rates, names, fefs = self._rates, self._evidence.names, self.phase.table.fef
        projected = rates.weights @ rates.after.mean
        return pd.DataFrame(
            {
                "mode": names,
                "failures": self._evidence.failures.astype(np.int64),
                "fef": np.pad(fefs, (0, len(names) - len(fefs))),
                "posterior_fef": rates.fefs,
                "initial_rate": rates.weights @ rates.before.mean,
                "rate": projected,
                "share": projected / self.belief.rate.mean(),
            }
        )

    @property
    def unseen_share(self) -> float:
        """The share of the projected mean rate that is in modes not yet seen."""
        return float(self._rates.weights @ self._rates.unseen.mean) / self.belief.rate.mean()

    def steps(self, *, level: float = 0.8) -> pd.DataFrame:
        """The median MTBF as the fixes go in: exposure, fixes (so far), mtbf, low, high."""
        return choices.steps(self.phase, self._rates, checks.probability("level", level))

    def ranked_fixes(self, *, fef: float = 0.7) -> pd.DataFrame:
        """Modes by what each one's fix adds to the median MTBF, all else as it is.

        The columns are mode, failures, planned, fef and gain. A mode with no planned fix is
        tried with `fef`.
        """
        fef = checks.between("fef", fef, 0, 1)
        return choices.ranking(self.phase, self._rates, self.modes, fef)

    def fef_needed(
        self, *, target: float, modes: Choice = "planned", probability: float = 0.5
    ) -> FefNeeded:
        """The one FEF that gives this `probability` of an MTBF of `target` or more.

        `modes` lists those to fix, or is "all", or "planned" for those with a fix after the test.
        """
        return choices.fef_needed(self.phase, self._rates, self.modes, modes, target, probability)

    def new_modes(self, *, exposure: ArrayLike, level: float = 0.9) -> pd.DataFrame:
        """The modes to be found in this much more testing: exposure, expected, low, high."""
        more = checks.positives("exposure", exposure, or_zero=True).ravel()
        level = checks.probability("level", level)
        return discovery.forecast(self._population, self._evidence.exposure, more, level)

    @cached_property
    def discovery_check(self) -> DiscoveryCheck:
        """The modes found, against the prior."""
        given = self.arguments
        return discovery.check_discovery(
            given.phases, self._evidence, self._population, stated=not isinstance(given.root, str)
        )

    def gap_check(self, *, seed: int = 0) -> GapCheck:
        """The gaps between failures, against the projected steps. It needs a log."""
        return gaps.check_gaps(self.phase, self._evidence, self._population, seed)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        timing = replace(self.discovery_check, count_chance=None)  # the belief warns of the count
        own = [Caution("mode-timing", timing.describe())] if timing.fits is False else []
        return once(own, self.belief.cautions)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        source = (
            "as given" if self.arguments.future_fef is not None else "the mean over the modes seen"
        )
        potential = (
            f"The growth potential fixes the unseen modes with an FEF of "
            f"{figure(self.future_fef, 3)}: {source}"
            + ("." if self.arguments.future_fef is not None else ", with 0 for one not fixed.")
        )
        return (*self.belief.notes, *self.phase.notes, potential)

    def expression(self) -> Expression:
        return self.arguments.expression(logs=True)

    @property
    def phase(self) -> Phase:
        return self.arguments.phases[-1]

    def verdict(self, exposure_unit: str = "") -> Verdict:
        mtbf = self.belief.mtbf
        low, high = mtbf.interval(0.8)
        potential = (
            f"Fixing the unseen modes as well would give a median of "
            f"{amount(self.potential.mtbf.median(), exposure_unit, 3)} (the growth potential)."
            if self.potential
            else "With every FEF at 1, the growth potential has no limit."
        )
        return Verdict(
            f"With the fixes in, the median MTBF is {amount(mtbf.median(), exposure_unit, 3)}.",
            f"The 80% credible interval is {figure(low, 3)} to {amount(high, exposure_unit, 3)}. "
            f"Before the fixes the median was "
            f"{amount(self.initial.mtbf.median(), exposure_unit, 3)}. Modes not "
            f"yet seen hold {chance(self.unseen_share)} of the failure rate. {potential}",
            self.cautions,
        )


@dataclass(frozen=True, eq=False)
class _Given:
    """The arguments, with every earlier phase's."""

    phases: tuple[Phase, ...]
    prior: "ModePrior | Belief | GrowthProjection | Method"
    future_fef: float | None

    @property
    def root(self) -> ModePrior | Belief | Method:
        """The first phase's prior."""
        return self.prior.arguments.root if isinstance(self.prior, GrowthProjection) else self.prior

    def expression(self, *, logs: bool = False) -> Expression:
        """Without `logs`, each is written as its counts, which give the same beliefs."""
        prior = expression_of(self.root)
        for phase in self.phases:
            future = self.future_fef if phase is self.phases[-1] else None
            prior = phase.expression(logs=logs, prior=prior, future_fef=future)
        return prior

    def code(self) -> str:
        return self.expression().line


def project_growth(
    modes: Columns | FailureLog,
    *,
    exposure: float | Mapping[str, float] | None = None,
    prior: ModePrior | Belief | GrowthProjection | Method = "bayes",
    fixes: Columns | None = None,
    phase: object = None,
    unit_fixes: Columns | None = None,
    future_fef: float | None = None,
) -> GrowthProjection:
    """Project the failure rate after fixes, allowing for the modes not yet seen (Wayne, 2013).

    Args:
        modes: A table as from `read_modes`, with counts and times summed over the units; or a
            log.
        exposure: With a table, the test's total length, or each unit's by name.
        prior: "bayes" learns it from the test. "empirical" estimates it and takes it as known.
            A `ModePrior` or a `Belief` states it. The projection of the phase before carries
            each mode on by name.
        fixes: With a log, a table of mode, fef, and perhaps fixed_at and fef_sd.
        phase: With a log of several phases, the one to use.
        unit_fixes: A table of mode, unit and fixed_at, where the units were fixed at different
            times on their own clocks.
        future_fef: The FEF expected for modes not yet seen, for the growth potential.
    """
    if isinstance(modes, FailureLog):
        if exposure is not None:
            raise InputError("must be left out: a log holds its own.", "exposure")
        this = from_records(modes, fixes, phase, unit_fixes)
    elif fixes is not None or phase is not None:
        raise InputError(
            "goes with a log, not a mode table.", "phase" if fixes is None else "fixes"
        )
    else:
        this = from_table(modes, exposure, unit_fixes)
    if future_fef is not None:
        future_fef = checks.between("future_fef", future_fef, 0, 1)
    if isinstance(prior, GrowthProjection):
        return _project(_Given((*prior.arguments.phases, this), prior, future_fef))
    if not isinstance(prior, ModePrior | Belief) and str(prior) not in ("bayes", "empirical"):
        raise InputError(
            'must be "bayes", "empirical", a ModePrior, a Belief or an earlier projection.', "prior"
        )
    return _project(_Given((this,), prior, future_fef))


def project_phase(phase: Phase, prior: ModePrior | Method) -> GrowthProjection:
    """For a phase that is known to be sound."""
    return _project(_Given((phase,), prior, None))


def _project(given: _Given) -> GrowthProjection:
    root, evidence = given.root, gather(given.phases)
    modes = population(ModePrior.from_belief(root) if isinstance(root, Belief) else root, evidence)
    rates = Rates.of(evidence, modes)
    earlier = root.recipe if isinstance(root, Belief) else None
    account = (*(earlier.notes if earlier else ()), *_account(given, evidence), modes.note, _MODEL)
    read = (phase.cautions for phase in given.phases)
    cautions = once(*read, earlier.cautions if earlier else (), modes.cautions)
    if not isinstance(root, str):  # so that a plan built on the belief carries the doubt too
        count = discovery.check_discovery(given.phases, evidence, modes, stated=True, timing=False)
        cautions += () if count.fits else (Caution("mode-count", count.describe()),)

    def belief(name: str, total: Moments) -> Belief:
        if not (total.variance > 0).all() or not math.isfinite(total.variance.sum()):
            raise InputError("is too far from the test's exposure. Check its unit.", "prior")
        return Belief(
            Modelled.matching(
                *total,
                rates.weights,
                account=account,
                warnings=cautions,
                source=lambda: given.expression().attribute(name),
            )
        )

    future = evidence.mean_fef if given.future_fef is None else given.future_fef
    potential = rates.total(rates.after, 1 - future)
    return GrowthProjection(
        belief("belief", rates.total(rates.after)),
        belief("initial", rates.total(rates.before)),
        belief("potential", potential) if potential.mean.all() else None,
        modes.summary,
        future,
        given,
        evidence,
        modes,
        rates,
    )


def _account(given: _Given, evidence: Evidence) -> list[str]:
    fixes = sum(int(np.count_nonzero(phase.table.fef)) for phase in given.phases)
    over = f", over {len(given.phases)} phases" if len(given.phases) > 1 else ""
    notes = [
        f"Evidence: a growth test with {counted(evidence.failures.sum(), 'failure')} in "
        f"{counted(evidence.seen, 'mode')}, {fixes:,} with a fix, in an exposure of "
        f"{stated(evidence.exposure)}{over}."
    ]
    if unseen := [evidence.names[row] for row in np.flatnonzero(evidence.failures == 0)]:
        notes.append(
            f"Modes with no failure count among those not yet seen, and their fixes gain nothing: "
            f"{named(unseen)}."
        )
    return notes
