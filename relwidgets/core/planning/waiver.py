"""When earlier evidence may stand in for a test, and the test to run when it may not."""

from dataclasses import dataclass

from ..beliefs.reliability import AnyBelief
from ..beliefs.text import DISAGREES
from ..cautions import Caution
from .plan import Plan
from .text import plan_text

FEW_FAILURES = 3


@dataclass(frozen=True)
class Waiver:
    """The case for not testing. Every headline that could waive a test asks this first."""

    belief: AnyBelief
    requirement: float
    consumer_risk: float

    @property
    def refused(self) -> bool:
        """Whether a test disagrees with the belief, or the latest fell short of the requirement."""
        disputed = any(caution.code == DISAGREES for caution in self.belief.cautions)
        return disputed or self._fell_short

    @property
    def confirming_test(self) -> Plan:
        """The shortest test that shows the requirement with no help from the belief."""
        length = self.belief.scale.demonstration(self.requirement, self.consumer_risk)
        return Plan(exposure=length, allowed_failures=0)

    @property
    def classical_bound(self) -> float | None:
        """The lower bound from the latest test alone, at a confidence of 1 - the risk."""
        test = self.belief.latest_test
        return self.belief.scale.lower_bound(test, 1 - self.consumer_risk) if test else None

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """What to know before relying on the evidence alone, besides the belief's own cautions."""
        test, worth, found = self.belief.latest_test, self.belief.form.failures_worth, []
        if test and self._fell_short:
            found.append(plan_text.latest_test_short(self.belief.scale, test, self.requirement))
        if round(worth, 2) < FEW_FAILURES:
            found.append(plan_text.FEW_FAILURES)
        return tuple(found)

    @property
    def _fell_short(self) -> bool:
        test = self.belief.latest_test
        # 17 successes in 20 meet 85%, however the division rounds.
        least = self.requirement * (1 - 1e-12)
        return test is not None and self.belief.scale.observed(test) < least
