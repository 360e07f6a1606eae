"""The risks of plans, and the shortest plans, for a belief that is held as draws."""

import math

import numpy as np
from scipy import optimize

from ..beliefs.forms.sample import Sample
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..kernels.risks import CONSUMER
from ..kernels.weighted_risks import COLUMNS, CONSUMER_ERROR, drawn_risks

_TOLERANCE, _REACH = 1e-7, 60.0  # in log exposure


def risk_rows(
    sample: Sample, exposures: Floats, allowed: Integers, requirement: float, objective: float
) -> Floats:
    """The kernel's row for each plan, with errors that allow for the draws' dependence."""
    rows = np.empty((len(exposures), COLUMNS))
    order = exposures.argsort()
    for same in np.split(order, np.flatnonzero(np.diff(exposures[order])) + 1):
        if len(same):
            means, most = sample.means(exposures[same[0]]), int(allowed[same].max())
            sweep = drawn_risks(means, sample.rates, sample.weights, most, requirement, objective)
            rows[same] = sweep[allowed[same]]
    rows[:, CONSUMER_ERROR:] /= math.sqrt(sample.efficiency)
    return rows


def shortest_lengths(sample: Sample, allowed: Integers, requirement: float, risk: float) -> Floats:
    """For each number of allowed failures, an exposure just past where the risk meets its limit."""

    def excess(log_exposure: float, most: int) -> float:
        means = sample.means(math.exp(log_exposure))
        sweep = drawn_risks(means, sample.rates, sample.weights, most, requirement, requirement)
        return float(sweep[most, CONSUMER]) - risk

    lengths, origin = [], math.log(requirement)
    near = origin
    for most in allowed.tolist():
        over = excess(near, most) > 0
        stride = (1 if over else -1) / (1 + most)
        while (excess(near + stride, most) > 0) == over:
            near, stride = near + stride, 2 * stride
            if abs(near - origin) > _REACH:
                raise InputError(
                    "is met by too few of the model's draws for any test to show it. Check its "
                    "unit, or fit with more draws.",
                    "requirement",
                )
        near = optimize.brentq(excess, near, near + stride, (most,), xtol=_TOLERANCE / 2)
        lengths.append(math.exp(near + _TOLERANCE))
    return np.array(lengths)
