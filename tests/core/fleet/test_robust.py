"""The factors that modes share, the checks against the data, and the pooling of rare modes."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.core.fleet.data import fitting_rare
from tests.core.fleet.simulation import counted_log
from tests.support import rebuilt

QUICK = {"min_ess": 100, "max_draws": 400}


def fleet(first, second):
    """Twelve modes on four units, for 4,000 hours and then 500. Counts may be by mode or unit."""
    counts = [np.broadcast_to(each, (12, 4)) for each in (first, second)]
    return counted_log(np.dstack(counts), (4000, 500))


def codes(result):
    return {caution.code for caution in result.cautions}


@pytest.fixture(scope="module")
def doubled():
    return fleet(4, 1)


@pytest.fixture(scope="module")
def steady():
    return fleet(4, np.indices((12, 4)).sum(0) % 2)


@pytest.mark.parametrize(
    ("model", "computed", "cautions"),
    [("published", (50.2, 58.1, 67.7), {"test-disagrees"}), (None, (35.6, 42.6, 51.4), set())],
)
def test_when_every_rate_doubles(doubled, model, computed, cautions):
    """tests/expected/shared_factors.py gives these values. The last phase alone gives 41.7."""
    fit = rw.fit_fleet(doubled, model=model, min_ess=2000)
    belief = fit.belief()
    assert [belief.mtbf.ppf(p) for p in (0.1, 0.5, 0.9)] == pytest.approx(computed, rel=0.02)
    assert belief.latest_test.mtbf == pytest.approx(2000 / 48)
    assert codes(fit) == codes(belief) == codes(fit.check_counts()) == cautions
    assert ("41.7" in fit.describe()) == bool(cautions)


def test_a_shared_fix_against_quadrature():
    """With one unit the rates integrate out, and given the shared fix the modes are independent."""
    counts = np.array([[9, 0], [3, 4], [5, 2]])
    fit = rw.fit_fleet(counted_log(counts[:, None], (300, 100)), rare=0, min_ess=8000)
    shared, own = (
        np.geomspace(0.01, 100, 400),
        stats.gamma(3, scale=1 / 3).ppf(np.r_[0.5:500] / 500),
    )
    whole = np.outer(shared, own)
    weights = stats.norm.pdf(np.log(shared))
    for first, second in counts:
        weights *= stats.binom.pmf(second, first + second, whole / (3 + whole)).mean(1)
    row = fit.diagnostics.table.set_index("parameter").loc["shared_fix[2]"]
    assert row["mean"] == pytest.approx(np.average(shared, weights=weights), abs=3.5 * row["mcse"])


def test_a_bad_unit_keeps_its_own_mtbf_or_is_named():
    log = fleet([9, 4, 4, 4], np.indices((12, 4)).sum(0) % 2 | [1, 0, 0, 0])
    robust, published = (rw.fit_fleet(log, model=model) for model in ("robust", "published"))
    own = 4000 / (12 * 9)
    assert robust.belief(unit="U0", phase=1).mtbf.cdf(own) > 0.2
    assert published.belief(unit="U0", phase=1).mtbf.cdf(own) < 0.01
    assert not robust.cautions
    assert "Unit “U0” differs" in published.describe()
    assert "give the units related rates" in rw.fit_fleet(log, units="common").describe()


def test_fixes_that_must_improve_are_checked_against_the_data(steady):
    fit = rw.fit_fleet(steady, fixes="improve")
    assert fit.belief().mtbf.median() > 1.3 * 2000 / 24
    assert codes(fit) == codes(fit.belief(unit="U2")) == {"test-disagrees"}
    assert "every fix helps" in fit.describe()
    assert not rw.fit_fleet(steady).cautions
    halved = fleet(4, np.indices((12, 4)).sum(0) % 4 // 3)
    assert not rw.fit_fleet(halved, fixes="improve").cautions


def test_a_weibull_test_is_judged_at_its_own_length():
    """Its MTBF over 20 miles is far from that over a phase, and that is no disagreement."""
    fit = rw.fit_fleet(rw.datasets.simulated_fleet(), process="weibull", **QUICK)
    belief = fit.belief(horizon=20)
    assert belief.mtbf.ppf(0.99) < 0.6 * belief.latest_test.mtbf
    assert "test-disagrees" not in codes(belief)


def test_a_unit_that_did_not_run_takes_the_fleets_test():
    text = "unit,phase,time,event\nA,1,5,failure\nA,1,9,end\nB,1,9,end\nA,2,3,failure\nA,2,7,end\n"
    test = rw.fit_fleet(rw.read_log(text), **QUICK).belief(unit="B").latest_test
    assert (test.failures, test.exposure, test.name) == (1, 7, "the fleet's test in phase 2")


@pytest.mark.parametrize(
    ("options", "released"),
    [
        ({}, 120.4681817745949),
        ({"process": "weibull", "fixes": "improve"}, 133.8534533945955),
        ({"units": "pooled"}, 115.57787063931744),
    ],
)
def test_the_published_model_gives_the_first_releases_draws(options, released):
    log = rw.datasets.simulated_fleet()
    fit = rw.fit_fleet(log, model="published", seed=4, **QUICK, **options)
    assert fit.belief(unit="V2").mtbf.median() == pytest.approx(released, rel=1e-9)


@pytest.mark.parametrize(
    ("options", "shared"),
    [
        ({"priors": "published"}, False),
        ({"priors": rw.FleetPriors.published()}, False),
        ({"priors": "published", "model": "robust"}, True),
        ({"priors": rw.FleetPriors(spread=0.5)}, True),
    ],
)
def test_the_published_priors_bring_the_published_model(steady, options, shared):
    draws = (fit := rw.fit_fleet(steady, **options, **QUICK)).to_frame()
    assert ("shared_fix[2]" in draws, "unit_spread" in draws) == (shared, shared)
    assert rebuilt(fit.to_code()).to_frame().equals(draws)


def test_a_small_log_keeps_its_modes():
    log = counted_log(np.reshape([8, 6, 5, 3, 2, 2, 1, 1, 1, 1], (-1, 1, 1)), [900])
    fit = rw.fit_fleet(log, **QUICK)
    assert [*fit.structure] == ["M0", "M1", "M2", "M3", "M4", "M5", "other"]
    assert "4 modes with under 2 failures are pooled" in " ".join(fit.notes)
    for options in ({"model": "published"}, {"rare": 9}, {"units": {"other": "common"}}):
        assert [*rw.fit_fleet(log, **options, **QUICK).structure] == ["other"]


@settings(max_examples=25)
@given(st.lists(st.integers(1, 14), min_size=1, max_size=12))
def test_the_pool_is_the_largest_that_holds_at_most_a_quarter(counts):
    rare = fitting_rare(counted_log(np.reshape(counts, (-1, 1, 1)), [100]))
    shares = [sum(n for n in counts if n < limit) / sum(counts) for limit in (rare, rare + 1)]
    assert shares[0] <= 0.25
    assert rare == 10 or shares[1] > 0.25


def test_hundreds_of_modes_with_one_failure_are_still_pooled():
    assert fitting_rare(counted_log(np.ones((300, 1, 1), int), [100])) == 2


def test_the_readers_doubts_reach_everything(steady):
    doubt = rw.Caution("doubt", "Is the column a count?")
    for source in (log := steady.with_cautions(doubt), log.totals()):
        fit = rw.fit_fleet(source, **QUICK)
        compared = rw.compare_fleet_models(source, **QUICK)
        for result in (fit, fit.belief(), fit.check_counts(), compared):
            assert result.cautions.count(doubt) == 1
