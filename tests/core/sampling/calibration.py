"""Simulation-based calibration (Talts et al., 2018): true values rank evenly among the draws."""

from collections import defaultdict

import numpy as np
from scipy import stats


def p_values(trial, runs):
    """`trial(generator)` gives {name: (truth, draws)}, or None for data that cannot be fitted.

    Passing over such data is fair, since the choice rests on the data alone.
    """
    generator, ranks = np.random.default_rng(0), defaultdict(list)
    done = 0
    while done < runs:
        if found := trial(generator):
            done += 1
            for name, (truth, draws) in found.items():
                ranks[name].append((np.sum(draws < truth) + generator.random()) / (len(draws) + 1))
    result = {}
    for name, shares in ranks.items():
        scores = stats.norm.ppf(shares)
        width = stats.chi2(runs).cdf(scores @ scores)  # the other test is slow to see a wrong width
        result[name] = min(
            1, 2 * min(stats.kstest(shares, "uniform").pvalue, 2 * width, 2 - 2 * width)
        )
    return result
