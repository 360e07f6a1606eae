"""The share of the time for which a system is up."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Result

MODELS = ("lognormal", "exponential")
_DRAWS = 100_000


@dataclass(frozen=True, repr=False, eq=False)
class Availability(Result):
    """The distribution of an availability, from `availability`.

    Attributes
    ----------
    model : str
        The distribution that the downtimes were taken to have.
    mean_downtime : float
        The average of the downtimes, such as the mean time to repair.
    notes : tuple of str
        What was assumed.
    """

    model: str
    mean_downtime: float
    notes: tuple[str, ...]
    _odds: Any  # the distribution of downtime over uptime

    def ppf(self, q: ArrayLike) -> Any:
        """Return the availability that there is a chance `q` of being below.

        Parameters
        ----------
        q : float or array
            The chance, from 0 to 1.

        Returns
        -------
        float or array
        """
        return (1 / (1 + np.asarray(self._odds.isf(checks.chances("q", q)))))[()]

    def sf(self, x: ArrayLike) -> Any:
        """Return the chance that the availability is above `x`.

        Parameters
        ----------
        x : float or array
            An availability, such as 0.9.

        Returns
        -------
        float or array
        """
        return np.asarray(self._odds.cdf(1 / checks.array("x", x).clip(1e-300, 1) - 1))[()]

    def cdf(self, x: ArrayLike) -> Any:
        """Return the chance that the availability is at most `x`.

        Parameters
        ----------
        x : float or array
            An availability, such as 0.9.

        Returns
        -------
        float or array
        """
        return 1 - self.sf(x)

    def median(self) -> float:
        """Return the availability that it is as likely to be above as below.

        Returns
        -------
        float
        """
        return float(self.ppf(0.5))

    def interval(self, confidence: float) -> tuple[float, float]:
        """Return the central range that holds this share of the belief.

        Parameters
        ----------
        confidence : float
            The share, such as 0.8.

        Returns
        -------
        tuple of float
        """
        tail = (1 - checks.probability("confidence", confidence)) / 2
        return float(self.ppf(tail)), float(self.ppf(1 - tail))

    def describe(self, exposure_unit: str = "") -> str:
        low, high = self.interval(0.8)
        return f"The availability is {self.median():.1%} (80% range {low:.1%} to {high:.1%})."


class _Drawn:
    def __init__(self, draws: Floats) -> None:
        self.draws = np.sort(draws)

    def isf(self, q: Floats) -> Floats:
        return np.asarray(np.quantile(self.draws, 1 - q))

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(np.searchsorted(self.draws, x) / len(self.draws))


def mean_downtimes(downtimes: Floats, size: int, generator: np.random.Generator) -> Floats:
    """Draw the mean of lognormal downtimes, of which some may be zero."""
    logs = np.log(downtimes[downtimes > 0])
    if len(logs) < 3 or np.ptp(logs) == 0:
        raise InputError(
            "must hold at least three times above zero, not all the same, to show their spread.",
            "downtimes",
            'With fewer, give model="exponential".',
        )
    variances = logs.var() * len(logs) / generator.chisquare(len(logs) - 1, size)
    centres = generator.normal(logs.mean(), np.sqrt(variances / len(logs)))
    zeros = len(downtimes) - len(logs)
    shares = generator.beta(len(logs), zeros, size) if zeros else 1.0
    return np.asarray(shares * np.exp(np.minimum(centres + variances / 2, 300)))


def availability(
    *, failures: int, uptime: float, downtimes: ArrayLike, model: str = "lognormal"
) -> Availability:
    """Estimate an availability: the mean uptime, over the mean uptime plus the mean downtime.

    For inherent availability, give the repair times. For operational availability, add each
    repair's delay to it. Failures are taken to come at a constant rate.

    Parameters
    ----------
    failures : int
        The number of failures, at least 1.
    uptime : float
        The operating time in which they came.
    downtimes : array
        The length of each stop that was timed, in the same unit as `uptime`.
    model : {"lognormal", "exponential"}, default "lognormal"
        The distribution of the downtimes. Real ones have a long tail, for which the exponential
        model gives too narrow a range.

    Returns
    -------
    Availability

    Examples
    --------
    >>> rw.availability(failures=12, uptime=2400, downtimes=[15] * 12, model="exponential")
    The availability is 93.0% (80% range 88.7% to 95.8%).
    <BLANKLINE>
    Note: Downtimes are taken to be exponential.
    """
    count, up = checks.count("failures", failures), checks.positive("uptime", uptime)
    times = checks.positives("downtimes", downtimes, or_zero=True).ravel()
    if not count:
        raise InputError("must be at least 1, since no stop has been seen.", "failures")
    if not times.any():
        raise InputError("must hold at least one time above zero.", "downtimes")
    odds: Any
    if checks.choice("model", model, MODELS) == "exponential":
        odds = stats.f(2 * count, 2 * len(times), scale=count / up * times.mean())
    else:
        generator = np.random.default_rng(0)
        rates = generator.gamma(count, 1 / up, _DRAWS)
        odds = _Drawn(rates * mean_downtimes(times, _DRAWS, generator))
    return Availability(model, float(times.mean()), (f"Downtimes are taken to be {model}.",), odds)
