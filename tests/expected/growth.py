"""Growth projections and plans, from the equations of Wayne (2013).

Section 3.7: λ_B and β by empirical Bayes, and then the mean rate and its 80% upper bound.

>>> show(section_3_7(), [7, 8, 7, 7])
0.0101235 0.00163344 0.0086332 0.0096889

Section 7.3: the projection's shape, and 1 / its mean rate.

>>> show(section_7_3(), 3)
109.777 89.491

Section 7.4: 1 / the mean rate, the exact 80% interval, and the interval of the fitted gamma.

>>> show(section_7_4(*max_entropy_beta(0.1)), [3, 2, 2, 2, 2])
79.863 66.92 95.64 66.05 99.62
>>> show(section_7_4(1, 1), [3, 2, 2, 2, 2])
59.524 41.44 86.77 41.36 98.01
>>> show([float(mpmath.hyp2f1(1003, 0.8, 1008, 0.9999))], 3)
79.675

One mode with an uncertain fix: the mean and standard deviation of its rate, and its mean FEF.

>>> show(uncertain_fix(), [8, 8, 5])
0.00115528 0.00072620 0.67613

Section 5.4, with 9 failures allowed: the goal, the MTBF in operation, the chance of passing, and
the consumer's risk by his gamma and exactly. Then the least β for which the exact risk is 20%.

>>> show(plan(0.00046), [1, 1, 4, 4, 4])
371.6 266.4 0.7785 0.1990 0.1789
>>> least = optimize.brentq(lambda beta: plan(beta)[4] - 0.2, 1e-4, 1e-3)
>>> show([least, plan(least)[0], plan(least)[2]], [7, 1, 4])
0.0003559 348.7 0.7402

PM2 with 6 failures allowed: the MTBF needed in operation, and the goal.

>>> target = optimize.brentq(lambda mtbf: stats.poisson.cdf(6, 2000 / mtbf) - 0.7, 200, 900)
>>> show([target, target / 0.8], 1)
369.6 462.0

Chapter 8: the mean and standard deviation of a one-shot system's reliability.

>>> show(one_shot(), 6)
0.910941 0.031196
"""

import mpmath
import numpy as np
from scipy import optimize, special, stats

from .beliefs import max_entropy_beta
from .tools import gauss


def gamma_with(mean, variance):
    return stats.gamma(mean**2 / variance, scale=variance / mean)


def projected(failures, fefs, fixed_at, length, intensity, beta):
    exposures = 1 / beta + fixed_at + (1 - fefs) * (length - fixed_at)
    means = np.append((1 - fefs) * failures / exposures, intensity / (1 + beta * length))
    return gamma_with(
        means.sum(), means @ np.append((1 - fefs) / exposures, 1 / (1 / beta + length))
    )


def section_3_7():
    failures = np.array([2, 2, 15, 2, 1, 4, 1, 3, 1, 1, 1, 9, 1])
    fefs = np.array([0.5, 0, 0, 0, 0.8, 0, 0.7, 0.8, 0.5, 0.5, 0.5, 0, 0])
    length, seen = 4375, len(failures)
    fixed_at = np.where(np.arange(seen) == 7, 2500, length)
    exposures = fixed_at + (1 - fefs) * (length - fixed_at)

    def slope(beta):
        found = seen * beta * length / (1 + beta * length) / np.log1p(beta * length)
        return (failures / (1 + beta * exposures)).sum() - found

    beta = optimize.brentq(slope, 1e-4, 1e-1, xtol=1e-15)
    intensity = seen * beta / np.log1p(beta * length)
    rate = projected(failures, fefs, fixed_at, length, intensity, beta)
    return intensity, beta, rate.mean(), rate.ppf(0.8)


def section_7_3():
    # Three modes with 53 of the 130 failures are fixed after the test.
    rate = projected(np.array([53, 77]), np.array([0.7, 0]), 8473, 8473, 0.01904, 0.00442)
    return rate.mean() ** 2 / rate.var(), 1 / rate.mean()


def operational(shape, rate, a, b, failures, exposure):
    """Degrade by a beta, and update: the weights, which sum to the result's chance, and gammas."""
    nodes, weights = special.roots_jacobi(400, b - 1, a - 1)
    rates = rate * (1 - nodes) / 2
    weights *= stats.nbinom.pmf(failures, shape, rates / (rates + exposure)) / weights.sum()
    return weights, stats.gamma(shape + failures, scale=1 / (rates + exposure))


def fitted(weights, gammas):
    mean = np.average(gammas.mean(), weights=weights)
    return gamma_with(mean, np.average(gammas.moment(2), weights=weights) - mean**2)


def section_7_4(a, b):
    weights, gammas = operational(109.044, 1 / 0.000102, a, b, 3, 224)

    def limit(p):
        return optimize.brentq(lambda x: np.average(gammas.sf(1 / x), weights=weights) - p, 5, 500)

    his = fitted(weights, gammas)
    return 1 / his.mean(), limit(0.1), limit(0.9), *1 / his.ppf([0.9, 0.1])


def uncertain_fix():
    fefs, widths = gauss([0, 1], 60)
    exposures = 1 / 0.002 + 400 + (1 - fefs) * 600
    weights = widths * stats.beta.pdf(fefs, 7, 3) * (1 - fefs) / exposures**4
    rate = fitted(weights, stats.gamma(4, scale=(1 - fefs) / exposures))
    return rate.mean(), rate.std(), np.average(fefs, weights=weights)


def plan(beta):
    found = beta * 7500 / (1 + beta * 7500)
    mean = (1 - found + found * (0.05 + 0.95 * 0.3)) / 180
    variance = (1 - found + found * (0.05 + 0.95 * 0.3**2)) / 180 / (1 / beta + 7500)
    given = mean**2 / variance, mean / variance, *max_entropy_beta(0.2)
    passing = sum(operational(*given, count, 2000)[0].sum() for count in range(10))
    weights, gammas = operational(*given, 9, 2000)
    his, exact = fitted(weights, gammas), np.average(gammas.sf(1 / 220), weights=weights)
    return 1 / mean, 1 / his.mean(), passing, his.sf(1 / 220), exact


def one_shot():
    trials, strength = 50, 10

    def mode(before, after, fixed_at, fef, power):
        def height(r):
            fixed = r ** (1 - fef)
            first = r ** (strength - 1 + fixed_at - before) * (1 - r) ** (before - 1)
            return first * fixed ** (trials - fixed_at - after) * (1 - fixed) ** after

        ends = [0, 0.7, 0.9, 1]
        moment = mpmath.quad(lambda r: height(r) * r ** ((1 - fef) * power), ends)
        return float(moment / mpmath.quad(height, ends))

    def moment(power):
        modes = [(3, 1, 20, 0.7), (2, 0, 50, 0.8), (1, 0, 50, 0)]
        unseen = 0.8 ** sum(strength / (strength + trials + k) for k in range(power))
        return unseen * np.prod([mode(*one, power) for one in modes])

    return moment(1), np.sqrt(moment(2) - moment(1) ** 2)
