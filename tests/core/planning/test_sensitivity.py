import pytest
from hypothesis import example, given
from scipy import stats

import relwidgets as rw
from tests.support import THRESHOLDS, degradations

PLAN = rw.Plan(exposure=43, allowed_failures=0)
ASSUMED = rw.Degradation.uniform(0.1, 0.3, on="rate")


def vary(earlier, degradation=ASSUMED, **options):
    return rw.plan_sensitivity(
        earlier, degradation, PLAN, **THRESHOLDS, consumer_risk=0.2, **options
    )


def test_rows_by_degradation_match_the_closed_form(earlier):
    table = vary(earlier).by_degradation
    assert table["degradation"].tolist() == [0, 0.1, 0.2, 0.3, 0.4, 0.5]
    for row in table.itertuples():
        rate = 329 / (1 + row.degradation)  # a pass with no failures adds T to it
        assert row.exposure == pytest.approx(max(0, 35 * stats.gamma.isf(0.2, 7.001) - rate))
        assert row.consumer_risk == pytest.approx(stats.gamma.sf((rate + 43) / 35, 7.001))
        assert row.pass_probability == pytest.approx((rate / (rate + 43)) ** 7.001)


def test_rows_by_weight(earlier):
    table = vary(earlier, weights=[1, 0.5]).by_weight
    half = rw.Belief.gamma(shape=3.501, rate=164.5).degraded(ASSUMED)
    plans = rw.assurance_plans(half, **THRESHOLDS, consumer_risk=0.2, producer_risk=0.3)
    assert table["exposure"][0] == pytest.approx(43.12, abs=5e-3)  # computed separately
    assert table["exposure"][1] == pytest.approx(plans.table["exposure"][0])


@given(degradations)
@example(rw.Degradation.beta(20, 1))
@example(rw.Degradation.fixed(-9))
@example(rw.Degradation.fixed(8.5, on="rate"))
def test_default_degradations_surround_the_assumed_one(earlier, degradation):
    result = vary(earlier, degradation, weights=1)
    tried = result.by_degradation["degradation"]
    assert tried.min() <= degradation.mean <= tried.max()
    assert "weight 100%" in repr(result)


@pytest.mark.parametrize("options", [{"weights": []}, {"weights": [0]}, {"degradations": [-1]}])
def test_refusals(earlier, options):
    with pytest.raises(rw.InputError):
        vary(earlier, **options)
