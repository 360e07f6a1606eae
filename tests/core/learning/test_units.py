"""Units that differ. The reference is a plain grid over the mean rate and the spread."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw

COUNTS = [1, 2, 3, 10]
BELIEF = rw.Belief.from_units(failures=COUNTS, exposure=[500] * 4)
RATES = np.exp(np.arange(-6, 12, 0.02) + 0.01)[:, None] / 100  # no point is at the requirement
SPREADS = np.arange(0.025, 5, 0.05)


def count(exposure, units=1, rates=RATES):
    shapes = units / SPREADS**2
    return stats.nbinom(shapes, shapes / (shapes + rates * exposure))


GRID = stats.norm.pdf(SPREADS) * np.prod([count(500).pmf(n) for n in COUNTS], axis=0)


def short(weights):
    return weights[RATES[:, 0] > 0.01].sum() / weights.sum()


def test_the_computed_values():
    assert BELIEF.mtbf.ppf([0.1, 0.5, 0.9]) == pytest.approx([58.8, 120.9, 219], rel=6e-4)
    assert BELIEF.mtbf.cdf(100) == pytest.approx(0.344, abs=5e-4)
    plans = rw.assurance_plans(BELIEF, requirement=100, consumer_risk=0.2, units=6)
    assert plans.table["exposure"][1] == pytest.approx(180, abs=0.5)
    assert plans.table["pass_probability"][1] == pytest.approx(0.549, abs=5e-4)
    assert "shared equally by 6 new units" in plans.to_text()
    assert eval(plans.to_code()).table.equals(plans.table)
    two = BELIEF.on_units(2)
    risks = rw.assurance_risks(two, exposure=[50, 400, 1600], allowed_failures=0, requirement=100)
    assert risks.consumer_risk == pytest.approx([0.273, 0.171, 0.199], abs=6e-4)


@pytest.mark.parametrize(("exposure", "allowed"), [(400, 3), (9000, 80)])
def test_every_risk_against_the_grid(exposure, allowed):
    test, given = count(exposure, 3), {"requirement": 100, "objective": 100}
    risks = rw.assurance_risks(
        BELIEF.on_units(3), exposure=exposure, allowed_failures=allowed, **given
    )
    assert risks.consumer_risk == pytest.approx(short(GRID * test.cdf(allowed)), abs=1e-3)
    assert risks.producer_risk == pytest.approx(1 - short(GRID * test.sf(allowed)), abs=1e-3)
    assert risks.worst_risk == pytest.approx(short(GRID * test.pmf(allowed)), abs=1e-3)
    at_requirement = count(exposure, 3, 0.01).cdf(allowed) @ GRID.sum(0) / GRID.sum()
    assert risks.pass_at_requirement == pytest.approx(at_requirement, abs=1e-3)
    after = BELIEF.on_units(3).updated(failures=allowed, exposure=exposure)
    assert after.mtbf.cdf(100) == pytest.approx(risks.worst_risk)


def test_a_test_under_way_stays_on_the_same_units():
    """Given the total, the failures in the first quarter are binomial."""
    whole = count(800, 2)
    ways = [(GRID * whole.pmf(n)).sum() * stats.binom.pmf(3, n, 0.25) for n in range(3, 7)]
    expected = sum(ways) / (GRID * count(200, 2).pmf(3)).sum()
    plan = rw.Plan(exposure=800, allowed_failures=6)
    progress = rw.track_test(BELIEF.on_units(2), plan, failures=3, exposure=200)
    assert progress.pass_probability == pytest.approx(expected, abs=1e-3)


def test_a_simulated_plan_has_the_stated_risks():
    belief = BELIEF.degraded(rw.Degradation.uniform(0, 0.2)).on_units(2)
    plan = rw.Plan(exposure=900, allowed_failures=5)
    assert rw.simulate_plan(belief, plan, requirement=100).table["agrees"].all()


def test_the_plan_is_the_first_crossing_and_too_few_units_are_named():
    plans = rw.assurance_plans(BELIEF, requirement=100, consumer_risk=0.18, units=2, max_failures=0)
    length = plans.table["exposure"][0]
    assert length < 400
    assert short(GRID * count(length, 2).cdf(0)) == pytest.approx(0.18, abs=1e-3)

    strict = {"requirement": 100, "consumer_risk": 0.08, "max_failures": 2}
    plans = rw.assurance_plans(BELIEF, units=2, **strict)
    assert plans.status == "no feasible plan"
    assert [caution.code for caution in plans.cautions] == ["too-few-units"]
    needed = int(plans.verdict().detail.split("at least ")[1].split()[0])
    assert rw.assurance_plans(BELIEF, units=needed, **strict).table["feasible"].iloc[-1]
    assert not rw.assurance_plans(BELIEF, units=needed - 1, **strict).table["feasible"].iloc[-1]


def test_a_pool_keeps_the_spread_and_other_beliefs_ignore_the_units():
    alike = rw.Belief.from_test(failures=16, exposure=2000)
    assert alike.on_units(6) is alike
    pool = rw.Belief.pool([BELIEF, alike]).on_units(2)
    each = [one.form.chance_of_at_most(0, 400) for one in (BELIEF.on_units(2), alike)]
    assert pool.form.chance_of_at_most(0, 400) == pytest.approx(np.mean(each), rel=0.01)


def test_refusals():
    with pytest.raises(rw.InputError, match="units that differ"):
        rw.sequential_plan(BELIEF, requirement=100, max_exposure=900, consumer_risk=0.2)
    with pytest.raises(rw.InputError, match="must not all be zero"):
        rw.Belief.from_units(failures=[0, 0], exposure=[5, 5])
    with pytest.raises(rw.InputError, match="one length for each of the 2 units"):
        rw.Belief.from_units(failures=[1, 0], exposure=10)


@settings(max_examples=15)
@given(st.lists(st.integers(1, 3000), min_size=2, max_size=30))
def test_it_is_never_surer_than_the_total(counts):
    apart = rw.Belief.from_units(failures=counts, exposure=[100] * len(counts))
    together = rw.Belief.from_test(failures=sum(counts), exposure=100 * len(counts))
    (low, high), (least, most) = (one.mtbf.interval(0.8) for one in (apart, together))
    assert low < least < high
    assert high / low > most / least


def test_a_sweep_over_counts_agrees_with_each_count_alone():
    """With units so alike, the chance of no failures is too small for a float."""
    belief = rw.Belief.from_units(failures=[400] * 30, exposure=[400] * 30).on_units(30)
    given = {"exposure": 900, "requirement": 1}
    swept = rw.assurance_risks(belief, allowed_failures=np.arange(901), **given)
    alone = rw.assurance_risks(belief, allowed_failures=900, **given)
    assert swept.pass_probability[-1] == pytest.approx(alone.pass_probability)
    assert alone.pass_probability == pytest.approx(0.5, abs=0.02)


def test_the_cheapest_plan_allows_for_the_units():
    costs = rw.Costs(per_exposure=1, false_pass=4000, false_fail=4000)
    best = rw.cheapest_plan(BELIEF, requirement=100, costs=costs, units=6)
    passes, bad = count(best.exposure, 6).cdf(best.allowed_failures), RATES > 0.01
    wrong = (GRID * np.where(bad, passes, 1 - passes)).sum() / GRID.sum()
    assert best.expected_cost == pytest.approx(best.exposure + 4000 * wrong, rel=2e-3)
