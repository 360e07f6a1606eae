import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from tests.core.life.oracle import FAILURES, SUSPENSIONS, Brute, draws

LIFE = rw.LifeBelief.from_lives(failures=FAILURES, suspensions=SUSPENSIONS)
B10 = {"age": 400, "reliability": 0.9}
GOAL = {**B10, "consumer_risk": 0.2}


@pytest.fixture(scope="module")
def brute():
    return Brute(size=(90, 2400)).seeing(FAILURES, SUSPENSIONS)


def codes(result):
    return [caution.code for caution in result.cautions]


# The next three tests' values were computed apart from this code, for the specification.
def test_the_worked_plan():
    risks = rw.life_risks(LIFE, **B10, units=8, duration=600, allowed_failures=0)
    assert (risks.pass_probability, risks.consumer_risk) == pytest.approx(
        (0.2133, 0.1286), abs=5e-5
    )


@pytest.mark.parametrize(
    ("duration", "units", "passing"),
    [
        (400, [8, 14], [0.5176, 0.6456]),
        (600, [5, 9], [0.3535, 0.4570]),
        (800, [6, 8], [0.0955, 0.1957]),
    ],
)
def test_the_fewest_units(duration, units, passing):
    plans = rw.life_plans(LIFE, **GOAL, duration=duration, max_failures=1)
    assert [plans.plan(allowed_failures=allowed).units for allowed in (0, 1)] == units
    assert plans.table["pass_probability"].tolist() == pytest.approx(passing, abs=5e-5)


def test_a_longer_test_can_raise_the_risk_and_says_so():
    risks = [rw.life_risks(LIFE, **B10, units=4, duration=t) for t in (400, 600, 800, 1200)]
    assert [one.consumer_risk for one in risks] == pytest.approx(
        [0.267, 0.223, 0.228, 0.354], abs=5e-4
    )
    assert "900 hours in place of 600 hours" in risks[1].describe("hours")
    known = rw.LifeBelief.from_lives(failures=FAILURES, suspensions=SUSPENSIONS, shape=2.5)
    assert "in place of" not in rw.life_risks(known, **B10, units=4, duration=600).describe()


def test_classical_plans():
    stated = {"age": 100, "reliability": 0.9, "consumer_risk": 0.05, "shape": 1.5}
    assert rw.classical_life_plan(**stated, duration=48).units == 86  # computed
    assert rw.classical_life_plan(**stated, units=20).duration == pytest.approx(126.43, abs=0.005)
    stated |= {"age": 2000, "reliability": 0.99, "shape": 3, "allowed_failures": 1}
    assert rw.classical_life_plan(**stated, duration=8000).units == 8


@pytest.mark.parametrize("plan", [(14, 400, 1), (9, 700, 3), (300, 150, 5), (120, 450, 20)])
def test_every_risk_against_brute_force(brute, plan):
    units, duration, allowed = plan
    ours = rw.life_risks(LIFE, **B10, units=units, duration=duration, allowed_failures=allowed)
    found = (ours.pass_probability, ours.consumer_risk, ours.worst_risk, ours.producer_risk)
    assert found == pytest.approx(brute.risks(*plan), abs=2e-4)


def test_the_classical_plan_beside_each_leaves_more_risk_than_it_states(brute):
    row = rw.life_plans(LIFE, **GOAL, duration=800, classical_shape=3).table.iloc[0]
    assert row["classical_units"] == 2  # since 0.9^(8n) must be under 0.2
    assert row["classical_consumer_risk"] == pytest.approx(brute.risks(2, 800, 0)[1], abs=2e-4)
    borderline = brute.mean(0.9 ** (2 * 2**brute.shape))
    assert row["classical_borderline_risk"] == pytest.approx(borderline, abs=2e-4)
    assert borderline > 0.3


@pytest.mark.parametrize("duration", [300, 400, 600])
def test_doubt_bounds_the_risk_whatever_the_truth_and_is_reached(duration):
    plan = {"units": 12, "duration": duration, "allowed_failures": 1}
    plain, doubted = (rw.life_risks(LIFE, **B10, **plan, doubt=doubt) for doubt in (0, 0.1))
    shapes, failing = np.meshgrid(np.geomspace(1e-4, 60, 60), np.linspace(0.1, 0.9, 30))
    passes = stats.binom.cdf(1, 12, 1 - (1 - failing) ** ((duration / 400) ** shapes))
    believed = 0.9 * plain.pass_probability
    risks = (believed * plain.consumer_risk + 0.1 * passes) / (believed + 0.1 * passes)
    assert doubted.consumer_risk == pytest.approx(risks.max(), abs=1e-4)


def test_the_budget_and_the_recommended_plan():
    assert rw.life_plans(LIFE, **GOAL, duration=400).recommended.units == 8
    assert rw.life_plans(LIFE, **GOAL, duration=600, max_units=9).recommended.allowed_failures == 1
    tight = rw.life_plans(LIFE, **GOAL, duration=600, max_exposure=2999)
    assert (tight.status, tight.recommended) == ("over budget", None)
    assert "needs 5 units, and the budget allows 4" in tight.describe()
    assert rw.life_plans(LIFE, **GOAL, duration=600, max_exposure=3000).status == "test"
    assert rw.life_plans(LIFE, **GOAL, duration=200, doubt=0.3).status == "no plan"


def test_the_tipping_point_is_where_the_waiver_ends():
    goal = {**GOAL, "age": 200, "duration": 400, "doubt": 0.05}
    plans = rw.life_plans(LIFE, **goal)
    assert plans.status == "no test needed"
    tipped = LIFE.degraded(rw.Degradation.fixed(plans.tipping_point))
    assert rw.life_plans(tipped, **goal).untested_risk == pytest.approx(0.2, abs=1e-6)


@pytest.mark.parametrize("per_unit", [300, 2000])
@pytest.mark.slow
def test_the_cheapest_plan_against_trying_them_all(per_unit):
    costs = rw.Costs(per_exposure=1, fixed=2000, false_pass=1e6, false_fail=4e5)
    plans = rw.life_plans(
        LIFE, **GOAL, duration=450, costs=costs, per_unit=per_unit, max_failures=8
    )
    shapes, scales = draws(40_000)
    parts = stats.weibull_min(shapes, scale=scales)
    order = np.argsort(parts.cdf(450))
    failing = parts.cdf(450)[order].reshape(400, -1).mean(1)
    short = (parts.sf(400) < 0.9)[order].reshape(400, -1).mean(1)
    units, allowed = np.arange(1, 120)[:, None, None], np.arange(9)[:, None]
    passes = stats.binom.cdf(allowed, units, failing)
    losses = (1e6 * passes * short + 4e5 * (1 - passes) * (1 - short)).mean(2)
    totals = losses + 2000 + units[..., 0] * (450 + per_unit)
    best = plans.cheapest
    assert plans.expected_cost == pytest.approx(totals.min(), rel=0.015)
    assert totals[best.units - 1, best.allowed_failures] == pytest.approx(totals.min(), rel=0.002)
    assert eval(plans.to_code()).cheapest == best


def test_a_dear_test_is_not_run():
    costs = rw.Costs(per_exposure=1e4, false_pass=1e5, false_fail=1e5)
    plans = rw.life_plans(LIFE, **GOAL, duration=450, costs=costs)
    assert (plans.cheapest, plans.expected_cost) == ("accept", pytest.approx(37_433, abs=5))


def test_an_age_far_beyond_the_data_is_cautioned():
    life = rw.LifeBelief.from_lives(failures=[90, 140], suspensions=[150] * 300)
    assert "beyond-data" in codes(rw.life_plans(life, **GOAL, duration=400))


def test_a_hopeless_plan_gets_no_risk():
    life = rw.LifeBelief.from_judgement(shape=3, life=(90, 110))
    with pytest.raises(rw.InputError, match="almost no chance"):
        rw.life_risks(life, **B10, units=50, duration=600)


@settings(max_examples=15)
@given(st.floats(250, 700), st.floats(0.05, 0.3), st.sampled_from(["average", "worst"]))
def test_each_plan_meets_its_risk_and_one_unit_fewer_does_not(duration, limit, risk):
    plans = rw.life_plans(
        LIFE, **B10, consumer_risk=limit, duration=duration, risk=risk, max_failures=2
    )
    for row in plans.table.itertuples():
        for units in range(max(row.allowed_failures + 1, row.units - 1), row.units + 1):
            plan = {"units": units, "duration": duration, "allowed_failures": row.allowed_failures}
            risks = rw.life_risks(LIFE, **B10, **plan)
            found = risks.worst_risk if risk == "worst" else risks.consumer_risk
            assert found <= limit + 1e-4 if units == row.units else found > limit - 1e-4


@pytest.mark.slow
def test_a_running_test_against_simulation():
    plan = rw.LifePlan(units=9, duration=600, allowed_failures=2)
    lives = {"failures": [380, 650], "suspensions": [600, 450, 450, 450, 200]}
    result = rw.analyse_life_test(LIFE, **GOAL, **lives, plan=plan)
    shapes, scales = draws(200_000)
    parts, generator = stats.weibull_min(shapes, scale=scales), np.random.default_rng(5)
    weights = parts.pdf(380) * parts.pdf(650) * parts.sf(600) * parts.sf(450) ** 3 * parts.sf(200)
    left = (450, 450, 450, 200, 0, 0)
    more = sum(generator.random(200_000) * parts.sf(age) > parts.sf(600) for age in left)
    assert result.outcome == "running"
    assert result.pass_probability == pytest.approx(
        np.average(more <= 1, weights=weights), abs=0.005
    )
    assert "2 units yet to start" in result.describe()
    assert eval(result.to_code()).describe() == result.describe()


@pytest.mark.parametrize("doubt", [0, 0.1])
def test_a_clean_pass_leaves_the_risk_that_was_planned(doubt):
    plan = rw.LifePlan(units=8, duration=600)
    result = rw.analyse_life_test(LIFE, **GOAL, suspensions=[600] * 8, plan=plan, doubt=doubt)
    planned = rw.life_risks(LIFE, **B10, units=8, duration=600, doubt=doubt)
    assert result.outcome == "passed"
    assert 1 - result.requirement_probability == pytest.approx(planned.worst_risk, abs=1e-5)


def test_a_failed_test_a_surprise_and_too_many_lives():
    plan = rw.LifePlan(units=8, duration=200)
    result = rw.analyse_life_test(LIFE, **GOAL, failures=[20, 50, 70, 90, 120, 150], plan=plan)
    assert (result.outcome, result.is_shown) == ("failed", False)
    assert "prior-conflict" in codes(result)
    with pytest.raises(rw.InputError, match="tests only 8 units"):
        rw.analyse_life_test(LIFE, **GOAL, suspensions=[200] * 9, plan=plan)
