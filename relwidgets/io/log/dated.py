"""Logs of dates: when each unit was watched, and how its days become exposure."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...core import checks
from ...core.errors import InputError
from ...core.kernels.compiled import Floats, Integers
from ...core.wording import counted, named, quoted, stated
from ..doubts import Answer, Question
from ..files.sheet import Column, Mask
from ..tables import dates, roles
from ..tables.numbers import Numbers
from ..tables.table import FileTable
from . import exposure, timeline
from .cells import Cells
from .periods import EDGES, HOW_TO_GIVE, days_in, edge, in_numbers, is_pair, with_second, with_typed
from .rows import (
    END,
    FAILURE,
    IN_LOG,
    IN_SECOND_TABLE,
    READING,
    START,
    History,
    Rows,
    Series,
    changed,
    highest,
    joined,
    keyed,
    lowest,
    of_kind,
)

IN_DAYS = "Times are in days, since each unit was first watched."


def is_dated(cells: Cells) -> bool:
    if isinstance(cells.reading.columns.get("time"), tuple):
        return True
    serial = cells.setting("date_order") == "serial"
    return serial or in_numbers(cells.setting("observed")) or dates.holds_dates(cells["time"])


def from_parts(table: FileTable, headers: Sequence[str]) -> Column:
    """Return the dates whose year, month and day are in three columns."""
    if len(headers) != 3:
        raise InputError("must be one header, or those of the year, the month and the day.", "time")
    parts = [roles.named_column(table, "time", header) for header in headers]
    if (key := tuple(headers)) not in parts[0].memo:
        texts = zip(*(part.map(lambda c: str(c).removesuffix(".0")) for part in parts), strict=True)
        whole = np.array(["-".join(own).strip("-") for own in texts], dtype=object)
        parts[0].memo[key] = Column.of("-".join(headers), whole)
    column: Column = parts[0].memo[key]
    return column


def history(cells: Cells, codes: Integers, series: Series) -> History:
    """Return the history of a log whose times are dates."""
    cells.allow(START)
    for role in ("end", "entry", "earliest", "suspension_time", "suspension_count"):
        if role in cells:
            answer = Answer("the exposure is to be worked out from the dates", {role: False})
            name = quoted(cells[role].header)
            problem = f"The times are dates, so {name} cannot be the {roles.label(role)}."
            raise Question(problem, role, [answer])
    if cells.setting("exposure") is not None:
        raise InputError(
            "cannot place a dated failure in time. Give the period watched and a usage rate.",
            "exposure",
            "The keywords are observed= and usage=.",
        )
    table, observed, header = cells.table, cells.setting("observed"), cells.reading.columns["time"]
    edges = {
        kind: column
        for kind, part in zip(EDGES, observed if is_pair(observed) else (), strict=False)
        if isinstance(part, str) and (column := table.named(part))
    }
    column = from_parts(table, header) if isinstance(header, tuple) else cells["time"]
    optional = bool(edges) | (cells.kinds == READING) | (~cells.kept & (cells.kinds == FAILURE))
    days, *others = days_in(
        cells, table, [column, *edges.values()], [optional, True, True][: 1 + len(edges)]
    )
    if not (days % 1 > 0).any() and not in_numbers(observed):
        cells.notes.append("A failure with a date and no time of day is placed at midday.")
        days = days + np.select([cells.kinds == START, cells.kinds == END], [0, 1], 0.5)
    if (undated := np.isnan(days)).any():
        cells.notes.append(f"A row with no date counts no failure: {table.rows(undated)}.")
    logged = cells.rows(series=codes, time=days, count=cells.counts(undated | (cells.kinds != 0)))
    parts = [
        changed(logged, kind=kind, time=edge(own, kind), mode=0, count=1)
        for kind, own in zip(edges, others, strict=True)
    ]
    rows = joined(logged, *parts)
    rows = rows[~np.isnan(rows["time"])]
    if cells.second:
        series, rows = with_second(cells, series, rows)
    if edges:
        observed = [None if k in edges else day for k, day in zip(EDGES, observed, strict=True)]
    if observed is not None and observed != [None, None]:
        series, rows = with_typed(cells, series, rows, observed)
    if "unit" in cells and len(np.unique(of_kind(rows, FAILURE)["series"])) == len(series):
        cells.notes.append(
            "Every unit here has a failure. If others were watched and had none, add their "
            "periods, or the MTBF will be too low."
        )
    return _in_ages(cells, series, rows, usage_of(cells, series, joined(logged, rows)))


def _in_ages(cells: Cells, series: Series, rows: Rows, usage: Floats) -> History:
    """Count each series' days from its first start, and turn them into exposure."""
    starts = of_kind(rows, START)
    origins = lowest(starts["series"], starts["time"], len(series))
    if (lacking := np.isnan(origins)).any():
        whose = "" if lacking.all() else f" for unit {named(series.unit[lacking])}"
        problem = f"The log has dates, so the period watched is needed{whose}."
        raise Question(problem, "observed", [], HOW_TO_GIVE)
    outside = _outside(rows)
    if len(
        lost := rows[outside & (rows["kind"] == FAILURE) & cells.kept[rows["row"] % cells.size]]
    ):
        day = lost["time"][0]
        when = stated(day) if in_numbers(cells.setting("observed")) else dates.as_iso(day)
        problem = (
            f"{counted(len(lost), 'failure')} came outside the period watched, such as that of "
            f"unit {quoted(series.unit[lost['series'][0]])} on {when}: see {cells.locate(lost)}."
        )
        if not checks.flag("drop_outside", cells.setting("drop_outside") or False):
            answer = Answer("only the failures within it should count", {"drop_outside": True})
            raise Question(problem, "drop_outside", [answer], "Otherwise correct the period.")
        cells.notes.append(f"{problem} They are left out.")
    rows = rows[~outside]
    ages = (rows["time"] - origins[rows["series"]]).round(9) * usage[rows["series"]]
    return timeline.from_ages(cells, series, changed(rows, time=ages)[ages >= 0])


def _outside(rows: Rows) -> Mask:
    """The rows, other than starts and ends, that come while no window is open."""
    keys = keyed(rows["series"], rows["time"])
    windows_open = np.zeros(len(rows), dtype=np.int64)
    for kind, step in ((START, 1), (END, -1)):
        marks = np.unique(keys[rows["kind"] == kind])
        passed = np.searchsorted(marks, keys, side="right" if kind == START else "left")
        windows_open += step * (passed - np.searchsorted(marks.real, keys.real))
    return (windows_open <= 0) & ~np.isin(rows["kind"], EDGES)


def usage_of(cells: Cells, series: Series, rows: Rows) -> Floats:
    """Return each series' exposure a day."""
    usage, size = cells.setting("usage"), len(series)
    rates = np.full(size, np.nan)
    if usage is None:
        if not in_numbers(cells.setting("observed")):
            cells.notes.append(IN_DAYS)
        return np.ones(size)
    if isinstance(usage, Mapping):
        places = exposure.typed_series(series, usage, "usage")[0]
        given = np.array([checks.positive("usage", rate) for rate in usage.values()])
        rates[places[places < size]] = given[places < size]
    elif isinstance(usage, str):
        second = cells.second if cells.second and cells.second.named(usage) else None
        table, origin = (second, IN_SECOND_TABLE) if second else (cells.table, IN_LOG)
        column, own = roles.named_column(table, "usage", usage), rows[rows["origin"] == origin]
        read = Numbers.given(table, [column], cells.reading.settings).read(column, optional=True)
        rates = highest(own["series"], read[own["row"]], size)
        rates[lowest(own["series"], read[own["row"]], size) < rates] = np.nan
    else:
        rates[:] = checks.positive("usage", usage)
    if (lacking := ~(rates > 0)).any():
        units = named(dict.fromkeys(series.unit[lacking]))
        raise InputError(f"must give one rate, above zero, for unit {units}.", "usage")
    rate = "each unit's rate" if isinstance(usage, Mapping | str) else "a rate of " + stated(usage)
    cells.notes.append("Days are turned into exposure at " + rate + " a day.")
    return rates
