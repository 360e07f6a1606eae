"""The uncertain factor by which a degradation multiplies the failure rate."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from ...kernels.compiled import Floats
from .mixture import log_sum


@dataclass(frozen=True)
class Multiplier:
    """m = (start + (end - start) B)^sign, where B is Beta(a, b). Only `end` may be zero."""

    start: float
    end: float
    sign: int
    a: float = 1.0
    b: float = 1.0

    @property
    def fixed(self) -> bool:
        return self.start == self.end

    def rule(self, shape: float) -> tuple[Floats, Floats]:
        """Values of log m with their log weights, close enough for a gamma of this shape.

        This is the trapezoid rule in t = logit B. It converges exponentially whatever the beta
        does at its ends, and its points crowd there, where a conflicting result puts the weight.
        """
        root_start, root_end = math.sqrt(self.start), math.sqrt(self.end)
        steepest = abs(root_end - root_start) / (root_end + root_start)  # of log m against t
        step = 0.7 / math.sqrt(4 + self.a + self.b + shape * steepest**2)
        if self.end:
            # Further out, m no longer changes.
            left = right = 36 + abs(math.log(self.end / self.start))
        else:
            left, right = 36, 40 / min(1, self.b)
        t = step * np.arange(-math.ceil(left / step), math.ceil(right / step) + 1)
        log_share, log_rest = -np.logaddexp(0, -t), -np.logaddexp(0, t)
        log_weights = self.a * log_share + self.b * log_rest
        # The weights past each end are a geometric series.
        log_weights[0] -= math.log(-math.expm1(-self.a * step))
        log_weights[-1] -= math.log(-math.expm1(-self.b * step))
        log_end = math.log(self.end) if self.end else -math.inf
        log_factors = np.logaddexp(math.log(self.start) + log_rest, log_end + log_share)
        return self.sign * log_factors, log_weights - log_sum(log_weights)

    def quantiles(self, chances: Floats) -> Floats:
        """Values of m, at these quantiles of B."""
        rest = 1 - np.clip(chances, 1e-12, 1 - 1e-12)
        if (self.a, self.b) != (1, 1):
            rest = special.betaincinv(self.b, self.a, rest)
        factors = np.maximum(self.end + (self.start - self.end) * rest, 1e-300)
        return np.asarray(factors**self.sign)

    def moment(self, power: float) -> float:
        """The mean of m^power. No finite rule can show that it is infinite, so that is exact."""
        exponent = self.sign * power
        if self.end:
            points, log_weights = self.rule(shape=abs(power))
            return math.exp(log_sum(log_weights + power * points))
        if self.b + exponent <= 0:
            return math.inf
        ratio = special.poch(self.b, exponent) / special.poch(self.a + self.b, exponent)
        return float(self.start**exponent * ratio)


def _moments(decay: float) -> tuple[float, float]:
    """The mean and variance of the density ∝ exp(-decay x) on (0, 1)."""
    if decay < 0.02:  # the closed forms cancel near the uniform
        return (
            0.5 - decay / 12 + decay**3 / 720 - decay**5 / 30240,
            1 / 12 - decay**2 / 240 + decay**4 / 6048,
        )
    odds = math.exp(-decay) / -math.expm1(-decay)
    return 1 / decay - odds, 1 / decay**2 - odds * (1 + odds)


def max_entropy_decay(mean: float) -> float:
    """For a mean of at most a half. The distribution for 1 - mean is the mirror image."""
    return optimize.brentq(lambda x: _moments(x)[0] - mean, 0, 2 / mean, xtol=1e-14)


def max_entropy_beta(mean: float) -> tuple[float, float]:
    """The beta with the mean and variance of the truncated exponential on (0, 1) of this mean."""
    strength = mean * (1 - mean) / _moments(max_entropy_decay(min(mean, 1 - mean)))[1] - 1
    return mean * strength, (1 - mean) * strength
