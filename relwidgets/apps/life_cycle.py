"""One belief, from components through a growth test to the operational result."""

import traitlets

from ..core.beliefs.belief import Belief
from ..studies.apps.life_cycle import LIFE_CYCLE
from .framework.app import App


class LifeCycle(App):
    """The app that follows one system from its components to its operational test.

    The components, the growth test and the operational test can each be left empty. Its examples
    are the vehicle in chapter 7 of Wayne (2013), and a made-up truck.

    Parameters
    ----------
    example : {"wayne", "truck"} or None, optional
        The worked example to open on, or None for a blank page. The default is "wayne".

    Attributes
    ----------
    value : Belief
        The belief after the operational test. Read-only.
    builder, projection, stages : widget
        The parts that take the components and the growth test, and that show every stage.
    required, degradation, explorer, pass_mark, sequential, sensitivity, tracker, posterior
        The parts of the Plan, Track and Analyse tabs.
    """

    BLUEPRINT = LIFE_CYCLE

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
