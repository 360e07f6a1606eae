"""A one-shot system's reliability once its fixes are in."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from .. import checks
from ..beliefs.direct_test import DirectTest, fits_badly
from ..beliefs.forms.curve import Curve
from ..beliefs.reliability import (
    ReliabilityBelief,
    ReliabilityDistribution,
    modelled_reliability,
    thin,
)
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..growth import text as growth_text
from ..growth.fix_check import FixCheck, check_fixes, failed_fixes
from ..growth.table import Columns, ModeTable
from ..kernels.compiled import Floats
from ..records import cautions_of
from ..result import Reproducible, Verdict
from . import text
from .modes import added_up, checked, fix_history
from .prior import Method, OneShotPrior, Population, population
from .seen import AFTER, BEFORE, DURING, SeenModes

_LEAST_SHAPE = 0.05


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
        The number in all.
    fix_check : FixCheck
        The failures after each fix that was made during the test, against its FEF.
    """

    belief: ReliabilityBelief
    initial: ReliabilityBelief
    modes: pd.DataFrame
    unseen: float
    prior: OneShotPrior
    trials: int
    fix_check: FixCheck = field(default_factory=FixCheck.untested)
    _source: Expression | None = None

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
        said = text.projection(self.belief, self.initial, self.unseen)
        return Verdict(*said, self.cautions)


def project_one_shot(
    modes: Columns,
    *,
    trials: int | Mapping[str, int],
    prior: OneShotPrior | Method = "bayes",
    fef_sd: float = 0.0,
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
    prior : {"bayes", "empirical"} or OneShotPrior, optional
        "bayes" learns it from the test, with its uncertainty. "empirical" is Wayne's method, which
        estimates it and takes it as known. A `OneShotPrior` states it.
    fef_sd : float, optional
        The standard deviation of every FEF that has none in the table. The failures after a fix
        can then correct its FEF.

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
    if not isinstance(prior, OneShotPrior):
        checks.choice("prior", prior, ["bayes", "empirical"])
    fef_sd = checks.between("fef_sd", fef_sd, 0, 0.5)
    code = call("rw.project_one_shot", given, prior=prior, trials=total, fef_sd=fef_sd or None)
    table = given.uncertain(fef_sd, total) if fef_sd else given

    seen = SeenModes.of(table, total)
    fit = population(prior, seen)
    read = cautions_of(modes)
    fix_check = check_fixes(fix_history(table, total), fit.strengths, fit.weights, read)
    fixed_at = np.nan_to_num(table.fixed_at, nan=total)[(table.fef > 0) & (table.failures > 0)]
    test = DirectTest(int(min(table.failures.sum(), total)), total, growth_text.LATEST_PHASE)
    cautions = once(
        read,
        fit.cautions,
        failed_fixes(fix_check),
        _disagreement(Curve.beta(*np.maximum(_beta(fit, DURING), _LEAST_SHAPE)), table, test),
    )
    notes = text.notes(seen.count, total, fit.note, fef_sd, uncertain=seen.uncertain)

    def belief(name: str, state: int, *, tested: bool) -> ReliabilityBelief:
        a, b = _beta(fit, state)
        if min(a, b) < _LEAST_SHAPE:
            raise InputError(
                "leaves the reliability too near 0 or 1 to describe. Check it.", "prior"
            )
        warnings, source = (*cautions, *thin(b)), code.attribute(name)
        made = modelled_reliability(
            Curve.beta(a, b), account=notes, warnings=warnings, source=source
        )
        return replace(made, latest_test=test if tested else None)

    rows = table.frame().loc[table.failures > 0, ["mode", "failures", "fef"]].reset_index(drop=True)
    rates = np.tensordot(fit.weights, fit.seen.failing, 1)
    rows = rows.assign(initial_rate=rates[BEFORE], rate=rates[AFTER])
    if seen.uncertain:
        rows["posterior_fef"] = fit.weights @ fit.seen.fefs
    return OneShotProjection(
        belief("belief", AFTER, tested=not (fixed_at > 0).any()),
        belief("initial", BEFORE, tested=not (fixed_at < total).any()),
        rows,
        float(fit.weights @ np.exp(fit.unseen(1))),
        fit.summary,
        total,
        fix_check,
        code,
    )


def _beta(fit: Population, state: int) -> tuple[float, float]:
    """Return the shapes of the beta with the mean and variance of the system's reliability."""
    failing, variances = fit.seen.failing[:, state], fit.seen.variances[:, state]
    logs: Floats = np.log1p(-failing).sum(1) + fit.unseen(1)
    excess = np.log1p(variances / (1 - failing) ** 2).sum(1) + fit.unseen_excess()
    # The chance of failing is kept apart, so that a reliability near 1 keeps its digits.
    means, rests = np.exp(logs), -np.expm1(logs)
    mean, rest = float(fit.weights @ means), float(fit.weights @ rests)
    variance = float(fit.weights @ (means**2 * np.expm1(excess) + (rests - rest) ** 2))
    strength = mean * rest / variance - 1 if variance else 0.0
    return mean * strength, rest * strength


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
