"""Every plan in a rectangle around the shortest ones, for a map."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..kernels.compiled import Floats
from .assurance import AssurancePlans
from .classical import DemonstrationPlans
from .classical_methods import CLASSICAL
from .plan import Plan
from .risks import AssuranceRisks, assurance_risks

_MOST_COLUMNS = 200


@dataclass(frozen=True, eq=False)
class PlanGrid:
    """A row for each number of allowed failures; a column for each multiple of `step`."""

    plans: AssurancePlans
    classical: DemonstrationPlans
    step: float
    exposures: Floats
    risks: AssuranceRisks
    feasible: NDArray[np.bool_]

    def nearest(self, exposure: float, allowed_failures: float) -> Plan:
        """The plan of the cell that holds this point, or of the nearest cell."""
        column = np.clip(round(exposure / self.step) - 1, 0, len(self.exposures) - 1)
        row = np.clip(round(allowed_failures), 0, len(self.feasible) - 1)
        return Plan(exposure=self.exposures[column], allowed_failures=row)


def plan_grid(plans: AssurancePlans) -> PlanGrid:
    criteria = plans.criteria
    scale = plans.belief.scale
    classical = CLASSICAL[scale].plans(
        requirement=criteria.requirement,
        objective=criteria.objective,
        consumer_risk=criteria.consumer_risk,
        producer_risk=criteria.producer_risk,
        max_failures=criteria.max_failures,
    )
    shortest = plans.table["exposure"].to_numpy()
    longest = max(shortest.max(), classical.table["exposure"].max())
    if criteria.max_exposure:  # plans far out of reach would squeeze the ones that matter
        longest = min(longest, max(2 * criteria.max_exposure, shortest.min()))
    span = 1.06 * longest
    # A round step, so that a cell is a plan that someone might write down.
    decade = 10.0 ** math.floor(math.log10(span / _MOST_COLUMNS))
    step = next(m * decade for m in (1, 2, 5, 10) if span / (m * decade) <= _MOST_COLUMNS)
    step = float(scale.round_up(step))
    exposures = np.array([float(f"{i * step:.6g}") for i in range(1, math.ceil(span / step) + 1)])
    risks = assurance_risks(
        plans.belief,
        exposure=exposures,
        allowed_failures=np.arange(criteria.max_failures + 1)[:, None],
        requirement=criteria.requirement,
        objective=criteria.objective,
        doubt=criteria.doubt,
    )
    breaches = criteria.breaches(exposures, risks.columns)
    return PlanGrid(plans, classical, step, exposures, risks, np.asarray(~breaches.any(axis=0)))
