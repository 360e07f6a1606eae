"""Five variants with an MTBF of 2,000 in DT, each tested for 40,000 in DT and then 8,000 in OT.

The interval is for variant A's MTBF in OT. Weibull gaps have a shape of 0.8.
"""

from functools import partial

import numpy as np
import pandas as pd
from scipy import special

import relwidgets as rw

from .runner import QUICK, Row, outcome

VARIANTS, PHASES, LENGTHS, MTBF = "ABCDE", ("DT", "OT"), (40_000.0, 8000.0), 2000.0
SHAPE = 0.8
IGNORED = {"renewal", "borrowed", "not-converged"}  # none says that the model is wrong
IGNORED |= {"wear-out"}  # whose false alarms are known exactly


def shifted(common, of_a, generator):
    """Return the MTBFs by variant and phase."""
    mtbfs = np.tile([MTBF, MTBF * common], (len(VARIANTS), 1))
    mtbfs[0] *= of_a
    return mtbfs


def from_prior(generator, own_shifts=True, weibull=False):
    a = generator.normal() ** -2
    drawn = generator.gamma(a, 1 / a, (len(VARIANTS), 1)) + 1e-9  # scales, or else rates
    spread = abs(generator.normal()) if own_shifts else 0
    shifts = generator.lognormal() * generator.lognormal(0, spread, len(VARIANTS))
    first = MTBF * drawn if weibull else MTBF / drawn
    return first * np.column_stack([np.ones(len(VARIANTS)), shifts])


def log_of(generator, mtbfs, shape):
    failures, ends = [], []
    for (variant, phase), mtbf in np.ndenumerate(mtbfs):
        labels, length = (VARIANTS[variant], VARIANTS[variant], PHASES[phase]), LENGTHS[phase]
        gaps = generator.weibull(shape, 50 + int(3 * length / mtbf))
        times = (mtbf / special.gamma(1 + 1 / shape) * gaps).cumsum()
        failures += [(*labels, "all", time) for time in times[times < length]]
        ends.append((*labels, length))
    return rw.FailureLog(
        pd.DataFrame(failures, columns=["variant", "unit", "phase", "mode", "time"]),
        pd.DataFrame(ends, columns=["variant", "unit", "phase", "exposure"]),
        pd.DataFrame(),
        PHASES,
        (),
    )


def trial(truth, options, generator):
    mtbfs = truth(generator)
    if mtbfs.min() < 5:
        return None  # thousands of failures, which are slow to simulate
    log = log_of(generator, mtbfs, SHAPE if "distribution" in options else 1.0)
    try:
        seed = int(generator.integers(2**31))
        fit = rw.fit_variants(log, **options, **QUICK, seed=seed)
        belief = fit.belief(variant="A")
    except rw.InputError:  # the regression has no estimate for a variant with no failures
        return None
    return outcome(belief.mtbf, mtbfs[0, 1], fit.cautions + belief.cautions, IGNORED)


PRIOR = "Drawn from the model's prior"
HALVES, DROPS = "A alone halves in OT", "A alone drops fourfold in OT"
COMMON = {
    "No change": partial(shifted, 1.0, 1.0),
    "Every MTBF halves": partial(shifted, 0.5, 1.0),
    "Every MTBF doubles": partial(shifted, 2.0, 1.0),
    "A is twice as bad in both phases": partial(shifted, 1.0, 0.5),
}
TRUTHS = {
    PRIOR: from_prior,
    **COMMON,
    HALVES: partial(shifted, 1.0, [1.0, 0.5]),
    DROPS: partial(shifted, 1.0, [1.0, 0.25]),
}
ONE_SHIFT = {PRIOR: partial(from_prior, own_shifts=False), DROPS: TRUTHS[DROPS]}


def rows(model, options, truths):
    return [
        Row(
            model,
            name,
            partial(trial, truth, options),
            model_is_true=name in {PRIOR, *COMMON},
            named_limit=name in {HALVES, DROPS} and model.startswith("Default"),
        )
        for name, truth in truths.items()
    ]


ROWS = [
    *rows("Default", {}, TRUTHS),
    *rows(
        "Default, Weibull",
        {"distribution": "weibull"},
        TRUTHS | {PRIOR: partial(from_prior, weibull=True)},
    ),
    *rows("Published", {"model": "published"}, ONE_SHIFT),
    *rows("Regression", {"method": "regression"}, {"No change": COMMON["No change"], **ONE_SHIFT}),
]
