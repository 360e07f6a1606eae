"""The periods for which the units of a dated log were watched."""

import datetime
import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...core import checks
from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from ...core.wording import named, quoted
from ..files.sheet import Column, clean
from ..tables import dates
from ..tables.numbers import Numbers
from ..tables.table import FileTable
from . import exposure
from .cells import Cells
from .rows import (
    END,
    IN_SECOND_TABLE,
    START,
    TYPED_IN,
    Rows,
    Series,
    changed,
    joined,
    new_rows,
    of_kind,
)

EXCEL_ZERO = datetime.date(1899, 12, 30).toordinal()
HOW_TO_GIVE = (
    'Give observed=("YYYY-MM-DD", "YYYY-MM-DD") with the first and the last day watched, a mapping '
    "from each unit to its own, or a table of them."
)
_FORM = "a first and a last day, each written as 2024-12-31"
EDGES = (START, END)


def is_pair(observed: Any) -> bool:
    """Whether it is a first and a last day, not several periods."""
    return (
        isinstance(observed, tuple | list)
        and len(observed) == 2
        and not any(isinstance(part, tuple | list) for part in observed)
    )


def in_numbers(observed: Any) -> bool:
    """Whether a period is given in the numbers of the time column, such as years."""
    return is_pair(observed) and all(isinstance(part, numbers.Real) for part in observed)


def days_in(
    cells: Cells, table: FileTable, columns: list[Column], optional: list[Any]
) -> list[Floats]:
    """Return each column's dates, as days since the start of the calendar."""
    order, as_given = cells.setting("date_order"), in_numbers(cells.setting("observed"))
    if order != "serial" and not as_given:
        return dates.read_dates(table, columns, order, optional)
    found = []
    for column, own in zip(columns, optional, strict=True):
        if dates.holds_dates(column) and not as_given:
            found += dates.read_dates(table, [column], None, [own])
            continue
        values = Numbers.given(table, [column], cells.reading.settings).read(column, optional=own)
        table.refuse((values > 2_900_000) & (not as_given), column, "is no day number.")
        found.append(values + (0 if as_given else EXCEL_ZERO))
    return found


def edge(days: Floats, kind: int) -> Floats:
    """A last day with no time of day is included whole."""
    return days + (kind == END and not (days % 1 > 0).any())


def typed_day(value: Any, kind: int, order: str | None) -> float:
    if value is None:
        return math.nan
    options = dates.readings(clean(value)) if isinstance(value, str | datetime.date) else ()
    if order in dates.ORDERS and options:
        options = (options[dates.ORDERS.index(order)],)
    days = {day for day in options[:2] if not math.isnan(day)}
    if len(days) != 1:
        why = "could be either way round" if days else "is neither a date nor a column"
        raise InputError(f"must be {_FORM}; {quoted(str(value))} {why}.", "observed")
    return float(edge(np.array([days.pop()]), kind)[0])


def with_typed(cells: Cells, series: Series, rows: Rows, observed: Any) -> tuple[Series, Rows]:
    """Add the starts and ends that `observed` spells out, for all units or for each."""
    by_unit, marks = isinstance(observed, Mapping), [rows]
    if by_unit:
        places, series = exposure.typed_series(series, observed, "observed")
        given = [(places[[at]], own) for at, own in enumerate(observed.values())]
    elif len(phases := set(series.phase)) > 1:
        raise InputError(
            f"The log has the phases {named(sorted(phases))}, so each needs its own period "
            "watched.",
            "observed",
            "Give a table with the unit, the phase and two dates; or give phase=False.",
        )
    else:
        given = [(np.arange(len(series)), observed)]
    for places, periods in given:
        pairs = [periods] if is_pair(periods) else periods
        if not isinstance(pairs, Sequence) or not pairs or not all(map(is_pair, pairs)):
            raise InputError(f"must be {_FORM}.", "observed")
        for pair in pairs:
            days = [
                checks.number("observed", day)
                if in_numbers(observed)
                else typed_day(day, kind, cells.setting("date_order"))
                for day, kind in zip(pair, EDGES, strict=True)
            ]
            if days[0] >= days[1]:
                raise InputError(f"must not end before it starts; got {tuple(pair)}.", "observed")
            for kind, day in zip(EDGES, days, strict=True):
                # A unit's own start or end row comes before the period of all.
                own = places if by_unit else np.setdiff1d(places, of_kind(rows, kind)["series"])
                if not math.isnan(day):
                    marks.append(
                        new_rows(len(own), series=own, kind=kind, time=day, origin=TYPED_IN)
                    )
    return series, joined(*marks)


def with_second(cells: Cells, series: Series, rows: Rows) -> tuple[Series, Rows]:
    table, found = exposure.second_columns(cells)
    own = found[""]
    if not {"start", "end"} <= set(own):
        raise InputError(
            f"The table{table.place} of periods watched needs two columns of dates, such as "
            "“from” and “to”.",
            "observed",
        )
    days = days_in(cells, table, [own["start"], own["end"]], [False, False])
    table.refuse(days[0] > days[1], own["end"], "is before the start of its period.")
    # A period with no unit is that of every unit.
    for unit in dict.fromkeys(series.unit) if "unit" in cells and "unit" not in own else [""]:
        places, series = exposure.second_series(cells, series, own, unit)
        marks = new_rows(
            len(places), series=places, row=np.arange(len(places)), origin=IN_SECOND_TABLE
        )
        for kind, day in zip(EDGES, days, strict=True):
            rows = joined(rows, changed(marks, kind=kind, time=edge(day, kind)))
    return series, rows
