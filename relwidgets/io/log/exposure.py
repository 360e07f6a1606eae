"""Exposure that is given apart from the log: in a second table, by unit, or as one number."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...core import checks
from ...core.errors import InputError
from ...core.wording import quoted, stated
from ..doubts import Keywords
from ..tables import headers, labels, opening, roles
from ..tables.numbers import Numbers
from ..tables.table import Table
from ..tables.wide import side_by_side
from .events import END, START
from .rows import GIVEN, LABELS, SERIES, frame


def the_same_for_each(rows: pd.DataFrame, exposure: object, notes: list[str]) -> pd.DataFrame:
    length = checks.positive("exposure", exposure)
    notes.append(
        f"Each unit in the log is given an exposure of {stated(length)} in each of its phases."
    )
    ends = rows.drop_duplicates(SERIES).assign(event=END, mode="", value=length, stated=True)
    return pd.concat([rows, ends], ignore_index=True)


def by_series(
    keyword: str, mapping: Mapping[Any, Any], rows: pd.DataFrame
) -> dict[tuple[str, str], Any]:
    """A mapping from units, or from (unit, phase), with the log's own spellings as its keys.

    A unit that the log lacks had no failures. It needs its phase if the log has several.
    """
    spelling = {
        role: {labels.likeness(name): name for name in rows[role].unique()} for role in SERIES
    }
    phases_of = rows.groupby("unit")["phase"].unique()
    found = {}
    for key, value in mapping.items():
        names = key if isinstance(key, tuple) and len(key) == 2 else (key,)
        unit, *phases = (
            spelling[role].get(labels.likeness(str(name)), str(name))
            for role, name in zip(SERIES, names, strict=False)
        )
        phases = phases or list(phases_of.get(unit, spelling["phase"].values()))
        if len(phases) != 1:
            raise InputError(
                f"must name the phase of unit {quoted(unit)} too, as in {(unit, phases[0])!r}.",
                keyword,
            )
        found[unit, phases[0]] = value
    return found


def for_each_unit(
    rows: pd.DataFrame, exposure: Mapping[Any, Any], notes: list[str]
) -> pd.DataFrame:
    lengths = by_series("exposure", exposure, rows)
    if not set(rows["unit"]) & {unit for unit, _ in lengths}:
        raise InputError(
            f"names none of the log's units, such as {quoted(rows['unit'].iloc[0])}.", "exposure"
        )
    notes.append("The exposure of each unit was given apart from the log.")
    values = [checks.positive("exposure", length) for length in lengths.values()]
    return with_rows(rows, list(lengths), event=END, value=values, stated=True)


def with_rows(rows: pd.DataFrame, series: list[tuple[str, str]], **columns: Any) -> pd.DataFrame:
    """The rows, and one more for each unit and phase, which no table holds."""
    more = pd.DataFrame(series, columns=SERIES)
    variants = more["unit"].map(rows.groupby("unit")["variant"].first())
    if variants.isna().any() and rows["variant"].nunique() > 1:
        raise InputError(
            f"The variant of unit {quoted(more['unit'][variants.isna()].iloc[0])} is not known. "
            "Give that unit an end row in the log."
        )
    more = more.assign(where=GIVEN, row=0, mode="", severity="", count=1, **columns)
    more["variant"] = variants.fillna(rows["variant"].iloc[0])
    return pd.concat([rows, more], ignore_index=True)


def shared_headers(table: Table, in_log: roles.Roles) -> dict[str, str]:
    """The labels that a second table holds under the same headers as the log."""
    return {
        role: in_log[role].header
        for role in LABELS[:3]
        if role in in_log and table.named(in_log[role].header)
    }


def exposure_rows(
    table: Table, in_log: roles.Roles, log: pd.DataFrame, given: Keywords, notes: list[str]
) -> pd.DataFrame:
    """The ends, and any starts, that a table of exposure gives."""
    shared = shared_headers(table, in_log)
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

    numbers = Numbers.given(table, [c for role, c in found.items() if role not in LABELS], given)
    notes += numbers.notes
    if phases:
        parts = [
            frame(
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
    ends = frame(
        table, named, event=END, value=numbers.read(found["exposure"]), stated=not readings
    )
    if "start" not in found:
        return ends
    return pd.concat([ends, frame(table, named, event=START, value=numbers.read(found["start"]))])
