"""The forms in which the parsers hold a log: its rows, its series and its history.

A series is one unit in one phase. Everything is held in NumPy arrays, since hundreds of readings
of one table may be tried.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...core.caching import cached_property
from ...core.kernels.compiled import Floats, Integers
from ..files.sheet import Mask

# A reading only shows how far the unit has run. LEFT and INTERVAL are failures that came at some
# time before the row's. A LENGTH is a series' whole exposure, whatever the log's clock counts from.
FAILURE, END, LEFT, DOWN, READING, INTERVAL, START, LENGTH = range(8)
IN_LOG, IN_SECOND_TABLE, TYPED_IN = range(3)
ROUNDING = 1e-9  # relative; sums and differences of decimals are not exact

Rows = NDArray[np.void]
Names = NDArray[np.object_]
_ROW = np.dtype(
    [(name, np.int64) for name in ("series", "count", "mode", "row")]  # row: its place in its table
    + [(name, np.float64) for name in ("time", "entry", "earliest")]
    + [(name, np.int8) for name in ("kind", "origin")],
    align=True,
)
_BLANK = np.array((0, 1, 0, 0, np.nan, np.nan, np.nan, FAILURE, IN_LOG), _ROW)
_RAW = np.dtype((np.void, _ROW.itemsize))


def new_rows(size: int, **fields: Any) -> Rows:
    return changed(_BLANK.view(_RAW).repeat(size).view(_ROW), **fields)


def changed(rows: Rows, **fields: Any) -> Rows:
    copy = rows.view(_RAW).copy().view(_ROW)  # as bytes, which is many times quicker
    for name, value in fields.items():
        copy[name] = value
    return copy


def joined(*parts: Rows) -> Rows:
    return np.concatenate([part.view(_RAW) for part in parts]).view(_ROW)


def of_kind(rows: Rows, kind: int) -> Rows:
    return rows.compress(rows["kind"] == kind)


def highest(groups: Integers, values: Floats, size: int) -> Floats:
    """Return each group's highest value, or NaN if it has none."""
    found = np.full(size, np.nan)
    np.fmax.at(found, groups, values)
    return found


def lowest(groups: Integers, values: Floats, size: int) -> Floats:
    return -highest(groups, -values, size)


def latest(rows: Rows, size: int) -> Floats:
    """Return each series' latest time."""
    return highest(rows["series"], rows["time"], size)


def combined(*codes: Integers) -> Integers:
    """Return a number from 0 up for each combination of codes, in order of appearance."""
    found = np.zeros(len(codes[0]), dtype=np.int64)
    for own in codes:
        found = pd.factorize(found * (own.max(initial=0) + 1) + own)[0].astype(np.int64)
    return found


def running_sum(groups: Integers, values: NDArray[Any]) -> Floats:
    """Return the sum so far within each group, in the order of the rows."""
    order = np.argsort(groups, kind="stable")
    own = values[order].astype(np.longdouble)  # so that an earlier group's sum cancels exactly
    sums = own.cumsum()
    first = np.searchsorted(groups[order], groups[order])
    found = np.empty(len(values))
    found[order] = sums - sums[first] + own[first]
    return found


def keyed(series: Integers, times: Floats) -> NDArray[np.complex128]:
    """Return keys that sort by series and then by time, as complex numbers do."""
    keys = series.astype(np.complex128)
    keys.imag = times
    return keys


@dataclass(frozen=True)
class Series:
    """The names of each series. Lives that have no names have "" for their unit."""

    unit: Names
    phase: Names
    variant: Names

    def __len__(self) -> int:
        return len(self.unit)

    def take(self, which: Integers | Mask) -> "Series":
        return Series(self.unit[which], self.phase[which], self.variant[which])


@dataclass(frozen=True)
class History:
    """What a parser makes of a table.

    Attributes
    ----------
    rows : Rows
        Every row, with its time since its series began.
    windows : Rows
        The stretches that were watched, each from its `entry` to its `time`.
    weights : Integers
        How many equal units each series stands for. One that is filtered out has 0.
    unended : Mask
        The series whose exposure is not stated, and so stops at their last row.
    grouped : bool
        Whether each time is the end of an interval, within which its failures came.
    """

    series: Series
    rows: Rows
    windows: Rows
    weights: Integers
    unended: Mask
    grouped: bool = False
    odometer_starts: Floats | None = None
    started_at_zero: list[str] = field(default_factory=list)  # units whose odometer is assumed to

    @cached_property
    def failures(self) -> Rows:
        return of_kind(self.rows, FAILURE)

    @property
    def exposure(self) -> Floats:
        """The exposure of one unit of each series."""
        lengths = self.windows["time"] - self.windows["entry"]
        return np.bincount(self.windows["series"], lengths, len(self.series)).astype(float)


def first_places(codes: Integers) -> Integers:
    """Return where each code first appears, in the order of the codes, without sorting them."""
    first = np.full(codes.max(initial=-1) + 1, len(codes))
    np.minimum.at(first, codes, np.arange(len(codes)))
    return first[first < len(codes)]
