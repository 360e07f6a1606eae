"""What a log's file does not hold, typed on the page: exposures, periods watched and usage."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...core.errors import InputError
from ..framework import layout
from ..framework.elements.form import Form
from ..framework.elements.grid import MOST_ROWS, Grid
from ..framework.fields import Field, Scale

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
        scale=Scale.EXPOSURE,
        placeholder="none",
    ),
)
_OWN_PERIOD = (
    _UNIT,
    Field("From", "Empty means as above.", "first", "text"),
    Field("To", "Empty means as above.", "last", "text"),
    Field("Use a day", "Empty means as above.", "usage", scale=Scale.EXPOSURE, placeholder="same"),
)
_EXPOSURE = (
    _UNIT,
    Field("Phase", "As in the log.", "phase", "text"),
    Field(
        "Exposure",
        "How long it ran in this phase. Empty means that it stopped at its last failure.",
        "exposure",
        scale=Scale.EXPOSURE,
        placeholder="to its last failure",
    ),
)


class Typed(NamedTuple):
    dated: bool
    units: Sequence[str]
    period: dict[str, str]
    periods: Sequence[Sequence[str]]
    exposures: Sequence[Sequence[str]]


class ByUnit:
    """A form and two grids, each of which is shown only for a log that needs it."""

    def __init__(self, on_form: Callable[[], None], on_grid: Callable[[], None]) -> None:
        self.period = Form("The period watched", _PERIOD).add_class("rw-mapping")
        self.periods = Grid("Units watched", _OWN_PERIOD, file_name="periods.csv")
        self.exposures = Grid("Each unit's exposure", _EXPOSURE, file_name="exposure.csv")
        self.view = layout.stack(self.period, self.periods, self.exposures)
        self.dated = False
        self.units: Sequence[str] = ()  # those of the log, as they were listed in `periods`
        self.restore(None)
        self.period.on_edit(on_form)
        self.periods.on_change(on_grid)
        self.exposures.on_change(on_grid)

    def typed(self) -> Typed:
        return Typed(
            self.dated,
            self.units,
            dict(self.period.entries),
            self.periods.rows,
            self.exposures.rows,
        )

    def restore(self, typed: Typed | None) -> None:
        """Go back to what was typed, or to nothing."""
        self.dated, self.units, period, periods, exposures = typed or Typed(False, (), {}, [], [])
        self.period.define(_PERIOD, period)
        self.periods.enter(periods)
        self.exposures.enter(exposures)
        self._show()

    def ask_for_period(self, units: Sequence[str]) -> None:
        self.dated = True
        if units and set(units) != set(self.units):
            own = [row for row in self.periods.rows if any(row[1:]) or row[0] not in self.units]
            listed = {row[0] for row in own}
            self.units = units if len(units) + len(own) <= MOST_ROWS else ()
            self.periods.enter([*([u, "", "", ""] for u in self.units if u not in listed), *own])
        self._show()

    def ask_for_exposure(self, open_ends: Sequence[tuple[str, str, float]]) -> None:
        """List the units with no end. Rows stay as they are once any exposure is typed."""
        rows = [[unit, phase, ""] for unit, phase, _ in open_ends[:MOST_ROWS]]
        own = [list(row) for row in self.exposures.rows]
        if not any(row[2] for row in own) and (not rows or any(row not in own for row in rows)):
            self.exposures.enter(rows)
        self._show()

    def keywords(self, exposure_unit: str, each: float | None) -> dict[str, Any]:
        """Return the reader's keywords. `each` is the exposure of a unit that has none typed."""
        for part in (self.period, self.periods, self.exposures):
            part.exposure_unit = exposure_unit
        if self.dated:
            return self._periods()
        cells = self.exposures.read()
        rows = list(zip(cells["unit"], cells["phase"], cells["exposure"], strict=True))
        if all(length is None for *_, length in rows):
            return {}
        lengths = {
            (_named(unit), phase) if phase else _named(unit): each if length is None else length
            for unit, phase, length in rows
        }
        return {"exposure": {key: value for key, value in lengths.items() if value is not None}}

    def close(self) -> None:
        self.periods.close()
        self.exposures.close()

    def _periods(self) -> dict[str, Any]:
        common, errors = self.period.read()
        if messages := self.period.flag(errors):
            raise InputError(" ".join(messages.values()))
        cells = self.periods.read()
        rows = [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]
        pair = (common["first"] or None, common["last"] or None)
        keywords = {"observed": pair if any(pair) else None, "usage": common["usage"]}
        if any(pair) or any(row["first"] or row["last"] for row in rows):
            periods: dict[str, list[tuple[str | None, str | None]]] = {}
            for row in rows:
                own = (row["first"] or pair[0], row["last"] or pair[1])
                periods.setdefault(_named(row["unit"]), []).append(own)
            plain = set(periods) == set(self.units) and all(p == [pair] for p in periods.values())
            keywords["observed"] = pair if plain or not periods else periods
        if any(row["usage"] is not None for row in rows):
            rates = {r["unit"]: common["usage"] if r["usage"] is None else r["usage"] for r in rows}
            keywords["usage"] = {unit: rate for unit, rate in rates.items() if rate is not None}
        return {name: value for name, value in keywords.items() if value is not None}

    def _show(self) -> None:
        self.period.shown = self.periods.shown = self.dated
        self.exposures.shown = bool(self.exposures.rows) and not self.dated
        layout.show(self.view, self.dated or self.exposures.shown)


def _named(unit: str) -> str:
    if not unit:
        raise InputError("A row that was typed has no unit. Name it, or empty the row.")
    return unit
