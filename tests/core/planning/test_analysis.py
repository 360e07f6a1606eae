import pytest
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
