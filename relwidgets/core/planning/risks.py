"""The posterior risks of given plans."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import checks
from ..beliefs.distribution import unwrap
from ..beliefs.forms.mixture import Mixture
from ..beliefs.forms.sample import Sample
from ..beliefs.measure import Measure
from ..beliefs.recipe import RateForm
from ..beliefs.reliability import AnyBelief, ReliabilityBelief
from ..cautions import Caution
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..kernels.risks import CONSUMER, LOG_FAIL, LOG_PASS, PRODUCER, risks_of_plans
from ..kernels.weighted_risks import CONSUMER_ERROR
from ..result import Result, Verdict
from . import from_draws as drawn
from . import text, trials
from .criteria import Limits
from .plan import MOST_ALLOWED_FAILURES, Plan

CHANCES = ("consumer_risk", "producer_risk", "pass_probability")
_NEGLIGIBLE_RISK = 1e-9
_MOST_PLANS = 5_000_000
_MOST_ROWS_SHOWN = 20


@dataclass(frozen=True, repr=False, eq=False)
class AssuranceRisks(Result):
    """Floats for one plan, arrays for several.

    Attributes:
        consumer_risk: P(MTBF ≤ requirement | pass).
        producer_risk: P(MTBF ≥ objective | fail); 0 with no exposure, which cannot be failed.
        pass_probability: P(pass).
        consumer_risk_error, producer_risk_error, pass_probability_error: Their Monte Carlo
            standard errors, for a belief that is held as draws. Otherwise None.
    """

    consumer_risk: float | Floats
    producer_risk: float | Floats
    pass_probability: float | Floats
    belief: AnyBelief
    requirement: float
    objective: float
    consumer_risk_error: float | Floats | None = None
    producer_risk_error: float | Floats | None = None
    pass_probability_error: float | Floats | None = None

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return text.assumptions(self.belief)

    def verdict(self, exposure_unit: str = "") -> Verdict:
        return Verdict(self._chances(exposure_unit), "", self.cautions)

    def _chances(self, exposure_unit: str) -> str:
        """The three chances in words, for one plan."""
        if np.ndim(self.consumer_risk):
            plans = np.size(self.consumer_risk)
            shown = f" The first {_MOST_ROWS_SHOWN} are shown." if plans > _MOST_ROWS_SHOWN else ""
            return f"Posterior risks of {plans:,} plans.{shown}"
        consumer, producer, passing = (
            text.within(getattr(self, name), getattr(self, f"{name}_error")) for name in CHANCES
        )
        drawn, measure = self.consumer_risk_error is not None, Measure(self.belief)
        return (
            f"The chance of passing is {passing}. After a pass, the "
            f"chance that the {measure.name} is below "
            f"{measure.stated(self.requirement, exposure_unit)} is "
            f"{consumer} (consumer's risk). After a fail, the chance "
            f"that it is above {measure.stated(self.objective, exposure_unit)} is "
            f"{producer} (producer's risk)."
        ) + " Each ± is a Monte Carlo standard error, in points." * drawn

    def shown_table(self) -> pd.DataFrame | None:
        if not np.ndim(self.consumer_risk):
            return None
        names = [name for name in vars(self) if name.startswith(CHANCES)]
        names = [name for name in names if getattr(self, name) is not None]
        first = {name: np.ravel(getattr(self, name))[:_MOST_ROWS_SHOWN] for name in names}
        return text.cells(pd.DataFrame(first))


def assurance_risks(
    belief: AnyBelief,
    *,
    exposure: ArrayLike,
    allowed_failures: ArrayLike,
    requirement: float,
    objective: float,
) -> AssuranceRisks:
    """The risks and the chance of passing of one plan, or of arrays of plans, which broadcast."""
    requirement, objective = Measure.of("belief", belief).thresholds(requirement, objective)
    exposures = checks.positives("exposure", exposure, or_zero=True)
    allowed = checks.counts("allowed_failures", allowed_failures, MOST_ALLOWED_FAILURES)
    shape = checks.common_shape(exposure=exposures, allowed_failures=allowed)
    if math.prod(shape) > _MOST_PLANS:
        raise InputError(f"At most {_MOST_PLANS:,} plans fit in one call; got the shape {shape}.")

    exposures = np.broadcast_to(exposures, shape).ravel()
    allowed = np.broadcast_to(allowed, shape).ravel()
    rows = risk_rows(belief, exposures, allowed, requirement, objective)
    columns = {name: unwrap(values.reshape(shape)) for name, values in named(rows).items()}
    return AssuranceRisks(belief=belief, requirement=requirement, objective=objective, **columns)


def risk_rows(
    belief: AnyBelief, exposures: Floats, allowed: Integers, requirement: float, objective: float
) -> Floats:
    """The kernel's row for each plan."""
    if isinstance(belief, ReliabilityBelief):
        checks.counts("exposure", exposures, 2 * trials.MOST_TRIALS)
        return trials.risk_rows(belief, exposures, allowed, requirement, objective)
    held = belief.recipe.mixture()
    if isinstance(held, Sample):
        return drawn.risk_rows(held, exposures, allowed, requirement, objective)
    rows = np.zeros((len(exposures), 4))
    rows[:, CONSUMER] = belief.mtbf.cdf(requirement)  # stands where there is no exposure
    order = np.argsort(exposures, kind="stable")  # equal exposures share their work
    pending = order[np.count_nonzero(exposures == 0) :]

    def fill(mixture: RateForm, reach: float) -> tuple[None, float]:
        nonlocal pending
        assert isinstance(mixture, Mixture)
        rows[pending], surprises = evaluate(
            mixture, exposures[pending], allowed[pending], requirement, objective
        )
        pending = pending[surprises > reach]
        return None, surprises.max(initial=0.0)

    belief.recipe.conditioned(fill)
    return rows


def named(rows: Floats) -> dict[str, Floats]:
    """The three chances, and the errors of those that come from draws."""
    chances = rows[:, CONSUMER], rows[:, PRODUCER], np.exp(rows[:, LOG_PASS])
    names = (*CHANCES, *(f"{name}_error" for name in CHANCES))
    return dict(zip(names, (*chances, *rows.T[CONSUMER_ERROR:]), strict=False))


def risks_of(belief: AnyBelief, limits: Limits, plan: Plan) -> AssuranceRisks:
    return assurance_risks(
        belief,
        exposure=plan.exposure,
        allowed_failures=plan.allowed_failures,
        requirement=limits.requirement,
        objective=limits.objective,
    )


def evaluate(
    mixture: Mixture, exposures: Floats, allowed: Integers, requirement: float, objective: float
) -> tuple[Floats, Floats]:
    """The kernel's row for each plan, and the surprise of the outcomes that it conditions on."""
    rows = risks_of_plans(*mixture.arrays, exposures, allowed, requirement, objective)
    # Deeper tails can only lower a risk, so one that is already negligible needs none.
    return rows, -np.minimum(
        rows[:, LOG_PASS] * (rows[:, CONSUMER] > _NEGLIGIBLE_RISK),
        rows[:, LOG_FAIL] * (rows[:, PRODUCER] > _NEGLIGIBLE_RISK),
    )
