"""Duane's plot: a straight line through the cumulative MTBF, on logarithmic axes."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...cautions import Caution
from ...code import Expression
from ...errors import InputError
from ...result import Reproducible, Verdict
from ..histories import Ends, Histories, Times, histories_of
from . import text


@dataclass(frozen=True, repr=False, eq=False)
class Duane(Reproducible):
    """The result of `duane`.

    Attributes
    ----------
    growth_rate : float
        The line's slope.
    cumulative_mtbf : float
        The line's height at `exposure`, the end of the test.
    mtbf : float
        The instantaneous MTBF there, which is that over 1 − `growth_rate`.
    exposure : float
        The exposure of all units together.
    histories : Histories
        The failure times that were used.
    points : DataFrame
        The columns exposure and cumulative_mtbf, with a row for each failure time.
    """

    growth_rate: float
    cumulative_mtbf: float
    mtbf: float
    exposure: float
    points: pd.DataFrame
    notes: tuple[str, ...]
    histories: Histories | None = None

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The doubts about the log."""
        return self.histories.cautions if self.histories else ()

    def _verdict(self, exposure_unit: str) -> Verdict:
        headline = text.duane_headline(
            self.growth_rate, self.cumulative_mtbf, self.mtbf, exposure_unit
        )
        return Verdict(headline, "", self.cautions)

    def expression(self) -> Expression:
        """Return the call that makes this result."""
        assert self.histories is not None
        return self.histories.call_of("rw.duane")


def duane(times: Times, *, end: Ends = None, phase: object = None) -> Duane:
    """Fit Duane's line to the cumulative MTBF, by least squares on logarithmic axes.

    Parameters
    ----------
    times : list, mapping or FailureLog
        The failure times since the start; a mapping from each system to its own; or a log.
    end : float or mapping, optional
        When the test stopped, or each system's end by name. Leave it out if the test stopped at
        its last failure, or with a log.
    phase : str, optional
        With a log of several phases, the one to use.

    Returns
    -------
    Duane

    Examples
    --------
    >>> line = rw.duane([40, 110, 210, 340, 500, 690, 920, 1180], end=1500)
    >>> round(line.mtbf)
    255
    """
    return fit_duane(histories_of(times, end, phase, "Duane's plot"))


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
    return Duane(
        slope,
        math.exp(height),
        math.exp(height) / (1 - slope),
        histories.exposure,
        pd.DataFrame({"exposure": exposures, "cumulative_mtbf": mtbfs}),
        (text.DUANE_HAS_NO_LIMITS, *text.data_notes(histories, side_by_side=True)),
        histories,
    )
