"""The exposure at which each plan just meets the consumer's risk."""

from functools import partial

import numpy as np

from .. import checks
from ..beliefs.forms.form import BeliefForm
from ..beliefs.reliability import AnyBelief
from ..kernels.compiled import Floats, Integers
from .chances import plan_chances, surprise
from .criteria import Criteria
from .plan import Plan, rounded_up

_STRETCH = 0.01
_LEAST_SHARE = 1e-12  # of the classical length: where a search starts if nothing bounds it below


def chances_under(
    belief: AnyBelief, criteria: Criteria, exposures: Floats, allowed: Integers
) -> dict[str, Floats]:
    """Return `plan_chances` for these criteria."""
    return plan_chances(
        belief,
        exposures,
        allowed,
        requirement=criteria.requirement,
        objective=criteria.objective,
        doubt=criteria.doubt,
    )


def chances_of(belief: AnyBelief, criteria: Criteria, plan: Plan) -> dict[str, float]:
    """Return `plan_chances` for one plan."""
    exposures = belief.scale.exposures("exposure", [plan.exposure])
    columns = chances_under(belief, criteria, exposures, np.array([plan.allowed_failures]))
    return {name: float(column[0]) for name, column in columns.items()}


def shortest_plans(belief: AnyBelief, allowed: Integers, criteria: Criteria) -> dict[str, Floats]:
    """Return the column exposure, those of `plan_chances`, and for draws exposure_error."""
    exposures = _lengths(belief, allowed, criteria)
    step = criteria.step or belief.scale.least_step
    exposures = exposures if step is None else rounded_up(exposures, step * criteria.units)
    columns = chances_under(belief, criteria, exposures, allowed)
    errors = columns.get(f"{criteria.limited}_error")
    if errors is not None and exposures.any():
        longer = chances_under(belief, criteria, exposures * (1 + _STRETCH), allowed)
        slopes = (columns[criteria.limited] - longer[criteria.limited]) / _STRETCH
        columns["exposure_error"] = exposures * errors / np.maximum(slopes, 1e-12)
    return {"exposure": exposures} | columns


def _lengths(belief: AnyBelief, allowed: Integers, criteria: Criteria) -> Floats:
    requirement, limit, scale = criteria.requirement, criteria.consumer_risk, belief.scale
    short = belief.distribution.cdf(requirement)
    if short + criteria.doubt * (1 - short) <= limit:
        return np.zeros(len(allowed))

    def average(form: BeliefForm, _reach: float) -> tuple[Floats, float]:
        exposures = form.shortest(allowed, requirement, limit)
        rows = form.plan_rows(exposures, allowed, requirement, requirement)
        return exposures, surprise(rows).max()

    def excess(most: int, exposure: float) -> float:
        plan = np.array([exposure], float), np.array([most])
        risks = plan_chances(belief, *plan, requirement=requirement, doubt=criteria.doubt)
        return float(risks[criteria.limited][0]) - limit

    if short > limit:
        starts = belief.conditioned(average)
        if criteria.risk == "average" and not criteria.doubt:
            return starts
    else:
        starts = np.full(len(allowed), _LEAST_SHARE * scale.demonstration(requirement, limit))
    # Doubt and the worst pass only add to the risk, and each allowed failure to the length.
    lengths = [checks.SMALLEST]
    for most, start in zip(allowed.tolist(), starts.tolist(), strict=True):
        lengths.append(scale.lengthen(partial(excess, most), max(start, lengths[-1])))
    return np.array(lengths[1:])
