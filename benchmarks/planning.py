"""The planning kernels, beside the simulation method of Haman et al. (2024)."""

import numpy as np
from scipy import stats

import relwidgets as rw

from .report import machine, median_ms, show

THRESHOLDS = {"requirement": 35, "objective": 70}
HELICOPTER = rw.Degradation.uniform(0.1, 0.3, on="rate")


def belief(failures=7, exposure=329, degradation=HELICOPTER):
    """Built afresh for each timing, so that nothing is cached."""
    return rw.Belief.from_test(failures=failures, exposure=exposure).degraded(degradation)


def table(**evidence):
    plans = rw.assurance_plans(
        belief(**evidence), **THRESHOLDS, consumer_risk=0.2, producer_risk=0.3
    )
    return plans.table["exposure"].to_numpy()


def heatmap(**evidence):
    exposures = np.linspace(5, 2000, 400)[:, None]
    return rw.assurance_risks(
        belief(**evidence), exposure=exposures, allowed_failures=np.arange(50), **THRESHOLDS
    )


def simulated_table():
    """10,000 draws on a 2 h grid to 350 h, with SciPy's vectorised Poisson CDF."""
    generator = np.random.default_rng(1)
    rates = generator.gamma(7.001, 1 / 329, 10_000) * generator.uniform(1.1, 1.3, 10_000)
    grid = np.arange(1, 351, 2)
    shortest = []
    for allowed in range(12):
        passing = stats.poisson.cdf(allowed, grid[:, None] * rates)
        failing = 1 - passing
        consumer = passing @ (rates >= 1 / 35) / passing.sum(axis=1)
        with np.errstate(invalid="ignore"):  # no draw fails the shortest tests
            producer = failing @ (rates <= 1 / 70) / failing.sum(axis=1)
        meets = (consumer <= 0.2) & (producer <= 0.3)
        shortest.append(grid[meets][0] if meets.any() else np.nan)
    return np.array(shortest)


def main():
    machine()
    ours, theirs = median_ms(table, 200), median_ms(simulated_table, 3)
    show("12-plan table", ours, "ms", at_most=5)
    show("  by simulation", theirs, "ms")
    show("  ratio", theirs / ours, "times", at_least=500)
    show("  largest difference in length", np.nanmax(abs(table() - simulated_table())), "hours")
    show("400 × 50 heatmap", median_ms(heatmap, 100), "ms", at_most=10)
    entropy, many = rw.Degradation.max_entropy(0.2), {"failures": 10_000, "exposure": 400_000}
    for name, evidence in {
        "maximum entropy": {"degradation": entropy},
        "10,000 earlier failures": many,
        "both": {"degradation": entropy, **many},
    }.items():
        show(f"12-plan table, {name}", median_ms(lambda e=evidence: table(**e), 5), "ms")
        show(f"400 × 50 heatmap, {name}", median_ms(lambda e=evidence: heatmap(**e), 3), "ms")


if __name__ == "__main__":
    main()
