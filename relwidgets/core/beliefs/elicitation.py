"""The gamma that fits an expert's judgements about the MTBF."""

import math
from collections.abc import Mapping
from itertools import pairwise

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
    """Shape and rate: exact for two judgements; for more, least squares in the CDF's probit.

    In plain probability, missing a 10% judgement can cost 0.1 at most. That fit would give up a
    pessimistic judgement altogether, and claim far more knowledge than the expert did.
    """
    shape, rate = _through(quantiles[0], quantiles[-1])
    if len(quantiles) == 2:
        return shape, rate
    probabilities, mtbfs = np.array(quantiles).T
    spread = math.sqrt(special.polygamma(1, shape))  # of log λ

    # Both parameters are relative to the fit through the outer two, so no unit enters.
    def gamma(x: Floats) -> tuple[float, float]:
        return shape * math.exp(x[0]), rate * math.exp(x[0] + x[1] * spread)

    def misses(x: Floats) -> Floats:
        a, b = gamma(x)
        below, above = special.gammaincc(a, b / mtbfs), special.gammainc(a, b / mtbfs)
        probits = np.sign(above - below) * special.ndtri(np.minimum(below, above).clip(1e-300))
        return np.asarray(probits - special.ndtri(probabilities))

    low, high = np.array(_LOG_SHAPES) - math.log(shape)
    best = optimize.least_squares(
        misses,
        np.zeros(2),
        jac="3-point",
        bounds=([low - 1e-9, -20], [high + 1e-9, 20]),
        xtol=1e-13,
        ftol=1e-15,
        gtol=1e-13,
    )
    return gamma(best.x)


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
