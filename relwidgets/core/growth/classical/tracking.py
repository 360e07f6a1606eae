"""Crow-AMSAA tracking: the power-law process, fitted by maximum likelihood."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from ... import checks
from ...cautions import Caution, once
from ...code import Expression
from ...errors import InputError
from ...records import FailureLog
from ...result import Reproducible, Verdict
from ..histories import Ends, Histories, Times, grouped, histories_of
from . import bounds, fit_tests, text
from .fit_tests import FitTest

_BETAS = 1e-3, 30.0  # further out, powers of time overflow


@dataclass(frozen=True, repr=False, eq=False)
class CrowAmsaa(Reproducible):
    """The result of `crow_amsaa`. Each system expects ``scale * t**beta`` failures by time t.

    Attributes
    ----------
    beta, scale : float
        The maximum-likelihood estimates. A `beta` under 1 is growth.
    unbiased_beta : float or None
        None where no formula holds: with grouped data, unequal ends or watched windows.
    mtbf : float
        The instantaneous MTBF at `end`.
    cumulative_mtbf : float
        The exposure over the failures, which is an average over the whole test.
    interval, beta_interval : tuple of float
        The two-sided confidence limits at `level`, for `mtbf` and for `beta`.
    interval_method : str
        How the limits were found.
    level : float
        The confidence level of the limits.
    histories : Histories
        The failure times that were used.
    end : float
        The greatest age that any system reached.
    fit_test : FitTest or None
        Its method, statistic and p_value. None with too few failures, or with watched windows.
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
        return text.power_law_notes(self.histories, self.interval_method)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The doubts about the log, and any sign that the power law does not fit."""
        test = self.fit_test
        return once(self.histories.cautions, [text.poor_fit(test)] if test and test.rejects else [])

    def _verdict(self, exposure_unit: str) -> Verdict:
        limits = self.interval, self.level, self.interval_method
        headline = text.power_law_headline(self.end, self.mtbf, *limits, exposure_unit)
        trend = text.power_law_trend(
            self.cumulative_mtbf, self.beta, self.beta_interval, exposure_unit
        )
        check = text.power_law_check(self.fit_test, self.histories)
        return Verdict(headline, f"{trend} {check}".rstrip(), self.cautions)

    def expression(self) -> Expression:
        """Return the call that makes this fit."""
        return self.histories.call_of("rw.crow_amsaa", level=self.level)


def crow_amsaa(
    times: Times,
    *,
    end: Ends = None,
    failures: ArrayLike | None = None,
    phase: object = None,
    level: float = 0.8,
) -> CrowAmsaa:
    """Fit the Crow-AMSAA model, in which the failure rate is a power of the time on test.

    A log may have late entry or watched windows. Only what was watched then counts.

    Parameters
    ----------
    times : list, mapping or FailureLog
        The failure times since the start; a mapping from each system to its own; or a log.
    end : float or mapping, optional
        When the test stopped, or each system's end by name. Leave it out if the test stopped at
        its last failure, or with a log.
    failures : list of int, optional
        For grouped data, the count in each interval. `times` are then the intervals' ends.
    phase : str, optional
        With a log of several phases, the one to use.
    level : float, default 0.8
        The confidence level of the two-sided limits.

    Returns
    -------
    CrowAmsaa

    Examples
    --------
    >>> round(rw.crow_amsaa([3, 10, 45, 120, 260], end=400).beta, 3)
    0.403
    """
    if failures is None:
        return fit_power_law(
            histories_of(times, end, phase, "Crow-AMSAA", uses_windows=True), level
        )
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
    if (histories.ends == end).all() and not (histories.interval_ends or histories.windows):
        free = count - histories.stopped_at_failure
        exact = (
            bounds.failure_terminated if histories.stopped_at_failure else bounds.time_terminated
        )
        ratios, method = np.array(exact(count, level)), text.EXACT_LIMITS
        betas = beta * special.gammaincinv(free, tails) / count
        unbiased = beta * (free - 1) / count if free > 1 else None
    else:
        # log(expected count) and β are independent, to first order.
        variance = 1 / likelihood.information(beta)
        spread = math.sqrt(1 / count + (1 / beta - centre) ** 2 * variance)
        with np.errstate(over="ignore"):
            ratios = np.exp(special.ndtri(tails) * spread)
            betas = beta * np.exp(special.ndtri(tails) * math.sqrt(variance) / beta)
        method, unbiased = text.FISHER_LIMITS, None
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
        _, entries, exits = histories.watched
        edges = np.concatenate([exits, entries])
        self.stops = np.log(edges[edges > 0] / end)
        self.signs = np.repeat([1.0, -1.0], len(exits))[edges > 0]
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
        """Σ (end^β − start^β) over the windows, and two derivatives of its logarithm."""
        powers = self.signs * np.exp(beta * self.stops)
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
