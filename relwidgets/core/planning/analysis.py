"""What can be said about the MTBF after a test."""

from dataclasses import dataclass

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.measure import Measure
from ..beliefs.reliability import AnyBelief
from ..cautions import Caution
from ..code import Expression, call
from ..result import Reproducible, Verdict
from ..wording import chance, percent
from . import text
from .binomial import ClassicalReliability, classical_reliability
from .classical import ClassicalEstimate, classical_mtbf
from .conflict import PriorConflict, prior_conflict

_ANY_RATE = Belief.gamma(shape=1, rate=1)  # with no prior, the test is of an MTBF


@dataclass(frozen=True, repr=False)
class Analysis(Reproducible):
    """The result of `analyse_test`, with the arguments that gave it.

    Attributes:
        belief: The belief after the test.
        median: Its median MTBF; or here and below, for a `ReliabilityBelief`, reliability.
        interval: Its credible interval for the MTBF at `level`, with equal tails.
        requirement_probability: P(MTBF > requirement).
        objective_probability: P(MTBF > objective).
        classical: The estimate from the test alone; None if there was no exposure.
        conflict: How the result compares with the prior; None without both.
    """

    belief: AnyBelief
    median: float
    interval: tuple[float, float]
    requirement_probability: float
    objective_probability: float
    classical: ClassicalEstimate | ClassicalReliability | None
    conflict: PriorConflict | None
    prior: AnyBelief | None
    failures: int
    exposure: float
    requirement: float
    objective: float
    level: float

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return text.assumptions(self.belief)

    def expression(self) -> Expression:
        names = "failures", "exposure", "requirement", "objective", "level"
        return call("rw.analyse_test", self.prior, **{name: getattr(self, name) for name in names})

    def verdict(self, exposure_unit: str = "") -> Verdict:
        measure = Measure(self.belief)
        (low, high), name, mean = self.interval, measure.name, measure.distribution.mean()
        requirement, objective = (
            measure.stated(x, exposure_unit) for x in (self.requirement, self.objective)
        )
        return Verdict(
            f"The chance that the {name} meets the requirement of {requirement} "
            f"is {chance(self.requirement_probability)}.",
            f"The median {name} is {measure.amount(self.median, exposure_unit)}, and the mean is "
            f"{measure.amount(mean, exposure_unit)}. "
            f"The {percent(self.level)} credible interval is {measure.amount(low)} to "
            f"{measure.amount(high, exposure_unit)}. The chance of meeting the objective of "
            f"{objective} is {chance(self.objective_probability)}.",
            self.cautions,
        )


def analyse_test(
    prior: AnyBelief | None,
    *,
    failures: int,
    exposure: float,
    requirement: float,
    objective: float,
    level: float = 0.8,
) -> Analysis:
    """Combine a test's result with a prior. None stands for the vague prior of `from_test`."""
    measure = Measure.of("prior", _ANY_RATE if prior is None else prior)
    failures, exposure = measure.outcome(failures, exposure)
    requirement, objective = measure.thresholds(requirement, objective)
    level = checks.probability("level", level)
    belief: AnyBelief
    if prior is None:
        belief, conflict = Belief.from_test(failures=failures, exposure=exposure), None
    else:
        conflict = prior_conflict(prior, failures=failures, exposure=exposure)
        belief = measure.updated(failures, exposure)
    classical: ClassicalEstimate | ClassicalReliability | None = None
    if exposure and measure.one_shot:
        classical = classical_reliability(failures=failures, trials=int(exposure), level=level)
    elif exposure:
        classical = classical_mtbf(failures=failures, exposure=exposure, level=level)
    after = Measure(belief).distribution
    return Analysis(
        belief=belief,
        median=after.median(),
        interval=after.interval(level),
        requirement_probability=after.sf(requirement),
        objective_probability=after.sf(objective),
        classical=classical,
        conflict=conflict if exposure else None,
        prior=prior,
        failures=failures,
        exposure=exposure,
        requirement=requirement,
        objective=objective,
        level=level,
    )
