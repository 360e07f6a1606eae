"""What becomes of a plan if the prior is wrong."""

from typing import Any

import traitlets

from ...core.beliefs.degradation import Degradation
from ...core.planning.classical import operating_characteristic
from ...core.planning.plan import Plan
from ...core.planning.sensitivity import PlanSensitivity, plan_sensitivity
from ...core.wording import chance, stated
from ...plots import curves
from ..beliefs import thresholds
from ..framework import layout
from ..framework.node import NotReady
from ..framework.panel import Panel
from ..framework.plot import Plot


class SensitivityView(Panel):
    """Shows a plan's operating characteristic, and how the plan moves with the prior.

    The traits earlier, degradation, requirement, objective and consumer_risk are the arguments
    of `plan_sensitivity`.

    Attributes:
        value: The `Plan` in question.
        sensitivity: The `PlanSensitivity`. Read-only.
    """

    _TITLE = "What if the prior is wrong?"

    value = traitlets.Instance(Plan, allow_none=True)
    earlier = thresholds.belief_trait()
    degradation = traitlets.Instance(Degradation)
    requirement = traitlets.CFloat(35)
    objective = traitlets.CFloat(70)
    consumer_risk = traitlets.CFloat(0.2)
    sensitivity = traitlets.Instance(PlanSensitivity, allow_none=True, read_only=True)

    def __init__(self, value: Plan | None = None, **traits: Any) -> None:
        self._characteristic = Plot(curves.characteristic_figure)
        self._by_degradation = Plot(curves.sensitivity_figure)
        self._by_weight = Plot(curves.sensitivity_figure)
        super().__init__(
            [layout.row(self._characteristic, self._by_degradation, self._by_weight)],
            {"degradation": Degradation.none(), **traits, "value": value},
        )

    def _compute(self) -> dict[str, Any]:
        if self.value is None:
            raise NotReady("No plan is chosen.")
        if self.earlier is None:
            raise NotReady("Set earlier, the belief before any degradation.")
        sensitivity = plan_sensitivity(
            self.earlier,
            self.degradation,
            self.value,
            requirement=self.requirement,
            objective=self.objective,
            consumer_risk=self.consumer_risk,
        )
        return {"sensitivity": sensitivity}

    def _draw(self) -> None:
        assert self.sensitivity is not None
        result, plan, unit = self.sensitivity, self.sensitivity.plan, self.exposure_unit
        at_requirement, at_objective = (
            chance(
                float(
                    operating_characteristic(
                        exposure=plan.exposure, allowed_failures=plan.allowed_failures, mtbf=mtbf
                    )
                )
            )
            for mtbf in (self.requirement, self.objective)
        )
        self.notice.say(
            f"Whatever the prior, a system whose MTBF is {stated(self.requirement, unit)} "
            f"passes {at_requirement} of the time, and one with {stated(self.objective, unit)} "
            f"passes {at_objective} of the time.",
            f"{result.describe(unit)} {result.notes[-1]}",
        )
        self._characteristic.show(
            curves.characteristic_content(plan, self.requirement, self.objective, unit)
        )
        self._by_degradation.show(curves.sensitivity_content(result, "degradation", unit))
        self._by_weight.show(curves.sensitivity_content(result, "weight", unit))
