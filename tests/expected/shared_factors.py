"""Made-up data that breaks the published models, with the default priors.

Twelve modes on four units fail 4 times each in 4,000 hours, and then once each in 500. These are
the 10%, 50% and 90% points of the fleet's MTBF in the second phase, by each model:

>>> show(doubled_fleet(robust=False), 1)
50.2 58.1 67.7
>>> show(doubled_fleet(robust=True), 1)
35.6 42.6 51.4

Five variants have 20 failures each in 40,000 miles of DT. In 8,000 miles of OT, A has 15 and the
others have 4. These are the chances that A's MTBF in OT is over 800: by its own test alone, by the
published model and by the robust model.

>>> show([special.gammainc(15, 8000 / 800), dropped(robust=False), dropped(robust=True)], 3)
0.083 0.965 0.289
"""

import numpy as np
from scipy import special

from .walk import log_gamma, log_half_normal, log_marginal, walk

MODES, UNITS = 12, 4
IN_OT = np.array([15, 4, 4, 4, 4])[:, None]


def doubled_fleet(*, robust):
    """It samples the logarithms of each mode's spread, mean rate and fix, and the shared terms."""
    generator = np.random.default_rng(1)

    def model(x):
        spread, mean, fix = x[: 3 * MODES].reshape(3, MODES, 1, -1)
        prior = (log_half_normal(spread) + log_gamma(fix, 3, 3)).sum((0, 1))
        factor = np.zeros((UNITS, x.shape[1]))
        if robust:
            shared, unit_spread, scores = x[3 * MODES], x[3 * MODES + 1], x[3 * MODES + 2 :]
            prior += log_half_normal(unit_spread) - (shared**2 + (scores**2).sum(0)) / 2
            # The mean rates are flat in their logarithms, so they can absorb the factors' mean.
            fix, factor = fix + shared, np.exp(unit_spread) * (scores - scores.mean(0))
        a, exposures = np.exp(-2 * spread), np.exp(factor) * (4000 + 500 * np.exp(fix))
        return prior, fix, factor, exposures, a, a / np.exp(mean)

    def log_density(x):
        prior, fix, factor, exposures, a, b = model(x)
        return prior + (fix + 5 * factor + log_marginal(5, exposures, a, b)).sum((0, 1))

    start = [*np.repeat([-1, -7, 0], MODES), *([0.7, -2, 0, 0, 0, 0] if robust else [])]
    draws = walk(log_density, start, generator, chains=100, sweeps=450)
    _, fix, factor, exposures, a, b = model(draws)
    rates = generator.gamma(a + 5, 1 / (b + exposures)) * np.exp(fix + factor)
    return np.quantile(1 / rates.sum(0).mean(0), [0.1, 0.5, 0.9])


def dropped(*, robust):
    """A variant's rate is Gamma(a, b) in DT, and is divided by its shift in OT."""
    generator = np.random.default_rng(1)

    def model(x):
        spread, mean, common = x[:3]
        prior, shift = log_half_normal(spread) - common**2 / 2, np.exp(common)[None]
        if robust:
            prior += log_half_normal(x[3]) - (x[4:] ** 2).sum(0) / 2
            shift = shift * np.exp(np.exp(x[3]) * x[4:])
        a = np.exp(-2 * spread)
        return prior, shift, 40_000 + 8000 / shift, a, a / np.exp(mean)

    def log_density(x):
        prior, shift, exposures, a, b = model(x)
        return prior + (log_marginal(20 + IN_OT, exposures, a, b) - IN_OT * np.log(shift)).sum(0)

    start = [-1, -7.5, -1, *([-1, 0, 0, 0, 0, 0] if robust else [])]
    _, shift, exposures, a, b = model(walk(log_density, start, generator, chains=300, sweeps=900))
    return special.gammainc(a + 35, (b + exposures[0]) * shift[0] / 800).mean()
