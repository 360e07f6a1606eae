"""Plan a programme's reliability growth."""

from collections.abc import Sequence

import traitlets

from ..core.growth.planning.plan import GrowthPlan
from ..widgets import DegradationPicker, GrowthPlanView, RequirementPicker, connect
from .framework.app import App, Example
from .framework.pages import Page


def _wayne(app: "GrowthPlanner") -> None:
    app.required.requirement = 220
    app.plan.phases.write({"length": [1000, 1500] * 3})
    app.degradation.family = "max_entropy"


class GrowthPlanner(App):
    """The app that finds how far reliability must grow to pass the operational test.

    Its example is from section 5.4 of Wayne (2013).

    Parameters
    ----------
    example : {"wayne"} or None, optional
        The worked example to open on, or None for a blank page. By default it opens on the example.

    Attributes
    ----------
    value : GrowthPlan
        The growth plan.
    required, plan, degradation : widget
        The parts that take the requirement, the programme and the change in operation.
    """

    ID, TITLE = "growth-planning", "Growth planning"
    METHOD = (
        "The planning curve is the expected posterior of a Bayesian projection model, made steep "
        "enough to pass the operational test. See Wayne (2013), Methodology for Assessing "
        "Reliability Growth Using Multiple Information Sources, chapter 5."
    )
    EXAMPLES = (Example("wayne", "a growth programme (Wayne, 2013)", "hours", _wayne),)
    _VALUE = "plan"

    value = traitlets.Instance(GrowthPlan, allow_none=True)

    def to_code(self) -> str:
        """Return Python that makes the same plan without widgets.

        Returns
        -------
        str
        """
        return self.plan.to_code()

    def _build(self) -> Sequence[Page]:
        self.required, self.plan = RequirementPicker(), GrowthPlanView()
        self.degradation = DegradationPicker()
        self.degradation.forms["main"].title = "Change in the operational test"
        connect(self.required, self.plan, requirement="value", both_ways=True)
        connect(self.degradation, self.plan, degradation="value", both_ways=True)
        return [
            Page("plan", "", [self.unit, self.required, self.plan, self.degradation], [self.plan])
        ]
