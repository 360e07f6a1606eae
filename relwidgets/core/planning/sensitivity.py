"""What becomes of a plan if the prior is wrong."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.degradation import Degradation
from ..result import Result
from ..wording import amount, chance, percent
from . import text
from .criteria import Limits
from .plan import Plan
from .risks import risks_of
from .shortest import shortest_plans

WEIGHTS = (0.1, 0.25, 0.5, 0.75, 1.0)


@dataclass(frozen=True, repr=False, eq=False)
class PlanSensitivity(Result):
    """The result of `plan_sensitivity`.

    In both tables, `exposure` is the test that the plan's allowed failures would then need, and
    `consumer_risk`, `producer_risk` and `pass_probability` are those of the plan left unchanged.

    Attributes:
        by_degradation: A row for each fixed `degradation` in place of the assumed one.
        by_weight: A row for each `weight` on the earlier evidence, with the assumed degradation.
    """

    by_degradation: pd.DataFrame
    by_weight: pd.DataFrame
    plan: Plan
    degradation: Degradation

    @property
    def notes(self) -> tuple[str, ...]:
        """What was varied."""
        measure = (
            "rise in the failure rate" if self.degradation.on == "rate" else "fall in the MTBF"
        )
        return (
            f"Each degradation is a known {measure}, in place of the assumed one.",
            "Each weight multiplies any that the earlier evidence already has.",
            "Less weight is not always more cautious. A wider prior leaves more room for a very "
            "good system, which a short test picks out, so the test can get shorter.",
        )

    def describe(self, exposure_unit: str = "") -> str:
        """The largest degradation and the smallest weight."""
        worst = self.by_degradation.iloc[int(self.by_degradation["degradation"].argmax())]
        weakest = self.by_weight.iloc[int(self.by_weight["weight"].argmin())]

        def effect(row: "pd.Series[float]") -> str:
            needed = amount(row["exposure"], exposure_unit, rounding="up")
            return f"this plan's consumer's risk would be {chance(row['consumer_risk'])}, and " + (
                f"the test would need {needed}." if row["exposure"] else "no test would be needed."
            )

        return (
            f"With a degradation of {percent(worst['degradation'])}, {effect(worst)} "
            f"With the earlier evidence at {percent(weakest['weight'])} of its weight, "
            f"{effect(weakest)}"
        )

    def shown_table(self) -> pd.DataFrame:
        parts = []
        for name, table in (("degradation", self.by_degradation), ("weight", self.by_weight)):
            shown = text.cells(table.drop(columns=name))
            shown.insert(0, "if", [f"{name} {percent(value)}" for value in table[name]])
            parts.append(shown)
        return pd.concat(parts)


def plan_sensitivity(
    earlier: Belief,
    degradation: Degradation,
    plan: Plan,
    *,
    requirement: float,
    objective: float,
    consumer_risk: float,
    degradations: ArrayLike | None = None,
    weights: ArrayLike = WEIGHTS,
) -> PlanSensitivity:
    """How a plan moves with the degradation, and with the weight on the earlier evidence.

    Args:
        earlier: The belief before degradation.
        degradation: The degradation that the plan assumes.
        plan: The plan in question.
        requirement: The lowest acceptable MTBF.
        objective: The MTBF that the design aims for.
        consumer_risk: The limit that a changed plan must meet.
        degradations: Fixed degradations to try, in the same convention. By default they run in
            steps of 10% to at least 50%, and past the assumed one.
        weights: Weights to try.
    """
    checks.instance("earlier", earlier, Belief)
    checks.instance("degradation", degradation, Degradation)
    checks.instance("plan", plan, Plan)
    limits = Limits(requirement=requirement, objective=objective, consumer_risk=consumer_risk)
    changes = _around(degradation) if degradations is None else degradations

    def table(name: str, values: list[float], beliefs: Sequence[Belief]) -> pd.DataFrame:
        allowed = np.array([plan.allowed_failures], dtype=np.int64)
        rows = []
        for value, belief in zip(values, beliefs, strict=True):
            needed = shortest_plans(belief, allowed, limits)
            risks = risks_of(belief, limits, plan)
            chances = risks.consumer_risk, risks.producer_risk, risks.pass_probability
            rows.append((value, needed["exposure"][0], *chances))
        columns = [name, "exposure", "consumer_risk", "producer_risk", "pass_probability"]
        return pd.DataFrame(np.array(rows), columns=columns)

    ds, ws = _values("degradations", changes), _values("weights", weights)
    fixed = [earlier.degraded(Degradation.fixed(d, on=degradation.on)) for d in ds]
    weighted = [earlier.discounted(weight=w).degraded(degradation) for w in ws]
    return PlanSensitivity(
        table("degradation", ds, fixed), table("weight", ws, weighted), plan, degradation
    )


def _values(field: str, values: ArrayLike) -> list[float]:
    result = checks.array(field, values).ravel()
    checks.between(f"The number of {field}", len(result), 1, 1000)
    return [float(value) for value in result]


def _around(degradation: Degradation) -> list[float]:
    """Round degradations from none, or a little below the mean, to well above it."""
    mean = degradation.mean
    step = 1 if abs(mean) < 1 else 10  # in tenths
    low = math.floor(10 * mean / step - 1) * step if mean < 0 else 0
    high = max(5, math.ceil(10 * mean / step + 2) * step)
    least, most = (-0.9, 9) if degradation.on == "rate" else (-9, 0.9)
    values = [tenths / 10 for tenths in range(low, high + 1, step) if least <= tenths / 10 <= most]
    return values if values[0] <= mean <= values[-1] else sorted([*values, mean])
