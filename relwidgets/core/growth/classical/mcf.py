"""The mean cumulative function: failures a unit, with no model of their rate."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy import special

from ... import checks
from ...errors import InputError
from ...kernels.compiled import Floats
from ...result import Result
from ...wording import amount, figure, percent
from ..histories import Ends, Histories, Times, histories_of

Variance = Literal["auto", "robust", "poisson"]
_MANY_UNITS = 10
_METHODS = {"robust": "Lawless and Nadeau's robust variance", "poisson": "the Poisson variance"}


@dataclass(frozen=True, repr=False, eq=False)
class MeanCumulative(Result):
    """The result of `mean_cumulative`.

    Attributes:
        table: A row a failure time: time, units (still running), mean, standard_error, low, high.
        interval_method: How the limits at `level` were found.
    """

    table: pd.DataFrame
    level: float
    interval_method: str
    notes: tuple[str, ...]

    def describe(self, exposure_unit: str = "") -> str:
        """The last point."""
        last = self.table.iloc[-1]
        return (
            f"By {amount(last['time'], exposure_unit, 6)} a unit has had {figure(last['mean'], 3)} "
            f"failures on average, with {percent(self.level)} confidence limits of "
            f"{figure(last['low'], 3)} and {figure(last['high'], 3)} ({self.interval_method})."
        )


def mean_cumulative(
    times: Times,
    *,
    end: Ends = None,
    phase: object = None,
    level: float = 0.8,
    variance: Variance = "auto",
) -> MeanCumulative:
    """Nelson's estimate. The other arguments are as in `crow_amsaa`.

    The "robust" variance allows for units that differ, but needs many. "auto" takes it from ten
    units on, and the "poisson" one below that.
    """
    return fit_mean_cumulative(histories_of(times, end, phase), level, variance)


def fit_mean_cumulative(histories: Histories, level: float, variance: Variance) -> MeanCumulative:
    level, ends = checks.probability("level", level), histories.ends
    if checks.choice("variance", variance, ("auto", *_METHODS)) == "auto":
        variance = "robust" if len(ends) >= _MANY_UNITS else "poisson"
    if variance == "robust" and len(ends) == 1:
        raise InputError('must be "auto", "poisson" or, with several units, "robust".', "variance")
    if not len(histories.times):
        raise InputError("The mean cumulative function is zero throughout: there is no failure.")
    times, counts = np.unique(histories.times, return_counts=True)
    running = len(ends) - np.searchsorted(np.sort(ends), times)
    mean, variances = np.cumsum(counts / running), np.cumsum(counts / running**2)
    if variance == "robust":
        variances = _robust(histories, times, running.astype(float), variances)
    factor = np.exp(special.ndtri((1 + level) / 2) * np.sqrt(variances) / mean)
    table = pd.DataFrame(
        {"time": times, "units": running, "mean": mean, "standard_error": np.sqrt(variances)}
        | {"low": mean / factor, "high": mean * factor}
    )
    method = f"{_METHODS[variance]}, on the log scale"
    assumed = "The Poisson variance takes the units to be alike."
    notes = (*([assumed] if variance == "poisson" else []), *histories.notes)
    return MeanCumulative(table, level, method, notes)


def _robust(histories: Histories, times: Floats, running: Floats, expected: Floats) -> Floats:
    """Σ over units of (its own weighted count − what it was expected to add)²."""
    variances = np.zeros(len(times))
    for unit, end in enumerate(histories.ends):
        own = np.bincount(np.searchsorted(times, histories.of_unit(unit)), minlength=len(times))
        if last := np.searchsorted(times, end, side="right"):
            variances += (np.cumsum(own / running) - np.minimum(expected, expected[last - 1])) ** 2
    return variances
