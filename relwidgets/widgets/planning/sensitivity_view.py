"""What becomes of a plan if the prior is wrong."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.planning.plan import Plan
from ...studies.planning.sensitivity import SensitivityPart
from ..framework import layout
from ..framework.panel import Panel


class SensitivityView(Panel):
    """Shows what becomes of a plan if the prior is wrong.

    One plot is the plan's chance of passing at each true MTBF. The others show the length that
    would be needed under other degradations and weights.

    Parameters
    ----------
    value : Plan, optional
        The plan to examine.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    sensitivity : PlanSensitivity or None
        The result of `plan_sensitivity`. Read-only.
    earlier : Belief or ReliabilityBelief
        The belief before any degradation.
    degradation : Degradation
        The change that the plan assumes.
    requirement, objective, consumer_risk, doubt, risk : float or str
        The arguments of `plan_sensitivity` with these names.
    """

    PART = SensitivityPart

    def __init__(self, value: Plan | None = None, **traits: Any) -> None:
        self._build({**traits, "value": value})

    def _displays(self) -> Sequence[DOMWidget]:
        return [layout.row(*map(self._plot, ("characteristic", "by_degradation", "by_weight")))]
