"""A projection with the default prior, after a second phase in which the fixes did nothing.

Four modes had 20, 10, 2 and 1 failures in 3,000 hours. They were given FEFs of 0.8, 0.8, 0.7 and
0, and then had 7, 4, 1 and 0 failures in 1,000 more.

The median MTBF and its 80% interval with those FEFs taken as certain, and the median if each has a
standard deviation of 0.2:

>>> show([mtbf_quantile(p, sd=0) for p in (0.5, 0.1, 0.9)], 0)
313 252 395
>>> show([mtbf_quantile(0.5, sd=0.2)], 0)
142
"""

import numpy as np
from scipy import optimize, special

from .tools import normalised

MODES = [(20, 7, 0.8), (10, 4, 0.8), (2, 1, 0.7), (1, 0, 0)]
PRODUCTS = np.exp(np.linspace(-10, 14, 400))  # values of βT, where T is 4,000


def mode(before, after, fef, sd):
    """Return, for each β, the mode's log likelihood and the mean and variance of its rate."""
    left, weights = np.array([1 - fef]), np.ones(1)
    if fef and sd:
        size = fef * (1 - fef) / sd**2 - 1
        nodes, weights = special.roots_jacobi(80, (1 - fef) * size - 1, fef * size - 1)
        left = (1 - nodes) / 2
    count, exposures = before + after, 4000 / PRODUCTS[:, None] + 3000 + 1000 * left
    weights = weights * left**after * (4000 / exposures) ** count
    mean = np.average(count * left / exposures, 1, weights)
    square = np.average(count * (count + 1) * (left / exposures) ** 2, 1, weights)
    return np.log(weights.sum(1)), mean, square - mean**2


def mtbf_quantile(p, sd):
    logs, mean, variance = np.sum([mode(*one, sd) for one in MODES], axis=0)
    found, spans = len(MODES) + 0.5 / (1 + PRODUCTS), np.log1p(PRODUCTS)
    prior = np.log(PRODUCTS) - 2 * spans
    weights = normalised(logs + prior + special.gammaln(found) - len(MODES) * np.log(spans))
    exposure = 4000 / PRODUCTS + 4000
    mean += found / spans / exposure
    variance += (found / spans + found / spans**2) / exposure**2

    def below(mtbf):
        return weights @ special.gammaincc(mean**2 / variance, mean / variance / mtbf)

    return optimize.brentq(lambda mtbf: below(mtbf) - p, 10, 5000)
