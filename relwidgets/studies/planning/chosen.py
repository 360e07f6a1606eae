"""The one plan that is chosen, and the budget that every plan must fit."""

from typing import Any

from ...core.planning.assurance import AssurancePlans
from ...core.planning.plan import Plan
from ...core.planning.sequential.plan import SequentialPlan
from ..facts import TestFact
from ..framework import inputs
from ..framework.part import Part
from ..framework.view import View
from . import test
from .explorer import plan_message
from .sequential import sequential_message


class ChosenPart(Part):
    FORM_TITLE = "The budget"

    fact = inputs.output(TestFact)
    plans = inputs.given(AssurancePlans, fact="explorer.plans")
    fixed = inputs.given(Plan, fact="explorer.value")
    sequential = inputs.given(SequentialPlan, fact="sequential.value")
    value = inputs.output(Plan | SequentialPlan)
    budget = test.budget(
        test.AFFORD, "No plan may be longer. A test of this length gets a pass mark."
    )

    def compute(self) -> dict[str, Any]:
        fact = TestFact(self.budget, self.fixed, self.sequential)
        return {"fact": fact, "value": fact.plan}

    def show(self) -> View:
        if self.sequential:
            return View(sequential_message(self.plans.belief, self.sequential, self.exposure_unit))
        return View(plan_message(self.plans, self.fixed, self.exposure_unit))
