"""The fleet models of Gilman et al. (2018), with the published priors, on their public JLTV file.

The file is read from ../shared/data. The DIC of the Weibull model with related and with common
units, and then of the exponential model with each:

>>> fits = [Fit(weibull, related) for weibull in (True, False) for related in (True, False)]
>>> show([fit.dic() for fit in fits], 0)
19858 20060 22920 23089

By the exponential model with related units, the mean MTBF of C3 in each phase, and then of G9:

>>> show([*fits[2].mean_mtbfs("C3"), *fits[2].mean_mtbfs("G9")], 1)
81.8 81.8 140.1 56.2 65.0 101.8

By the Weibull model with related units, the mean and standard deviation of the shape of BRAKES,
and the means of its two fix factors:

>>> show(fits[0].summary("BRAKES"), 3)
0.380 0.031 1.365 0.258

By the same model, the mean and standard deviation of C3's expected failures in 10,000 miles of
phase 3. Then the consumer's risk, the producer's risk and the chance of passing, for a test of
1,660 miles that allows 30 failures. The requirement is 55 failures in 10,000 miles, and the
objective is 48.

>>> show(fits[0].plan("C3"), [2, 2, 3, 3, 3])
51.07 4.07 0.100 0.120 0.597
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from .walk import log_gamma, log_marginal, walk

DATA = Path(__file__).parents[3] / "shared" / "data"
VAGUE = 0.001, 0.001
TYPICAL = 4000  # miles: the expected count there depends little on the shape, which helps mixing


def failures_and_lengths():
    """Return the failures with their times, and the miles that each vehicle ran in each phase."""
    rows = pd.read_csv(DATA / "JLTVData.csv")
    rows["time"] = rows.groupby(["Vehicle", "Phase", "Subsystems"])["MBF"].cumsum()
    failures = rows.query("Censor == 0")
    sizes = failures.groupby("Subsystems")["time"].transform("size")
    failures = failures.assign(mode=failures["Subsystems"].where(sizes >= 10, "other"))
    return failures, rows.groupby(["Vehicle", "Phase"])["time"].max().unstack()


class Fit:
    """A mode expects rate × fixes × t^shape failures by t.

    Arrays are by draw, mode, unit and phase. The sampler's parameters are the logarithms of the
    mean count in TYPICAL miles, of the two fix factors, of the shape, and of the `a` of the units'
    Gamma(a, b). A model that has no use for one of the last two gives it a normal density, and
    ignores it.
    """

    def __init__(self, weibull, related):
        self.weibull, self.related = weibull, related
        failures, lengths = failures_and_lengths()
        self.modes, self.units = sorted(set(failures["mode"])), list(lengths.index)
        self.lengths = lengths.to_numpy()
        cells = pd.MultiIndex.from_product([self.modes, self.units, lengths.columns])
        counts = failures.groupby(["mode", "Vehicle", "Phase"]).size().reindex(cells, fill_value=0)
        self.counts = counts.to_numpy().reshape(cells.levshape)
        # A failure at time zero came at some time before the earliest other.
        timed = failures["time"] > 0
        logs = np.log(failures["time"].clip(lower=failures["time"][timed].min()))
        by_mode = pd.DataFrame({"timed": timed, "logs": logs}).groupby(failures["mode"]).sum()
        self.timed, self.logs = by_mode.to_numpy(float).T
        self.timed_logs = logs[timed].sum()

        generator = np.random.default_rng(1)
        start = np.zeros((5, len(self.modes)))
        start[0] = np.log(self.counts.mean((1, 2)))
        draws = walk(self.log_density, start, generator, chains=120, sweeps=1200)[:, ::2]
        self.shapes, self.fixes, exposures, rate, a = self.model(draws)
        if related:
            shapes, rates = a[..., None] + self.counts.sum(2), (a / rate)[..., None] + exposures
            self.rates = generator.gamma(shapes, 1 / rates)[..., None] * self.fixes
        else:
            self.rates = rate[..., None, None] * self.fixes * np.ones_like(self.lengths)

    def model(self, x):
        count, second, third, shape, a = np.exp(x)
        shape = shape if self.weibull else np.ones_like(shape)
        fixes = np.stack([np.ones_like(second), second, second * third], axis=-1)[:, :, None]
        exposures = (fixes * self.lengths ** shape[..., None, None]).sum(-1)
        return shape, fixes, exposures, count / TYPICAL**shape, a

    def log_density(self, x):
        shape, fixes, exposures, rate, a = self.model(x)
        total = log_gamma(x[1], 3, 3) + log_gamma(x[2], 3, 3)
        total += log_gamma(x[3], *VAGUE) if self.weibull else -(x[3] ** 2) / 2
        total += self.timed * np.log(shape) + shape * self.logs
        total += (self.counts.sum(1) * np.log(fixes[:, :, 0])).sum(-1)
        if not self.related:
            total += log_gamma(np.log(rate), *VAGUE) - x[4] ** 2 / 2
            return total + self.counts.sum((1, 2)) * np.log(rate) - rate * exposures.sum(-1)
        total += log_gamma(x[4], *VAGUE) + log_gamma(np.log(a / rate), *VAGUE)
        each = log_marginal(self.counts.sum(2), exposures, a[..., None], (a / rate)[..., None])
        return total + each.sum(-1)

    def deviance(self, log_rates, shapes):
        cells = (
            self.counts * log_rates - np.exp(log_rates) * self.lengths ** shapes[..., None, None]
        )
        modes = cells.sum((-1, -2)) + self.timed * np.log(shapes) + shapes * self.logs
        return -2 * (modes.sum(-1) - self.timed_logs)

    def dic(self):
        logs = np.log(self.rates)
        at_means = self.deviance(logs.mean(0), self.shapes.mean(0))
        return 2 * self.deviance(logs, self.shapes).mean() - at_means

    def mean_mtbfs(self, unit):
        return (1 / self.rates[:, :, self.units.index(unit)].sum(1)).mean(0)

    def summary(self, mode):
        index = self.modes.index(mode)
        shapes, (_, second, both) = self.shapes[:, index], self.fixes[:, index, 0].T
        return shapes.mean(), shapes.std(), second.mean(), (both / second).mean()

    def plan(self, unit):
        rates = self.rates[:, :, self.units.index(unit), -1]
        in_use, in_test = ((rates * miles**self.shapes).sum(1) for miles in (10_000, 1660))
        passing = stats.poisson.cdf(30, in_test)
        consumer = np.average(in_use > 55, weights=passing)
        producer = np.average(in_use < 48, weights=1 - passing)
        return in_use.mean(), in_use.std(), consumer, producer, passing.mean()
