"""The steps that make a life belief. Each gives, at any shapes, the density of the log hazard.

The log hazard, x, is that of the cumulative hazard at a reference age. With lives alone its density
at each shape is a gamma's. An inspection or an uncertain factor changes that, so it is tabulated.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..beliefs.degradation import Degradation
from ..errors import InputError
from ..kernels.compiled import Floats
from . import text
from .lives import LifeData
from .rows import bracket, gathered, interpolated, spaced

_REACH = 150.0  # how far, in x, a peak is sought from where its evidence puts it
_DEPTH = 45.0  # deeper than a grid, since a later result may move the weight into a tail
_FEWEST_POINTS, _MOST_POINTS, _LONGEST_STEP = 257, 1500, 0.08
_LONGEST_ROW = 100_000


class Slices(NamedTuple):
    """The joint log density, up to a constant, of each shape's row; and the range to search."""

    log_density: Callable[[Floats], Floats]
    low: Floats
    high: Floats


class LogNormal(NamedTuple):
    """The mean and the standard deviation of a log. With no spread the value is known."""

    centre: float
    spread: float

    def log_density(self, values: Floats) -> Floats:
        if not self.spread:
            return np.zeros(values.shape)
        return -0.5 * ((np.log(values) - self.centre) / self.spread) ** 2


class Step(ABC):
    @abstractmethod
    def slices(self, shapes: Floats, reference: float) -> Slices: ...


@dataclass(frozen=True, eq=False)
class Vague(Step):
    """A scale whose log is flat. It has no range until lives are added."""

    shape: LogNormal

    def slices(self, shapes: Floats, reference: float) -> Slices:
        heights = (self.shape.log_density(shapes) - np.log(shapes))[:, None]
        nowhere = np.full(len(shapes), np.inf)
        return Slices(lambda x: heights + np.zeros(x.shape), nowhere, -nowhere)


@dataclass(frozen=True, eq=False)
class NoFailures(Step):
    """Jeffreys' half failure at each shape. The shapes keep the weights that were stated."""

    shape: LogNormal
    lives: LifeData

    def slices(self, shapes: Floats, reference: float) -> Slices:
        exposures = self.lives.log_exposures(shapes, reference)
        heights = self.shape.log_density(shapes)[:, None]

        def log_density(x: Floats) -> Floats:
            expected = x + exposures[:, None]
            return heights + 0.5 * expected - _exp(expected)

        return Slices(log_density, -exposures - _REACH, -exposures + _REACH)


@dataclass(frozen=True, eq=False)
class Judged(Step):
    """Independent judgements of the shape, and of the age by which `fraction` fail."""

    shape: LogNormal
    life: LogNormal
    fraction: float

    def slices(self, shapes: Floats, reference: float) -> Slices:
        centres = log_hazard(1 - self.fraction) - shapes * (self.life.centre - math.log(reference))
        spreads = shapes * self.life.spread
        heights = (self.shape.log_density(shapes) - np.log(shapes))[:, None]
        return Slices(
            lambda x: heights - 0.5 * ((x - centres[:, None]) / spreads[:, None]) ** 2,
            centres - 12 * spreads,
            centres + 12 * spreads,
        )


@dataclass(frozen=True, eq=False)
class Observed(Step):
    """An earlier step, times the likelihood of some lives."""

    before: Step
    lives: LifeData

    def slices(self, shapes: Floats, reference: float) -> Slices:
        before, lives = self.before.slices(shapes, reference), self.lives
        exposures, timed = lives.log_exposures(shapes, reference), lives.timed.sum()
        heights = timed * np.log(shapes) + shapes * (lives.timed @ np.log(lives.times / reference))
        found = [lives.intervals(one, reference) for one in shapes] if lives.inspected.any() else []

        def log_density(x: Floats) -> Floats:
            logs = heights[:, None] + timed * x - _exp(x + exposures[:, None])
            for row, (growths, counts) in enumerate(found):
                logs[row] += _log_chance_of_failing(x[row, :, None] + growths) @ counts
            return np.asarray(before.log_density(x) + logs)

        ends = [-exposures] if np.isfinite(exposures).all() else []
        if found:
            ends += [np.array([-pick(logs) for logs, _ in found]) for pick in (np.min, np.max)]
        low = np.min([before.low, *(end - _REACH for end in ends)], axis=0)
        high = np.max([before.high, *(end + _REACH for end in ends)], axis=0)
        if isinstance(self.before, Multiplied) and not self.before.change.multiplier.fixed:
            low, high = before.low, before.high  # outside its table there is nothing to find
        return Slices(log_density, low, high)


@dataclass(frozen=True, eq=False)
class Multiplied(Step):
    """An earlier step, with every life divided by the multiplier of a degradation."""

    before: Step
    change: Degradation

    def slices(self, shapes: Floats, reference: float) -> Slices:
        before, multiplier = self.before.slices(shapes, reference), self.change.multiplier
        if multiplier.fixed:
            shifts = shapes * multiplier.sign * math.log(multiplier.start)
            return Slices(
                lambda x: before.log_density(x - shifts[:, None]),
                before.low + shifts,
                before.high + shifts,
            )
        low, high, _ = bracket(*before, _DEPTH)
        # Few failures give a long row that still ends in a cliff.
        points = int(np.clip(np.median(high - low) / _LONGEST_STEP, _FEWEST_POINTS, _MOST_POINTS))
        logs, steps = before.log_density(spaced(low, high, points)), (high - low) / (points - 1)
        tops = logs.max(1)
        heights = np.exp(logs - tops[:, None])
        # The rule must be as fine as the narrowest peak that matters, on the scale of a log life.
        widths = (heights.sum(1) * steps / shapes / 2.5)[tops >= tops.max() - 15]
        factors, log_weights = multiplier.rule(min(1e7, 1 / widths.min() ** 2))
        kept = log_weights > log_weights.max() - 28
        factors, weights = factors[kept], np.exp(log_weights[kept])
        starts, tables = low.copy(), []
        for row, shape in enumerate(shapes):
            if shape * np.ptp(factors) > _LONGEST_ROW * steps[row]:
                if tops[row] >= tops.max() - 15:
                    raise InputError(text.TOO_FINE)
                steps[row] = shape * np.ptp(factors) / points  # too light a row to matter
                heights[row] *= (high[row] - low[row]) / (points - 1) / steps[row]
            places, (kernel,) = gathered(shape * factors, steps[row], weights)
            starts[row] += places[0]
            tables.append(tops[row] + np.log(np.maximum(np.convolve(heights[row], kernel), 1e-40)))

        def log_density(x: Floats) -> Floats:
            places = (x - starts[:, None]) / steps[:, None]
            return np.array([interpolated(*row) for row in zip(tables, places, strict=True)])

        return Slices(log_density, starts, starts + steps * [len(one) - 1.001 for one in tables])


def log_hazard(reliability: float) -> float:
    return math.log(-math.log(reliability))


def _exp(logs: Floats) -> Floats:
    """Exp, which goes on rising where it would overflow, so that a search can climb back."""
    return np.asarray(np.exp(np.clip(logs, -700, 200)) * (1 + np.maximum(logs - 200, 0)))


def _log_chance_of_failing(log_hazards: Floats) -> Floats:
    inside = np.clip(log_hazards, -40, 5)
    return np.asarray(np.log(-np.expm1(-np.exp(inside))) + np.minimum(log_hazards + 40, 0))
