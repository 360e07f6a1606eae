"""Bayes' rule on a dense grid of failure rates. It shares no code or method with the package."""

import numpy as np
from scipy import special, stats

NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)


def multipliers(degradation, points=1500):
    """log m and log weights, by the tanh-sinh rule."""
    s = np.linspace(-3.7, 3.7, points)
    x = np.pi * np.sinh(s)
    share, rest = special.expit(x), special.expit(-x)
    log_weights = degradation.a * np.log(share) + degradation.b * np.log(rest) + np.log(np.cosh(s))
    low, high = degradation.low, degradation.high
    if degradation.on == "rate":
        log_m = np.log((1 + low) * rest + (1 + high) * share)
    else:
        log_m = -np.log((1 - low) * rest + (1 - high) * share)
    return log_m, log_weights - special.logsumexp(log_weights)


class Grid:
    """Gamma(shape, rate), degraded, on panels of log λ that break at the given MTBFs."""

    def __init__(self, shape, rate, degradation, mtbfs, span=None, points=1500):
        centre = np.log(shape / rate)
        if span is None:  # fine near the centre, coarse far out
            edges = centre + np.sinh(np.linspace(-1, 1, 161) * np.arcsinh(200)) / 2
        else:
            edges = np.linspace(-np.log(span[1]), -np.log(span[0]), 161)
        edges = np.unique(np.concatenate([edges, -np.log(mtbfs)]))
        half = np.diff(edges)[:, None] / 2
        log_rates = (edges[:-1, None] + half * (1 + NODES)).ravel()
        log_m, log_weights = multipliers(degradation, points)
        y = log_rates[:, None] - log_m + np.log(rate)
        density = special.logsumexp(shape * y - np.exp(y) + log_weights, axis=1)
        self.rates = np.exp(log_rates)
        self.log_mass = density - special.gammaln(shape) + np.log(half * WEIGHTS).ravel()

    def update(self, failures, exposure):
        self.log_mass = self.log_mass + stats.poisson.logpmf(failures, self.rates * exposure)
        self.log_mass -= special.logsumexp(self.log_mass)
        return self

    def mean(self, values):
        return np.exp(self.log_mass) @ values

    def mtbf_cdf(self, mtbf):
        return self.mean(self.rates >= 1 / mtbf)

    def risks(self, exposure, allowed_failures, requirement, objective):
        """Consumer's risk, producer's risk, pass probability."""
        counts = np.arange(allowed_failures + 1)[:, None]
        means = self.rates * exposure
        passed = self.log_mass + special.logsumexp(stats.poisson.logpmf(counts, means), axis=0)
        with np.errstate(divide="ignore"):
            failed = self.log_mass + np.log(stats.poisson.sf(allowed_failures, means))
        return (
            special.softmax(passed) @ (self.rates >= 1 / requirement),
            special.softmax(failed) @ (self.rates <= 1 / objective),
            np.exp(special.logsumexp(passed)),
        )
