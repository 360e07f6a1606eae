"""Project reliability growth, choose the fixes, and plan the test that follows."""

from typing import Any

import pandas as pd
import traitlets
from ipywidgets.widgets import Tab

from ..core.beliefs.degradation import Degradation
from ..core.growth.projection.prior import ModePrior
from ..core.growth.projection.projection import GrowthProjection
from ..datasets import simulated_growth_test, wayne_vehicle_test
from ..widgets import (
    DegradationPicker,
    FixAdvisor,
    GrowthChecks,
    PassMarkView,
    PlanExplorer,
    PosteriorView,
    ProjectionView,
    layout,
)
from ..widgets.log_source import LogSource
from . import next_test
from .app import App
from .next_test import HIDDEN, NextTest

_TABS = ("Project", "Choose fixes", "Failure log", "Compare", *next_test.TABS)
_EXAMPLE_PRIOR = ModePrior(intensity=0.01904, beta=0.00442)


class GrowthProjector(App):
    """The growth projection app. It opens on the vehicle of Wayne (2013), section 7.3.

    Attributes:
        value: The `GrowthProjection`.
        exposure_unit: The word for the unit of exposure.
        projection, data, advisor, checks, degradation, explorer, pass_mark, posterior: Its
            widgets. One in a closed tab waits until that opens, and its `problem` says so.
    """

    value = traitlets.Instance(GrowthProjection, allow_none=True)
    exposure_unit = traitlets.Unicode("miles")

    def __init__(self) -> None:
        super().__init__()
        vehicle = wayne_vehicle_test()
        self._earlier: list[dict[str, Any]] = []
        self._source = LogSource()
        self.data = self._source.data
        self.projection = ProjectionView(
            vehicle.sort_values("failures", ascending=False, kind="stable"),
            exposure=vehicle.attrs["exposure"],
            prior=_EXAMPLE_PRIOR,
            exposure_unit=self.exposure_unit,
        )
        self._example_counts = sorted(vehicle["failures"])
        self.advisor, self.checks = FixAdvisor(target=95), GrowthChecks()
        self.degradation = DegradationPicker(Degradation.max_entropy(0.1))
        self.explorer = PlanExplorer(requirement=75, objective=95)
        self.pass_mark = PassMarkView(exposure=500)
        self.posterior = PosteriorView(failures=3, exposure=224)
        self._test = NextTest(self.degradation, self.explorer, self.pass_mark, self.posterior)
        self._back = layout.button("Back a phase", self._previous_phase)
        self._next = layout.button("Start the next phase", self._next_phase)
        self._tabs = Tab(self._pages(), titles=_TABS)
        panels = [self.projection, self.data, self._source.fixes, self.advisor, self.checks]
        self._show(layout.stack(self._tabs), [*panels, *self._test.panels])
        self._wire()

    def to_code(self) -> str:
        """Python that repeats the job without widgets. Its last line gives `value`."""
        lines = [f"growth = {self.projection.to_code()}"]
        return "\n".join([*lines, *self._test.code("growth.belief"), "growth"])

    def _pages(self) -> list[Any]:
        phases = layout.buttons(self._next, self._back)
        example = layout.buttons(layout.button("Try a simulated log", self._load_example))
        return [
            layout.split((self.projection.controls, phases, self._unit), self.projection.results),
            *self.advisor.children,
            layout.split((*self._source.controls, example), self._source.results),
            *self.checks.children,
            *self._test.pages(),
        ]

    def _wire(self) -> None:
        self._source.observe(self._from_log, ["log", "unit_fixes", "problem"])
        self.projection.observe(self._from_projection, ["value", "problem"])
        self._tabs.observe(self._from_projection, "selected_index")
        self.observe(lambda change: self.projection.update(value=change.new), "value")
        self._from_projection()

    def _from_projection(self, _change: object = None) -> None:
        view, tab = self.projection, _TABS[self._tabs.selected_index or 0]
        self.value = view.value
        if view.log is None and self._source.log is not None:  # a value was set in code
            self._source.choose(None)
        self._next.disabled, self._back.disabled = bool(view.problem), not self._earlier
        stale = self._own_data() and view.prior == _EXAMPLE_PRIOR
        view._caution = "The prior is still the example's: choose your own." * stale

        problem = view.problem and f"On the Project tab: {view.problem}"
        for panel, own in ((self.advisor, "Choose fixes"), (self.checks, "Compare")):
            panel.update(projection=view.value, _blocked=problem if tab == own else HIDDEN)
        self._test.take(view.belief, problem, tab)

    def _own_data(self) -> bool:
        return sorted(self.projection.table.value["failures"]) != self._example_counts

    def _from_log(self, _change: object) -> None:
        view, log = self.projection, self._source.log
        changes: dict[str, Any] = {
            "unit_fixes": self._source.unit_fixes,
            "_blocked": self._source.problem,
        }
        if log is not view.log:
            # The example's FEFs must not pass to the user's modes of the same names.
            keep = self._own_data()
            changes |= {"log": log, "exposure": None if log else view.table.exposure}
            changes |= {"modes": view.table.counted_in(log, keep=keep)} if log else {}
        view.update(**changes)

    def _load_example(self) -> None:
        log, modes = simulated_growth_test()
        self.data.value = log
        self._source.choose(log.phases[0])
        self.projection.update(modes=modes, prior="bayes")
        self.exposure_unit = "hours"

    def _next_phase(self) -> None:
        view, growth = self.projection, self.projection.value
        assert growth is not None
        phase = view.log and view.log.phases[0]
        state = {"modes": view.table.value, "exposure": view.exposure, "prior": view.prior}
        self._earlier.append(state | {"phase": phase, "fixes": self._source.fixes.rows})
        blank = pd.DataFrame({"mode": growth.modes["mode"], "failures": 0, "fef": 0.0})
        view.update(modes=blank, prior=growth)
        self._source.choose(self._source.after(phase), fixes=[])
        view.update(exposure=None)

    def _previous_phase(self) -> None:
        state = self._earlier.pop()
        self._source.choose(state.pop("phase"), fixes=state.pop("fixes"))
        self.projection.update(**state)
