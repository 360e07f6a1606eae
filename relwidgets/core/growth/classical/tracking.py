"""Crow-AMSAA tracking: the power-law process, fitted by maximum likelihood."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from ... import checks
from ...errors import InputError
from ...records import FailureLog
from ...result import Result
from ...wording import amount, chance, figure, percent, stated
from ..histories import Ends, Histories, Times, grouped, histories_of
from . import bounds, fit_tests
from .fit_tests import FitTest

_BETAS = 1e-3, 30.0  # further out, powers of time overflow
_REJECT_BELOW = 0.05


@dataclass(frozen=True, repr=False, eq=False)
class CrowAmsaa(Result):
    """Each system expects `scale` × t^`beta` failures by time t.

    Attributes:
        beta, scale: Maximum-likelihood estimates. A `beta` under 1 is growth.
        unbiased_beta: None where no formula holds: grouped data, or unequal ends.
        mtbf: The instantaneous MTBF at `end`, the longest any system ran.
        cumulative_mtbf: Exposure over failures: an average over the whole test.
        interval, beta_interval: Two-sided limits at `level`, for `mtbf` and `beta`.
        interval_method: How the limits were found.
        fit_test: method, statistic and p_value; None with too few failures.
    """

    beta: float
    scale: float
    unbiased_beta: float | None
    mtbf: float
    cumulative_mtbf: float
    interval: tuple[float, float]
    beta_interval: tuple[float, float]
    interval_method: str
    level: float
    end: float
    fit_test: FitTest | None
    histories: Histories

    @property
    def notes(self) -> tuple[str, ...]:
        """How the test stopped, and how the limits were found."""
        histories = self.histories
        stop = "at its last failure" if histories.stopped_at_failure else "at a set time"
        several = "Each system is on its own clock, and all share one power law."
        return (
            f"The test is taken to have stopped {stop}.",
            *(["The failures are known only by interval."] if histories.interval_ends else []),
            *([several] if len(histories.ends) > 1 else []),
            f"Limits: {self.interval_method}.",
            *histories.notes,
        )

    def describe(self, exposure_unit: str = "") -> str:
        """Both MTBFs by name, the trend, and the test of fit."""
        low, high = self.interval
        least, most = self.beta_interval
        trend = "growth" if most < 1 else "decline" if least > 1 else "no clear trend"
        return (
            f"The instantaneous MTBF at {stated(self.end, exposure_unit)} is "
            f"{amount(self.mtbf, exposure_unit, 3)}, with {percent(self.level)} confidence limits "
            f"of {figure(low, 3)} and {figure(high, 3)} ({self.interval_method}). The cumulative "
            f"MTBF is {amount(self.cumulative_mtbf, exposure_unit, 3)}. β is "
            f"{figure(self.beta, 3)} ({figure(least, 3)} to {figure(most, 3)}): {trend}. "
            f"{self._fit_verdict}"
        )

    @property
    def _fit_verdict(self) -> str:
        if self.fit_test is None:
            return "There are too few failures to test the power law."
        method, _, p_value = self.fit_test
        verdict = "rejects" if p_value < _REJECT_BELOW else "does not reject"
        return f"The {method} test {verdict} the power law (p-value {chance(p_value)})."


def crow_amsaa(
    times: Times,
    *,
    end: Ends = None,
    failures: ArrayLike | None = None,
    phase: object = None,
    level: float = 0.8,
) -> CrowAmsaa:
    """Fit the Crow-AMSAA model.

    Args:
        times: Failure times since the start; a mapping from each system to its own; or a log.
        end: When the test stopped, or each system's by name. None if at the last failure.
        failures: For grouped data, the count in each interval. `times` are then their ends.
        phase: With a log of several phases, the one to use.
        level: Of the two-sided limits.
    """
    if failures is None:
        return fit_power_law(histories_of(times, end, phase), level)
    if end is not None or phase is not None or isinstance(times, FailureLog | dict):
        raise InputError("goes with a list of the intervals' ends, and nothing else.", "failures")
    return fit_power_law(grouped(np.asarray(times), failures), level)


def fit_power_law(histories: Histories, level: float) -> CrowAmsaa:
    level, count = checks.probability("level", level), len(histories.times)
    least = 2 if histories.stopped_at_failure else 1
    if count < least:
        needed = "two failures, if it stops at one" if least == 2 else "one failure"
        raise InputError(f"Crow-AMSAA needs a test with at least {needed}.")
    if histories.interval_ends and len(np.unique(np.concatenate(histories.interval_ends))) == 1:
        raise InputError("Crow-AMSAA cannot see a trend in one interval.")
    end = float(histories.after_zero("Crow-AMSAA").ends.max())
    likelihood = _Likelihood(histories, end)
    beta = likelihood.best()
    total, centre, _ = likelihood.ends(beta)
    mtbf = end * total / (count * beta)
    tails = np.array([1 - level, 1 + level]) / 2
    if (histories.ends == end).all() and not histories.interval_ends:
        free = count - histories.stopped_at_failure
        exact = (
            bounds.failure_terminated if histories.stopped_at_failure else bounds.time_terminated
        )
        ratios, method = np.array(exact(count, level)), "Crow's exact limits"
        betas = beta * special.gammaincinv(free, tails) / count
        unbiased = beta * (free - 1) / count if free > 1 else None
    else:
        # log(expected count) and β are independent, to first order.
        variance = 1 / likelihood.information(beta)
        spread = math.sqrt(1 / count + (1 / beta - centre) ** 2 * variance)
        with np.errstate(over="ignore"):
            ratios = np.exp(special.ndtri(tails) * spread)
            betas = beta * np.exp(special.ndtri(tails) * math.sqrt(variance) / beta)
        method, unbiased = "Fisher-matrix limits, on the log scale", None
    log_scale = math.log(count / total) - beta * math.log(end)
    if abs(log_scale) > 700:
        raise InputError("Crow-AMSAA's scale is out of range here. Use another unit of time.")
    scale = math.exp(log_scale)
    return CrowAmsaa(
        beta=beta,
        scale=scale,
        unbiased_beta=unbiased,
        mtbf=mtbf,
        cumulative_mtbf=histories.exposure / count,
        interval=(mtbf * float(ratios[0]), mtbf * float(ratios[1])),
        beta_interval=(float(betas[0]), float(betas[1])),
        interval_method=method,
        level=level,
        end=end,
        fit_test=fit_tests.chi_square(histories, scale, beta)
        if histories.interval_ends
        else fit_tests.cramer_von_mises(histories),
        histories=histories,
    )


class _Likelihood:
    """Of β, with the scale at its best. Times are logarithms, as shares of the longest."""

    def __init__(self, histories: Histories, end: float) -> None:
        self.times = np.log(histories.times / end)
        self.stops = np.log(histories.ends[histories.ends > 0] / end)
        self.widths = None  # log(end / start) of each failure's interval, but for the first
        if histories.interval_ends:
            starts = np.concatenate(
                [
                    np.append(0, edges)[np.searchsorted(edges, histories.of_unit(unit))]
                    for unit, edges in enumerate(histories.interval_ends)
                ]
            )
            self.widths = np.log(histories.times[starts > 0] / starts[starts > 0])

    def ends(self, beta: float) -> tuple[float, float, float]:
        """Σ T^β, and the mean and variance of log T under those weights."""
        powers = np.exp(beta * self.stops)
        centre = powers @ self.stops / powers.sum()
        return float(powers.sum()), centre, powers @ (self.stops - centre) ** 2 / powers.sum()

    def slope(self, beta: float) -> float:
        count = len(self.times)
        own = count / beta
        if self.widths is not None:
            own = (self.widths * np.exp(-beta * self.widths) / -np.expm1(-beta * self.widths)).sum()
        return float(own + self.times.sum() - count * self.ends(beta)[1])

    def information(self, beta: float) -> float:
        count = len(self.times)
        own = count / beta**2
        if self.widths is not None:
            decays = -beta * self.widths
            own = (self.widths**2 * np.exp(decays) / np.expm1(decays) ** 2).sum()
        return float(own + count * self.ends(beta)[2])

    def best(self) -> float:
        low, high = _BETAS
        if self.slope(low) <= 0 or self.slope(high) >= 0:
            crowded = "start" if self.slope(low) < 0 else "end"
            raise InputError(
                f"Crow-AMSAA has no estimate of β from {low:g} to {high:g}: the failures are "
                f"all at or near the {crowded} of the test."
            )
        return float(optimize.brentq(self.slope, low, high, xtol=1e-14))
