"""Beliefs held as draws, against the exact gamma that they are drawn from."""

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import stats

import relwidgets as rw
from relwidgets.core.beliefs.forms.sample import Sample
from relwidgets.core.beliefs.sampled import Drawn
from relwidgets.core.code import Name
from tests.support import CRITERIA, THRESHOLDS, degradations

EXACT = rw.Belief.gamma(shape=7, rate=329)
CHANCES = ["consumer_risk", "producer_risk", "pass_probability"]


def drawn(rates, clock=None):
    return rw.Belief(
        Drawn(Sample.of(rates, 1, 7, clock), account=(), warnings=(), source=lambda: Name("drawn"))
    )


EVEN = drawn(EXACT.rate.ppf((np.arange(4000) + 0.5) / 4000))


@settings(max_examples=15)
@given(degradations, degradations)
def test_every_step_follows_the_exact_belief(first, second):
    def steps(belief):
        pooled = rw.Belief.pool([belief, rw.Belief.gamma(shape=20, rate=700)], weights=[3, 1])
        yield from (belief.degraded(first).degraded(second), pooled.degraded(first))
        yield belief.degraded(first).updated(failures=3, exposure=150, weight=0.5)
        yield belief.discounted(weight=0.4)

    for ours, exact in zip(steps(EVEN), steps(EXACT), strict=True):
        chances = np.array([0.1, 0.5, 0.9])
        assert exact.mtbf.cdf(ours.mtbf.ppf(chances)) == pytest.approx(chances, abs=0.02)


def test_distribution():
    x = np.array([30, 47, 90])
    assert EVEN.mtbf.cdf(x) == pytest.approx(EXACT.mtbf.cdf(x), abs=2e-4)
    assert EVEN.rate.sf(1 / x) == pytest.approx(EXACT.mtbf.cdf(x), abs=2e-4)
    assert EVEN.mtbf.pdf(x) == pytest.approx(EXACT.mtbf.pdf(x), rel=0.02)
    assert (EVEN.mtbf.mean(), *EVEN.worth) == pytest.approx((329 / 6, 7, 329), rel=1e-3)
    assert EVEN.mtbf.rvs(5000, 0).mean() == pytest.approx(329 / 6, rel=0.02)
    with pytest.raises(rw.InputError, match="draws"):
        _ = EVEN.components


def test_plans_marks_and_progress():
    ours, exact = (
        rw.assurance_plans(belief, **CRITERIA | {"requirement": 45}) for belief in (EVEN, EXACT)
    )
    np.testing.assert_allclose(ours.table[CHANCES], exact.table[CHANCES], atol=1e-3)
    np.testing.assert_allclose(ours.table["exposure"], exact.table["exposure"], rtol=3e-3)
    assert ours.table["feasible"].all()
    mark = {"exposure": 400, "requirement": 35, "consumer_risk": 0.2}
    assert rw.pass_mark(EVEN, **mark).plan == rw.pass_mark(EXACT, **mark).plan
    assert "no classical bound" in rw.assurance_plans(EVEN, **CRITERIA).describe()
    assert "±" in ours.describe()
    assert "±" not in repr(exact)


def test_the_stated_errors_are_the_scatter_between_samples():
    criteria = CRITERIA | {"requirement": 45, "max_failures": 3}
    beliefs = [drawn(EXACT.rate.rvs(1000, seed)) for seed in range(150)]
    plan = {"exposure": 200, "allowed_failures": 3, **THRESHOLDS}
    risks = [rw.assurance_risks(belief, **plan) for belief in beliefs]
    for name in CHANCES:
        values, errors = np.array([[getattr(r, name + e) for e in ("", "_error")] for r in risks]).T
        assert errors.mean() == pytest.approx(values.std(), rel=0.2)
    rows = [rw.assurance_plans(belief, **criteria).table.iloc[3] for belief in beliefs]
    lengths, errors = np.array([row[["exposure", "exposure_error"]] for row in rows], float).T
    assert errors.mean() == pytest.approx(lengths.std(), rel=0.2)


def test_a_fleet_belief_follows_its_mean_function_on_several_units():
    log = rw.read_log("time\n" + "\n".join(map(str, np.linspace(0.5, 10, 20) ** 2)), exposure=100)
    fit = rw.fit_fleet(log, process="weibull")
    rate, shape = fit.to_frame().to_numpy().T
    belief = fit.belief(horizon=400, test_units=3).degraded(rw.Degradation.fixed(0.2))

    def mean(total):
        return 3 * 100 * rate * (total / 3 / 100) ** shape / 0.8

    bad = 400 / (mean(1200) / 3) <= 8
    passing = stats.poisson.cdf(30, mean(60))
    risks = rw.assurance_risks(belief, exposure=60, allowed_failures=30, requirement=8, objective=9)
    assert risks.consumer_risk == pytest.approx(np.average(bad, weights=passing))
    weights = stats.poisson.pmf(12, mean(20))
    plan = rw.Plan(exposure=60, allowed_failures=30)
    progress = rw.track_test(belief, plan, failures=12, exposure=20)
    rest = stats.poisson.cdf(18, mean(60) - mean(20))
    assert progress.pass_probability == pytest.approx(np.average(rest, weights=weights))
    assert progress.belief.mtbf.cdf(8) == pytest.approx(np.average(bad, weights=weights))
    assert "constant rate throughout" not in " ".join(risks.notes)


def test_what_draws_cannot_show_is_said():
    after = rw.analyse_test(EVEN, failures=200, exposure=1000, **THRESHOLDS)
    assert "Few of the model's draws" in after.describe()
    with pytest.raises(rw.InputError, match="too few of the model's draws"):
        rw.assurance_plans(EVEN, **CRITERIA | {"requirement": 5000, "objective": 6000})
    far = rw.assurance_risks(EVEN, exposure=[0, 1e-9, 1e12], allowed_failures=900, **THRESHOLDS)
    assert far.pass_probability == pytest.approx([1, 1, 0])
    assert np.isfinite([far.consumer_risk, far.producer_risk]).all()
