"""The risks of pass/fail plans, and the fewest trials, from weighted reliabilities.

Each reliability R is given by its position x = log(-log R), so a greater x is a worse system.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...errors import InputError
from ...kernels.compiled import Floats, Integers
from ...kernels.risks import COLUMNS

MOST_TRIALS = 10_000_000
_TINY = 1e-300


def binomial_logs(x: Floats, failures: float | Floats, successes: float | Floats) -> Floats:
    """log (1 - R)^failures R^successes."""
    hazards = np.exp(x)
    return np.asarray(failures * np.log(-np.expm1(-hazards)) - successes * hazards)


def fewest(enough: Callable[[int], bool], start: int) -> int:
    """The least number of trials over `start` that is enough, as all more then are."""
    low, step = start, 1
    while not enough(low + step):
        low, step = low + step, 2 * step
        if low > MOST_TRIALS:
            raise InputError(f"is beyond any test of {MOST_TRIALS:,} trials.", "requirement")
    while step > 1:
        step //= 2
        low += 0 if enough(low + step) else step
    return low + 1


def plan_rows(
    x: Floats, weights: Floats, trials: Floats, allowed: Integers, cuts: tuple[float, float]
) -> Floats:
    """Rows as those of `kernels.risks`. `cuts` are the requirement's and objective's positions."""
    bad, good, failing = weights * (x > cuts[0]), weights * (x < cuts[1]), -np.expm1(-np.exp(x))
    rows = np.empty((len(trials), COLUMNS))
    allowed = np.minimum(allowed, trials).astype(np.int64)
    for count in np.unique(trials):
        same = np.flatnonzero(trials == count)
        first, last = allowed[same].min(), allowed[same].max()
        k = np.arange(float(first), last + 1)[:, None]
        ways = -np.log1p(count) - special.betaln(k + 1, count - k + 1)
        exactly = np.exp(binomial_logs(x, k, count - k) + ways)
        fewer = special.betaincc(first, count - first + 1, failing) if first else np.zeros(len(x))
        more = special.betainc(last + 1, count - last, failing) if last < count else 0 * x
        passes = fewer + exactly.cumsum(0)
        fails = np.vstack([more, exactly[:0:-1]]).cumsum(0)[::-1]

        # An outcome too unlikely for a float comes from the reliability that suits it best.
        too_few = k[:, 0] < count * failing[0]
        consumer = _share(passes, bad, weights, x[0] > cuts[0])
        producer = _share(fails, good, weights, (x[-1] < cuts[1]) & (k[:, 0] < count))
        worst = _share(exactly, bad, weights, np.where(too_few, x[0], x[-1]) > cuts[0])
        log_pass, log_fail, log_exact = (
            np.log(np.clip(chances @ weights, _TINY, 1)) for chances in (passes, fails, exactly)
        )
        log_pass[k[:, 0] == count] = 0.0
        figures = np.column_stack([consumer, producer, log_pass, log_fail, worst, log_exact])
        rows[same] = figures[allowed[same] - first]
    return rows


def _share(chances: Floats, part: Floats, weights: Floats, otherwise: ArrayLike) -> Floats:
    whole = chances @ weights
    shares = np.minimum(1.0, chances @ part / np.maximum(whole, _TINY))
    return np.where(whole > _TINY, shares, otherwise)


def fewest_trials(x: Floats, weights: Floats, allowed: Integers, cut: float, risk: float) -> Floats:
    failing, counts = -np.expm1(-np.exp(x)), [0]
    for most in allowed.tolist():

        def enough(trials: int, most: int = most) -> bool:
            passes = weights * special.betaincc(most + 1, trials - most, failing)
            return bool(passes.sum() > _TINY and passes[x > cut].sum() <= risk * passes.sum())

        counts.append(fewest(enough, max(most, counts[-1] - 1)))
    return np.array(counts[1:], float)
