"""The posterior risks of given plans."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import checks
from ..beliefs.distribution import unwrap
from ..beliefs.measure import any_belief
from ..beliefs.reliability import AnyBelief
from ..cautions import Caution
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Result, Verdict
from .chances import plan_chances
from .criteria import Criteria, checked_doubt
from .plan import MOST_ALLOWED_FAILURES, Plan
from .text import plan_text
from .text.tables import cells

CHANCES = ("consumer_risk", "producer_risk", "pass_probability")
_MOST_PLANS = 5_000_000
_MOST_ROWS_SHOWN = 20


@dataclass(frozen=True, repr=False, eq=False)
class AssuranceRisks(Result):
    """The risks of given plans. `assurance_risks` returns them: floats for one, or else arrays.

    Attributes
    ----------
    consumer_risk : float or array
        The chance of being short of the requirement, on average over the results that pass.
    worst_risk : float or array
        The same chance after exactly the allowed number of failures.
    producer_risk : float, array or None
        The chance of having met the objective, given that the test is failed. It is None with no
        objective, and 0 for a test of no length.
    pass_probability : float or array
        The chance of passing under the belief, which `doubt` does not change.
    consumer_risk_error, worst_risk_error, producer_risk_error, pass_probability_error
        Their Monte Carlo standard errors before any doubt, for a belief that is held as draws.
        Otherwise they are None.
    belief, exposure, allowed_failures, requirement, objective, doubt, mission
        The arguments that gave it.
    """

    consumer_risk: float | Floats
    producer_risk: float | Floats | None
    pass_probability: float | Floats
    belief: AnyBelief
    requirement: float
    objective: float | None
    consumer_risk_error: float | Floats | None = None
    producer_risk_error: float | Floats | None = None
    pass_probability_error: float | Floats | None = None
    worst_risk: float | Floats = math.nan
    worst_risk_error: float | Floats | None = None
    exposure: float | Floats = math.nan
    allowed_failures: float | Floats = math.nan
    doubt: float = 0.0
    mission: float | None = None

    @property
    def pass_at_requirement(self) -> float | Floats:
        """The classical consumer's risk: how often a system exactly at the requirement passes."""
        return self._passes_at(self.requirement)

    @property
    def pass_at_half(self) -> float | Floats:
        """How often a system with twice the required failure rate passes."""
        return self._passes_at(self.belief.scale.halved(self.requirement))

    @property
    def columns(self) -> dict[str, float | Floats]:
        """The risks, the chance of passing and any errors, by name."""
        names = (f"{name}{end}" for end in ("", "_error") for name in (*CHANCES, "worst_risk"))
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The belief's cautions."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (*plan_text.assumptions(self.belief), *plan_text.doubt_notes(self.doubt))

    def _verdict(self, exposure_unit: str) -> Verdict:
        if np.ndim(self.consumer_risk):
            headline = plan_text.many_plans(np.size(self.consumer_risk), _MOST_ROWS_SHOWN)
            return Verdict(headline, "", self.cautions)
        words = plan_text.Words(self.belief.scale, exposure_unit, self.mission)
        allowed, passes = int(self.allowed_failures), (self.pass_at_requirement, self.pass_at_half)
        headline = plan_text.sentences(
            words.risks(self.columns, allowed, self.requirement, self.objective, self.doubt),
            words.classical_passes(self.requirement, *map(float, passes)),
        )
        return Verdict(headline, "", self.cautions)

    def shown_table(self) -> pd.DataFrame | None:
        if not np.ndim(self.consumer_risk):
            return None
        first = {name: np.ravel(one)[:_MOST_ROWS_SHOWN] for name, one in self.columns.items()}
        return cells(pd.DataFrame(first))

    def _passes_at(self, value: float) -> float | Floats:
        tails = self.belief.scale.tails(self.allowed_failures, self.exposure, value)
        return unwrap(np.asarray(tails[0]))


def assurance_risks(
    belief: AnyBelief,
    *,
    exposure: ArrayLike,
    allowed_failures: ArrayLike,
    requirement: float,
    objective: float | None = None,
    doubt: float = 0.0,
    mission: float | None = None,
) -> AssuranceRisks:
    """Compute the risks and the chance of passing of one plan, or of arrays of plans.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        What is believed about the system as it will be tested.
    exposure, allowed_failures : float or array
        The length of each test, and the most failures with which it is passed. They broadcast.
    requirement, objective, doubt, mission
        As for `assurance_plans`.

    Returns
    -------
    AssuranceRisks

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=2, exposure=1500)
    >>> risks = rw.assurance_risks(belief, exposure=7730, allowed_failures=8, requirement=1000)
    >>> round(risks.consumer_risk, 2), round(risks.worst_risk, 2)
    (0.2, 0.56)
    """
    scale = any_belief("belief", belief).scale
    requirement, objective = scale.thresholds(requirement, objective)
    doubt, mission = checked_doubt(doubt), scale.mission(mission)
    exposures = scale.exposures("exposure", exposure)
    allowed = checks.counts("allowed_failures", allowed_failures, MOST_ALLOWED_FAILURES)
    shape = checks.common_shape(exposure=exposures, allowed_failures=allowed)
    if math.prod(shape) > _MOST_PLANS:
        raise InputError(f"At most {_MOST_PLANS:,} plans fit in one call; got the shape {shape}.")

    exposures = np.broadcast_to(exposures, shape).flatten()
    allowed = np.broadcast_to(allowed, shape).flatten()
    columns = plan_chances(
        belief, exposures, allowed, requirement=requirement, objective=objective, doubt=doubt
    )
    columns |= {"exposure": exposures, "allowed_failures": allowed.astype(float)}
    shaped = {name: unwrap(values.reshape(shape)) for name, values in columns.items()}
    return AssuranceRisks(
        producer_risk=shaped.pop("producer_risk", None),
        belief=belief,
        requirement=requirement,
        objective=objective,
        doubt=doubt,
        mission=mission,
        **shaped,
    )


def risks_of(belief: AnyBelief, criteria: Criteria, plan: Plan) -> AssuranceRisks:
    return assurance_risks(
        belief,
        exposure=plan.exposure,
        allowed_failures=plan.allowed_failures,
        requirement=criteria.requirement,
        objective=criteria.objective,
        doubt=criteria.doubt,
        mission=criteria.mission,
    )
