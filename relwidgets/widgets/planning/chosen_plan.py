"""An app's one chosen plan, its budget, and the other plans that a click can choose."""

from collections.abc import Sequence

from ipywidgets.widgets import DOMWidget

from ...studies.planning.aim import aiming
from ...studies.planning.chosen import ChosenPart
from ..framework.panel import Panel


class ChosenPlan(Panel):
    """Gives the headline of the Plan tab. Its `value` is the plan, fixed or stopping early."""

    PART = ChosenPart
    _NO_TRAIT = ("plans", "fixed", "sequential", "aim", "cheapest", "prices", "offer")

    def _displays(self) -> Sequence[DOMWidget]:
        table = self._table("table", "other-plans.csv", selectable=True)
        table.on_pick(self._pick)
        return [table, self._section("about_costs"), self._plot("costs")]

    def _pick(self, row: int) -> None:
        part = self.current().result_of(ChosenPart)
        if part.plans is not None and row < len(part.options):
            self.act(aiming(list(part.options)[row]))
