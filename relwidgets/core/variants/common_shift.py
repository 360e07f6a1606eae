"""Two ways to doubt the regression's common shift. A cell is one variant in one phase."""

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from ..errors import InputError
from ..kernels.compiled import Floats, Integers

_MOST_LOG_SHAPE = 4.0


def free_log_likelihood(
    cells: Integers, times: Floats, failed: Floats, shape: float | None
) -> float:
    """Return the greatest log likelihood with a scale for each cell. No `shape` means the best.

    For a given shape each scale has a closed form, so 2,400 of them cost no more than two. A cell
    with no failures has an infinite scale, and adds nothing.
    """
    _, cells = np.unique(cells, return_inverse=True)
    counts, logs = np.bincount(cells, failed), np.log(times)
    longest = np.full(len(counts), -np.inf)
    np.maximum.at(longest, cells, logs)
    seen, relative = counts > 0, logs - longest[cells]

    def height(log_shape: float) -> float:
        sums = np.bincount(cells, np.exp(np.exp(log_shape) * relative))
        by_cell = counts[seen] @ (log_shape + np.log(counts[seen] / sums[seen]) - 1)
        return float(by_cell + failed @ (np.exp(log_shape) * relative - logs))

    if shape is not None:
        return height(float(np.log(shape)))
    bounds = -_MOST_LOG_SHAPE, _MOST_LOG_SHAPE
    best = optimize.minimize_scalar(
        lambda x: -height(x), bounds=bounds, method="bounded", options={"xatol": 1e-8}
    )
    if best.x > 0.99 * _MOST_LOG_SHAPE:
        raise InputError(
            "There are too few failures to give every variant and phase its own scale."
        )
    return -float(best.fun)


def furthest(
    design: Floats, seen: Floats, fitted: Floats, judged: NDArray[np.bool_]
) -> tuple[int, float]:
    """Return the judged cell that is furthest from the fit, and a p-value for the furthest.

    A test of all the shifts at once is slow to see one odd variant among many. Dividing a cell's
    deviance by one less its leverage nearly gives the test of that cell against all the others.
    """
    fitted = np.maximum(fitted, 1e-300)
    inverse = np.linalg.pinv((design.T * fitted) @ design, hermitian=True)
    free = 1 - fitted * ((design @ inverse) * design).sum(1)
    judged = judged & (free > 1e-6)  # the fit passes through a variant's only cell
    scores = np.where(judged, 2 * special.kl_div(seen, fitted) / np.maximum(free, 1e-6), 0)
    return int(scores.argmax()), min(1.0, judged.sum() * float(special.chdtrc(1, scores.max())))
