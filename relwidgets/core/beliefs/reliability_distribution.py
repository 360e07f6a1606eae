"""A belief seen as a distribution of a one-shot system's reliability."""

import math
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..kernels.compiled import Floats
from ..wording import reliability_of
from .distribution import Seed, drawing, unwrap
from .forms.curve import Curve, position


@dataclass(frozen=True, repr=False)
class ReliabilityDistribution:
    """The methods of SciPy's frozen distributions, on 0 to 1."""

    _curve: Curve

    def __repr__(self) -> str:
        low, high = map(reliability_of, self.interval(0.8))
        return f"Reliability: median {reliability_of(self.median())}, 80% interval {low} to {high}"

    def mean(self) -> float:
        """Return the mean, which is the chance that the next trial works.

        Returns
        -------
        float
        """
        x, weights = self._curve.plain
        return float(weights @ np.exp(-np.exp(x)))

    def var(self) -> float:
        """Return the variance.

        Returns
        -------
        float
        """
        x, weights = self._curve.plain
        failing = -np.expm1(-np.exp(x))
        return float(weights @ (failing - weights @ failing) ** 2)

    def std(self) -> float:
        """Return the standard deviation.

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
        return self.ppf(tail), self.ppf(1 - tail)

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: ArrayLike) -> Floats: ...
    def pdf(self, x: ArrayLike) -> float | Floats:
        """Return the probability density at `x`. It is given as 0 at both ends.

        Parameters
        ----------
        x : float or array
            The reliability to ask about.

        Returns
        -------
        float or array
        """
        values = checks.array("x", x)
        inside = (values > 0) & (values < 1)
        at = position(np.where(inside, values, 0.5))
        return unwrap(np.where(inside, np.exp(self._curve.log_density(at) - at + np.exp(at)), 0.0))

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Floats: ...
    def cdf(self, x: ArrayLike) -> float | Floats:
        """Return the chance of a value at or below `x`.

        Parameters
        ----------
        x : float or array
            The reliability to ask about.

        Returns
        -------
        float or array
        """
        return unwrap(self._curve.tail(position(checks.array("x", x)), below=False))

    @overload
    def sf(self, x: float) -> float: ...
    @overload
    def sf(self, x: ArrayLike) -> Floats: ...
    def sf(self, x: ArrayLike) -> float | Floats:
        """Return the chance of a value above `x`.

        Parameters
        ----------
        x : float or array
            The reliability to ask about.

        Returns
        -------
        float or array
        """
        return unwrap(self._curve.tail(position(checks.array("x", x)), below=True))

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
        chances = checks.array("q", q)
        x = [self._curve.quantile(checks.between("q", p, 0, 1), below=False) for p in chances.flat]
        return unwrap(np.exp(-np.exp(np.reshape(x, chances.shape))))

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
        return self.ppf(1 - checks.array("q", q))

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
        x = np.union1d(self._curve.plain[0], self._curve.edges)
        chances = drawing(lambda generator, shape: generator.random(shape), size, random_state)
        return unwrap(
            np.asarray(np.exp(-np.exp(np.interp(chances, self._curve.tail(x, below=True), x))))
        )
