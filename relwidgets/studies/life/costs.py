"""What a life test costs, which is mostly the parts that it uses up."""

from dataclasses import replace
from typing import Any, NamedTuple

from ...core import checks
from ..framework import inputs
from ..framework.fields import Field
from ..planning.costs import CostsPart, Prices


class LifePrices(NamedTuple):
    per_unit: float
    rest: Prices


class LifeCostsPart(CostsPart):
    priced = inputs.output(LifePrices)
    per_unit = inputs.number(
        "Price of a unit",
        "For each part that is tested.",
        placeholder="none",
        when={"per_exposure": ()},
    )

    def fields(self) -> dict[str, Field]:
        fields = super().fields()
        help = "For each one of your unit, such as an hour, that one part runs. It may be 0."
        first = {"per_exposure": replace(fields.pop("per_exposure"), help=help)}
        return first | {"per_unit": fields.pop("per_unit")} | fields

    def compute(self) -> dict[str, Any]:
        prices = super().compute()["value"]
        if prices is None:
            return {"value": None}
        each = checks.positive("per_unit", self.per_unit or 0, or_zero=True)
        return {"value": prices, "priced": LifePrices(each, prices)}
