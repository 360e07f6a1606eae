"""The MTBF at each stage of a programme, ending in a test's analysis."""

from typing import Any

import traitlets

from ...core.beliefs.belief import Belief
from ...core.errors import InputError
from ...core.planning.analysis import Analysis
from ...core.planning.classical import ClassicalEstimate
from ...core.planning.plan import Plan
from ...plots.forest import forest_figure
from ...plots.system import stages_content
from ..framework.panel import Panel
from ..framework.plot import Plot


class StagesView(Panel):
    """Shows labelled `stages`, then the `analysis` of the test that `plan` is for.

    Attributes:
        value: The last `Belief`. Read-only.
    """

    _INPUTS = ("stages", "analysis", "plan")

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
    stages = traitlets.Dict(traitlets.Instance(Belief), key_trait=traitlets.Unicode())
    analysis = traitlets.Instance(Analysis, allow_none=True)
    plan = traitlets.Instance(Plan, allow_none=True)

    def __init__(self, stages: dict[str, Belief] | None = None, **traits: Any) -> None:
        self._plot = Plot(forest_figure())
        super().__init__(None, [self._plot], {**traits, "stages": stages or {}})

    def _load(self, value: Belief | None) -> None:
        pass

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        if self.analysis is None or not isinstance(self.analysis.belief, Belief):
            raise InputError("Set analysis, of an MTBF, to see the stages.")
        return {"value": self.analysis.belief}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.analysis is not None
        assert self.value is not None
        analysis, unit, alone = self.analysis, self.exposure_unit, self.analysis.classical
        meets, _, warning = analysis.verdict(unit)
        planned = self.plan.describe(unit) if self.plan else "No test plan meets both risks."
        self._notice.say(planned, f"After the operational test as it was run: {meets}", warning)
        stages = self.stages | {"After the operational test": self.value}
        classical = alone if isinstance(alone, ClassicalEstimate) else None
        self._plot.show(
            stages_content(stages, classical, analysis.requirement, analysis.level, unit)
        )
