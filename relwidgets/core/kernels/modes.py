"""Failure modes' rates, given their counts and a prior worth `offset` of exposure.

Mode i has the nodes starts[i] to starts[i + 1]: one if its fixes' effects are known, and a
quadrature rule if not. At a node its unfixed rate is Gamma(failures, offset + exposure).
"""

import math

import numpy as np

from .compiled import Floats, Integers, kernel

MEAN_BEFORE, VARIANCE_BEFORE, MEAN_AFTER, VARIANCE_AFTER, KEPT = range(5)


@kernel
def _peak(
    count: float, exposures: Floats, log_weights: Floats, offset: float, out: Floats
) -> float:
    """Fill `out` with the nodes' posterior weights over the largest, and return its log."""
    peak = -math.inf
    for k in range(len(exposures)):
        out[k] = log_weights[k] - count * math.log1p(exposures[k] / offset)
        peak = max(peak, out[k])
    for k in range(len(exposures)):
        out[k] = math.exp(out[k] - peak)
    return peak


@kernel
def log_likelihoods(
    failures: Floats, starts: Integers, exposures: Floats, log_weights: Floats, offsets: Floats
) -> Floats:
    """Σ log E[(1 + exposure / offset)^-failures], for each offset."""
    totals, weights = np.zeros(len(offsets)), np.empty(len(exposures))
    for g, offset in enumerate(offsets):
        for i, count in enumerate(failures):
            a, b = starts[i], starts[i + 1]
            if b == a + 1:
                # Twice as quick as log1p, and only the absolute error matters.
                totals[g] -= count * math.log(1 + exposures[a] / offset)
                continue
            totals[g] += _peak(count, exposures[a:b], log_weights[a:b], offset, weights)
            mass = 0.0
            for k in range(b - a):
                mass += weights[k]
            totals[g] += math.log(mass)
    return totals


@kernel
def mode_moments(
    failures: Floats,
    starts: Integers,
    exposures: Floats,
    log_weights: Floats,
    offsets: Floats,
    levels: Floats,
    kept: Floats,
    kept_squares: Floats,
) -> Floats:
    """The five named moments, by offset and mode.

    Earlier fixes leave `levels` of the rate, and this phase's fix leaves `kept` of that.
    """
    moments, weights = np.zeros((5, len(offsets), len(failures))), np.ones(len(exposures))
    for g, offset in enumerate(offsets):
        for i, count in enumerate(failures):
            a, b = starts[i], starts[i + 1]
            weights[0] = 1.0
            if b > a + 1:
                _peak(count, exposures[a:b], log_weights[a:b], offset, weights)
            mass = before = before_square = after = after_square = share = 0.0
            for k in range(a, b):
                weight, scale = weights[k - a], levels[k] / (offset + exposures[k])
                mean, square = weight * count * scale, weight * count * (count + 1) * scale**2
                mass += weight
                before += mean
                before_square += square
                after += mean * kept[k]
                after_square += square * kept_squares[k]
                share += weight * kept[k]
            moments[MEAN_BEFORE, g, i] = before / mass
            moments[VARIANCE_BEFORE, g, i] = before_square / mass - (before / mass) ** 2
            moments[MEAN_AFTER, g, i] = after / mass
            moments[VARIANCE_AFTER, g, i] = after_square / mass - (after / mass) ** 2
            moments[KEPT, g, i] = share / mass
    return moments
