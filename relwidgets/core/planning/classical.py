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
    """Return a plan's chance of being passed by a system whose true MTBF is known.

    At the requirement, this is the classical consumer's risk. At the objective, it is one minus the
    classical producer's risk. Arrays broadcast against each other.

    Parameters
    ----------
    exposure : float or array
        The test's length.
    allowed_failures : int or array
        The most failures with which the test is passed.
    mtbf : float or array
        The true MTBF.

    Returns
    -------
    float or array

    Examples
    --------
    >>> rw.operating_characteristic(exposure=100, allowed_failures=0, mtbf=[50, 100]).round(3)
    array([0.135, 0.368])
    """
    exposures = checks.positives("exposure", exposure, or_zero=True)
    allowed = checks.counts("allowed_failures", allowed_failures)
    mtbfs = checks.positives("mtbf", mtbf)
    checks.common_shape(exposure=exposures, allowed_failures=allowed, mtbf=mtbfs)
    return unwrap(np.asarray(special.gammaincc(allowed + 1, exposures / mtbfs)))


@dataclass(frozen=True, repr=False, eq=False)
class DemonstrationPlans(Result):
    """Classical test plans. `demonstration_plans` returns them.

    Attributes
    ----------
    table : DataFrame
        A row for each number of failures allowed. The columns are allowed_failures, exposure,
        consumer_risk, producer_risk (if there is an objective) and feasible.
    requirement, objective, consumer_risk, producer_risk
        The arguments that gave it.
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
    """Find the classical test plans, which use no earlier evidence.

    Give one risk or both. Each plan is the shortest test that meets the consumer's risk, and it is
    feasible if it also meets the producer's. Given the producer's risk alone, each plan is the
    longest test that meets it.

    Parameters
    ----------
    requirement : float
        The lowest acceptable MTBF.
    objective : float, optional
        The higher MTBF that the programme hopes for.
    consumer_risk : float, optional
        The highest acceptable chance that a system exactly at the requirement passes.
    producer_risk : float, optional
        The highest acceptable chance that a system exactly at the objective fails.
    max_failures : int, default 11
        The table has plans for 0 up to this many failures.

    Returns
    -------
    DemonstrationPlans

    Examples
    --------
    >>> rw.demonstration_plans(requirement=200, consumer_risk=0.2).recommended
    Test for 321.9 and accept no failures.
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
    """The classical estimate of an MTBF. `classical_mtbf` returns one.

    Attributes
    ----------
    mtbf : float
        The exposure divided by the failures. It is infinite if there were none.
    interval : tuple of float
        The two-sided chi-square limits at `level`. With no failures, the upper one is infinite.
    lower_bound : float
        The one-sided lower limit at `level`.
    level : float
        The confidence level.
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
        return outcome_text.classical_mtbf(
            self.mtbf, self.interval, self.lower_bound, self.level, exposure_unit
        )


def classical_mtbf(*, failures: int, exposure: float, level: float = 0.8) -> ClassicalEstimate:
    """Estimate the MTBF from one test that stopped at a set exposure, with confidence limits.

    Parameters
    ----------
    failures : int
        The number of failures in the test.
    exposure : float
        The test's length, added up over the systems tested.
    level : float, default 0.8
        The confidence level.

    Returns
    -------
    ClassicalEstimate

    Examples
    --------
    >>> estimate = rw.classical_mtbf(failures=3, exposure=224)
    >>> [round(limit, 1) for limit in estimate.interval]
    [33.5, 203.3]
    """
    failures, exposure = checks.count("failures", failures), checks.positive("exposure", exposure)
    level = checks.probability("level", level)
    tail = (1 - level) / 2
    low, bound = exposure / special.gammainccinv(failures + 1, [tail, 1 - level])
    high = exposure / special.gammaincinv(failures, tail) if failures else math.inf
    mtbf = exposure / failures if failures else math.inf
    return ClassicalEstimate(mtbf, (float(low), float(high)), float(bound), level)
