"""Weibull regression on a log, against scipy's distributions and a plain search."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import relwidgets as rw
from tests.io.samples import lines


def inspected_lives(seed, size=80):
    """Simulated lives of every kind: exact, stopped, within an interval, and entering late."""
    random = np.random.default_rng(seed)
    load = random.integers(0, 2, size)
    life = (np.exp(4 + 0.5 * load) * random.weibull(2.2, size)).round(2)
    entry = np.where(random.random(size) < 0.4, (life * random.random(size)).round(), 0)
    entry, kind = np.minimum(entry, life - 0.01), random.integers(0, 3, size)
    earliest = np.where(kind == 1, np.maximum(entry, life // 40 * 40), life)
    time = np.where(kind == 1, life // 40 * 40 + 40, life)
    event = np.where(kind == 2, "end", "failure")
    columns = {"unit": [f"U{i}" for i in range(size)], "time": time, "event": event}
    return pd.DataFrame(columns | {"entry": entry, "seen": earliest, "load": load})


@pytest.mark.parametrize("seed", range(3))
def test_late_entry_and_censored_lives(seed):
    table = inspected_lives(seed)

    def loss(values):
        law = stats.weibull_min(np.exp(values[2]), scale=np.exp(values[0] + values[1] * table.load))
        within = np.where(table.seen < table.time, law.sf(table.seen) - law.sf(table.time), 0)
        chance = np.where(within > 0, within, law.pdf(table.time))
        chance = np.where(table.event == "end", law.sf(table.time), chance)
        return law.logsf(table.entry).sum() - np.log(chance).sum()

    log = rw.read_log(table, earliest="seen", strict=True)
    fit = rw.weibull_regression(log, covariates=table[["unit", "load"]])
    best, steps = fit.coefficients["estimate"].to_numpy(), 1e-4 * np.eye(3)
    assert fit.log_likelihood == pytest.approx(-loss(best))
    assert optimize.minimize(loss, best + 0.05).x == pytest.approx(best, abs=1e-4)
    curvature = [
        [
            loss(best + a + b) - loss(best + a - b) - loss(best - a + b) + loss(best - a - b)
            for a in steps
        ]
        for b in steps
    ]
    errors = np.sqrt(np.linalg.inv(np.array(curvature) / 4e-8).diagonal())
    assert fit.coefficients["standard_error"].tolist() == pytest.approx(errors, rel=1e-3)
    assert eval(fit.to_code()).shape == pytest.approx(fit.shape)


def test_a_log_of_lives_fits_as_its_lists_do():
    log = rw.read_log(lines("hours,event,count", "20,F,3", "55,F,2", "90,S,4"))
    lists = rw.weibull_regression([20, 55, 90], failed=[1, 1, 0], counts=[3, 2, 4])
    for fit in (rw.weibull_regression(log), eval(lists.to_code())):
        assert (fit.shape, fit.scale) == pytest.approx((lists.shape, lists.scale))


def test_repaired_units_are_as_new_or_as_old():
    log = rw.read_log(
        lines("unit,time,event", "A,10,F", "A,35,F", "A,80,end", "B,22,F", "B,50,end")
    )
    gaps = rw.weibull_regression([10, 25, 45, 22, 28], failed=[1, 1, 0, 1, 0])
    assumed = rw.weibull_regression(log)
    assert assumed.shape == pytest.approx(gaps.shape)
    assert [caution.code for caution in assumed.cautions] == ["repairs-assumed"]
    as_old = rw.weibull_regression(log, repairs="as old")
    assert (as_old.shape, as_old.cautions) == (pytest.approx(rw.crow_amsaa(log).beta), ())


def test_watched_windows_are_the_power_law_process():
    rows = ("A,100,start", "A,180,F", "A,400,end", "A,900,start", "A,1000,F", "A,1300,end")
    log = rw.read_log(lines("unit,time,event", *rows, "B,500,end"))
    assert rw.weibull_regression(log).shape == pytest.approx(rw.crow_amsaa(log).beta)
    assert rw.weibull_regression(log, shape=1).scale == pytest.approx(1200 / 2)
    with pytest.raises(rw.InputError, match='cannot be "as new"'):
        rw.weibull_regression(log, repairs="as new")


@pytest.mark.parametrize(("shape", "level"), [(1, 0.8), (2.5, 0.9), (0.7, 0.632)])
def test_with_no_failures_the_bound_makes_that_as_unlikely_as_the_level_says(shape, level):
    log = rw.read_log(lines("time,event,entry", "500,end,0", "800,end,300", "650,end,0"))
    bound = rw.weibull_regression(log, shape=shape, level=level)
    law = stats.weibull_min(shape, scale=bound.scale)
    assert law.sf([500, 800, 650]).prod() / law.sf(300) == pytest.approx(1 - level)
    assert (bound.mean_life, bound.bound_level) == (pytest.approx(law.mean()), level)
    assert "at least" in bound.describe()
    with pytest.raises(rw.InputError, match="needs a stated shape"):
        rw.weibull_regression(log)


def test_a_list_of_covariates_is_not_matched_with_a_log_by_position():
    log = rw.read_log(lines("time,event", "9,F", "5,F", "7,S", "8,S"))
    with pytest.raises(rw.InputError, match="a value for each unit"):
        rw.weibull_regression(log, covariates={"load": [1, 2, 1, 2]})
