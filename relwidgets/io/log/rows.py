"""A log's tables as one frame of events.

Its columns are where (a table's place), row, variant, unit, phase, mode, severity, event, value
and count. `stated` marks an end whose value is the phase's whole exposure, not a reading of the
log's clock.
"""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ...core.errors import InputError
from ...core.wording import quoted
from ..tables import headers, opening, roles
from ..tables.numbers import Numbers, is_nothing
from ..tables.table import Table, list_rows
from ..tables.wide import side_by_side
from . import events
from .events import END, FAILURE, START

LABELS = ("variant", "unit", "phase", "mode", "severity")
SERIES = ["unit", "phase"]


def locate(rows: pd.DataFrame) -> str:
    """The rows, for a message."""
    place = rows["where"].iloc[0]
    return f"{list_rows(rows['row'][rows['where'] == place])}{place}"


def _frame(table: Table, named: Mapping[str, Any], **columns: Any) -> pd.DataFrame:
    defaults = dict.fromkeys(LABELS, "") | {"count": 1, "stated": False}
    return pd.DataFrame(
        {"where": table.place, "row": table.numbers, **defaults, **named, **columns}
    )


def log_rows(
    table: Table, found: roles.Roles, censored: object, decimal: str | None, notes: list[str]
) -> pd.DataFrame:
    kinds = np.full(len(table.numbers), FAILURE)
    if "event" in found:
        kinds, event_notes = events.read_events(table, found["event"], censored)
        notes += event_notes
    elif censored is not None:
        raise InputError(
            "There is no column of events or censoring flags.", "event", "Name it with event=."
        )
    elif "mode" in found:
        table.refuse(
            found["mode"].map(events.is_end_word, bool),
            found["mode"],
            "looks like the end of a test, but every row is a failure. Add a column “event”.",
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
        named["mode"][no_mode & (kinds != FAILURE)] = ""

    numeric = [found[role] for role in ("time", "count", "end") if role in found]
    numbers = Numbers.of(table, numeric, decimal)
    count = np.ones(len(kinds))
    if "count" in found:
        count = np.nan_to_num(numbers.whole(found["count"], optional=kinds != FAILURE), nan=1)
    # With the exposure on every row, a unit with no failures has a row with no time.
    clean_run = "end" in found and named.get("mode", "") == ""
    values = numbers.read(found["time"], optional=clean_run)
    rows = _frame(table, named, event=kinds, value=values, count=count.astype(np.int64))
    parts = [rows[~np.isnan(values)]]
    if "end" in found:
        ends = numbers.read(found["end"], optional=~np.isnan(values))
        stated = rows.assign(event=END, value=ends, count=1, mode="", stated=True).dropna()
        parts.append(stated.drop_duplicates(["variant", *SERIES, "value"]))
    return pd.concat(parts, ignore_index=True)


def doubt_numbering(found: roles.Roles, chosen: Collection[str], rows: pd.DataFrame) -> None:
    """A column that only numbers the rows must not be taken for counts, or for units."""
    if "count" in found and "count" not in chosen and rows["count"].max() > 2:
        steps = rows.groupby(["variant", *SERIES])["count"].diff().dropna()
        if len(steps) > 1 and (steps == 1).all():
            raise InputError(
                f"Column {quoted(found['count'].header)} is in doubt: it rises by one, so it "
                "could number the failures, or count those of each row.",
                "count",
                f"Give count=False or count={found['count'].header!r}.",
            )
    if "unit" in found and "unit" not in chosen and headers.words(found["unit"].header) == "id":
        ends = (rows["event"] == END).sum()
        if len(rows) > 2 and ends < 2 and rows["unit"].is_unique:
            raise InputError(
                f"Column {quoted(found['unit'].header)} is in doubt: it never repeats, so it "
                "could name the failures, or the units.",
                "unit",
                f"Give unit=False or unit={found['unit'].header!r}.",
            )


def exposure_rows(
    table: Table, in_log: roles.Roles, log: pd.DataFrame, decimal: str | None, notes: list[str]
) -> pd.DataFrame:
    """The ends, and any starts, that a table of exposure gives."""
    present = {header.casefold() for header in table.headers}
    shared = {
        r: in_log[r].header
        for r in LABELS[:3]
        if r in in_log and in_log[r].header.casefold() in present
    }
    known = opening.vocabulary(headers.EXPOSURE, shared)
    long = "phase" in shared or opening.has(table, known, "phase")
    phases = {} if long else side_by_side(table, {"exposure": headers.EXPOSURE["exposure"]})
    found = roles.assign(table, known, only=LABELS if phases else None)
    if phases:
        found |= {phase: group["exposure"] for phase, group in phases.items()}
    elif "exposure" not in found:
        raise InputError(
            f"No column{table.place} holds the exposure. Name one “exposure”.", "exposure"
        )
    notes += [*table.notes, *roles.describe(table, found)]

    named: dict[str, Any] = {r: opening.names(table, found[r]) for r in LABELS if r in found}
    for role in ("phase", "unit" if "unit" in in_log else "variant"):
        listed = role in named or (role == "phase" and bool(phases))
        if role in in_log and not listed:
            if log[role].nunique() > 1:
                raise InputError(
                    f"The log has more than one {role}, so its table of exposure needs that "
                    "column too.",
                    "exposure",
                )
            named[role] = log[role].iloc[0]
    for role in SERIES:
        if role not in in_log and (role in named or (role == "phase" and phases)):
            raise InputError(
                f"The exposure is given by {role}, so the log needs that column too.", role
            )

    numbers = Numbers.of(table, [c for role, c in found.items() if role not in LABELS], decimal)
    if phases:
        parts = [
            _frame(
                table,
                named,
                phase=phase,
                event=END,
                value=numbers.read(found[phase], optional=True),
                stated=True,
            )
            for phase in phases
        ]
        return pd.concat(parts).dropna()
    readings = "start" in found or "odometer" in headers.words(found["exposure"].header)
    ends = _frame(
        table, named, event=END, value=numbers.read(found["exposure"]), stated=not readings
    )
    if "start" not in found:
        return ends
    return pd.concat([ends, _frame(table, named, event=START, value=numbers.read(found["start"]))])
