"""The beta that fits an expert's judgements about a reliability."""

import math

from scipy import optimize, special

from ...errors import InputError
from ...kernels.compiled import Floats
from ...wording import percent
from ..elicitation import Ends, Quantiles, closest

LEAST_SHAPE = 0.05
_LOG_SHAPES = (math.log(LEAST_SHAPE), math.log(1e7))


def fit_beta(quantiles: Quantiles, ends: Ends | None = None) -> tuple[float, float]:
    """Return the shapes a and b. They are exact for two judgements with no `ends`."""
    a, b = _through(quantiles[0], quantiles[-1])
    if len(quantiles) == 2 and ends is None:
        return a, b
    spread = min(10.0, math.sqrt(special.polygamma(1, [a, b]).sum()))  # of the log odds

    def beta(x: Floats) -> tuple[float, float]:
        return a * math.exp(x[0] + x[1] * spread), b * math.exp(x[0])

    def tails(x: Floats, values: Floats) -> tuple[Floats, Floats]:
        return special.betainc(*beta(x), values), special.betaincc(*beta(x), values)

    low, high = (end - math.log(b) for end in _LOG_SHAPES)
    return beta(closest(tails, quantiles, ends, (low, high)))


def _through(lower: tuple[float, float], upper: tuple[float, float]) -> tuple[float, float]:
    """For each b, the lower judgement fixes a. The upper one then picks b."""
    (p, low), (q, high) = lower, upper

    def shapes(log_b: float) -> tuple[float, float]:
        b = math.exp(log_b)
        log_a = optimize.brentq(lambda x: special.betainc(math.exp(x), b, low) - p, -30, 45)
        return math.exp(log_a), b

    def excess(log_b: float) -> float:
        return float(special.betaincc(*shapes(log_b), high)) - (1 - q)

    pair = f"A reliability of {percent(low)} at {percent(p)} and {percent(high)} at {percent(q)}"
    if excess(_LOG_SHAPES[0]) < 0:
        raise InputError(f"{pair} is too wide to fit. Bring the two closer together.")
    if excess(_LOG_SHAPES[1]) > 0:
        raise InputError(f"{pair} is too narrow to fit. Move the two further apart.")
    return shapes(optimize.brentq(excess, *_LOG_SHAPES))
