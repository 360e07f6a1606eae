"""The function that chapters register with, and the chapter for a widget that has none."""

from collections.abc import Iterator
from functools import singledispatch

from ....core.result import Reproducible
from ....widgets.framework import numerals
from ....widgets.framework.elements.grid import Grid
from ....widgets.framework.elements.notice import Key, Notice
from ....widgets.framework.elements.plot import Plot
from ....widgets.framework.elements.table import Table as TableDisplay
from ....widgets.framework.node import Node
from ....widgets.framework.panel import Panel
from ..document import (
    Block,
    Bullets,
    Column,
    Figure,
    Finding,
    Paragraph,
    Place,
    Rank,
    Report,
    Table,
)
from ..workbook import typed_table


@singledispatch
def write(part: Node, report: Report) -> None:
    """Add a part's results to the report."""
    if isinstance(part, Grid) and (table := as_typed(part)):
        report.add(Place.EVIDENCE, part.title, table)
    if not isinstance(part, Panel):
        return
    title = part.notice.title or "Further results"
    quote(part, report, title)
    blocks = [*filter(None, map(as_typed, part.grids.values())), *_displayed(part)]
    if said := part.notice.message.get("headline"):
        report.add(Place.OTHER, title, Paragraph(part.notice.message.get("detail", ""), said))
    if blocks:
        report.add(Place.OTHER, title, *blocks)
    if isinstance(value := getattr(part, "value", None), Reproducible):
        report.script.assign(f"result_{report.parts.index(part) + 1}", value)


def quote(part: Panel, report: Report, label: str) -> None:
    """Take a widget's own headline, cautions and notes, where no result object words them."""
    message = part.notice.message
    if headline := message.get("headline"):
        report.findings.append(Finding(Rank.OTHER, label, headline))
    report.cautions += message.get("cautions", ())
    report.assumptions += message.get("notes", ())


def points_of(part: Panel) -> Bullets | None:
    """Return the findings that a widget lists under its headline."""
    points = part.notice.message.get("points")
    return Bullets(points) if points else None


def as_typed(grid: Grid) -> Table | None:
    """Return a table of inputs as the user entered it, or None if it is empty or not in use."""
    typed = typed_table(grid)
    if typed.empty or not grid.shown:
        return None
    columns = [
        Column(str(header), list(cells), all(_is_number(cell) for cell in cells if cell))
        for header, cells in typed.items()
    ]
    return Table(f"{grid.title}, as entered", columns)


def _is_number(text: str) -> bool:
    numeral = numerals.read(text)
    return numeral is not None and numeral.suffix in ("", "%")


def as_shown(table: TableDisplay) -> Table:
    columns = [Column(one["label"], one["texts"], one["numeric"]) for one in table.columns]
    return Table(table.caption, columns)


def _displayed(part: Panel) -> Iterator[Block]:
    if points := points_of(part):
        yield points
    for display in (one for one in part.displays if one.shown):
        if isinstance(display, TableDisplay) and display.columns:
            yield as_shown(display)
        elif isinstance(display, Plot) and (drawing := display.drawing()):
            yield Figure(*drawing)
        elif isinstance(display, Notice) and not isinstance(display, Key) and display.message:
            yield Paragraph(display.message.get("detail", ""), display.message.get("headline", ""))
