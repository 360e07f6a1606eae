"""For each number of failures, the exposure at which the worst-pass risk falls to its limit."""

from collections.abc import Callable

import numpy as np
from scipy import special

from ... import checks
from ...beliefs.reliability import AnyBelief
from ...errors import InputError
from ...kernels.compiled import Floats, Integers
from ..chances import plan_chances
from ..criteria import Criteria
from .plan import MOST_COUNTS

Excess = Callable[[Floats, Integers], Floats]
_SURE = 1 - 1e-6
_LEAST_SHARE, _TOLERANCE = 1e-9, 1e-10  # of the longest test; of a root


def accept_line(belief: AnyBelief, criteria: Criteria, least: float, longest: float) -> Floats:
    """Return the line for each count that fits in `longest`. It is empty if none does."""
    limit = float(special.ndtri(criteria.consumer_risk))

    def excess(exposures: Floats, counts: Integers) -> Floats:
        """On the probit scale the risk is nearly straight, so its roots come in a few steps."""
        chances = plan_chances(
            belief, exposures, counts, requirement=criteria.requirement, doubt=criteria.doubt
        )
        return np.asarray(special.ndtri(chances["worst_risk"].clip(1e-30, 1 - 1e-15)) - limit)

    counts = np.arange(_fitting(belief, excess, longest))
    line = np.maximum(least, belief.scale.least_exposure(counts, _LEAST_SHARE * longest))
    pending = np.flatnonzero(excess(line, counts) > 0) if len(counts) else counts
    solve = _whole_roots if belief.scale.one_shot else _roots
    line[pending] = solve(excess, pending, line[pending], np.full(len(pending), longest))
    line[line <= _LEAST_SHARE * longest] = least
    return np.maximum.accumulate(np.where(line > 0, np.maximum(line, checks.SMALLEST), 0.0))


def _fitting(belief: AnyBelief, excess: Excess, longest: float) -> int:
    """The number of counts that meet the risk at `longest`, or as many as make a pass sure."""
    most = int(belief.scale.possible_failures(MOST_COUNTS - 1, longest)) + 1
    size = 16
    while True:
        counts = np.arange(min(size, most))
        over = np.flatnonzero(excess(np.full(len(counts), longest), counts) > 0)
        if len(over):
            return int(over[0])
        if size >= most:
            break
        size *= 4
    if belief.form.chance_of_at_most(most - 1, longest) < _SURE:
        raise InputError(
            f"would allow over {MOST_COUNTS - 1:,} failures. Shorten it, or check its unit.",
            "max_exposure",
        )
    return most


def _whole_roots(excess: Excess, counts: Integers, lows: Floats, highs: Floats) -> Floats:
    while len(rows := np.flatnonzero(highs - lows > 1)):
        middles = (lows[rows] + highs[rows]) // 2
        over = excess(middles, counts[rows]) > 0
        lows[rows[over]], highs[rows[~over]] = middles[over], middles[~over]
    return highs


def _roots(excess: Excess, counts: Integers, lows: Floats, highs: Floats) -> Floats:
    """Solve for all the counts at once by the Illinois method, in the root of the exposure.

    The end that meets the limit is returned, so rounding never breaks it.
    """
    if not len(counts):
        return highs
    above, below = excess(lows, counts), excess(highs, counts)
    side, rows = np.zeros(len(counts)), np.arange(len(counts))
    for step in range(200):
        low, high = np.sqrt(lows[rows]), np.sqrt(highs[rows])
        share = above[rows] / (above[rows] - below[rows])
        share = np.full(len(rows), 0.5) if step % 8 == 7 else share  # in case of a flat stretch
        margin = 0.25 * _TOLERANCE * high / (high - low)
        middles = (low + share.clip(margin, 1 - margin) * (high - low)) ** 2
        values = excess(middles, counts[rows])
        over = values > 0
        up, down = rows[over], rows[~over]
        below[up[side[up] > 0]] /= 2
        above[down[side[down] < 0]] /= 2
        lows[up], above[up], side[up] = middles[over], values[over], 1
        highs[down], below[down], side[down] = middles[~over], values[~over], -1
        exact = ~over & (values > -_TOLERANCE)
        rows = rows[(highs[rows] - lows[rows] > 2 * _TOLERANCE * highs[rows]) & ~exact]
        if not len(rows):
            break
    return highs
