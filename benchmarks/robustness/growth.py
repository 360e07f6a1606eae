"""A system of 400 modes with an MTBF of 70, tested for 3,000 and then, in most rows, for 1,500.

Each mode that fails in the first phase gets a fix with a stated FEF of 0.8. The interval is for the
MTBF with all the fixes in.
"""

import numpy as np
import pandas as pd

import relwidgets as rw

from .runner import TARGET, outcome, rows_of

MODES, RATE, FIRST, SECOND, FEF = 400, 1 / 70, 3000.0, 1500.0, 0.8


def gamma(generator, total, repeats=3.0):
    """`repeats` is βT: how often a typical mode fails in the first phase."""
    return generator.gamma(total / repeats / MODES, repeats, MODES)


def log_normal(generator, total):
    return total / MODES * generator.lognormal(-2, 2, MODES)


def pareto(generator, total):
    return total / MODES * 0.2 * generator.pareto(1.2, MODES)


def log_of(generator, counts, length):
    modes = np.repeat(np.arange(MODES), counts).astype(str)
    times = generator.uniform(0, length, len(modes))
    return rw.FailureLog(
        pd.DataFrame({"unit": "1", "phase": "1", "mode": modes, "time": times}),
        pd.DataFrame({"unit": ["1"], "phase": "1", "exposure": length}),
        pd.DataFrame({"phase": []}),
        ("1",),
        (),
    )


def trial(generator, *, modes=gamma, failing=0.0, shift=1.0, retested=True, **options):
    """`failing` is the chance that a fix does nothing. `shift` multiplies every rate afterwards."""
    rates = modes(generator, RATE * FIRST) / FIRST
    counts = generator.poisson(rates * FIRST)
    if not 0 < counts.sum() < 20_000:
        return None
    fixes = {"mode": np.flatnonzero(counts).astype(str), "fef": FEF}
    growth = rw.project_growth(log_of(generator, counts, FIRST), fixes=fixes, **options)
    worked = (counts > 0) & (generator.random(MODES) >= failing)
    rates *= shift * (1 - FEF * worked)
    if retested:
        later = log_of(generator, generator.poisson(rates * SECOND), SECOND)
        growth = rw.project_growth(later, prior=growth)
    return outcome(growth.belief.mtbf, 1 / rates.sum(), growth.cautions)


published = rows_of(trial, "Published")
uncertain = rows_of(trial, "Uncertain FEFs", fef_sd=0.2)
learning = rows_of(trial, "Learning", model="learning")
TRUE, HALF_FAIL, ALL_FAIL = (
    "As the model assumes",
    "Half of the fixes do nothing",
    "No fix does anything",
)
DOUBLES, FALLS = (
    "Every rate doubles in the second phase",
    "Every rate falls to 0.3 in the second phase",
)
ROWS = [
    published(TRUE, true=True),
    uncertain(TRUE, true=True),
    learning(TRUE, true=True, coverage=TARGET),
    published("Log-normal mode rates", modes=log_normal),
    published("Pareto mode rates", modes=pareto),
    published(HALF_FAIL, failing=0.5),
    uncertain(HALF_FAIL, failing=0.5),
    learning(HALF_FAIL, failing=0.5, coverage=TARGET),
    published(ALL_FAIL, failing=1),
    uncertain(ALL_FAIL, failing=1),
    learning(ALL_FAIL, failing=1, coverage=TARGET),
    published(DOUBLES, shift=2),
    learning(DOUBLES, shift=2, coverage=TARGET),
    published(FALLS, shift=0.3, limit=True),
    learning(FALLS, shift=0.3, limit=True),
    published(f"{TRUE}, one phase", true=True, retested=False),
    learning(f"{TRUE}, one phase", true=True, retested=False),
    published("Pareto mode rates, one phase", modes=pareto, retested=False),
    published(f"{HALF_FAIL}, one phase", failing=0.5, retested=False, limit=True),
    learning(f"{HALF_FAIL}, one phase", failing=0.5, retested=False, coverage=TARGET),
    published(f"{ALL_FAIL}, one phase", failing=1, retested=False, limit=True),
    learning(f"{ALL_FAIL}, one phase", failing=1, retested=False, limit=True),
]
