"""Growth projection and planning, and a simulation study of them."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd

import relwidgets as rw
from tests.support import PROGRAMME

from .report import machine, median_ms, show

EXPOSURE = 100_000


def modes(count):
    """Simulated, each with its own FEF and fix time."""
    generator = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "mode": [f"m{i}" for i in range(count)],
            "failures": generator.geometric(0.3, count),
            "fef": generator.uniform(0.3, 0.9, count),
            "fixed_at": generator.uniform(1, EXPOSURE, count),
        }
    )


def projection_ms(table, prior, repeats=50):
    def project():
        return rw.project_growth(table, exposure=EXPOSURE, prior=prior).belief.mtbf.median()

    return median_ms(project, repeats)


def three_phases():
    """Simulated: 100 modes, of which half of those that fail are fixed, each with its own FEF."""
    generator, tables = np.random.default_rng(0), []
    rates = generator.gamma(1, 2, 100) + 0.5
    for _ in range(3):
        counts = np.maximum(generator.poisson(rates), not tables)
        fefs = generator.uniform(0.3, 0.9, 100) * (counts > 0) * (generator.random(100) < 0.5)
        tables.append(pd.DataFrame({"mode": range(100), "failures": counts, "fef": fefs}))
        rates *= 1 - 0.6 * fefs
    return tables


def learning_ms():
    """An edit of the first phase, after which all three are projected again and described."""
    tables = three_phases()

    def edit():
        growth = "bayes"
        for table in tables:
            growth = rw.project_growth(table, exposure=1000, prior=growth, model="learning")
        return growth.describe()

    return median_ms(edit, 20)


def main():
    machine()
    table, stated = modes(1000), rw.ModePrior(intensity=0.03, beta=5e-5)
    for name, prior in (("Bayesian", "bayes"), ("empirical", "empirical"), ("stated", stated)):
        show(f"1,000 modes, {name} prior", projection_ms(table, prior), "ms", at_most=10)
    delayed = table.assign(fef_sd=0.1, fixed_at=np.nan)
    show("  uncertain FEFs, fixed after the test", projection_ms(delayed, "bayes"), "ms")
    during = table.assign(fef_sd=0.1, failures_after=0)
    show("  uncertain FEFs, fixed during it", projection_ms(during, "bayes", 3), "ms")
    show("10,000 modes, Bayesian prior", projection_ms(modes(10_000), "bayes", 10), "ms")
    show("The learning model, 100 modes in three phases", learning_ms(), "ms", at_most=150)
    show("Planning curve", median_ms(lambda: rw.plan_growth(**PROGRAMME), 30), "ms", at_most=100)
    stuck = PROGRAMME | {"initial_mtbf": 80}
    remedies = median_ms(lambda: rw.plan_growth(**stuck).describe(), 5)
    show("  out of reach, with its remedies", remedies, "ms")
    population = rw.ModePrior(intensity=0.02, beta=0.001)
    study = partial(rw.simulate_programmes, population, exposure=2500)
    serial = median_ms(study, 1)
    show("A study of 1,000 programmes, five estimators", serial / 1000, "s")
    with ProcessPoolExecutor(2) as pool:
        show(
            "  on two processes, as a speed-up",
            serial / median_ms(partial(study, executor=pool), 1),
            "×",
        )


if __name__ == "__main__":
    main()
