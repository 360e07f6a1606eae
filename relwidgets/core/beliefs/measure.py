"""A belief of either kind, with its scale's words and checks at hand."""

import reprlib
from dataclasses import dataclass

from ..errors import InputError
from .distribution import Distribution
from .reliability import AnyBelief
from .reliability_distribution import ReliabilityDistribution


def any_belief(field: str, belief: object) -> AnyBelief:
    """Check an argument that may be either kind of belief."""
    if not isinstance(belief, AnyBelief):
        raise InputError(f"must be a Belief; got {reprlib.repr(belief)}.", field)
    return belief


@dataclass(frozen=True)
class Measure:
    """Short forms of `belief.scale` and `belief.form`."""

    belief: AnyBelief

    @classmethod
    def of(cls, field: str, belief: object) -> "Measure":
        return cls(any_belief(field, belief))

    @property
    def one_shot(self) -> bool:
        return self.belief.scale.one_shot

    @property
    def name(self) -> str:
        return self.belief.scale.name

    @property
    def distribution(self) -> Distribution | ReliabilityDistribution:
        return self.belief.distribution

    def stated(self, value: float, exposure_unit: str = "") -> str:
        return self.belief.scale.stated(value, exposure_unit)

    def amount(self, value: float, exposure_unit: str = "") -> str:
        return self.belief.scale.amount(value, exposure_unit)
