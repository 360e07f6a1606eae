"""The exposure at which each plan just meets the consumer's risk."""

import numpy as np

from .. import checks
from ..beliefs.forms.mixture import Mixture
from ..beliefs.forms.sample import Sample
from ..beliefs.measure import Measure
from ..beliefs.recipe import RateForm
from ..beliefs.reliability import AnyBelief, ReliabilityBelief
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..kernels.shortest import shortest_exposures
from .criteria import Limits
from .from_draws import shortest_lengths
from .risks import evaluate, named, risk_rows
from .trials import fewest_trials

_STEP = 0.01


def shortest_plans(belief: AnyBelief, allowed: Integers, limits: Limits) -> dict[str, Floats]:
    """The columns exposure, consumer_risk, producer_risk, pass_probability and any errors."""
    requirement, objective = limits.requirement, limits.objective
    consumer_risk = limits.consumer_risk

    def solve(mixture: RateForm, _reach: float) -> tuple[tuple[Floats, Floats], float]:
        assert isinstance(mixture, Mixture)
        exposures = shortest_exposures(*mixture.arrays, allowed, requirement, consumer_risk)
        if not (exposures <= checks.LARGEST).all():
            raise InputError(
                "is beyond any test, given the earlier evidence. Check that both are in the "
                "same unit.",
                "requirement",
            )
        exposures = np.maximum(exposures, checks.SMALLEST)
        rows, surprises = evaluate(mixture, exposures, allowed, requirement, objective)
        return (exposures, rows), surprises.max()

    if Measure(belief).distribution.cdf(requirement) <= consumer_risk:
        exposures = np.zeros(len(allowed))
    elif isinstance(belief, ReliabilityBelief):
        exposures = fewest_trials(belief, allowed, requirement, consumer_risk)
    elif isinstance(held := belief.recipe.mixture(), Sample):
        exposures = shortest_lengths(held, allowed, requirement, consumer_risk)
        here, longer = (
            named(risk_rows(belief, exposures * stretch, allowed, requirement, objective))
            for stretch in (1, 1 + _STEP)
        )
        slopes = np.maximum((here["consumer_risk"] - longer["consumer_risk"]) / _STEP, 1e-12)
        errors = exposures * here["consumer_risk_error"] / slopes
        return {"exposure": exposures} | here | {"exposure_error": errors}
    else:
        exposures, rows = belief.recipe.conditioned(solve)
        return {"exposure": exposures} | named(rows)
    rows = risk_rows(belief, exposures, allowed, requirement, objective)
    return {"exposure": exposures} | named(rows)
