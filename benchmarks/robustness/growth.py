"""A system of 400 modes with an MTBF of 70, tested for 3,000 and then, in most rows, for 1,500.

Each mode that fails in the first phase gets a fix with a stated FEF of 0.8. The interval is for the
MTBF with all the fixes in.
"""

from functools import partial

import numpy as np
import pandas as pd

import relwidgets as rw

from .runner import Row, outcome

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


def row(truth, *, true=False, limit=False, **options):
    model = "fef_sd=0.2" if options.get("fef_sd") else "Default"
    return Row(model, truth, partial(trial, **options), model_is_true=true, named_limit=limit)


ROWS = [
    row("As the model assumes, one phase", true=True, retested=False),
    row("As the model assumes", true=True),
    row("As the model assumes", true=True, fef_sd=0.2),
    row("Log-normal mode rates", modes=log_normal),
    row("Pareto mode rates", modes=pareto),
    row("Pareto mode rates, one phase", modes=pareto, retested=False),
    row("Half of the fixes do nothing", failing=0.5),
    row("Half of the fixes do nothing", failing=0.5, fef_sd=0.2),
    row("No fix does anything", failing=1),
    row("No fix does anything", failing=1, fef_sd=0.2),
    row("No fix does anything, one phase", failing=1, retested=False, limit=True),
    row("Every rate doubles in the second phase", shift=2),
    row("Every rate falls to 0.3 in the second phase", shift=0.3, limit=True),
]
