"""The factor by which a rate will change, as predicted from how it changed in past programmes.

This is a meta-analytic predictive prior (Neuenschwander et al., 2010).
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from ...caching import cached_property
from ...kernels.compiled import Floats
from .mixture import log_sum
from .multiplier import Multiplier

Programme = tuple[int, float, int, float]  # DT's failures and exposure, and then OT's

_SPREAD_PRIOR = 0.5  # the scale of the half-normal on the spread between programmes
_SPREADS = 3.0 * np.linspace(0, 1, 301)[1::2] ** 2  # midpoints, closer together near zero
_TAIL = 1e-6  # cut off each end, since the far tails would cost most of every later step


def log_ratios(programmes: tuple[Programme, ...]) -> tuple[Floats, Floats]:
    """Return the log of each programme's OT rate over its DT rate, and that log's variance."""
    before, tested, after, operated = np.array(programmes, dtype=float).T
    logs = np.log((after + 0.5) / operated) - np.log((before + 0.5) / tested)
    return logs, 1 / (after + 0.5) + 1 / (before + 0.5)


@dataclass(frozen=True)
class LearntMultiplier(Multiplier):
    """Its log is a mixture of normals. `start` and `end` only say that it is never 0."""

    start: float = 1.0
    end: float = math.inf
    sign: int = 1
    programmes: tuple[Programme, ...] = ()

    @cached_property
    def _normals(self) -> tuple[Floats, Floats, Floats]:
        """The weight, mean and standard deviation at each value of the spread."""
        logs, variances = log_ratios(self.programmes)
        precisions = 1 / (variances + _SPREADS[:, None] ** 2)
        variance = 1 / (1 + precisions.sum(1))
        mean = variance * (precisions @ logs)
        fit = np.log(variance) + np.log(precisions).sum(1) - precisions @ logs**2
        fit += mean**2 / variance - (_SPREADS / _SPREAD_PRIOR) ** 2
        weights = special.softmax(fit / 2 + np.log(_SPREADS) / 2)
        kept = weights > 1e-12
        return weights[kept], mean[kept], np.sqrt(variance + _SPREADS**2)[kept]

    def _below(self, logs: Floats | float) -> Floats:
        weights, means, sds = self._normals
        return np.asarray(special.ndtr(np.subtract.outer(logs, means) / sds) @ weights)

    @cached_property
    def _ends(self) -> tuple[float, float]:
        def end(chance: float) -> float:
            return optimize.brentq(lambda x: float(self._below(x)) - chance, -50, 50)

        return end(_TAIL), end(1 - _TAIL)

    def _grid(self, step: float) -> Floats:
        low, high = self._ends
        return np.linspace(low, high, min(200_000, math.ceil((high - low) / step) + 1))

    def rule(self, shape: float) -> tuple[Floats, Floats]:
        weights, means, sds = self._normals
        logs = self._grid(0.7 / math.sqrt(4 + shape + 1 / sds.min() ** 2))
        heights = np.exp(-0.5 * (np.subtract.outer(logs, means) / sds) ** 2) @ (weights / sds)
        log_weights = np.log(np.maximum(heights, 1e-300))
        return logs, log_weights - log_sum(log_weights)

    def quantiles(self, chances: Floats) -> Floats:
        scores, logs = self._scores
        return np.asarray(np.exp(np.interp(special.ndtri(chances), scores, logs)))

    @cached_property
    def _scores(self) -> tuple[Floats, Floats]:
        logs = self._grid(self._normals[2].min() / 20)
        return special.ndtri(self._below(logs)), logs
