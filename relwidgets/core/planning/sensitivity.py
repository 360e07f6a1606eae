"""What becomes of a plan if the prior is wrong."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import checks
from ..beliefs.degradation import Degradation
from ..beliefs.measure import any_belief
from ..beliefs.reliability import AnyBelief
from ..beliefs.scales import MTBF, Scale
from ..cautions import Caution
from ..errors import InputError
from ..result import Result, Verdict
from ..wording import percent
from .criteria import Criteria, Risk
from .plan import Plan
from .shortest import chances_of, shortest_plans
from .text import outcome_text, plan_text
from .text.tables import cells
from .waiver import Waiver

WEIGHTS = (0.1, 0.25, 0.5, 0.75, 1.0)


@dataclass(frozen=True, repr=False, eq=False)
class PlanSensitivity(Result):
    """How a plan depends on its assumptions. `plan_sensitivity` returns one.

    In both tables, the column exposure is the length that the plan's allowed failures would then
    need, which is infinite if no test would do. The columns consumer_risk, worst_risk,
    producer_risk (if there is an objective) and pass_probability are those of the plan if it were
    left unchanged.

    Attributes
    ----------
    by_degradation : DataFrame
        A row for each fixed degradation, in place of the assumed one.
    by_weight : DataFrame
        A row for each weight on the earlier evidence, with the assumed degradation.
    plan, degradation, doubt
        The arguments with these names.
    """

    by_degradation: pd.DataFrame
    by_weight: pd.DataFrame
    plan: Plan
    degradation: Degradation
    scale: Scale = MTBF
    limited: str = "consumer_risk"  # the column that `exposure` brings within its limit
    doubt: float = 0.0
    must_confirm: bool = False  # whether the evidence may not stand in for a test
    cautions: tuple[Caution, ...] = ()

    @property
    def change_label(self) -> str:
        """What a degradation measures here, such as "fall in MTBF"."""
        return "rise in failure rate" if self.degradation.on == "rate" else self.scale.fall

    @property
    def notes(self) -> tuple[str, ...]:
        """What was varied."""
        doubted = plan_text.doubt_notes(self.doubt)
        return (*doubted, *outcome_text.sensitivity_notes(self.change_label))

    def _verdict(self, exposure_unit: str) -> Verdict:
        worst = self.by_degradation.iloc[int(self.by_degradation["degradation"].argmax())]
        weakest = self.by_weight.iloc[int(self.by_weight["weight"].argmin())]
        words = plan_text.Words(self.scale, exposure_unit)
        degraded, weighted = (
            outcome_text.sensitivity_effect(
                words,
                self.limited,
                row[self.limited],
                row["exposure"],
                must_confirm=self.must_confirm,
            )
            for row in (worst, weakest)
        )
        said = outcome_text.sensitivity(worst["degradation"], degraded, weakest["weight"], weighted)
        return Verdict(said, "", self.cautions)

    def shown_table(self) -> pd.DataFrame:
        parts = []
        for name, table in (("degradation", self.by_degradation), ("weight", self.by_weight)):
            shown = cells(table)
            shown.insert(0, "if", [f"{name} {percent(value)}" for value in table[name]])
            parts.append(shown)
        return pd.concat(parts)


def plan_sensitivity(
    earlier: AnyBelief,
    degradation: Degradation,
    plan: Plan,
    *,
    requirement: float,
    objective: float | None = None,
    consumer_risk: float,
    degradations: ArrayLike | None = None,
    weights: ArrayLike = WEIGHTS,
    doubt: float = 0.0,
    risk: Risk = "average",
) -> PlanSensitivity:
    """Show how a plan moves with the degradation, and with the weight on the earlier evidence.

    Parameters
    ----------
    earlier : Belief or ReliabilityBelief
        The belief before degradation.
    degradation : Degradation
        The degradation that the plan assumes.
    plan : Plan
        The plan in question.
    requirement, objective, consumer_risk, doubt, risk
        As for `assurance_plans`. They say what a changed plan must meet.
    degradations : array, optional
        Fixed degradations to try, in the same convention. By default they run in steps of 10% to
        at least 50%, and past the assumed one.
    weights : array, optional
        The weights to try.

    Returns
    -------
    PlanSensitivity

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=7, exposure=329)
    >>> drop, plan = rw.Degradation.fixed(0.2), rw.Plan(exposure=150, allowed_failures=3)
    >>> moved = rw.plan_sensitivity(
    ...     belief, drop, plan, requirement=35, consumer_risk=0.2, degradations=[0.2, 0.4]
    ... )
    >>> moved.by_degradation["consumer_risk"].round(2).tolist()
    [0.17, 0.36]
    """
    scale = any_belief("earlier", earlier).scale
    checks.instance("degradation", degradation, Degradation)
    checks.instance("plan", plan, Plan)
    criteria = Criteria(
        requirement=requirement,
        objective=objective,
        consumer_risk=consumer_risk,
        doubt=doubt,
        risk=risk,
    ).checked(scale)
    changes = _around(degradation) if degradations is None else degradations

    def table(name: str, values: list[float], beliefs: Sequence[AnyBelief]) -> pd.DataFrame:
        rows = pd.DataFrame(
            {name: value, "exposure": _needed(belief, criteria, plan)}
            | chances_of(belief, criteria, plan)
            for value, belief in zip(values, beliefs, strict=True)
        )
        return rows.loc[:, ~rows.columns.str.endswith("_error")]

    ds, ws = _values("degradations", changes), _values("weights", weights)
    fixed = [earlier.degraded(Degradation.fixed(d, on=degradation.on)) for d in ds]
    weighted = [earlier.discounted(weight=w).degraded(degradation) for w in ws]
    tables = table("degradation", ds, fixed), table("weight", ws, weighted)
    refused = Waiver(earlier, criteria.requirement, criteria.consumer_risk).refused
    return PlanSensitivity(
        *tables,
        plan,
        degradation,
        scale,
        criteria.limited,
        criteria.doubt,
        refused,
        earlier.cautions,
    )


def _needed(belief: AnyBelief, criteria: Criteria, plan: Plan) -> float:
    try:
        columns = shortest_plans(belief, np.array([plan.allowed_failures]), criteria)
    except InputError as error:
        if error.field != "requirement":
            raise
        return math.inf  # no test would do, which is an answer for this row alone
    return float(columns["exposure"][0])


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
