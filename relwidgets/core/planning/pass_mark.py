"""The most failures that a test of a set length can allow (Wayne, 2013, section 4.3)."""

from collections.abc import Callable
from dataclasses import dataclass

from .. import checks
from ..beliefs.measure import Measure
from ..beliefs.reliability import AnyBelief
from ..cautions import Caution
from ..code import Expression, call
from ..errors import InputError
from ..result import Reproducible, Verdict
from ..wording import chance, failure_count, percent, stated
from . import text
from .plan import MOST_ALLOWED_FAILURES, Plan

_SURE = 1 - 1e-6


@dataclass(frozen=True, repr=False)
class PassMark(Reproducible):
    """The result of `pass_mark`, with its arguments.

    Attributes:
        plan: The test, with the most failures that it can allow. None if even none is too many.
        worst_risk: P(MTBF ≤ requirement) after exactly that many failures, or after none.
        pass_probability: The chance of passing; 0 with no plan.
    """

    plan: Plan | None
    worst_risk: float
    pass_probability: float
    belief: AnyBelief
    exposure: float
    requirement: float
    consumer_risk: float

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        rule = (
            "Here the worst result that passes must meet the consumer's risk. An assurance plan "
            "averages the risk over all results that pass, and so can allow more failures."
        )
        return (*text.assumptions(self.belief), rule)

    def expression(self) -> Expression:
        numbers = {n: getattr(self, n) for n in ("exposure", "requirement", "consumer_risk")}
        return call("rw.pass_mark", self.belief, **numbers)

    def verdict(self, exposure_unit: str = "") -> Verdict:
        measure = Measure(self.belief)
        test = f"A test of {stated(self.exposure, exposure_unit)}"
        risk = (
            f"the chance that the {measure.name} is below "
            f"{measure.stated(self.requirement, exposure_unit)} is "
            f"{chance(self.worst_risk)}"
        )
        if self.plan is None:
            detail = f"Even with no failures, {risk}: over the {percent(self.consumer_risk)} limit."
            verdict = Verdict(f"{test} is too short to show the requirement.", detail)
        elif self.pass_probability >= _SURE:
            detail = f"Even after {failure_count(self.plan.allowed_failures)}, {risk}."
            verdict = Verdict(f"{test} is passed by any result that the belief expects.", detail)
        else:
            verdict = Verdict(
                f"{test} can allow {failure_count(self.plan.allowed_failures)}.",
                f"The chance of passing is {chance(self.pass_probability)}. After exactly that "
                f"many, {risk}.",
            )
        return verdict._replace(cautions=self.cautions)


def first_count(reached: Callable[[int], bool], near: int = 0) -> int:
    """The least number of failures at which `reached` turns true, as it then stays."""
    low, high, step = near - 1, near, 1
    while not reached(high):
        if high > MOST_ALLOWED_FAILURES:
            raise InputError(
                f"The test would have over {MOST_ALLOWED_FAILURES:,} failures. Check that its "
                "length and the MTBF are in the same unit."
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
    measure = Measure(belief)

    def too_many(count: int) -> bool:
        sure = count > 0 and measure.chance_of_at_most(count - 1, exposure) >= _SURE
        return sure or risk(count) > limit

    return first_count(too_many) - 1


def pass_mark(
    belief: AnyBelief, *, exposure: float, requirement: float, consumer_risk: float
) -> PassMark:
    """The most failures in `exposure` that still leave P(MTBF ≤ requirement) within the risk."""
    measure = Measure.of("belief", belief)
    _, exposure = measure.outcome(0, checks.positive("exposure", exposure))
    requirement = measure.threshold("requirement", requirement)
    consumer_risk = checks.probability("consumer_risk", consumer_risk)

    def risk(count: int) -> float:
        return Measure(measure.updated(count, exposure)).distribution.cdf(requirement)

    most = most_failures(belief, exposure, risk, consumer_risk)
    plan = None if most < 0 else Plan(exposure=exposure, allowed_failures=most)
    passing = measure.chance_of_at_most(most, exposure) if plan else 0.0
    return PassMark(plan, risk(max(most, 0)), passing, belief, exposure, requirement, consumer_risk)
