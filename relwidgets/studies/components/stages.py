"""The MTBF at each stage of a programme, ending in a test's analysis."""

from typing import Any

from ...core.beliefs.belief import Belief
from ...core.growth.projection.projection import GrowthProjection
from ...core.planning.analysis import Analysis
from ...core.planning.classical import ClassicalEstimate
from ...core.planning.plan import Plan
from ...core.planning.sequential.plan import SequentialPlan
from ...plots.forest import forest_figure
from ...plots.system import stages_content
from ..framework import inputs
from ..framework.part import NotReady, Part
from ..framework.view import Figure, Message, View


class LatestPart(Part):
    """The belief from the last stage that has any evidence. It shows nothing itself."""

    value = inputs.output(Belief)
    stages = inputs.output(dict[str, Belief])
    components = inputs.given(Belief, fact="builder.value", optional=True)
    growth = inputs.given(GrowthProjection, fact="projection.value", optional=True)

    def compute(self) -> dict[str, Any]:
        stages = {"From the components": self.components} if self.components else {}
        if self.growth:
            stages["Growth test, before fixes"] = self.growth.initial
            stages["With the fixes"] = self.growth.belief
        if not stages:
            raise NotReady("Enter the components, a growth test, or both.")
        return {"value": list(stages.values())[-1], "stages": stages}


class StagesPart(Part):
    value = inputs.output(Belief)
    stages = inputs.given(dict[str, Belief], {}, fact="latest.stages")
    analysis = inputs.given(Analysis, fact="posterior.analysis", optional=True)
    plan = inputs.given(Plan | SequentialPlan, fact="test.plan")
    expected = inputs.given(Belief, fact="explorer.belief")
    requirement = inputs.given(float, fact="requirement.value", edits=True)

    @property
    def _before(self) -> dict[str, Belief]:
        return {
            **self.stages,
            **({"Expected in operation": self.expected} if self.expected else {}),
        }

    def compute(self) -> dict[str, Any]:
        if self.analysis is None and self.stages and self.requirement:
            return {"value": list(self._before.values())[-1]}
        if self.analysis is None or not isinstance(self.analysis.belief, Belief):
            raise NotReady("Set analysis, of an MTBF, to see the stages.")
        return {"value": self.analysis.belief}

    def figure(self, analysis: Analysis | None) -> Figure:
        """Return the plot of the stages, ending with this analysis if there is one."""
        stages, alone, requirement, level = self._before, None, self.requirement, 0.8
        if analysis is not None:
            stages |= {"After the operational test": self.value}
            alone = (
                analysis.classical if isinstance(analysis.classical, ClassicalEstimate) else None
            )
            requirement, level = analysis.requirement, analysis.level
        content = stages_content(stages, alone, requirement, level, self.exposure_unit)
        return Figure(forest_figure, content, 80 + 24 * len(stages))

    def show(self) -> View:
        unit, plan = self.exposure_unit, self.plan
        planned = (
            plan.verdict(unit).headline if plan else "There is no test plan. The Plan tab says why."
        )
        message = Message(
            planned, "No result of the operational test has been entered.", self.value.cautions
        )
        if self.analysis is not None:
            meets, _, cautions = self.analysis.verdict(unit)
            message = Message(
                planned, f"After the operational test as it was run: {meets}", cautions
            )
        return View(message, plot=self.figure(self.analysis))
