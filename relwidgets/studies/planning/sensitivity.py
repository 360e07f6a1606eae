"""What becomes of a plan if the prior is wrong."""

from typing import Any

from ...core.beliefs.degradation import Degradation
from ...core.beliefs.reliability import AnyBelief
from ...core.planning.plan import Plan
from ...core.planning.sensitivity import PlanSensitivity, plan_sensitivity
from ...core.wording import chance
from ...plots import curves
from ..framework import inputs
from ..framework.part import NotReady, Part
from ..framework.view import Figure, Message, View


class SensitivityPart(Part):
    TITLE = "What if the prior is wrong?"
    FOLLOWS = True

    value = inputs.given(Plan, fact="explorer.value", edits=True)
    sensitivity = inputs.output(PlanSensitivity)
    earlier = inputs.given(AnyBelief, fact="degradation.belief")
    degradation = inputs.given(
        Degradation, Degradation.none(), fact="degradation.value", edits=True
    )
    requirement = inputs.given(float, 35.0, fact="requirement.value", edits=True)
    objective = inputs.given(float, 70.0, fact="requirement.objective", edits=True)
    consumer_risk = inputs.given(float, 0.2, fact="explorer.consumer_risk", edits=True)
    doubt = inputs.given(float, 0.0, fact="explorer.doubt", edits=True)
    risk = inputs.given(str, "average", fact="explorer.risk", edits=True)

    def compute(self) -> dict[str, Any]:
        if self.value is None:
            raise NotReady("There is no plan to examine.")
        if self.earlier is None:
            raise NotReady("Set earlier, the belief before any degradation.")
        sensitivity = plan_sensitivity(
            self.earlier,
            self.degradation,
            self.value,
            requirement=self.requirement,
            objective=self.objective,
            consumer_risk=self.consumer_risk,
            doubt=self.doubt,
            risk=self.risk,
        )
        return {"sensitivity": sensitivity}

    def show(self) -> View:
        result, plan, exposure_unit = self.sensitivity, self.sensitivity.plan, self.exposure_unit
        scale, limits = result.scale, (self.requirement, self.objective)

        def passes(value: float) -> str:
            passing = float(scale.tails(plan.allowed_failures, plan.exposure, value)[0])
            return f"{scale.stated(value, exposure_unit)} passes {chance(passing)} of the time"

        def by(what: Any) -> Figure:
            return Figure(
                curves.sensitivity_figure, curves.sensitivity_content(result, what, exposure_unit)
            )

        headline = f"Whatever the prior, a system whose {scale.name} is {passes(self.requirement)}"
        if self.objective is not None:
            headline += f", and one with {passes(self.objective)}"
        if not plan.exposure:
            headline = "With no test, a system is accepted however poor it is"
        said, _, cautions = result.verdict(exposure_unit)
        content = curves.characteristic_content(plan, *limits, exposure_unit, scale)
        return View(
            Message(f"{headline}.", f"{said} {result.notes[-1]}", cautions),
            characteristic=Figure(curves.characteristic_figure, content),
            by_degradation=by("degradation"),
            by_weight=by("weight"),
        )
