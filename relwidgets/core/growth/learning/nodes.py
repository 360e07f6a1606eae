"""A rule for integrating over the prior's β, how well the fixes work, and each phase's shift.

The first two get a grid. A grid over the shifts too would grow exponentially with the phases, so
the rule is a tree: each shift branches into none and a row of values, and whenever there are too
many branches the light ones are thinned evenly. A normal approximation says where to put the
values and which branches are light. It has no other effect, since the exact likelihood is then
taken at every node. No random numbers are used.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ...kernels.compiled import Floats, Integers
from .likelihood import SHIFT_SD, Likelihood

AS_STATED = 0.5  # the prior chance that the fixes work as stated, and that a phase has no shift
_DEPTH, _OFFSETS, _SHARES = 14.0, 24, 9
_MOST_NODES, _MOST_CELLS = 5000, 20_000_000
_REACH = 5.5  # in standard deviations
_TEMPER = 0.6  # thinning favours light branches, in case the approximation is unfair to them


class Nodes(NamedTuple):
    """Node j has `worked[places[j]]`. Its weight is the prior's, with no likelihood."""

    worked: Floats
    places: Integers
    offsets: Floats
    steps: Floats  # the log shifts between phases
    log_weights: Floats


class _Branches(NamedTuple):
    cells: Integers
    means: Floats
    covariances: Floats  # zero for a shift that is settled
    log_weights: Floats
    log_guesses: Floats  # the approximate posterior mass


def nodes_for(likelihood: Likelihood, *, learns: bool) -> Nodes:
    """Without `learns`, the fixes work as stated and no phase shifts."""
    record = likelihood.record
    logs, (low, high) = _ranges(likelihood, learns)
    worked, log_priors = np.ones(1), np.zeros(1)
    failures = float(record.counts.sum())
    if learns:
        points, weights = special.roots_legendre(int(np.clip(2 * math.sqrt(failures), 16, 96)))
        worked = np.append(low + (high - low) * (points + 1) / 2, 1.0)
        log_priors = np.log(np.append((1 - AS_STATED) * (high - low) * weights / 2, AS_STATED))
    offsets, log_offsets = _offsets(likelihood, logs)
    log_priors = np.add.outer(log_priors, log_offsets).ravel()
    count, shifts = len(log_priors), len(record.lengths) - 1
    cells, steps = np.arange(count), np.zeros((count, shifts))
    if learns and shifts:
        means, covariances, masses = likelihood.normal(offsets, record.effects(worked))
        tree = _Branches(
            cells,
            means.reshape(count, shifts),
            covariances.reshape(count, shifts, shifts),
            log_priors,
            log_priors + masses.ravel(),
        )
        most = int(np.clip(_MOST_CELLS // max(len(record.examples), shifts**2), 1000, _MOST_NODES))
        # Which phases shift is settled first, since that decides how narrow each shift is.
        for shift in range(shifts):
            tree = _shifted_or_not(tree, shift, most)
        for shift in range(shifts):
            tree = _valued(tree, shift, failures, most)
        cells, steps, log_priors = tree.cells, tree.means, tree.log_weights
    places, columns = np.divmod(cells, len(offsets))
    return Nodes(worked, places, offsets[columns], steps, log_priors)


def _offsets(likelihood: Likelihood, logs: Floats) -> tuple[Floats, Floats]:
    """Return 1 / β at these values of log βT, and its log prior: βT / (1 + βT) is uniform."""
    if likelihood.stated:
        return np.array([likelihood.stated.offset]), np.zeros(1)
    return likelihood.record.lengths.sum() / np.exp(logs), logs - 2 * np.logaddexp(0, logs)


def _ranges(likelihood: Likelihood, learns: bool) -> tuple[Floats, tuple[float, float]]:
    """Close in on the posterior. Return a grid of log βT, and the range of the share achieved."""
    record, logs = likelihood.record, np.linspace(-18, 28, _OFFSETS)
    worked = np.linspace(0, 1, _SHARES) if learns else np.ones(1)
    for _ in range(12):
        offsets, log_priors = _offsets(likelihood, logs)
        effects = record.effects(worked)
        if learns:
            heights = likelihood.normal(offsets, effects).log_masses
        else:
            levels = np.ones((1, len(offsets), len(record.lengths)))
            heights = likelihood.at(offsets[None], levels, levels @ effects.exposures)[0]
        inside = heights + log_priors > (heights + log_priors).max() - _DEPTH
        logs, logs_filled = _closer(logs, inside.any(axis=0))
        worked, worked_filled = _closer(worked, inside.any(axis=1))
        if logs_filled and worked_filled:
            break
    return logs, (worked[0], worked[-1])


def _closer(grid: Floats, inside: NDArray[np.bool_]) -> tuple[Floats, bool]:
    """Return as many points over the part that matters, and whether that was most of the grid."""
    if len(inside) == 1:
        return grid, True
    first, last = np.flatnonzero(inside)[[0, -1]]
    low, high = grid[max(first - 1, 0)], grid[min(last + 1, len(grid) - 1)]
    return np.linspace(low, high, len(grid)), bool(last - first >= len(grid) // 3)


def _log_normal(x: Floats | float, sd: Floats | float) -> Floats:
    return np.asarray(-0.5 * np.divide(x, sd) ** 2 - np.log(sd * math.sqrt(2 * math.pi)))


def _shifted_or_not(tree: _Branches, shift: int, most: int) -> _Branches:
    """The odds of no shift are the ratio of the posterior's density at zero to the prior's."""
    sds = np.sqrt(tree.covariances[:, shift, shift])
    odds = _log_normal(tree.means[:, shift], sds) - _log_normal(0.0, SHIFT_SD)
    priors = np.tile(np.log([AS_STATED, 1 - AS_STATED]), (len(sds), 1))
    guesses = priors + np.column_stack([odds, np.zeros(len(sds))])
    values = np.tile([0.0, math.nan], (len(sds), 1))
    return _branched(tree, shift, values, priors, guesses, most)


def _valued(tree: _Branches, shift: int, failures: float, most: int) -> _Branches:
    """The trapezoid rule, with steps no wider than the gamma that each node will give."""
    sds = np.sqrt(np.maximum(tree.covariances[:, shift, shift], 0))[:, None]
    if not (is_open := sds > 0).any():
        return tree
    step = float(np.clip(1.5 / (np.median(sds[is_open]) * math.sqrt(failures + 1)), 0.12, 0.8))
    scores: Floats = step * np.arange(-round(_REACH / step), round(_REACH / step) + 1, dtype=float)
    values = tree.means[:, shift, None] + sds * scores
    alone = np.where(scores == 0, 0.0, -np.inf)
    priors = _log_normal(values, SHIFT_SD) + np.log(np.where(is_open, sds * step, 1))
    guesses = _log_normal(scores, 1.0) + math.log(step)
    return _branched(
        tree,
        shift,
        np.where(is_open, values, math.nan),
        np.where(is_open, priors, alone),
        np.where(is_open, guesses, alone),
        most,
    )


def _branched(
    tree: _Branches, shift: int, values: Floats, priors: Floats, guesses: Floats, most: int
) -> _Branches:
    """Give each branch a child for each column of `values`. NaN leaves the shift as it was."""
    guesses = (tree.log_guesses[:, None] + guesses).ravel()
    kept, boosts = thinned(guesses, most)
    parents, chosen = kept // values.shape[1], values.ravel()[kept]
    means, covariances = tree.means[parents], tree.covariances[parents]
    rows = np.flatnonzero(~np.isnan(chosen))
    linked = covariances[rows, shift]
    gains = linked / linked[:, shift, None]
    means[rows] += gains * (chosen[rows] - means[rows, shift])[:, None]
    covariances[rows] -= gains[:, :, None] * linked[:, None, :]
    means[rows, shift] = chosen[rows]
    covariances[rows, shift] = covariances[rows, :, shift] = 0
    log_weights = tree.log_weights[parents] + priors.ravel()[kept] + boosts
    return _Branches(tree.cells[parents], means, covariances, log_weights, guesses[kept] + boosts)


def thinned(log_masses: Floats, most: int) -> tuple[Integers, Floats]:
    """Return the places of about `most` points, and the log of how many each now stands for.

    Heavy points are all kept. Light ones are taken at even steps along their running total.
    """
    places = np.flatnonzero(log_masses > log_masses.max() - 2 * _DEPTH)
    if len(places) <= most:
        return places, np.zeros(len(places))
    sizes = np.exp(_TEMPER * (log_masses[places] - log_masses.max()))
    rising = np.sort(sizes)
    # If the k heaviest are kept, the rest share the other places in proportion to their size.
    bars = rising.cumsum()[::-1][:most] / (most - np.arange(most))
    chances = np.minimum(1, sizes / bars[np.argmax(rising[::-1][:most] <= bars)])
    taken = np.diff(np.floor(chances.cumsum() + 0.5), prepend=0) > 0
    return places[taken], -np.log(chances[taken])
