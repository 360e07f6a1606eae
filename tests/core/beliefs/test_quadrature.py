import numpy as np
import pytest
from scipy import special

from relwidgets.core.beliefs.forms.quadrature import compress


def test_one_even_panel_gives_the_gauss_legendre_rule():
    nodes, weights = np.polynomial.legendre.leggauss(200)
    points, log_weights = compress(0.05 * nodes, np.log(weights / 2), shape=7, depth=35)
    expected_nodes, expected_weights = np.polynomial.legendre.leggauss(8)
    np.testing.assert_allclose(points, 0.05 * expected_nodes, atol=1e-13)
    np.testing.assert_allclose(np.exp(log_weights), expected_weights / 2, atol=1e-13)


@pytest.mark.parametrize("shape", [0.5, 7, 300, 10_000])
@pytest.mark.parametrize("depth", [35, 200])
def test_lumpy_measure_keeps_its_density_far_into_the_tails(shape, depth):
    generator = np.random.default_rng(1)
    points = np.concatenate(
        [generator.normal(0, 0.2, 3000), generator.uniform(2, 2.3, 3000), np.full(50, -1.5)]
    )
    log_weights = special.log_softmax(-20 * np.abs(points - 0.1))
    x = np.linspace(-8, 8, 801)[:, None]

    def log_density(points, log_weights):
        y = x - points
        return special.logsumexp(log_weights + shape * (y - np.expm1(y)), axis=1)

    fewer = compress(points, log_weights, shape=shape, depth=depth)
    expected = log_density(points, log_weights)
    within_depth = expected > 20 - depth
    assert len(fewer[0]) < len(points) / 8
    np.testing.assert_allclose(
        log_density(*fewer)[within_depth], expected[within_depth], atol=3e-7, rtol=0
    )
