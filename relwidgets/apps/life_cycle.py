"""One belief, from components through a growth test to the operational result."""

from collections.abc import Sequence

import traitlets

from ..core.beliefs.belief import Belief
from ..core.code import Name, Script
from ..datasets import wayne_vehicle_blocks
from ..widgets import ProjectionView, RequirementPicker, StagesView, SystemBuilder, connect
from ..widgets.components.latest_stage import LatestStage
from . import growth_examples
from .framework.app import Example
from .framework.pages import Page
from .framework.testing import TestingApp


def _wayne(app: "LifeCycle") -> None:
    growth_examples.wayne_test(app)
    app.builder.update(blocks=wayne_vehicle_blocks(), mission=100)


def _truck(app: "LifeCycle") -> None:
    growth_examples.truck_test(app)
    app.builder.update(blocks=growth_examples.TRUCK_BLOCKS)


class LifeCycle(TestingApp):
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

    ID, TITLE = "life-cycle", "The whole life cycle"
    METHOD = (
        "Each stage that has evidence gives the prior of the next: the components, the growth "
        "test, and then the operational test. See Wayne (2013), Methodology for "
        "Assessing Reliability Growth Using Multiple Information Sources, chapters 3, 4, 6 and 7."
    )
    EXAMPLES = (
        Example("wayne", "a vehicle (Wayne, 2013)", "miles", _wayne),
        Example("truck", "a made-up truck", "miles", _truck),
    )
    _VALUE = "posterior"
    _ALWAYS = ("pass_mark", "stages")

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)

    def _build(self) -> Sequence[Page]:
        self.required, self.builder = RequirementPicker(), SystemBuilder()
        self.projection, self.latest, self.stages = ProjectionView(), LatestStage(), StagesView()
        self.projection.omit("method", "low", "high", "intensity", "beta")
        self.projection.redeclare("exposure", placeholder="no test")
        self.builder.if_skipped = "With only a growth test, go on to the next tab."
        self.projection.if_skipped = "If there was no growth test, go on to Plan."
        connect(self.builder, self.projection, prior="value", optional=True)
        connect(self.builder, self.latest, components="value", optional=True)
        connect(self.projection, self.latest, growth="value", optional=True)
        pages = self._test_pages(self.latest, "value")
        connect(self.latest, self.stages, stages="stages")
        connect(
            self.explorer, self.stages, expected="belief", plan="value", requirement="requirement"
        )
        connect(self.posterior, self.stages, analysis="analysis", optional=True)
        return [
            Page(
                "components", "Components", [self.unit, self.required, self.builder], [self.builder]
            ),
            Page("growth", "Growth test", [self.projection], [self.projection]),
            *pages,
            Page("stages", "All stages", [self.required], [self.stages]),
        ]

    def to_code(self) -> str:
        """Return Python that repeats the job without widgets. Its last line gives `value`.

        Returns
        -------
        str
        """
        self.stages.to_code()  # which refuses if any stage is out of date
        script = Script()
        for name, stage in (("components", self.latest.components), ("growth", self.latest.growth)):
            if stage is not None:
                script.assign(name, stage)
        self._write_test(script)
        script.show(Name("prior") if self.posterior.problem else Name("analysis.belief"))
        return str(script)
