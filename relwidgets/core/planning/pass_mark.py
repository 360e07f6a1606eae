"""The most failures that a test of a set length can allow (Wayne, 2013, section 4.3)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .. import checks
from ..beliefs.measure import any_belief
from ..beliefs.reliability import AnyBelief
from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..result import Reproducible, Verdict
from .chances import plan_chances
from .criteria import checked_doubt
from .plan import HOPELESS_BELOW, LOW_BELOW, MOST_ALLOWED_FAILURES, Plan
from .text import plan_text
from .waiver import Waiver

_SURE = 1 - 1e-6


@dataclass(frozen=True, repr=False)
class PassMark(Reproducible):
    """The most failures that a test of a set length can allow. `pass_mark` returns one.

    Attributes
    ----------
    plan : Plan or None
        The test, with that many failures allowed. It is None if even a test with no failures would
        leave too much risk.
    worst_risk : float
        The chance of being short of the requirement after exactly that many failures, or after
        none.
    pass_probability : float
        The chance of passing, which is 0 if there is no plan.
    belief, exposure, requirement, consumer_risk, doubt, mission
        The arguments that gave it.
    """

    plan: Plan | None
    worst_risk: float
    pass_probability: float
    belief: AnyBelief
    exposure: float
    requirement: float
    consumer_risk: float
    doubt: float = 0.0
    mission: float | None = None

    @property
    def pass_at_requirement(self) -> float:
        """The classical consumer's risk: how often a system exactly at the requirement passes."""
        return self._passes_at(self.requirement)

    @property
    def pass_at_half(self) -> float:
        """How often a system with twice the required failure rate passes."""
        return self._passes_at(self.belief.scale.halved(self.requirement))

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this pass mark, with the belief's own."""
        if self.plan is None:
            return self.belief.cautions
        own = list(self._waiver.cautions if self._must_confirm or self._sure else ())
        if self.pass_probability < HOPELESS_BELOW:
            own.append(plan_text.HOPELESS)
        elif self.pass_probability < LOW_BELOW:
            own.append(plan_text.PASS_BANDS["low"])
        if self.pass_at_half > self.consumer_risk:
            own.append(plan_text.weak_test(self.belief.scale, self.pass_at_half))
        full, most = self.belief.at_full_weight(), self.plan.allowed_failures
        if full is not self.belief and not self._sure:
            risk = _worst_risk(full, most, self.exposure, self.requirement, self.doubt)
            own += [plan_text.weight_eased(most)] if risk > self.consumer_risk else []
        return once(self.belief.cautions, own)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (
            *plan_text.assumptions(self.belief),
            *plan_text.doubt_notes(self.doubt),
            plan_text.WORST_PASS_RULE,
        )

    def expression(self) -> Expression:
        numbers = {n: getattr(self, n) for n in ("exposure", "requirement", "consumer_risk")}
        optional = {"doubt": self.doubt or None, "mission": self.mission}
        return call("rw.pass_mark", self.belief, **numbers, **optional)

    def _verdict(self, exposure_unit: str) -> Verdict:
        words = plan_text.Words(self.belief.scale, exposure_unit, self.mission)
        exposure, risk = self.exposure, (self.requirement, self.worst_risk)
        if self.plan is None:
            return Verdict(*words.too_short(exposure, *risk, self.consumer_risk), self.cautions)
        most = self.plan.allowed_failures
        if self._must_confirm:
            test = words.instruction(self._waiver.confirming_test.exposure, 0)
            detail = words.confirm_mark(exposure, most, self._classical_mark, test)
            return Verdict(plan_text.CONFIRM_FIRST, detail, self.cautions)
        if self._sure:
            return Verdict(*words.sure_pass(exposure, most, *risk), self.cautions)
        headline, detail = words.pass_mark(exposure, most, self.pass_probability, *risk)
        passes = words.classical_passes(
            self.requirement, self.pass_at_requirement, self.pass_at_half
        )
        return Verdict(headline, plan_text.sentences(detail, passes), self.cautions)

    @property
    def _waiver(self) -> Waiver:
        return Waiver(self.belief, self.requirement, self.consumer_risk)

    @property
    def _sure(self) -> bool:
        return self.pass_probability >= _SURE

    @property
    def _must_confirm(self) -> bool:
        """Whether the evidence alone would meet the risk, but may not stand in for a test."""
        short = self.belief.distribution.cdf(self.requirement)
        met = short + self.doubt * (1 - short) <= self.consumer_risk
        return (met or self._sure) and self._waiver.refused

    @property
    def _classical_mark(self) -> int:
        """The most failures that the test can allow with no earlier evidence, or -1."""

        def too_many(count: int) -> bool:
            passes = self.belief.scale.tails(count, self.exposure, self.requirement)[0]
            return count > MOST_ALLOWED_FAILURES or bool(passes > self.consumer_risk)

        return first_count(too_many) - 1

    def _passes_at(self, value: float) -> float:
        if self.plan is None:
            return 0.0
        return float(self.belief.scale.tails(self.plan.allowed_failures, self.exposure, value)[0])


def first_count(reached: Callable[[int], bool], near: int = 0) -> int:
    """The least number of failures at which `reached` turns true, as it then stays."""
    low, high, step = near - 1, near, 1
    while not reached(high):
        if high > MOST_ALLOWED_FAILURES:
            raise InputError(
                f"The test would have over {MOST_ALLOWED_FAILURES:,} failures. Check that its "
                "length and the requirement are in the same unit."
            )
        low, high, step = high, high + step, 2 * step
    while low >= 0 and high == near and reached(low):
        near = high = low
        low, step = max(-1, low - step), 2 * step
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if reached(middle) else (middle, high)
    return high


def most_failures(
    belief: AnyBelief, exposure: float, risk: Callable[[int], float], limit: float
) -> int:
    """The most at which `risk` is within the limit, or -1. It stops where a pass is sure."""

    def too_many(count: int) -> bool:
        sure = count > 0 and belief.form.chance_of_at_most(count - 1, exposure) >= _SURE
        return sure or risk(count) > limit

    return first_count(too_many) - 1


def _worst_risk(
    belief: AnyBelief, failures: int, exposure: float, requirement: float, doubt: float
) -> float:
    if not doubt:  # one update is cheaper than a sweep over every smaller count
        return belief.after(failures, exposure).distribution.cdf(requirement)
    plan = np.array([exposure], float), np.array([failures])
    return float(plan_chances(belief, *plan, requirement=requirement, doubt=doubt)["worst_risk"][0])


def pass_mark(
    belief: AnyBelief,
    *,
    exposure: float,
    requirement: float,
    consumer_risk: float,
    doubt: float = 0.0,
    mission: float | None = None,
) -> PassMark:
    """Find the most failures that a test of a set length can allow.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        What is believed about the system as it will be tested.
    exposure : float
        The length of test that can be afforded, or its number of trials.
    requirement, doubt, mission
        As for `assurance_plans`.
    consumer_risk : float
        The limit on the worst-pass risk: the chance that the system is short of the requirement
        after the worst result that passes.

    Returns
    -------
    PassMark

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=12, exposure=18_500)
    >>> rw.pass_mark(belief, exposure=9000, requirement=1200, consumer_risk=0.2).plan
    Test for 9,000 and accept up to 7 failures.
    """
    scale = any_belief("belief", belief).scale
    _, exposure = scale.outcome(0, checks.positive("exposure", exposure))
    requirement = scale.threshold("requirement", requirement)
    consumer_risk = checks.probability("consumer_risk", consumer_risk)
    doubt, mission = checked_doubt(doubt), scale.mission(mission)

    def risk(count: int) -> float:
        return _worst_risk(belief, count, exposure, requirement, doubt)

    most = most_failures(belief, exposure, risk, consumer_risk)
    plan = None if most < 0 else Plan(exposure=exposure, allowed_failures=most)
    passing = belief.form.chance_of_at_most(most, exposure) if plan else 0.0
    given = belief, exposure, requirement, consumer_risk, doubt, mission
    return PassMark(plan, risk(max(most, 0)), passing, *given)
