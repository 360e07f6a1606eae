import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

import relwidgets as rw
from relwidgets import Degradation
from tests.support import degradations, rebuilt


@pytest.mark.parametrize(
    ("mean", "expected", "tolerance"),
    [
        (0.1, (0.80330, 7.22966), 5e-6),  # computed separately
        (0.2, (0.71360, 2.85440), 5e-6),  # computed separately
        (0.05, (0.9, 17.1), 1e-4),  # published by Wayne (2013)
        (0.5, (1, 1), 1e-12),  # the uniform
        (0.8, (2.85440, 0.71360), 5e-6),  # the mirror image of 0.2
    ],
)
def test_max_entropy_known_values(mean, expected, tolerance):
    degradation = Degradation.max_entropy(mean)
    assert (degradation.a, degradation.b) == pytest.approx(expected, abs=tolerance)


@given(st.one_of(st.floats(0.02, 0.98), st.floats(0.497, 0.503)))
def test_max_entropy_has_the_moments_of_the_truncated_exponential(mean):
    def moment(power, decay):
        top, bottom = (
            integrate.quad(lambda d, k=k: d**k * math.exp(-decay * d), 0, 1)[0] for k in (power, 0)
        )
        return top / bottom

    decay = optimize.brentq(lambda decay: moment(1, decay) - mean, -60, 60)
    degradation = Degradation.max_entropy(mean)
    beta = stats.beta(degradation.a, degradation.b)
    assert (beta.mean(), beta.moment(2)) == pytest.approx((mean, moment(2, decay)), rel=1e-9)


@pytest.mark.parametrize(
    ("d", "on", "factor"),
    [(0.2, "mtbf", 0.8), (0.2, "rate", 1 / 1.2), (-0.2, "mtbf", 1.2), (-0.2, "rate", 1 / 0.8)],
)
def test_conventions(earlier, d, on, factor):
    after = earlier.degraded(Degradation.fixed(d, on=on))
    assert after.mtbf.median() == pytest.approx(factor * earlier.mtbf.median(), rel=1e-12)


def test_mtbf_is_the_default_convention():
    assert Degradation.uniform(0.1, 0.3) == Degradation.uniform(0.1, 0.3, on="mtbf")


@pytest.mark.parametrize(
    "improvement",
    [
        Degradation.uniform(-0.3, -0.1),
        Degradation.beta(2, 8, improvement=True),
        Degradation.max_entropy(-0.2),
    ],
)
def test_every_family_can_improve(earlier, improvement):
    assert earlier.degraded(improvement).mtbf.mean() == pytest.approx(1.2 * earlier.mtbf.mean())


@pytest.mark.parametrize(
    ("degradation", "words"),
    [
        (Degradation.none(), "Reliability does not change."),
        (Degradation.uniform(0.1, 0.3, on="rate"), "The failure rate rises by 10% to 30%."),
        (Degradation.uniform(-0.3, -0.1), "The MTBF rises by 10% to 30%."),
        (Degradation.uniform(-0.1, 0.3), "The MTBF rises by up to 10% or falls by up to 30%."),
        (Degradation.fixed(-0.25, on="rate"), "The failure rate falls by 25%."),
        (
            Degradation.beta(2, 8, improvement=True),
            "The MTBF rises by 20% on average, as Beta(2, 8).",
        ),
    ],
)
def test_plain_words(degradation, words):
    assert degradation.describe() == words


@given(degradations)
def test_code_rebuilds_it(degradation):
    assert rebuilt(degradation.to_code()) == degradation


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Degradation.fixed(1), "leaves nothing"),
        (lambda: Degradation.fixed(-1, on="rate"), "100% off the failure rate"),
        (lambda: Degradation.uniform(1, 1), "leaves nothing"),
        (lambda: Degradation.uniform(10, 30), "0.2 is 20%"),
        (lambda: Degradation.uniform(10, 30, on="rate"), "0.2 is 20%"),
        (lambda: Degradation.uniform(0.3, 0.1), "high must be at least the low end"),
        (lambda: Degradation.uniform(0.1, 0.3, on="MTTF"), "on must be"),
        (lambda: Degradation.fixed("0.2"), "d must be a number"),
        (lambda: Degradation.fixed(math.nan), "finite"),
        (lambda: Degradation.beta(0, 1), "a must be from"),
        (lambda: Degradation.beta(1, 0.05), "b must be at least 0.1"),
        (lambda: Degradation.max_entropy(0), "mean must be above 0%"),
        (lambda: Degradation.max_entropy(1.5, on="rate"), "below 100%"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(rw.InputError, match=message):
        build()
