"""Demonstration plans and estimates, which use the data of one test alone."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from .. import checks
from ..beliefs.distribution import unwrap
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Result
from .plan import MOST_TABLE_FAILURES, Plan
from .text import outcome_text, plan_text
from .text.tables import cells


def operating_characteristic(
    *, exposure: ArrayLike, allowed_failures: ArrayLike, mtbf: ArrayLike
) -> float | Floats:
    """The chance of passing if the true MTBF is `mtbf`. Arrays broadcast.

    At the requirement this is the classical consumer's risk; at the objective, one less the
    classical producer's risk.
    """
    exposures = checks.positives("exposure", exposure, or_zero=True)
    allowed = checks.counts("allowed_failures", allowed_failures)
    mtbfs = checks.positives("mtbf", mtbf)
    checks.common_shape(exposure=exposures, allowed_failures=allowed, mtbf=mtbfs)
    return unwrap(np.asarray(special.gammaincc(allowed + 1, exposures / mtbfs)))


@dataclass(frozen=True, repr=False, eq=False)
class DemonstrationPlans(Result):
    """The result of `demonstration_plans`, with the limits that were given.

    Attributes:
        table: A row for each number of allowed failures: allowed_failures, exposure,
            consumer_risk, producer_risk (if there is an objective), feasible.
    """

    table: pd.DataFrame
    requirement: float
    objective: float | None
    consumer_risk: float | None
    producer_risk: float | None

    @property
    def recommended(self) -> Plan | None:
        """The feasible plan that allows the fewest failures, if any is feasible."""
        rows = np.flatnonzero(self.table["feasible"])
        if not len(rows):
            return None
        return Plan(exposure=self.table["exposure"].to_numpy()[rows[0]], allowed_failures=rows[0])

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (
            outcome_text.NO_EVIDENCE,
            plan_text.CONSTANT_RATE,
            plan_text.DIFFERENT_QUESTIONS,
        )

    def describe(self, exposure_unit: str = "") -> str:
        """The first feasible plan, or how many failures one would have to allow."""
        plan = self.recommended
        if plan is None:
            return outcome_text.no_classical_plan(self._remedy(exposure_unit))
        risks = {str(name): x for name, x in self.table.iloc[plan.allowed_failures].items()}
        longest = self.consumer_risk is None
        return outcome_text.classical_plan(plan, risks, exposure_unit, longest=longest)

    def _remedy(self, exposure_unit: str) -> str:
        plan = demonstration_plans(
            requirement=self.requirement,
            objective=self.objective,
            consumer_risk=self.consumer_risk,
            producer_risk=self.producer_risk,
            max_failures=MOST_TABLE_FAILURES,
        ).recommended
        if plan is None:
            return plan_text.SEPARATE_THRESHOLDS
        return outcome_text.classical_remedy(plan, exposure_unit)

    def shown_table(self) -> pd.DataFrame:
        return cells(self.table, "down" if self.consumer_risk is None else "up")


def demonstration_plans(
    *,
    requirement: float,
    objective: float | None = None,
    consumer_risk: float | None = None,
    producer_risk: float | None = None,
    max_failures: int = 11,
) -> DemonstrationPlans:
    """Classical plans that meet one risk or both, for 0 to `max_failures` failures.

    Each is the shortest test that meets `consumer_risk`, P(pass | MTBF = requirement), and is
    feasible if it also meets `producer_risk`, P(fail | MTBF = objective). Given the producer's
    risk alone, each is the longest test that meets it.
    """
    requirement = checks.positive("requirement", requirement)
    if objective is not None:
        _, objective = checks.thresholds(requirement, objective)
    allowed = np.arange(checks.count("max_failures", max_failures, MOST_TABLE_FAILURES) + 1)
    longest = np.full(len(allowed), math.inf)
    if producer_risk is not None:
        if objective is None:
            raise InputError("is needed for a producer's risk.", "objective")
        producer_risk = checks.probability("producer_risk", producer_risk)
        longest = objective * special.gammaincinv(allowed + 1, producer_risk)
    if consumer_risk is not None:
        consumer_risk = checks.probability("consumer_risk", consumer_risk)
        exposures = requirement * special.gammainccinv(allowed + 1, consumer_risk)
    elif producer_risk is not None:
        exposures = longest
    else:
        raise InputError("Give consumer_risk, producer_risk or both.")

    table = pd.DataFrame({"allowed_failures": allowed, "exposure": exposures})
    table["consumer_risk"] = special.gammaincc(allowed + 1, exposures / requirement)
    if objective is not None:
        table["producer_risk"] = special.gammainc(allowed + 1, exposures / objective)
    table["feasible"] = exposures <= longest
    return DemonstrationPlans(table, requirement, objective, consumer_risk, producer_risk)


@dataclass(frozen=True, repr=False)
class ClassicalEstimate(Result):
    """The MTBF from one time-terminated test, with chi-square limits.

    Attributes:
        mtbf: Exposure over failures; infinite with no failures.
        interval: Two-sided limits at `level`; the upper is infinite with no failures.
        lower_bound: The one-sided lower limit at `level`.
    """

    mtbf: float
    interval: tuple[float, float]
    lower_bound: float
    level: float

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (outcome_text.TIME_TERMINATED, plan_text.CONSTANT_RATE)

    def describe(self, exposure_unit: str = "") -> str:
        """The estimate and its interval, or the lower bound where there were no failures."""
        return outcome_text.classical_mtbf(
            self.mtbf, self.interval, self.lower_bound, self.level, exposure_unit
        )


def classical_mtbf(*, failures: int, exposure: float, level: float = 0.8) -> ClassicalEstimate:
    """The usual estimate of the MTBF and its confidence limits."""
    failures, exposure = checks.count("failures", failures), checks.positive("exposure", exposure)
    level = checks.probability("level", level)
    tail = (1 - level) / 2
    low, bound = exposure / special.gammainccinv(failures + 1, [tail, 1 - level])
    high = exposure / special.gammaincinv(failures, tail) if failures else math.inf
    mtbf = exposure / failures if failures else math.inf
    return ClassicalEstimate(mtbf, (float(low), float(high)), float(bound), level)
