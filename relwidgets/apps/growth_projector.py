"""Project reliability growth, choose the fixes, and plan the test that follows."""

from collections.abc import Sequence
from dataclasses import replace

import traitlets

from ..core.code import Script
from ..core.growth.projection.prior import ModePrior
from ..core.growth.projection.projection import GrowthProjection
from ..datasets import simulated_growth_test
from ..io.study.document import Inputs, Study
from ..widgets import (
    DataImport,
    FixAdvisor,
    GrowthChecks,
    ProjectionView,
    RequirementPicker,
    connect,
)
from ..widgets.growth.log_source import LogSource
from . import growth_examples
from .framework.app import Example
from .framework.growth_phases import GrowthPhases
from .framework.pages import Page
from .framework.testing import TestingApp


def _wayne(app: "GrowthProjector") -> None:
    growth_examples.wayne_test(app)
    app.projection.prior = ModePrior(intensity=0.01904, beta=0.00442)
    app.advisor.target = 95


def _truck(app: "GrowthProjector") -> None:
    growth_examples.truck_test(app)
    app.advisor.update(target=650, further=None)


def _simulated_log(app: "GrowthProjector") -> None:
    app.data.value, modes = simulated_growth_test()
    app.projection.update(modes=modes)
    app.required.requirement = 58
    app.explorer.objective = 80
    app.advisor.update(target=80, further=None)


class GrowthProjector(TestingApp):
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

    ID, TITLE = "growth-projection", "Growth projection"
    METHOD = (
        "Each mode has a gamma prior, and its fix removes a stated share of its rate. Modes not "
        "yet seen are counted too. See Wayne (2013), Methodology for Assessing Reliability Growth"
        " Using Multiple Information Sources, chapters 3 and 4."
    )
    EXAMPLES = (
        Example("wayne", "a vehicle (Wayne, 2013)", "miles", _wayne),
        Example("truck", "a made-up truck", "miles", _truck),
        Example("log", "a simulated failure log", "hours", _simulated_log),
    )
    _VALUE = "projection"

    value = traitlets.Instance(GrowthProjection, allow_none=True)

    def _build(self) -> Sequence[Page]:
        self.required, self.data, self.log_source = RequirementPicker(), DataImport(), LogSource()
        self.projection, self.advisor, self.checks = ProjectionView(), FixAdvisor(), GrowthChecks()
        connect(self.data, self.log_source, whole="value")
        connect(self.log_source, self.projection, log="value", unit_fixes="unit_fixes")
        connect(self.projection, self.advisor, projection="value")
        connect(self.projection, self.checks, projection="value")
        self.phases = GrowthPhases(self, self.log_source, self.projection)
        first = [self.unit, self.required, self.projection, self.phases.buttons]
        return [
            Page("project", "Project", first, [self.projection]),
            Page("fixes", "Choose fixes", [self.advisor], [self.advisor]),
            Page("data", "Failure log", [self.log_source, self.data], [self.data, self.log_source]),
            Page("compare", "Compare", [self.checks], [self.checks]),
            *self._test_pages(self.projection, "belief"),
        ]

    def to_study(self) -> Study:
        return replace(super().to_study(), earlier=self.phases.earlier_inputs)

    def _set_in_code(self) -> list[str]:
        return self.phases.set_in_code(super()._set_in_code())

    def _load_example(self, example: str | None) -> None:
        self.phases.forget()
        super()._load_example(example)

    def _check(self, study: Study) -> None:
        super()._check(replace(study, earlier=[]))
        self.phases.check(study, lambda: GrowthProjector(example=None))

    def _opened(self, study: Study, inputs: Inputs) -> None:
        self.phases.replay([*study.earlier, inputs])

    def _write_script(self, script: Script) -> None:
        script.assign("growth", self.value)
        self._write_test(script)
        script.show(self.value)
