"""The pass mark of a test whose length is already set."""

from typing import Any

from ...core.beliefs.reliability import AnyBelief
from ...studies.planning.pass_mark import PassMarkPart
from ..framework.panel import Panel


class PassMarkView(Panel):
    """Shows how many failures a test can allow, when its length is already fixed.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief, optional
        What is known before the test.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : PassMark or None
        The answer, or None while no length is given.
    requirement, consumer_risk, doubt, mission : float
        The arguments of `pass_mark` with these names.
    chosen : Plan or SequentialPlan or None
        In an app, the plan that has been chosen.
    """

    PART = PassMarkPart

    def __init__(self, belief: AnyBelief | None = None, **traits: Any) -> None:
        self._build({**traits, "belief": belief})
