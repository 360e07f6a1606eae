import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets import Belief, Degradation
from tests.support import degradations, log_uniform


@given(log_uniform(0.3, 1e4), log_uniform(1e-3, 1e6))
def test_one_gamma_matches_scipy(shape, rate):
    belief = Belief.gamma(shape=shape, rate=rate)
    chances = np.array([[1e-9, 0.1], [0.5, 0.999]])
    for ours, scipys in (
        (belief.rate, stats.gamma(shape, scale=1 / rate)),
        (belief.mtbf, stats.invgamma(shape, scale=rate)),
    ):
        x = scipys.ppf(chances)
        for method, argument in {
            "pdf": x,
            "cdf": x,
            "sf": x,
            "ppf": chances,
            "isf": chances,
        }.items():
            expected = getattr(scipys, method)(argument)
            np.testing.assert_allclose(getattr(ours, method)(argument), expected, rtol=1e-8)
        for method in ("mean", "median", "std", "var"):
            assert getattr(ours, method)() == pytest.approx(getattr(scipys, method)(), rel=1e-8)
        assert ours.interval(0.8) == pytest.approx(scipys.interval(0.8), rel=1e-8)


@given(log_uniform(0.3, 1e4), degradations, st.floats(1e-6, 1 - 1e-6))
def test_quantiles_invert_the_cdf(shape, degradation, chance):
    belief = Belief.gamma(shape=shape, rate=100).degraded(degradation)
    for distribution in (belief.rate, belief.mtbf):
        assert distribution.cdf(distribution.ppf(chance)) == pytest.approx(chance, abs=1e-9)


def test_outside_and_at_the_ends_of_the_support(helicopter):
    for distribution in (helicopter.rate, helicopter.mtbf):
        x = [-math.inf, -1, 0, math.inf]
        assert distribution.pdf(x).tolist() == [0, 0, 0, 0]
        assert distribution.cdf(x) == pytest.approx([0, 0, 0, 1])
        assert distribution.ppf([0, 1]).tolist() == [0, math.inf]
    assert Belief.gamma(shape=1, rate=4).rate.pdf(0) == 4


def test_a_number_gives_a_float(helicopter):
    mtbf = helicopter.mtbf
    assert {type(x) for x in (mtbf.pdf(3), mtbf.cdf(3), mtbf.ppf(0.5), mtbf.rvs())} == {float}


def test_draws_are_seeded_and_follow_the_cdf(helicopter):
    state = np.random.get_state()[1].copy()  # noqa: NPY002
    draws = helicopter.mtbf.rvs(20_000, random_state=1)
    assert stats.kstest(draws, helicopter.mtbf.cdf).pvalue > 0.01
    assert (draws == helicopter.mtbf.rvs(20_000, random_state=1)).all()
    assert helicopter.rate.rvs((2, 3)).shape == (2, 3)
    assert (np.random.get_state()[1] == state).all()  # noqa: NPY002


def test_moments_that_do_not_exist_are_infinite(earlier):
    assert Belief.from_test(failures=0, exposure=100).mtbf.mean() == math.inf
    assert Belief.gamma(shape=2, rate=100).mtbf.std() == math.inf
    assert earlier.degraded(Degradation.uniform(0, 1)).rate.mean() == math.inf
    assert earlier.degraded(Degradation.beta(1, 2)).rate.std() == math.inf
    improved = earlier.degraded(Degradation.uniform(-1, 0, on="rate"))
    assert improved.mtbf.mean() == math.inf
    assert improved.updated(failures=0, exposure=100).mtbf.mean() == math.inf


def test_mean_of_a_tail_too_long_for_any_mixture(earlier):
    # E[1 / (1 - d)] = (a + b - 1) / (b - 1)
    belief = earlier.degraded(Degradation.beta(2, 1.01))
    assert belief.rate.mean() == pytest.approx(7.001 / 329 * 2.01 / 0.01, rel=1e-10)


def test_mean_mtbf_with_a_long_tail_that_no_failure_has_cut_off():
    belief = Belief.gamma(shape=7, rate=329)
    belief = belief.degraded(Degradation.beta(1, 1.05, on="rate", improvement=True))
    # The multiplier m has density ∝ m^0.05, and E[λ^k exp(-λT) | m] is a power of 1 + mT/b.
    z = -mpmath.mpf(100) / 329
    top = 329 / 6 * mpmath.hyp2f1(6, 0.05, 1.05, z) / 0.05
    bottom = mpmath.hyp2f1(7, 1.05, 2.05, z) / 1.05
    mean = belief.updated(failures=0, exposure=100).mtbf.mean()
    assert mean == pytest.approx(float(top / bottom), rel=1e-7)


@pytest.mark.parametrize(
    ("method", "argument"),
    [("ppf", 80), ("cdf", math.nan), ("pdf", "3"), ("interval", 2), ("rvs", -1)],
)
def test_refusals(helicopter, method, argument):
    with pytest.raises(rw.InputError):
        getattr(helicopter.mtbf, method)(argument)
