"""Every table of an app, with all its digits, for Tables for Excel."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...widgets.framework.elements.grid import Grid
from ...widgets.framework.elements.table import Table
from ...widgets.framework.node import Node
from ...widgets.framework.panel import Panel

if TYPE_CHECKING:
    from ..framework.app import App


def tables(app: "App") -> list[tuple[str, pd.DataFrame]]:
    """Return each table on the app's pages, with its title."""
    parts = dict.fromkeys(part for page in app.pages.values() for part in page.shown)
    return [(title, table) for part in parts for title, table in _tables_of(part) if len(table)]


def _tables_of(part: Node) -> Iterator[tuple[str, pd.DataFrame]]:
    grids = [part] if isinstance(part, Grid) else getattr(part, "grids", {}).values()
    for grid in grids:
        if grid.shown:
            yield grid.title, typed_table(grid).apply(_numbers)
    if isinstance(part, Panel) and not (part.problem or part.withheld):
        for table in part.displays:
            if isinstance(table, Table) and table.shown and table.columns:
                texts = pd.DataFrame({one["label"]: one["texts"] for one in table.columns})
                yield table.caption, table.export() if table.export else texts.apply(_numbers)


def typed_table(grid: Grid) -> pd.DataFrame:
    """Return a grid's text, without its empty rows and columns."""
    headers = [one.caption(grid.exposure_unit) for one in grid.named.values()]
    rows = grid.in_locale([row for row in grid.rows if any(row)], grid.decimal, ".")
    typed = pd.DataFrame(rows, columns=headers)
    return typed.loc[:, (typed != "").any()]


def _numbers(texts: "pd.Series[str]") -> "pd.Series[Any]":
    """Return a column of text as numbers, if it all is."""
    numbers = pd.to_numeric(texts, errors="coerce")
    return numbers if (numbers.notna() | (texts == "")).all() else texts
