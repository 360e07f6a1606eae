"""One strict parser for each kind of row. Each does what its reading says, or refuses the table."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from ...core.errors import InputError
from ...core.kernels.compiled import Integers
from ...core.wording import quoted
from ..files import limits
from . import clocks, dated, exposure, filters, lives, periods, timeline
from .cells import Cells
from .reading import TYPED
from .rows import (
    DOWN,
    END,
    FAILURE,
    INTERVAL,
    LEFT,
    READING,
    START,
    History,
    Rows,
    Series,
    changed,
    combined,
    joined,
    keyed,
    latest,
    lowest,
    running_sum,
)

_LIFE_ROLES = ("count", "entry", "earliest", "suspension_time", "suspension_count")
# The roles that each kind of row can use, beside the time and the labels.
EXTRA_ROLES = {
    "event": (*_LIFE_ROLES, "end"),
    "gap": ("count", "end"),
    "life": _LIFE_ROLES,
    "spell": ("count", "entry"),
    "measurement": ("entry",),
    "interval": ("count", "end", "survivors"),
    "trial": ("count", "suspension_count"),
    "total": ("count",),
}


def _counted(cells: Cells, rows: Rows) -> Rows:
    """Only a failure can be repeated. A count of 0 still shows that its time was run."""
    if "count" not in cells:
        return rows
    if len(several := rows[np.isin(rows["kind"], (END, START)) & (rows["count"] > 1)]):
        raise InputError(
            f"A unit can end only once, but the count is above 1 in {cells.locate(several)}."
        )
    if (none := (rows["count"] == 0) & (rows["kind"] == FAILURE)).any():
        cells.notes.append(f"A count of 0 adds no failure, in {cells.locate(rows[none])}.")
    return changed(rows, kind=np.where(none, READING, rows["kind"]))


def _all_ended(history: History, *, grouped: bool = False) -> History:
    return replace(history, unended=np.zeros(len(history.series), dtype=bool), grouped=grouped)


def _events(cells: Cells) -> History:
    codes, series = cells.series()
    if dated.is_dated(cells):
        history = dated.history(cells, codes, series)
        return replace(history, rows=_counted(cells, history.rows))
    cells.allow(START, LEFT, INTERVAL)
    rows = _counted(cells, lives.timed_rows(cells, codes))
    return clocks.from_readings(cells, *exposure.with_exposure(cells, series, rows))


def _gaps(cells: Cells) -> History:
    cells.allow()
    runs, ended = None, cells.kinds == END
    if "unit" not in cells and ended.sum() > 1:
        modes = cells.modes[0] * (cells.modes[0][ended] > 0).all()
        before = running_sum(combined(cells.series()[0], modes), ended) - ended
        if before[ended].any():
            runs = 1 + before.astype(np.int64)
            cells.notes.append(
                "There is no unit column, so a new unit is taken to start after each end row."
            )
    codes, series = cells.series(runs)
    rows = lives.timed_rows(cells, codes)
    running = cells.setting("counts") == "cumulative"
    if running:
        rows = clocks.from_running(cells, rows, in_row_order=True)
    grouped = cells.setting("counts") == "interval" or (running and (rows["count"] != 1).any())
    series, rows = exposure.with_exposure(cells, series, _counted(cells, rows))
    history = timeline.from_zero(cells, series, clocks.from_gaps(cells, series, rows))
    return replace(history, grouped=bool(grouped))


def _intervals(cells: Cells) -> History:
    cells.allow(START)
    codes, series = cells.series()
    if "survivors" in cells:
        return lives.from_life_table(cells, codes, series)
    if dated.is_dated(cells):
        history = dated.history(cells, codes, series)
        rows = history.rows
    else:
        history, rows = None, lives.timed_rows(cells, codes)
    grouped = True
    if cells.setting("counts") == "cumulative":
        rows = clocks.from_running(cells, rows)
        grouped = bool((rows["count"] != 1).any())  # otherwise it only numbers the failures
    rows = _counted(cells, rows)
    if history:
        history = replace(history, rows=rows)
    else:
        history = clocks.from_readings(cells, *exposure.with_exposure(cells, series, rows))
    if grouped and history.windows["entry"].any():
        raise InputError(
            "Counts for each interval cannot be combined with late entry or watched windows. "
            "Give each failure its time, or read the counts and exposures with read_totals."
        )
    return _all_ended(history, grouped=True) if grouped else history


def _spells(cells: Cells) -> History:
    """A period of repair counts one failure, at its start. It is no exposure, nor is other work."""
    cells.allow(DOWN)
    apart = "unit" not in cells and "entry" in cells and dated.is_dated(cells)  # each a part's
    codes, series = cells.series(np.arange(1, cells.size + 1) if apart else None)
    kinds = cells.kinds
    ran = (kinds == FAILURE) | (kinds == END)
    if not ran.any():
        raise InputError("No row is a period in which a unit ran, so there is no exposure.")
    if "entry" not in cells:
        lengths = cells.number("time") * ran
        stops = running_sum(codes, lengths)
        starts = np.zeros(cells.size)
    elif dated.is_dated(cells):
        starts, stops = periods.days_in(
            cells, cells.table, [cells["entry"], cells["time"]], [False, False]
        )
        usage = dated.usage_of(cells, series, cells.rows(series=codes))[codes]
        origins = lowest(codes, starts, len(series))[codes]
        starts, stops = ((own - origins).round(9) * usage for own in (starts, stops))
    else:
        starts, stops = cells.number("entry"), cells.number("time")
    rows = cells.rows(series=codes, entry=starts, time=stops, count=cells.counts(kinds != FAILURE))
    timeline.check_entries(cells, rows)
    pieces = rows[ran]
    if "entry" in cells:
        own = rows[np.lexsort((stops, starts, codes))]
        overlaps = keyed(own["series"], own["entry"])[1:] < keyed(own["series"], own["time"])[:-1]
        if overlaps.any():
            raise InputError(
                f"A period starts before the last one ended, in {cells.locate(own[1:][overlaps])}."
            )
        rows["time"][kinds == DOWN] = starts[kinds == DOWN]
    rows["kind"] = np.where((kinds == FAILURE) | (kinds == DOWN), FAILURE, READING)
    return _all_ended(timeline.within(cells, series, _counted(cells, rows), pieces))


def _measurements(cells: Cells) -> History:
    """With no event column, each unit failed at its last row."""
    cells.allow()
    codes, series = cells.series()
    rows = cells.rows(series=codes, time=cells.number("time"), mode=0)
    if "entry" in cells:
        rows["entry"] = cells.number("entry", optional=True)
    if pd.Index(keyed(codes, rows["time"])).has_duplicates:
        raise InputError("A unit has two rows at one time, so its last row is not known.")
    last = rows["time"] == latest(rows, len(series))[codes]
    failed = rows["kind"] == FAILURE
    # An event that is the same on all of a unit's rows says how that unit ended.
    if (failed & (np.bincount(codes, ~failed)[codes] > 0) & ~last).any():
        raise InputError(
            f"A unit runs on after its failure, in {cells.locate(rows[failed & ~last])}."
        )
    cells.notes.append(
        "Only each unit's last row is used. Measurements that change with time are not modelled."
    )
    failures = changed(rows, mode=cells.modes[0])[last & failed]
    rows = joined(failures, changed(rows[last], kind=END))
    return clocks.from_readings(cells, series, rows)


def _added_up(cells: Cells, codes: Integers, series: Series, rows: Rows, grouped: bool) -> History:
    """Each row adds its exposure to its series, with its failures at the end of that."""
    empty = (rows["time"] == 0) & (rows["count"] > 0)
    if empty.any():
        raise InputError(f"There are failures with no exposure, in {cells.locate(rows[empty])}.")
    kinds = np.where(rows["count"] > 0, FAILURE, READING)
    rows = changed(rows, series=codes, kind=kinds, time=running_sum(codes, rows["time"]))
    return _all_ended(timeline.from_zero(cells, series, rows), grouped=grouped)


def _trials(cells: Cells) -> History:
    """The time is the number of trials, the count their failures, and suspensions their passes."""
    cells.allow()
    given = [role for role in ("time", "count", "suspension_count") if role in cells]
    if "event" in cells and set(given) <= {"count"}:
        trials = cells.counts() * (cells.kinds != READING)
        failures = trials * (cells.kinds == FAILURE)
    elif len(given) == 2 and "event" not in cells:
        read = {role: cells.numbers.counts(cells[role]).astype(np.int64) for role in given}
        trials = read["time"] if "time" in read else read["count"] + read["suspension_count"]
        failures = read["count"] if "count" in read else trials - read["suspension_count"]
        odd = (failures > trials) | (failures < 0)
        cells.table.refuse(odd, cells[given[1]], "is more than the number of trials.")
    else:
        raise InputError(
            "Trials need a column that says which ones failed, or two of the numbers of trials, "
            "failures and passes.",
            "event",
            "Name them with event=, or with time=, count= and suspension_count=.",
        )
    rows = cells.rows(time=trials, count=failures)
    cells.notes.append("Each trial counts as an exposure of 1.")
    return _added_up(cells, *cells.series(), rows, bool((trials > 1).any()))


def _totals(cells: Cells) -> History:
    cells.allow()
    if "count" not in cells:
        raise InputError("There is no column of counts.", "count", "Name it with count=.")
    counts = cells.counts(cells.kinds != FAILURE) * (cells.kinds == FAILURE)
    runs = None if "unit" in cells else np.arange(1, cells.size + 1)
    rows = cells.rows(time=cells.number("time"), count=counts)
    return _added_up(cells, *cells.series(runs), rows, True)


_PARSERS: dict[str, Callable[[Cells], History]] = {
    "event": _events,
    "gap": _gaps,
    "life": lives.from_lives,
    "spell": _spells,
    "measurement": _measurements,
    "interval": _intervals,
    "trial": _trials,
    "total": _totals,
}


def parse(cells: Cells) -> History:
    """Return what a table says under one reading, with its filters applied."""
    row = cells.reading.row
    for role in (*_LIFE_ROLES, "end", "survivors"):
        if role in cells and role not in EXTRA_ROLES[row]:
            raise InputError(f"cannot be used where each row is one {row}.", role)
    apart = cells.second or any(cells.setting(name) is not None for name in TYPED[:2])
    if apart and (row not in ("event", "gap", "interval") or "survivors" in cells):
        plural = "Lifetimes" if row == "life" else f"Rows that are each one {row}"
        raise InputError(f"{plural} hold their own exposure, so no other can be given.", "exposure")
    timed = row in ("event", "interval", "spell") and dated.is_dated(cells)
    for name in TYPED[1:]:
        if cells.setting(name) is not None and not timed:
            header = quoted(cells["time"].header) if "time" in cells else "the table"
            problem = f"goes with dates, and {header} holds none."
            raise InputError(problem, name, "Name the column of dates with time=.")
    history = filters.applied(cells, _PARSERS[row](cells))
    limits.check_extent(int(max(history.failures["count"].sum(), history.weights.sum())))
    if not history.weights.any():
        raise InputError("The table has no failures and no exposure.")
    return history
