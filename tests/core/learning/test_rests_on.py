"""The tipping point, the judgements behind a decision, and where a programme stands."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from tests.support import PROGRAMME

DROP = rw.Degradation.uniform(0.1, 0.3)
FEFS = np.array([0.8, 0.8, 0.7, 0])
MODES = {"mode": list("ABCD"), "failures": [20, 10, 2, 1], "fef": FEFS}


def moves(belief, requirement):
    table = rw.rests_on(belief, requirement=requirement, consumer_risk=0.2).judgements()
    assert np.abs(np.log1p(table["move"])).dropna().is_monotonic_increasing
    return dict(zip(table["kind"], table["move"], strict=True))


def test_the_computed_tipping_point():
    belief = rw.Belief.from_test(failures=12, exposure=18_500)
    fall = rw.tipping_point(belief, requirement=949.12, consumer_risk=0.2)
    assert fall == pytest.approx(0.2418, abs=5e-5)
    found = moves(belief, 949.12)
    assert found["change"] == pytest.approx(-fall, abs=2e-3)
    weight = 1 + found["weight"]
    short = stats.gamma.sf(1 / 949.12, 0.001 + 12 * weight, scale=1 / (18_500 * weight))
    assert short == pytest.approx(0.2, abs=2e-3)


def test_judgements_that_read_alike_are_numbered_in_the_order_of_the_evidence():
    def final(fall=0.0):
        first = rw.Belief.from_test(failures=12, exposure=600).degraded(DROP)
        second = first.degraded(rw.Degradation.fixed(fall)).updated(failures=4, exposure=200)
        return second.degraded(DROP)

    grounds = rw.rests_on(final(), requirement=22, consumer_risk=0.2)
    table = grounds.judgements("hours").set_index("judgement")
    assert table.index.is_unique
    (move,) = table["move"].filter(like="Number 1 of 2")
    assert final(-move).mtbf.cdf(22) == pytest.approx(0.2, abs=2e-3)
    assert "Number 2 of 2" in grounds.judgements(latest=1)["judgement"][0]


def test_results_that_share_a_weight_are_not_called_one_test():
    belief = rw.Belief.from_test(failures=5, exposure=200)
    for failures in (3, 4):
        belief = belief.updated(failures=failures, exposure=150, weight=0.5)
    said = rw.rests_on(belief, requirement=25, consumer_risk=0.2).judgements("hours")["judgement"]
    assert said.str.startswith("The run of tests with a total of 7 failures in 300 hours").any()
    assert said.str.startswith("The test with 5 failures in 200 hours").any()


@settings(max_examples=25)
@given(st.integers(0, 30), st.floats(0.5, 0.99), st.sampled_from([0, 0.1]), st.booleans())
def test_at_the_tipping_point_the_risk_is_just_met(failures, share, doubt, one_shot):
    belief, requirement = rw.Belief.from_test(failures=failures, exposure=10 + failures), share
    if one_shot:
        belief = rw.ReliabilityBelief.from_test(failures=failures, trials=20 + 9 * failures)
    fall = rw.tipping_point(belief, requirement=requirement, consumer_risk=0.2, doubt=doubt)
    if fall >= -9:  # the most that a change can be
        short = belief.degraded(rw.Degradation.fixed(fall)).distribution.cdf(requirement)
        assert doubt + (1 - doubt) * short == pytest.approx(0.2, abs=1e-5)


@pytest.mark.parametrize("model", ["published", "learning"])
def test_each_move_really_brings_the_verdict_to_its_edge(model):
    def final(fefs=1.0, fall=0.0):
        growth = rw.project_growth(MODES | {"fef": fefs * FEFS}, exposure=3000, model=model)
        belief = growth.belief.degraded(DROP).degraded(rw.Degradation.fixed(fall))
        return belief.updated(failures=1, exposure=300)

    found = moves(final(), 150)
    assert set(found) == {"fefs", "change"}
    for moved in (final(fefs=1 + found["fefs"]), final(fall=-found["change"])):
        assert moved.mtbf.cdf(150) == pytest.approx(0.2, abs=2e-3)


def test_it_says_how_much_comes_from_fixes_not_yet_tested():
    growth = rw.project_growth(MODES, exposure=3000)
    result = rw.rests_on(growth.belief, requirement=200, consumer_risk=0.2)
    share = 1 - growth.initial.mtbf.median() / growth.belief.mtbf.median()
    assert result.untested_share == pytest.approx(share)
    assert "26% of the MTBF comes from tests, and 74% from those fixes" in result.describe()
    assert "Without them, the risk would not be met." in result.describe()

    def untested(fixed_at):
        table = MODES | {"fixed_at": fixed_at}
        belief = rw.project_growth(table, exposure=3000).belief
        return rw.rests_on(belief, requirement=50, consumer_risk=0.2).untested_share

    assert untested(2999) == pytest.approx(share, abs=0.002)  # an hour does not test a fix
    assert untested(0) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("model", ["published", "learning"])
def test_a_one_shot_verdict(model):
    def final(by=1.0):
        growth = rw.project_one_shot(MODES | {"fef": by * FEFS}, trials=150, model=model)
        return growth.belief.degraded(DROP).updated(failures=0, trials=10)

    assert final(1 + moves(final(), 0.85)["fefs"]).reliability.cdf(0.85) == pytest.approx(0.2, 0.02)
    assert rw.rests_on(final(), requirement=0.85, consumer_risk=0.2).untested_share > 0.5


@pytest.mark.parametrize("one_shot", [False, True])
def test_each_expert_and_each_weighted_test_is_a_judgement(one_shot):
    views = [rw.Belief.gamma(shape=5, rate=rate) for rate in (50, 80)]
    test, requirement = rw.EarlierTest(name="DT", failures=2, exposure=30, weight=0.5), 8
    if one_shot:
        views, requirement = [rw.ReliabilityBelief.beta(a, 5) for a in (50, 80)], 0.88
        test = rw.EarlierTest(name="DT", failures=2, trials=30, weight=0.5)
    experts = [rw.Expert(name=name, belief=view) for name, view in zip("AB", views, strict=True)]
    belief = rw.combine_evidence(experts=experts, tests=[test]).belief
    table = rw.rests_on(belief, requirement=requirement, consumer_risk=0.2).judgements("hours")
    assert sorted(table["kind"]) == ["change", "estimate", "estimate", "weight"]
    length = "30 trials" if one_shot else "30 hours"
    assert f"The test with 2 failures in {length} counts at a weight of 50%." in set(
        table["judgement"]
    )


def test_evidence_that_falls_short_says_by_how_much():
    result = rw.rests_on(rw.Belief.gamma(shape=9, rate=900), requirement=100, consumer_risk=0.2)
    gain = 100 * stats.gamma.ppf(0.8, 9, scale=1 / 900) - 1
    assert not result.holds
    assert f"only if the MTBF were {gain:.0%} higher" in result.describe()
    assert "None of this comes from a recorded test" in result.describe()
    with pytest.raises(rw.InputError, match="must be under the consumer's risk"):
        rw.tipping_point(result.belief, requirement=100, consumer_risk=0.2, doubt=0.2)


def planned(*counts, length=2500, **changes):
    achieved = [rw.Belief.from_test(failures=count, exposure=length) for count in counts]
    return rw.plan_growth(**PROGRAMME | {"phases": [length] * 3, "achieved": achieved} | changes)


@pytest.mark.parametrize(("last", "status"), [(34, "behind"), (8, "on track"), (2, "ahead")])
def test_the_growth_plan_says_where_the_programme_stands(last, status):
    plan = planned(15, last)
    assert plan.standing.table["status"].tolist() == ["on track", status]
    assert f"from 180 to 349, the programme is {status}" in plan.verdict().headline
    assert plan.standing.growth_needed == pytest.approx(plan.goal_mtbf * last / 2500)
    assert plan.goal_mtbf == planned().goal_mtbf
    assert f"The programme is {status}" in planned(15, last, restart=True).describe()


def test_the_computed_standings_and_the_shortfall_that_a_result_could_hide():
    behind, fits = (planned(n, length=1000, initial_mtbf=104, beta=0.001) for n in (25, 8))
    assert (behind.standing.status, fits.standing.status) == ("behind", "on track")
    assert behind.standing.table["chance"][0] == pytest.approx(stats.poisson.sf(24, 1000 / 104))
    least = 2000 / stats.chi2.ppf(0.9, 18)
    assert f"a shortfall of up to {1 - least / 104:.0%}" in fits.standing.describe()
    assert "remaining 2 phases (2,000 hours) must raise" in behind.standing.describe("hours")
    assert planned().standing is None
