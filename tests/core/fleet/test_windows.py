"""Late entry and watched windows."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import relwidgets as rw
from tests.core.fleet.simulation import counted_log, log_of, watched_in


@pytest.fixture(scope="module")
def one_unit():
    """Failures at 250, 350, 750, 850 and 950, while watched from 200 to 400 and 700 to 1,000."""
    return watched_in(counted_log([[[10]]], [1000]), (0.2, 0.4), (0.7, 1))


def test_exposure_counts_only_what_was_watched(one_unit):
    fit = rw.fit_fleet(one_unit)
    assert stats.kstest(fit.to_frame().iloc[:, 0], stats.gamma(5, scale=1 / 500).cdf).pvalue > 0.01
    assert (fit.belief().latest_test.exposure, fit.horizon) == (500, 1000)


def test_the_weibull_against_quadrature(one_unit):
    fit = rw.fit_fleet(one_unit, process="weibull", min_ess=8000)
    shape, ages = np.geomspace(0.02, 30, 3000), np.array([0.25, 0.35, 0.75, 0.85, 0.95])
    watched = 0.4**shape - 0.2**shape + 1 - 0.7**shape
    weights = stats.norm.pdf(np.log(shape)) * (shape / watched) ** 5 * ages.prod() ** shape
    row = fit.diagnostics.table.set_index("parameter").loc["shape[M0]"]
    assert row["mean"] == pytest.approx(np.average(shape, weights=weights), abs=3.5 * row["mcse"])
    by_1000 = np.average(5 / watched, weights=weights)
    assert 1000 * fit.belief().rate.mean() == pytest.approx(by_1000, rel=0.02)


def test_windows_that_cover_everything_change_nothing():
    log = counted_log([[[6, 2], [3, 4]], [[5, 1], [7, 0]]], (900, 300))
    split = watched_in(log, (0, 0.3), (0.3, 1))
    whole, parts = (rw.fit_fleet(one, process="weibull", min_ess=3000) for one in (log, split))
    np.testing.assert_allclose(parts.mtbf()["median"], whole.mtbf()["median"], rtol=0.04)
    assert parts.dic == pytest.approx(whole.dic, abs=0.5)


def test_an_old_fleet_is_fitted_and_checked_where_it_was_watched():
    shapes, lengths = np.array([3.0, 0.7]), np.full((12, 1), 100.0)
    rates = np.tile(60 / 100 ** shapes[:, None], 12)
    log = log_of(np.random.default_rng(2), rates, shapes, np.ones((2, 1)), lengths)
    log = watched_in(log, (0.4, 0.55), (0.8, 1))
    fit = rw.fit_fleet(log, process="weibull")
    table = fit.shapes(level=0.99).set_index("mode").loc[["0", "1"]]
    assert ((table["low"] < shapes) & (shapes < table["high"])).all()
    assert not fit.cautions
    assert fit.check_counts().fits
    gaps = fit.check_gaps(under=0.5)
    assert gaps.fits
    unit = log.failures.query("unit == '0'")["time"].sort_values()
    by_hand = [np.diff(unit[unit.between(a, b)], prepend=a) for a, b in ((40, 55), (80, 100))]
    assert gaps.table["observed"][0] == (np.concatenate(by_hand) < 0.5).sum()


def test_what_cannot_be_used_is_refused_by_name(one_unit):
    lives = replace(one_unit, failures=one_unit.failures.assign(earliest=200.0))
    for fit, name in ((rw.fit_fleet, "The fleet model"), (rw.fit_variants, "The variants model")):
        with pytest.raises(rw.InputError, match=f"{name} cannot use left- or interval-censored"):
            fit(lives)
    for method in ("bayes", "regression"):
        with pytest.raises(rw.InputError, match="Weibull variants model cannot use late entry"):
            rw.fit_variants(one_unit, distribution="weibull", method=method)
    table = rw.fit_variants(one_unit, method="regression").mtbf()
    pd.testing.assert_series_equal(table["mtbf"], pd.Series([100.0], name="mtbf"))
