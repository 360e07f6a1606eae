"""The rates of disjoint classes of incident in the latest phase, drawn together."""

import numpy as np
from scipy.special import gammaln

from ..kernels.compiled import Floats

DRAWS = 40_000
_TRIED = 4_000
_CONCENTRATIONS = (3.0, 300.0)  # a priori log-uniform between these
_STEADINESS = 3.0  # the fleet model's factor from one phase's rate to the next is Gamma(3, 3)


def _log_dirichlet(alphas: Floats, shares: Floats) -> Floats:
    terms = (alphas - 1) * np.log(shares) - gammaln(alphas)
    return np.asarray(terms.sum(axis=1) + gammaln(alphas.sum(axis=1)))


def resampled(values: Floats, logs: Floats, generator: np.random.Generator) -> Floats:
    """Draw from rows that have these log weights."""
    weights = np.exp(logs - logs.max())
    return np.asarray(values[generator.choice(len(values), DRAWS, p=weights / weights.sum())])


def _shared_alphas(counts: Floats, generator: np.random.Generator) -> Floats:
    """Draw the Dirichlet from which each group's shares of the classes come.

    `counts` has a row for each variant in each phase. The draws are resampled by importance.
    """
    counts = counts[counts.any(axis=1)]
    sizes, totals = counts.sum(axis=1), counts.sum(axis=0)
    low, high = np.log(_CONCENTRATIONS).tolist()
    strength = np.exp(generator.uniform(low, high, (_TRIED, 1)))
    # A group of n incidents says as much of the common shares as n (k + 1) / (k + n) would.
    worth = (sizes * (strength + 1) / (strength + sizes)).sum(axis=1, keepdims=True)
    proposal = 0.5 + 0.6 * worth * totals / max(totals.sum(), 1)
    shares = generator.gamma(proposal).clip(1e-12)
    shares /= shares.sum(axis=1, keepdims=True)
    alphas = strength * shares
    logs = _log_dirichlet(np.full_like(shares, 0.5), shares) - _log_dirichlet(proposal, shares)
    for group, size in zip(counts, sizes, strict=True):
        logs += (gammaln(alphas + group) - gammaln(alphas)).sum(axis=1)
        logs += (gammaln(strength) - gammaln(strength + size)).ravel()
    return resampled(alphas, logs, generator)


def total_rates(counts: Floats, exposures: Floats) -> tuple[Floats, Floats]:
    """Return the gamma shape and rate for each variant's rate of all incidents in the last phase.

    Both arguments are by phase and variant. The variants of a phase share one prior's weight, since
    whatever changes between two phases is likely to change them all.
    """
    shapes, lengths = np.zeros((2, counts.shape[1]))
    for failures, exposure in zip(counts, exposures, strict=True):
        known = lengths > 0
        share = np.where(exposure > 0, exposure / exposure.sum(), 1.0)
        # The gamma with the mean and the variance of the rate times the factor.
        kept = share * shapes * _STEADINESS / (shapes + _STEADINESS + 1)
        lengths = lengths * kept / np.where(known, shapes, 1) + exposure
        shapes = np.where(known, kept, 0.5 * share) + failures
    return shapes, lengths


def latest_rates(counts: Floats, exposures: Floats, generator: np.random.Generator) -> Floats:
    """Draw the last phase's rate of each class, by draw, variant and class.

    `counts` is by phase, variant and class, and `exposures` by phase and variant. How a variant's
    rate divides among the classes borrows from the other phases and variants, as far as they agree.
    """
    alphas = _shared_alphas(counts.reshape(-1, counts.shape[-1]), generator)
    shares = generator.gamma(alphas[:, None, :] + counts[-1]).clip(1e-30)
    shares /= shares.sum(axis=2, keepdims=True)
    shapes, lengths = total_rates(counts.sum(axis=2), exposures)
    totals = generator.gamma(shapes, size=(DRAWS, len(shapes))).clip(1e-30)
    return np.asarray(shares * (totals / np.where(lengths > 0, lengths, np.inf))[:, :, None])
