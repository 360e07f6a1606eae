"""Project a one-shot system's reliability, plan a pass/fail test, and analyse it."""

import traitlets

from ..core.beliefs.reliability import ReliabilityBelief
from ..studies.apps.one_shot import ONE_SHOT
from .framework.app import App


class OneShotPlanner(App):
    """The app for a system that is used once, and either works or fails.

    Its example is a made-up growth test.

    Parameters
    ----------
    example : {"growth"} or None, optional
        The worked example to open on, or None for a blank page. By default it opens on the example.

    Attributes
    ----------
    value : ReliabilityBelief
        The belief from the earlier evidence.
    evidence : OneShotView
        The part that takes that evidence.
    required, degradation, explorer, pass_mark, sequential, sensitivity, tracker, posterior
        The parts of the Plan, Track and Analyse tabs.
    by_source, support : widget
        What each source does to the plan, and whose view the result supported.
    """

    BLUEPRINT = ONE_SHOT

    value = traitlets.Instance(ReliabilityBelief, allow_none=True)
