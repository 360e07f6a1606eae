"""What becomes of a plan if the prior is wrong."""

from typing import Any

import traitlets

from ...core.beliefs.degradation import Degradation
from ...core.beliefs.measure import Measure
from ...core.planning.plan import Plan
from ...core.planning.sensitivity import PlanSensitivity, plan_sensitivity
from ...core.wording import chance
from ...plots import curves
from ..beliefs import thresholds
from ..framework import layout
from ..framework.elements.plot import Plot
from ..framework.node import NotReady
from ..framework.panel import Panel


class SensitivityView(Panel):
    """Shows what becomes of a plan if the prior is wrong.

    One plot is the plan's chance of passing at each true MTBF. The others show the length that
    would be needed under other degradations and weights.

    Parameters
    ----------
    value : Plan, optional
        The plan to examine.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    sensitivity : PlanSensitivity or None
        The result of `plan_sensitivity`. Read-only.
    earlier : Belief or ReliabilityBelief
        The belief before any degradation.
    degradation : Degradation
        The change that the plan assumes.
    requirement, objective, consumer_risk, doubt, risk : float or str
        The arguments of `plan_sensitivity` with these names.
    """

    _TITLE = "What if the prior is wrong?"

    value = traitlets.Instance(Plan, allow_none=True)
    earlier = thresholds.belief_trait()
    degradation = traitlets.Instance(Degradation)
    requirement = traitlets.CFloat(35)
    objective = traitlets.CFloat(70, allow_none=True)
    consumer_risk = traitlets.CFloat(0.2)
    doubt = traitlets.CFloat(0)
    risk = traitlets.Any("average")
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

    def _draw(self) -> None:
        assert self.sensitivity is not None
        result, plan, exposure_unit = self.sensitivity, self.sensitivity.plan, self.exposure_unit
        measure, limits = Measure(self.earlier), (self.requirement, self.objective)

        def passes(value: float) -> str:
            passing = result.scale.tails(plan.allowed_failures, plan.exposure, value)[0]
            return (
                f"{measure.stated(value, exposure_unit)} passes {chance(float(passing))} of "
                "the time"
            )

        headline = (
            f"Whatever the prior, a system whose {measure.name} is {passes(self.requirement)}"
        )
        if self.objective is not None:
            headline += f", and one with {passes(self.objective)}"
        if not plan.exposure:
            headline = "With no test, a system is accepted however poor it is"
        said, _, cautions = result.verdict(exposure_unit)
        self.notice.say(f"{headline}.", f"{said} {result.notes[-1]}", cautions)
        self._characteristic.show(
            curves.characteristic_content(plan, *limits, exposure_unit, result.scale)
        )
        self._by_degradation.show(curves.sensitivity_content(result, "degradation", exposure_unit))
        self._by_weight.show(curves.sensitivity_content(result, "weight", exposure_unit))
