"""What an assurance plan must achieve."""

import math
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import checks
from ..beliefs.scales import Scale
from ..errors import InputError
from .plan import MOST_TABLE_FAILURES, checked_schedule

Risk = Literal["average", "worst"]
_SLACK = 1 + 1e-8  # a shortest plan sits on its limit, and is recomputed in several ways


def checked_doubt(doubt: object) -> float:
    """Check the chance that the earlier evidence does not apply."""
    return 0.0 if checks.number("doubt", doubt) == 0 else checks.probability("doubt", doubt)


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """The keywords of `assurance_plans`, checked."""

    requirement: float
    objective: float | None = None
    consumer_risk: float
    producer_risk: float | None = None
    max_failures: int = 11
    max_exposure: float | None = None
    doubt: float = 0.0
    risk: Risk = "average"
    step: float | None = None
    units: int = 1
    mission: float | None = None

    def checked(self, scale: Scale) -> "Criteria":
        """Return the same criteria as plain numbers, or raise if they do not suit the scale."""
        requirement, objective = scale.thresholds(self.requirement, self.objective)
        producer, longest = self.producer_risk, self.max_exposure
        if producer is not None and objective is None:
            raise InputError("is needed for a producer's risk.", "objective")
        longest = None if longest is None else checks.positive("max_exposure", longest)
        step, units = checked_schedule(self.step, self.units)
        scale.exposures("max_exposure", longest or 0)
        scale.exposures("step", step or 0)
        checks.choice("risk", self.risk, ("average", "worst"))
        return Criteria(
            requirement=requirement,
            objective=objective,
            consumer_risk=checks.probability("consumer_risk", self.consumer_risk),
            producer_risk=None
            if producer is None
            else checks.probability("producer_risk", producer),
            max_failures=checks.count("max_failures", self.max_failures, MOST_TABLE_FAILURES),
            max_exposure=longest,
            doubt=checked_doubt(self.doubt),
            risk=self.risk,
            step=step,
            units=units,
            mission=scale.mission(self.mission),
        )

    def keywords(self) -> dict[str, object]:
        """Return the keywords that a call needs to give these criteria."""
        always = {"max_failures"}  # the table's size is worth seeing in generated code
        return {
            field.name: getattr(self, field.name)
            for field in fields(self)
            if field.default is MISSING
            or field.name in always
            or getattr(self, field.name) != field.default
        }

    @property
    def limited(self) -> str:
        """The name of the column that `consumer_risk` limits."""
        return "worst_risk" if self.risk == "worst" else "consumer_risk"

    def breaches(self, exposure: ArrayLike, risks: Mapping[str, ArrayLike]) -> NDArray[np.bool_]:
        """Return whether plans exceed the length, the consumer's risk and the producer's risk."""
        return np.array(
            np.broadcast_arrays(
                np.greater(exposure, self.max_exposure or math.inf),
                np.greater(risks[self.limited], self.consumer_risk * _SLACK),
                np.greater(risks.get("producer_risk", 0.0), self.producer_risk or 1.0),
            )
        )
