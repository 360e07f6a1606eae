"""Whether a test's result is one that the prior expected."""

from dataclasses import dataclass

from ..beliefs.measure import Measure
from ..beliefs.reliability import AnyBelief
from ..result import Result
from ..wording import chance, failure_count, stated

TAIL = 0.025  # a result outside the prior's central 95% prediction is a conflict


@dataclass(frozen=True, repr=False)
class PriorConflict(Result):
    """The result of `prior_conflict`.

    Attributes:
        at_most: The prior's chance of so few failures, or fewer.
        at_least: The prior's chance of so many, or more.
    """

    at_most: float
    at_least: float
    failures: int
    exposure: float

    @property
    def found(self) -> bool:
        """Whether either chance is under 2.5%."""
        return min(self.at_most, self.at_least) < TAIL

    @property
    def notes(self) -> tuple[str, ...]:
        """The rule, and its limit."""
        return (
            "A conflict is a result outside the prior's central 95% prediction. A short test "
            "seldom shows one, even if the prior is wrong.",
        )

    def describe(self, exposure_unit: str = "") -> str:
        """A warning, or that there is no cause for one."""
        worse = self.at_least < self.at_most
        prediction = (
            f"it gave a {chance(min(self.at_most, self.at_least))} chance of "
            f"{failure_count(self.failures)}"
            f"{' or more' if worse else ' or fewer' if self.failures else ''} "
            f"in {stated(self.exposure, exposure_unit)}."
        )
        if not self.found:
            return f"The result is in line with the prior: {prediction}"
        return (
            f"The result conflicts with the prior: {prediction} The system did "
            f"{'worse' if worse else 'better'} than expected, so estimates that use this prior "
            f"may be too {'high' if worse else 'low'}. Report the test alone beside them."
        )


def prior_conflict(prior: AnyBelief, *, failures: int, exposure: float) -> PriorConflict:
    """Set a test's result against what the prior predicted for it."""
    measure = Measure.of("prior", prior)
    failures, exposure = measure.outcome(failures, exposure)
    fewer = measure.chance_of_at_most(failures - 1, exposure) if failures else 0.0
    at_most = measure.chance_of_at_most(failures, exposure)
    return PriorConflict(at_most, 1 - fewer, failures, exposure)
