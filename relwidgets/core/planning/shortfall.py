"""The nearest remedies, when no plan fits the budget."""

import math
from typing import NamedTuple

from ..wording import figure
from .advice import plan_beyond_limits
from .assurance import AssurancePlans
from .plan import HOPELESS_BELOW, Plan
from .shortest import chances_of
from .text import plan_text


class Shortfall(NamedTuple):
    """Two ways to get a plan.

    `needed` is the shortest plan that meets the risks, whose length is the budget that would do.
    `affordable` takes the whole budget and allows no failures, which leaves the least risk, `risk`.
    Those two are None if that test is not worth running, or is unfair to the producer.
    """

    budget: float
    needed: Plan
    affordable: Plan | None
    risk: float | None


def shortfall(plans: AssurancePlans) -> Shortfall | None:
    """Return the remedies if the budget is what stands in the way of a plan, and otherwise None."""
    belief, criteria, chosen = plans.belief, plans.criteria, plans.recommended
    budget = criteria.max_exposure
    if budget is None or (chosen and chosen.exposure <= budget):
        return None
    if criteria.breaches(0, {criteria.limited: plans.table[criteria.limited]})[1].all():
        return None  # too few units stand in the way
    needed = chosen or plan_beyond_limits(belief, criteria)
    if needed is None or needed.exposure <= budget:
        return None  # the system, or the limit on failures, is what stands in the way
    longest = budget
    if step := criteria.step or belief.scale.least_step:
        whole = step * criteria.units
        longest = float(f"{math.floor(budget / whole * (1 + 1e-13)) * whole:.15g}")
    affordable = Plan(exposure=longest, allowed_failures=0)
    chances = chances_of(belief, criteria, affordable)
    risk = chances["worst_risk"]
    if chosen:  # a confirming test, which may not lean on the evidence
        risk = float(belief.scale.tails(0, longest, criteria.requirement)[0])
    fair = chances.get("producer_risk", 0.0) <= (criteria.producer_risk or 1.0)
    useful = chances["pass_probability"] >= HOPELESS_BELOW and criteria.consumer_risk < risk < 0.99
    if longest and fair and useful:
        return Shortfall(budget, needed, affordable, risk)
    return Shortfall(budget, needed, None, None)


def risk_left(risk: float) -> str:
    """Return the risk rounded up, so that a limit set to this figure gives the plan."""
    return f"{figure(100 * risk, 3, 'up')}%"


def remedies(short: Shortfall, most_failures: int, words: plan_text.Words) -> tuple[str, str]:
    """Return the headline and the detail."""
    ways = [words.allow(short.needed, most_failures, short.budget)]
    if short.risk is not None:
        ways.append(f"accept a consumer's risk of {risk_left(short.risk)}")
    return f"No plan fits the budget of {words.given_length(short.budget)}.", plan_text.remedies(
        ways
    )
