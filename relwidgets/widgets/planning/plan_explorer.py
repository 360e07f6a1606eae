"""Explore assurance plans on a map and in a table, and pick one."""

from collections.abc import Sequence
from typing import Any

import traitlets
from ipywidgets.widgets import DOMWidget

from ...core.beliefs.reliability import AnyBelief
from ...core.planning.plan import Plan
from ...core.planning.text.plan_text import DIFFERENT_QUESTIONS
from ...studies.framework.answers import Answer
from ...studies.framework.view import Editor
from ...studies.planning.aim import aiming
from ...studies.planning.explorer import ExplorerPart, choosing
from ..framework import layout
from ..framework.elements.notice import key
from ..framework.panel import Panel

_SNAP_PIXELS = 8
_KEY = (
    "A chance of passing is low under 50%, and suspicious over 90%. A classical plan meets the "
    f"same consumer's risk with no earlier evidence. {DIFFERENT_QUESTIONS}"
)


class PlanExplorer(Panel):
    """Shows the assurance plans on a map and in a table, and holds the one that is chosen.

    Until a plan is picked, the recommended one is chosen. If the picked plan is the shortest for
    its number of failures, it stays the shortest as the inputs move. Any other stays as it is.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief, optional
        What is known before the test.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Plan or None
        The chosen plan. It is None if no plan is feasible and none was picked.
    plans : AssurancePlans or None
        The shortest plan for each number of failures. Read-only.
    feasible_plans : list of Plan
        Those of them that meet every limit. Read-only.
    mission : float or None
        The length of a mission, if the answer should also be worded for one.

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=7, exposure=329)
    >>> explorer = rw.widgets.PlanExplorer(belief, requirement=40, objective=None)
    >>> explorer.value == explorer.plans.recommended
    True
    """

    PART, _FADES = ExplorerPart, True
    _NO_TRAIT = ("aim", "prices", "cheapest")

    def __init__(self, belief: AnyBelief | None = None, **traits: Any) -> None:
        self._build({**traits, "belief": belief})

    def choose(self, plan: Plan) -> None:
        """Pick a plan as a click on the map would. The map grows to show it, if it can."""
        self.act(choosing(plan))

    def _displays(self) -> Sequence[DOMWidget]:
        plot, table = (
            self._plot("map", pickable=True),
            self._table("table", "assurance-plans.csv", selectable=True),
        )
        plot.observe(self._tapped, "tap")
        plot.observe(self._stepped, "steps")
        table.on_pick(self._pick)
        self._beside = layout.stack(table)
        choice = self.forms["choice"].add_class("rw-inline")
        return [choice, layout.row(plot, self._beside, wide=True), key(_KEY)]

    def _show_inputs(self, answer: Answer) -> None:
        super()._show_inputs(answer)
        if plans := answer.result("plans"):
            layout.mark(self._beside, "rw-roomy", "consumer_risk_error" in plans.table)

    def _pick(self, allowed_failures: int, exposure: float | None = None) -> None:
        def pick(edit: Editor) -> None:
            if not edit.scope.alone:
                aiming("picked")(edit)
            edit.set(allowed_failures=allowed_failures, exposure=exposure)

        self.act(pick)

    def _tapped(self, change: traitlets.Bunch) -> None:
        if (grid := self.current().result_of(ExplorerPart).grid) is None:
            return
        exposure, allowed, pixel, _ = change.new
        cell = grid.nearest(exposure, allowed)
        shortest = grid.plans.plan(allowed_failures=cell.allowed_failures)
        on_marker = abs(exposure - shortest.exposure) <= _SNAP_PIXELS * pixel
        self._pick(cell.allowed_failures, None if on_marker else cell.exposure)

    def _stepped(self, change: traitlets.Bunch) -> None:
        part = self.current().result_of(ExplorerPart)
        if part.grid is None:
            return
        across, up = (new - old for new, old in zip(change.new, change.old, strict=True))
        start = self.value or part.grid.plans.plan(allowed_failures=0)
        cell = part.grid.nearest(
            start.exposure + across * part.grid.step, start.allowed_failures + up
        )
        if across:
            self._pick(cell.allowed_failures, cell.exposure)
        else:  # up and down follow the shortest plans, if on one
            self._pick(
                cell.allowed_failures, start.exposure if self.value and part.row() is None else None
            )
