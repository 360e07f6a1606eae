"""Plan a programme's reliability growth."""

import traitlets

from ..core.growth.planning.plan import GrowthPlan
from ..studies.apps.growth_planning import GROWTH_PLANNING
from .framework.app import App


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

    BLUEPRINT = GROWTH_PLANNING

    value = traitlets.Instance(GrowthPlan, allow_none=True)
