"""An app's inputs and results, as one page."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.resources import files
from typing import TYPE_CHECKING, Any

import jinja2
import pandas as pd
from bokeh.embed import json_item

from ...core.version import __version__
from ...widgets.framework import origins
from ...widgets.framework.assets import bokeh_script
from ...widgets.framework.grid import Grid
from ...widgets.framework.node import Node
from ...widgets.framework.notice import Notice
from ...widgets.framework.panel import Panel
from ...widgets.framework.plot import Plot
from ...widgets.framework.table import Table

if TYPE_CHECKING:
    from ..framework.app import App


@dataclass
class Section:
    title: str
    inputs: list[tuple[str, list[tuple[str, str]]]] = field(default_factory=list)
    blocks: list[dict[str, Any]] = field(default_factory=list)
    tables: list[tuple[str, pd.DataFrame]] = field(default_factory=list)

    def add_inputs(self, panel: Panel) -> None:
        for form in panel.forms.values():
            unit = panel.exposure_unit
            entries = [(one.caption(unit), form.shown_text(one.name)) for one in form.in_use()]
            if entries:
                self.inputs.append((form.title or "Other inputs", entries))

    def add_results(self, part: Node) -> None:
        if isinstance(part, Grid):
            self._add_grid(part)
        if not isinstance(part, Panel):
            return
        for grid in part.grids.values():
            self._add_grid(grid)
        current = not (part.problem or part.withheld)
        for display in (part.notice, *(part.displays if current else ())):
            if isinstance(display, Notice) and display.message:
                self.blocks.append({"kind": "notice", "title": display.title, **display.message})
            elif isinstance(display, Table) and display.shown:
                texts = pd.DataFrame({one["label"]: one["texts"] for one in display.columns})
                self._add_table(display.caption, texts, display.export and display.export())
            elif isinstance(display, Plot) and display.shown and display.content:
                self.blocks.append(
                    {"kind": "plot", "title": display.content["title"], "plot": display}
                )

    def _add_grid(self, grid: Grid) -> None:
        headers = [one.caption(grid.exposure_unit) for one in grid.named.values()]
        typed = pd.DataFrame([row for row in grid.rows if any(row)], columns=headers)
        if grid.shown:
            self._add_table(grid.title, typed.loc[:, typed.any()], None)

    def _add_table(self, title: str, texts: pd.DataFrame, whole: Any) -> None:
        if len(texts):
            table = {"title": title, "headers": list(texts), "rows": texts.to_numpy().tolist()}
            self.blocks.append({"kind": "table", **table})
            self.tables.append((title, texts.apply(_numbers) if whole is None else whole))


def _sections(app: "App") -> Iterator[Section]:
    listed: set[Node] = set()
    for page in app.pages.values():
        section = Section(page.title)
        for part in app.parts.values():
            if isinstance(part, Panel) and part not in listed and page.edits(part):
                listed.add(part)
                section.add_inputs(part)
        for part in page.shown:
            section.add_results(part)
        yield section


def _numbers(texts: "pd.Series[str]") -> "pd.Series[Any]":
    """A column that was typed, as numbers if it all is."""
    numbers = pd.to_numeric(texts, errors="coerce")
    return numbers if (numbers.notna() | (texts == "")).all() else texts


def tables(app: "App") -> list[tuple[str, pd.DataFrame]]:
    return [table for section in _sections(app) for table in section.tables]


def _item(plot: Plot) -> object:
    figure = plot.bokeh_figure()
    assert figure is not None
    figure.title = ""
    return json_item(figure)


def page(app: "App") -> str:
    source = files(__package__).joinpath("report.html.j2").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
    code, sections = app.to_code(), list(_sections(app))
    answers = (
        b for s, id in zip(sections, app.pages, strict=True) if id != "data" for b in s.blocks
    )
    items = [_item(b["plot"]) for section in sections for b in section.blocks if "plot" in b]
    left = [f"{one.label} {one.text}".strip() for one in origins.leftovers(app.bases())]
    return template.render(
        title=app.name or app.TITLE,
        method=app.METHOD,
        version=__version__,
        notes=app.notes,
        code=code,
        caution=left and f"Caution: These inputs are the worked example's: {'; '.join(left)}.",
        sections=sections,
        answer=next((block for block in answers if block.get("headline")), {}),
        plots=json.dumps(items).replace("<", "\\u003c"),
        bokeh=bokeh_script().decode(),
    )
