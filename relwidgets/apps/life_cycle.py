"""One belief, from components through a growth test to the operational result."""

import traitlets

from ..core.beliefs.belief import Belief
from ..core.beliefs.degradation import Degradation
from ..datasets import wayne_vehicle_blocks, wayne_vehicle_test
from ..widgets import (
    DegradationPicker,
    PassMarkView,
    PlanExplorer,
    PosteriorView,
    ProjectionView,
    StagesView,
    SystemBuilder,
)
from ..widgets.framework import layout
from .framework import next_test
from .framework.app import App
from .framework.inputs import Part
from .framework.next_test import NextTest

_TABS = ("Components", "Growth test", *next_test.TABS)


class LifeCycle(App):
    """The Life cycle app. It opens on the vehicle of Wayne (2013), chapter 7.

    Attributes:
        value: The `Belief` after the operational test. Read-only.
        exposure_unit: The word for the unit of exposure.
        builder, projection, degradation, explorer, pass_mark, posterior, stages: Its widgets.
    """

    _NAME, _TITLE = "life-cycle", "The whole life cycle"
    _METHOD = (
        "The sum of the blocks gives a gamma prior, which a growth test updates mode by mode, and"
        " which is then degraded for the operational test. See Wayne (2013), Methodology for "
        "Assessing Reliability Growth Using Multiple Information Sources, chapters 3, 4, 6 and 7."
    )

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
    exposure_unit = traitlets.Unicode("miles")

    def __init__(self) -> None:
        super().__init__()
        vehicle, words = wayne_vehicle_test(), {"exposure_unit": self.exposure_unit}
        self.builder = builder = SystemBuilder(wayne_vehicle_blocks(), mission=100, **words)
        self.projection = projection = ProjectionView(
            vehicle.sort_values("failures", ascending=False, kind="stable"),
            exposure=vehicle.attrs["exposure"],
            prior=builder.value,
            **words,
        )
        form = projection._form  # the components are the only prior here
        form.define(
            [f for f in form.named.values() if f.name in ("exposure", "future_fef")], form.entries
        )
        self.degradation = DegradationPicker(Degradation.max_entropy(0.1))
        self.explorer = PlanExplorer(requirement=75, objective=95)
        self.pass_mark = PassMarkView(exposure=500)
        self.posterior = PosteriorView(failures=3, exposure=224)
        self.stages = StagesView()
        self._test = NextTest(self.degradation, self.explorer, self.pass_mark, self.posterior)
        first = layout.split((builder.controls, self._unit), builder.results)
        self._tabbed([first, *projection.children, *self._test.pages()], _TABS)
        parts: dict[str, Part] = {"builder": builder, "blocks": builder.table}
        parts |= {"projection": projection, "modes": projection.table, **self._test.parts}
        self._flowing = False
        self._show(
            layout.stack(self.stages.results.add_class("rw-steady"), self._tabs),
            [self.stages],
            **parts,
        )

        builder.observe(self._to_projection, ["value", "problem"])
        projection.observe(self._to_test, ["value", "problem"])
        self.observe(self._to_test, "_tab")
        self.explorer.observe(self._to_stages, ["value", "problem"])
        self.posterior.observe(self._to_stages, ["analysis", "problem"])
        self._to_test()

    def to_code(self) -> str:
        """Python that repeats the job without widgets. Its last line gives `value`."""
        self.stages.to_code()  # which refuses if any stage is out of date
        assert self.builder.value is not None
        growth = self.projection.to_code().replace(self.builder.value.to_code(), "components")
        return "\n".join(
            [
                f"components = {self.builder.to_code()}",
                f"growth = {growth}",
                *self._test.code("growth.belief"),
                "analysis.belief",
            ]
        )

    def _to_projection(self, _change: object) -> None:
        problem = self.builder.problem and f"On the Components tab: {self.builder.problem}"
        self.projection.update(prior=self.builder.value, _blocked=problem)

    def _to_test(self, _change: object = None) -> None:
        tab, self._flowing = self._tab, True
        try:
            shown = tab if tab in next_test.TABS else next_test.TABS[0]
            self._test.take(self.projection.belief, self.projection.problem, shown)
        finally:
            self._flowing = False
        self._to_stages()

    def _to_stages(self, _change: object = None) -> None:
        growth = self.projection.value
        if self._flowing or growth is None:
            return
        stages = {
            "From the components": self.builder.value,
            "Growth test, before fixes": growth.initial,
            "With the fixes": growth.belief,
            "Expected in operation": self.explorer.belief,
        }
        problem = self.explorer.problem or self.posterior.problem
        self.stages.update(
            stages=stages,
            plan=self.explorer.value,
            analysis=self.posterior.analysis,
            _blocked=problem,
        )
        self.set_trait("value", self.stages.value)
