import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from tests.core.brute_force import Grid
from tests.core.planning.published import PUBLISHED
from tests.support import CRITERIA, degradations, log_uniform, rebuilt

# Computed separately.
SHORTEST = {
    "rate": "43.12 67.97 93.65 119.84 146.39 173.21 200.24 227.44 254.77 282.22 309.76 337.39",
    "mtbf": "54.56 81.02 108.06 135.47 163.15 191.03 219.07 247.23 275.49 303.84 332.26 360.75",
}


def plans_for(belief, **changed):
    return rw.assurance_plans(belief, **{**CRITERIA, **changed})


@pytest.mark.parametrize("on", ["rate", "mtbf"])
def test_helicopter(earlier, on):
    table = plans_for(earlier.degraded(rw.Degradation.uniform(0.1, 0.3, on=on))).table
    assert list(table) == [
        "allowed_failures",
        "exposure",
        "consumer_risk",
        "producer_risk",
        "pass_probability",
        "feasible",
        "worst_risk",
    ]
    assert table["allowed_failures"].tolist() == list(range(12))
    assert " ".join(f"{exposure:.2f}" for exposure in table["exposure"]) == SHORTEST[on]
    assert table["feasible"].all()


def test_published_lengths_which_were_simulated_on_a_two_hour_grid(helicopter):
    exposures = plans_for(helicopter).table["exposure"]
    np.testing.assert_allclose(exposures, PUBLISHED[:, 0], atol=4)  # two steps of the grid


@given(log_uniform(0.5, 100), log_uniform(20, 45), degradations, st.floats(0.02, 0.3))
def test_each_plan_is_the_root_that_brute_force_confirms(shape, mtbf, degradation, limit):
    belief = rw.Belief.gamma(shape=shape, rate=mtbf * shape).degraded(degradation)
    plans = plans_for(belief, consumer_risk=limit, max_failures=5)
    grid = Grid(shape, mtbf * shape, degradation, [70, *np.geomspace(35 / 4, 35 * 4, 41)])
    assert (plans.status == "no test needed") == (grid.mtbf_cdf(35) <= limit)
    for row in plans.table[plans.table["exposure"] > 0].itertuples():
        expected = grid.risks(row.exposure, row.allowed_failures, 35, 70)
        assert (limit, row.producer_risk, row.pass_probability) == pytest.approx(expected, abs=1e-6)
        assert row.consumer_risk <= limit
        assert row.feasible == (row.producer_risk <= 0.3)


@given(st.integers(0, 300), degradations, log_uniform(1e-9, 1e9))
def test_the_unit_only_rescales_the_result(failures, degradation, scale):
    def table(unit):
        belief = rw.Belief.from_test(failures=failures, exposure=(8 + 38 * failures) * unit)
        belief = belief.degraded(degradation).updated(failures=1, exposure=20 * unit)
        table = plans_for(belief, requirement=35 * unit, objective=70 * unit, max_failures=3).table
        return table.assign(exposure=table["exposure"] / unit, median=belief.mtbf.median() / unit)

    pd.testing.assert_frame_equal(table(scale), table(1), rtol=1e-6, atol=1e-9)


def test_recommends_the_shortest_plan_with_an_even_chance(helicopter):
    plans = plans_for(helicopter)
    assert plans.recommended == plans.plan(allowed_failures=1)
    assert plans.describe("hours").startswith("Test for 67.98 hours and accept up to 1 failure.")
    assert plans_for(helicopter, producer_risk=0.02).recommended.allowed_failures == 3


def test_no_test_needed():
    plans = plans_for(rw.Belief.from_test(failures=7, exposure=700))
    assert plans.status == "no test needed"
    assert plans.recommended == rw.Plan(exposure=0, allowed_failures=0)
    assert (plans.table["exposure"] == 0).all()
    assert plans.table["feasible"].all()
    np.testing.assert_allclose(plans.table["consumer_risk"], stats.gamma.sf(700 / 35, 7.001))
    assert repr(plans).startswith("On the earlier evidence alone, the chance that the MTBF is")


def test_a_belief_just_short_of_needing_no_test(helicopter):
    table = plans_for(helicopter, consumer_risk=helicopter.mtbf.cdf(35) - 1e-15).table
    assert 0 < table["exposure"][0] < 1e-6
    assert np.isfinite(table.to_numpy(dtype=float)).all()


@pytest.mark.parametrize(
    ("changed", "kinds"),
    [
        ({"producer_risk": 0.005, "max_failures": 2}, {"max_failures", "producer_risk"}),
        ({"max_exposure": 30}, {"max_exposure", "consumer_risk"}),
        ({"producer_risk": 0.005, "max_exposure": 100}, {"max_exposure", "producer_risk"}),
        ({"objective": 36, "max_failures": 0}, {"max_failures", "producer_risk"}),
    ],
)
def test_no_feasible_plan_comes_with_the_nearest_changes_that_work(helicopter, changed, kinds):
    plans = plans_for(helicopter, **changed)
    assert (plans.status, plans.recommended) == ("no feasible plan", None)
    assert plans.describe().startswith("No plan meets both risks")
    patterns = {
        "max_failures": (r"up to (\d+) failure", 1),
        "max_exposure": (r"a test of (\d+\.?\d*)", 1),
        "producer_risk": (r"producer's risk of ([\d.]+)%", 100),
        "consumer_risk": (r"consumer's risk of ([\d.]+)%", 100),
    }
    offered = {
        name: float(found[1]) / scale
        for name, (pattern, scale) in patterns.items()
        if (found := re.search(pattern, plans.describe()))
    }
    assert set(offered) == kinds
    for name, value in offered.items():
        less = value - 1 if name == "max_failures" else value * 0.99
        assert plans_for(helicopter, **{**changed, name: value}).status == "feasible"
        assert plans_for(helicopter, **{**changed, name: less}).status == "no feasible plan"


def test_zero_earlier_failures():
    plans = plans_for(rw.Belief.from_test(failures=0, exposure=10))
    # With no failures allowed, a pass leaves Gamma(0.5, 10 + T).
    assert plans.table["exposure"][0] == pytest.approx(35 * stats.gamma.isf(0.2, 0.5) - 10)
    assert any("Jeffreys" in note for note in plans.notes)


def test_ten_thousand_earlier_failures_against_the_requirement():
    plans = plans_for(rw.Belief.from_test(failures=10_000, exposure=200_000))
    expected = 35 * stats.gamma.isf(0.2, 10_000.001) - 200_000
    assert plans.table["exposure"][0] == pytest.approx(expected)
    assert "chance of passing is <0.1%" in plans.describe()
    assert "more likely to fail" in plans.describe()


def test_code_rebuilds_the_table(helicopter):
    plans = plans_for(helicopter, max_exposure=200, max_failures=7)
    pd.testing.assert_frame_equal(rebuilt(plans.to_code()).table, plans.table)
    assert rebuilt(plans.recommended.to_code()) == plans.recommended
    assert plans.table["feasible"].tolist() == [True] * 6 + [False] * 2


@pytest.mark.parametrize(
    ("chance", "band"), [(0.49, "low"), (0.5, "good"), (0.9, "good"), (0.91, "suspicious")]
)
def test_pass_bands(chance, band):
    assert rw.pass_band(chance) == band


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"consumer_risk": 20}, "Write 20% as 0.2"),
        ({"producer_risk": 0}, "producer_risk must be above 0"),
        ({"max_failures": 5000}, "at most 1,000"),
        ({"max_exposure": 0}, "max_exposure must be above zero"),
        ({"requirement": None}, "requirement must be a number"),
        ({"requirement": 1e30, "objective": 1e30}, "beyond any test"),
    ],
)
def test_refusals(helicopter, changed, message):
    with pytest.raises(rw.InputError, match=message):
        plans_for(helicopter, **changed)
