"""The pass mark of a test whose length is already set."""

from collections.abc import Callable
from typing import Any

import traitlets

from ...core.beliefs.reliability import AnyBelief
from ...core.planning.pass_mark import PassMark, pass_mark
from ...core.planning.plan import Plan
from ..beliefs import thresholds
from ..framework import inputs
from ..framework.elements.notice import Prompt
from ..framework.node import NotReady
from ..framework.panel import Panel

_ARGUMENTS = ("exposure", "requirement", "consumer_risk", "doubt", "mission")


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
    chosen : Plan or None
        In an app, the plan that has been chosen.
    """

    _FORM_TITLE = "If the budget is already set"
    _TITLE = "What your budget allows"

    value = traitlets.Instance(PassMark, allow_none=True)
    belief = thresholds.belief_trait()
    requirement = traitlets.CFloat(35)
    consumer_risk = traitlets.CFloat(0.2)
    doubt = traitlets.CFloat(0)
    mission = traitlets.CFloat(None, allow_none=True)
    chosen = traitlets.Instance(Plan, allow_none=True)
    exposure = inputs.amount(
        "I can afford",
        "A test of this length gets a pass mark: the most failures that it can allow.",
        example=500,
        placeholder="not set",
    )

    def __init__(self, belief: AnyBelief | None = None, **traits: Any) -> None:
        self.on_choice: Callable[[Plan], None] | None = None  # an app's way to adopt the plan
        super().__init__([], {**traits, "belief": belief})

    def _load(self, value: PassMark | None) -> None:
        if value is not None:
            self.update(**{name: getattr(value, name) for name in ("belief", *_ARGUMENTS)})

    def _compute(self) -> dict[str, Any]:
        if self.belief is None:
            raise NotReady("Set belief to find a pass mark.")
        if self.exposure is None:
            return {"value": None}
        return {"value": pass_mark(self.belief, **{n: getattr(self, n) for n in _ARGUMENTS})}

    def _draw(self) -> None:
        mark, choose = self.value, self.on_choice
        if mark is None:
            self.notice.clear()
            return
        verdict, prompts = mark.verdict(self.exposure_unit), []
        if mark.plan and mark.plan == self.chosen:  # whose risks the page already gives
            self.notice.say(verdict.headline, "This is now the plan.", verdict.cautions)
            return
        if choose and (plan := mark.plan):
            prompts.append(Prompt("", {"Make this the plan": lambda: choose(plan)}))
        self.notice.say(*verdict, prompts=prompts, notes=mark.notes, code=mark.expression())
