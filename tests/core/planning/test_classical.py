import math

import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from tests.support import CRITERIA, THRESHOLDS


def test_gilman_table_2():
    requirement, objective = 10_000 / 175, 10_000 / 155
    table = rw.demonstration_plans(
        requirement=requirement, objective=objective, consumer_risk=0.1, max_failures=5
    ).table[1:]
    miles = 5 * np.ceil(table["exposure"] / 5)
    assert miles.tolist() == [225, 305, 385, 460, 530]  # published by Gilman et al. (2018)
    passing = rw.operating_characteristic(
        exposure=miles, allowed_failures=table["allowed_failures"], mtbf=objective
    )
    expected = [0.863, 0.850, 0.846, 0.839, 0.828]  # computed separately, at the rounded lengths
    assert 1 - passing == pytest.approx(expected, abs=5e-4)


def test_mil_hdbk_781_plan_xv_d():
    passing = rw.operating_characteristic(exposure=9.3, allowed_failures=5, mtbf=[1, 3])
    assert (passing[0], 1 - passing[1]) == pytest.approx((0.099, 0.094), abs=5e-4)
    plan = rw.demonstration_plans(
        requirement=1, objective=3, consumer_risk=0.1, producer_risk=0.1
    ).recommended
    assert (plan.allowed_failures, round(plan.exposure, 1)) == (5, 9.3)


def test_both_risks_against_the_poisson():
    table = rw.demonstration_plans(**CRITERIA).table
    allowed, exposure = table["allowed_failures"], table["exposure"]
    np.testing.assert_allclose(stats.poisson.cdf(allowed, exposure / 35), 0.2)
    np.testing.assert_allclose(stats.poisson.sf(allowed, exposure / 70), table["producer_risk"])
    assert table["feasible"].tolist() == (table["producer_risk"] <= 0.3).tolist()


def test_one_risk():
    consumer = rw.demonstration_plans(requirement=35, consumer_risk=0.2)
    assert consumer.table["exposure"][0] == pytest.approx(-35 * math.log(0.2))
    assert "passes 20.0%" in repr(consumer)
    producer = rw.demonstration_plans(**THRESHOLDS, producer_risk=0.3)
    assert producer.table["exposure"][0] == pytest.approx(-70 * math.log(0.7))
    assert producer.describe("hours").startswith("Test for at most 24.96 hours")


def test_no_feasible_plan_says_what_would_give_one():
    plans = rw.demonstration_plans(**CRITERIA, max_failures=1)
    assert plans.recommended is None
    assert "allow up to 3 failures" in plans.describe()
    assert "further above" in rw.demonstration_plans(**{**CRITERIA, "objective": 35}).describe()


def test_estimate_has_chi_square_limits():
    estimate = rw.classical_mtbf(failures=8, exposure=335, level=0.8)
    assert estimate.mtbf == 335 / 8
    assert estimate.interval == pytest.approx(670 / stats.chi2.ppf([0.9, 0.1], [18, 16]))
    assert estimate.lower_bound == pytest.approx(670 / stats.chi2.ppf(0.8, 18))


def test_estimate_with_no_failures():
    estimate = rw.classical_mtbf(failures=0, exposure=100)
    assert estimate.mtbf == estimate.interval[1] == math.inf
    assert "80% lower confidence bound of 62.1" in repr(estimate)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({}, "Give consumer_risk"), ({"producer_risk": 0.1}, "objective is needed")],
)
def test_refusals(arguments, message):
    with pytest.raises(rw.InputError, match=message):
        rw.demonstration_plans(requirement=35, **arguments)
