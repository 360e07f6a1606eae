"""The shortest assurance test for each number of allowed failures."""

from dataclasses import asdict, dataclass
from typing import Literal

import numpy as np
import pandas as pd

from .. import checks
from ..beliefs.measure import Measure
from ..beliefs.reliability import AnyBelief
from ..cautions import Caution
from ..code import Expression, call
from ..result import Reproducible, Verdict
from . import text
from .advice import judge_plan
from .criteria import Criteria
from .plan import LOW_BELOW, MOST_TABLE_FAILURES, Plan
from .shortest import shortest_plans

Status = Literal["feasible", "no test needed", "no feasible plan"]


@dataclass(frozen=True, repr=False, eq=False)
class AssurancePlans(Reproducible):
    """The result of `assurance_plans`.

    Attributes:
        table: A row for each number of allowed failures: allowed_failures, exposure,
            consumer_risk, producer_risk, pass_probability, feasible. The exposure is the
            shortest that meets the consumer's risk; `feasible` says whether it also meets the
            producer's risk and `max_exposure`. For a belief held as draws, each chance and length
            has its Monte Carlo standard error too, as consumer_risk_error and so on.
        belief: The belief that was given.
        criteria: The numbers that were given, under the same names.
    """

    table: pd.DataFrame
    belief: AnyBelief
    criteria: Criteria

    @property
    def status(self) -> Status:
        """One of "feasible", "no test needed" and "no feasible plan"."""
        if not self.table["exposure"].any():
            return "no test needed"
        return "feasible" if self.table["feasible"].any() else "no feasible plan"

    @property
    def recommended(self) -> Plan | None:
        """The shortest feasible plan that is at least as likely to be passed as failed.

        If there is none, the feasible plan most likely to be passed; None if none is feasible.
        """
        feasible = self.table["feasible"].to_numpy()
        if not feasible.any():
            return None
        capped = np.minimum(self.table["pass_probability"].to_numpy(), LOW_BELOW)
        return self.plan(allowed_failures=int(np.where(feasible, capped, -1).argmax()))

    @property
    def feasible_plans(self) -> list[Plan]:
        """The table's feasible rows."""
        return [self.plan(allowed_failures=int(i)) for i in np.flatnonzero(self.table["feasible"])]

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.verdict().cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return text.assumptions(self.belief)

    def plan(self, *, allowed_failures: int) -> Plan:
        """The shortest plan that meets the consumer's risk and allows this many failures."""
        row = checks.count("allowed_failures", allowed_failures, MOST_TABLE_FAILURES)
        if row <= self.criteria.max_failures:
            return Plan(exposure=self.table["exposure"].to_numpy()[row], allowed_failures=row)
        columns = shortest_plans(self.belief, np.array([row], dtype=np.int64), self.criteria)
        return Plan(exposure=columns["exposure"][0], allowed_failures=row)

    def verdict(self, exposure_unit: str = "") -> Verdict:
        return judge_plan(self.belief, self.criteria, self.recommended, exposure_unit)

    def expression(self) -> Expression:
        return call("rw.assurance_plans", self.belief, **asdict(self.criteria))

    def shown_table(self) -> pd.DataFrame:
        return text.cells(self.table)


def assurance_plans(
    belief: AnyBelief,
    *,
    requirement: float,
    objective: float,
    consumer_risk: float,
    producer_risk: float,
    max_failures: int = 11,
    max_exposure: float | None = None,
) -> AssurancePlans:
    """The shortest test that meets both posterior risks, for 0 to `max_failures` failures.

    Args:
        belief: What is believed about the system as it will be tested. For a
            `ReliabilityBelief`, read reliability for MTBF, and trials for exposure.
        requirement: The lowest acceptable MTBF.
        objective: The MTBF that the design aims for.
        consumer_risk: The limit on P(MTBF ≤ requirement | pass).
        producer_risk: The limit on P(MTBF ≥ objective | fail).
        max_failures: The most failures that a plan may allow.
        max_exposure: The longest test that can be afforded, if there is a limit.
    """
    measure = Measure.of("belief", belief)
    measure.thresholds(requirement, objective)
    if max_exposure is not None and measure.one_shot:
        checks.count("max_exposure", max_exposure)
    criteria = Criteria(
        requirement=requirement,
        objective=objective,
        consumer_risk=consumer_risk,
        producer_risk=producer_risk,
        max_failures=max_failures,
        max_exposure=max_exposure,
    )
    allowed = np.arange(criteria.max_failures + 1, dtype=np.int64)
    columns = shortest_plans(belief, allowed, criteria)
    breaches = criteria.breaches(
        columns["exposure"], columns["consumer_risk"], columns["producer_risk"]
    )
    table = pd.DataFrame(
        {"allowed_failures": allowed, **columns, "feasible": ~breaches.any(axis=0)}
    )
    return AssurancePlans(table, belief, criteria)
