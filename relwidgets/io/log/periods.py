"""When each unit of a dated log was watched, and how much it was used."""

import datetime
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...core import checks
from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from ...core.wording import named, quoted
from ..doubts import Keywords
from ..files.sheet import Column, as_text, clean
from ..tables import dates, headers, opening, roles
from ..tables.numbers import Numbers
from ..tables.table import Table
from .events import END, START
from .exposure import by_series, shared_headers, with_rows
from .rows import SERIES, frame

_FORM = "a first and a last day, each written as 2024-12-31"
_EDGES = (START, END)


def is_pair(observed: object) -> bool:
    """Whether it is a first and a last day, not several periods or a list of tables."""
    return (
        isinstance(observed, tuple | list)
        and len(observed) == 2
        and not any(isinstance(part, tuple | list | Table) for part in observed)
    )


def edge(days: Floats, kind: int) -> Floats:
    """A last day with no time of day is included whole."""
    return days + (kind == END and not (days % 1 > 0).any())


def _day(value: object, kind: int, order: str | None) -> float:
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


def with_typed(rows: pd.DataFrame, observed: object, order: str | None) -> pd.DataFrame:
    """Add the starts and ends that `observed` spells out, for all units or for each."""
    if isinstance(observed, Mapping):
        given = by_series("observed", observed, rows)
        logged: dict[int, set[Any]] = {kind: set() for kind in _EDGES}
    else:
        if rows["phase"].nunique() > 1:
            raise InputError(
                f"The log has the phases {named(rows['phase'].unique())}, so each needs its own "
                "period watched.",
                "observed",
                "Give a table with the unit, the phase and two dates; or give phase=False.",
            )
        series = rows[SERIES].drop_duplicates().itertuples(index=False, name=None)
        given = dict.fromkeys(series, observed)
        logged = {  # a unit's own start or end row comes before the period of all
            kind: set(rows.loc[rows["event"] == kind, SERIES].itertuples(index=False, name=None))
            for kind in _EDGES
        }
    marks = []
    for key, periods in given.items():
        pairs = [periods] if is_pair(periods) else periods
        if not isinstance(pairs, Sequence) or not pairs or not all(map(is_pair, pairs)):
            raise InputError(f"must be {_FORM}.", "observed")
        for pair in pairs:
            first, last = (_day(day, kind, order) for day, kind in zip(pair, _EDGES, strict=True))
            if first >= last:
                raise InputError(f"must not end before it starts; got {tuple(pair)}.", "observed")
            marks += [
                (key, kind, day)
                for kind, day in ((START, first), (END, last))
                if key not in logged[kind] and not math.isnan(day)
            ]
    if not marks:
        return rows
    keys, kinds, days = map(list, zip(*marks, strict=True))
    return with_rows(rows, keys, event=kinds, value=days, stated=False)


def date_columns(table: Table) -> list[Column]:
    return [column for column in table.columns if dates.holds_dates(column)]


def table_rows(
    table: Table, in_log: roles.Roles, log: pd.DataFrame, given: Keywords, notes: list[str]
) -> pd.DataFrame:
    """The starts and ends in a table with a row for each unit and period."""
    columns = date_columns(table)
    if len(columns) > 2:
        columns = [c for c in columns if is_edge(c.header, "first") or is_edge(c.header, "last")]
    if len(columns) != 2:
        raise InputError(
            f"The table{table.place} of periods watched needs two columns of dates, such as "
            "“from” and “to”.",
            "observed",
        )
    known = opening.vocabulary(headers.EXPOSURE, shared_headers(table, in_log))
    found = roles.assign(table, known, only=("variant", *SERIES))
    for role in SERIES:
        if role in found and role not in in_log and len(found[role].values) > 1:
            raise InputError(f"The periods are given by {role}, so the log needs it too.", role)
    if "unit" in in_log and "unit" not in found:
        units = set(log["unit"])
        holding = [c for c in table.columns if units & set(c.map(as_text))]
        if holding:
            found["unit"] = holding[0]
        elif len(table.numbers) > 1 and len(table.columns) > len(found) + 2:
            raise InputError(
                f"No column{table.place} of periods names the log's units.", "observed"
            )
    days = dates.read_dates(table, columns, given.get("date_order"), [False, False])
    if (days[0] >= days[1]).all():
        columns, days = columns[::-1], days[::-1]
    table.refuse(days[0] > days[1], columns[1], "is before the start of its period.")
    notes += [*table.notes, *roles.describe(table, found | {c.header: c for c in columns})]
    named = {role: opening.names(table, found[role]) for role in found if role in in_log}
    usage = table.named(given["usage"]) if isinstance(given.get("usage"), str) else None
    rates = {"usage": Numbers.given(table, [usage], given).read(usage)} if usage else {}
    marks = pd.concat(
        frame(table, named, event=kind, value=edge(own, kind), **rates)
        for kind, own in zip(_EDGES, days, strict=True)
    )
    if "phase" not in named and log["phase"].nunique() > 1:
        raise InputError(
            "The log has more than one phase, so its table of periods needs that column too.",
            "observed",
        )
    for role in SERIES:
        if role not in named:  # a period with no unit is that of every unit
            marks = marks.drop(columns=role).merge(log[[role]].drop_duplicates(), how="cross")
    return marks


def is_edge(header: str, which: str) -> bool:
    """Whether a header names the "first" or the "last" day of a period."""
    return headers.rank(header, headers.PERIOD[which]) is not None


def usage_of(rows: pd.DataFrame, usage: object) -> "pd.Series[float] | float":
    """Each row's exposure a day."""
    if isinstance(usage, Mapping):
        by_unit = by_series("usage", usage, rows)
        given = {key: checks.positive("usage", rate) for key, rate in by_unit.items()}
        keys = rows[SERIES].itertuples(index=False, name=None)
        rates = pd.Series([given.get(key, math.nan) for key in keys], rows.index)
    elif isinstance(usage, str):
        if "usage" not in rows:
            raise InputError(f"There is no column {quoted(usage)} for the usage rate.", "usage")
        own = rows.groupby(SERIES)["usage"]
        rates = own.transform("max").where(own.transform("nunique") == 1)
    else:
        return 1.0 if usage is None else checks.positive("usage", usage)
    if len(lacking := rows[~(rates > 0)]):
        units = named(lacking["unit"].unique())
        raise InputError(f"must give one rate, above zero, for unit {units}.", "usage")
    return rates
