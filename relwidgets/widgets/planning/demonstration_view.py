"""A classical test plan, and its two risks."""

from typing import Any

import traitlets

from ...core import checks
from ...core.planning.classical import operating_characteristic
from ...core.planning.plan import Plan
from ...core.wording import chance, stated
from ...plots.curves import characteristic_content, characteristic_figure
from ..framework.fields import THRESHOLDS, Field
from ..framework.form import Form
from ..framework.panel import Panel
from ..framework.plot import Plot

_FIELDS = (
    Field("exposure", "Test length ({unit})", "Over all the systems on test.", 100, slider="log"),
    Field(
        "allowed_failures",
        "Failures allowed",
        "Any more, and the test is failed.",
        1,
        whole=True,
        slider=(0, 20, 1),
    ),
    *THRESHOLDS,
)


class DemonstrationView(Panel):
    """Shows a plan's operating characteristic. Its four fields are traits.

    Attributes:
        value: The `Plan`.
    """

    value = traitlets.Instance(Plan, allow_none=True)
    exposure = traitlets.CFloat(100)
    allowed_failures = traitlets.Int(1)
    requirement = traitlets.CFloat(35)
    objective = traitlets.CFloat(70)

    def __init__(self, value: Plan | None = None, **traits: Any) -> None:
        self._plot = Plot(characteristic_figure())
        super().__init__(Form("The test", _FIELDS), [self._plot], {**traits, "value": value})

    def _load(self, value: Plan | None) -> None:
        if value is not None:
            self._write(exposure=value.exposure, allowed_failures=value.allowed_failures)

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        checks.thresholds(entries["requirement"], entries["objective"])
        exposure = checks.positive("exposure", entries["exposure"])
        return {"value": Plan(exposure=exposure, allowed_failures=entries["allowed_failures"])}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.value is not None
        plan, unit, mtbfs = self.value, self.exposure_unit, (self.requirement, self.objective)
        poor, good = (
            float(
                operating_characteristic(
                    exposure=plan.exposure, allowed_failures=plan.allowed_failures, mtbf=mtbf
                )
            )
            for mtbf in mtbfs
        )
        self._notice.say(
            f"The consumer's risk is {chance(poor)}, and the producer's is {chance(1 - good)}.",
            f"The first is the chance of passing with an MTBF of {stated(mtbfs[0], unit)}. The "
            f"second is the chance of failing with {stated(mtbfs[1], unit)}.",
        )
        self._plot.show(characteristic_content(plan, *mtbfs, unit))
