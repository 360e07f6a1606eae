"""The failure rates at each node of the rule, and the few gammas that stand for all the nodes."""

import numpy as np
from scipy import sparse

from ...caching import cached_property
from ...kernels.compiled import Floats, Integers
from ..projection.prior import Population
from ..projection.rates import Moments, Rates, State
from .likelihood import Likelihood, Stated, levels_of
from .nodes import nodes_for, thinned
from .record import Record

_DEPTH, _TAIL = 25.0, 1e-5
_BIN, _MOST_BINS = 0.5, 80  # the width is in standard deviations of one node's gamma
_BANDS, _FORECAST_NODES = 8, 300


class Posterior:
    """Arrays have a row for each node. Rates are those of the last phase's conditions."""

    def __init__(self, record: Record, stated: Stated | None, *, learns: bool = True) -> None:
        likelihood = Likelihood(record, stated)
        nodes = nodes_for(likelihood, learns=learns)
        effects, levels = record.effects(nodes.worked), levels_of(nodes.steps)
        exposures = np.empty((len(levels), len(record.examples)))
        for place, own in enumerate(effects.exposures):
            rows = nodes.places == place
            exposures[rows] = levels[rows] @ own
        logs, size = likelihood.at(nodes.offsets, levels, exposures)
        logs += nodes.log_weights + effects.log_likelihoods[nodes.places]
        rows = logs > logs.max() - _DEPTH
        weights, places = np.exp(logs[rows] - logs.max()), nodes.places[rows]

        self.record, self.weights = record, weights / weights.sum()
        self.worked, self.offsets = nodes.worked[places], nodes.offsets[rows]
        self.shifts = np.exp(nodes.steps[rows])
        self.size = Moments(size.mean[rows], size.variance[rows])
        now = levels[rows, -1]
        # Before its latest fix, a mode's rate is a gamma with this scale and its count as shape.
        self.scales = effects.levels[places] * now[:, None]
        self.scales /= self.offsets[:, None] + exposures[rows]
        self.kept = effects.kept[places]
        self._seen: dict[State, Moments] = {}
        self.unseen_scale = now / (self.offsets + levels[rows] @ record.lengths)
        self.unseen = Moments(
            self.size.mean * self.unseen_scale,
            (self.size.mean + self.size.variance) * self.unseen_scale**2,
        )

    def _seen_rate(self, state: State) -> Moments:
        """Return the mean and variance of the seen modes' total rate."""
        record, own, scales = self.record, self.record.examples, self.scales
        counts, doubt = record.counts, np.zeros(len(self.weights))
        if state == "during" and record.after[-1].any():
            fixed = record.after[-1, own] / record.lengths[-1]
            scales = scales * (1 - fixed * (1 - self.kept))
        elif state == "after":
            squares = record.by_kind(counts * (counts + 1) * record.spreads**2)
            doubt = self.worked**2 * (scales**2 @ squares) if squares.any() else doubt
            scales = scales * self.kept
        return Moments(scales @ record.by_kind(counts), scales**2 @ record.by_kind(counts) + doubt)

    def total(self, state: State, future_fef: float = 0.0) -> Moments:
        """Return those of the whole rate, with the unseen modes fixed by a stated FEF."""
        if state not in self._seen:
            self._seen[state] = self._seen_rate(state)
        seen, unseen = self._seen[state], self.unseen.times(1 - self.worked * future_fef)
        return Moments(seen.mean + unseen.mean, seen.variance + unseen.variance)

    def gammas(self, total: Moments) -> tuple[Floats, Floats, Floats]:
        """Return the means, variances and weights of a few gammas that stand for the nodes'.

        Every later step pays for each gamma, so nodes that are nearly alike are merged.
        """
        weights, shares = _shares(self._bins(total, _BIN), self.weights)
        return *_merged(total, shares), weights

    @cached_property
    def rates(self) -> Rates:
        """Each mode's rate, in groups of nodes within which the modes hardly move together."""
        record, after = self.record, self.total("after")
        bands = np.floor(self.worked * _BANDS).astype(np.int64)  # a share of 1 has its own
        weights, shares = _shares(self._bins(after, 2 * _BIN) * (_BANDS + 1) + bands, self.weights)

        def by_mode(values: Floats) -> Floats:
            return np.asarray((shares @ values)[:, record.kinds] * record.counts)

        fixed = self.scales * self.kept
        doubt = by_mode((self.scales * self.worked[:, None]) ** 2)
        doubt *= (record.counts + 1) * record.spreads**2
        modes = Moments(by_mode(fixed), by_mode(fixed**2) + doubt)
        # What the modes do share is put with the unseen ones, so that the total is right.
        rest = _merged(after, shares).variance - modes.variance.sum(1)
        return Rates(
            weights,
            Moments(by_mode(self.scales), by_mode(self.scales**2)),
            modes,
            Moments(shares @ self.unseen.mean, np.maximum(rest, shares @ self.unseen.variance)),
            record.fefs[-1] * float(self.weights @ self.worked),
            shares @ self.worked,
        )

    def population(self, like: Population) -> Population:
        """Return the population that forecasts new modes in the last phase's conditions."""
        rows, boosts = thinned(np.log(self.weights), _FORECAST_NODES)
        weights = self.weights[rows] * np.exp(boosts)
        sizes, variances = self.size.mean[rows], self.size.variance[rows]
        shapes = sizes**2 / np.maximum(variances, 1e-12 * sizes**2)
        offsets = 1 / self.unseen_scale[rows] - self.record.lengths.sum()
        return Population(weights / weights.sum(), offsets, sizes, shapes, like.summary, like.note)

    def draws(self, generator: np.random.Generator, count: int) -> tuple[Floats, Floats]:
        """Return draws of the rate as the last phase began, and of what each fix took off it."""
        rows, kinds = generator.choice(len(self.weights), count, p=self.weights), self.record.kinds
        rates = generator.gamma(self.record.counts, self.scales[rows][:, kinds])
        mean, variance = self.unseen.mean[rows], self.unseen.variance[rows]
        unseen = generator.gamma(mean**2 / variance, variance / mean)
        return rates.sum(1) + unseen, rates * (1 - self.kept[rows][:, kinds])

    def _bins(self, total: Moments, width: float) -> Integers:
        logs = np.log(total.mean)
        order = np.argsort(logs)
        low, high = np.interp([_TAIL, 1 - _TAIL], self.weights[order].cumsum(), logs[order])
        spread = float(self.weights @ (np.sqrt(total.variance) / total.mean))
        width = max(width * min(spread, 0.5), (high - low) / _MOST_BINS)
        places = (np.clip(logs, low - width, high + width) - self.weights @ logs) / width
        return np.asarray(np.round(places), dtype=np.int64)


def _shares(labels: Integers, weights: Floats) -> tuple[Floats, sparse.csr_array]:
    """Return each group's weight, and the matrix that averages over the nodes in each."""
    groups = np.unique(labels, return_inverse=True)[1]
    masses = np.bincount(groups, weights).astype(float)
    return masses, sparse.csr_array((weights / masses[groups], (groups, np.arange(len(groups)))))


def _merged(total: Moments, shares: sparse.csr_array) -> Moments:
    means = shares @ total.mean
    own = means[shares.tocsc().indices]  # each node is in one group
    return Moments(means, shares @ (total.variance + (total.mean - own) ** 2))
