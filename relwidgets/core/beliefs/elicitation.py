"""The gamma that fits an expert's judgements about the MTBF."""

import math
from collections.abc import Callable, Mapping
from itertools import pairwise

import numpy as np
from scipy import optimize, special

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats
from ..wording import percent, stated, with_a
from .scales import MTBF, Scale

Quantiles = tuple[tuple[float, float], ...]  # (chance that the value is lower, value), rising
Ends = tuple[float, float]
Tails = Callable[[Floats, Floats], tuple[Floats, Floats]]

SPILL = 0.05  # the share of a fit that may lie beyond each end of the chips, at no cost
_LOG_SHAPES = (math.log(0.05), math.log(checks.MOST_FAILURES))
_MOST_JUDGEMENTS = 25


def checked_quantiles(quantiles: Mapping[float, float], scale: Scale = MTBF) -> Quantiles:
    """Return the judgements in order, if they can all be true."""
    if not isinstance(quantiles, Mapping) or not 2 <= len(quantiles) <= _MOST_JUDGEMENTS:
        raise InputError(
            f"must map 2 to {_MOST_JUDGEMENTS} probabilities to values of the {scale.name}, "
            f"such as {scale.example_quantiles}.",
            "quantiles",
        )
    subject = f"{scale.a_value} in quantiles"
    pairs = sorted((_chance(p), scale.threshold(subject, value)) for p, value in quantiles.items())
    for (p, low), (q, high) in pairwise(pairs):
        if high <= low:
            raise InputError(
                f"These judgements contradict each other: the {scale.name} cannot have a "
                f"{percent(p)} chance of being below "
                + scale.stated(low)
                + f" and {with_a(percent(q))} chance of being below "
                + scale.stated(high)
                + f". The larger chance needs the larger {scale.name}."
            )
    return tuple(pairs)


def _chance(probability: object) -> float:
    subject = "A probability in quantiles"
    if checks.number(subject, probability) in (0, 1):
        raise InputError(
            "must be above 0 and below 1, since no fitted curve rules a value out. For a figure "
            "that you are nearly sure of, use 0.01 or 0.99.",
            subject,
            "To see how much of a fit breaks a hard limit, give rw.Expert its lowest or highest.",
        )
    return checks.probability(subject, probability)


def fit_gamma(quantiles: Quantiles, ends: Ends | None = None) -> tuple[float, float]:
    """Return the shape and rate. They are exact for two judgements with no `ends`."""
    shape, rate = _through(quantiles[0], quantiles[-1])
    if len(quantiles) == 2 and ends is None:
        return shape, rate
    spread = math.sqrt(special.polygamma(1, shape))  # of log λ

    # Both parameters are relative to the fit through the outer two, so no unit enters.
    def gamma(x: Floats) -> tuple[float, float]:
        return shape * math.exp(x[0]), rate * math.exp(x[0] + x[1] * spread)

    def tails(x: Floats, mtbfs: Floats) -> tuple[Floats, Floats]:
        a, b = gamma(x)
        with np.errstate(divide="ignore"):  # the chips may start at zero
            scaled = b / mtbfs
        return np.asarray(special.gammaincc(a, scaled)), np.asarray(special.gammainc(a, scaled))

    low, high = np.array(_LOG_SHAPES) - math.log(shape)
    return gamma(closest(tails, quantiles, ends, (low, high)))


def closest(tails: Tails, quantiles: Quantiles, ends: Ends | None, bounds: Ends) -> Floats:
    """Return the two parameters that fit best, by least squares in the probit of the CDF.

    In plain probability, missing a 10% judgement can cost 0.1 at most. That fit would give up a
    pessimistic judgement altogether, and claim far more knowledge than the expert did.

    `tails(parameters, values)` gives the chances below and above each value. The search starts at
    zeros, and `bounds` limit the first parameter. `ends` are values that the expert put nothing
    beyond. Their probits would be infinite, so they count only once `SPILL` lies beyond one.
    """
    probabilities, values = np.array(quantiles).T

    def probits(x: Floats, at: Floats) -> Floats:
        below, above = tails(x, at)
        return np.asarray(
            np.sign(above - below) * special.ndtri(np.minimum(below, above).clip(1e-300))
        )

    def misses(x: Floats) -> Floats:
        inner = probits(x, values) - special.ndtri(probabilities)
        if ends is None:
            return np.asarray(inner)
        beyond = probits(x, np.array(ends)) * [1, -1] - special.ndtri(SPILL)
        return np.concatenate([inner, np.maximum(beyond, 0)])

    best = optimize.least_squares(
        misses,
        np.zeros(2),
        jac="3-point",
        bounds=([bounds[0] - 1e-9, -20], [bounds[1] + 1e-9, 20]),
        xtol=1e-13,
        ftol=1e-15,
        gtol=1e-13,
    )
    return np.asarray(best.x)


def _through(lower: tuple[float, float], upper: tuple[float, float]) -> tuple[float, float]:
    """The ratio of two quantiles fixes the shape, and either of them then fixes the rate."""
    (p, low), (q, high) = lower, upper

    def excess_spread(log_shape: float) -> float:
        at_low, at_high = special.gammainccinv(math.exp(log_shape), [p, q])
        return math.log(at_low / at_high) - math.log(high / low)

    pair = (
        "An MTBF of " + stated(low) + f" at {percent(p)} and " + stated(high) + f" at {percent(q)}"
    )
    if excess_spread(_LOG_SHAPES[0]) < 0:
        raise InputError(
            pair + " is too wide to fit: it says less than a twentieth of one failure would. "
            "Bring the two MTBFs closer together."
        )
    if excess_spread(_LOG_SHAPES[1]) > 0:
        raise InputError(
            pair + f" is too narrow to fit: it claims more than {checks.MOST_FAILURES:,} "
            "failures would show. Move the two MTBFs further apart."
        )
    shape = math.exp(optimize.brentq(excess_spread, *_LOG_SHAPES, xtol=1e-13))
    return shape, low * float(special.gammainccinv(shape, p))
