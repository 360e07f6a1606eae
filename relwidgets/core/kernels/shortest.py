"""The shortest test that meets an average consumer's risk."""

import math

import numpy as np

from .compiled import Floats, Integers, kernel
from .risks import CONSUMER, risks_by_failures

_TOLERANCE = 1e-11  # in log exposure
_REACH = 230.0  # how far a root is sought from the requirement, in log exposure


@kernel
def _fraction(x1: float, f1: float, x2: float, f2: float, x3: float, f3: float) -> float:
    """Where to try next, from x1 to x2: inverse quadratic where safe (Chandrupatla, 1997)."""
    xi, phi = (x1 - x2) / (x3 - x2), (f1 - f2) / (f3 - f2)
    fraction = 0.5
    if phi * phi < xi and (1.0 - phi) ** 2 < 1.0 - xi:
        fraction = f1 / (f2 - f1) * f3 / (f2 - f3)
        fraction += (x3 - x1) / (x2 - x1) * f1 / (f3 - f1) * f2 / (f3 - f2)
    margin = 0.5 * _TOLERANCE / abs(x2 - x1)
    return min(max(fraction, margin), 1.0 - margin)


@kernel
def shortest_exposures(
    shapes: Floats,
    rates: Floats,
    log_weights: Floats,
    allowed_failures: Integers,
    requirement: float,
    consumer_risk: float,
) -> Floats:
    """For each number of allowed failures, the exposure at which the risk falls to the limit.

    The end of the bracket that meets the limit is returned, so rounding never breaks it.
    NaN means that no exposure within reach does.
    """
    result = np.empty(len(allowed_failures))
    origin = math.log(requirement)
    x = origin
    for i in range(len(allowed_failures)):
        allowed = allowed_failures[i]
        stride = 1.0 / (1.0 + allowed)
        x1 = x2 = x3 = f1 = f2 = f3 = math.nan
        bracketed = False
        while True:
            sweep = risks_by_failures(
                shapes, rates, log_weights, math.exp(x), allowed, requirement, requirement
            )
            f = sweep[allowed, CONSUMER] - consumer_risk
            if math.isnan(f1) or (f > 0.0) == (f1 > 0.0):
                x3, f3 = x1, f1
            else:
                x3, f3, x2, f2 = x2, f2, x1, f1
                bracketed = True
            x1, f1 = x, f
            if not bracketed:
                if abs(x - origin) > _REACH:
                    result[i] = math.nan if f > 0.0 else math.exp(x)
                    x = origin
                    break
                x = x + stride if f > 0.0 else x - stride
                stride = min(2.0 * stride, 16.0)
            elif abs(x2 - x1) <= _TOLERANCE:
                result[i] = math.exp(x2 if f1 > 0.0 else x1)
                break
            else:
                x = x1 + _fraction(x1, f1, x2, f2, x3, f3) * (x2 - x1)
    return result
