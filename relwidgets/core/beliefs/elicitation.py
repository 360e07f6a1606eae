"""The gamma that fits an expert's judgements about the MTBF."""

import math
from collections.abc import Mapping
from itertools import combinations, pairwise

import numpy as np
from scipy import optimize, special

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats
from ..wording import percent, stated

Quantiles = tuple[tuple[float, float], ...]  # (chance that the MTBF is lower, MTBF), rising

_LOG_SHAPES = (math.log(0.05), math.log(checks.MOST_FAILURES))
_MOST_JUDGEMENTS = 25


def checked_quantiles(quantiles: Mapping[float, float]) -> Quantiles:
    """The judgements in order, if they can all be true."""
    if not isinstance(quantiles, Mapping) or not 2 <= len(quantiles) <= _MOST_JUDGEMENTS:
        raise InputError(
            f"must map 2 to {_MOST_JUDGEMENTS} probabilities to MTBFs, "
            "such as {0.05: 250, 0.5: 600}.",
            "quantiles",
        )
    pairs = sorted(
        (
            checks.probability("A probability in quantiles", probability),
            checks.positive("An MTBF in quantiles", mtbf),
        )
        for probability, mtbf in quantiles.items()
    )
    for (p, low), (q, high) in pairwise(pairs):
        if high <= low:
            raise InputError(
                f"These judgements contradict each other: the MTBF cannot have a {percent(p)} "
                f"chance of being below {stated(low)} and a {percent(q)} chance of being below "
                f"{stated(high)}. The larger chance needs the larger MTBF."
            )
    return tuple(pairs)


def fit_gamma(quantiles: Quantiles) -> tuple[float, float]:
    """Shape and rate: exact for two judgements, least squares in probability for more."""
    shape, rate = _through(quantiles[0], quantiles[-1])
    if len(quantiles) == 2:
        return shape, rate
    probabilities, mtbfs = np.array(quantiles).T
    log_ratios = np.log(mtbfs[0] / mtbfs)  # free of the unit

    # The location is counted in standard deviations, which keeps narrow fits well scaled.
    def rate_in_first_mtbfs(x: Floats) -> float:
        return math.exp(x[0] + np.clip(x[1] * math.exp(-x[0] / 2), -300, 300))

    def misses(x: Floats) -> Floats:
        fitted = special.gammaincc(math.exp(x[0]), rate_in_first_mtbfs(x) * np.exp(log_ratios))
        return np.asarray(fitted - probabilities)

    # Judgements that disagree give several local minima, each near the fit through some pair.
    starts = []
    for pair in combinations(quantiles, 2):
        try:
            shape, rate = _through(*pair)
        except InputError:
            continue  # no gamma passes through this pair, though one may pass near them all
        starts.append(np.array([math.log(shape), math.log(rate / mtbfs[0] / shape) * shape**0.5]))
    starts.sort(key=lambda x: float(np.square(misses(x)).sum()))
    bounds = ([_LOG_SHAPES[0] - 1e-9, -np.inf], [_LOG_SHAPES[1] + 1e-9, np.inf])
    fits = [
        optimize.least_squares(
            misses, x, jac="3-point", bounds=bounds, xtol=1e-14, ftol=1e-15, gtol=1e-15
        )
        for x in starts[:3]
    ]
    best = min(fits, key=lambda fit: fit.cost).x
    return math.exp(best[0]), rate_in_first_mtbfs(best) * float(mtbfs[0])


def _through(lower: tuple[float, float], upper: tuple[float, float]) -> tuple[float, float]:
    """The ratio of two quantiles fixes the shape, and either of them then fixes the rate."""
    (p, low), (q, high) = lower, upper

    def excess_spread(log_shape: float) -> float:
        at_low, at_high = special.gammainccinv(math.exp(log_shape), [p, q])
        return math.log(at_low / at_high) - math.log(high / low)

    pair = f"An MTBF of {stated(low)} at {percent(p)} and {stated(high)} at {percent(q)}"
    if excess_spread(_LOG_SHAPES[0]) < 0:
        raise InputError(
            f"{pair} is too wide to fit: it says less than a twentieth of one failure would. "
            "Bring the two MTBFs closer together."
        )
    if excess_spread(_LOG_SHAPES[1]) > 0:
        raise InputError(
            f"{pair} is too narrow to fit: it claims more than {checks.MOST_FAILURES:,} "
            "failures would show. Move the two MTBFs further apart."
        )
    shape = math.exp(optimize.brentq(excess_spread, *_LOG_SHAPES, xtol=1e-13))
    return shape, low * float(special.gammainccinv(shape, p))
