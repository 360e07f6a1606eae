"""The pass mark of a test whose length is already set."""

from collections.abc import Callable
from typing import Any

import traitlets

from ...core.beliefs.reliability import AnyBelief
from ...core.planning.pass_mark import PassMark, pass_mark
from ...core.planning.plan import Plan
from ..beliefs import thresholds
from ..framework import inputs
from ..framework.node import NotReady
from ..framework.notice import Prompt
from ..framework.panel import Panel

_ARGUMENTS = ("exposure", "requirement", "consumer_risk", "doubt", "mission")


class PassMarkView(Panel):
    """Shows the most failures allowed. The arguments of `pass_mark` are traits.

    Attributes:
        value: The `PassMark`, or None while no length is given.
    """

    _FORM_TITLE = "If the budget is already set"
    _TITLE = "What your budget allows"

    value = traitlets.Instance(PassMark, allow_none=True)
    belief = thresholds.belief_trait()
    requirement = traitlets.CFloat(35)
    consumer_risk = traitlets.CFloat(0.2)
    doubt = traitlets.CFloat(0)
    mission = traitlets.CFloat(None, allow_none=True)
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
        prompts = []
        if choose and (plan := mark.plan):
            prompts.append(Prompt("", {"Make this the plan": lambda: choose(plan)}))
        verdict = mark.verdict(self.exposure_unit)
        self.notice.say(*verdict, prompts=prompts, notes=mark.notes, code=mark.expression())
