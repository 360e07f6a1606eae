"""From timed rows to a history: when each series was watched, and the checks against that."""

import numpy as np

from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from ...core.wording import in_full, quoted
from ..files.sheet import Mask
from .cells import Cells
from .rows import (
    END,
    FAILURE,
    LENGTH,
    ROUNDING,
    START,
    History,
    Rows,
    Series,
    changed,
    combined,
    highest,
    joined,
    keyed,
    latest,
    lowest,
    new_rows,
    of_kind,
)


def from_zero(cells: Cells, series: Series, rows: Rows) -> History:
    """Return the history of series that were each watched from 0 to their end."""
    rows = changed(rows, kind=np.where(rows["kind"] == LENGTH, END, rows["kind"]))
    _check_ends(cells, series, rows)
    size = len(series)
    last = latest(rows, size)
    windows = new_rows(size, series=np.arange(size), entry=0.0, time=np.nan_to_num(last))
    return History(series, rows, windows, np.ones(size, np.int64), _unended(rows, last))


def _unended(rows: Rows, last: Floats) -> Mask:
    return ~(latest(of_kind(rows, END), len(last)) >= last * (1 - ROUNDING))


def _check_ends(cells: Cells, series: Series, rows: Rows) -> None:
    """Refuse two different ends, and anything that comes after an end."""
    ended, times = rows["kind"] == END, rows["time"]
    if not ended.any():
        return
    by_mode = bool(rows["mode"][ended].any())
    keys = combined(rows["series"], rows["mode"]) if by_mode else rows["series"]
    size = int(keys.max()) + 1
    ends = highest(keys[ended], times[ended], size)[keys]
    if (clashing := ended & (times < ends * (1 - ROUNDING))).any():
        same = rows[ended & (keys == keys[clashing][0])]
        at = same["series"][0]
        raise InputError(
            f"Unit {quoted(series.unit[at])} ends more than once in phase "
            f"{quoted(series.phase[at])}, at different times: see {cells.locate(same)}."
        )
    whole = latest(rows[ended & (rows["mode"] == 0)], len(series))[rows["series"]]
    limits = np.fmin(whole, np.where(rows["kind"] == FAILURE, ends, np.nan))
    if (late := times > limits * (1 + ROUNDING)).any():
        first, where = rows[late][0], cells.locate(rows[late])
        what = "a failure" if first["kind"] == FAILURE else "a row"
        raise InputError(
            f"{where[0].upper()}{where[1:]}: {what} at {in_full(first['time'])} comes after the "
            f"end of unit {quoted(series.unit[first['series']])} in phase "
            f"{quoted(series.phase[first['series']])}, at {in_full(limits[late][0])}."
        )


def from_ages(cells: Cells, series: Series, rows: Rows) -> History:
    """Return the history of series that were watched from an entry age, or in windows."""
    size, by_entry = len(series), "entry" in cells
    starts = of_kind(rows, START)
    if by_entry and len(starts):
        raise InputError("The log has both start rows and entry ages. Keep one of them.", "entry")
    own, ages = (rows, rows["entry"]) if by_entry else (starts, starts["time"])
    first = np.nan_to_num(lowest(own["series"], ages, size))
    several = highest(own["series"], ages, size) > first
    if (lengths := rows["kind"] == LENGTH).any():
        if (unclear := several[rows["series"]] & lengths).any():
            raise InputError(
                f"Unit {quoted(series.unit[rows['series'][unclear][0]])} was watched in several "
                "windows, which hold its exposure, so no other can be given.",
                "exposure",
            )
        cells.notes.append(
            "The exposure that is given for a unit is counted from its entry, not from age 0."
        )
        times = rows["time"] + first[rows["series"]] * lengths
        rows = changed(rows, time=times, kind=np.where(lengths, END, rows["kind"]))
    if by_entry:
        entered = np.where(np.isnan(rows["entry"]), first[rows["series"]], rows["entry"])
        pieces = changed(rows, entry=entered)
        check_entries(cells, pieces)
        if not several.any():
            _check_ends(cells, series, changed(rows, mode=0))
    else:
        pieces = _pairs(cells, series, rows)
    return within(cells, series, rows, pieces)


def check_entries(cells: Cells, rows: Rows) -> None:
    if len(early := rows[rows["entry"] > rows["time"]]):
        raise InputError(
            f"The time {in_full(early['time'][0])} is below the age at entry, "
            f"{in_full(early['entry'][0])}: see {cells.locate(early)}. Both must be ages, counted "
            "from when the unit was new."
        )


def within(cells: Cells, series: Series, rows: Rows, pieces: Rows) -> History:
    """Return the history of series that were watched in these pieces, which may touch."""
    pieces = pieces[np.argsort(keyed(pieces["series"], pieces["entry"]), kind="stable")]
    opened = keyed(pieces["series"], pieces["entry"])
    reached = np.maximum.accumulate(keyed(pieces["series"], pieces["time"]))
    new = np.concatenate([[True], opened[1:] > reached[:-1]])
    closed = reached[np.roll(new, -1)]
    windows = changed(pieces[new], time=closed.imag)

    failures = of_kind(rows, FAILURE)
    keys = keyed(failures["series"], failures["time"])
    place = np.searchsorted(opened[new], keys, side="right") - 1
    if len(unseen := failures[(place < 0) | (keys > closed[place])]):
        raise InputError(
            f"A failure at {in_full(unseen['time'][0])} comes when unit "
            f"{quoted(series.unit[unseen['series'][0]])} was not watched: see "
            f"{cells.locate(unseen)}. Correct its time, or the start and end around it."
        )
    rows = changed(rows, mode=np.where(rows["kind"] == END, 0, rows["mode"]))
    unended = _unended(rows, latest(rows, len(series)))
    return History(series, rows, windows, np.ones(len(series), np.int64), unended)


def _distinct(rows: Rows) -> Rows:
    return rows[np.unique(keyed(rows["series"], rows["time"]), return_index=True)[1]]


def _pairs(cells: Cells, series: Series, rows: Rows) -> Rows:
    """A series' first start goes with its first end, and so on."""
    size = len(series)
    starts, ends = (_distinct(of_kind(rows, kind)) for kind in (START, END))
    opened, closed = (np.bincount(own["series"], minlength=size) for own in (starts, ends))
    start, end = (lowest(own["series"], own["time"], size) for own in (starts, ends))
    # A unit may be watched from new with no start row, and its last window may have no end row.
    from_new = (opened == 0) | (end < start) | ((end == start) & (closed > opened))
    unended = opened + from_new > closed
    odd = np.flatnonzero(opened + from_new != closed + unended)
    if not len(odd):
        each = new_rows(size, series=np.arange(size), time=latest(rows, size))
        starts = joined(changed(each[from_new], time=0.0), starts)
        starts, ends = (
            own[np.argsort(keyed(own["series"], own["time"]), kind="stable")]
            for own in (starts, joined(ends, each[unended]))
        )
        overlaps = keyed(ends["series"], ends["time"])[:-1] > keyed(
            starts["series"][1:], starts["time"][1:]
        )
        odd = starts["series"][(starts["time"] > ends["time"]) | np.append(overlaps, False)]
    if len(odd):
        marks = rows[(rows["series"] == odd[0]) & np.isin(rows["kind"], (START, END))]
        raise InputError(
            f"The starts and ends of unit {quoted(series.unit[odd[0]])} do not take turns: see "
            f"{cells.locate(marks)}. Give each watched window one start row and one end row."
        )
    return changed(ends, entry=starts["time"])
