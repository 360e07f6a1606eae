"""Follow a test while it runs."""

from typing import Any

import traitlets

from ...core.beliefs.reliability import AnyBelief
from ...core.planning.plan import Plan
from ...core.planning.progress import Progress, track_test
from ...plots.curves import progress_content, progress_figure
from ..beliefs import thresholds
from ..framework import inputs
from ..framework.fields import Role
from ..framework.node import NotReady
from ..framework.panel import Panel
from ..framework.plot import Plot


class PlanTracker(Panel):
    """Shows the chance of still passing. The arguments of `track_test` are traits.

    Attributes:
        value: The `Progress`.
    """

    _FORM_TITLE = "Results so far"

    value = traitlets.Instance(Progress, allow_none=True)
    belief = thresholds.belief_trait()
    plan = traitlets.Instance(Plan, allow_none=True)
    failures = inputs.whole("Failures so far", "In this test alone.", example=0, role=Role.RESULT)
    exposure = inputs.amount(
        "Completed so far", "Added up over all the systems on test.", example=0, role=Role.RESULT
    )

    def __init__(
        self, belief: AnyBelief | None = None, plan: Plan | None = None, **traits: Any
    ) -> None:
        self._plot = Plot(progress_figure)
        super().__init__([self._plot], {**traits, "belief": belief, "plan": plan})

    def _load(self, value: Progress | None) -> None:
        if value is not None:
            self.update(
                belief=value.prior,
                plan=value.plan,
                failures=value.failures,
                exposure=value.exposure,
            )

    def _compute(self) -> dict[str, Any]:
        if self.belief is None:
            raise NotReady("Set belief, as it stood before the test.")
        if self.plan is None or self.plan.exposure == 0:
            raise NotReady("There is no test to follow. Choose a plan first.")
        so_far = {"failures": self.failures, "exposure": self.exposure}
        return {"value": track_test(self.belief, self.plan, **so_far)}

    def _draw(self) -> None:
        assert self.value is not None
        progress, unit = self.value, self.exposure_unit
        headline, detail, cautions = progress.verdict(unit)
        detail = f"The plan: {progress.plan.describe(unit)} {detail}"
        self.notice.say(
            headline, detail, cautions, notes=progress.notes, code=progress.expression()
        )
        self._plot.show(progress_content(progress, unit))
