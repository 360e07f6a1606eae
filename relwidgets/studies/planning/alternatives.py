"""The table of other plans, in which each kind of plan has a row."""

import math
from collections.abc import Callable, Mapping

import pandas as pd

from ...core.glance import Appraisal, appraise
from ...core.planning.assurance import AssurancePlans
from ...core.planning.budget import best_in_budget, classical_in_budget, shortfall
from ...core.planning.costs.cheapest import CheapestPlan
from ...core.planning.costs.costs import price
from ...core.planning.costs.text import money
from ...core.planning.plan import MOST_TABLE_FAILURES, Plan
from ...core.planning.sequential.plan import SequentialPlan
from ...core.planning.text.plan_text import RISK_NAMES
from ...core.wording import length_of, mean_length
from ...plots.canvas import with_unit
from ..framework.view import Column, Listing, figures, worded
from .costs import Prices

Option = Plan | SequentialPlan | str  # a plan, or a few words on why there is none

TITLE, OVER_BUDGET = "Other plans", "over the budget"
NO_BUDGET, NO_COSTS = "needs a budget", "needs costs"
TOO_LONG = f"over {MOST_TABLE_FAILURES:,} failures"
NAMES = {
    "shortest": "Shortest",
    "budget": "Best within the budget",
    "cheapest": "Cheapest",
    "classical": "Classical",
    "early": "Stopping early",
    "early_classical": "Classical, stopping early",
    "picked": "Picked on the map",
}
_CHANCES = ("pass_probability", "consumer_risk", "worst_risk")


def fixed_options(
    plans: AssurancePlans, cheapest: CheapestPlan | None
) -> dict[str, Callable[[], Option]]:
    """Return how to find each kind of fixed plan. None of them is ever over the budget."""
    budget = plans.criteria.max_exposure

    def shortest() -> Option:
        return OVER_BUDGET if shortfall(plans) else plans.recommended or "none"

    def within_budget() -> Option:
        if budget is None:
            return NO_BUDGET
        if budget > plans.belief.scale.exposure_for(
            MOST_TABLE_FAILURES, plans.criteria.requirement
        ):
            return TOO_LONG
        return best_in_budget(plans, budget) or OVER_BUDGET

    def least_cost() -> Option:
        return (cheapest.plan or "reject untested") if cheapest else NO_COSTS

    def classical() -> Option:
        plan = classical_in_budget(plans)
        return OVER_BUDGET if budget and plan.exposure > budget else plan

    return {
        "shortest": shortest,
        "budget": within_budget,
        "cheapest": least_cost,
        "classical": classical,
    }


def other_plans(
    plans: AssurancePlans,
    options: Mapping[str, Option],
    chosen: str,
    prices: Prices | None,
    cheapest: CheapestPlan | None,
    exposure_unit: str,
) -> Listing:
    """Return the table. `options` and `chosen` go by the keys of `NAMES`."""
    seen = [None if isinstance(one, str) else appraise(plans, one) for one in options.values()]
    whole = pd.DataFrame([_row(one, prices, cheapest) for one in seen], dtype=float)
    whole.insert(0, "plan", [NAMES[aim] for aim in options])
    if cheapest and cheapest.plan is None:  # which has a cost, though it is not a plan
        whole.loc[list(options).index("cheapest"), "expected_cost"] = cheapest.expected_cost

    def chances(label: str, key: str) -> Column:
        tested = key != "pass_probability"
        texts = (one.shown(key) if one and (tested or one.max_exposure) else "–" for one in seen)
        return worded(label, whole[key], texts)

    lengths = (
        _length(one) if one else str(why) for one, why in zip(seen, options.values(), strict=True)
    )
    limited, word = plans.criteria.limited, plans.belief.scale.word(exposure_unit)
    columns = [
        worded("Plan", whole["plan"], whole["plan"]),
        worded(with_unit("Length", word), whole["mean_exposure"], lengths),
        worded("Failures allowed", whole["allowed_failures"], map(_allowed, seen)),
        chances("Chance of passing", "pass_probability"),
        chances(RISK_NAMES[limited].name, limited),
    ]
    for name, label in (("price", "Price of the test"), ("expected_cost", "Expected cost")):
        if prices and whole[name].notna().any():
            header = with_unit(label, prices.currency)
            columns.append(figures(header, whole[name], lambda cost: money(cost, "")))
    return Listing(TITLE, columns, whole.dropna(axis=1, how="all"), list(options).index(chosen))


def _row(
    seen: Appraisal | None, prices: Prices | None, best: CheapestPlan | None
) -> dict[str, float]:
    names = "mean_exposure", "max_exposure", "allowed_failures", *_CHANCES, "price", "expected_cost"
    row = dict.fromkeys(names, math.nan)
    if seen is None:
        return row
    row |= {"mean_exposure": seen.mean_exposure, "max_exposure": seen.max_exposure}
    row |= {name: seen.chances[name] for name in _CHANCES}
    if isinstance(seen.plan, Plan):
        row["allowed_failures"] = seen.plan.allowed_failures
    if prices:
        row["price"] = price(
            seen.mean_exposure, per_exposure=prices.per_exposure, fixed=prices.fixed
        )
    if best:
        row["expected_cost"] = best.cost_of(seen.plan)
    return row


def _length(seen: Appraisal) -> str:
    if not seen.max_exposure:
        return "no test"
    if isinstance(seen.plan, Plan):
        return length_of(seen.max_exposure)
    return (
        mean_length(seen.mean_exposure)
        + " on average, "
        + length_of(seen.max_exposure)
        + " at most"
    )


def _allowed(seen: Appraisal | None) -> str:
    if seen is None or not seen.max_exposure:
        return "–"
    return f"{seen.plan.allowed_failures:,}" if isinstance(seen.plan, Plan) else "varies"
