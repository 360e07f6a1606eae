import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relwidgets as rw
from tests.core.brute_force import Grid
from tests.core.planning.published import PUBLISHED
from tests.support import THRESHOLDS, degradations, log_uniform


def chances(belief, exposure, allowed_failures):
    risks = rw.assurance_risks(
        belief, exposure=exposure, allowed_failures=allowed_failures, **THRESHOLDS
    )
    return np.array([risks.consumer_risk, risks.producer_risk, risks.pass_probability])


@pytest.mark.parametrize(
    ("plan", "expected"),  # computed separately
    [((43, 0), (0.2003, 0.0633, 0.3610)), ((335, 11), (0.2024, 0.0006, 0.7739))],
)
def test_helicopter(helicopter, plan, expected):
    assert chances(helicopter, *plan) == pytest.approx(expected, abs=5e-5)


def test_the_36_published_probabilities_which_were_simulated(helicopter):
    ours = chances(helicopter, PUBLISHED[:, 0], np.arange(12))
    np.testing.assert_allclose(ours.T, PUBLISHED[:, [2, 1, 3]], atol=0.007)


@given(
    log_uniform(0.5, 100),
    log_uniform(15, 150),
    degradations,
    log_uniform(0.1, 5000),
    st.integers(0, 40),
)
def test_random_cases_match_brute_force(shape, mtbf, degradation, exposure, allowed):
    belief = rw.Belief.gamma(shape=shape, rate=mtbf * shape).degraded(degradation)
    breaks = [35, 70, *np.geomspace(0.3, 3, 20) * exposure / (allowed + 1)]
    expected = Grid(shape, mtbf * shape, degradation, breaks).risks(exposure, allowed, 35, 70)
    assert chances(belief, exposure, allowed) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("mtbf", "degradation", "exposure", "allowed"),
    [
        (43, rw.Degradation.uniform(0.1, 0.3), 500, 11),
        (43, rw.Degradation.max_entropy(0.2), 5000, 130),
        (25, rw.Degradation.uniform(0.1, 0.3), 125_000, 3),  # passing is all but impossible
        (45, rw.Degradation.beta(400, 600), 14_000, 3),
        (130, rw.Degradation.beta(400, 600), 300, 120),  # and here, failing
    ],
)
def test_ten_thousand_earlier_failures(mtbf, degradation, exposure, allowed):
    belief = rw.Belief.from_test(failures=10_000, exposure=mtbf * 10_000).degraded(degradation)
    grid = Grid(10_000.001, mtbf * 10_000, degradation, [35, 70], span=(0.1, 150), points=8000)
    expected = grid.risks(exposure, allowed, 35, 70)
    assert 0.001 < max(expected[:2]) < 0.999
    assert chances(belief, exposure, allowed) == pytest.approx(expected, abs=1e-6)


def test_arrays_broadcast_in_any_order(helicopter):
    exposures, allowed = np.array([300, 0, 0.5, 43, 300]), np.array([[11], [0], [4]])
    together = chances(helicopter, exposures, allowed)
    assert together.shape == (3, 3, 5)
    for row, column in np.ndindex(3, 5):
        alone = chances(helicopter, exposures[column], allowed[row, 0])
        assert together[:, row, column] == pytest.approx(alone, abs=1e-10)
    assert chances(helicopter, [], 3).shape == (3, 0)


def test_no_exposure_cannot_be_failed(helicopter):
    assert chances(helicopter, 0, 2).tolist() == [helicopter.mtbf.cdf(35), 0, 1]


@given(log_uniform(0.5, 1e3), degradations, st.integers(0, 30))
def test_a_longer_test_moves_risk_from_consumer_to_producer(shape, degradation, allowed):
    belief = rw.Belief.gamma(shape=shape, rate=50 * shape).degraded(degradation)
    consumer, producer, passing = np.diff(chances(belief, np.geomspace(1e-3, 1e6, 30), allowed))
    assert max(consumer.max(), passing.max(), -producer.min()) < 1e-8


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"exposure": [10, -1]}, "exposure must be zero or more"),
        ({"exposure": np.inf}, "finite"),
        ({"exposure": [[1, 2], [3]]}, "rectangular"),
        ({"allowed_failures": [1, 2.5]}, "whole number"),
        ({"allowed_failures": 10**6}, "at most 100,000"),
        ({"exposure": [1, 2], "allowed_failures": [1, 2, 3]}, "broadcast"),
        ({"exposure": np.ones((9000, 1)), "allowed_failures": np.ones(9000)}, "At most"),
        ({"objective": 30}, "objective must be at least the requirement"),
    ],
)
def test_refusals(helicopter, changed, message):
    arguments = {"exposure": 43, "allowed_failures": 0, **THRESHOLDS, **changed}
    with pytest.raises(rw.InputError, match=message):
        rw.assurance_risks(helicopter, **arguments)
