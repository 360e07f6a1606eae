"""Crow's (1982) exact limits on the instantaneous MTBF, as multiples of its estimate."""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize, special


def time_terminated(failures: int, level: float) -> tuple[float, float]:
    """Given Σ log(T / t), the count n has chances ∝ x^n / (n! (n - 1)!), where x = N² M̂ / M."""
    tail = (1 - level) / 2

    def at_most(count: int, ratio: float) -> float:
        centre = failures * math.exp(-ratio / 2)
        reach = 12 * math.sqrt(centre) + 30
        counts = np.arange(max(1, int(centre - reach)), int(centre + reach))
        logs = 2 * counts * math.log(centre) - special.gammaln(counts + 1) - special.gammaln(counts)
        return float(special.softmax(logs)[counts <= count].sum())

    low = _ratio(lambda ratio: at_most(failures, ratio), tail, failures)
    if failures == 1:
        return low, math.inf
    return low, _ratio(lambda ratio: at_most(failures - 1, ratio), 1 - tail, failures)


def failure_terminated(failures: int, level: float) -> tuple[float, float]:
    """N² M̂ / M is the product of a Gamma(N) and a Gamma(N - 1)."""
    tail = (1 - level) / 2
    low, high = special.gammaincinv(failures, 1e-14), special.gammainccinv(failures, 1e-14)
    logs = np.linspace(math.log(low), math.log(high), 400)
    weights = special.softmax(failures * logs - np.exp(logs))

    def below(ratio: float) -> float:
        return float(weights @ special.gammaincc(failures - 1, failures**2 * np.exp(-ratio - logs)))

    return _ratio(below, tail, failures), _ratio(below, 1 - tail, failures)


def _ratio(rising: Callable[[float], float], chance: float, failures: int) -> float:
    """The M / M̂ at whose logarithm `rising` reaches the chance."""
    reach = 1 / math.sqrt(failures)
    low, high = -reach, reach
    while rising(low) > chance:
        low -= reach
    while rising(high) < chance:
        high += reach
    return math.exp(optimize.brentq(lambda x: rising(x) - chance, low, high, xtol=1e-12))
