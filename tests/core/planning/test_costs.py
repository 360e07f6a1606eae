"""The cheapest plan, against worked values and against brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.core.planning.costs.costs import price
from tests.support import log_uniform

COSTS = rw.Costs(per_exposure=5e3, fixed=1e5, false_pass=2e7, false_fail=1e7)


def totals(costs, lengths, chances, after, short, borderline, doubt):
    """Every plan's cost, from the chance of each count and of being short after it."""
    wrong_pass = (chances * after).cumsum(1)
    good = (chances * (1 - after)).cumsum(1)
    believed = costs.false_pass * wrong_pass + costs.false_fail * (1 - short - good)
    worst = np.maximum(costs.false_pass * borderline, costs.false_fail * (1 - borderline))
    return costs.fixed + costs.per_exposure * lengths + (1 - doubt) * believed + doubt * worst


def check(best, lengths, least_at, short, doubt):
    """No length of the grid beats the answer, and each length that it names costs what it says."""
    accept = best.costs.false_pass * ((1 - doubt) * short + doubt)
    reject = best.costs.false_fail * ((1 - doubt) * (1 - short) + doubt)
    assert (best.accept_untested, best.reject_untested) == pytest.approx((accept, reject), rel=1e-5)
    costs = least_at(lengths)
    assert best.expected_cost <= min(costs.min(), accept, reject) * (1 + 1e-5)
    own = least_at([best.exposure])[0] if best.exposure else min(accept, reject)
    assert best.expected_cost == pytest.approx(own, rel=1e-5)
    ends = [end for end in best.near_cheapest or () if end]
    assert all(least_at([end])[0] <= 1.01001 * best.expected_cost for end in ends)
    for length in lengths[costs <= 1.0099 * best.expected_cost]:
        assert 0.997 * best.near_cheapest[0] <= length <= 1.003 * best.near_cheapest[1]


def test_the_helicopter(helicopter):
    # The values were computed for the project's specification, apart from this code.
    best = rw.cheapest_plan(helicopter, requirement=35, costs=COSTS)
    assert (best.status, round(best.exposure, 1), best.allowed_failures) == ("test", 206.9, 5)
    assert round(best.expected_cost) == 4_646_191
    assert (round(best.accept_untested), round(best.reject_untested)) == (6_682_194, 6_658_903)
    shortest = rw.assurance_plans(helicopter, requirement=35, consumer_risk=0.2)
    assert best.cost_of(shortest.plan(allowed_failures=1)) == pytest.approx(5_068_489, abs=20)
    flat = best.cost_of(rw.Plan(exposure=241.2, allowed_failures=6)) / best.expected_cost
    assert round(flat, 3) == 1.002
    assert best.near_cheapest[0] < best.exposure < 241.2 < best.near_cheapest[1]
    assert best.table["expected_cost"].min() == pytest.approx(best.expected_cost)
    assert best.risks.worst_risk == shortest.risks(best.plan).worst_risk
    assert best.verdict("hours").headline == "Test for 207 hours and accept up to 5 failures."
    assert eval(best.to_code()).plan == best.plan


stakes = st.builds(
    rw.Costs,
    per_exposure=log_uniform(0.3, 30),
    fixed=st.sampled_from([0, 30]),
    false_pass=log_uniform(200, 2000),
    false_fail=log_uniform(200, 2000),
)
doubts = st.sampled_from([0.0, 0.0, 0.1])


@settings(max_examples=12)
@given(log_uniform(0.6, 30), log_uniform(0.5, 2), stakes, doubts, log_uniform(1, 40))
def test_no_plan_on_a_fine_grid_is_cheaper(shape, mtbf, costs, doubt, budget):
    rate = shape * mtbf
    best = rw.cheapest_plan(
        rw.Belief.gamma(shape=shape, rate=rate),
        requirement=1,
        costs=costs,
        doubt=doubt,
        max_exposure=budget,
    )
    short, counts = stats.gamma.sf(1, shape, scale=1 / rate), np.arange(90)

    def least_at(lengths):
        x = np.array(lengths)[:, None]
        chances = stats.nbinom.pmf(counts, shape, rate / (rate + x))
        after = stats.gamma.sf(1, shape + counts, scale=1 / (rate + x))
        return totals(costs, x, chances, after, short, stats.poisson.cdf(counts, x), doubt).min(1)

    check(best, budget * np.linspace(0.01, 1, 500) ** 2, least_at, short, doubt)
    assert best.exposure <= budget


@settings(max_examples=15)
@given(log_uniform(2, 40), log_uniform(1, 5), st.sampled_from([0.6, 0.8, 0.9]), stakes, doubts)
def test_every_pass_fail_plan_is_no_cheaper(a, b, requirement, costs, doubt):
    belief = rw.ReliabilityBelief.beta(a, b)
    best = rw.cheapest_plan(
        belief, requirement=requirement, costs=costs, doubt=doubt, max_exposure=80
    )
    short, counts = stats.beta.cdf(requirement, a, b), np.arange(81)

    def least_at(lengths):
        trials = np.array(lengths)[:, None]
        chances = stats.betabinom.pmf(counts, trials, b, a)
        after = stats.beta.cdf(requirement, a + np.maximum(trials - counts, 0), b + counts)
        borderline = stats.binom.cdf(counts, trials, 1 - requirement)
        return totals(costs, trials, chances, after, short, borderline, doubt).min(1)

    check(best, np.arange(1, 81), least_at, short, doubt)
    assert best.exposure.is_integer()


def test_a_belief_held_as_draws_is_searched_as_closely_as_it_is_priced():
    fit = rw.fit_variants(rw.datasets.stryker_totals(), seed=0, min_ess=100, max_draws=4000)
    belief = fit.belief(variant=fit.variants[0])
    median = belief.mtbf.median()
    costs = rw.Costs(per_exposure=1e5 / median, false_pass=2e7, false_fail=1e7)
    best = rw.cheapest_plan(belief, requirement=median, costs=costs)
    rates, weights = belief.form.rates, belief.form.weights
    for row in best.table.iloc[::10].itertuples():
        passing = stats.poisson.cdf(row.allowed_failures, rates * row.exposure)
        losses = np.where(rates * median >= 1, 2e7 * passing, 1e7 * (1 - passing))
        assert row.expected_cost == pytest.approx(row.price + weights @ losses, rel=1e-6)
        assert row.expected_cost >= best.expected_cost * (1 - 1e-6)


def test_a_plan_that_stops_early_is_priced_as_simulated_tests_cost(helicopter):
    plan = rw.sequential_plan(helicopter, requirement=35, consumer_risk=0.2, max_exposure=335)
    generator, count = np.random.default_rng(0), 400_000
    rates = generator.gamma(7.001, 1 / 329, count) * generator.uniform(1.1, 1.3, count)
    now, running, passed = np.zeros(count), np.ones(count, bool), np.zeros(count, bool)
    for accept, reject in zip(plan.accept, [*plan.reject[1:], np.inf], strict=True):
        failure = now + generator.exponential(1 / rates)
        passed |= running & (failure > accept)
        now = np.where(running, np.minimum(failure, accept), now)
        running &= (failure <= accept) & (failure > reject)
    short = rates > 1 / 35
    spent = 1e5 + 5e3 * now + 2e7 * (short & passed) + 1e7 * (~short & ~passed)
    found = rw.cheapest_plan(helicopter, requirement=35, costs=COSTS).cost_of(plan)
    assert found == pytest.approx(spent.mean(), abs=4 * spent.std() / count**0.5)
    priced = price(plan.risks.expected_exposure, per_exposure=5e3)
    assert priced == pytest.approx(5e3 * now.mean(), rel=0.005)
    assert price(0, per_exposure=5e3, fixed=1e5) == 0


def test_the_budget_and_the_schedule_are_obeyed(helicopter):
    given = {"requirement": 35, "costs": COSTS}
    tight = rw.cheapest_plan(helicopter, **given, max_exposure=100)
    assert tight.exposure == tight.table["exposure"].max() == 100
    assert "takes the whole budget" in tight.describe()
    weekly = rw.cheapest_plan(helicopter, **given, step=40, units=2, max_exposure=300)
    plans = [rw.Plan(exposure=x, allowed_failures=n) for x in (80, 160, 240) for n in range(12)]
    assert weekly.plan == min(plans, key=weekly.cost_of)
    assert rw.cheapest_plan(helicopter, **given, step=40, max_exposure=30).exposure == 0


@pytest.mark.parametrize(
    ("requirement", "status", "plan"),
    [
        (15, "accept untested", rw.Plan(exposure=0, allowed_failures=0)),
        (150, "reject untested", None),
    ],
)
def test_it_can_be_cheapest_not_to_test(helicopter, requirement, status, plan):
    best = rw.cheapest_plan(helicopter, requirement=requirement, costs=COSTS)
    assert (best.status, best.plan, best.exposure) == (status, plan, 0)
    assert best.expected_cost == min(best.accept_untested, best.reject_untested)
    assert best.verdict().headline == f"It is cheapest to {status[:6]} the system with no test."
    assert "untested" in [caution.code for caution in best.cautions]
    assert rw.plots.plot_costs(best).renderers


def test_evidence_that_a_test_disputes_cannot_waive_testing():
    belief = rw.Belief.from_test(failures=20, exposure=4000).updated(failures=1, exposure=30)
    best = rw.cheapest_plan(belief, requirement=35, costs=COSTS)
    assert best.status == "accept untested"
    assert "a confirming test is needed" in best.verdict().headline


def test_bad_costs_are_refused(helicopter):
    with pytest.raises(rw.InputError, match="false_fail must be above zero"):
        rw.Costs(per_exposure=1, false_pass=1, false_fail=0)
    free = rw.Costs(per_exposure=0, false_pass=1, false_fail=1)
    with pytest.raises(rw.InputError, match="max_exposure is needed"):
        rw.cheapest_plan(helicopter, requirement=35, costs=free)


@pytest.mark.slow
def test_a_test_longer_than_the_search_is_cautioned(helicopter):
    costs = rw.Costs(per_exposure=1e-3, false_pass=2e7, false_fail=1e7)
    best = rw.cheapest_plan(helicopter, requirement=35, costs=costs)
    assert [caution.code for caution in best.cautions] == ["search-limit"]
