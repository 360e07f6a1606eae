"""Fit a fleet's test phases, check the model, and plan the next test."""

from collections.abc import Sequence

import traitlets

from ..core.code import Script
from ..core.fleet.fit import FleetFit
from ..datasets import simulated_fleet
from ..widgets import (
    DataImport,
    FleetChecks,
    FleetFitter,
    FleetModes,
    FleetView,
    RequirementPicker,
    connect,
)
from .framework.app import Example
from .framework.pages import Page
from .framework.testing import TestingApp


def _fleet(app: "FleetAssessor") -> None:
    app.required.requirement = 90
    app.data.value = simulated_fleet()
    app.fitter.process = "weibull"
    app.degradation.update(low=0.05, high=0.35)
    app.explorer.update(objective=110, max_failures=30)
    app.pass_mark.exposure = 3000
    app.tracker.update(failures=2, exposure=200)
    app.posterior.update(failures=30, exposure=3000)


class FleetAssessor(TestingApp):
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

    ID, TITLE = "fleet", "A fleet over several phases"
    METHOD = (
        "A hierarchical Poisson-process model of every unit, mode and phase, by default with "
        "factors that all modes share. It is sampled by Markov chain Monte Carlo. "
        "See Gilman et al. (2018), Bayesian Modeling and Test Planning for "
        "Multi-phase Reliability Assessment."
    )
    EXAMPLES = (Example("fleet", "a simulated fleet", "miles", _fleet),)
    _VALUE, _ALWAYS, _OPENS_ON = "fitter", ("view",), "fit"

    value = traitlets.Instance(FleetFit, allow_none=True)

    def _build(self) -> Sequence[Page]:
        self.required, self.data, self.fitter = RequirementPicker(), DataImport(), FleetFitter()
        self.view, self.modes, self.checks = FleetView(), FleetModes(), FleetChecks()
        connect(self.data, self.fitter, log="value", both_ways=True)
        connect(self.fitter, self.view, fit="value")
        connect(self.view, self.modes, fit="fit", unit="unit", phase="phase", horizon="horizon")
        connect(self.fitter, self.checks, fit="value")
        return [
            Page("data", "Data", [self.unit, self.required, self.data], [self.data]),
            Page("fit", "Fit", [self.view, self.fitter], [self.view, self.fitter]),
            Page("modes", "Modes", [self.view], [self.modes]),
            Page("checks", "Checks", [self.checks], [self.checks]),
            *self._test_pages(self.view, "value", [self.view]),
        ]

    def _write_script(self, script: Script) -> None:
        script.assign("fit", self.value)
        self._write_test(script)
        script.show(self.value)
