"""A one-shot system of 400 modes with a reliability of about 0.75, tested for 120 trials.

Each mode that fails gets a fix with a stated FEF of 0.8: after trial 60 if it has failed by then,
and else after the test. The interval is for the reliability with all the fixes in.
"""

from functools import partial

import numpy as np

import relwidgets as rw

from .growth import FEF, MODES, gamma, log_normal, pareto
from .runner import Row, outcome

HALF, HAZARD = 60, -np.log(0.75)
IGNORED = {"empirical-bayes"}  # which comes whatever the data say


def trial(generator, *, modes=gamma, half=HALF, failing=0.0, shift=1.0, at_end=False, **options):
    hazards = modes(generator, HAZARD * 2 * half) / (2 * half)
    kept = np.where(generator.random(MODES) < failing, 1, 1 - FEF)
    before = generator.binomial(half, -np.expm1(-hazards))
    early = (before > 0) & (not at_end)
    hazards *= shift
    after = generator.binomial(half, -np.expm1(-hazards * np.where(early, kept, 1)))
    seen = before + after > 0
    table = {
        "mode": np.flatnonzero(seen),
        "failures": (before + after)[seen],
        "fef": FEF,
        "fixed_at": np.where(early, half, np.nan)[seen],
        "failures_after": np.where(early, after, np.nan)[seen],
    }
    try:
        growth = rw.project_one_shot(table, trials=2 * half, **options)
    except rw.InputError:  # no failures; or, for empirical Bayes, no repeats
        return None
    truth = np.exp(-hazards @ np.where(seen, kept, 1))
    return outcome(growth.reliability, truth, growth.cautions, IGNORED)


def row(truth, *, true=False, limit=False, **options):
    model = 'prior="empirical"' if options.get("prior") else "Default"
    return Row(model, truth, partial(trial, **options), model_is_true=true, named_limit=limit)


FEW_REPEATS = {"modes": partial(gamma, repeats=0.5), "at_end": True}
ROWS = [
    row("As the model assumes", true=True),
    row("As the model assumes", prior="empirical", limit=True),
    row("As the model assumes, 40 trials", true=True, half=20, at_end=True),
    row("As the model assumes, 40 trials", half=20, at_end=True, prior="empirical", limit=True),
    row("As the model assumes, few repeats", true=True, **FEW_REPEATS),
    row("As the model assumes, few repeats", prior="empirical", limit=True, **FEW_REPEATS),
    row("Log-normal mode rates", modes=log_normal),
    row("Pareto mode rates", modes=pareto),
    row("Half of the fixes do nothing", failing=0.5, limit=True),
    row("No fix does anything", failing=1),
    row("No fix does anything, all after the test", failing=1, at_end=True, limit=True),
    row("Every rate doubles halfway", shift=2, limit=True),
    row("Every rate falls to 0.3 halfway", shift=0.3, limit=True),
]
