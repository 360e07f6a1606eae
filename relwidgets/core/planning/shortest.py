"""The exposure at which each plan just meets the consumer's risk."""

import numpy as np

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.mixture import Mixture
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..kernels.risks import CONSUMER, LOG_PASS, PRODUCER
from ..kernels.shortest import shortest_exposures
from .criteria import Limits
from .risks import evaluate


def shortest_plans(belief: Belief, allowed: Integers, limits: Limits) -> dict[str, Floats]:
    """The columns exposure, consumer_risk, producer_risk and pass_probability."""
    requirement, objective = limits.requirement, limits.objective
    consumer_risk = limits.consumer_risk

    def solve(mixture: Mixture, _reach: float) -> tuple[tuple[Floats, Floats], float]:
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

    untested_risk = belief.mtbf.cdf(requirement)
    if untested_risk <= consumer_risk:
        exposures, rows = np.zeros(len(allowed)), np.zeros((len(allowed), 4))
        rows[:, CONSUMER] = untested_risk
    else:
        exposures, rows = belief._recipe.conditioned(solve)
    return {
        "exposure": exposures,
        "consumer_risk": rows[:, CONSUMER],
        "producer_risk": rows[:, PRODUCER],
        "pass_probability": np.exp(rows[:, LOG_PASS]),
    }
