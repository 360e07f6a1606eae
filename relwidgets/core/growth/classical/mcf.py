"""The mean cumulative function: failures a unit, with no model of their rate."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy import special

from ... import checks
from ...cautions import Caution, once
from ...code import Expression
from ...errors import InputError
from ...kernels.compiled import Floats, Integers
from ...result import Reproducible, Verdict
from ..histories import Ends, Histories, Times, histories_of
from . import text

Variance = Literal["auto", "robust", "poisson"]
_MANY_UNITS = 10


@dataclass(frozen=True, repr=False, eq=False)
class MeanCumulative(Reproducible):
    """The result of `mean_cumulative`.

    Attributes
    ----------
    table : DataFrame
        A row for each failure time, with the columns time, units (those being watched), mean,
        standard_error, low and high.
    level : float
        The confidence level of the limits.
    variance : str
        The variance that was used: "robust" or "poisson".
    histories : Histories
        The failure times that were used.
    interval_method : str
        How the limits at `level` were found.
    """

    table: pd.DataFrame
    level: float
    interval_method: str
    notes: tuple[str, ...]
    histories: Histories | None = None
    variance: Variance = "auto"

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The doubts about the log, and any ages at which no unit was watched."""
        if self.histories is None:
            return ()
        return once(self.histories.cautions, _unwatched(self.histories))

    def _verdict(self, exposure_unit: str) -> Verdict:
        headline = text.mean_cumulative_headline(
            self.table, self.level, self.interval_method, exposure_unit
        )
        return Verdict(headline, "", self.cautions)

    def expression(self) -> Expression:
        """Return the call that makes this result."""
        assert self.histories is not None
        return self.histories.call_of(
            "rw.mean_cumulative", level=self.level, variance=self.variance
        )


def mean_cumulative(
    times: Times,
    *,
    end: Ends = None,
    phase: object = None,
    level: float = 0.8,
    variance: Variance = "auto",
) -> MeanCumulative:
    """Estimate the mean number of failures that a unit has had by each age, by Nelson's method.

    A log may have late entry or watched windows. Each unit then counts only while it is watched.

    Parameters
    ----------
    times : list, mapping or FailureLog
        The failure times since the start; a mapping from each system to its own; or a log.
    end : float or mapping, optional
        When the test stopped, or each system's end by name. Leave it out if the test stopped at
        its last failure, or with a log.
    phase : str, optional
        With a log of several phases, the one to use.
    level : float, default 0.8
        The confidence level of the two-sided limits.
    variance : {"auto", "robust", "poisson"}, default "auto"
        The robust variance allows for units that differ, but needs many. "auto" takes it from
        ten units on, and the Poisson variance below that.

    Returns
    -------
    MeanCumulative

    Examples
    --------
    >>> times = {"A": [100, 400], "B": [250]}
    >>> rw.mean_cumulative(times, end=500).table["mean"].tolist()
    [0.5, 1.0, 1.5]
    """
    histories = histories_of(times, end, phase, "The mean cumulative function", uses_windows=True)
    return fit_mean_cumulative(histories, level, variance)


def fit_mean_cumulative(histories: Histories, level: float, variance: Variance) -> MeanCumulative:
    level, ends = checks.probability("level", level), histories.ends
    if checks.choice("variance", variance, ("auto", *text.VARIANCES)) == "auto":
        variance = "robust" if len(ends) >= _MANY_UNITS else "poisson"
    if variance == "robust" and len(ends) == 1:
        raise InputError('must be "auto", "poisson" or, with several units, "robust".', "variance")
    if not len(histories.times):
        raise InputError("The mean cumulative function is zero throughout: there is no failure.")
    times, counts = np.unique(histories.times, return_counts=True)
    running = _at_risk(histories, times)
    mean, variances = np.cumsum(counts / running), np.cumsum(counts / running**2)
    if variance == "robust":
        variances = _robust(histories, times, running.astype(float), variances)
    factor = np.exp(special.ndtri((1 + level) / 2) * np.sqrt(variances) / mean)
    table = pd.DataFrame(
        {"time": times, "units": running, "mean": mean, "standard_error": np.sqrt(variances)}
        | {"low": mean / factor, "high": mean * factor}
    )
    notes = (*([text.UNITS_ALIKE] if variance == "poisson" else []), *text.data_notes(histories))
    return MeanCumulative(table, level, text.VARIANCES[variance], notes, histories, variance)


def _spans(histories: Histories, times: Floats) -> tuple[Integers, Integers]:
    """For each window, the first of the times that it covers, and the one after its last.

    A unit is at risk just after it enters. At the moment of entry it counts only if that is
    age 0, or if it failed then.
    """
    units, starts, ends = histories.watched
    at_entry = starts == 0
    for window in np.flatnonzero(np.isin(starts, times) & ~at_entry):
        at_entry[window] = starts[window] in histories.of_unit(units[window])
    first = np.where(
        at_entry, np.searchsorted(times, starts), np.searchsorted(times, starts, side="right")
    )
    return first, np.searchsorted(times, ends, side="right")


def _at_risk(histories: Histories, times: Floats) -> Integers:
    entered, left = (np.bincount(at, minlength=len(times) + 1) for at in _spans(histories, times))
    return np.cumsum(entered - left)[:-1]


def _robust(histories: Histories, times: Floats, running: Floats, expected: Floats) -> Floats:
    """Σ over units of (its own weighted count − what it was expected to add)²."""
    variances, steps = np.zeros(len(times)), np.diff(expected, prepend=0)
    spans = np.column_stack(_spans(histories, times))
    for unit in range(len(histories.ends)):
        own = np.bincount(np.searchsorted(times, histories.of_unit(unit)), minlength=len(times))
        excess = own / running
        for first, stop in spans[histories.watched.units == unit]:
            excess[first:stop] -= steps[first:stop]
        variances += np.cumsum(excess) ** 2
    return variances


def _unwatched(histories: Histories) -> list[Caution]:
    _, starts, ends = histories.watched
    order = np.argsort(starts)
    reached = np.append(0, np.maximum.accumulate(ends[order])[:-1])
    holes = np.where(starts[order] <= histories.times.max(), starts[order] - reached, 0)
    widest = holes.argmax()
    return (
        [text.unwatched_ages(reached[widest], starts[order][widest])] if holes[widest] > 0 else []
    )
