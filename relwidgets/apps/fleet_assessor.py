"""Fit a fleet's test phases, check the model, and plan the next test."""

import traitlets

from ..core.fleet.fit import FleetFit
from ..studies.apps.fleet import FLEET
from .framework.app import App


class FleetAssessor(App):
    """The app that fits every unit, failure mode and test phase of a log together.

    Its example is a simulated fleet.

    Parameters
    ----------
    example : {"fleet"} or None, optional
        The worked example to open on, or None for a blank page. By default it opens on the example.

    Attributes
    ----------
    value : FleetFit
        The fitted model.
    data, fitter, view, modes, checks : widget
        The parts that read the log, fit it, and show the MTBF, the modes and the checks.
    required, degradation, explorer, pass_mark, sequential, sensitivity, tracker, posterior
        The parts of the Plan, Track and Analyse tabs.
    """

    BLUEPRINT = FLEET

    value = traitlets.Instance(FleetFit, allow_none=True)
