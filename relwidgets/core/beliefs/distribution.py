"""A belief seen as a distribution of the failure rate, or of the MTBF."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats
from ..wording import figure
from .mixture import Mixture
from .recipe import Recipe

Seed = int | np.random.Generator | None
_CELLS_AT_ONCE = 500_000
_TINY, _HUGE = 1e-300, 1e300


@dataclass(frozen=True, repr=False)
class Distribution:
    """The methods of SciPy's frozen distributions. A number gives a float; an array, an array."""

    _recipe: Recipe
    _power: int  # 1 for the failure rate, -1 for the MTBF

    def __repr__(self) -> str:
        low, high = (figure(end) for end in self.interval(0.8))
        name = "Failure rate" if self._power == 1 else "MTBF"
        return f"{name}: median {figure(self.median())}, 80% interval {low} to {high}"

    def mean(self) -> float:
        """The mean. That of the MTBF is infinite for a gamma shape of 1 or less."""
        return self._recipe.moment(self._power)

    def var(self) -> float:
        """The variance, which may be infinite."""
        square = self._recipe.moment(2 * self._power)
        return square if math.isinf(square) else max(0.0, square - self.mean() ** 2)

    def std(self) -> float:
        """The standard deviation, which may be infinite."""
        return math.sqrt(self.var())

    def median(self) -> float:
        """The value as likely to be too high as too low."""
        return self.ppf(0.5)

    def interval(self, confidence: float) -> tuple[float, float]:
        """The interval that holds this probability, with equal tails."""
        tail = (1 - checks.between("confidence", confidence, 0, 1)) / 2
        return self.ppf(tail), self.isf(tail)

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: ArrayLike) -> Floats: ...
    def pdf(self, x: ArrayLike) -> float | Floats:
        """The density at x."""
        values = checks.array("x", x)
        inside = (values > 0) & np.isfinite(values)
        density = self._average(
            lambda a, z: np.exp(special.xlogy(a, z) - z - special.gammaln(a)), values
        )
        density = np.where(inside, density / np.where(inside, values, 1), 0.0)
        if self._power == 1 and (values == 0).any():
            shapes, rates, log_weights = self._recipe.mixture().arrays
            at_zero = np.where(shapes < 1, np.inf, (shapes == 1) * rates * np.exp(log_weights))
            density = np.where(values == 0, at_zero.sum(), density)
        return unwrap(density)

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Floats: ...
    def cdf(self, x: ArrayLike) -> float | Floats:
        """The chance of a value at or below x."""
        return self._tail(x, rate_below=self._power == 1)

    @overload
    def sf(self, x: float) -> float: ...
    @overload
    def sf(self, x: ArrayLike) -> Floats: ...
    def sf(self, x: ArrayLike) -> float | Floats:
        """The chance of a value above x."""
        return self._tail(x, rate_below=self._power != 1)

    @overload
    def ppf(self, q: float) -> float: ...
    @overload
    def ppf(self, q: ArrayLike) -> Floats: ...
    def ppf(self, q: ArrayLike) -> float | Floats:
        """The value with chance q below it."""
        return self._quantiles(q, rate_below=self._power == 1)

    @overload
    def isf(self, q: float) -> float: ...
    @overload
    def isf(self, q: ArrayLike) -> Floats: ...
    def isf(self, q: ArrayLike) -> float | Floats:
        """The value with chance q above it."""
        return self._quantiles(q, rate_below=self._power != 1)

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: Seed = None
    ) -> float | Floats:
        """Random draws. NumPy's global generator is never used."""
        mixture = self._recipe.mixture()
        try:
            generator = np.random.default_rng(random_state)
            chosen = generator.choice(len(mixture.shapes), size=size, p=mixture.weights)
        except (TypeError, ValueError) as error:
            raise InputError(f"size or random_state cannot be used: {error}.") from None
        draws = generator.standard_gamma(mixture.shapes[chosen]) / mixture.rates[chosen]
        return unwrap(self._convert(np.asarray(draws)))

    def _convert(self, values: Floats) -> Floats:
        """Failure rates to this distribution's values, or back."""
        with np.errstate(divide="ignore", over="ignore"):
            return values if self._power == 1 else 1 / values

    def _average(self, term: Callable[[Floats, Floats], Floats], values: Floats) -> Floats:
        """The weighted mean over components of term(shape, rate × λ)."""
        mixture = self._recipe.mixture()
        rates = self._convert(np.where(values > 0, values, 0.0)).ravel()
        blocks = np.array_split(rates, 1 + rates.size * len(mixture.rates) // _CELLS_AT_ONCE)
        with np.errstate(over="ignore"):
            means = [
                term(mixture.shapes, np.minimum(np.outer(block, mixture.rates), _HUGE))
                @ mixture.weights
                for block in blocks
            ]
        return np.concatenate(means).reshape(values.shape)

    def _tail(self, x: ArrayLike, *, rate_below: bool) -> float | Floats:
        term = special.gammainc if rate_below else special.gammaincc
        return unwrap(np.minimum(1.0, self._average(term, checks.array("x", x))))

    def _quantiles(self, q: ArrayLike, *, rate_below: bool) -> float | Floats:
        chances = checks.array("q", q)
        for suspect in chances[(chances < 0) | (chances > 1)]:
            checks.between("q", suspect, 0, 1)
        rates = [self._rate_quantile(float(p), below=rate_below) for p in chances.ravel()]
        return unwrap(self._convert(np.reshape(rates, chances.shape)))

    def _rate_quantile(self, chance: float, *, below: bool) -> float:
        if chance > 0.5:  # the smaller tail keeps its digits
            chance, below = 1 - chance, not below
        if chance == 0:
            return 0.0 if below else math.inf
        mixture = self._recipe.conditioned(lambda mixture, _: (mixture, -math.log(chance)))
        return _solve_tail(mixture, chance, below=below)


def _solve_tail(mixture: Mixture, chance: float, *, below: bool) -> float:
    tail = special.gammainc if below else special.gammaincc
    inverse = special.gammaincinv if below else special.gammainccinv
    shapes, rates, weights = mixture.shapes, mixture.rates, mixture.weights
    if len(shapes) == 1:
        return float(inverse(shapes[0], chance)) / float(rates[0])

    def excess(log_rate: float) -> float:
        return float(tail(shapes, rates * math.exp(log_rate)) @ weights) - chance

    # The root lies among the components' own quantiles.
    with np.errstate(over="ignore"):
        ends = inverse([shapes.min(), shapes.max()], chance) / [rates.max(), rates.min()]
        low, high = np.log(np.clip(ends, _TINY, _HUGE)) + np.array([-1e-3, 1e-3])
        if (excess(low) > 0) == (excess(high) > 0):
            return 0.0  # smaller than any float, as with a shape near zero
        return math.exp(optimize.brentq(excess, low, high, xtol=1e-13, maxiter=500))


def unwrap(values: Floats) -> float | Floats:
    """A float for a number, and an array for an array."""
    return float(values) if values.ndim == 0 else values
