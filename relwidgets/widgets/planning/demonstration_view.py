"""A classical test plan, and its two risks."""

from typing import Any

import traitlets

from ...core import checks
from ...core.planning.classical import operating_characteristic
from ...core.planning.plan import Plan
from ...core.wording import chance, stated
from ...plots.curves import characteristic_content, characteristic_figure
from ..beliefs import thresholds
from ..framework import inputs
from ..framework.elements.plot import Plot
from ..framework.panel import Panel


class DemonstrationView(Panel):
    """Shows a classical test's two risks, and its chance of passing at each true MTBF.

    Parameters
    ----------
    value : Plan, optional
        The test to open on.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Plan
        The test that the inputs describe.
    """

    _FORM_TITLE = "The test"

    value = traitlets.Instance(Plan, allow_none=True)
    exposure = inputs.amount(
        "Test length", "Added up over all the systems on test.", example=100, slider="log"
    )
    allowed_failures = inputs.whole(
        "Failures allowed", "With any more, the test is failed.", example=1, slider=(0, 20, 1)
    )
    requirement = thresholds.requirement()
    objective = thresholds.objective(placeholder="")

    def __init__(self, value: Plan | None = None, **traits: Any) -> None:
        self._plot = Plot(characteristic_figure)
        super().__init__([self._plot], {**traits, "value": value})

    def _load(self, value: Plan | None) -> None:
        if value is not None:
            self.update(exposure=value.exposure, allowed_failures=value.allowed_failures)

    def _compute(self) -> dict[str, Any]:
        checks.thresholds(self.requirement, self.objective)
        exposure = checks.positive("exposure", self.exposure)
        return {"value": Plan(exposure=exposure, allowed_failures=self.allowed_failures)}

    def _draw(self) -> None:
        assert self.value is not None
        plan, exposure_unit, mtbfs = (
            self.value,
            self.exposure_unit,
            (self.requirement, self.objective),
        )
        poor, good = (
            float(
                operating_characteristic(
                    exposure=plan.exposure, allowed_failures=plan.allowed_failures, mtbf=mtbf
                )
            )
            for mtbf in mtbfs
        )
        self.notice.say(
            f"The consumer's risk is {chance(poor)}, and the producer's is {chance(1 - good)}.",
            "The first is the chance of passing with an MTBF of "
            f"{stated(mtbfs[0], exposure_unit)}. The "
            f"second is the chance of failing with {stated(mtbfs[1], exposure_unit)}.",
        )
        self._plot.show(characteristic_content(plan, *mtbfs, exposure_unit))
