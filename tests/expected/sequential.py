"""Sequential plans, by carrying the chance of each count from one boundary to the next.

The helicopter's accept line is where its worst-pass risk falls to 20%. Its reject line is where
the chance of ever reaching the accept line is 5%.

>>> accept = [helicopter.shortest(count, worst=True) for count in range(8)]
>>> show(accept, 2)
43.12 83.61 123.77 163.63 203.25 242.66 281.88 320.95
>>> reject = [0, 0, 0, 0, *(futile(accept, count) for count in range(4, 8))]
>>> show(reject[4:], 2)
36.13 85.29 140.35 206.28

Its chance of passing and its mean length at true MTBFs of 17.5, 35 and 70, and over the prior:

>>> passing, length = outcome(accept, reject, 1 / np.array([17.5, 35, 70]))
>>> show([*passing, *length], [3, 3, 3, 1, 1, 1])
0.119 0.591 0.954 83.6 118.9 86.7
>>> show(outcome(accept, reject, helicopter.RATES) @ helicopter.prior(), [3, 1])
0.681 106.3

A classical plan for an objective of twice the requirement: the consumer's and producer's risks,
and its mean lengths at the requirement and at the objective.

>>> accept = [2.80, 4.18, 5.58, 6.96, 8.34, 9.74, 9.74, 9.74]
>>> reject = [0, 0, 0.70, 2.08, 3.46, 4.86, 6.24, 7.62]
>>> passing, length = outcome(accept, reject, np.array([1, 0.5]))
>>> show([passing[0], 1 - passing[1], *length], [4, 4, 3, 3])
0.2250 0.2231 3.720 4.822
"""

import numpy as np
from scipy import optimize, special, stats

from . import helicopter


def outcome(accept, reject, rates, start=0.0, failures=0):
    """Return the chance of passing and the mean further length, at each failure rate."""
    counts, accept, reject = np.arange(len(accept)), np.array(accept), np.array(reject)
    undecided = np.outer(counts == failures, np.ones(len(rates)))
    passing, length = np.zeros((2, len(rates)))
    for end in sorted(time for time in {*accept, *reject} if time > start):
        means, moved = rates * (end - start), np.zeros_like(undecided)
        # Counts only rise, so a path has stayed clear of the reject line if it ends clear of it.
        for last in counts[reject < end]:
            for first in range(last + 1):
                moved[last] += undecided[first] * stats.poisson.pmf(last - first, means)
                length += undecided[first] * special.gammainc(last - first + 1, means) / rates
        passing += moved[accept == end].sum(0)
        undecided, start = np.where((accept == end)[:, None], 0, moved), end
    return np.array([passing, length])


def futile(accept, count):
    def hope(time):
        weights = helicopter.prior() * stats.poisson.pmf(count, helicopter.RATES * time)
        passing, _ = outcome(accept, np.zeros(len(accept)), helicopter.RATES, time, count)
        return np.average(passing, weights=weights)

    return optimize.brentq(lambda time: hope(time) - 0.05, 1, accept[count] - 1, xtol=1e-4)
