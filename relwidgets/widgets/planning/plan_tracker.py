"""Follow a test while it runs."""

from typing import Any

import traitlets

from ...core.beliefs.belief import Belief
from ...core.errors import InputError
from ...core.planning.plan import Plan
from ...core.planning.progress import Progress, track_test
from ...plots.curves import progress_content, progress_figure
from ..framework.fields import Field
from ..framework.form import Form
from ..framework.panel import Panel
from ..framework.plot import Plot

_FIELDS = (
    Field("failures", "Failures so far", "In this test alone.", 0, whole=True),
    Field("exposure", "Completed so far ({unit})", "Added up over all the systems on test.", 0),
)


class PlanTracker(Panel):
    """Shows the chance of still passing. The arguments of `track_test` are traits.

    Attributes:
        value: The `Progress`.
    """

    _INPUTS = ("belief", "plan")

    value = traitlets.Instance(Progress, allow_none=True)
    belief = traitlets.Instance(Belief, allow_none=True)
    plan = traitlets.Instance(Plan, allow_none=True)
    failures = traitlets.Int(0)
    exposure = traitlets.CFloat(0)

    def __init__(
        self, belief: Belief | None = None, plan: Plan | None = None, **traits: Any
    ) -> None:
        self._plot = Plot(progress_figure())
        super().__init__(
            Form("Results so far", _FIELDS),
            [self._plot],
            {**traits, "belief": belief, "plan": plan},
        )

    def _load(self, value: Progress | None) -> None:
        if value is not None:
            self.update(
                belief=value.prior,
                plan=value.plan,
                failures=value.failures,
                exposure=value.exposure,
            )

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        if self.belief is None:
            raise InputError("Set belief, as it stood before the test.")
        if self.plan is None or self.plan.exposure == 0:
            raise InputError("There is no test to follow. Choose a plan first.")
        return {"value": track_test(self.belief, self.plan, **entries)}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.value is not None
        progress, unit = self.value, self.exposure_unit
        headline, detail, warning = progress.verdict(unit)
        detail = f"The plan: {progress.plan.describe(unit)} {detail}"
        self._notice.say(headline, detail, warning, notes=progress.notes, code=progress.to_code())
        self._plot.show(progress_content(progress, unit))
