"""Plan a programme's reliability growth."""

import traitlets

from ..core.beliefs.degradation import Degradation
from ..core.growth.planning.plan import GrowthPlan
from ..widgets import DegradationPicker, GrowthPlanView
from ..widgets.framework import layout
from .framework.app import App


class GrowthPlanner(App):
    """The growth planning app. It opens on Wayne (2013), section 5.4.

    Attributes:
        value: The `GrowthPlan`.
        exposure_unit: The word for the unit of exposure.
        plan, degradation: Its widgets.
    """

    _NAME, _TITLE = "growth-planning", "Growth planning"
    _METHOD = (
        "The planning curve is the expected posterior of a Bayesian projection model, made steep "
        "enough to pass the operational test. See Wayne (2013), Methodology for Assessing "
        "Reliability Growth Using Multiple Information Sources, chapter 5."
    )

    value = traitlets.Instance(GrowthPlan, allow_none=True)

    def __init__(self) -> None:
        super().__init__()
        self.degradation = DegradationPicker(Degradation.max_entropy(0.2))
        self.degradation._forms[0].title = "Change in the operational test"
        self.plan = GrowthPlanView(degradation=self.degradation.value)
        inputs = self.plan.controls, self.degradation.controls, self._unit
        self._show(
            layout.split(inputs, self.plan.results),
            degradation=self.degradation,
            plan=self.plan,
            phases=self.plan._phases,
        )
        self.degradation.observe(self._to_plan, ["value", "problem"])
        self.plan.observe(lambda change: self.degradation.update(value=change.new), "degradation")
        traitlets.dlink((self.plan, "value"), (self, "value"))
        self.observe(lambda change: self.plan.update(value=change.new), "value")

    def to_code(self) -> str:
        """Python that makes the same plan without widgets."""
        return self.plan.to_code()

    def _to_plan(self, _change: object) -> None:
        self.plan.update(degradation=self.degradation.value, _blocked=self.degradation.problem)
