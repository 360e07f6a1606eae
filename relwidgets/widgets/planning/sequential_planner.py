"""A test that stops early, beside the fixed and classical plans for the same requirement."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.beliefs.reliability import AnyBelief
from ...studies.planning.sequential import SequentialPart
from ..framework import layout
from ..framework.panel import Panel


class SequentialPlanner(Panel):
    """Draws a test that stops as soon as the result is clear, and compares it with others.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief, optional
        What is believed about the system as it will be tested.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : SequentialPlan or None
        The plan, or None while `stopping` is "never".
    stopping : {"never", "evidence", "classical"}
        Whether to stop early, and if so whether the lines use the belief or Wald's test.
    max_exposure : float or None
        The longest test. None takes `limit`, or else the longest plan in the fixed table.
    min_exposure, futility : float
        As for `sequential_plan`.
    belief : Belief or ReliabilityBelief
        As given.
    requirement, objective, consumer_risk, producer_risk, doubt, mission : float
        As for `assurance_plans`. Wald's test needs the objective and the producer's risk.
    fixed : Plan or None
        A plan of a set length to compare.
    limit : float or None
        The longest test allowed for fixed plans.
    comparison : PlanComparison or None
        The plans side by side. Read-only.
    """

    PART = SequentialPart

    def __init__(self, belief: AnyBelief | None = None, **traits: Any) -> None:
        self._build({**traits, "belief": belief})

    def _displays(self) -> Sequence[DOMWidget]:
        rule = layout.row(
            self._plot("plot"), self._table("lines", "sequential-plan.csv"), wide=True
        )
        return [rule, self._table("compared", "plans-compared.csv"), self._section("fixed")]
