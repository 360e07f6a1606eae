"""The chance of the record, given the prior's 1 / β, how well the fixes work, and the shifts.

Every mode's rate is integrated out, and so is the number of modes. See docs/methods/learning.md.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from ...kernels.compiled import Floats
from .record import Effects, Record

SHIFT_SD = 0.7  # of the log of a phase's shift, if it has one
_NEWTON_STEPS, _CLOSE = 40, 0.02  # in standard deviations; it only places the nodes


@dataclass(frozen=True, eq=False)
class Stated:
    """A prior with a known 1 / β, and weighted values of its size λ_B / β."""

    offset: float
    sizes: Floats
    log_weights: Floats


class Size(NamedTuple):
    """The mean and variance of λ_B / β, and the log likelihood of the number of modes seen."""

    mean: Floats
    variance: Floats
    log_likelihood: Floats


def size_given(stated: Stated | None, seen: int, spans: Floats) -> Size:
    """Return what `seen` modes say of the size, where `spans` is log(1 + β × exposure)."""
    if stated is None:
        shapes = seen + np.exp(-spans) / 2
        logs = special.gammaln(shapes) - seen * np.log(spans)
        return Size(shapes / spans, shapes / spans**2, logs)
    logs = stated.log_weights + seen * np.log(stated.sizes) - spans[..., None] * stated.sizes
    top = logs.max(-1)
    weights = np.exp(logs - top[..., None])
    total = weights.sum(-1)
    mean = weights @ stated.sizes / total
    variance = (weights * (stated.sizes - mean[..., None]) ** 2).sum(-1) / total
    return Size(mean, variance, top + np.log(total))


def levels_of(steps: Floats) -> Floats:
    """Return each phase's rates over the first's, from the log shifts between phases."""
    first = np.zeros((*steps.shape[:-1], 1))
    return np.asarray(np.exp(np.concatenate([first, steps.cumsum(-1)], -1)))


class Normal(NamedTuple):
    """For each cell, a normal that is near the posterior of the log shifts, and the cell's mass."""

    means: Floats
    covariances: Floats
    log_masses: Floats


@dataclass(frozen=True, eq=False)
class Likelihood:
    record: Record
    stated: Stated | None

    def at(self, offsets: Floats, levels: Floats, exposures: Floats) -> tuple[Floats, Size]:
        """Return the log likelihood, less `Effects.log_likelihoods`, and the size's posterior.

        `exposures` holds each kind of mode's, with the shifts counted.
        """
        record = self.record
        size = size_given(self.stated, record.seen, np.log1p(levels @ record.lengths / offsets))
        modes = np.log(offsets[..., None] + exposures) @ record.by_kind(record.counts)
        return size.log_likelihood + np.log(levels) @ record.failures.sum(1) - modes, size

    def normal(self, offsets: Floats, effects: Effects) -> Normal:
        """Return Laplace's approximation, by share achieved and offset, if every phase shifts."""
        record, own = self.record, effects.exposures
        phases, counts = len(record.lengths), record.by_kind(record.counts)
        offsets = np.broadcast_to(offsets, (len(own), len(offsets)))
        steps = np.zeros((*offsets.shape, phases - 1))
        onward = np.tri(phases, phases - 1, -1)  # which phases each shift reaches
        across = own.swapaxes(1, 2)
        for _ in range(_NEWTON_STEPS):
            levels = levels_of(steps)
            exposures = levels @ own
            logs, size = self.at(offsets, levels, exposures)
            scales = 1 / (offsets[..., None] + exposures)
            spans = levels * record.lengths
            unseen = spans / (offsets + spans.sum(-1))[..., None]
            expected = levels * ((counts * scales) @ across) + size.mean[..., None] * unseen
            squares = counts * scales**2
            shared = np.stack([(squares * own[:, None, p]) @ across for p in range(phases)], -1)
            # The cap keeps the matrix positive where the likelihood is not quite concave.
            pull = np.minimum(size.mean + size.variance, size.mean / unseen.sum(-1))
            curvature = (
                expected[..., None] * np.eye(phases)
                - shared * levels[..., None] * levels[..., None, :]
                - pull[..., None, None] * unseen[..., None] * unseen[..., None, :]
            )
            precision = onward.T @ curvature @ onward + np.eye(phases - 1) / SHIFT_SD**2
            covariances = np.linalg.inv(precision)
            slope = (record.failures.sum(1) - expected) @ onward - steps / SHIFT_SD**2
            move = (covariances @ slope[..., None])[..., 0]
            logs += effects.log_likelihoods[:, None] - (steps**2).sum(-1) / (2 * SHIFT_SD**2)
            steps = steps + move / np.abs(move).max(-1, initial=1.0, keepdims=True)
            if (move * slope).sum(-1).max() < _CLOSE**2:
                break
        return Normal(steps, covariances, logs - np.linalg.slogdet(precision)[1] / 2)
