"""Fixed test plans for the helicopter of Haman et al. (2024), by sums over a grid of rates.

The earlier test had 7 failures in 329 hours, and the degradation is uniform from 10% to 30%.

The shortest tests that hold the consumer's risk to 20%, for 0 to 11 failures allowed:

>>> show([shortest(c) for c in range(12)], 2)
43.12 67.97 93.65 119.84 146.39 173.21 200.24 227.44 254.77 282.22 309.76 337.39
>>> show([shortest(c, on="mtbf") for c in range(12)], 2)
54.56 81.02 108.06 135.47 163.15 191.03 219.07 247.23 275.49 303.84 332.26 360.75

The consumer's risk, the producer's risk and the chance of passing, for two plans:

>>> show(chances(43, 0), 4)
0.2003 0.0633 0.3610
>>> show(chances(335, 11), 4)
0.2024 0.0006 0.7739

The worst-pass risks of two plans, and the shortest tests that hold that risk to 20%:

>>> show([consumer_risk(67.97, 1, worst=True), consumer_risk(337.39, 11, worst=True)], 4)
0.2404 0.5190
>>> show([shortest(c, worst=True) for c in range(4)], 2)
43.12 83.61 123.77 163.63

The shortest tests with a doubt of 5%, 10% and 20%:

>>> for doubt in (0.05, 0.1, 0.2):
...     show([shortest(c, doubt=doubt) for c in (0, 1, 4, 11)], 2)
56.12 83.58 168.90 374.30
69.57 99.34 190.89 409.35
96.72 130.33 232.19 471.74

After 8 failures in 335 hours: the mean MTBF, its 80% interval, and the chance that it is over 35.

>>> show(after(8, 335), [3, 3, 3, 4])
43.565 30.258 59.268 0.7509

The mean chance of finishing a mission of 4 hours:

>>> show([prior() @ stats.poisson.pmf(0, 4 * RATES)], 5)
0.90358

The classical producer's risks of the plans in Table 2 of Gilman et al. (2018):

>>> expected = [miles * 155 / 10_000 for miles in (225, 305, 385, 460, 530)]
>>> show(stats.poisson.sf(range(1, 6), expected), 3)
0.863 0.850 0.846 0.839 0.828
"""

from functools import cache

from scipy import optimize, stats

from .tools import gauss

REQUIRED, OBJECTIVE = 1 / 35, 1 / 70  # as failure rates
RATES, WIDTHS = gauss([0, OBJECTIVE, REQUIRED, 0.1, 0.3], 60)


def density(rates, on="rate"):
    changes, weights = gauss([0.1, 0.3], 20)
    multipliers = 1 + changes if on == "rate" else 1 / (1 - changes)
    return stats.gamma.pdf(rates[:, None], 7.001, scale=multipliers / 329) @ weights / 0.2


@cache
def prior(on="rate"):
    return density(RATES, on) * WIDTHS


def consumer_risk(exposure, allowed, on="rate", worst=False, doubt=0.0):
    chance = stats.poisson.pmf if worst else stats.poisson.cdf
    passing = (1 - doubt) * prior(on) * chance(allowed, RATES * exposure)
    mistaken = doubt * stats.poisson.cdf(allowed, REQUIRED * exposure)
    return (passing[RATES > REQUIRED].sum() + mistaken) / (passing.sum() + mistaken)


def chances(exposure, allowed):
    failing = prior() * stats.poisson.sf(allowed, RATES * exposure)
    producer_risk = failing[RATES < OBJECTIVE].sum() / failing.sum()
    return consumer_risk(exposure, allowed), producer_risk, 1 - failing.sum()


def shortest(allowed, **options):
    return optimize.brentq(lambda length: consumer_risk(length, allowed, **options) - 0.2, 1, 900)


def after(failures, exposure):
    def integral(top, power=0):
        rates, widths = gauss([0, top], 200)
        return (
            density(rates) * stats.poisson.pmf(failures, rates * exposure) * rates**power
        ) @ widths

    def over(mtbf):
        return integral(1 / mtbf) / integral(0.2)

    limits = [optimize.brentq(lambda mtbf, p=p: over(mtbf) - p, 10, 200) for p in (0.9, 0.1)]
    return integral(0.2, -1) / integral(0.2), *limits, over(35)
