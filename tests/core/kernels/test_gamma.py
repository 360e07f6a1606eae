import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from relwidgets.core.kernels.gamma import incomplete_gamma, log_poisson_term
from tests.support import log_uniform


@given(log_uniform(1e-3, 1e7), log_uniform(1e-6, 1e3))
def test_poisson_term_matches_high_precision(a, ratio):
    with mpmath.workdps(40):
        x = mpmath.mpf(a * ratio)
        expected = float(a * mpmath.log(x) - x - mpmath.loggamma(mpmath.mpf(a) + 1))
    assert log_poisson_term(a, a * ratio) == pytest.approx(expected, rel=1e-12, abs=1e-11)


@given(log_uniform(1e-3, 1e5), st.floats(-12, 12))
def test_incomplete_gamma_matches_scipy(a, deviations):
    x = a * np.exp(deviations / np.sqrt(a + 1))
    expected = special.gammainc(a, x), special.gammaincc(a, x)
    assert incomplete_gamma(a, x, log_poisson_term(a, x)) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(("x", "expected"), [(1e-300, (0, 1)), (1e300, (1, 0))])
def test_incomplete_gamma_at_the_ends(x, expected):
    assert incomplete_gamma(70.0, x, log_poisson_term(70.0, x)) == expected
