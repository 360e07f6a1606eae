"""The MTBF at each stage of a programme, ending in a test's analysis."""

from typing import Any

import traitlets

from ...core.beliefs.belief import Belief
from ...core.planning.analysis import Analysis
from ...core.planning.classical import ClassicalEstimate
from ...core.planning.plan import Plan
from ...plots.forest import forest_figure
from ...plots.system import stages_content
from ..framework.elements.plot import Plot
from ..framework.node import NotReady
from ..framework.panel import Panel


class StagesView(Panel):
    """Shows how the belief about an MTBF changed from one stage of a programme to the next.

    Parameters
    ----------
    stages : dict of str to Belief, optional
        The belief after each stage, in order, each under its label.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Belief
        The belief after the last stage. Read-only.
    expected : Belief or None
        The belief after any degradation, which is shown as one more stage.
    plan : Plan or None
        The plan for the operational test.
    analysis : Analysis or None
        That test's result, which is shown as the last stage.
    requirement : float or None
        The required MTBF, which is drawn while there is no analysis.
    """

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
    stages = traitlets.Dict(traitlets.Instance(Belief), key_trait=traitlets.Unicode())
    analysis = traitlets.Instance(Analysis, allow_none=True)
    plan = traitlets.Instance(Plan, allow_none=True)
    expected = traitlets.Instance(Belief, allow_none=True)
    requirement = traitlets.CFloat(None, allow_none=True)

    def __init__(self, stages: dict[str, Belief] | None = None, **traits: Any) -> None:
        self._plot = Plot(forest_figure)
        super().__init__([self._plot], {**traits, "stages": stages or {}})

    @property
    def _before(self) -> dict[str, Belief]:
        return self.stages | ({"Expected in operation": self.expected} if self.expected else {})

    def _compute(self) -> dict[str, Any]:
        if self.analysis is None and self.stages and self.requirement:
            return {"value": list(self._before.values())[-1]}
        if self.analysis is None or not isinstance(self.analysis.belief, Belief):
            raise NotReady("Set analysis, of an MTBF, to see the stages.")
        return {"value": self.analysis.belief}

    def _draw(self) -> None:
        assert self.value is not None
        analysis, exposure_unit = self.analysis, self.exposure_unit
        planned = (
            self.plan.describe(exposure_unit) if self.plan else "No test plan meets both risks."
        )
        if analysis is None:
            assert self.requirement is not None
            untested = "No result of the operational test has been entered."
            self.notice.say(planned, untested, self.value.cautions)
            self._plot.show(
                stages_content(self._before, None, self.requirement, 0.8, exposure_unit)
            )
            return
        meets, _, cautions = analysis.verdict(exposure_unit)
        self.notice.say(planned, f"After the operational test as it was run: {meets}", cautions)
        stages = self._before | {"After the operational test": self.value}
        alone = analysis.classical if isinstance(analysis.classical, ClassicalEstimate) else None
        self._plot.show(
            stages_content(stages, alone, analysis.requirement, analysis.level, exposure_unit)
        )
