"""Plan reliability growth, and follow the plan phase by phase."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.growth.planning.plan import GrowthPlan
from ...plots.growth_plan import METRICS
from ...studies.growth.plan import GrowthPlanPart
from ..framework import layout
from ..framework.panel import Panel


class GrowthPlanView(Panel):
    """Builds a `GrowthPlan`. It opens on Wayne (2013), section 5.4.

    The numbers that `plan_growth` takes are traits, and so is `approximation`.

    Parameters
    ----------
    value : GrowthPlan, optional
        The plan to start with.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : GrowthPlan
        The plan. Set it to change the phases from code.
    degradation : Degradation
        The change from developmental to operational testing.
    achieved : list of Belief
        Beliefs about the phases done, in place of the failures in the table.
    start : {"initial", "achieved"}
        Whether the curve starts from the initial MTBF, or again from the last phase done.
    """

    PART, _STEADY = GrowthPlanPart, True

    def __init__(self, value: GrowthPlan | None = None, **traits: Any) -> None:
        self._build({**traits, "value": value})

    def _displays(self) -> Sequence[DOMWidget]:
        self.phases = self._grid("phases")
        entered = layout.stack(self.phases, self.forms["restart"])
        return [
            self._plot("curve"),
            layout.row(entered, self._table("steps", "growth-plan.csv"), wide=True),
            layout.row(*map(self._plot, METRICS)).add_class("rw-section"),
        ]
