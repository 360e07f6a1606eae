"""Beliefs from judgements, from several tests and from components.

The betas that stand for maximum entropy with a mean of 0.1, and of 0.2:

>>> show([*max_entropy_beta(0.1), *max_entropy_beta(0.2)], 5)
0.80330 7.22966 0.71360 2.85440

The gamma for "the median MTBF is 600, and I am 95% sure that it is over 250":

>>> show(elicited(), [5, 2])
2.86306 1522.51

9 failures in 6,000 at half weight, and then 12 in 18,500. The median MTBF, and the chance that it
is under the 949.12 that a 90% chance of finishing a mission of 100 needs:

>>> chain = stats.gamma(0.001 + 9 / 2 + 12, scale=1 / (6000 / 2 + 18500))
>>> show([1 / chain.median(), chain.sf(-np.log(0.9) / 100)], [1, 4])
1329.7 0.0751

Twenty blocks in series, each tested for 5,000. The median MTBF with half a failure for each clean
block; with one half failure for all of them; and with that and 4 real failures:

>>> show(1 / stats.gamma.median([10, 0.5, 4.5], scale=1 / 5000), 0)
517 21981 1199

The mean rate and β of the first ten blocks in section 7.2 of Wayne (2013):

>>> show(vehicle(), 6)
0.017821 0.003417

The median life of his drive shaft in 1e7 cycles, by Miner's rule and by averaging lives:

>>> show(shaft_lives() / 1e7, [1, 0])
1.3 33
"""

import numpy as np
from scipy import optimize, stats


def max_entropy_variance(mean):
    decay = optimize.brentq(lambda x: stats.truncexpon.mean(x) / x - mean, 0.01, 100)
    return stats.truncexpon.var(decay) / decay**2


def max_entropy_beta(mean):
    size = mean * (1 - mean) / max_entropy_variance(mean) - 1
    return mean * size, (1 - mean) * size


def elicited():
    def miss(shape):
        return stats.gamma.ppf(0.95, shape) / stats.gamma.median(shape) - 600 / 250

    shape = optimize.brentq(miss, 0.5, 50)
    return shape, 600 * stats.gamma.median(shape)


def vehicle():
    mean = 128 / 16367 + 0.01
    variance = 128 / 16367**2 + 0.03**2 * max_entropy_variance(0.01 / 0.03)
    return mean, variance / mean


def shaft_lives():
    middles = (np.arange(300) + 0.5) / 300
    strength, exponent = np.meshgrid(1800 + 400 * middles, -0.12 + 0.04 * middles)
    stresses, shares = np.array([271, 392, 514]), np.array([0.683, 0.271, 0.043])
    lives = (stresses / strength[..., None]) ** (1 / exponent[..., None])
    return np.array([np.median(1 / ((1 / lives) @ shares)), np.median(lives @ shares)])
