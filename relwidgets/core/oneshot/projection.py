"""A one-shot system's reliability once its fixes are in."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from .. import checks
from ..beliefs.direct_test import DirectTest, fits_badly
from ..beliefs.forms.curve import Curve
from ..beliefs.levers import Lever, carried
from ..beliefs.reliability import ReliabilityBelief, ReliabilityDistribution, modelled_reliability
from ..cautions import Caution, once
from ..code import Expression
from ..errors import InputError
from ..growth import text as growth_text
from ..growth.fix_check import FixCheck
from ..growth.learning.result import Learning, learnt, with_lessons
from ..growth.phase import Phase, fef_lever
from ..growth.projection.arguments import Model, checked_model
from ..growth.projection.rates import State
from ..growth.table import Columns, ModeTable
from ..records import cautions_of
from ..result import Reproducible, Verdict
from . import text
from .modes import added_up, checked
from .one_phase import OnePhaseFit
from .phases import PhasedFit, Trials
from .prior import Method, OneShotPrior


@dataclass(frozen=True, repr=False, eq=False)
class OneShotProjection(Reproducible):
    """The result of `project_one_shot`.

    Attributes
    ----------
    belief, initial : ReliabilityBelief
        The belief with all the fixes, and with none.
    modes : DataFrame
        The modes that failed: mode, failures, fef, and the mean chance of failing in a trial
        before and after the fix, as initial_rate and rate. If any FEF is uncertain, posterior_fef
        follows.
    unseen : float
        The mean reliability against the modes that have not been seen.
    prior : OneShotPrior
        As stated, as estimated, or at the posterior's median strength.
    trials : int
        The number in this phase.
    fix_check : FixCheck
        The failures after each fix that has been tested, against its FEF.
    learning : Learning or None
        What was learnt, and the published model's figure. It is None for that model itself.
    """

    belief: ReliabilityBelief
    initial: ReliabilityBelief
    modes: pd.DataFrame
    unseen: float
    prior: OneShotPrior
    trials: int
    fix_check: FixCheck = field(default_factory=FixCheck.untested)
    _source: Expression | None = None
    learning: Learning | None = None
    _given: Trials | None = None

    @property
    def reliability(self) -> ReliabilityDistribution:
        """The distribution of the reliability, with all the fixes in."""
        return self.belief.reliability

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return self.belief.notes

    def expression(self) -> Expression:
        if self._source is None:
            raise InputError("Only a result of project_one_shot can write its code.")
        return self._source

    def _verdict(self, exposure_unit: str) -> Verdict:
        headline, detail = text.projection(self.belief, self.initial, self.unseen, self.phase_count)
        return Verdict(headline, with_lessons(detail, self.learning, exposure_unit), self.cautions)

    @property
    def phase_count(self) -> int:
        """How many phases it rests on, including this one."""
        return len(self._given.phases) if self._given else 1

    @property
    def arguments(self) -> Trials:
        """What `project_one_shot` was given, for this phase and the earlier ones."""
        if self._given is None:
            raise InputError("must be a result of project_one_shot.", "prior")
        return self._given


def project_one_shot(
    modes: Columns,
    *,
    trials: int | Mapping[str, int],
    prior: OneShotPrior | OneShotProjection | Method = "bayes",
    fef_sd: float = 0.0,
    model: Model | None = None,
) -> OneShotProjection:
    """Project reliability from a pass/fail growth test (Wayne, 2013, chapter 8).

    A fix takes a mode's reliability R to R^(1 - FEF), where FEF is its fix effectiveness factor.

    Parameters
    ----------
    modes : DataFrame or dict
        A table as from `read_modes`. A fix during the test needs fixed_at, the trials before it,
        and failures_after. Add both up over the systems, or give a row for each unit and mode,
        with a column unit. A column fef_sd makes an FEF uncertain.
    trials : int or dict
        The number of trials in all, or each unit's by name.
    prior : {"bayes", "empirical"}, OneShotPrior or OneShotProjection, optional
        "bayes" learns it from the test, with its uncertainty. "empirical" is Wayne's method, which
        estimates it and takes it as known. A `OneShotPrior` states it. The projection of the
        phase before carries each mode on by name.
    fef_sd : float, optional
        The standard deviation of every FEF that has none in the table. The failures after a fix
        can then correct its FEF.
    model : {"published", "learning"}, optional
        As for `project_growth`.

    Returns
    -------
    OneShotProjection

    Examples
    --------
    >>> modes = {"mode": ["Seeker", "Fin", "Fuze"], "failures": [4, 2, 1], "fef": [0.7, 0.8, 0]}
    >>> growth = rw.project_one_shot(modes, trials=50)
    >>> growth.initial.latest_test.reliability
    0.86
    """
    if isinstance(trials, Mapping):
        given, total = added_up(modes, trials)
    else:
        total = checks.count("trials", trials)
        given = checked(modes, total)
    checks.between("trials", total, 1, checks.MOST_FAILURES)
    fef_sd = checks.between("fef_sd", fef_sd, 0, 0.5)
    this = Phase(given, float(total), cautions=cautions_of(modes))
    if isinstance(prior, OneShotProjection):
        earlier = prior.arguments
        phases, model = (*earlier.phases, this), checked_model(model, earlier.model)
        return _project(Trials(phases, earlier.root, fef_sd or earlier.fef_sd, model))
    if not isinstance(prior, OneShotPrior):
        checks.choice("prior", prior, ["bayes", "empirical"])
    return _project(Trials((this,), prior, fef_sd, checked_model(model)))


def _project(given: Trials) -> OneShotProjection:
    published = given.model == "published"
    fit = OnePhaseFit(given) if published and len(given.phases) == 1 else PhasedFit(given)
    phase, code, check = given.phases[-1], given.expression(), fit.fix_check()
    table, total = phase.table, int(phase.exposure)
    fixed = (table.fef > 0) & np.isin(table.names, fit.modes["mode"])
    fixed_at = np.nan_to_num(table.fixed_at, nan=total)[fixed]
    test = DirectTest(int(min(table.failures.sum(), total)), total, growth_text.LATEST_PHASE)
    misses = _disagreement(fit.curve("during"), table, test)
    cautions = once(given.cautions, fit.cautions(check), misses)

    def belief(name: str, state: State, *, tested: bool) -> ReliabilityBelief:
        made = modelled_reliability(
            fit.curve(state),
            account=fit.notes,
            warnings=(*cautions, *fit.thin(state)),
            source=code.attribute(name),
            judged=lambda: _levers(given, fit, state),
        )
        return replace(made, latest_test=test if tested else None)

    after, learning = belief("belief", "after", tested=not (fixed_at > 0).any()), None
    if isinstance(fit, PhasedFit) and not published:
        learning = learnt(fit.posterior, after, _project(replace(given, model="published")).belief)
    before = belief("initial", "before", tested=not (fixed_at < total).any())
    parts = fit.modes, fit.unseen, fit.prior, total, check, code
    return OneShotProjection(after, before, *parts, learning, given)


def _levers(
    given: Trials, fit: OnePhaseFit | PhasedFit, state: State
) -> tuple[Lever[ReliabilityBelief], ...]:
    def bare(curve: Curve) -> ReliabilityBelief:
        return modelled_reliability(curve, account=(), warnings=(), source=given.expression())

    def refitted(phases: tuple[Phase, ...]) -> ReliabilityBelief:
        return bare(type(fit)(replace(given, phases=phases)).curve(state))

    tested: State = "during" if state == "after" else state
    untested = Lever("untested", "", lambda _: bare(fit.curve(tested)))
    return *carried(fef_lever(given.phases), refitted), untested


def _disagreement(during: Curve, table: ModeTable, test: DirectTest) -> tuple[Caution, ...]:
    """Check the model's reliability during the test against the trials that failed.

    The table does not say whether two modes failed in one trial. So the model must miss both the
    count with no such trials, and the count that independent modes would give.
    """
    overlapping = round(test.exposure * (1 - np.prod(1 - table.failures / test.exposure)))
    readings = test, replace(test, failures=overlapping)
    if all(fits_badly(during, during.worth, reading) for reading in readings):
        return (text.misses_test(during.median_reliability, test),)
    return ()
