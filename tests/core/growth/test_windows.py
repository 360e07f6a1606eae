"""Late entry and watched windows in the classical models, against plain sums and searches."""

import numpy as np
import pytest
from scipy import optimize

import relwidgets as rw
from tests.io.samples import lines


def watched_fleet(seed, units=12, beta=1.6):
    """A simulated power-law process, seen through up to three windows a unit."""
    random, rows, windows, failures = np.random.default_rng(seed), [], [], []
    for unit in range(units):
        edges = np.sort(random.choice(1000, 2 * random.integers(1, 4), replace=False))
        times = (1000 * random.random(random.poisson(12)) ** (1 / beta)).round(2)
        for start, end in edges.reshape(-1, 2):
            seen = times[(times > start) & (times <= end)]
            windows.append((unit, start, end))
            failures += [(unit, time) for time in seen]
            rows += [f"U{unit},{start},start", f"U{unit},{end},end"]
            rows += [f"U{unit},{time},failure" for time in seen]
    log = rw.read_log(lines("unit,time,event", *random.permutation(rows)), times="ages")
    return log, np.array(windows), np.array(failures)


@pytest.mark.parametrize("seed", range(3))
def test_crow_amsaa_maximises_the_likelihood_of_what_was_watched(seed):
    log, windows, failures = watched_fleet(seed)

    def loss(logs):
        mtbf, beta = np.exp(logs)
        end = windows[:, 2].max()
        expected = end / (mtbf * beta) * np.diff((windows[:, 1:] / end) ** beta).sum()
        return expected - ((beta - 1) * np.log(failures[:, 1] / end) - np.log(mtbf)).sum()

    best = optimize.minimize(loss, [4, 0], method="Nelder-Mead", tol=1e-10).x
    fit = rw.crow_amsaa(log, level=0.6827)
    assert [fit.mtbf, fit.beta] == pytest.approx(np.exp(best), rel=1e-6)
    assert fit.cumulative_mtbf == pytest.approx(np.diff(windows[:, 1:]).sum() / len(failures))

    steps = 1e-4 * np.eye(2)
    curvature = [
        [
            loss(best + a + b) - loss(best + a - b) - loss(best - a + b) + loss(best - a - b)
            for a in steps
        ]
        for b in steps
    ]
    errors = np.sqrt(np.linalg.inv(np.array(curvature) / 4e-8).diagonal())
    found = np.log([fit.interval[1] / fit.mtbf, fit.beta_interval[1] / fit.beta])
    assert found == pytest.approx(errors, rel=1e-3)
    assert eval(fit.to_code()).beta == fit.beta


@pytest.mark.parametrize("seed", range(3))
def test_the_mean_cumulative_function_counts_a_unit_only_while_it_is_watched(seed):
    log, windows, failures = watched_fleet(seed)
    times = np.unique(failures[:, 1])
    at_risk, failed = np.zeros((2, 12, len(times)))
    for unit, start, end in windows:
        at_risk[unit] += (times > start) & (times <= end)
    for unit, time in failures:
        failed[int(unit)] += times == time
    steps = failed.sum(0) / at_risk.sum(0)
    variances = (np.cumsum((failed - at_risk * steps) / at_risk.sum(0), axis=1) ** 2).sum(0)
    result = rw.mean_cumulative(log)
    assert result.table["mean"].tolist() == pytest.approx(steps.cumsum())
    assert result.table["standard_error"].tolist() == pytest.approx(np.sqrt(variances))
    assert "unwatched-ages" in [caution.code for caution in result.cautions]


def test_a_unit_that_fails_as_it_enters_is_at_risk_then():
    log = rw.read_log(lines("unit,time,event,entry", "A,5,failure,5", "A,9,end,5", "B,9,end,0"))
    result = rw.mean_cumulative(log)
    assert (result.table["mean"].tolist(), result.cautions) == ([0.5], ())


@pytest.mark.parametrize(
    "fit",
    [
        lambda: rw.crow_amsaa([3, 10, 45, 120]),
        lambda: rw.crow_amsaa([50, 100, 300], failures=[6, 0, 4], level=0.9),
        lambda: rw.duane({"a": [3, 10], "b": [45]}, end={"a": 60, "b": 90}),
        lambda: rw.mean_cumulative([3, 10, 45], end=80),
        lambda: rw.ampm(*rw.datasets.simulated_growth_test()),
        lambda: rw.crow_extended(*rw.datasets.simulated_growth_test()),
    ],
)
def test_a_classical_result_writes_its_own_code(fit):
    result = fit()
    assert eval(result.to_code()).describe() == result.describe()
