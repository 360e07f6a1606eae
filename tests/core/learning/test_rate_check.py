"""The tests for wear-out and for units that differ, and the models that run them."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import relwidgets as rw


def log_of(times, ends):
    units = np.arange(len(ends)).astype(str)
    owners = units.repeat([len(own) for own in times])
    return rw.FailureLog(
        pd.DataFrame({"unit": owners, "phase": "DT", "mode": "a", "time": np.concatenate(times)}),
        pd.DataFrame({"unit": units, "phase": "DT", "exposure": np.array(ends, float)}),
        pd.DataFrame({"phase": []}),
        ("DT",),
        (),
    )


def codes(cautions):
    return {caution.code for caution in cautions}


def test_the_statistics_against_their_formulas():
    times = [np.linspace(100, 480, count) for count in (1, 2, 3, 10)]
    log = log_of(times, [500] * 4)
    check = log.check_rate()
    assert check.units_chance == pytest.approx(0.00585, abs=5e-6)  # computed: a chi-square of 12.5
    expected = stats.chi2.cdf(2 * np.log(500 / np.concatenate(times)).sum(), 32)
    assert check.trend_chance == pytest.approx(expected)
    (caution,) = log.totals().attrs["cautions"]
    assert caution.code == "units-differ"
    assert "Unit “3” had 10 failures where its share is 4" in caution


def test_a_failure_that_ends_its_test_is_no_sign_of_wear():
    ended, plain = (log_of([times], [90]).check_rate() for times in ([20, 50, 90], [20, 50]))
    assert ended.trend_chance == plain.trend_chance
    assert log_of([[90]], [90]).check_rate().trend_chance is None


def test_unwatched_stretches_are_no_sign_of_wear():
    rows = "".join(f"{age},failure\n" for age in range(905, 1000, 10))
    log = rw.read_log(f"time,event\n900,start\n{rows}1000,end\n", times="ages")
    assert log.check_rate().trend_chance == pytest.approx(0.5, abs=0.1)


def recurrent(generator, shape):
    return log_of(500 * generator.random((4, 5)) ** (1 / shape), [500] * 4)


def lives(generator, shape):
    ends = np.minimum(generator.weibull(shape, 30), 1.2)
    return log_of([[end] if end < 1.2 else [] for end in ends], ends)


def grouped(generator, shape):
    times = 100 * np.ceil(5 * generator.random(40) ** (1 / shape))
    return log_of([times], [500]).grouped({("0", "DT"): (100, 200, 300, 400, 500)})


@pytest.mark.slow
@pytest.mark.parametrize(("made", "power"), [(recurrent, 0.43), (lives, 0.4), (grouped, 0.6)])
def test_wear_out_is_found_and_seldom_where_there_is_none(made, power):
    """With 20 failures on four units, the computed power at a shape of 1.5 is 48%."""
    generator = np.random.default_rng(0)
    none, worn = (
        np.mean([made(generator, shape).check_rate().wears_out for _ in range(600)])
        for shape in (1, 1.5)
    )
    assert none < 0.07
    assert worn > power


@pytest.mark.slow
def test_few_failures_in_uneven_tests_seldom_raise_a_false_alarm():
    generator, ends = np.random.default_rng(0), np.geomspace(1, 1000, 30)
    counts = generator.poisson(ends / 400, (1000, 30))
    logs = (
        log_of([end * generator.random(n) for n, end in zip(row, ends, strict=True)], ends)
        for row in counts
    )
    assert np.mean([log.check_rate().units_differ for log in logs]) < 0.04


WORN = log_of([np.linspace(300, 495, 8)] * 2, [500] * 2)
QUICK = {"min_ess": 100, "max_draws": 2000}


@pytest.mark.parametrize(
    "cautions",
    [
        lambda: WORN.totals().attrs["cautions"],
        lambda: eval(rw.project_growth(WORN).belief.to_code()).cautions,
        lambda: rw.project_growth(WORN, model="learning").cautions,
        lambda: rw.check_constant_rate(rw.Belief.gamma(shape=1, rate=60), WORN).cautions,
        lambda: rw.fit_fleet(WORN, process="exponential", **QUICK).belief().cautions,
        lambda: rw.fit_variants(WORN, **QUICK).cautions,
        lambda: rw.fit_variants(WORN, method="classical").cautions,
    ],
)
def test_every_model_of_a_constant_rate_says_so(cautions):
    assert "wear-out" in codes(cautions())


def test_a_model_that_allows_for_wear_does_not():
    assert "wear-out" not in codes(rw.fit_fleet(WORN, process="weibull", **QUICK).cautions)
    assert "wear-out" not in codes(rw.fit_variants(WORN, distribution="weibull", **QUICK).cautions)
