"""Follow a test while it runs."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.beliefs.reliability import AnyBelief
from ...core.planning.plan import Plan
from ...studies.planning.tracker import TrackerPart
from ..framework import layout
from ..framework.panel import Panel


class PlanTracker(Panel):
    """Follows a test while it runs, and shows the chance of still passing.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief, optional
        The belief from before the test.
    plan : Plan, optional
        The test that is being run.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : Progress or SequentialProgress
        Where the test stands.
    belief : Belief or ReliabilityBelief
        As given.
    plan : Plan
        As given.
    sequential : SequentialPlan or None
        A test that stops early, which is followed in place of `plan`.
    failures : int
        The failures so far, for `plan`.
    failure_times : list of float
        The total exposure at each failure, for `sequential`.
    exposure : float
        The total exposure so far.
    """

    PART = TrackerPart
    _NO_TRAIT = ("doubt",)

    def __init__(
        self, belief: AnyBelief | None = None, plan: Plan | None = None, **traits: Any
    ) -> None:
        self._build({**traits, "belief": belief, "plan": plan})

    def _displays(self) -> Sequence[DOMWidget]:
        self.times = self._grid("times")
        return [self._plot("plot"), layout.row(self._plot("staircase"), self.times)]
