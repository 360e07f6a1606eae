"""A random-walk Metropolis sampler, for the models that are too large for quadrature."""

import numpy as np
from scipy import special


def walk(log_density, start, generator, *, chains, sweeps):
    """Return draws by parameter and draw, and then by any further axes of `start`.

    Each sweep moves one parameter at a time, in all the chains at once. The further axes hold
    independent models. The first third of the sweeps tunes the steps, and is thrown away.
    """
    start = np.asarray(start, float)[:, None]
    now = start + generator.normal(0, 0.1, (len(start), chains, *start.shape[2:]))
    height, steps, kept = log_density(now), np.ones_like(start), []
    for sweep in range(sweeps):
        for index in range(len(now)):
            tried = now.copy()
            tried[index] += steps[index] * generator.normal(size=height.shape)
            with np.errstate(all="ignore"):
                new = log_density(tried)
                moved = np.log(generator.random(height.shape)) < new - height
            now, height = np.where(moved, tried, now), np.where(moved, new, height)
            if sweep < sweeps // 3:
                steps[index] *= np.exp(moved.mean(0) - 0.44)
        if sweep >= sweeps // 3:
            kept.append(now)
    return np.concatenate(kept, axis=1)


def log_gamma(x, shape, rate):
    """Return the log density of x, less a constant, where exp(x) is Gamma(shape, rate)."""
    return shape * x - rate * np.exp(x)


def log_half_normal(x):
    """Return the log density of x, less a constant, where exp(x) is half-normal with scale 1."""
    return x - np.exp(2 * x) / 2


def log_marginal(counts, exposures, a, b):
    """Return the logarithm of the mean of rate^count × exp(−rate × exposure) over Gamma(a, b)."""
    rising = special.gammaln(counts + 1) - special.betaln(a, counts + 1) - np.log(a + counts)
    return rising - a * np.log1p(exposures / b) - counts * np.log(b + exposures)
