"""Brute force on a grid of shape and scale, from SciPy's Weibull and none of our code."""

import numpy as np
from scipy import stats

FAILURES, SUSPENSIONS = [410, 560, 630, 720, 805, 890], [900] * 6


class Brute:
    """A log-normal(0, 1) shape and a log-flat scale, times the likelihood of whatever is seen."""

    def __init__(self, shapes=(0.15, 14), b10s=(0.4, 4000), size=(240, 1200), age=400):
        # The second axis is the B10 life, with a cell's edge at the required age.
        step = np.log(b10s[1] / b10s[0]) / size[1]
        cells = np.arange(size[1]) - round(np.log(age / b10s[0]) / step) + 0.5
        self.shape, self.b10 = np.meshgrid(
            np.geomspace(*shapes, size[0]), age * np.exp(cells * step)
        )
        self.parts = stats.weibull_min(
            self.shape, scale=self.b10 / (-np.log(0.9)) ** (1 / self.shape)
        )
        self.logs = stats.norm.logpdf(np.log(self.shape))
        self.short = self.b10 < age

    def seeing(self, failures=(), suspensions=(), intervals=(), entries=()):
        with np.errstate(all="ignore"):
            logs = sum(map(self.parts.logpdf, failures)) + sum(map(self.parts.logsf, suspensions))
            logs += sum(np.log(self.parts.cdf(b) - self.parts.cdf(a)) for a, b in intervals)
            logs -= sum(map(self.parts.logsf, entries))
        self.logs = self.logs + np.where(np.isfinite(logs), logs, -np.inf)
        return self

    def mean(self, values):
        weights = np.exp(self.logs - self.logs.max())
        return (weights * values).sum() / weights.sum()

    def risks(self, units, duration, allowed):
        """The chance of passing, and the average, worst-pass and producer's risks."""
        failures = stats.binom(units, self.parts.cdf(duration).clip(1e-100))
        passes, exactly = failures.cdf(allowed), failures.pmf(allowed)
        return (
            self.mean(passes),
            self.mean(passes * self.short) / self.mean(passes),
            self.mean(exactly * self.short) / self.mean(exactly),
            self.mean((1 - passes) * ~self.short) / self.mean(1 - passes),
        )


def draws(size, seed=0):
    """Exact draws of the shape and the scale after FAILURES and SUSPENSIONS."""
    generator, ages = np.random.default_rng(seed), np.array(FAILURES + SUSPENSIONS) / 900
    shapes = np.geomspace(0.05, 30, 5000)
    sums = (ages ** shapes[:, None]).sum(1)
    logs = -(np.log(shapes) ** 2) / 2 + 5 * np.log(shapes) + shapes * np.log(ages[:6]).sum()
    weights = np.exp(logs) / sums**6
    rows = generator.choice(len(shapes), size, p=weights / weights.sum())
    return shapes[rows], 900 * (generator.gamma(6, 1 / sums[rows])) ** (-1 / shapes[rows])
