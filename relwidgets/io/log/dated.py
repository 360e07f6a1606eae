"""A log with dates in place of times: its rows, and their ages since watching began."""

import numpy as np
import pandas as pd

from ...core import checks
from ...core.errors import InputError
from ...core.wording import counted, named, quoted, stated
from ..doubts import Answer, Keywords, Question
from ..files.sheet import Column
from ..tables import dates, roles
from ..tables.numbers import Numbers
from ..tables.table import Table
from . import periods
from .events import END, FAILURE, INTERVAL, LEFT, START
from .rows import GIVEN, SERIES, counts_in, frame, labelled_events, locate

_EDGES = {"first": START, "last": END}


def period_columns(table: Table, observed: object) -> dict[str, Column]:
    """The columns that `observed` names in place of a first or a last day."""
    if not periods.is_pair(observed):
        return {}
    assert isinstance(observed, tuple | list)
    found = {name: table.named(part) for name, part in zip(_EDGES, observed, strict=True) if part}
    return {name: column for name, column in found.items() if column}


def dated_rows(table: Table, found: roles.Roles, given: Keywords, notes: list[str]) -> pd.DataFrame:
    """The log's rows, with days as values. Columns of the period watched are carried along."""
    for role in ("end", "entry", "earliest", "suspension_time", "suspension_count"):
        if role in found:
            raise Question(
                f"The times are dates, so {quoted(found[role].header)} cannot be the "
                f"{roles.label(role)}.",
                role,
                [Answer("the exposure is to be worked out from the dates", {role: False})],
            )
    kinds, labels = labelled_events(table, found, given, notes)
    if np.isin(kinds, (LEFT, INTERVAL)).any():
        raise InputError("Left- and interval-censored lives need times, not dates.")
    edges = period_columns(table, given.get("observed"))
    days, *others = dates.read_dates(
        table,
        [found["time"], *edges.values()],
        given.get("date_order"),
        [bool(edges), *[True] * len(edges)],
    )
    if not (days % 1 > 0).any():
        notes.append("A failure with a date and no time of day is placed at midday.")
        days = days + np.select([kinds == START, kinds == END], [0, 1], 0.5)
    carried = {
        name: periods.edge(own, _EDGES[name]) for name, own in zip(edges, others, strict=True)
    }
    usage = table.named(given["usage"]) if isinstance(given.get("usage"), str) else None
    numbers = Numbers.given(table, filter(None, [found.get("count"), usage]), given)
    if usage:
        carried["usage"] = numbers.read(usage, optional=True)
    if (undated := np.isnan(days)).any():
        notes.append(f"A row with no date is a unit with no failure: {table.rows(undated)}.")
    counts = counts_in(numbers, found, np.where(undated, END, kinds).astype(np.int8))
    return frame(table, labels, event=kinds, value=days, count=counts, **carried)


def with_periods(rows: pd.DataFrame, table: Table, given: Keywords) -> pd.DataFrame:
    """Add the starts and ends that `observed` gives, as dates or as columns of the log."""
    observed = given.get("observed")
    edges = period_columns(table, observed)
    parts = [rows[rows["value"].notna()]]
    for name in edges:
        marks = rows.assign(event=_EDGES[name], value=rows[name], mode="", count=1)
        parts.append(marks[rows[name].notna()].drop_duplicates([*SERIES, "value"]))
    if len(lost := rows[~rows["unit"].isin(pd.concat(parts)["unit"])]):
        raise InputError(f"There is no date at all in {locate(lost)}.")
    rows = pd.concat(parts, ignore_index=True)
    if edges:
        assert isinstance(observed, tuple | list)
        observed = [
            None if name in edges else day for name, day in zip(_EDGES, observed, strict=True)
        ]
    if observed is None or observed == [None, None]:
        return rows
    return periods.with_typed(rows, observed, given.get("date_order"))


def to_ages(rows: pd.DataFrame, table: Table, given: Keywords, notes: list[str]) -> pd.DataFrame:
    """Count each unit's days from its first start, and turn them into exposure."""
    starts = rows["value"].where(rows["event"] == START)
    origins = starts.groupby([rows[key] for key in SERIES]).transform("min")
    if origins.isna().any():
        raise _period_needed(rows[origins.isna()], rows, table, given)
    outside = _outside(rows)
    if outside.any():
        first = rows[outside].iloc[0]
        problem = (
            f"{counted(int(outside.sum()), 'failure')} came outside the period watched, such as "
            f"that of unit {quoted(first['unit'])} on {dates.as_iso(first['value'])}: see "
            f"{locate(rows[outside])}."
        )
        if not checks.flag("drop_outside", given.get("drop_outside", False)):
            answer = Answer("only the failures within it should count", {"drop_outside": True})
            raise Question(problem, "drop_outside", [answer], "Otherwise correct the period.")
        notes.append(f"{problem} They are left out.")
    usage = given.get("usage")
    ages = (rows["value"] - origins).round(9) * periods.usage_of(rows, usage)
    if usage is None:
        notes.append("Times are in days, since each unit was first watched.")
    else:
        rate = (
            f"a rate of {stated(usage)}" if isinstance(usage, int | float) else "each unit's rate"
        )
        notes.append(f"Days are turned into exposure at {rate} a day.")
    ages = ages.map(lambda age: float(f"{age:.12g}"))
    return rows.assign(value=ages)[~outside & (ages >= 0)].reset_index(drop=True)


def _outside(rows: pd.DataFrame) -> "pd.Series[bool]":
    """The failures that come while no window is open."""
    marks = rows["event"].isin([START, END])
    repeated = marks & rows.duplicated([*SERIES, "event", "value"])
    steps = rows["event"].map({START: 1, END: -1}).fillna(0).mask(repeated, 0)
    order = rows.assign(tie=-steps).sort_values(["value", "tie"]).index
    windows_open = steps[order].groupby([rows[key] for key in SERIES]).cumsum()
    return (windows_open.reindex(rows.index) <= 0) & (rows["event"] == FAILURE)


def _period_needed(
    lacking: pd.DataFrame, rows: pd.DataFrame, table: Table, given: Keywords
) -> Question:
    span = f"from {dates.as_iso(lacking['value'].min())} to {dates.as_iso(lacking['value'].max())}"
    whose = "" if len(lacking) == len(rows) else f" for unit {named(lacking['unit'].unique())}"
    return Question(
        f"The log has dates, {span}, so the period watched is needed{whose}: the first and the "
        "last day on which a failure would have been recorded.",
        "observed",
        [] if "observed" in given else _from_columns(table),
        'Give observed=("YYYY-MM-DD", "YYYY-MM-DD") with those days, a mapping from each unit to '
        "its own, or a table of them.",
        rows["unit"][rows["where"] != GIVEN].unique().tolist(),
    )


def _from_columns(table: Table) -> list[Answer]:
    """Two more columns of dates may be each unit's period."""
    first, last = (
        [c.header for c in periods.date_columns(table) if periods.is_edge(c.header, name)]
        for name in _EDGES
    )
    if not (first and last):
        return []
    meaning = f"each unit was watched from its {quoted(first[0])} to its {quoted(last[0])}"
    return [Answer(meaning, {"observed": (first[0], last[0])})]
