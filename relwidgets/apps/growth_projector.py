"""Project reliability growth, choose the fixes, and plan the test that follows."""

from dataclasses import replace
from typing import Any

import pandas as pd
import traitlets

from ..core.beliefs.degradation import Degradation
from ..core.errors import InputError
from ..core.growth.projection.prior import ModePrior
from ..core.growth.projection.projection import GrowthProjection
from ..datasets import simulated_growth_test, wayne_vehicle_test
from ..io.study.document import Study
from ..widgets import (
    DegradationPicker,
    FixAdvisor,
    GrowthChecks,
    PassMarkView,
    PlanExplorer,
    PosteriorView,
    ProjectionView,
)
from ..widgets.framework import layout
from ..widgets.growth.log_source import LogSource
from .framework import inputs, next_test
from .framework.app import App
from .framework.inputs import Part
from .framework.next_test import HIDDEN, NextTest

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

    _NAME, _TITLE = "growth-projection", "Growth projection"
    _METHOD = (
        "Each mode has a gamma prior, and its fix removes a stated share of its rate. Modes not "
        "yet seen are counted too. See Wayne (2013), Methodology for Assessing Reliability Growth"
        " Using Multiple Information Sources, chapters 3 and 4."
    )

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
        self._tabbed(self._pages(), _TABS)
        parts: dict[str, Part] = {"data": self.data, "log": self._source.phase}
        parts |= {"unit_fixes": self._source.fixes, "modes": self.projection.table}
        parts |= {"projection": self.projection, "advisor": self.advisor, "checks": self.checks}
        self._show(self._tabs, (), **parts, **self._test.parts)
        self._wire()

    def to_code(self) -> str:
        """Python that repeats the job without widgets. Its last line gives `value`."""
        lines = [f"growth = {self.projection.to_code()}"]
        return "\n".join([*lines, *self._test.code("growth.belief"), "growth"])

    def _study(self) -> Study:
        """A later phase's prior is no input: it follows from the phases before."""
        priors = [*(state["prior"] for state in self._earlier), self.projection.prior]
        chained = all(isinstance(prior, GrowthProjection) for prior in priors[1:])
        if not self._earlier or not chained:
            return super()._study()
        phases = [state["inputs"] for state in self._earlier]
        if phases[0].fields["projection"]["method"] == "given":
            raise InputError("A study cannot hold the first phase's prior, which was set in code.")
        inputs.read({name: part for name, part in self._parts.items() if name != "projection"})
        now = inputs.read(self._parts, strict=False)
        return Study(self._NAME, self.exposure_unit, self.notes, now, self.data.value, phases)

    def _check(self, opened: Study) -> None:
        super()._check(replace(opened, earlier=[]))
        if opened.earlier:  # only computing a phase shows that it is sound, so try it elsewhere
            GrowthProjector()._fill(opened)

    def _fill(self, opened: Study) -> None:
        self._earlier.clear()
        self.projection._given = None
        self.data.update(value=opened.data)
        for number, phase in enumerate(opened.earlier, 1):
            inputs.fill(self._parts, phase)
            if problem := self.projection.problem:  # as there never is when the app saves one
                raise InputError(f"The study is damaged, in phase {number}: {problem}")
            self._next_phase()
        inputs.fill(self._parts, opened.inputs)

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
        self.observe(self._from_projection, "_tab")
        self.observe(lambda change: self.projection.update(value=change.new), "value")
        self._from_projection()

    def _from_projection(self, _change: object = None) -> None:
        view, tab = self.projection, self._tab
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
        state: dict[str, Any] = {
            "modes": view.table.value,
            "exposure": view.exposure,
            "prior": view.prior,
        }
        state |= {"phase": phase, "fixes": self._source.fixes.rows}
        self._earlier.append(state | {"inputs": inputs.read(self._parts, strict=False)})
        blank = pd.DataFrame({"mode": growth.modes["mode"], "failures": 0, "fef": 0.0})
        view.update(modes=blank, prior=growth)
        self._source.choose(self._source.after(phase), fixes=[])
        view.update(exposure=None)

    def _previous_phase(self) -> None:
        state = self._earlier.pop()
        del state["inputs"]
        self._source.choose(state.pop("phase"), fixes=state.pop("fixes"))
        self.projection.update(**state)
