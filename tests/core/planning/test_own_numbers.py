"""Plans with no objective, from a mission, on a schedule, and for one-shot systems."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import relwidgets as rw
from tests.support import CRITERIA, log_uniform, rebuilt

TRUCK = rw.Belief.from_test(failures=12, exposure=18_500)
SHOTS = rw.ReliabilityBelief.from_test(failures=2, trials=20)


def test_the_objective_changes_only_the_producers_side(helicopter):
    whole = rw.assurance_plans(helicopter, **CRITERIA)
    plans = rw.assurance_plans(helicopter, requirement=35, consumer_risk=0.2)
    assert plans.table.equals(whole.table.drop(columns="producer_risk"))
    assert plans.risks(plans.recommended).producer_risk is None
    assert "producer" not in repr(plans)
    analysis = rw.analyse_test(helicopter, failures=8, exposure=335, requirement=35)
    assert analysis.objective_probability is None
    assert rebuilt(analysis.to_code()) == analysis
    with pytest.raises(rw.InputError, match="objective is needed for a producer's risk"):
        rw.assurance_plans(helicopter, requirement=35, consumer_risk=0.2, producer_risk=0.3)


def test_mission_values_computed_separately(helicopter):
    requirement = rw.mission_mtbf(reliability=0.9, mission=100)
    assert requirement == pytest.approx(949.12, abs=5e-3)
    assert helicopter.mission(4).mean() == pytest.approx(0.90358, abs=5e-6)
    chain = rw.Belief.from_test(failures=9, exposure=6000, weight=0.5).updated(
        failures=12, exposure=18_500
    )
    assert chain.worth == pytest.approx((16.501, 21_500))
    assert chain.mtbf.median() == pytest.approx(1329.7, abs=0.05)
    assert chain.mission(100).cdf(0.9) == pytest.approx(0.0751, abs=5e-5)


def test_a_missions_distribution_against_its_own_density(helicopter):
    mission = helicopter.mission(20)

    def moment(power, top=1):
        return integrate.quad(lambda r: r**power * mission.pdf(r), 0, top)[0]

    assert (moment(0), moment(1)) == pytest.approx((1, mission.mean()))
    assert moment(2) - moment(1) ** 2 == pytest.approx(mission.var())
    assert moment(0, mission.ppf(0.3)) == pytest.approx(0.3)
    assert mission.cdf([-1, 0, 1, 2]) == pytest.approx([0, 0, 1, 1])
    assert mission.pdf([-1, 0, 1, 2]).tolist() == [0] * 4
    assert mission.rvs(4000, 0).mean() == pytest.approx(mission.mean(), abs=0.01)


def test_sentences_read_as_a_missions_chance():
    given = {"requirement": rw.mission_mtbf(reliability=0.9, mission=100), "mission": 100}
    for result in (
        rw.assurance_plans(TRUCK, **given, consumer_risk=0.01),
        rw.pass_mark(TRUCK, **given, exposure=9000, consumer_risk=0.2),
        rw.analyse_test(TRUCK, **given, failures=4, exposure=9000),
    ):
        said = "949.1 miles (a mission of 100 miles finished 90.0% of the time)"
        assert said in rebuilt(result.to_code()).describe("miles")
    with pytest.raises(rw.InputError, match="mission must be left out"):
        rw.assurance_plans(SHOTS, requirement=0.85, consumer_risk=0.2, mission=1)


@given(log_uniform(0.1, 200), st.integers(1, 7))
def test_a_scheduled_plan_is_the_next_whole_step_with_its_own_risks(helicopter, step, units):
    exact = rw.assurance_plans(helicopter, **CRITERIA).table
    table = rw.assurance_plans(helicopter, **CRITERIA, step=step, units=units).table
    steps = table["exposure"] / (step * units)
    np.testing.assert_allclose(steps, np.ceil(exact["exposure"] / (step * units)))
    risks = rw.assurance_risks(
        helicopter,
        exposure=table["exposure"],
        allowed_failures=range(12),
        requirement=35,
        objective=70,
    )
    for name, column in risks.columns.items():
        np.testing.assert_allclose(table[name], column, atol=1e-9)
    assert (table["consumer_risk"] <= 0.2).all()


def test_a_shared_test_gives_each_units_part(helicopter):
    plans = rw.assurance_plans(helicopter, **CRITERIA, step=5, units=3)
    assert plans.describe("hours").startswith("Test for 105 hours (35 hours on each of 3 units)")
    shots = rw.assurance_plans(SHOTS, requirement=0.85, consumer_risk=0.2, units=3)
    assert not (shots.table["exposure_per_unit"] % 1).any()
    assert rw.Plan(exposure=0.3, allowed_failures=0).rounded(step=0.1).exposure == 0.3


def test_tracking_trials_matches_the_beta_binomial():
    plan = rw.Plan(exposure=30, allowed_failures=3)
    progress = rw.track_test(SHOTS, plan, failures=1, exposure=12)
    assert progress.pass_probability == pytest.approx(stats.betabinom.cdf(2, 18, 3.5, 29.5))
    assert "18 trials to go" in progress.describe()
    assert rebuilt(progress.to_code()).pass_probability == progress.pass_probability
    with pytest.raises(rw.InputError, match="whole number"):
        rw.track_test(SHOTS, plan, failures=1, exposure=2.5)


def test_one_shot_sensitivity_matches_beliefs_built_by_hand_and_never_says_mtbf():
    change, plan = rw.Degradation.uniform(0.1, 0.3), rw.Plan(exposure=20, allowed_failures=1)
    limits = {"requirement": 0.85, "consumer_risk": 0.2}
    result = rw.plan_sensitivity(SHOTS, change, plan, **limits, weights=[0.5])
    half = rw.ReliabilityBelief.from_test(failures=2, trials=20, weight=0.5).degraded(change)
    plans = rw.assurance_plans(half, **limits)
    assert result.by_weight["exposure"][0] == plans.table["exposure"][1]
    assert result.by_weight["worst_risk"][0] == pytest.approx(plans.risks(plan).worst_risk)
    for shown in (
        result,
        plans,
        rw.track_test(half, plan, failures=7, exposure=9),
        rw.pass_mark(half, exposure=40, **limits),
    ):
        assert "MTBF" not in repr(shown)


def test_sensitivity_of_draws_survives_a_row_that_no_test_could_meet():
    draws, plan = rw.rate_range(low=0.02, high=0.04), rw.Plan(exposure=100, allowed_failures=2)
    result = rw.plan_sensitivity(
        draws, rw.Degradation.none(), plan, requirement=35, consumer_risk=0.2
    )
    assert np.isfinite(result.by_degradation["exposure"]).tolist() == [True] * 3 + [False] * 3
    assert "no test could show the requirement" in repr(result)
