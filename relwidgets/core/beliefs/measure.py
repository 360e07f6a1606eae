"""What a planner needs to speak of either kind of belief: of an MTBF, or of a reliability."""

import reprlib
from dataclasses import dataclass

from .. import checks
from ..cautions import Caution
from ..errors import InputError
from ..wording import amount, percent, reliability_of, stated
from .belief import Belief
from .distribution import Distribution
from .reliability import AnyBelief, ReliabilityBelief, ReliabilityDistribution


@dataclass(frozen=True)
class Measure:
    belief: AnyBelief

    @classmethod
    def of(cls, field: str, belief: object) -> "Measure":
        if not isinstance(belief, Belief | ReliabilityBelief):
            raise InputError(f"must be a Belief; got {reprlib.repr(belief)}.", field)
        return cls(belief)

    @property
    def one_shot(self) -> bool:
        return isinstance(self.belief, ReliabilityBelief)

    @property
    def name(self) -> str:
        return "reliability" if self.one_shot else "MTBF"

    @property
    def distribution(self) -> Distribution | ReliabilityDistribution:
        return self.belief.mtbf if isinstance(self.belief, Belief) else self.belief.reliability

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return self.belief.cautions

    def stated(self, value: float, unit: str) -> str:
        return percent(value) if self.one_shot else stated(value, unit)

    def amount(self, value: float, unit: str = "") -> str:
        return reliability_of(value) if self.one_shot else amount(value, unit, 3)

    def threshold(self, field: str, value: object) -> float:
        return checks.probability(field, value) if self.one_shot else checks.positive(field, value)

    def thresholds(self, requirement: object, objective: object) -> tuple[float, float]:
        return checks.thresholds(
            self.threshold("requirement", requirement), self.threshold("objective", objective)
        )

    def outcome(self, failures: object, exposure: object) -> tuple[int, float]:
        return (
            checks.trials(failures, exposure, "exposure")
            if self.one_shot
            else checks.outcome(failures, exposure)
        )

    def updated(self, failures: int, exposure: float) -> AnyBelief:
        if isinstance(self.belief, Belief):
            return self.belief.updated(failures=failures, exposure=exposure)
        return self.belief.updated(failures=failures, trials=int(exposure))

    def chance_of_at_most(self, failures: int, exposure: float) -> float:
        if isinstance(self.belief, Belief):
            return self.belief.recipe.mixture().chance_of_at_most(failures, exposure)
        return self.belief.curve.chance_of_at_most(failures, exposure)
