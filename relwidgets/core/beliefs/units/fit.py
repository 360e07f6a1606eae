"""The posterior of a design's mean failure rate, from each unit's count.

A unit's rate is a gamma with that mean. Its coefficient of variation is half-normal(1), and the
mean's log is flat.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from ... import checks
from ...errors import InputError
from ...kernels.compiled import Floats, Integers
from ..forms.unit_sample import ALIKE, UnitSample, log_exactly

_DRAWS, _RATES, _SPREADS = 8192, 401, 48
_WIDEST, _FURTHEST, _DEPTH = 6.0, 60.0, 16.0  # of the spread, the log rate and the log density
_MOST_UNITS = 10_000


def checked_units(failures: ArrayLike, exposure: ArrayLike) -> tuple[Integers, Floats]:
    counts, lengths = checks.counts("failures", failures), checks.positives("exposure", exposure)
    if counts.ndim != 1 or not 2 <= len(counts) <= _MOST_UNITS:
        raise InputError(f"must list the counts of 2 to {_MOST_UNITS:,} units.", "failures")
    if lengths.shape != counts.shape:
        raise InputError(f"must list one length for each of the {len(counts)} units.", "exposure")
    if not checks.count("failures", counts.sum()):
        raise InputError(
            "must not all be zero: with no failures, nothing shows how the units differ. Use the "
            "total of the test instead.",
            "failures",
            "Belief.from_test takes that.",
        )
    return counts, lengths


def unit_sample(counts: Integers, lengths: Floats) -> UnitSample:
    """Return draws on a lattice: even quantiles of the rate, each with a quantile of the spread."""
    pooled = counts.sum() / lengths.sum()
    records, repeats = np.unique([counts, pooled * lengths], axis=1, return_counts=True)
    # Close together at the pooled rate, and far apart in the tails, which are long.
    near = 1 / math.sqrt(counts.sum())
    places = math.asinh(_FURTHEST / near) * np.linspace(-1, 1, _RATES)
    logs = near * np.sinh(places)

    def masses(edges: Floats, step: int) -> Floats:
        spreads = (edges[:-1] + edges[1:]) / 2
        ratios, shapes = np.exp(logs[::step, None]), 1 / np.maximum(spreads**2, ALIKE)
        heights = np.log(np.cosh(places[::step, None])) - spreads**2 / 2
        for (count, expected), times in zip(records.T, repeats, strict=True):
            heights += times * log_exactly(count, expected * ratios, shapes)
        return np.asarray(np.exp(heights - heights.max()))

    edges = np.linspace(0, _WIDEST, _SPREADS + 1)
    for _ in range(3):  # close in on the spread
        inside = np.flatnonzero(masses(edges, 4).max(0) > math.exp(-_DEPTH))
        low, high = edges[max(inside[0] - 1, 0)], edges[min(inside[-1] + 2, _SPREADS)]
        edges = np.linspace(low, high, _SPREADS + 1)
        if len(inside) > _SPREADS // 2:
            break
    joint = masses(edges, 1) + 1e-300
    margin = joint.sum(1)
    # The trapezoid rule, with its end correction.
    below = margin.cumsum() - margin / 2 - np.gradient(margin) / 12
    chances = (np.arange(_DRAWS) + 0.5) / _DRAWS
    rows = np.interp(chances * margin.sum(), np.maximum.accumulate(below), np.arange(_RATES))
    rates = pooled * np.exp(near * np.sinh(np.interp(rows, np.arange(_RATES), places)))

    spreads, lattice = np.empty(_DRAWS), (0.5 + math.sqrt(2) * np.arange(_DRAWS)) % 1
    for row in np.unique(nearest := rows.round().astype(np.int64)):
        own = nearest == row
        spreads[own] = np.interp(lattice[own] * margin[row], [0, *joint[row].cumsum()], edges)
    equal, variances = np.full(_DRAWS, -math.log(_DRAWS)), np.maximum(spreads**2, ALIKE)
    return UnitSample(rates, equal, 1.0, float(counts.sum()), variances=variances)
