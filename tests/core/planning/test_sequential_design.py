"""Lines drawn from a belief, and a test followed across them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from tests.support import rebuilt

LIMITS = {"requirement": 35, "consumer_risk": 0.2, "max_exposure": 335}
SHOTS = rw.ReliabilityBelief.from_test(failures=2, trials=20)


@pytest.fixture(scope="module")
def plan():
    earlier = rw.Belief.from_test(failures=7, exposure=329)
    belief = earlier.degraded(rw.Degradation.uniform(0.1, 0.3, on="rate"))
    return rw.sequential_plan(belief, **LIMITS, objective=70)


def hope(belief, plan, failures, exposure):
    """The chance of ever reaching the accept line, by the forward sums, with no rejections."""
    ahead = plan.accept[failures:] - exposure
    rest = rw.SequentialPlan(accept=ahead, reject=0 * ahead)
    return rest.under(belief.after(failures, exposure), requirement=0.5).pass_probability


def test_the_helicopters_lines_computed_separately(plan):
    accept = [43.12, 83.61, 123.77, 163.63, 203.25, 242.66, 281.88, 320.95]
    assert plan.accept.round(2).tolist() == accept
    assert plan.reject.round(2).tolist() == [0, 0, 0, 0, 36.13, 85.29, 140.35, 206.28]
    assert "The budget must cover the longest test, 321 hours." in plan.verdict("hours").headline
    assert rebuilt(plan.to_code()).accept.tolist() == plan.accept.tolist()


def test_the_helicopters_figures_from_two_million_simulated_tests(plan):
    # Each allowance is the rounding, and three standard errors of that simulation.
    risks, at = plan.risks, plan.at(mtbf=[17.5, 35, 70])
    chances = risks.pass_probability, risks.consumer_risk, risks.producer_risk, *at.pass_probability
    assert chances == pytest.approx([0.681, 0.200, 0.007, 0.119, 0.590, 0.954], abs=0.0016)
    lengths = risks.expected_exposure, *at.expected_exposure
    assert lengths == pytest.approx([106.3, 83.6, 119.0, 86.8], abs=0.21)


@settings(max_examples=12)
@given(
    st.integers(0, 20),
    st.floats(0.6, 1.5),
    st.sampled_from([0, 0.1]),
    st.floats(0.01, 0.4),
    st.booleans(),
)
def test_both_lines_meet_their_definitions(failures, margin, doubt, futility, one_shot):
    size = round(10 * margin * (failures + 1))
    belief, requirement = rw.Belief.from_test(failures=failures, exposure=size), 10
    if one_shot:
        belief, requirement = rw.ReliabilityBelief.from_test(failures=failures, trials=size), 0.9
    given = {"requirement": requirement, "consumer_risk": 0.1, "doubt": doubt}
    fixed = rw.assurance_plans(belief, **given, risk="worst", max_failures=6).table["exposure"]
    if not fixed.any():
        return
    plan = rw.sequential_plan(
        belief, **given, max_exposure=fixed[6] * (1 if one_shot else 1.001), futility=futility
    )
    np.testing.assert_allclose(plan.accept, fixed, rtol=1e-7)
    assert plan.risks.worst_risk <= 0.1 + 1e-12
    for count in range(1, 7):
        line = plan.reject[count]
        if not line:
            assert hope(belief, plan, count, count if one_shot else 1e-9) > futility
        elif one_shot:
            assert hope(belief, plan, count, line) <= futility < hope(belief, plan, count, line + 1)
        else:
            assert hope(belief, plan, count, line) == pytest.approx(futility, abs=1e-6)


def test_draws_give_the_lines_of_the_gamma_that_they_come_from():
    draws = rw.from_life(lambda _, n: 280 / stats.gamma.ppf((np.arange(n) + 0.5) / n, 7))
    drawn, exact = (
        rw.sequential_plan(b, **LIMITS) for b in (draws, rw.Belief.gamma(shape=7, rate=280))
    )
    np.testing.assert_allclose([drawn.accept, drawn.reject], [exact.accept, exact.reject], atol=0.1)
    assert drawn.risks.expected_exposure == pytest.approx(exact.risks.expected_exposure, rel=1e-3)


def test_simulate_plan_runs_one_and_notices_a_wrong_prior(plan, helicopter):
    trials = rw.sequential_plan(SHOTS, requirement=0.85, consumer_risk=0.2, max_exposure=60)
    for belief, one, requirement in ((helicopter, plan, 35), (SHOTS, trials, 0.85)):
        run = rw.simulate_plan(belief, one, requirement=requirement)
        assert run.table["agrees"].tolist() == [True, True]
        error = one.risks.exposure_sd / 100_000**0.5
        assert run.mean_exposure == pytest.approx(one.risks.expected_exposure, abs=4 * error)
    worse = helicopter.degraded(rw.Degradation.fixed(0.3))
    assert not rw.simulate_plan(helicopter, plan, requirement=35, truth=worse).table["agrees"].any()


def test_a_least_length_holds_back_only_the_accepts(plan, helicopter):
    longer = rw.sequential_plan(helicopter, **LIMITS, min_exposure=130)
    np.testing.assert_allclose(longer.accept, np.maximum(plan.accept, 130))
    assert longer.risks.consumer_risk < 0.2


def test_evidence_that_suffices_needs_a_least_length_and_disputed_evidence_a_confirming_test():
    record = rw.Belief.from_test(failures=100, exposure=7000)
    untested = rw.sequential_plan(record, **LIMITS)
    assert untested.max_exposure == 0
    assert untested.describe().startswith("On the earlier evidence alone")
    assert rw.sequential_plan(record, **LIMITS, min_exposure=50).accept[0] == 50

    disputed = rw.sequential_plan(record.updated(failures=5, exposure=60), **LIMITS)
    assert disputed.describe().startswith("A confirming test is needed.")
    classical = rw.demonstration_plans(requirement=35, consumer_risk=0.2).table["exposure"]
    np.testing.assert_allclose(disputed.accept, classical[classical <= 335])


def test_refusals_name_their_cause(helicopter):
    with pytest.raises(rw.InputError, match=r"max_exposure must be at least 43\.12"):
        rw.sequential_plan(helicopter, **LIMITS | {"max_exposure": 40})
    log = rw.read_log("time,event\n5,failure\n30,failure\n70,failure\n90,end\n")
    weibull = rw.fit_fleet(log, process="weibull", min_ess=100).belief()
    with pytest.raises(rw.InputError, match="Weibull fleet"):
        rw.sequential_plan(weibull, **LIMITS)


@pytest.mark.parametrize(
    ("times", "exposure", "headline"),
    [
        ([20, 50, 90], 100, "Continue: accept at 163.7 hours if nothing more fails."),
        ([20, 50, 90], 163.6, "Continue: accept at 163.7 hours if nothing more fails."),
        ([20, 50, 90], 170, "Accept: the test reached 163.7 hours with 3 failures."),
        ([], 44, "Accept: the test reached 43.12 hours with 0 failures."),
        ([5, 9, 20, 36], 400, "Reject: the test had 4 failures by 36 hours."),
        ([5, 9, 20, 37, 90, 141, 207, 300], 300, "Reject: the test had 8 failures by 300 hours."),
    ],
)
def test_tracking(plan, helicopter, times, exposure, headline):
    progress = rw.track_sequential(helicopter, plan, failure_times=times, exposure=exposure)
    assert progress.verdict("hours").headline == headline
    assert rebuilt(progress.to_code()) == progress


def test_the_chance_of_still_passing_against_simulation(plan, helicopter):
    progress = rw.track_sequential(helicopter, plan, failure_times=[20, 50, 90], exposure=100)
    generator = np.random.default_rng(0)
    mtbfs = progress.belief.mtbf.rvs(50_000, generator)
    times = 100 + (mtbfs[:, None] * generator.exponential(size=(50_000, 5))).cumsum(1)
    accepts, rejects = times > plan.accept[3:], times <= np.append(plan.reject[4:], np.inf)
    passed = accepts[np.arange(50_000), (accepts | rejects).argmax(1)]
    assert progress.pass_probability == pytest.approx(passed.mean(), abs=0.008)


def test_failures_after_an_accept_are_flagged_and_gaps_are_refused(plan):
    late = rw.track_sequential(None, plan, failure_times=[50, 51], exposure=60)
    assert (late.status, [caution.code for caution in late.cautions]) == (
        "accept",
        ["failed-after-accept"],
    )
    with pytest.raises(rw.InputError, match="not the gaps"):
        rw.track_sequential(None, plan, failure_times=[30, 12], exposure=60)
    with pytest.raises(rw.InputError, match="exposure must be at least the last"):
        rw.track_sequential(None, plan, failure_times=[30], exposure=20)


def test_the_fixed_plan_that_passes_as_often_is_longer_and_riskier(plan, helicopter):
    plans = {"fixed": rw.Plan(exposure=146.39, allowed_failures=4), "early": plan}
    fixed, early = rw.compare_plans(helicopter, plans, requirement=35).table.itertuples()
    assert (fixed.expected_exposure, round(early.expected_exposure)) == (146.39, 106)
    assert early.worst_risk == pytest.approx(0.2)
    assert fixed.worst_risk > 0.3
    assert early.pass_at_half == pytest.approx(plan.at(mtbf=17.5).pass_probability)


def test_a_long_line_keeps_its_fraction():
    plan = rw.SequentialPlan(accept=[2955.48], reject=[0])
    assert (
        "at 2,955.48 if" in rw.track_sequential(None, plan, failure_times=[], exposure=9).describe()
    )
