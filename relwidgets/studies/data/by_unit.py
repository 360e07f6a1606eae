"""What a log's file does not hold, typed on the page: exposures, periods watched and usage."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...core.errors import InputError
from ...io.study.entries import Entry, Origin
from ..framework.fields import Field, Quantity
from ..framework.tables import MOST_ROWS, TableInput, Values, rows_of

_YEAR = re.compile(r"\d{4}(\.\d+)?", re.ASCII)
_DAY = "year-month-day"
_UNIT = Field("Unit", "Add a row for a unit that had no failure.", "unit", "text")
_PERIOD = (
    Field(
        "Watched from",
        "The first day on which a failure would have been recorded, such as 2024-01-01.",
        "first",
        "text",
        placeholder=_DAY,
    ),
    Field("Watched to", "The last such day, which is included.", "last", "text", placeholder=_DAY),
    Field(
        "Use a day",
        "How much a unit runs on an average day. Leave it empty to work in days.",
        "usage",
        quantity=Quantity.EXPOSURE,
        placeholder="none",
    ),
)
_OWN_PERIOD = (
    _UNIT,
    Field("From", "Empty means as above.", "first", "text"),
    Field("To", "Empty means as above.", "last", "text"),
    Field(
        "Use a day",
        "Empty means as above.",
        "usage",
        quantity=Quantity.EXPOSURE,
        placeholder="same",
    ),
)
_EXPOSURE = (
    _UNIT,
    Field("Phase", "As in the log.", "phase", "text"),
    Field(
        "Exposure",
        "How long it ran in this phase. Empty means that it stopped at its last failure.",
        "exposure",
        quantity=Quantity.EXPOSURE,
        placeholder="to its last failure",
    ),
)
PERIOD = [replace(one, form="period") for one in _PERIOD]
PERIODS = TableInput("Units watched", _OWN_PERIOD, file_name="periods.csv")
EXPOSURES = TableInput("Each unit's exposure", _EXPOSURE, file_name="exposure.csv")


def with_listed(table: TableInput, entry: Entry | None, listed: Sequence[tuple[str, ...]]) -> Entry:
    """Return the typed rows, with a row for each of the log's units that has none."""
    cells = table.cells_of(entry)
    width = len(listed[0]) if listed else 1
    typed = {row[:width] for row in cells.rows}
    blank = [(*one, *[""] * (len(cells.columns) - width)) for one in listed if one not in typed]
    rows = [*cells.rows, *blank] if len(cells.rows) + len(blank) <= MOST_ROWS else cells.rows
    order = {one: place for place, one in enumerate(listed)}
    rows = sorted(rows, key=lambda row: order.get(row[:width], len(order)))
    return replace(entry or Entry(cells, Origin.DEFAULT), value=cells.with_rows(rows))


def exposure_keywords(cells: Values, each: float | None) -> dict[str, Any]:
    """Return the reader's keywords. `each` is the exposure of a unit that has none typed."""
    rows = list(zip(cells["unit"], cells["phase"], cells["exposure"], strict=True))
    if all(length is None for *_, length in rows):
        return {}
    lengths = {
        (_named(unit), phase) if phase else _named(unit): each if length is None else length
        for unit, phase, length in rows
    }
    return {"exposure": {key: value for key, value in lengths.items() if value is not None}}


def period_keywords(
    common: Mapping[str, Any], cells: Values, units: Sequence[str]
) -> dict[str, Any]:
    rows, pair = rows_of(cells), (common["first"] or None, common["last"] or None)
    keywords = {"observed": pair if any(pair) else None, "usage": common["usage"]}
    if all(day and _YEAR.fullmatch(day) for day in pair):  # for times in decimal years
        return {"observed": (float(common["first"]), float(common["last"]))} | (
            {"usage": common["usage"]} if common["usage"] else {}
        )
    if any(pair) or any(row["first"] or row["last"] for row in rows):
        periods: dict[str, list[tuple[str | None, str | None]]] = {}
        for row in rows:
            own = (row["first"] or pair[0], row["last"] or pair[1])
            periods.setdefault(_named(row["unit"]), []).append(own)
        plain = set(periods) == set(units) and all(p == [pair] for p in periods.values())
        keywords["observed"] = pair if plain or not periods else periods
    if any(row["usage"] is not None for row in rows):
        rates = {r["unit"]: common["usage"] if r["usage"] is None else r["usage"] for r in rows}
        keywords["usage"] = {unit: rate for unit, rate in rates.items() if rate is not None}
    return {name: value for name, value in keywords.items() if value is not None}


def _named(unit: str) -> str:
    if not unit:
        raise InputError("A row that was typed has no unit. Name it, or empty the row.")
    return unit
