"""Duane's plot: a straight line through the cumulative MTBF, on logarithmic axes."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError
from ...result import Result
from ...wording import amount, figure
from ..histories import Ends, Histories, Times, histories_of


@dataclass(frozen=True, repr=False, eq=False)
class Duane(Result):
    """The result of `duane`.

    Attributes:
        growth_rate: The line's slope.
        cumulative_mtbf: The line's height at `exposure`, the end of the test.
        mtbf: The instantaneous MTBF there, which is that over 1 − `growth_rate`.
        points: exposure and cumulative_mtbf, at each failure.
    """

    growth_rate: float
    cumulative_mtbf: float
    mtbf: float
    exposure: float
    points: pd.DataFrame
    notes: tuple[str, ...]

    def describe(self, exposure_unit: str = "") -> str:
        """The slope, and both MTBFs by name."""
        return (
            f"The growth rate is {figure(self.growth_rate, 3)}. At the end of the test the line "
            f"gives a cumulative MTBF of {amount(self.cumulative_mtbf, exposure_unit, 3)}, and an "
            f"instantaneous MTBF of {amount(self.mtbf, exposure_unit, 3)}."
        )


def duane(times: Times, *, end: Ends = None, phase: object = None) -> Duane:
    """Fit Duane's line by least squares. The arguments are as in `crow_amsaa`."""
    return fit_duane(histories_of(times, end, phase))


def fit_duane(histories: Histories) -> Duane:
    times, counts = np.unique(histories.after_zero("Duane's plot").times, return_counts=True)
    if len(times) < 2:
        raise InputError("Duane's plot needs failures at two or more different times.")
    exposures = histories.combined(times)
    mtbfs = exposures / counts.cumsum()
    x, y = np.log(exposures / histories.exposure), np.log(mtbfs)
    slope = float((x - x.mean()) @ y / ((x - x.mean()) ** 2).sum())
    height = y.mean() - slope * x.mean()
    if abs(height) > 700:
        raise InputError("Duane's line is too steep to extend: the failures come all at once.")
    no_limits = "Its points are not independent, so the line has no confidence limits."
    return Duane(
        slope,
        math.exp(height),
        math.exp(height) / (1 - slope),
        histories.exposure,
        pd.DataFrame({"exposure": exposures, "cumulative_mtbf": mtbfs}),
        (no_limits, *histories.side_by_side, *histories.notes),
    )
