"""A classical test plan, and its two risks."""

from typing import Any

from ...core import checks
from ...core.planning.classical import operating_characteristic
from ...core.planning.plan import Plan
from ...core.wording import chance, stated
from ...plots.curves import characteristic_content, characteristic_figure
from ..beliefs import thresholds
from ..framework import inputs
from ..framework.part import Part
from ..framework.view import Editor, Figure, Message, View


class DemonstrationPart(Part):
    FORM_TITLE = "The test"

    value = inputs.output(Plan, settable=True)
    exposure = inputs.amount(
        "Test length", "Added up over all the systems on test.", example=100, slider="log"
    )
    allowed_failures = inputs.whole(
        "Failures allowed", "With any more, the test is failed.", example=1, slider=(0, 20, 1)
    )
    requirement = thresholds.requirement()
    objective = thresholds.objective(placeholder="")

    @classmethod
    def load(cls, edit: Editor, name: str, value: Plan | None) -> None:
        if value is not None:
            edit.set(exposure=value.exposure, allowed_failures=value.allowed_failures)

    def compute(self) -> dict[str, Any]:
        checks.thresholds(self.requirement, self.objective)
        exposure = checks.positive("exposure", self.exposure)
        return {"value": Plan(exposure=exposure, allowed_failures=self.allowed_failures)}

    def show(self) -> View:
        plan, unit, mtbfs = self.value, self.exposure_unit, (self.requirement, self.objective)
        test = {"exposure": plan.exposure, "allowed_failures": plan.allowed_failures}
        poor, good = (float(operating_characteristic(**test, mtbf=mtbf)) for mtbf in mtbfs)
        message = Message(
            f"The consumer's risk is {chance(poor)}, and the producer's is {chance(1 - good)}.",
            f"The first is the chance of passing with an MTBF of {stated(mtbfs[0], unit)}. The "
            f"second is the chance of failing with {stated(mtbfs[1], unit)}.",
        )
        content = characteristic_content(plan, *mtbfs, unit)
        return View(message, plot=Figure(characteristic_figure, content))
