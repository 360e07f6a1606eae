"""Draws of a design's mean failure rate, each with how much the units differ around it.

A test's count is then negative binomial, and depends on how many units share the test.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import optimize, special

from ...kernels.compiled import Floats, Integers
from ...kernels.risks import COLUMNS, CONSUMER, LOG_EXACT, LOG_FAIL, LOG_PASS, PRODUCER, WORST
from .mixture import Mixture, log_sum
from .sample import Sample

ALIKE = 1e-9  # the variance that stands for units that do not differ
_TINY = 1e-300
_SWEEP = 60  # the counts that a recurrence covers in the time of one incomplete beta
_LEAST_LOG = -650.0
_STRIDE, _REACH, _TOLERANCE = 0.5, 12.0, 1e-7  # in log exposure


def log_exactly(failures: Floats | float, means: Floats, shapes: Floats) -> Floats:
    """Return the log chance of a negative binomial count."""
    ways = -special.betaln(shapes, np.add(failures, 1)) - np.log(shapes + failures)
    rest = special.xlogy(failures, means / (means + shapes)) - shapes * np.log1p(means / shapes)
    return np.asarray(ways + rest)


def count_tails(failures: Floats | float, means: Floats, shapes: Floats) -> Floats:
    """Return the chances of at most `failures` and of more, stacked."""
    first, share = np.add(failures, 1), means / (means + shapes)
    above = special.betainc(first, shapes, share)
    below = special.betainc(shapes, first, shapes / (means + shapes))
    return np.array([np.where(above < 0.5, 1 - above, below), above])


def first_crossing(excess: Callable[[float], float], start: float) -> float:
    """Return the least length from `start` up at which `excess` is at most zero.

    A long test of a few units shows those units and not the design, so the risk can rise again.
    Where it never gets to zero, return the length beyond which more testing gains next to nothing.
    """

    def at(log_length: float) -> float:
        return excess(math.exp(log_length))

    logs, values = [math.log(start)], [excess(start)]
    if values[0] <= 0:
        return start
    moving = 0.0  # how far the search has come since the risk first moved
    while values[-1] > 0 and moving < _REACH and len(logs) < 150:
        logs.append(logs[-1] + _STRIDE)
        values.append(at(logs[-1]))
        moving += _STRIDE * (moving > 0 or abs(values[-1] - values[0]) > 1e-3)
    low, high = logs[-2:]
    if values[-1] > 0:
        best = int(np.argmin(values))
        low, high = logs[max(best - 1, 0)], logs[min(best + 1, len(logs) - 1)]
        dip = optimize.minimize_scalar(at, bounds=(low, high), options={"xatol": 0.01})
        if dip.fun > 0:
            return math.exp(logs[int(np.argmax(np.array(values) < values[best] + 1e-3))])
        high = float(dip.x)
    return math.exp(optimize.brentq(at, low, high, xtol=_TOLERANCE / 2) + _TOLERANCE)


@dataclass(frozen=True, eq=False)
class UnitSample(Sample):
    """`variances` is that of one unit's rate over the mean. `units` new ones share a test."""

    variances: Floats = field(kw_only=True)
    units: int = 1

    @classmethod
    def pooled(cls, parts: Sequence[Sample | Mixture], weights: Sequence[float]) -> "UnitSample":
        """Return the pool of these parts, in some of which the units are alike."""
        samples = [
            part if isinstance(part, Sample) else Sample.joined([part], [1]) for part in parts
        ]
        whole = Sample.joined(samples, weights)
        variances = [
            one.variances if isinstance(one, UnitSample) else np.full(len(one.rates), ALIKE)
            for one in samples
        ]
        return cls(
            whole.rates,
            whole.log_weights,
            whole.efficiency,
            whole.least_shape,
            whole.clock,
            units=min(one.units for one in samples if isinstance(one, UnitSample)),
            variances=np.concatenate(variances),
        )

    @property
    def shapes(self) -> Floats:
        """The gamma shape of the tested units' mean rate."""
        return self.units / self.variances

    def updated(self, failures: int, exposure: float, weight: float) -> tuple["UnitSample", float]:
        logs = log_exactly(failures, self.means(exposure), self.shapes) + math.lgamma(failures + 1)
        joint = self.log_weights + weight * logs
        evidence = log_sum(joint)
        moved = super().updated(failures, exposure, weight)[0]
        return replace(
            self, log_weights=joint - evidence, least_shape=moved.least_shape, clock=moved.clock
        ), evidence

    def moment(self, power: float) -> float:
        # The units might differ so much that all those seen were far better than the mean.
        return math.inf if power > 0 else super().moment(power)

    def chance_of_at_most(self, failures: int, exposure: float) -> float:
        passes = count_tails(failures, self.means(exposure), self.shapes)[0]
        return min(1.0, float(self.weights @ passes))

    def chance_of_any(self, exposure: float) -> float:
        logs = -np.log1p(self.rates * exposure * self.variances) / self.variances
        return float(self.weights @ -np.expm1(logs))

    def chance_of_finishing(self, failures: int, exposure: float, spare: int, left: float) -> float:
        """Return the chance of at most `spare` more failures, on the units already under test."""
        weights, so_far = self.updated(failures, exposure, 1)[0].weights, self.means(exposure)
        shapes = self.shapes + failures
        means = (self.means(exposure + left) - so_far) * shapes / (self.shapes + so_far)
        return min(1.0, float(weights @ count_tails(spare, means, shapes)[0]))

    def drawn_means(
        self, chosen: Integers, exposure: float, generator: np.random.Generator
    ) -> Floats:
        shapes = self.shapes[chosen]
        return np.asarray(generator.gamma(shapes, self.means(exposure)[chosen] / shapes))

    def plan_rows(
        self, exposures: Floats, allowed: Integers, requirement: float, objective: float
    ) -> Floats:
        """There are no errors, since the draws are a lattice and not random."""
        weights = self.weights
        parts = np.array([self.rates * requirement >= 1, self.rates * objective <= 1]) * weights
        parts = np.vstack([parts, weights])
        rows = np.zeros((len(exposures), COLUMNS))
        for exposure in np.unique(exposures):
            same = exposures == exposure
            exactly, passes, fails = self._sums(float(exposure), allowed[same], parts)
            for column, share in ((CONSUMER, passes), (WORST, exactly)):
                rows[same, column] = np.where(
                    share[2] > 0, share[0] / np.maximum(share[2], _TINY), 1
                )
            rows[same, PRODUCER] = np.minimum(1, fails[1] / np.maximum(fails[2], _TINY))
            for column, share in ((LOG_PASS, passes), (LOG_FAIL, fails), (LOG_EXACT, exactly)):
                rows[same, column] = np.log(np.clip(share[2], _TINY, 1))
        return rows

    def _sums(self, exposure: float, allowed: Integers, parts: Floats) -> Floats:
        """Return the chances of exactly, at most and over each count, summed over each part."""
        means, shapes = self.means(exposure), self.shapes
        allowed = allowed if exposure else 0 * allowed
        if allowed.max() > _SWEEP * len(allowed):
            chances = (
                np.vstack([np.exp(log_exactly(n, means, shapes)), count_tails(n, means, shapes)])
                for n in allowed.tolist()
            )
            return np.stack([one @ parts.T for one in chances], axis=-1)
        logs, share = -shapes * np.log1p(means / shapes), means / (means + shapes)
        # A first term too small for a float is held as a log, until the terms have grown.
        deep = np.flatnonzero((logs < _LEAST_LOG) & (means < 2 * allowed.max()))
        term, logs = np.exp(logs), logs[deep]
        exactly = np.empty((len(parts), allowed.max() + 1))
        for count in range(allowed.max() + 1):
            exactly[:, count] = parts @ term
            ratios = share * ((shapes + count) / (count + 1))
            term *= ratios
            if len(deep):
                logs += np.log(ratios[deep])
                term[deep] = np.exp(logs)
        passes = exactly.cumsum(1)
        fails = parts.sum(1, keepdims=True) - passes
        return np.array([exactly, passes, np.where(fails > 1e-12, fails, 0)])[..., allowed]

    def shortest(self, allowed: Integers, requirement: float, risk: float) -> Floats:
        def length(most: int) -> float:
            def excess(exposure: float) -> float:
                plan = np.array([exposure]), np.array([most])
                return float(self.plan_rows(*plan, requirement, requirement)[0, CONSUMER]) - risk

            start = (1 + most) * requirement / 8
            while excess(start) <= 0 and start > 1e-12 * requirement:
                start /= 8
            return first_crossing(excess, start)

        return np.array([length(most) for most in allowed.tolist()])
