import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster
from scipy import stats

import relwidgets as rw
from relwidgets.core.simulation.truth import Truth
from tests.core.growth import simulation

POPULATION = rw.ModePrior(intensity=0.02, beta=0.001)
CHANGE = rw.Degradation.uniform(0.1, 0.5)


def study(population=POPULATION, **changes):
    settings = {"exposure": 2500, "modes": 250, "replications": 40, "fixed_during": 0.2}
    return rw.simulate_programmes(population, **settings | changes)


def outcomes(count, *, strategy=1.0, during=0.5, change=CHANGE):
    truth = Truth(POPULATION, 250, 2500.0, 0.7, 0.07, strategy, during, change, 300.0)
    generator = np.random.default_rng(0)
    return [truth.run(generator) for _ in range(count)]


def test_the_kernel_gives_the_programmes_that_plain_numpy_does():
    generator = np.random.default_rng(1)
    plain = [simulation.growth_test(generator, 0.5, 250, 0.001, 0.02, 2500) for _ in range(1000)]
    expected = [
        (
            len(times),
            sum(table["failures"]),
            np.nansum(table["fixed_at"]),
            sum(map(sum, times)),
            rate,
        )
        for table, times, rate in plain
    ]
    found = [
        (
            len(phase.table.names),
            phase.table.failures.sum(),
            np.nansum(phase.table.fixed_at),
            phase.histories.times.sum(),
            rate,
        )
        for phase, _, rate in outcomes(1000, change=rw.Degradation.none())
    ]
    assert stats.ks_2samp(found, expected).pvalue.min() > 0.005


def test_the_true_rate_and_the_operational_count_have_their_exact_means():
    runs = outcomes(4000, strategy=0.6)
    unseen = 3.5 ** -(1 + 0.02 / 0.001 / 250)
    rate = 0.02 * (1 - 0.6 * 0.7 * (1 - unseen)) * math.log(0.9 / 0.5) / 0.4
    assert stats.ttest_1samp([run.rate for run in runs], rate).pvalue > 0.005
    assert stats.ttest_1samp([run.ot_failures for run in runs], 300 * rate).pvalue > 0.005


def test_the_scores_are_those_of_the_public_functions():
    found = study(estimators=["bayes", "ampm", "crow_extended"], fef_sd=0.07, seed=3)
    truth = Truth(POPULATION, 250, 2500.0, 0.7, 0.07, 1.0, 0.2, rw.Degradation.none(), 0.0)
    phase, _, rate = truth.run(np.random.default_rng([3, 0]))
    times, fixes = phase.histories, phase.table.frame()
    log = simulation.log_of(times.modes, times.times[:, None], 2500)
    mtbf = rw.project_growth(log, fixes=fixes).belief.mtbf
    first = found.runs[:3]
    handbook = [model(log, fixes).projected_mtbf for model in (rw.ampm, rw.crow_extended)]
    assert first["mtbf"].tolist() == pytest.approx([mtbf.median(), *handbook])
    assert first.loc[0, ["true_mtbf", "lower_bound"]].tolist() == pytest.approx(
        [1 / rate, mtbf.ppf(0.2)]
    )
    own = found.runs.query("estimator == 'bayes'")
    error = np.mean(abs(1 / own["mtbf"] - 1 / own["true_mtbf"]) * own["true_mtbf"])
    assert found.table["relative_error"][0] == pytest.approx(error)


@pytest.mark.slow
def test_the_true_prior_and_degradation_give_the_stated_coverage():
    found = study(
        modes=5000,
        degradation=CHANGE,
        ot_exposure=300,
        estimators=["stated", "classical"],
        replications=1500,
        level=0.9,
    )
    stated, classical = found.table.to_dict("records")
    error = math.sqrt(0.9 * 0.1 / 1500)
    assert [stated["coverage"], stated["interval_coverage"]] == pytest.approx(
        [0.9, 0.9], abs=3 * error
    )
    assert classical["coverage"] > 0.9  # a count's exact bound is conservative
    assert classical["relative_error"] > 1.5 * stated["relative_error"]


def test_a_hopeful_degradation_shows_as_poor_coverage():
    found = study(
        degradation=CHANGE, assumed_degradation=rw.Degradation.none(), estimators=["stated"]
    )
    assert found.table["coverage"][0] < 0.4
    assert "assumes otherwise" in repr(found)


@pytest.mark.slow
@pytest.mark.parametrize("case", simulation.CASES)
def test_the_bayesian_bound_on_waynes_five_cases(case):
    """The aim is 77% to 83%. `benchmarks.coverage` measures it to a fraction of a point."""
    during, modes, beta, intensity, length = case
    table = study(
        rw.ModePrior(intensity=intensity, beta=beta),
        modes=modes,
        exposure=length,
        fixed_during=during,
        fef_sd=0.07,
        replications=400,
        estimators=["bayes", "empirical"],
    ).table
    assert abs(table["coverage"][0] - 0.8) < 0.03 + 2 * table["coverage_se"][0]
    assert table["coverage"][0] > table["coverage"][1]


def test_refusals_and_empty_tests_are_counted_and_not_hidden():
    found = study(exposure=20, ot_exposure=20)
    silent = found.runs.drop_duplicates("replication")["failures"].eq(0).sum()
    assert found.table["answered"].tolist() == [40 - silent, 40 - silent, 40, 40]
    assert f"not scored on {silent} programmes" in repr(found)
    assert "infinite MTBF" in repr(found)
    assert "could not be scored" in study(exposure=1e-6).describe()


def test_progress_is_shown_and_can_cancel(capsys):
    study(estimators=["stated"], progress=True)
    assert capsys.readouterr().err.endswith("40 of 40 done\n")

    def stop(done, _planned):
        if done:
            raise KeyboardInterrupt

    with ThreadPoolExecutor(1) as pool:
        futures, submit = [], pool.submit
        pool.submit = lambda *job: futures.append(submit(*job)) or futures[-1]
        with pytest.raises(KeyboardInterrupt):
            study(replications=2000, executor=pool, progress=stop)
    assert sum(future.cancelled() for future in futures) > len(futures) / 2


@pytest.mark.slow
def test_dask_gives_the_serial_result_though_a_worker_is_lost():
    settings = {"replications": 300, "degradation": CHANGE, "ot_exposure": 300}
    settings["estimators"] = ["empirical", "classical"]
    local = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        victim, lost_at = psutil.Process(next(iter(cluster.workers.values())).pid), []

        def lose_a_worker(done, _planned):
            if done and not lost_at:
                victim.kill()
                lost_at.append(done)

        spread = study(**settings, executor=client.get_executor(), progress=lose_a_worker)
        assert (lost_at[0] < 300, victim.is_running()) == (True, False)
        with pytest.raises(rw.InputError, match="get_executor"):
            study(executor=client)
    pd.testing.assert_frame_equal(spread.runs, study(**settings).runs, check_exact=True)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"replications": 10**6}, "replications"),
        ({"modes": 0}, "modes"),
        ({"exposure": 1e9}, "exposure"),
        ({"fef_sd": 0.4}, "fef_sd"),
        ({"estimators": "bayes"}, "estimators"),
        ({"estimators": ["classical"]}, "ot_exposure"),
    ],
)
def test_bad_input_is_named(changes, field):
    with pytest.raises(rw.InputError) as refused:
        study(**changes)
    assert refused.value.field == field
