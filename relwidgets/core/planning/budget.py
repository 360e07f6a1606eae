"""The best plans within a budget, and the nearest remedies when none fits it."""

import math
from typing import NamedTuple

from ..wording import figure
from .advice import plan_beyond_limits
from .assurance import AssurancePlans
from .pass_mark import most_failures as most_allowed
from .plan import HOPELESS_BELOW, Plan
from .shortest import chances_of
from .text import plan_text
from .waiver import Waiver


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
    longest = _runnable(plans, budget)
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


def _runnable(plans: AssurancePlans, budget: float) -> float:
    """Return the longest test within the budget that can be scheduled."""
    step = plans.criteria.step or plans.belief.scale.least_step
    if step is None:
        return budget
    whole = step * plans.criteria.units
    return float(f"{math.floor(budget / whole * (1 + 1e-13)) * whole:.15g}")


def best_in_budget(plans: AssurancePlans, budget: float) -> Plan | None:
    """Return the plan most likely to be passed: the whole budget, and all the failures it allows.

    Where the evidence may not stand in for a test, the test must also do without it.
    """
    belief, criteria, length = plans.belief, plans.criteria, _runnable(plans, budget)
    waiver = Waiver(belief, criteria.requirement, criteria.consumer_risk)
    alone = waiver.refused and not plans.table["exposure"].any()

    def risk(allowed: int) -> float:
        plan = Plan(exposure=length, allowed_failures=allowed)
        classical = belief.scale.tails(allowed, length, criteria.requirement)[0] if alone else 0
        return max(chances_of(belief, criteria, plan)[criteria.limited], float(classical))

    most = most_allowed(belief, length, risk, criteria.consumer_risk) if length else -1
    return None if most < 0 else Plan(exposure=length, allowed_failures=most)


def classical_plan(plans: AssurancePlans, allowed: int) -> Plan:
    """Return the test that meets the consumer's risk with no earlier evidence, as scheduled."""
    given, scale = plans.criteria, plans.belief.scale
    length = scale.demonstration(given.requirement, given.consumer_risk, allowed)
    plan, step = Plan(exposure=length, allowed_failures=allowed), given.step or scale.least_step
    return plan if step is None else plan.rounded(step=step, units=given.units)


def classical_in_budget(plans: AssurancePlans) -> Plan:
    """Return the classical plan with the recommended plan's failures, or fewer if it must.

    If even the one with no failures is over the budget, that one is returned.
    """
    budget = plans.criteria.max_exposure or math.inf
    allowed = plans.recommended.allowed_failures if plans.recommended else 0
    each = (classical_plan(plans, count) for count in range(allowed, 0, -1))
    return next((plan for plan in each if plan.exposure <= budget), classical_plan(plans, 0))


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
