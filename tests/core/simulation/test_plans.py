import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from tests.support import CRITERIA, THRESHOLDS, degradations, log_uniform

PLAN = rw.Plan(exposure=146, allowed_failures=4)


def test_every_helicopter_plan_keeps_its_risks_among_systems_drawn_by_hand(helicopter):
    generator = np.random.default_rng(0)
    rates = generator.gamma(7.001, 1 / 329, 400_000) * generator.uniform(1.1, 1.3, 400_000)
    for row in rw.assurance_plans(helicopter, **CRITERIA).table.itertuples():
        passed = generator.poisson(rates * row.exposure) <= row.allowed_failures
        events = 35 * rates[passed] >= 1, 70 * rates[~passed] <= 1, passed
        for event, stated in zip(
            events, (0.2, row.producer_risk, row.pass_probability), strict=True
        ):
            assert stats.binomtest(event.sum(), len(event), stated).pvalue > 0.001


@settings(max_examples=25)
@given(log_uniform(0.5, 100), log_uniform(20, 90), degradations, st.integers(0, 10))
def test_any_belief_gives_its_stated_risks(shape, mtbf, change, allowed):
    belief = rw.Belief.gamma(shape=shape, rate=shape * mtbf).degraded(change)
    plan = rw.Plan(exposure=40 * (allowed + 1), allowed_failures=allowed)
    assert rw.simulate_plan(belief, plan, **THRESHOLDS, replications=20_000).table["agrees"].all()


def test_draws_with_a_changing_rate_and_one_shot_systems():
    fleet = rw.fit_fleet(rw.datasets.simulated_fleet(), process="weibull").belief(unit="V1")
    plan = rw.Plan(exposure=1000, allowed_failures=10)
    assert rw.simulate_plan(fleet, plan, requirement=115, objective=125).table["agrees"].all()
    shots = rw.ReliabilityBelief.beta(40, 4).degraded(rw.Degradation.uniform(0.1, 0.3))
    plan = rw.Plan(exposure=30, allowed_failures=2)
    assert rw.simulate_plan(shots, plan, requirement=0.88, objective=0.92).table["agrees"].all()


def test_a_wrong_prior_breaks_the_promise(earlier, helicopter):
    truth = earlier.degraded(rw.Degradation.fixed(0.5, on="rate"))
    found = rw.simulate_plan(helicopter, PLAN, **THRESHOLDS, truth=truth)
    exact = rw.assurance_risks(truth, **vars(PLAN), **THRESHOLDS).consumer_risk
    assert found.table["realised"][0] == pytest.approx(exact, abs=0.006)
    assert "did not come out as stated" in found.describe()


def test_a_test_that_cannot_be_failed_has_no_realised_producers_risk(helicopter):
    found = rw.simulate_plan(helicopter, rw.Plan(exposure=0, allowed_failures=0), **THRESHOLDS)
    assert found.table["systems"].tolist() == [100_000, 0, 100_000]
    assert found.table["agrees"].all()
    assert "producer" not in found.describe()
