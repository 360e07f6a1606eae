"""The MTBF once the fixes are in."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import checks
from ...beliefs.belief import Belief
from ...caching import cached_property
from ...cautions import Caution
from ...code import Expression
from ...errors import InputError
from ...records import FailureLog
from ...result import Reproducible, Verdict
from .. import text
from ..fix_check import FixCheck
from ..learning.fit import LearningFit
from ..learning.result import Learning, with_lessons
from ..phase import Phase, from_records, from_table
from ..table import Columns
from . import discovery, gaps
from . import fixes as choices
from .arguments import Arguments, Model, checked_model
from .discovery import DiscoveryCheck
from .fit import Fit
from .fixes import Choice, FefNeeded
from .gaps import GapCheck
from .prior import Method, ModePrior


@dataclass(frozen=True, repr=False, eq=False)
class GrowthProjection(Reproducible):
    """The result of `project_growth`.

    Attributes
    ----------
    belief : Belief
        The belief once every fix is in.
    initial : Belief
        The belief about the start of this phase, before its fixes.
    potential : Belief or None
        The belief if the modes not yet seen were fixed too, by `future_fef`. It is None if that
        leaves no failures at all.
    prior : ModePrior
        As stated, as estimated, or at the posterior's median β.
    future_fef : float
        The FEF behind `potential`.
    arguments : Arguments
        What `project_growth` was given, for this phase and the earlier ones.
    """

    belief: Belief
    initial: Belief
    potential: Belief | None
    prior: ModePrior
    future_fef: float
    arguments: Arguments
    _fit: Fit

    @cached_property
    def learning(self) -> Learning | None:
        """What was learnt, and the published model's figure. It is None for that model itself."""
        if not isinstance(self._fit, LearningFit):
            return None
        return self._fit.learning(self.belief, self.future_fef)

    @property
    def exposure(self) -> float:
        """The length of this phase, added up over all units."""
        return self.phase.exposure

    @property
    def modes(self) -> pd.DataFrame:
        """A table with a row for each mode.

        The columns are mode, failures, fef, posterior_fef, initial_rate, rate and share. Rates are
        means, and the share is of the projected rate. Failures count earlier phases too.
        """
        rates, names, fefs = self._fit.rates, self._fit.evidence.names, self.phase.table.fef
        projected = rates.weights @ rates.after.mean
        return pd.DataFrame(
            {
                "mode": names,
                "failures": self._fit.evidence.failures.astype(np.int64),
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
        return (
            float(self._fit.rates.weights @ self._fit.rates.unseen.mean) / self.belief.rate.mean()
        )

    def steps(self, *, level: float = 0.8) -> pd.DataFrame:
        """Return the median MTBF as the fixes go in.

        Parameters
        ----------
        level : float, optional
            The chance that the MTBF is between low and high.

        Returns
        -------
        DataFrame
            The columns exposure, fixes (the number so far), mtbf, low and high.
        """
        return choices.steps(self.phase, self._fit.rates, checks.probability("level", level))

    def ranked_fixes(self, *, fef: float = 0.7) -> pd.DataFrame:
        """Rank the modes by what each one's fix adds to the median MTBF, all else as it is.

        Parameters
        ----------
        fef : float, optional
            The FEF to try for a mode with no planned fix.

        Returns
        -------
        DataFrame
            The columns mode, failures, planned, fef and gain.
        """
        fef = checks.between("fef", fef, 0, 1)
        return choices.ranking(self.phase, self._fit.rates, self.modes, fef)

    def fef_needed(
        self, *, target: float, modes: Choice = "planned", probability: float = 0.5
    ) -> FefNeeded:
        """Return the one FEF that would reach a target.

        Parameters
        ----------
        target : float
            The MTBF to reach.
        modes : "planned", "all" or list of str, optional
            The modes to fix. "planned" means those with a fix after the test.
        probability : float, optional
            The chance wanted of an MTBF of `target` or more.

        Returns
        -------
        FefNeeded
        """
        rates = self._fit.rates
        needed = choices.fef_needed(self.phase, rates, self.modes, modes, target, probability)
        return replace(needed, cautions=self.cautions)

    def new_modes(self, *, exposure: ArrayLike, level: float = 0.9) -> pd.DataFrame:
        """Forecast the modes that more testing would find.

        Parameters
        ----------
        exposure : float or list of float
            The amounts of further testing.
        level : float, optional
            The chance that the count is from low to high.

        Returns
        -------
        DataFrame
            The columns exposure, expected, low and high.
        """
        more = checks.positives("exposure", exposure, or_zero=True).ravel()
        level = checks.probability("level", level)
        return discovery.forecast(self._fit.forecast, self._fit.evidence.exposure, more, level)

    @property
    def discovery_check(self) -> DiscoveryCheck:
        """The modes found, against the prior."""
        return self._fit.discovery_check

    @property
    def fix_check(self) -> FixCheck:
        """The failures after each fix, in this phase and earlier ones, against its FEF."""
        return self._fit.fix_check

    def gap_check(self, *, seed: int = 0) -> GapCheck:
        """Check the gaps between failures against the projected steps. It needs a log.

        Parameters
        ----------
        seed : int, optional
            For the draws of the failure rates.

        Returns
        -------
        GapCheck
        """
        check = gaps.check_gaps(self.phase, self._fit.draw, len(self._fit.evidence.names), seed)
        return replace(check, cautions=self.arguments.data_cautions)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        potential = text.potential(self.future_fef, given=self.arguments.future_fef is not None)
        return (*self.belief.notes, *self.phase.notes, potential)

    def expression(self) -> Expression:
        return self.arguments.expression(logs=True)

    @property
    def phase(self) -> Phase:
        """The data of this phase, as they were given."""
        return self.arguments.phases[-1]

    def _verdict(self, exposure_unit: str) -> Verdict:
        beliefs = self.belief, self.initial, self.potential
        phases = len(self.arguments.phases)
        headline, detail = text.projection(*beliefs, self.unseen_share, phases, exposure_unit)
        return Verdict(headline, with_lessons(detail, self.learning, exposure_unit), self.cautions)


def project_growth(
    modes: Columns | FailureLog,
    *,
    exposure: float | Mapping[str, float] | None = None,
    prior: ModePrior | Belief | GrowthProjection | Method = "bayes",
    fixes: Columns | None = None,
    phase: object = None,
    unit_fixes: Columns | None = None,
    future_fef: float | None = None,
    fef_sd: float | None = None,
    model: Model | None = None,
) -> GrowthProjection:
    """Project the failure rate after fixes, allowing for the modes not yet seen (Wayne, 2013).

    A fix effectiveness factor (FEF) is the share of a mode's failure rate that its fix removes.
    The failures after each fix are checked against it, and a caution names any that did not work.

    Parameters
    ----------
    modes : DataFrame, dict or FailureLog
        A table as from `read_modes`, with counts and times summed over the units; or a log.
    exposure : float or dict, optional
        With a table, the test's total length, or each unit's by name.
    prior : {"bayes", "empirical"}, ModePrior, Belief or GrowthProjection, optional
        "bayes" learns it from the test. "empirical" estimates it and takes it as known. A
        `ModePrior` or a `Belief` states it. The projection of the phase before carries each mode
        on by name.
    fixes : DataFrame or dict, optional
        With a log, a table of mode, fef, and perhaps fixed_at and fef_sd.
    phase : str, optional
        With a log of several phases, the one to use.
    unit_fixes : DataFrame or dict, optional
        A table of mode, unit and fixed_at, where the units were fixed at different times on their
        own clocks.
    future_fef : float, optional
        The FEF expected for modes not yet seen, for the growth potential.
    fef_sd : float, optional
        The standard deviation of every FEF that has none in its table, in this phase and all the
        earlier ones. Later failures can then correct the FEFs. By default it is that of the
        earlier projection, or 0.
    model : {"published", "learning"}, optional
        "published" takes the FEFs as stated, and the modes' rates as the same in every phase.
        "learning" allows that the fixes may work less well, and that a later phase may change
        every rate, and lets the failures decide. By default it is the model of the earlier
        projection, or "published".

    Returns
    -------
    GrowthProjection

    Examples
    --------
    >>> modes = {"mode": ["Pump", "Seal"], "failures": [20, 10], "fef": [0.8, 0.8]}
    >>> first = rw.project_growth(modes, exposure=3000)
    >>> later = {"mode": ["Pump"], "failures": [8], "fef": [0]}
    >>> rw.project_growth(later, exposure=1000, prior=first).fix_check.failed
    ('Pump',)
    >>> second = rw.project_growth(later, exposure=1000, prior=first, fef_sd=0.2)
    >>> second.belief.latest_test.mtbf
    125.0
    >>> rw.project_growth(later, exposure=1000, prior=first, model="learning").learning.worked < 0.5
    True
    """
    if isinstance(modes, FailureLog):
        if exposure is not None:
            raise InputError("must be left out: a log holds its own.", "exposure")
        this = from_records(modes, fixes, phase, unit_fixes, "The growth projection")
    elif fixes is not None or phase is not None:
        raise InputError(
            "goes with a log, not a mode table.", "phase" if fixes is None else "fixes"
        )
    else:
        this = from_table(modes, exposure, unit_fixes)
    if future_fef is not None:
        future_fef = checks.between("future_fef", future_fef, 0, 1)
    if fef_sd is not None:
        fef_sd = checks.between("fef_sd", fef_sd, 0, 0.5)
    if isinstance(prior, GrowthProjection):
        earlier = prior.arguments
        fef_sd = earlier.fef_sd if fef_sd is None else fef_sd
        phases, model = (*earlier.phases, this), checked_model(model, earlier.model)
        return _project(Arguments(phases, prior, earlier.root, future_fef, fef_sd, model))
    if not isinstance(prior, ModePrior | Belief) and str(prior) not in ("bayes", "empirical"):
        raise InputError(
            'must be "bayes", "empirical", a ModePrior, a Belief or an earlier projection.', "prior"
        )
    return _project(
        Arguments((this,), prior, prior, future_fef, fef_sd or 0.0, checked_model(model))
    )


def project_phase(phase: Phase, prior: ModePrior | Method) -> GrowthProjection:
    """For a phase that is known to be sound."""
    return _project(Arguments((phase,), prior, prior))


def _project(given: Arguments) -> GrowthProjection:
    fit = (LearningFit if given.model == "learning" else Fit)(given)
    future = fit.evidence.mean_fef if given.future_fef is None else given.future_fef
    beliefs = fit.belief("belief", future), fit.belief("initial", future), fit.potential(future)
    return GrowthProjection(*beliefs, fit.population.summary, future, given, fit)
