import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import relwidgets as rw
from tests.support import degradations, log_uniform, rebuilt

LIMITS = {"requirement": 0.88, "objective": 0.94}


@given(log_uniform(0.5, 1e5), log_uniform(0.5, 1e3), st.integers(1, 300), st.integers(0, 30))
def test_a_beta_against_the_beta_binomial(a, b, trials, allowed):
    belief, exact = rw.ReliabilityBelief.beta(a, b), stats.beta(a, b)
    found, chances = belief.reliability, np.array([0.01, 0.5, 0.9])
    assert (found.mean(), found.std()) == pytest.approx((exact.mean(), exact.std()), rel=1e-7)
    assert exact.cdf(found.ppf(chances)) == pytest.approx(chances, abs=1e-6)
    assert found.pdf(exact.median()) == pytest.approx(exact.pdf(exact.median()), rel=1e-6)

    requirement, objective = np.clip(exact.ppf([0.3, 0.7]), 1e-6, 1 - 1e-6)
    risks = rw.assurance_risks(
        belief,
        exposure=trials,
        allowed_failures=allowed,
        requirement=requirement,
        objective=objective,
    )
    k = np.arange(trials + 1)
    counts, after, passed = (
        stats.betabinom.pmf(k, trials, b, a),
        stats.beta(a + trials - k, b + k),
        k <= allowed,
    )
    assert risks.pass_probability == pytest.approx(counts[passed].sum(), abs=1e-8)
    for risk, outcome, wrong in (
        (risks.consumer_risk, passed, after.cdf(requirement)),
        (risks.producer_risk, ~passed, after.sf(objective)),
    ):
        if counts[outcome].sum() > 1e-12:
            assert risk == pytest.approx(
                np.average(wrong[outcome], weights=counts[outcome]), abs=1e-6
            )


@settings(max_examples=15)
@given(degradations)
def test_degraded_and_updated_against_simulation(degradation):
    generator, count = np.random.default_rng(0), 200_000
    d = degradation.low + (degradation.high - degradation.low) * generator.beta(
        degradation.a, degradation.b, count
    )
    r = generator.beta(40, 4, count) ** (
        1 + d if degradation.on == "rate" else 1 / np.maximum(1 - d, 1e-12)
    )
    prior = rw.ReliabilityBelief.beta(40, 4).degraded(degradation)
    assert prior.reliability.cdf(0.88) == pytest.approx((r <= 0.88).mean(), abs=4e-3)
    weights = r**8 * (1 - r) ** 2
    after = prior.updated(failures=2, trials=10)
    error = np.sqrt(weights @ weights) / weights.sum() / 2
    assert after.reliability.sf(0.8) == pytest.approx(
        np.average(r > 0.8, weights=weights), abs=4 * error
    )
    assert rebuilt(after.to_code()) == after


def test_plans_are_the_fewest_trials_by_brute_force():
    prior = rw.ReliabilityBelief.beta(40, 4).degraded(rw.Degradation.uniform(0.1, 0.3))
    plans = rw.assurance_plans(
        prior, **LIMITS, consumer_risk=0.15, producer_risk=0.1, max_failures=3
    )
    d = 0.1 + 0.2 * (np.arange(200) + 0.5) / 200

    def risk(trials, allowed):
        def joint(r):
            density = (stats.beta.pdf(r ** (1 - d), 40, 4) * (1 - d) * r**-d).mean()
            return density * stats.binom.cdf(allowed, trials, 1 - r)

        bad, rest = (integrate.quad(joint, *ends)[0] for ends in ((0.3, 0.88), (0.88, 1)))
        return bad / (bad + rest)

    for row in plans.table[::3].itertuples():
        assert row.consumer_risk == pytest.approx(
            risk(row.exposure, row.allowed_failures), abs=1e-6
        )
        assert row.consumer_risk <= 0.15 < risk(row.exposure - 1, row.allowed_failures)
    assert "the reliability is below 88%" in plans.describe("trials")
    mark = rw.pass_mark(
        rw.ReliabilityBelief.beta(40, 4), exposure=60, requirement=0.88, consumer_risk=0.2
    )
    k = np.arange(20)
    assert mark.plan.allowed_failures == k[stats.beta.cdf(0.88, 100 - k, 4 + k) <= 0.2].max()


def test_the_classical_plans_and_estimate():
    table = rw.pass_fail_plans(requirement=0.95, consumer_risk=0.05, objective=0.99).table
    assert table["exposure"][:3].tolist() == [59, 93, 124]  # as in any success-run table
    assert table["producer_risk"][1] == pytest.approx(stats.binom.sf(1, 93, 0.01))
    for failures in (0, 3, 40):
        exact = stats.binomtest(40 - failures, 40).proportion_ci(0.8)
        assert rw.classical_reliability(failures=failures, trials=40).interval == pytest.approx(
            exact
        )


def test_elicitation_and_analysis():
    prior = rw.ReliabilityBelief.from_interval(low=0.9, high=0.999)
    assert prior.reliability.interval(0.9) == pytest.approx((0.9, 0.999), abs=1e-8)
    assert prior.reliability.rvs(20_000, 0).mean() == pytest.approx(
        prior.reliability.mean(), abs=1e-3
    )
    analysis = rw.analyse_test(prior, failures=15, exposure=30, **LIMITS)
    assert analysis.conflict.found
    assert analysis.classical.reliability == 0.5
    assert rebuilt(analysis.to_code()) == analysis


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"requirement": 88, "objective": 94}, "Write 88% as 0.88"),
        ({"failures": 41}, "at most the number of trials"),
        ({"exposure": 40.5}, "whole number"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(rw.InputError, match=words):
        rw.analyse_test(
            rw.ReliabilityBelief.beta(9, 1), **{"failures": 1, "exposure": 40, **LIMITS} | changes
        )
