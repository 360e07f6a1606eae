"""What can be said about the MTBF after a test."""

from dataclasses import dataclass

from .. import checks
from ..beliefs.belief import Belief
from ..result import Result
from ..wording import amount, call, chance, figure, percent, stated
from . import verdicts
from .classical import ClassicalEstimate, classical_mtbf
from .conflict import PriorConflict, prior_conflict
from .verdicts import Verdict


@dataclass(frozen=True, repr=False)
class Analysis(Result):
    """The result of `analyse_test`, with the arguments that gave it.

    Attributes:
        belief: The belief after the test.
        median: Its median MTBF.
        interval: Its credible interval for the MTBF at `level`, with equal tails.
        requirement_probability: P(MTBF > requirement).
        objective_probability: P(MTBF > objective).
        classical: The estimate from the test alone; None if there was no exposure.
        conflict: How the result compares with the prior; None without both.
    """

    belief: Belief
    median: float
    interval: tuple[float, float]
    requirement_probability: float
    objective_probability: float
    classical: ClassicalEstimate | None
    conflict: PriorConflict | None
    prior: Belief | None
    failures: int
    exposure: float
    requirement: float
    objective: float
    level: float

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return verdicts.assumptions(self.belief)

    def describe(self, exposure_unit: str = "") -> str:
        """The chance of meeting the requirement, the estimates, and any conflict."""
        return str(self._verdict(exposure_unit))

    def to_code(self) -> str:
        """Python that repeats this analysis, after `import relwidgets as rw`."""
        return call(
            "rw.analyse_test",
            "None" if self.prior is None else self.prior.to_code(),
            failures=self.failures,
            exposure=self.exposure,
            requirement=self.requirement,
            objective=self.objective,
            level=self.level,
        )

    def _verdict(self, unit: str) -> Verdict:
        low, high = self.interval
        mean = self.belief.mtbf.mean()
        return Verdict(
            f"The chance that the MTBF meets the requirement of {stated(self.requirement, unit)} "
            f"is {chance(self.requirement_probability)}.",
            f"The median MTBF is {amount(self.median, unit, 3)}, and the mean is "
            f"{amount(mean, unit, 3)}. "
            f"The {percent(self.level)} credible interval is {figure(low, 3)} to "
            f"{amount(high, unit, 3)}. The chance of meeting the objective of "
            f"{stated(self.objective, unit)} is {chance(self.objective_probability)}.",
            self.conflict.describe(unit) if self.conflict and self.conflict.found else "",
        ).resting_on(self.belief)


def analyse_test(
    prior: Belief | None,
    *,
    failures: int,
    exposure: float,
    requirement: float,
    objective: float,
    level: float = 0.8,
) -> Analysis:
    """Combine a test's result with a prior. None stands for the vague prior of `from_test`."""
    failures, exposure = checks.outcome(failures, exposure)
    requirement, objective = checks.thresholds(requirement, objective)
    level = checks.probability("level", level)
    if prior is None:
        belief, conflict = Belief.from_test(failures=failures, exposure=exposure), None
    else:
        conflict = prior_conflict(prior, failures=failures, exposure=exposure)
        belief = prior.updated(failures=failures, exposure=exposure)
    classical = (
        classical_mtbf(failures=failures, exposure=exposure, level=level) if exposure else None
    )
    return Analysis(
        belief=belief,
        median=belief.mtbf.median(),
        interval=belief.mtbf.interval(level),
        requirement_probability=belief.mtbf.sf(requirement),
        objective_probability=belief.mtbf.sf(objective),
        classical=classical,
        conflict=conflict if exposure else None,
        prior=prior,
        failures=failures,
        exposure=exposure,
        requirement=requirement,
        objective=objective,
        level=level,
    )
