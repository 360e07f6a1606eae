"""Fit a fleet's test phases, check the model, and plan the next test."""

import traitlets

from ..core.beliefs.degradation import Degradation
from ..core.fleet.fit import FleetFit
from ..datasets import simulated_fleet
from ..widgets import (
    DataImport,
    DegradationPicker,
    FleetChecks,
    FleetFitter,
    FleetModes,
    FleetView,
    PassMarkView,
    PlanExplorer,
    PosteriorView,
)
from ..widgets.framework import layout
from .framework import next_test
from .framework.app import App
from .framework.next_test import HIDDEN, NextTest

_TABS = ("Data", "Fit", "Modes", "Checks", *next_test.TABS)


class FleetAssessor(App):
    """The Fleet app. It opens on a simulated fleet.

    Attributes:
        value: The `FleetFit`.
        exposure_unit: The word for the unit of exposure.
        data, fitter, view, modes, checks, degradation, explorer, pass_mark, posterior: Its
            widgets. One in a closed tab waits until that opens, and its `problem` says so.
    """

    _NAME, _TITLE = "fleet", "A fleet over several phases"
    _METHOD = (
        "A hierarchical Poisson-process model of every unit, mode and phase, sampled by Markov "
        "chain Monte Carlo. See Gilman et al. (2018), Bayesian Modeling and Test Planning for "
        "Multi-phase Reliability Assessment."
    )

    value = traitlets.Instance(FleetFit, allow_none=True)
    exposure_unit = traitlets.Unicode("miles")

    def __init__(self) -> None:
        super().__init__()
        self.data = DataImport(simulated_fleet(), exposure_unit=self.exposure_unit)
        self.fitter = FleetFitter(self.data.value, process="weibull")
        self.view, self.modes, self.checks = FleetView(), FleetModes(), FleetChecks()
        self.degradation = DegradationPicker(Degradation.uniform(0.05, 0.35))
        self.explorer = PlanExplorer(requirement=90, objective=110, max_failures=30)
        self.pass_mark = PassMarkView(exposure=3000)
        self.posterior = PosteriorView(failures=30, exposure=3000)
        self._test = NextTest(self.degradation, self.explorer, self.pass_mark, self.posterior)

        fitter, view = self.fitter, self.view
        fitter.results.children = [
            part for part in fitter.results.children if part is not fitter._job.view
        ]
        fitting = layout.stack(
            fitter._job.view, view.results, fitter.results.add_class("rw-section")
        )
        pages = [
            layout.split((self.data.controls, self._unit), self.data.results),
            layout.split((fitter.controls, view.controls), fitting),
            layout.split((view.controls,), self.modes.results),
            *self.checks.children,
            *self._test.pages(view.controls),
        ]
        self._tabbed(pages, _TABS, 1)
        parts = {"fitter": fitter, "view": view, "checks": self.checks, **self._test.parts}
        self._show(self._tabs, [self.modes], data=self.data, **parts)

        self.data.observe(lambda change: fitter.update(log=change.new), "value")
        fitter.observe(lambda change: self.data.update(value=change.new), "log")
        self.observe(self._to_fitter, "value")
        fitter.observe(self._from_fitter, ["value", "problem"])
        view.observe(self._from_view, ["value", "problem"])
        self.observe(self._from_view, "_tab")
        self._from_fitter()

    def to_code(self) -> str:
        """Python that repeats the job without widgets. Its last line gives `value`."""
        fit = self.fitter.to_code()
        belief = "fit" + self.view.to_code().removeprefix(fit)
        return "\n".join([f"fit = {fit}", *self._test.code(belief), "fit"])

    def _to_fitter(self, change: traitlets.Bunch) -> None:
        if change.new is not self.fitter.value:
            self.fitter.value = change.new

    def _from_fitter(self, _change: object = None) -> None:
        self.value = self.fitter.value
        self.view.update(fit=self.value, _blocked=self.fitter.problem)
        self._from_view()

    def _from_view(self, _change: object = None) -> None:
        view, tab = self.view, self._tab
        chosen = {name: getattr(view, name) for name in ("fit", "unit", "phase", "horizon")}
        self.modes.update(**chosen, _blocked=view.problem if tab == "Modes" else HIDDEN)
        self.checks.update(
            fit=view.fit, _blocked=self.fitter.problem if tab == "Checks" else HIDDEN
        )
        self._test.take(view.value, view.problem, tab)
