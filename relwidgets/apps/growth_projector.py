"""Project reliability growth, choose the fixes, and plan the test that follows."""

import traitlets

from ..core.growth.projection.projection import GrowthProjection
from ..studies.apps.growth_projection import GROWTH_PROJECTION
from .framework.app import App


class GrowthProjector(App):
    """The app that projects the MTBF once a growth test's failure modes are fixed.

    Its examples are the vehicle in section 7.3 of Wayne (2013), a made-up truck, and a simulated
    failure log.

    Parameters
    ----------
    example : {"wayne", "truck", "log"} or None, optional
        The worked example to open on, or None for a blank page. The default is "wayne".

    Attributes
    ----------
    value : GrowthProjection
        The projection.
    projection, advisor, data, checks : widget
        The parts of the Project, Choose fixes, Failure log and Compare tabs.
    required, degradation, explorer, pass_mark, sequential, sensitivity, tracker, posterior
        The parts of the Plan, Track and Analyse tabs.
    """

    BLUEPRINT = GROWTH_PROJECTION

    value = traitlets.Instance(GrowthProjection, allow_none=True)
