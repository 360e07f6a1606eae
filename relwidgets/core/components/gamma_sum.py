"""The sum of independent gammas, as a mixture of a few dozen gammas.

Gamma(a, b) is Gamma(a + K, c) for any c ≥ b, where K is negative binomial. So at one common rate
the sum is a mixture over the total K. That has thousands of terms, which are gathered here into
overlapping groups, each with its own mean and variance.
"""

import math

import numpy as np

from ..beliefs.forms.mixture import Mixture
from ..kernels.compiled import Floats

_SPAN = 300  # a gamma with a rate over this many times the least adds only its mean and variance
_LEAST_CHANCE = 1e-14  # the rounding error of the transform is not far below
_WIDEST_STEP, _OVERLAP = 0.25, 0.7  # with less overlap, the density would ripple


def sum_of_gammas(shapes: Floats, rates: Floats) -> Mixture:
    common = min(rates.max(), _SPAN * rates.min())
    wide = rates <= common
    counts, chances = _total_count(shapes[wide], rates[wide] / common)
    # Each term's mean and variance, in units of 1 / common.
    terms, scales = shapes[wide].sum() + counts, common / rates[~wide]
    means, variances = terms + shapes[~wide] @ scales, terms + shapes[~wide] @ scales**2

    groups = _groups(np.log1p(counts), chances) * chances
    weights = groups.sum(1)
    groups /= weights[:, None]
    centres = groups @ means
    spreads = (groups * (variances + (means - centres[:, None]) ** 2)).sum(1)
    weights /= weights.sum()

    # The terms too small to keep held a trace of the mean and the variance, which is put back.
    centres *= common * (shapes / rates).sum() / (weights @ centres)
    between = weights @ (centres - weights @ centres) ** 2
    spreads *= (common**2 * (shapes / rates**2).sum() - between) / (weights @ spreads)
    return Mixture(centres**2 / spreads, common * centres / spreads, np.log(weights))


def _total_count(shapes: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """Return the values and chances of a sum of negative binomials, from its transform."""
    odds = (1 - shares) / shares
    reach = shapes @ odds + 10 * math.sqrt(shapes @ (odds / shares)) + 35 / shares.min()
    size = 2 ** math.ceil(math.log2(reach))
    turns = 1 - np.exp(-2j * np.pi * np.arange(size // 2 + 1) / size)
    logs = sum(shape * np.log1p(one * turns) for shape, one in zip(shapes, odds, strict=True))
    chances = np.fft.irfft(np.exp(-logs))
    counts = np.flatnonzero(chances > _LEAST_CHANCE)
    return counts.astype(float), chances[counts]


def _groups(places: Floats, chances: Floats) -> Floats:
    """Return the share of each term (a column) that goes to each group (a row)."""
    spread = math.sqrt(chances @ (places - chances @ places) ** 2)
    step = min(_WIDEST_STEP, max(spread / 3, 0.01))
    centres = np.arange(places[0], places[-1] + step, step)
    heights = np.exp(-0.5 * (np.subtract.outer(centres, places) / (_OVERLAP * step)) ** 2)
    heights = heights[heights.max(1) > 0.5]  # the first few counts lie several steps apart
    return np.asarray(heights / heights.sum(0))
