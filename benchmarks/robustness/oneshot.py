"""A one-shot system of 400 modes with a reliability of about 0.75, tested for 120 trials.

Each mode that fails gets a fix with a stated FEF of 0.8: after trial 60 if it has failed by then,
and else after the test. The interval is for the reliability with all the fixes in.
"""

from functools import partial

import numpy as np

import relwidgets as rw

from .growth import ALL_FAIL, FEF, HALF_FAIL, MODES, TRUE, gamma, log_normal, pareto
from .runner import TARGET, outcome, rows_of

HALF, HAZARD = 60, -np.log(0.75)
RUNS = 2000  # one row's false alarms are within a point of their limit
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


published = rows_of(trial, "Published")
empirical = rows_of(trial, "Empirical Bayes", prior="empirical")
learning = rows_of(trial, "Learning", model="learning")
FEW_REPEATS = {"modes": partial(gamma, repeats=0.5), "at_end": True}
ROWS = [
    published(TRUE, true=True),
    empirical(TRUE, limit=True),
    learning(TRUE, true=True, coverage=TARGET),
    published(f"{TRUE}, 40 trials", true=True, half=20, at_end=True),
    empirical(f"{TRUE}, 40 trials", half=20, at_end=True, limit=True),
    published(f"{TRUE}, few repeats", true=True, **FEW_REPEATS),
    empirical(f"{TRUE}, few repeats", limit=True, **FEW_REPEATS),
    published("Log-normal mode rates", modes=log_normal),
    published("Pareto mode rates", modes=pareto),
    published(HALF_FAIL, failing=0.5, limit=True),
    learning(HALF_FAIL, failing=0.5, coverage=TARGET),
    published(ALL_FAIL, failing=1),
    learning(ALL_FAIL, failing=1, limit=True),
    published(f"{ALL_FAIL}, all after the test", failing=1, at_end=True, limit=True),
    published("Every rate doubles halfway", shift=2, limit=True),
    published("Every rate falls to 0.3 halfway", shift=0.3, limit=True),
]
