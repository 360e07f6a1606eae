"""The pass mark of a test whose length is already set."""

from collections.abc import Iterator
from typing import Any

from ...core.beliefs.reliability import AnyBelief
from ...core.planning.pass_mark import PassMark, pass_mark
from ...core.planning.plan import Plan
from ...core.planning.sequential.plan import SequentialPlan
from ..framework import inputs
from ..framework.origins import UsedInput
from ..framework.part import NotReady
from ..framework.view import Editor, Message, Prompt, View
from . import test
from .explorer import choosing
from .test import ViewsBudget

_ARGUMENTS = ("exposure", "requirement", "consumer_risk", "doubt", "mission")


class PassMarkPart(ViewsBudget):
    FORM_TITLE = "If the budget is already set"
    TITLE = "What your budget allows"
    BUDGET, PURPOSE = "exposure", "the pass mark"

    value = inputs.output(PassMark, settable=True)
    belief = inputs.given(AnyBelief, fact="explorer.belief")
    requirement = inputs.given(float, 35.0, fact="requirement.value", edits=True)
    consumer_risk = inputs.given(float, 0.2, fact="explorer.consumer_risk", edits=True)
    doubt = inputs.given(float, 0.0, fact="explorer.doubt", edits=True)
    mission = inputs.given(float, fact="requirement.mission")
    chosen = inputs.given(Plan | SequentialPlan, fact="test.plan")
    exposure = test.budget(
        "I can afford",
        "A test of this length gets a pass mark: the most failures that it can allow.",
        example=500,
        placeholder="not set",
    )

    @classmethod
    def load(cls, edit: Editor, name: str, value: PassMark | None) -> None:
        if value is not None:
            edit.set(**{name: getattr(value, name) for name in ("belief", *_ARGUMENTS)})

    def is_idle(self) -> bool:
        return self.only_for_code

    def used_inputs(self) -> Iterator[UsedInput]:
        return iter(()) if self.is_idle() else super().used_inputs()

    def compute(self) -> dict[str, Any]:
        if self.belief is None:
            raise NotReady("Set belief to find a pass mark.")
        if self.exposure is None:
            return {"value": None}
        return {"value": pass_mark(self.belief, **{n: getattr(self, n) for n in _ARGUMENTS})}

    def show(self) -> View:
        mark = self.value
        # In an app, the chosen plan is the one answer, unless this has a budget of its own.
        if mark is None or not (self.scope.alone or self.has_own_budget):
            return View()
        verdict, prompts = mark.verdict(self.exposure_unit), []
        if mark.plan and mark.plan == self.chosen:  # whose risks the page already gives
            return View(Message(verdict.headline, "This is now the plan.", verdict.cautions))
        if mark.plan and not self.scope.alone:
            prompts.append(Prompt("", {"Make this the plan": choosing(mark.plan)}))
        return View(Message.of(verdict, prompts=prompts, notes=mark.notes, code=mark.expression()))
