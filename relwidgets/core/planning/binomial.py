"""Classical pass/fail plans and estimates, which use the data of one test alone."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .. import checks
from ..beliefs.scales import RELIABILITY
from ..errors import InputError
from ..result import Result
from .classical import DemonstrationPlans
from .plan import MOST_TABLE_FAILURES
from .text import outcome_text
from .text.plan_text import INDEPENDENT


@dataclass(frozen=True, repr=False, eq=False)
class PassFailPlans(DemonstrationPlans):
    """Classical plans for a one-shot system. `pass_fail_plans` returns them.

    Attributes
    ----------
    table : DataFrame
        A row for each number of failures allowed. The columns are allowed_failures, exposure (the
        number of trials), consumer_risk, producer_risk (if there is an objective) and feasible.
    requirement, objective, consumer_risk, producer_risk
        The arguments that gave it.
    """

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (outcome_text.NO_EVIDENCE, INDEPENDENT)

    def describe(self, exposure_unit: str = "trials") -> str:
        return super().describe(exposure_unit or "trials")

    def _remedy(self, exposure_unit: str) -> str:
        return outcome_text.MORE_TRIALS


def pass_fail_plans(
    *,
    requirement: float,
    consumer_risk: float,
    objective: float | None = None,
    producer_risk: float | None = None,
    max_failures: int = 11,
) -> PassFailPlans:
    """Find the classical test plans for a one-shot system, which use no earlier evidence.

    Each has the fewest trials that meet the consumer's risk. The plan that allows no failures is
    the usual "success run", at a confidence of 1 - `consumer_risk`.

    Parameters
    ----------
    requirement : float
        The lowest acceptable reliability, such as 0.9.
    consumer_risk : float
        The highest acceptable chance that a system exactly at the requirement passes.
    objective : float, optional
        The higher reliability that the programme hopes for.
    producer_risk : float, optional
        The highest acceptable chance that a system exactly at the objective fails.
    max_failures : int, default 11
        The table has plans for 0 up to this many failures.

    Returns
    -------
    PassFailPlans

    Examples
    --------
    >>> rw.pass_fail_plans(requirement=0.95, consumer_risk=0.05).recommended.describe("trials")
    'Test for 59 trials and accept no failures.'
    """
    requirement, risk = (
        checks.probability("requirement", requirement),
        checks.probability("consumer_risk", consumer_risk),
    )
    allowed = np.arange(checks.count("max_failures", max_failures, MOST_TABLE_FAILURES) + 1)

    trials = np.array([RELIABILITY.demonstration(requirement, risk, n) for n in allowed.tolist()])
    table = pd.DataFrame({"allowed_failures": allowed, "exposure": trials})
    table["consumer_risk"] = special.betainc(trials - allowed, allowed + 1, requirement)
    if objective is not None:
        _, objective = checks.thresholds(requirement, checks.probability("objective", objective))
        table["producer_risk"] = special.betaincc(trials - allowed, allowed + 1, objective)
    table["feasible"] = True
    if producer_risk is not None:
        if objective is None:
            raise InputError("is needed for a producer's risk.", "objective")
        table["feasible"] = table["producer_risk"] <= checks.probability(
            "producer_risk", producer_risk
        )
    return PassFailPlans(table, requirement, objective, risk, producer_risk)


@dataclass(frozen=True, repr=False)
class ClassicalReliability(Result):
    """The classical estimate of a reliability. `classical_reliability` returns one.

    Attributes
    ----------
    reliability : float
        The share of the trials that worked.
    interval : tuple of float
        The two-sided Clopper–Pearson limits at `level`.
    lower_bound : float
        The one-sided lower limit at `level`.
    level : float
        The confidence level.
    """

    reliability: float
    interval: tuple[float, float]
    lower_bound: float
    level: float

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (INDEPENDENT,)

    def describe(self, exposure_unit: str = "") -> str:
        return outcome_text.classical_reliability(self.reliability, self.interval, self.level)


def classical_reliability(
    *, failures: int, trials: int, level: float = 0.8
) -> ClassicalReliability:
    """Estimate a one-shot system's reliability from one test, with confidence limits.

    Parameters
    ----------
    failures : int
        The number of trials that failed.
    trials : int
        The number of trials in all.
    level : float, default 0.8
        The confidence level.

    Returns
    -------
    ClassicalReliability

    Examples
    --------
    >>> rw.classical_reliability(failures=2, trials=20).reliability
    0.9
    """
    failures, trials = checks.trials(
        failures, checks.between("trials", trials, 1, checks.MOST_FAILURES)
    )
    level, worked = checks.probability("level", level), trials - failures
    tails = np.array([(1 - level) / 2, 1 - level])
    low, bound = special.betaincinv(worked, failures + 1, tails) if worked else (0.0, 0.0)
    high = special.betainccinv(worked + 1, failures, tails[0]) if failures else 1.0
    return ClassicalReliability(worked / trials, (float(low), float(high)), float(bound), level)
