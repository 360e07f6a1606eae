"""A log's table as one frame of events.

Its columns are where (a table's place), row, variant, unit, phase, mode, severity, event, value
and count. `stated` marks an end whose value is the phase's whole exposure, not a reading of the
log's clock. It also has entry and earliest, where the table does.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from ...core.wording import quoted
from ..doubts import Keywords
from ..tables import opening, roles
from ..tables.numbers import ENDLESS, Numbers, blanked, is_nothing
from ..tables.table import Table, list_rows
from . import events
from .events import END, FAILURE, INTERVAL, LEFT

LABELS = ("variant", "unit", "phase", "mode", "severity")
SERIES = ["unit", "phase"]
GIVEN = "the keywords"  # the place of a row that no table holds
_NUMERIC = ("time", "count", "end", "entry", "earliest", "suspension_time", "suspension_count")


def locate(rows: pd.DataFrame) -> str:
    """The rows, for a message."""
    place = rows["where"].iloc[0]
    if place == GIVEN:
        return "what was given apart from the log"
    return f"{list_rows(rows['row'][rows['where'] == place])}{place}"


def frame(table: Table, named: Mapping[str, Any], **columns: Any) -> pd.DataFrame:
    defaults = dict.fromkeys(LABELS, "") | {"count": 1, "stated": False}
    return pd.DataFrame(
        {"where": table.place, "row": table.numbers, **defaults, **named, **columns}
    )


def labelled_events(
    table: Table, found: roles.Roles, given: Keywords, notes: list[str]
) -> tuple[NDArray[np.int8], dict[str, NDArray[np.object_]]]:
    """Each row's event, and its labels by role."""
    kinds = np.full(len(table.numbers), FAILURE, dtype=np.int8)
    if "event" in found:
        kinds = events.read_events(table, found["event"], given, notes)
    elif any(keyword in given for keyword in events.VALUE_KEYWORDS):
        raise InputError(
            "There is no column of events or censoring flags.", "event", "Name it with event=."
        )
    named = {
        role: opening.names(table, found[role], role not in ("mode", "severity"))
        for role in LABELS
        if role in found
    }
    if "mode" in found:
        no_mode = found["mode"].map(
            lambda c: is_nothing(c) or events.is_end_word(c) or c in ("all", "All", "ALL"), bool
        )
        if found.get("event") is found["mode"]:
            no_mode[:] = True
        named["mode"][no_mode & ~np.isin(kinds, (FAILURE, LEFT, INTERVAL))] = ""
    return kinds, named


def counts_in(numbers: Numbers, found: roles.Roles, kinds: NDArray[np.int8]) -> NDArray[np.int64]:
    if "count" not in found:
        return np.ones(len(kinds), dtype=np.int64)
    if "suspension_count" in found:  # a row then holds failures, suspensions or both
        return np.nan_to_num(numbers.whole(found["count"], optional=True)).astype(np.int64)
    counts = numbers.counts(found["count"], optional=kinds != FAILURE)
    return np.nan_to_num(counts, nan=1).astype(np.int64)


def log_rows(table: Table, found: roles.Roles, given: Keywords, notes: list[str]) -> pd.DataFrame:
    kinds, named = labelled_events(table, found, given, notes)
    if "earliest" in found:
        found = found | {"time": blanked(found["time"], ENDLESS)}
    numbers = Numbers.given(table, [found[role] for role in _NUMERIC if role in found], given)
    notes += numbers.notes
    others: dict[str, Floats] = {
        role: numbers.read(found[role], optional=True)
        for role in ("entry", "earliest", "suspension_time")
        if role in found
    }
    # With the exposure on every row, a unit with no failures has a row with no time.
    untimed = np.full(len(kinds), "end" in found) & (named.get("mode", "") == "")
    for role in {"earliest", "suspension_time"} & set(others):
        untimed |= ~np.isnan(others[role])
    values = numbers.read(found["time"], optional=untimed)
    suspended = others.pop("suspension_time", None)
    counts = counts_in(numbers, found, kinds)
    rows = frame(table, named, event=kinds, value=values, count=counts, **others)
    if "earliest" in found or np.isin(kinds, (LEFT, INTERVAL)).any():
        rows = _between_two_times(table, found, rows, notes)

    parts = [rows[rows["value"].notna()]]
    if suspended is not None:
        if "unit" not in found:
            suspended = _of_separate_units(values, suspended, notes)
        parts.append(rows.assign(event=END, value=suspended, mode="")[~np.isnan(suspended)])
    if "suspension_count" in found:
        left = np.nan_to_num(numbers.whole(found["suspension_count"], optional=True))
        parts.append(rows.assign(event=END, count=left.astype(np.int64), mode="")[left > 0])
    if "end" in found:
        ends = numbers.read(found["end"], optional=~np.isnan(values))
        stated = rows.assign(event=END, value=ends, count=1, mode="", stated=True)[~np.isnan(ends)]
        parts.append(stated.drop_duplicates(["variant", *SERIES, "value"]))
    return pd.concat(parts, ignore_index=True)


def _of_separate_units(failed: Floats, suspended: Floats, notes: list[str]) -> Floats:
    """A row with both times is two units if the columns are two lists, and otherwise one."""
    both = ~np.isnan(failed + suspended)
    if not both.any():
        return suspended
    if all((np.diff(np.isnan(times).astype(int)) >= 0).all() for times in (failed, suspended)):
        notes.append(
            "The failures and the suspensions are read as two lists, so a row with both is two "
            "units. If it is one, add a unit column."
        )
        return suspended
    notes.append("A row with both a failure time and a suspension time is one unit, which failed.")
    return np.where(both, np.nan, suspended)


def _between_two_times(
    table: Table, found: roles.Roles, rows: pd.DataFrame, notes: list[str]
) -> pd.DataFrame:
    """Give each left- or interval-censored failure the earliest time at which it may have come."""
    kinds, latest = rows["event"], rows["value"]
    earliest = rows["earliest"] if "earliest" in rows else pd.Series(np.nan, rows.index)
    if len(lacking := rows[(kinds == INTERVAL) & earliest.isna()]):
        raise InputError(
            f"A failure within an interval needs the interval's start, in {locate(lacking)}.",
            "earliest",
            "Name that column with earliest=.",
        )
    table.refuse((earliest > latest).to_numpy(), found["time"], "is before the earliest time.")
    if "event" not in found and earliest.isna().any():
        notes.append(
            f"A row with no {quoted(found['earliest'].header)} is a unit that had already failed "
            "when it was first inspected."
        )
    from_start = (kinds == LEFT) & ~(earliest < latest)
    if "event" not in found:
        from_start = earliest.isna()
    earliest = earliest.mask(from_start, 0.0)
    if "entry" in rows:
        earliest = earliest.mask(rows["entry"] > earliest, rows["entry"])
    survived = latest.isna() & earliest.notna()
    kinds = kinds.mask(kinds.isin([LEFT, INTERVAL]), FAILURE).mask(survived, END)
    return rows.assign(event=kinds, value=latest.mask(survived, earliest), earliest=earliest)
