"""What a life test must achieve, and the table of the plans that do."""

import math
from dataclasses import dataclass

import pandas as pd

from .. import checks
from ..planning.costs.costs import Costs
from ..planning.criteria import Risk
from .belief import LifeBelief
from .chances import MOST_UNITS, Bench, Requirement
from .plan import LifePlan, borderline_pass, classical_units
from .search import Pricing, fewest_units

_RISKS = ["pass_probability", "consumer_risk", "worst_risk", "producer_risk"]
_CLASSICAL = ["classical_units", "classical_borderline_risk", "classical_consumer_risk"]


@dataclass(frozen=True, kw_only=True)
class LifeCriteria:
    """The keywords of `life_plans`, checked."""

    age: float
    reliability: float
    consumer_risk: float
    duration: float
    max_failures: int = 5
    max_units: int | None = None
    max_exposure: float | None = None
    doubt: float = 0.0
    risk: Risk = "average"
    classical_shape: float | None = None
    costs: Costs | None = None
    per_unit: float = 0.0

    @property
    def required(self) -> Requirement:
        return Requirement(self.age, self.reliability)

    @property
    def limited(self) -> str:
        return "worst_risk" if self.risk == "worst" else "consumer_risk"

    @property
    def has_budget(self) -> bool:
        return self.max_units is not None or self.max_exposure is not None

    @property
    def most_units(self) -> int:
        by_exposure = (self.max_exposure or math.inf) / self.duration * (1 + 1e-12)
        return int(min(self.max_units or MOST_UNITS, by_exposure))


def tipping(life: LifeBelief, required: Requirement, risk: float, doubt: float) -> float | None:
    """Return the share of life whose loss would bring the chance of being short up to the risk."""
    if doubt >= risk:
        return None
    bound = life.b_life(_failing(required)).ppf((risk - doubt) / (1 - doubt))
    return 1 - required.age / bound if bound else -math.inf


def _failing(required: Requirement) -> float:
    return max(1 - required.reliability, checks.SMALLEST_PROBABILITY)


def bench_for(life: LifeBelief, one: LifeCriteria) -> Bench:
    return Bench(life, one.required, one.duration, one.max_failures, one.doubt)


def plan_table(life: LifeBelief, one: LifeCriteria, shape: float) -> pd.DataFrame:
    bench, rows = bench_for(life, one), []
    for allowed in range(one.max_failures + 1):
        units = fewest_units(bench, allowed, one.limited, one.consumer_risk)
        if units is None:
            continue
        chances, classical = bench.chances(units, allowed), [math.nan] * 3
        if size := classical_units(one.required, one.consumer_risk, shape, one.duration, allowed):
            plan = LifePlan(units=size, duration=one.duration, allowed_failures=allowed)
            average = bench.chances(size, allowed).consumer_risk
            classical = [size, borderline_pass(life, one.required, plan), average]
        row = [allowed, units, one.duration, units * one.duration, units <= one.most_units]
        row += [*chances[:4], *classical]
        if one.costs:
            row.append(Pricing(bench, one.costs, one.per_unit).expected(units, allowed, chances))
        rows.append(row)
    columns = ["allowed_failures", "units", "duration", "exposure", "within_budget"]
    columns += [*_RISKS, *_CLASSICAL, *(["expected_cost"] if one.costs else [])]
    return pd.DataFrame(rows, columns=columns)
