"""An app's tabs, laid out from its widgets."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ipywidgets.widgets import Box, DOMWidget

from ...studies.framework.blueprint import Page
from ...studies.framework.wiring import Wiring
from ...widgets.framework import layout
from ...widgets.framework.node import Node
from ...widgets.framework.panel import Panel


def built(
    page: Page, parts: Mapping[str, Node], controls: Iterable[DOMWidget | None], wiring: Wiring
) -> Box:
    """Return a tab, with its controls on the left and its results on the right."""
    panels = [one for name in page.shown if isinstance(one := parts[name], Panel)]
    above = wiring.above(*page.shown) - (set(page.shown) - wiring.above(page.shown[0]))
    jobs = [one.job.view for name, one in parts.items() if name in above and one.job]
    for panel in panels:  # progress goes at the top of every page that waits for it
        panel.results.children = [one for one in panel.results.children if one not in jobs]
    panels[0].results.add_class("rw-lead")
    notice, *displays = panels[0].results.children
    under = [_results(parts[name]).add_class("rw-under") for name in page.under_answer]
    panels[0].results.children = [notice, *under, *displays]
    first, *rest = (
        layout.row(*(_results(parts[name]) for name in row), wide=True)
        if isinstance(row, tuple)
        else _results(parts[row])
        for row in page.results
    )
    sections = (one.add_class("rw-section") if isinstance(one, Box) else one for one in rest)
    return layout.split(tuple(controls), layout.stack(*jobs, first, *sections))


def _results(part: Any) -> DOMWidget:
    return part.results if isinstance(part, Panel) else part


def say_each_caution_once(parts: Sequence[Node]) -> None:
    said: list[str] = []
    for part in parts:
        if isinstance(part, Panel):
            own = part.notice.message.get("cautions", [])
            part.notice.said_above = [text for text in own if text in said]
            said += own
