"""A quick copy of a reliability's curve.

An uncertain change evaluates the curve before it at dozens of points for each of its own, so a
chain of them would take exponentially long. A spline between each two keeps the cost level.
"""

import numpy as np
from scipy.interpolate import CubicSpline

from ...kernels.compiled import Floats
from .curve import Curve

_FRAME = np.concatenate([np.arange(-400, -20, 5.0), np.arange(-20, 10, 0.25), [10, 12, 15, 20]])
_TOLERANCE, _DEEPEST, _HALVINGS = 1e-8, 150.0, 8


def tabulated(curve: Curve) -> Curve:
    """Return a spline of the curve, refined wherever it misses a midpoint."""
    x = np.unique(np.concatenate([_FRAME, curve.edges.clip(_FRAME[0], _FRAME[-1])]).round(6))
    top = float(curve.log_height(curve.plain[0]).max()) + 1

    # The log height falls exponentially on the right. Its own log is nearly straight there.
    def level(points: Floats) -> Floats:
        return np.log1p(top - curve.log_height(points))

    levels, starts, ends = level(x), x[:-1], x[1:]
    for _ in range(_HALVINGS):
        middles = (starts + ends) / 2
        true = level(middles)
        missed = abs(CubicSpline(x, levels)(middles) - true) > _TOLERANCE * np.exp(true)
        missed &= true < np.log(_DEEPEST)
        x, order = np.unique(np.concatenate([x, middles]), return_index=True)
        levels = np.concatenate([levels, true])[order]
        if not missed.any():
            break
        starts, ends = (
            np.concatenate([a[missed], b[missed]]) for a, b in ((starts, middles), (middles, ends))
        )
    spline = CubicSpline(x, levels)

    def log_height(points: Floats) -> Floats:
        inside = np.clip(points, x[0], x[-1])
        return np.asarray(-np.expm1(spline(inside)) - abs(points - inside))

    return Curve(log_height)
