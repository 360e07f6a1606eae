"""An app's page, read off as a report."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

import jinja2
import pandas as pd
from ipywidgets.widgets import DOMWidget, Tab

from ...widgets.framework.assets import bokeh_script
from ...widgets.framework.form import Form
from ...widgets.framework.grid import Grid
from ...widgets.framework.notice import Notice
from ...widgets.framework.plot import Plot
from ...widgets.framework.table import Table


@dataclass
class Section:
    title: str
    inputs: list[tuple[str, list[tuple[str, str]]]] = field(default_factory=list)
    blocks: list[dict[str, Any]] = field(default_factory=list)
    tables: list[tuple[str, pd.DataFrame]] = field(default_factory=list)


@dataclass
class Reader:
    """A widget that is in several tabs is read once, and so is an assumption."""

    unit: str
    _seen: set[object] = field(default_factory=set)

    def section(self, title: str, page: DOMWidget) -> Section:
        section = Section(title)
        for widget, stale in self._shown(page, False):
            if isinstance(widget, Form):
                entries = list(self._entries(widget))
                section.inputs += [(widget.title or "Other inputs", entries)] * bool(entries)
            elif isinstance(widget, Notice):
                notes = [note for note in widget.message.get("notes", ()) if note not in self._seen]
                self._seen.update(notes)
                said = {"kind": "notice", "title": widget.title, **widget.message, "notes": notes}
                section.blocks += [said] * bool(widget.message)
            elif isinstance(widget, Grid):
                headers = [self._label(column["label"]) for column in widget.columns]
                typed = pd.DataFrame([row for row in widget.rows if any(row)], columns=headers)
                self._table(section, widget.title, typed.loc[:, typed.any()], None)
            elif isinstance(widget, Table) and not stale:
                texts = pd.DataFrame(
                    {column["label"]: column["texts"] for column in widget.columns}
                )
                self._table(section, widget.caption, texts, widget._export and widget._export())
            elif isinstance(widget, Plot) and not stale and widget.content:
                plot = {"title": widget.content["title"], "item": widget.standalone()}
                section.blocks.append({"kind": "plot", **plot})
        return section

    def _shown(self, widget: Any, stale: bool) -> Iterator[tuple[DOMWidget, bool]]:
        if isinstance(widget, Tab) or not getattr(widget, "shown", True):
            return
        if not hasattr(widget, "children") and widget not in self._seen:
            self._seen.add(widget)
            yield widget, stale
        for child in getattr(widget, "children", ()):
            yield from self._shown(child, stale or "rw-stale" in widget._dom_classes)

    def _entries(self, form: Form) -> Iterator[tuple[str, str]]:
        for name, one in form.named.items():
            if all(form.entries[other] in wanted for other, wanted in one.when.items()):
                text = form.entries[name]
                yield self._label(one.label), dict(one.options).get(text, text) or one.placeholder

    def _label(self, label: str) -> str:
        return label.replace("{unit}", self.unit) if self.unit else label.replace(" ({unit})", "")

    def _table(self, section: Section, title: str, texts: pd.DataFrame, whole: Any) -> None:
        if len(texts):
            table = {"title": title, "headers": list(texts), "rows": texts.to_numpy().tolist()}
            section.blocks.append({"kind": "table", **table})
            section.tables.append((title, texts.apply(_numbers) if whole is None else whole))


def _numbers(texts: "pd.Series[str]") -> "pd.Series[Any]":
    """A column that was typed, as numbers if it all is."""
    numbers = pd.to_numeric(texts, errors="coerce")
    return numbers if (numbers.notna() | (texts == "")).all() else texts


def page(sections: list[Section], **words: str) -> str:
    source = files(__package__).joinpath("report.html.j2").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
    answers = (block for section in sections if section.title != "Data" for block in section.blocks)
    answer = next((block for block in answers if block.get("headline")), {})
    items = [block["item"] for section in sections for block in section.blocks if "item" in block]
    plots = json.dumps(items).replace("<", "\\u003c")
    return template.render(
        sections=sections, answer=answer, plots=plots, bokeh=bokeh_script().decode(), **words
    )
