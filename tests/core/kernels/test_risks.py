import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

from relwidgets.core.kernels.risks import risks_by_failures, risks_of_plans
from relwidgets.core.kernels.shortest import shortest_exposures
from tests.support import log_uniform

MIXTURE = np.array([0.5, 7.0, 300.0]), np.array([40.0, 280.0, 9000.0]), np.log([0.2, 0.5, 0.3])


def plain(shapes, rates, log_weights, exposure, allowed, terms=20_000):
    """The sums written out, with enough terms to stand for all of the failing counts."""
    k = np.arange(terms)[:, None]
    joint = log_weights + stats.nbinom.logpmf(k, shapes, rates / (rates + exposure))
    bad = special.gammaincc(shapes + k, (rates + exposure) / 35)
    good = special.gammainc(shapes + k, (rates + exposure) / 70)
    passed, failed = slice(allowed + 1), slice(allowed + 1, None)
    return [
        (special.softmax(joint[passed]) * bad[passed]).sum(),
        (special.softmax(joint[failed]) * good[failed]).sum(),
        special.logsumexp(joint[passed]),
        special.logsumexp(joint[failed]),
        special.softmax(joint[allowed]) @ bad[allowed],
        special.logsumexp(joint[allowed]),
    ]


@given(log_uniform(0.01, 10_000), st.integers(0, 200))
def test_recurrences_match_the_written_out_sums(exposure, allowed):
    row = risks_by_failures(*MIXTURE, exposure, allowed, 35.0, 70.0)[allowed]
    assert row == pytest.approx(plain(*MIXTURE, exposure, allowed), rel=1e-9, abs=1e-10)


@pytest.mark.parametrize(
    ("shape", "rate", "exposure", "allowed"),
    [
        (10_000, 200_000, 152_000, 50),  # passing is far less likely than the smallest float
        (10_000, 740_000, 1e-3, 500),  # and here, failing
        (7, 280, 35_000, 1000),  # the gamma steps start below the smallest float
        (10_000, 350_000, 70_000, 2000),  # and here, the chance of no failures
    ],
)
def test_chances_beyond_the_range_of_a_float(shape, rate, exposure, allowed):
    gamma = np.array([float(shape)]), np.array([float(rate)]), np.zeros(1)
    row = risks_by_failures(*gamma, float(exposure), allowed, 35.0, 70.0)[allowed]
    assert row == pytest.approx(plain(*gamma, exposure, allowed), rel=1e-8, abs=1e-9)


def test_plans_that_share_an_exposure_keep_their_own_rows():
    exposures, allowed = np.array([50.0, 50.0, 50.0, 400.0]), np.array([9, 0, 3, 3])
    expected = [plain(*MIXTURE, t, c) for t, c in zip(exposures, allowed, strict=True)]
    rows = risks_of_plans(*MIXTURE, exposures, allowed, 35.0, 70.0)
    np.testing.assert_allclose(rows, expected, atol=1e-10)


def test_shortest_exposures_match_brents_method():
    allowed = np.array([0, 1, 30, 4])
    expected = [
        optimize.brentq(lambda t, c=c: plain(*MIXTURE, t, c, terms=40)[0] - 0.1, 1, 1e4)
        for c in allowed
    ]
    assert shortest_exposures(*MIXTURE, allowed, 35.0, 0.1) == pytest.approx(expected, rel=1e-9)
