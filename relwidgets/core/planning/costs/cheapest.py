"""The plan with the least expected cost."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from ... import checks
from ...beliefs.measure import any_belief
from ...beliefs.reliability import AnyBelief
from ...caching import cached_property
from ...cautions import Caution, once
from ...code import Expression, call
from ...errors import InputError
from ...result import Reproducible, Verdict
from ..criteria import Criteria
from ..plan import Plan
from ..risks import AssuranceRisks, risks_of
from ..sequential.plan import SequentialPlan
from ..text import plan_text
from ..waiver import Waiver
from . import text
from .costs import Costs, Stakes
from .search import CostTable, search

Status = Literal["test", "accept untested", "reject untested"]
_USUAL_RISK = 0.2  # no risk is limited here, so this only says when a test is weak
_CURVE_POINTS = 90


@dataclass(frozen=True, repr=False, eq=False)
class CheapestPlan(Reproducible):
    """The result of `cheapest_plan`.

    Attributes
    ----------
    plan : Plan or None
        The cheapest plan. It has no length if it is cheapest to accept the system untested, and it
        is None if it is cheapest to reject it untested.
    expected_cost : float
        The price of its test, plus its expected loss from a wrong decision.
    near_cheapest : tuple of float, or None
        The shortest and the longest test whose expected cost is within 1% of that. A length between
        them can cost a little more, since failures are whole. It is None if no test comes so near.
    belief : Belief or ReliabilityBelief
        The belief that was given.
    costs : Costs
        The costs that were given.
    """

    plan: Plan | None
    expected_cost: float
    near_cheapest: tuple[float, float] | None
    belief: AnyBelief
    costs: Costs
    _criteria: Criteria

    @property
    def status(self) -> Status:
        """What is cheapest: "test", "accept untested" or "reject untested"."""
        if self.plan is None:
            return "reject untested"
        return "test" if self.plan.exposure else "accept untested"

    @property
    def exposure(self) -> float:
        """The length of the cheapest test, which is 0 if it is cheapest to run none."""
        return self.plan.exposure if self.plan else 0.0

    @property
    def allowed_failures(self) -> int | None:
        """The most failures with which it is passed, or None if it is cheapest to reject."""
        return self.plan.allowed_failures if self.plan else None

    @property
    def accept_untested(self) -> float:
        """The expected cost of accepting the system with no test."""
        return self._stakes.accept_untested

    @property
    def reject_untested(self) -> float:
        """The expected cost of rejecting the system with no test."""
        return self._stakes.reject_untested

    @cached_property
    def risks(self) -> AssuranceRisks | None:
        """The risks that the cheapest plan leaves, or None if it is cheapest to reject."""
        return risks_of(self.belief, self._criteria, self.plan) if self.plan else None

    @cached_property
    def table(self) -> pd.DataFrame:
        """The cheapest plan at each of a range of lengths, within any budget.

        The columns are exposure, allowed_failures, price (of the test alone) and expected_cost.
        """
        table = _cost_table(self._stakes, self._criteria)
        near = self.near_cheapest or ()
        end = min(max(2 * max(near, default=0), 4 * table.one_failure), table.longest)
        marked = [length for length in (self.exposure, *near) if length]
        table.add(np.array([*np.linspace(0, end, _CURVE_POINTS + 1)[1:], *marked]))
        lengths, costs = table.frontier()
        return pd.DataFrame(
            {
                "exposure": lengths,
                "allowed_failures": np.nanargmin(costs, axis=1),
                "price": [self._stakes.price(length) for length in lengths],
                "expected_cost": np.nanmin(costs, axis=1),
            }
        )

    def cost_of(self, plan: Plan | SequentialPlan) -> float:
        """Return the expected cost of any plan, with the same belief, costs and doubt.

        Parameters
        ----------
        plan : Plan or SequentialPlan
            A fixed plan is priced to its end. One that stops early is priced at its mean length.

        Returns
        -------
        float
        """
        if not isinstance(plan, SequentialPlan):
            checks.instance("plan", plan, Plan)
        return self._stakes.expected_cost(plan)

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this plan, with the belief's own."""
        own: list[Caution] = []
        if self.risks is None or not self.exposure:
            own += [*(self._waiver.cautions if self.plan else ()), text.RESTS_ON_EVIDENCE]
        elif self.risks.pass_at_half > _USUAL_RISK:
            weak = plan_text.weak_test(self.belief.scale, float(self.risks.pass_at_half))
            own += [*self._waiver.cautions, weak]
        if self.exposure and self._criteria.units > 1 and not self.belief.form.constant_rate:
            own.append(plan_text.SPLIT_CHANGING_RATE)
        if self.exposure > 0.95 * _cost_table(self._stakes, self._criteria).reach:
            own.append(text.OUT_OF_REACH)
        return once(self.belief.cautions, own)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        doubted = text.doubt_notes(self._criteria.doubt)
        return (*plan_text.assumptions(self.belief), text.given(self.costs), text.METHOD, *doubted)

    def _verdict(self, exposure_unit: str) -> Verdict:
        given, currency = self._criteria, self.costs.currency
        words = plan_text.Words(self.belief.scale, exposure_unit, given.mission)
        untested = text.untested(self.accept_untested, self.reject_untested, currency)
        nearly = text.nearly(words, self.near_cheapest)
        if self.plan is None or self.risks is None or not self.exposure:
            accepted = self.plan is not None
            loss = self.costs.false_pass if accepted else self.costs.false_fail
            left = text.risk_left(
                words, given.requirement, self.expected_cost / loss, accepted=accepted
            )
            waived = text.CONFIRM_FIRST if self._waiver.refused else text.ACCEPT
            detail = plan_text.sentences(untested, nearly, left)
            return Verdict(waived if accepted else text.REJECT, detail, self.cautions)
        at_budget = given.max_exposure and self.exposure >= _cost_table(self._stakes, given).longest
        detail = plan_text.sentences(
            text.expected(self.expected_cost, self._stakes.price(self.exposure), currency),
            untested,
            nearly,
            text.BUDGET_DECIDED if at_budget else "",
            self.risks.verdict(exposure_unit).headline,
        )
        headline = words.instruction(self.exposure, self.plan.allowed_failures, given.units)
        return Verdict(headline, detail, self.cautions)

    def expression(self) -> Expression:
        keywords = self._criteria.keywords()
        del keywords["consumer_risk"], keywords["max_failures"]
        return call("rw.cheapest_plan", self.belief, costs=self.costs, **keywords)

    @property
    def _stakes(self) -> Stakes:
        return Stakes(self.belief, self._criteria.requirement, self.costs, self._criteria.doubt)

    @property
    def _waiver(self) -> Waiver:
        return Waiver(self.belief, self._criteria.requirement, _USUAL_RISK)


def cheapest_plan(
    belief: AnyBelief,
    *,
    requirement: float,
    costs: Costs,
    objective: float | None = None,
    max_exposure: float | None = None,
    doubt: float = 0.0,
    step: float | None = None,
    units: int = 1,
    mission: float | None = None,
) -> CheapestPlan:
    """Find the test with the least expected cost, or find that it is cheapest to run none.

    A plan's expected cost is the price of its test, plus `false_pass` times the chance that a
    system short of the requirement passes, plus `false_fail` times the chance that any other
    fails. No risk is limited, so look at the `risks` that the cheapest plan leaves.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        What is believed about the system as it will be tested.
    requirement : float
        The lowest acceptable MTBF, or reliability.
    costs : Costs
        The price of testing, and the two losses.
    objective : float, optional
        What the design aims for. It gives a producer's risk, and does not change the plan.
    max_exposure : float, optional
        The longest test that can be afforded. It is needed if exposure costs nothing.
    doubt : float, default 0
        The chance that the earlier evidence does not apply. The truth is then taken to be wherever
        it gives the plan the greatest loss.
    step, units, mission
        As for `assurance_plans`.

    Returns
    -------
    CheapestPlan

    Examples
    --------
    >>> earlier = rw.Belief.from_test(failures=7, exposure=329)
    >>> belief = earlier.degraded(rw.Degradation.uniform(0.1, 0.3, on="rate"))
    >>> costs = rw.Costs(per_exposure=5e3, fixed=1e5, false_pass=2e7, false_fail=1e7)
    >>> best = rw.cheapest_plan(belief, requirement=35, costs=costs)
    >>> round(best.exposure, 1), best.allowed_failures, round(best.expected_cost)
    (206.9, 5, 4646191)
    """
    criteria = Criteria(
        requirement=requirement,
        objective=objective,
        consumer_risk=_USUAL_RISK,
        max_exposure=max_exposure,
        doubt=doubt,
        step=step,
        units=units,
        mission=mission,
    ).checked(any_belief("belief", belief).scale)
    if not checks.instance("costs", costs, Costs).per_exposure and max_exposure is None:
        raise InputError(
            "is needed if testing costs nothing for each unit of its length, since a longer test "
            "is then always cheaper.",
            "max_exposure",
        )
    belief = belief.on_units(criteria.units) if criteria.units > 1 else belief
    stakes = Stakes(belief, criteria.requirement, costs, criteria.doubt)
    accept, reject = stakes.accept_untested, stakes.reject_untested
    plan, near = search(_cost_table(stakes, criteria), min(accept, reject))
    if plan is None and accept <= reject:
        plan = Plan(exposure=0, allowed_failures=0)
    cost = reject if plan is None else stakes.expected_cost(plan)
    return CheapestPlan(plan, cost, near, belief, costs, criteria)


def _cost_table(stakes: Stakes, criteria: Criteria) -> CostTable:
    step = criteria.step or stakes.belief.scale.least_step
    return CostTable(stakes, step and step * criteria.units, criteria.max_exposure)
