import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from tests.support import THRESHOLDS, rebuilt


def analyse(prior, failures=8, exposure=335):
    return rw.analyse_test(prior, failures=failures, exposure=exposure, **THRESHOLDS)


def test_helicopter_computed_separately(helicopter):
    analysis = analyse(helicopter)
    assert analysis.belief.mtbf.mean() == pytest.approx(43.565, abs=5e-4)
    assert analysis.interval == pytest.approx((30.258, 59.268), abs=5e-4)
    assert analysis.requirement_probability == pytest.approx(0.7509, abs=5e-5)
    assert not analysis.conflict.found


def test_helicopter_published_from_a_simulation(helicopter):
    """Haman et al. (2024). Their 27% can only be the chance of falling short."""
    analysis = analyse(helicopter)
    ours = (analysis.belief.mtbf.mean(), *analysis.interval)
    assert ours == pytest.approx((43.26, 29.77, 57.55), rel=0.03)
    assert 1 - analysis.requirement_probability == pytest.approx(0.27, abs=0.025)


def test_vague_prior():
    analysis = analyse(None)
    expected = stats.invgamma(8.001, scale=335)
    assert analysis.median == pytest.approx(expected.median())
    assert analysis.objective_probability == pytest.approx(expected.sf(70))
    assert analysis.conflict is None
    clean = analyse(None, failures=0)
    assert "the mean is infinite." in clean.describe("hours")
    assert "Jeffreys" in repr(clean)


@pytest.mark.parametrize(("failures", "exposure"), [(0, 50), (8, 335), (30, 335), (200, 9000)])
def test_conflict_chances_are_negative_binomial_tails(earlier, failures, exposure):
    conflict = rw.prior_conflict(earlier, failures=failures, exposure=exposure)
    predicted = stats.nbinom(7.001, 329 / (329 + exposure))
    assert conflict.at_most == pytest.approx(predicted.cdf(failures))
    assert conflict.at_least == pytest.approx(predicted.sf(failures - 1))


@pytest.mark.parametrize(("failures", "words"), [(25, "may be too high"), (0, "may be too low")])
def test_a_conflict_is_in_the_verdict(helicopter, failures, words):
    assert words in analyse(helicopter, failures).describe()
    assert "conflict" not in analyse(helicopter).describe()


@pytest.mark.parametrize("vague", [True, False])
def test_code_repeats_it(helicopter, vague):
    analysis = analyse(None if vague else helicopter)
    assert rebuilt(analysis.to_code()) == analysis


def test_doubt_gives_the_figure_that_the_plan_promised():
    earlier = rw.Belief.from_test(failures=9, exposure=10_500)
    prior = earlier.degraded(rw.Degradation.uniform(0.1, 0.3))
    given = {"exposure": 3436, "requirement": 800}
    analysis = rw.analyse_test(prior, failures=3, **given, objective=1200, doubt=0.1)
    plan = rw.assurance_risks(prior, allowed_failures=3, **given, doubt=0.1)
    assert analysis.requirement_probability == 1 - plan.worst_risk

    # Berger's bound by brute force, over the drop and the rate before it.
    drops = 0.1 + 0.2 * (np.arange(400)[:, None] + 0.5) / 400
    rates = stats.gamma.ppf((np.arange(4000) + 0.5) / 4000, 9.001, scale=1 / 10_500) / (1 - drops)
    likelihood = stats.poisson.pmf(3, rates * 3436)
    for mtbf, found in [(800, "requirement"), (1200, "objective")]:
        worst = stats.poisson.pmf(3, 3436 / np.linspace(1, mtbf, 5000)).max()
        above = 0.9 * (likelihood * (rates < 1 / mtbf)).mean()
        expected = above / (0.9 * likelihood.mean() + 0.1 * worst)
        assert getattr(analysis, f"{found}_probability") == pytest.approx(expected, abs=2e-4)

    plain = rw.analyse_test(prior, failures=3, **given)
    assert analysis.probability_without_doubt == plain.requirement_probability
    assert (analysis.median, analysis.interval) == (plain.median, plain.interval)
    headline, detail, _ = analysis.verdict("miles")
    assert headline.startswith("With 10% doubt")
    assert headline.endswith("is 71.9%.")
    assert detail.startswith("Without the doubt, that chance is 79.8%.")
    assert eval(analysis.to_code()).requirement_probability == analysis.requirement_probability


@given(st.integers(0, 12), st.integers(0, 60), st.floats(0.01, 0.9))
def test_doubt_never_raises_the_chance_of_a_pass_fail_system(failures, worked, doubt):
    prior, trials = rw.ReliabilityBelief.beta(40, 4), failures + worked
    found = rw.analyse_test(prior, failures=failures, exposure=trials, requirement=0.9, doubt=doubt)
    believed = (1 - doubt) * stats.betabinom.pmf(failures, trials, 4, 40)
    worst = stats.binom.pmf(failures, trials, max(0.1, failures / max(trials, 1)))
    plain = stats.beta.sf(0.9, 40 + worked, 4 + failures)
    assert found.probability_without_doubt == pytest.approx(plain, abs=1e-6)
    expected = plain * believed / (believed + doubt * worst)
    assert found.requirement_probability == pytest.approx(expected, abs=1e-6)


def test_with_no_prior_there_is_nothing_to_doubt_and_a_note_says_so():
    given = {"failures": 3, "exposure": 3436, "requirement": 800}
    doubted = rw.analyse_test(None, **given, doubt=0.1)
    assert doubted.verdict() == rw.analyse_test(None, **given).verdict()
    assert "the doubt about it changes nothing" in doubted.notes[-1]


def test_the_trackers_say_which_figures_leave_the_doubt_out():
    prior = rw.Belief.from_test(failures=7, exposure=329)
    limits = {"requirement": 35, "consumer_risk": 0.2, "doubt": 0.1}
    plans = rw.assurance_plans(prior, **limits)
    lines = rw.sequential_plan(prior, **limits, max_exposure=335)
    fixed = rw.track_test(prior, plans.recommended, failures=0, exposure=0, doubt=0.1)
    early = rw.track_sequential(prior, lines, failure_times=[], exposure=0, doubt=0.1)
    for progress, risks in [(fixed, plans.risks(plans.recommended)), (early, lines.risks)]:
        assert progress.pass_probability == pytest.approx(risks.pass_probability, abs=1e-6)
        assert "take the earlier evidence as applying" in progress.describe()
        assert eval(progress.to_code()).describe() == progress.describe()
