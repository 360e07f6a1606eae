"""An app's tabs: which parts each shows, and so which must be computed and drawn."""

from collections.abc import Sequence
from dataclasses import dataclass

from ipywidgets.widgets import Box, DOMWidget

from ...widgets import RequirementPicker
from ...widgets.framework import layout
from ...widgets.framework.elements.grid import Grid
from ...widgets.framework.node import Node
from ...widgets.framework.panel import Panel

Placed = DOMWidget | tuple[Panel, ...]


@dataclass(frozen=True)
class Page:
    """One tab. Of a `Panel`, `inputs` shows the controls and `results` the results.

    The first of the results is the page's answer, and a tuple of them goes side by side. The
    results of `under_answer` go between that answer's words and its plots.
    """

    id: str
    title: str
    inputs: Sequence[DOMWidget]
    results: Sequence[Placed]
    under_answer: Sequence[Panel] = ()

    @property
    def shown(self) -> list[Node]:
        """The parts whose results are on the page, from the top."""
        rows = (self.results[0], *self.under_answer, *self.results[1:])
        flat = (one for row in rows for one in (row if isinstance(row, tuple) else [row]))
        return [one for one in flat if isinstance(one, Node)]

    def edits(self, part: Node) -> bool:
        """Return whether any of a part's inputs can be changed on this page."""
        forms = part.forms.values() if isinstance(part, Panel) else ()
        return part in self.shown or any(one in self.inputs for one in (part, *forms))

    def built(self) -> Box:
        panels = [one for one in self.shown if isinstance(one, Panel)]
        above = dict.fromkeys(node for panel in panels for node in panel.ancestry())
        jobs = [node.job.view for node in above if isinstance(node, Panel) and node.job]
        for panel in panels:  # progress goes at the top of every page that waits for it
            panel.results.children = [one for one in panel.results.children if one not in jobs]
        panels[0].leads = panels
        panels[0].asks_for = [one for one in self.inputs if isinstance(one, RequirementPicker)]
        panels[0].results.add_class("rw-lead")
        notice, *displays = panels[0].results.children
        under = [panel.results.add_class("rw-under") for panel in self.under_answer]
        panels[0].results.children = [notice, *under, *displays]
        controls = (one.controls if isinstance(one, Panel) else one for one in self.inputs)
        first, *rest = map(_results, self.results)
        sections = (one.add_class("rw-section") if isinstance(one, Box) else one for one in rest)
        return layout.split(tuple(controls), layout.stack(*jobs, first, *sections))


def _results(placed: Placed) -> DOMWidget:
    if isinstance(placed, tuple):
        return layout.row(*(panel.results for panel in placed), wide=True)
    return placed.results if isinstance(placed, Panel) else placed


def say_each_caution_once(parts: Sequence[Node]) -> None:
    said: list[str] = []
    for part in parts:
        if isinstance(part, Panel):
            own = part.notice.message.get("cautions", [])
            part.notice.said_above = [text for text in own if text in said]
            said += own
            layout.mark(
                part.results, "rw-hushed", part is not parts[0] and _repeats(part, parts[0])
            )


def _repeats(part: Node, answer: Node) -> bool:
    """Return whether the page's answer has already said why this part has nothing to show."""
    if part.obstacles:
        shown = layout.within(getattr(part, "results", None))
        has_inputs = any(isinstance(one, Grid) and one.shown for one in shown)
        return set(part.obstacles) <= set(answer.obstacles) and not has_inputs
    return bool(part.withheld) and bool(answer.withheld or answer.problem)
