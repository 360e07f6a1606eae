"""The system's failure rate as a sum over modes, and its MTBF under many choices of fixes."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from ...kernels import modes as kernels
from ...kernels.compiled import Floats
from .evidence import ModeEvidence
from .prior import Population

State = Literal["before", "during", "after"]  # the last phase's fixes


class Moments(NamedTuple):
    """The first axis is that of the population's nodes."""

    mean: Floats
    variance: Floats

    def times(self, factor: float | Floats) -> "Moments":
        return Moments(factor * self.mean, factor**2 * self.variance)


@dataclass(frozen=True, eq=False)
class Rates:
    """Each mode's rate before and after this phase's fix, and that of the unseen modes."""

    weights: Floats
    before: Moments
    after: Moments
    unseen: Moments
    fefs: Floats  # posterior means
    worked: Floats  # at each node, the share of its stated FEF that a fix achieves

    @classmethod
    def of(cls, evidence: ModeEvidence, population: Population) -> "Rates":
        moments, weights = evidence.moments(population.offsets), population.weights
        return cls(
            weights,
            Moments(moments[kernels.MEAN_BEFORE], moments[kernels.VARIANCE_BEFORE]),
            Moments(moments[kernels.MEAN_AFTER], moments[kernels.VARIANCE_AFTER]),
            Moments(*population.unseen(evidence.exposure)),
            1 - weights @ moments[kernels.KEPT],
            np.ones(len(weights)),
        )

    def total(self, modes: Moments, unseen_kept: float = 1.0) -> Moments:
        rest = self.unseen.times(unseen_kept)
        return Moments(modes.mean.sum(1) + rest.mean, modes.variance.sum(1) + rest.variance)

    def mtbfs(self, cases: Moments, below: float) -> Floats:
        """For each column of `cases`, the MTBF with this chance of a lower one.

        Newton's method, since a thousand `Belief`s would take a second.
        """
        shapes, rates = cases.mean**2 / cases.variance, cases.mean / cases.variance
        quantiles = np.maximum(special.gammainccinv(shapes, below) / rates, 1e-300)
        low, high = np.log(quantiles.min(0)), np.log(quantiles.max(0))
        guess, log_gammas = self.weights @ np.log(quantiles), special.gammaln(shapes)
        for _ in range(100):
            z = rates * np.exp(guess)
            excess = self.weights @ special.gammaincc(shapes, z) - below
            if (np.abs(excess) < 1e-11).all() or (high - low < 1e-12).all():
                break
            low, high = np.where(excess > 0, guess, low), np.where(excess > 0, high, guess)
            slope = self.weights @ np.exp(special.xlogy(shapes, z) - z - log_gammas)
            step = guess + excess / np.maximum(slope, 1e-300)
            guess = np.where((step >= low) & (step <= high), step, (low + high) / 2)
        return np.asarray(np.exp(-guess))
