"""Plan, follow and analyse a test of a part that wears out."""

import traitlets

from ..core.life.plan import LifePlan
from ..studies.apps.life_test import LIFE_TEST
from ..widgets.life import panels  # noqa: F401  so that its parts find their widgets
from .framework.app import App


class LifeTest(App):
    """The app that sizes a test of a part that wears out, in units and in time.

    Its example is a simulated pump seal.

    Parameters
    ----------
    example : {"seal"} or None, optional
        The worked example to open on, or None for a blank page. By default it opens on the example.

    Attributes
    ----------
    value : LifePlan or None
        The chosen plan. It is None if no test is needed, or none meets the limits. Read-only.
    required, data, life, degradation, costs, explorer : widget
        The parts that hold the requirement, read the lives, fit them, change them, price and plan.
    results, tracker, analysis : widget
        The parts that hold the test's lives, follow the plan and give the verdict.
    """

    BLUEPRINT = LIFE_TEST

    value = traitlets.Instance(LifePlan, allow_none=True)
