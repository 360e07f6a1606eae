"""What an assurance plan must achieve."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import checks
from .plan import MOST_TABLE_FAILURES

_SLACK = 1 + 1e-8  # a shortest plan sits on its limit, and is recomputed in several ways


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What fixes the length of a plan, checked."""

    requirement: float
    objective: float
    consumer_risk: float

    def __post_init__(self) -> None:
        requirement, objective = checks.thresholds(self.requirement, self.objective)
        risk = checks.probability("consumer_risk", self.consumer_risk)
        vars(self).update(requirement=requirement, objective=objective, consumer_risk=risk)


@dataclass(frozen=True, kw_only=True)
class Criteria(Limits):
    """All the numbers given to `assurance_plans`, checked."""

    producer_risk: float
    max_failures: int
    max_exposure: float | None

    def __post_init__(self) -> None:
        super().__post_init__()
        longest = self.max_exposure
        vars(self).update(
            producer_risk=checks.probability("producer_risk", self.producer_risk),
            max_failures=checks.count("max_failures", self.max_failures, MOST_TABLE_FAILURES),
            max_exposure=None if longest is None else checks.positive("max_exposure", longest),
        )

    def breaches(
        self, exposure: ArrayLike, consumer_risk: ArrayLike, producer_risk: ArrayLike
    ) -> NDArray[np.bool_]:
        """Whether plans exceed each of the three limits, stacked in the arguments' order."""
        return np.array(
            np.broadcast_arrays(
                np.greater(exposure, self.max_exposure or math.inf),
                np.greater(consumer_risk, self.consumer_risk * _SLACK),
                np.greater(producer_risk, self.producer_risk),
            )
        )
