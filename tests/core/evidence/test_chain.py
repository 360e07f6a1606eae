"""Chains of tests and pools of experts, against closed forms and simulation."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets import Belief, Degradation, EarlierTest, Expert, ReliabilityBelief
from relwidgets.core.beliefs.forms.curve import Curve
from tests.support import rebuilt

OLD = EarlierTest(name="Old", failures=9, exposure=6000, weight=0.5, conditions="Test track")
NEW = EarlierTest(name="New", failures=12, exposure=18_500)
GAIN = Degradation.uniform(-0.4, -0.1)
GAMMAS = {"Ann": (8, 800), "Bob": (5, 150)}
EXPERTS = [
    Expert(name=name, belief=Belief.gamma(shape=shape, rate=rate), weight=weight)
    for (name, (shape, rate)), weight in zip(GAMMAS.items(), (3, 1), strict=True)
]


def codes(result):
    return [caution.code for caution in result.cautions]


def test_half_of_an_old_test_and_all_of_a_new_one():
    evidence = rw.combine_evidence(tests=[OLD, NEW])
    belief = evidence.belief
    assert belief.worth == pytest.approx((0.001 + 9 / 2 + 12, 6000 / 2 + 18_500))
    assert belief.mtbf.median() == pytest.approx(1329.7, abs=0.05)
    assert belief.mtbf.cdf(949.12) == pytest.approx(0.0751, abs=5e-5)
    assert (belief.cautions, belief.latest_test) == ((), rw.DirectTest(12, 18_500))
    assert belief.at_full_weight().worth == pytest.approx((21.001, 24_500))
    assert rebuilt(belief.to_code()) == belief
    assert rebuilt(belief.discounted(weight=0.5).to_code()).worth == pytest.approx((8.251, 10_750))
    row = evidence.sources.iloc[0]
    assert (row["name"], row["weight"], row["conditions"]) == ("Old", 0.5, "Test track")
    assert row["low"] == pytest.approx(stats.invgamma(9.001, scale=6000).ppf(0.1))


def five_tests(length):
    return [
        EarlierTest(
            name=f"T{i}", failures=n, weight=w, change=GAIN if i < 4 else None, **{length: t}
        )
        for i, (n, t, w) in enumerate(
            [(9, 40, 0.5), (5, 30, 1), (6, 50, 0.8), (3, 45, 1), (4, 60, 1)]
        )
    ]


@pytest.mark.parametrize("length", ["exposure", "trials"])
def test_five_tests_with_uncertain_changes_match_weighted_draws(length):
    (first, *later), generator, draws = five_tests(length), np.random.default_rng(1), 400_000
    if length == "trials":
        rates = -np.log(generator.beta(0.5 + 0.5 * 31, 0.5 + 0.5 * 9, draws))
    else:
        rates = generator.gamma(0.001 + 0.5 * 9, 1 / (0.5 * 40), draws)
    logs = np.zeros(draws)
    for test in later:
        rates = rates / generator.uniform(1.1, 1.4, draws)
        n, t = test.failures, test.length
        if length == "trials":
            logs += test.weight * (n * np.log(-np.expm1(-rates)) - (t - n) * rates)
        else:
            logs += test.weight * (n * np.log(rates) - t * rates)
    values = np.exp(-rates) if length == "trials" else 1 / rates
    cuts = rw.combine_evidence(tests=[first, *later]).belief.distribution.ppf([0.05, 0.5, 0.95])
    shares = np.average(values < cuts[:, None], axis=1, weights=np.exp(logs - logs.max()))
    assert shares == pytest.approx([0.05, 0.5, 0.95], abs=0.003)


@pytest.mark.parametrize("failures", [3, 40])  # the second is far out in the tail
@pytest.mark.parametrize("change", [GAIN, Degradation.max_entropy(0.2)])
def test_the_quick_one_shot_chain_equals_the_steps_taken_one_by_one(failures, change):
    tests = [
        EarlierTest(name="A", failures=4, trials=200, weight=0.5, change=change),
        EarlierTest(name="B", failures=failures, trials=80),
    ]
    quick = rw.combine_evidence(tests=tests).belief
    start = ReliabilityBelief.from_test(failures=4, trials=200, weight=0.5)
    exact = start.degraded(change).updated(failures=failures, trials=80)
    for one, other in ((quick, exact), (quick.at_full_weight(), exact.at_full_weight())):
        cuts = other.reliability.ppf([0.01, 0.5, 0.99])
        assert one.reliability.cdf(cuts) == pytest.approx([0.01, 0.5, 0.99], abs=1e-6)
    assert rebuilt(quick.to_code()) == quick


@pytest.mark.parametrize("failures", [3, 40])  # the second is far out in the tail
@pytest.mark.parametrize("change", [GAIN, Degradation.max_entropy(0.2)])
def test_the_spline_between_two_changes_leaves_the_answer_as_it_was(failures, change):
    changed = ReliabilityBelief.from_test(failures=4, trials=200, weight=0.5).degraded(change)
    unsplined = replace(changed, curve=Curve(changed.curve.log_height))
    quick, exact = (
        one.degraded(GAIN).updated(failures=failures, trials=80) for one in (changed, unsplined)
    )
    assert changed.curve.costly
    cuts = exact.reliability.ppf([0.01, 0.5, 0.99])
    assert quick.reliability.cdf(cuts) == pytest.approx([0.01, 0.5, 0.99], abs=1e-6)


@pytest.mark.parametrize(
    "step",
    [
        lambda belief: belief.updated(failures=3, trials=40),
        lambda belief: belief.discounted(weight=0.9),
        lambda belief: belief.degraded(Degradation.fixed(0.1)),
        lambda belief: ReliabilityBelief.pool([belief, ReliabilityBelief.beta(30, 3)]),
    ],
    ids=["updated", "discounted", "fixed", "pooled"],
)
def test_one_shot_changes_do_not_multiply_the_work_whatever_comes_between(step):
    start, asked = ReliabilityBelief.beta(40, 4), []

    def log_height(x):
        asked.append(x.squeeze().ndim)  # each average over a change adds an axis
        return start.curve.log_height(x)

    belief = replace(start, curve=Curve(log_height))
    for _ in range(3):
        belief = step(belief.degraded(GAIN))
    assert 0.5 < belief.reliability.median() < 1
    assert max(asked) == 3


def test_a_moved_judgement_in_a_one_shot_chain_is_as_if_it_had_been_entered():
    tests = five_tests("trials")
    belief = rw.combine_evidence(tests=tests).belief
    entered = rw.combine_evidence(tests=[replace(tests[0], weight=0.25), *tests[1:]]).belief
    moved = belief.levers()[0].moved(0.5)
    assert moved.reliability.median() == pytest.approx(entered.reliability.median(), abs=1e-9)
    assert rebuilt(belief.to_code()) == belief


def test_a_conflict_is_named_once_and_stops_any_waiver():
    poor = EarlierTest(name="Desert", failures=14, exposure=3000)
    evidence = rw.combine_evidence(tests=[OLD, NEW, poor])
    assert evidence.sources["conflicts"].tolist() == [False, False, True]
    plans = rw.assurance_plans(evidence.belief, requirement=200, consumer_risk=0.2)
    assert plans.status == "confirming test needed"
    assert sum("“Desert” conflicts" in caution for caution in plans.cautions) == 1


def test_doubts_and_a_change_after_the_last_test_are_cautions():
    test = EarlierTest(
        name="DT", failures=3, exposure=90, change=GAIN, caution="Hours are guessed."
    )
    belief = rw.combine_evidence(tests=[test]).belief
    assert codes(belief) == ["doubtful-test", "change-after-last"]
    assert belief.worth == Belief.from_test(failures=3, exposure=90).degraded(GAIN).worth


def test_leaving_a_test_out_keeps_the_change_after_it():
    double = Degradation.fixed(-1)
    tests = [
        EarlierTest(name="A", failures=4, exposure=100, change=double),
        EarlierTest(name="B", failures=5, exposure=300, change=double),
        EarlierTest(name="C", failures=2, exposure=700),
    ]
    evidence = rw.combine_evidence(tests=tests)
    for name, worth in {"A": (7.001, 1300), "B": (6.001, 1100), "C": (9.001, 1000)}.items():
        assert evidence.belief_without(name).worth == pytest.approx(worth)


def test_the_pool_starts_the_chain_and_the_result_shifts_its_weights():
    test = EarlierTest(name="DT", failures=4, exposure=200)
    evidence = rw.combine_evidence(experts=EXPERTS, tests=[test])
    shapes, rates = np.array(list(GAMMAS.values())).T
    before = [3, 1] * stats.nbinom.pmf(4, shapes, rates / (rates + 200))
    chances = stats.nbinom.pmf(9, shapes + 4, (rates + 200) / (rates + 500))
    assert evidence.belief.components["weight"].tolist() == pytest.approx(before / before.sum())
    table = rw.expert_support(evidence, failures=9, exposure=300).table
    assert table["weight_before"].tolist() == pytest.approx(before / before.sum())
    assert table["weight_after"].tolist() == pytest.approx(before * chances / (before @ chances))
    assert table["support"].tolist() == pytest.approx(chances / chances.max())


def test_support_for_one_shot_experts():
    shapes = np.array([(60, 2), (20, 5)])
    experts = [Expert(name=str(a), belief=ReliabilityBelief.beta(a, b)) for a, b in shapes]
    result = rw.expert_support(rw.combine_evidence(experts=experts), failures=9, exposure=40)
    chances = stats.betabinom.pmf(31, 40, *shapes.T)
    assert result.table["weight_after"].tolist() == pytest.approx(chances / chances.sum())
    assert result.verdict().headline == "The result best supports the view of “20”."
    assert rebuilt(result.to_code()).table.equals(result.table)


def test_a_result_that_nobody_expected_supports_nobody():
    result = rw.expert_support(rw.combine_evidence(experts=EXPERTS), failures=900, exposure=300)
    assert "far from what every expert expected" in result.describe()


def test_experts_who_disagree_and_limits_that_a_fit_breaks():
    low = Belief.from_mtbf_interval(low=10, high=20)
    high = Belief.from_mtbf_quantiles({0.25: 100, 0.75: 150})
    experts = [Expert(name="Ann", belief=high, highest=150), Expert(name="Bob", belief=low)]
    limits, apart = rw.combine_evidence(experts=experts).cautions
    assert "About “Ann”: The fit puts 25.0% above 150" in limits
    assert "“Bob” is below “Ann”" in apart


def test_each_case_has_the_plan_that_its_own_belief_gives():
    evidence, change = rw.combine_evidence(experts=EXPERTS, tests=[]), Degradation.uniform(0.1, 0.3)
    criteria = {"requirement": 30, "consumer_risk": 0.1}
    plans = rw.assurance_plans(evidence.belief.degraded(change), **criteria)
    result = rw.plans_by_source(evidence, plans, degradation=change)
    assert result.table["case"].tolist() == ["all", "only", "only"]
    bob, row = EXPERTS[1].belief.degraded(change), result.table.iloc[2]
    assert row["exposure"] == rw.assurance_plans(bob, **criteria).recommended.exposure
    plan = {"exposure": result.plan.exposure, "allowed_failures": result.plan.allowed_failures}
    assert row["risk"] == pytest.approx(
        rw.assurance_risks(bob, **plan, requirement=30).consumer_risk
    )
    assert result.describe().startswith("With “Bob” as the only expert")
    assert rebuilt(result.to_code()).table.equals(result.table)
    with pytest.raises(rw.InputError, match="after the degradation given here"):
        rw.plans_by_source(evidence, plans)


@pytest.mark.parametrize(
    ("belief", "length", "truth"),
    [
        (Belief.gamma(shape=7, rate=329), 500, stats.nbinom(7, 329 / 829)),
        (Belief.gamma(shape=7, rate=329), 1, stats.nbinom(7, 329 / 330)),
        (ReliabilityBelief.beta(30, 3), 100, stats.betabinom(100, 3, 30)),
    ],
)
def test_the_failures_to_expect(belief, length, truth):
    expected = rw.expected_failures(belief, exposure=length)
    low, high = truth.ppf([0.1, 0.9])
    assert (expected.low, expected.high) == (low, high)
    assert expected.probability == pytest.approx(truth.cdf(high) - truth.cdf(low - 1))
    assert rw.expected_failures(belief).exposure in (100, 500)


@pytest.mark.parametrize(
    ("sources", "message"),
    [
        ({}, "at least one"),
        ({"tests": [OLD, OLD]}, "“Old” is repeated"),
        ({"tests": [OLD, EarlierTest(name="Shots", failures=1, trials=9)]}, "cannot be combined"),
    ],
)
def test_sources_that_cannot_be_combined(sources, message):
    with pytest.raises(rw.InputError, match=message):
        rw.combine_evidence(**sources)
