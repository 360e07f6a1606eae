"""The points of a Weibull probability plot, and a test of whether they bend."""

import math

import numpy as np
from scipy import special

from ..kernels.compiled import Floats
from .lives import LifeData

FEWEST_FOR_BEND = 10
BEND_LEVEL = 0.02
_BANDS, _CELLS, _PIECES = 6, 240, 40
_MOST_ROUNDS = 500


def plotted_hazards(lives: LifeData) -> tuple[Floats, Floats]:
    """Return the ages at which units failed, and the cumulative hazard there, with no model.

    These are Herd and Johnson's mean ranks, counted from the earliest entry. A failure that an
    inspection found is shared among the ages of its interval by Turnbull's method.
    """
    failed = lives.failed > 0
    if not failed.any():
        return np.empty(0), np.empty(0)
    found = lives.inspected > 0
    ages = np.unique(np.concatenate([lives.times[failed], lives.working[found]]))
    size = len(ages) + 1

    def count_before(values: Floats, counts: Floats) -> Floats:
        return np.bincount(np.searchsorted(ages, values, "right"), counts, size).cumsum()[:-1]

    present = count_before(lives.entry, lives.counts)
    present -= count_before(lives.times[~failed], lives.counts[~failed])
    last = np.searchsorted(ages, lives.times[failed])
    first = np.where(found[failed], np.searchsorted(ages, lives.working[failed], "right"), last)
    masses, counts = np.full(len(ages), 1 / len(ages)), lives.counts[failed]
    for _ in range(_MOST_ROUNDS if found.any() else 1):
        sums = np.append(0, masses.cumsum())
        shares = counts / np.maximum(sums[last + 1] - sums[first], 1e-12)
        covering = np.bincount(first, shares, size) - np.bincount(last + 1, shares, size)
        deaths = masses * np.maximum(covering.cumsum()[:-1], 0)
        at_risk = np.maximum(present - deaths.cumsum() + deaths, deaths)
        chances = np.minimum(deaths / np.maximum(at_risk, 1e-12), 1 - 1e-6)
        masses = chances * np.append(1, np.cumprod(1 - chances)[:-1])
    hazards = -np.log1p(-deaths / (at_risk + 1)).cumsum()
    shown = deaths > 0.05
    return ages[shown], hazards[shown]


def bend_chance(lives: LifeData, shape: float, scale: float) -> float:
    """Return the p-value of a score test for curvature in the log hazard, against the log age.

    The ages are cut into bands in which the fit expects equally many failures. The contrast is made
    blind to the level and to the slope, so it hardly depends on which fit is given.
    """
    if lives.failures < FEWEST_FOR_BEND:
        return 1.0

    def hazards(ages: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(np.exp(np.minimum(shape * np.log(ages / scale), 200)))

    # A failure that an inspection found is spread over its interval as the fit would spread it.
    pieces = np.where(lives.inspected > 0, _PIECES, 1)
    rows = np.repeat(np.arange(len(pieces)), pieces)
    shares = (np.arange(len(rows)) - (pieces.cumsum() - pieces)[rows] + 0.5) / pieces[rows]
    starts, entries = hazards(lives.working)[rows], hazards(lives.entry)[rows]
    ends = starts - np.log1p(shares * np.expm1(starts - hazards(lives.times)[rows]))
    units = (lives.counts / pieces)[rows]
    failed = units * lives.failed[rows]
    edges = np.geomspace(max(ends[failed > 0].min(), 1e-200) / 20, max(ends.max(), 1e-199), _CELLS)

    def total_up_to_edges(values: Floats) -> Floats:
        cells = np.searchsorted(edges, values)
        below = np.bincount(cells, units * values, _CELLS + 1).cumsum()[:-1]
        beyond = lives.units - np.bincount(cells, units, _CELLS + 1).cumsum()[:-1]
        return np.asarray(below + beyond * edges)

    expected = np.maximum(
        np.diff(total_up_to_edges(ends) - total_up_to_edges(entries), prepend=0), 0
    )
    if not expected.sum() > 0:
        return 1.0
    expected *= lives.failures / expected.sum()
    seen = np.bincount(np.minimum(np.searchsorted(edges, ends), _CELLS - 1), failed, _CELLS)
    logs = np.log(edges) - np.append(1, np.diff(np.log(edges)) / 2)
    middles = (expected.cumsum() - expected / 2) / lives.failures
    bands = np.minimum(middles * _BANDS, _BANDS - 1).astype(int)
    weights, counts, sums = (np.bincount(bands, one) for one in (expected, seen, expected * logs))
    used = weights > 1e-9
    if used.sum() < 3:
        return 1.0
    weights, counts, places = weights[used], counts[used], sums[used] / weights[used]
    places -= places.mean()
    contrast = places**2 - np.polyval(np.polyfit(places, places**2, 1, w=np.sqrt(weights)), places)
    score = contrast @ (counts - weights) / math.sqrt(weights @ contrast**2)
    return float(2 * special.ndtr(-abs(score)))
