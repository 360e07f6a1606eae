"""What testing costs, and what a wrong decision would lose."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ...core import checks
from ...core.planning.costs.costs import Costs
from ..framework import inputs
from ..framework.part import Part
from ..framework.view import Prompt

PRICE, WRONG_PASS, WRONG_FAIL = (
    "Cost of testing",
    "Loss from a wrong pass",
    "Loss from a wrong fail",
)
_PRICED: dict[str, Any] = {"when": {"per_exposure": ()}}


@dataclass(frozen=True)
class Prices:
    """`costs` is None until both losses are given too."""

    per_exposure: float
    fixed: float
    currency: str
    costs: Costs | None


class CostsPart(Part):
    FORM_TITLE = "Costs"

    value = inputs.output(Prices)
    per_exposure = inputs.number(
        PRICE,
        "For each one of your unit, such as an hour or a mile, or for each trial.",
        placeholder="not priced",
    )
    currency = inputs.text(
        "Currency",
        "A word for the labels. Nothing is converted.",
        placeholder="e.g. euros",
        **_PRICED,
    )
    fixed = inputs.number(
        "Fixed cost", "The cost of running a test at all.", placeholder="none", **_PRICED
    )
    false_pass = inputs.number(
        WRONG_PASS,
        "What it would cost to accept a system that is short of the requirement.",
        placeholder="not known",
        **_PRICED,
    )
    false_fail = inputs.number(
        WRONG_FAIL,
        "What it would cost to reject a system that meets the requirement.",
        placeholder="not known",
        **_PRICED,
    )

    def compute(self) -> dict[str, Any]:
        if self.per_exposure is None:
            return {"value": None}
        each = checks.positive("per_exposure", self.per_exposure, or_zero=True)
        fixed = checks.positive("fixed", self.fixed or 0, or_zero=True)
        losses = {name: checks.positive(name, loss) for name, loss in self._losses().items()}
        currency, costs = (self.currency or "").strip(), None
        if len(losses) == 2:
            costs = Costs(per_exposure=each, fixed=fixed, currency=currency, **losses)
        return {"value": Prices(each, fixed, currency, costs)}

    def code(self) -> str:
        return self.value.costs.expression().line if self.value and self.value.costs else "None"

    def left_out(self) -> Iterator[Prompt]:
        losses = self._losses()
        if self.per_exposure is not None and len(losses) == 1:
            lacking = WRONG_FAIL if "false_pass" in losses else WRONG_PASS
            yield Prompt(f"One loss alone is not counted. Enter “{lacking}” too.")

    def _losses(self) -> dict[str, float]:
        both = {"false_pass": self.false_pass, "false_fail": self.false_fail}
        return {name: loss for name, loss in both.items() if loss is not None}
