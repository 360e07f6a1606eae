"""Few gammas that stand for many of the same shape."""

import math

import numpy as np

from ...kernels.compiled import Floats, Integers
from ...kernels.panels import NODES, jacobi_matrices, panel_edges


def compress(
    points: Floats, log_weights: Floats, *, shape: float, depth: float
) -> tuple[Floats, Floats]:
    """Replace weighted log scale factors of a gamma by a Gauss rule on each of a few panels.

    The mixture's density keeps its relative accuracy until it has fallen by exp(-depth).
    """
    kept = log_weights > -depth - 12  # many tiny weights can add up to one that matters
    order = np.argsort(points[kept], kind="stable")
    points, log_weights = points[kept][order], log_weights[kept][order]
    if len(points) <= NODES:
        return points, log_weights

    # Eight nodes follow a bell curve over three deviations, or an exponential over 12 e-folds.
    # The slopes are those of the gamma's log density at `depth`, in log rate.
    normal_slope = math.sqrt(2 * shape * depth)
    edges = panel_edges(
        points,
        log_weights,
        3 / math.sqrt(shape + 8),
        12 / min(shape, normal_slope),
        12 / (normal_slope + depth),
    )
    return gauss_rules(points, log_weights, edges)


def gauss_rules(points: Floats, log_weights: Floats, edges: Integers) -> tuple[Floats, Floats]:
    """A Gauss rule for each panel of sorted points. `edges` are indices, from 0 to their number."""
    matrices, log_masses = jacobi_matrices(points, log_weights, edges)
    nodes, vectors = np.linalg.eigh(matrices)
    low, high = points[edges[:-1], None], points[edges[1:] - 1, None]
    with np.errstate(divide="ignore"):
        node_weights = log_masses[:, None] + 2 * np.log(np.abs(vectors[:, 0, :]))

    # A panel with few points is its own best rule.
    sizes = np.diff(edges)
    replaced = (sizes > NODES)[:, None] & np.isfinite(node_weights)
    unchanged = np.repeat(sizes <= NODES, sizes)
    return (
        np.concatenate([(low + nodes * (high - low))[replaced], points[unchanged]]),
        np.concatenate([node_weights[replaced], log_weights[unchanged]]),
    )
