"""How far a belief, or one judgement in it, is from changing the decision."""

import math

import numpy as np
from scipy import optimize, special

from ...beliefs.levers import Lever
from ...beliefs.measure import any_belief
from ...beliefs.reliability import AnyBelief
from ...errors import InputError
from ..criteria import Criteria

_STEPS = (0.2, 0.5, 0.8, 0.99)  # of the way to a lever's end
_TOLERANCE = 1e-3


def tipping_point(
    belief: AnyBelief, *, requirement: float, consumer_risk: float, doubt: float = 0.0
) -> float:
    """Return the further fall in the MTBF at which a waiver, or a verdict, stops holding.

    It holds while the chance that the MTBF is short of the requirement is within the risk.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        The belief that the decision is made on, with any degradation and any result already in it.
    requirement : float
        The lowest acceptable MTBF, or reliability.
    consumer_risk : float
        The limit on the chance of being short of the requirement.
    doubt : float, default 0
        As for `assurance_plans`. It must be under `consumer_risk`.

    Returns
    -------
    float
        The fall as a fraction, which `Degradation.fixed` takes. For a one-shot system it is the
        fall in the number of trials between failures. It is negative if the risk is not met: -0.3
        says that the MTBF would have to be 30% higher.

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=12, exposure=18_500)
    >>> round(rw.tipping_point(belief, requirement=949.12, consumer_risk=0.2), 2)
    0.24
    """
    given = Criteria(requirement=requirement, consumer_risk=consumer_risk, doubt=doubt)
    criteria = given.checked(any_belief("belief", belief).scale)
    if criteria.doubt >= criteria.consumer_risk:
        raise InputError(
            "must be under the consumer's risk, or no MTBF would meet that risk without a test.",
            "doubt",
        )
    bound = belief.distribution.ppf(allowed_risk(criteria))
    with np.errstate(divide="ignore", over="ignore"):
        needed, shown = belief.scale.hazards(np.array([criteria.requirement, bound]))
        return float(1 - shown / needed)


def allowed_risk(criteria: Criteria) -> float:
    """Return the chance of being short that the belief may have, once the doubt has its part."""
    return (criteria.consumer_risk - criteria.doubt) / (1 - criteria.doubt)


def turning_factor(lever: Lever[AnyBelief], criteria: Criteria, short_now: float) -> float:
    """Return the factor nearest to 1 at which the decision changes, or NaN if there is none."""
    limit = _score(allowed_risk(criteria))
    known = {1.0: _score(short_now) - limit}

    def excess(factor: float) -> float:
        if factor not in known:
            short = lever.moved(factor).distribution.cdf(criteria.requirement)
            known[factor] = _score(short) - limit
        return known[factor]

    holds = known[1.0] <= 0
    lower = [1 - step for step in _STEPS]
    higher = [lever.most**step for step in _STEPS] if lever.most > 1 else []
    # Less weight can move the risk either way. For the others, only one way can do it.
    for way in (lower, higher) if lever.kind == "weight" else (lower if holds else higher,):
        for near, far in zip([1.0, *way], way, strict=False):
            if (excess(far) <= 0) != holds:
                return optimize.brentq(excess, near, far, xtol=_TOLERANCE)
    return math.nan


def _score(chance: float) -> float:
    """A normal score is nearly straight in the factor, so its root takes few steps."""
    return float(special.ndtri(min(max(chance, 1e-12), 1 - 1e-12)))
