"""Four units with twelve modes, tested for 4,000 hours each and then for 500.

Unless a truth says otherwise, each unit expects four failures of each mode in the first phase.
The interval is for the MTBF in the second phase, over its 500 hours.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

import relwidgets as rw
from tests.core.fleet.simulation import log_of

from .runner import QUICK, TARGET, Row, outcome

MODES, UNITS, FIRST, SECOND = 12, 4, 4000.0, 500.0


class Truth(NamedTuple):
    counts: np.ndarray = np.full((MODES, UNITS), 4.0)  # expected in the first phase
    fixes: np.ndarray | float = 1.0  # by mode
    unit: str | None = None  # whose interval is judged; by default the fleet's average


def shifted(factor, generator):
    return Truth(fixes=factor)


def bad_unit(generator):
    return Truth(counts=Truth().counts * [2, 1, 1, 1], unit="0")


def failed_fixes(generator):
    return Truth(fixes=np.resize([0.3, 0.3, 1.0, 2.0], MODES))


def new_problem(generator):
    return Truth(fixes=np.append(10.0, np.ones(MODES - 1)))


def heavy_tailed(generator):
    """Forty modes, of which a few give most of the failures and many never show."""
    sizes = generator.lognormal(0, 2, (40, 1))
    return Truth(counts=np.tile(4 * MODES * sizes / sizes.sum(), UNITS))


def small_log(generator):
    return Truth(counts=Truth().counts / 4, fixes=2.0)


def from_prior(generator, robust=True, improve=False):
    a = generator.normal(size=(MODES, 1)) ** -2
    counts = 4 * generator.gamma(a, 1 / a, (MODES, UNITS))
    fixes = generator.random(MODES) if improve else generator.gamma(3, 1 / 3, MODES)
    if robust:
        factors = generator.lognormal(0, abs(generator.normal()), UNITS)
        counts *= factors / factors.mean()
        fixes *= 1 if improve else generator.lognormal()
    return Truth(counts, fixes)


def trial(truth, options, generator):
    counts, fixes, unit = truth(generator)
    shapes = np.ones(len(counts))
    if options.get("process") == "weibull":
        shapes = generator.lognormal(-0.2, 0.3, len(counts))
    rates = counts / FIRST ** shapes[:, None]
    levels = np.column_stack([np.ones(len(counts)), fixes * np.ones(len(counts))])
    log = log_of(generator, rates, shapes, levels, np.tile([FIRST, SECOND], (UNITS, 1)))
    by_unit = (levels[:, 1] * SECOND**shapes) @ rates
    mtbf = SECOND / (by_unit.mean() if unit is None else by_unit[int(unit)])
    seed = int(generator.integers(2**31))
    fit = rw.fit_fleet(log, **options, **QUICK, seed=seed)
    belief = fit.belief(unit=unit, horizon=SECOND)
    cautions = fit.cautions + belief.cautions
    return outcome(
        belief.mtbf, mtbf, cautions, ignoring={"changing-rate", "not-converged", "wear-out"}
    )


PRIOR, STEADY, HALF_FIXED = "Drawn from the model's prior", "No change", "Half of the fixes fail"
SHARED = {
    STEADY: partial(shifted, 1.0),
    "Every rate doubles": partial(shifted, 2.0),
    "Every rate falls to 0.3": partial(shifted, 0.3),
    "One unit is twice as bad": bad_unit,
}
TRUTHS = {
    PRIOR: from_prior,
    **SHARED,
    HALF_FIXED: failed_fixes,
    "Heavy-tailed mode rates": heavy_tailed,
}
MORE = {"One mode grows tenfold": new_problem, "A small log, and rates double": small_log}


def rows(model, options, truths, true, coverage=(0.0, 1.0)):
    return [
        Row(model, name, partial(trial, truth, options), name in true, coverage)
        for name, truth in truths.items()
    ]


IMPROVING = {PRIOR: partial(from_prior, improve=True), STEADY: SHARED[STEADY]}
PUBLISHED = {PRIOR: partial(from_prior, robust=False), **SHARED}
ROWS = [
    *rows("Default", {}, TRUTHS | MORE, {PRIOR, STEADY}, TARGET),
    *rows("Default, Weibull", {"process": "weibull"}, TRUTHS, {PRIOR, STEADY}, TARGET),
    *rows("Improving fixes", {"fixes": "improve"}, IMPROVING | {HALF_FIXED: failed_fixes}, {PRIOR}),
    *rows("Published", {"model": "published"}, PUBLISHED, {PRIOR, STEADY}),
]
