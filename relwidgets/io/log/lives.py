"""Rows that each hold a life: failed, still running, or found to have failed."""

import numpy as np

from ...core.errors import InputError
from ...core.kernels.compiled import Floats, Integers
from ...core.wording import quoted
from ..files.sheet import Mask
from . import timeline
from .cells import Cells
from .rows import (
    END,
    FAILURE,
    INTERVAL,
    LEFT,
    LENGTH,
    READING,
    History,
    Rows,
    Series,
    changed,
    joined,
)


def timed_rows(cells: Cells, codes: Integers) -> Rows:
    """Return the table's events, with those that its columns of suspensions or exposure hold."""
    kinds = cells.kinds
    read = {
        role: cells.number(role, optional=True)
        for role in ("entry", "earliest", "suspension_time")
        if role in cells
    }
    # With the exposure on every row, a unit with no failures has a row with no time.
    untimed = (cells.modes[0] == 0) & ("end" in cells)
    for role in {"earliest", "suspension_time"} & set(read):
        untimed |= ~np.isnan(read[role])
    if cells.reading.row == "event":  # a row that does not count needs no time
        untimed |= (kinds == READING) | (~cells.kept & (kinds == FAILURE))
    times = cells.number("time", optional=untimed)
    suspended = read.pop("suspension_time", None)
    if "suspension_count" in cells and "count" in cells and suspended is None:
        counts = cells.whole("count")  # a row then holds failures, suspensions or both
    else:
        counts = cells.counts((kinds != FAILURE) | (np.isnan(times) & ("earliest" not in cells)))
    rows = cells.rows(series=codes, time=times, count=counts, **read)
    if "earliest" in cells or ((kinds == LEFT) | (kinds == INTERVAL)).any():
        rows = _between_two_times(cells, rows)

    parts = [rows]
    if suspended is not None:
        if "unit" not in cells and "suspension_count" not in cells:
            suspended = np.where(_are_one_unit(cells, times, suspended), np.nan, suspended)
        parts.append(changed(rows, kind=END, time=suspended, mode=0))
    elif "suspension_count" in cells:
        parts.append(changed(rows, kind=END, mode=0))
    if "suspension_count" in cells:
        if suspended is None:
            parts[1]["count"] = cells.whole("suspension_count")
        else:
            column = cells["suspension_count"]
            own = cells.numbers.counts(column, optional=np.isnan(suspended))
            parts[1]["count"] = np.nan_to_num(own)
        parts[1] = parts[1][parts[1]["count"] > 0]
    if "end" in cells:
        ends = cells.number("end", optional=~np.isnan(times))
        parts.append(changed(rows, kind=LENGTH, time=ends, count=1, mode=0))
    rows = joined(*parts) if len(parts) > 1 else rows
    return rows[~np.isnan(rows["time"])] if np.isnan(rows["time"]).any() else rows


def _are_one_unit(cells: Cells, *times: Floats) -> Mask:
    """A row with both times is two units if the columns are two lists, and otherwise one."""
    both: Mask = ~np.isnan(times[0] + times[1])
    if both.any() and all((np.diff(np.isnan(own).astype(int)) >= 0).all() for own in times):
        cells.notes.append(
            "The failures and the suspensions are read as two lists, so a row with both is two "
            "units. If it is one, add a unit column."
        )
        return np.zeros_like(both)
    if both.any():
        cells.notes.append(
            "A row with both a failure time and a suspension time is one unit, which failed."
        )
    return both


def _between_two_times(cells: Cells, rows: Rows) -> Rows:
    """Give each left- or interval-censored failure the earliest time at which it may have come."""
    kinds, last, earliest = rows["kind"], rows["time"], rows["earliest"]
    if len(lacking := rows[(kinds == INTERVAL) & np.isnan(earliest)]):
        raise InputError(
            f"A failure within an interval needs the interval's start, in {cells.locate(lacking)}.",
            "earliest",
            "Name that column with earliest=.",
        )
    cells.table.refuse(earliest > last, cells["time"], "is before the earliest time.")
    from_start = (kinds == LEFT) & ~(earliest < last)
    if "event" not in cells and (from_start := np.isnan(earliest)).any():
        cells.notes.append(
            f"A row with no {quoted(cells['earliest'].header)} is a unit that had already failed "
            "when it was first inspected."
        )
    survived = np.isnan(last) & ~np.isnan(earliest)
    last = np.where(survived, earliest, last)
    earliest = np.where(from_start, 0.0, earliest)
    earliest = np.where(rows["entry"] > earliest, rows["entry"], earliest)
    kinds = np.where(survived, END, np.where((kinds == LEFT) | (kinds == INTERVAL), FAILURE, kinds))
    return changed(rows, kind=kinds, time=last, earliest=earliest)


def from_lives(cells: Cells) -> History:
    cells.allow(LEFT, INTERVAL)
    if "end" in cells:
        raise InputError("Lifetimes hold their own exposure, so no other can be given.", "exposure")
    codes, series = cells.series()
    return _each_a_unit(cells, series, timed_rows(cells, codes))


def from_life_table(cells: Cells, codes: Integers, series: Series) -> History:
    """The units that neither failed nor ran on were withdrawn. The last survivors are ends."""
    rows = cells.rows(series=codes, time=cells.number("time"), count=cells.counts())
    order = np.lexsort((rows["time"], codes))
    rows, alive = rows[order], cells.numbers.counts(cells["survivors"]).astype(np.int64)[order]
    first = np.diff(rows["series"], prepend=-1) != 0
    withdrawn = np.where(first, 0, np.roll(alive, 1) - rows["count"] - alive)
    if len(odd := rows[withdrawn < 0]):
        raise InputError(
            f"More units failed or ran on than were still running, in {cells.locate(odd)}."
        )
    ends = changed(rows, kind=END, mode=0, count=withdrawn + alive * np.roll(first, -1))
    return _each_a_unit(cells, series, joined(rows, ends))


def _each_a_unit(cells: Cells, series: Series, rows: Rows) -> History:
    if len(none := rows[(rows["count"] == 0) & (rows["kind"] == FAILURE)]):
        cells.notes.append(f"A count of 0 adds no failure, in {cells.locate(none)}.")
    rows = rows[(rows["kind"] != READING) & (rows["count"] > 0)]
    rows["entry"] = np.nan_to_num(rows["entry"])
    timeline.check_entries(cells, rows)
    own = series.take(rows["series"])
    if "unit" not in cells or len(series) < len(rows) or (rows["count"] > 1).any():
        own = Series(np.full(len(rows), "", dtype=object), own.phase, own.variant)
        cells.notes.append(
            "Each row is taken as a unit of its own, which ran until it failed or was stopped. If "
            "units were repaired and ran on, add a unit column."
        )
    rows["series"] = np.arange(len(rows))
    rows["mode"][rows["kind"] == END] = 0
    return History(own, rows, rows, rows["count"].copy(), np.zeros(len(rows), dtype=bool))
