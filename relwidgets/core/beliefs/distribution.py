"""A belief seen as a distribution of the failure rate, or of the MTBF."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats
from ..wording import figure
from .forms.mixture import Mixture
from .forms.sample import Size
from .recipe import Recipe

Seed = int | np.random.Generator | None
_MOST_DRAWS = 100_000_000


@dataclass(frozen=True, repr=False)
class Distribution:
    """The methods of SciPy's frozen distributions. A number gives a float; an array, an array."""

    recipe: Recipe
    _power: int  # 1 for the failure rate, -1 for the MTBF

    def __repr__(self) -> str:
        low, high = (figure(end) for end in self.interval(0.8))
        name = "Failure rate" if self._power == 1 else "MTBF"
        return f"{name}: median {figure(self.median())}, 80% interval {low} to {high}"

    def mean(self) -> float:
        """Return the mean. That of an MTBF is infinite for a gamma shape of 1 or less.

        Returns
        -------
        float
        """
        return self.recipe.moment(self._power)

    def var(self) -> float:
        """Return the variance, which may be infinite.

        Returns
        -------
        float
        """
        square = self.recipe.moment(2 * self._power)
        return square if math.isinf(square) else max(0.0, square - self.mean() ** 2)

    def std(self) -> float:
        """Return the standard deviation, which may be infinite.

        Returns
        -------
        float
        """
        return math.sqrt(self.var())

    def median(self) -> float:
        """Return the value that is as likely to be too high as too low.

        Returns
        -------
        float
        """
        return self.ppf(0.5)

    def interval(self, confidence: float) -> tuple[float, float]:
        """Return the credible interval that has equal tails.

        Parameters
        ----------
        confidence : float
            The probability that the interval holds, such as 0.8.

        Returns
        -------
        tuple of float
            Its lower and upper ends.
        """
        tail = (1 - checks.between("confidence", confidence, 0, 1)) / 2
        return self.ppf(tail), self.isf(tail)

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: ArrayLike) -> Floats: ...
    def pdf(self, x: ArrayLike) -> float | Floats:
        """Return the probability density at `x`. For a sampler's draws it is a smoothed estimate.

        Parameters
        ----------
        x : float or array
            The value to ask about.

        Returns
        -------
        float or array
        """
        values = checks.array("x", x)
        stretch = self._stretch(values)
        inside = (stretch > 0) & np.isfinite(stretch)
        mixture = self.recipe.mixture()
        density = mixture.log_rate_density(self._rates(values)).reshape(values.shape)
        density = np.where(inside, density / np.where(inside, stretch, 1), 0.0)
        if self._power == 1 and (values == 0).any() and isinstance(mixture, Mixture):
            shapes, rates, log_weights = mixture.arrays
            at_zero = np.where(shapes < 1, np.inf, (shapes == 1) * rates * np.exp(log_weights))
            density = np.where(values == 0, at_zero.sum(), density)
        return unwrap(density)

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Floats: ...
    def cdf(self, x: ArrayLike) -> float | Floats:
        """Return the chance of a value at or below `x`.

        Parameters
        ----------
        x : float or array
            The value to ask about.

        Returns
        -------
        float or array
        """
        return self._tail(x, rate_below=self._power == 1)

    @overload
    def sf(self, x: float) -> float: ...
    @overload
    def sf(self, x: ArrayLike) -> Floats: ...
    def sf(self, x: ArrayLike) -> float | Floats:
        """Return the chance of a value above `x`.

        Parameters
        ----------
        x : float or array
            The value to ask about.

        Returns
        -------
        float or array
        """
        return self._tail(x, rate_below=self._power != 1)

    @overload
    def ppf(self, q: float) -> float: ...
    @overload
    def ppf(self, q: ArrayLike) -> Floats: ...
    def ppf(self, q: ArrayLike) -> float | Floats:
        """Return the value that has a chance `q` below it.

        Parameters
        ----------
        q : float or array
            The chance, from 0 to 1.

        Returns
        -------
        float or array
        """
        return self._quantiles(q, rate_below=self._power == 1)

    @overload
    def isf(self, q: float) -> float: ...
    @overload
    def isf(self, q: ArrayLike) -> Floats: ...
    def isf(self, q: ArrayLike) -> float | Floats:
        """Return the value that has a chance `q` above it.

        Parameters
        ----------
        q : float or array
            The chance, from 0 to 1.

        Returns
        -------
        float or array
        """
        return self._quantiles(q, rate_below=self._power != 1)

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: Seed = None
    ) -> float | Floats:
        """Return random draws. NumPy's global generator is never used.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the array to return. By default there is one draw.
        random_state : int or numpy.random.Generator, optional
            A seed or a generator, so that the draws can be repeated.

        Returns
        -------
        float or array
        """
        return unwrap(self._convert(drawing(self.recipe.mixture().draws, size, random_state)))

    def _convert(self, rates: Floats) -> Floats:
        """Failure rates to this distribution's values."""
        with np.errstate(divide="ignore", over="ignore"):
            return rates if self._power == 1 else 1 / rates

    def _rates(self, values: Floats) -> Floats:
        return self._convert(np.where(values > 0, values, 0.0)).ravel()

    def _stretch(self, values: Floats) -> Floats:
        """The size of the change in the value for a unit change in log λ."""
        return values

    def _tail(self, x: ArrayLike, *, rate_below: bool) -> float | Floats:
        values = checks.array("x", x)
        chances = self.recipe.mixture().tail(self._rates(values), below=rate_below)
        return unwrap(np.minimum(1.0, chances.reshape(values.shape)))

    def _quantiles(self, q: ArrayLike, *, rate_below: bool) -> float | Floats:
        chances = checks.chances("q", q)
        rates = [self._rate_quantile(float(p), below=rate_below) for p in chances.ravel()]
        return unwrap(self._convert(np.reshape(rates, chances.shape)))

    def _rate_quantile(self, chance: float, *, below: bool) -> float:
        if chance > 0.5:  # the smaller tail keeps its digits
            chance, below = 1 - chance, not below
        if chance == 0:
            return 0.0 if below else math.inf
        mixture = self.recipe.conditioned(lambda mixture, _: (mixture, -math.log(chance)))
        return mixture.quantile(chance, below=below)


def drawing(
    draw: Callable[[np.random.Generator, Size], ArrayLike], size: Size, random_state: Seed
) -> Floats:
    if size is not None:
        size = tuple(checks.counts("size", size, _MOST_DRAWS).ravel().tolist())
        checks.count("size", math.prod(size), _MOST_DRAWS)
    try:
        generator = np.random.default_rng(random_state)
    except (TypeError, ValueError) as error:
        raise InputError(f"cannot be used: {error}.", "random_state") from None
    return np.asarray(draw(generator, size))


def unwrap(values: Floats) -> float | Floats:
    """A float for a number, and an array for an array."""
    return float(values) if values.ndim == 0 else values
