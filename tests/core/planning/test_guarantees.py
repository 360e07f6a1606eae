"""What a plan guarantees: the worst pass, doubt, and what is said about weak or hopeless plans."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.core.beliefs.forms.sample import Sample
from relwidgets.core.beliefs.sampled import Drawn
from relwidgets.core.code import Name
from tests.support import THRESHOLDS, log_uniform, rebuilt

SHOTS = rw.ReliabilityBelief.from_test(failures=2, trials=20)


def plans_for(belief, requirement, **options):
    return rw.assurance_plans(belief, requirement=requirement, **{"consumer_risk": 0.2, **options})


def after(failures, exposure):
    return rw.Belief.from_test(failures=failures, exposure=exposure)


def codes(result):
    return [caution.code for caution in result.cautions]


def even_draws(shape, rate):
    rates = stats.gamma.ppf((np.arange(20_000) + 0.5) / 20_000, shape) / rate
    sample = Sample.of(rates, 1, shape)
    return rw.Belief(Drawn(sample, account=(), warnings=(), source=lambda: Name("drawn")))


def test_worst_pass_values_computed_separately(helicopter):
    risks = rw.assurance_risks(
        helicopter, exposure=[67.97, 337.39], allowed_failures=[1, 11], requirement=35
    )
    assert risks.worst_risk == pytest.approx([0.2404, 0.5190], abs=5e-5)
    table = plans_for(helicopter, 35, risk="worst", max_failures=3).table
    assert table["exposure"].round(2).tolist() == [43.12, 83.61, 123.77, 163.63]
    assert (table["worst_risk"] <= 0.2).all()


@pytest.mark.parametrize(
    ("doubt", "lengths"),  # computed separately
    [
        (0, [43.12, 67.97, 146.39, 337.39]),
        (0.05, [56.12, 83.58, 168.90, 374.30]),
        (0.1, [69.57, 99.34, 190.89, 409.35]),
        (0.2, [96.72, 130.33, 232.19, 471.74]),
    ],
)
def test_lengths_with_doubt(helicopter, doubt, lengths):
    plans = plans_for(helicopter, 35, doubt=doubt)
    assert plans.table["exposure"][[0, 1, 4, 11]].round(2).tolist() == lengths
    assert rebuilt(plans.to_code()).table.equals(plans.table)


def contaminated(chances, short, good, at_requirement, at_objective, likeliest, allowed, doubt):
    """Berger's formulas, from each count's chance and the posterior after it."""
    passed, failed = slice(allowed + 1), slice(allowed + 1, None)

    def mixed(wrong, whole, worst):
        return ((1 - doubt) * wrong + doubt * worst) / ((1 - doubt) * whole + doubt * worst)

    return (
        mixed(chances[passed] @ short[passed], chances[passed].sum(), at_requirement),
        mixed(chances[failed] @ good[failed], chances[failed].sum(), at_objective),
        mixed(chances[allowed] * short[allowed], chances[allowed], likeliest),
        chances[passed].sum(),
    )


def four(risks):
    return risks.consumer_risk, risks.producer_risk, risks.worst_risk, risks.pass_probability


DOUBTS = st.sampled_from([0, 0.01, 0.3])


@given(log_uniform(1, 30), log_uniform(5, 500), st.integers(0, 9), DOUBTS)
def test_gamma_risks_with_doubt_match_scipy(shape, exposure, allowed, doubt):
    rate, k = 45 * shape, np.arange(1500)
    expected = contaminated(
        stats.nbinom.pmf(k, shape, rate / (rate + exposure)),
        stats.gamma.sf((rate + exposure) / 35, shape + k),
        stats.gamma.cdf((rate + exposure) / 70, shape + k),
        stats.poisson.cdf(allowed, exposure / 35),
        stats.poisson.sf(allowed, exposure / 70),
        stats.poisson.pmf(allowed, max(allowed, exposure / 35)),
        allowed,
        doubt,
    )
    plan = {"exposure": exposure, "allowed_failures": allowed, "doubt": doubt}
    risks = rw.assurance_risks(rw.Belief.gamma(shape=shape, rate=rate), **plan, **THRESHOLDS)
    assert four(risks) == pytest.approx(expected, abs=1e-8)


@given(st.integers(10, 80), st.integers(0, 9), DOUBTS)
def test_pass_fail_risks_with_doubt_match_scipy(trials, allowed, doubt):
    k = np.arange(trials + 1)
    posterior = stats.beta(18.5 + trials - k, 2.5 + k)
    expected = contaminated(
        stats.betabinom.pmf(k, trials, 2.5, 18.5),
        posterior.cdf(0.85),
        posterior.sf(0.95),
        stats.binom.cdf(allowed, trials, 0.15),
        stats.binom.sf(allowed, trials, 0.05),
        stats.binom.pmf(allowed, trials, np.linspace(0.15, 1, 20_001)).max(),
        allowed,
        doubt,
    )
    plan = {"exposure": trials, "allowed_failures": allowed, "doubt": doubt}
    risks = rw.assurance_risks(SHOTS, **plan, requirement=0.85, objective=0.95)
    assert four(risks) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("options", [{"risk": "worst"}, {"doubt": 0.1}])
def test_draws_give_the_plans_of_the_gamma_that_they_come_from(options):
    exact, drawn = (
        plans_for(belief, 35, max_failures=3, **options).table
        for belief in (rw.Belief.gamma(shape=7, rate=280), even_draws(7, 280))
    )
    for name in ("exposure", "worst_risk", "consumer_risk"):
        np.testing.assert_allclose(drawn[name], exact[name], rtol=2e-3)
    assert (drawn["worst_risk_error"] > 0).all()


@settings(max_examples=25)
@given(
    st.integers(0, 8),
    st.floats(0.7, 3),
    st.floats(0.01, 0.4),
    st.sampled_from(["average", "worst"]),
    st.booleans(),
)
def test_doubt_only_lengthens_and_each_plan_is_the_shortest(
    failures, margin, doubt, risk, one_shot
):
    size = round(10 * margin * (failures + 1))
    belief, requirement = after(failures, size), 10
    if one_shot:
        belief, requirement = rw.ReliabilityBelief.from_test(failures=failures, trials=size), 0.9
    trusting, doubting = (
        plans_for(belief, requirement, max_failures=3, risk=risk, doubt=d) for d in (0, doubt)
    )
    assert (doubting.table["exposure"] >= trusting.table["exposure"]).all()
    if trusting.status == doubting.status == "feasible":
        assert doubting.recommended.exposure >= trusting.recommended.exposure
    name = doubting.criteria.limited
    for plan in doubting.feasible_plans:
        assert getattr(doubting.risks(plan), name) <= 0.2
        if plan.exposure:
            less = plan.exposure - 1 if one_shot else plan.exposure * (1 - 1e-6)
            shorter = rw.Plan(exposure=less, allowed_failures=plan.allowed_failures)
            assert getattr(doubting.risks(shorter), name) > 0.2


def test_the_pass_mark_agrees_with_the_worst_pass_plans_under_doubt(helicopter):
    lengths = plans_for(helicopter, 35, risk="worst", doubt=0.1).table["exposure"]
    for stretch, allowed in ((1.001, 3), (0.999, 2)):
        length = lengths[3] * stretch
        mark = rw.pass_mark(
            helicopter, exposure=length, requirement=35, consumer_risk=0.2, doubt=0.1
        )
        assert mark.plan.allowed_failures == allowed
    assert rebuilt(mark.to_code()) == mark


def test_an_average_risk_is_called_so_and_has_the_worst_pass_beside_it():
    plans = plans_for(after(2, 1500), 1000)
    assert plans.verdict().headline == "Test for 7,730 and accept up to 8 failures."
    assert "On average after a pass" in plans.describe()
    assert "After exactly 8 failures, it is 55.7% (worst-pass risk)" in plans.describe()
    assert codes(plans) == ["marginal-pass"]


def test_a_test_that_half_the_requirement_passes_is_flagged(helicopter):
    plans = plans_for(after(3, 4000), 1000)
    risks, length = plans.risks(plans.recommended), plans.recommended.exposure
    assert risks.pass_at_requirement == pytest.approx(np.exp(-length / 1000))
    assert risks.pass_at_half == pytest.approx(0.57, abs=5e-3)
    assert codes(plans) == ["weak-test"]
    assert codes(plans_for(helicopter, 35)) == []


@pytest.mark.parametrize(
    ("belief", "requirement"),
    [(after(7, 270), 35), (rw.ReliabilityBelief.from_test(failures=10, trials=100), 0.9)],
)
def test_a_weight_that_shortens_the_plan_is_flagged(belief, requirement):
    full, light = (plans_for(belief.discounted(weight=w), requirement) for w in (1, 0.1))
    assert light.recommended.exposure < full.recommended.exposure
    assert "weight-shortened" in codes(light)
    assert "weight-shortened" not in codes(full)


def test_a_weight_that_lengthens_the_plan_is_not():
    plans = plans_for(after(20, 900).discounted(weight=0.3), 35)
    assert plans.recommended.exposure > 0
    assert "weight-shortened" not in codes(plans)


@pytest.mark.parametrize(
    ("belief", "requirement"),
    [(after(20, 12_000), 1000), (rw.ReliabilityBelief.from_test(failures=15, trials=40), 0.85)],
)
def test_a_hopeless_test_is_not_recommended_and_the_stated_gain_is_just_enough(belief, requirement):
    plans = plans_for(belief, requirement)
    assert (plans.status, plans.recommended) == ("unlikely to pass", None)
    assert plans.describe().startswith("The system needs improving")
    assert plans.judge(plans.plan(allowed_failures=3)).headline.startswith("This test is not worth")
    for share, enough in ((1, True), (0.95, False)):
        better = belief.degraded(rw.Degradation.fixed(1 - share * plans.improvement.factor))
        assert (plans_for(better, requirement).table["pass_probability"][11] >= 0.5) == enough


def test_a_sound_system_is_not_blamed_for_a_tight_cap():
    plans = plans_for(after(200, 206_000), 1000, max_failures=0, consumer_risk=0.1)
    assert plans.describe().startswith("No plan within these limits is worth running.")
    assert "To get one, allow up to" in plans.describe()


def test_it_says_when_the_cap_on_failures_decided(helicopter):
    assert "max-failures" in codes(plans_for(helicopter, 35, max_failures=0))
    assert "max-failures" not in codes(plans_for(helicopter, 35, max_failures=1))
    assert "max-failures" not in codes(plans_for(helicopter, 35, max_failures=0, max_exposure=50))
