"""A life belief as numbers: a grid of shapes, with the log hazard's density at each."""

import math
from dataclasses import dataclass, field

import numpy as np

from ..caching import cached_property
from ..errors import InputError
from ..kernels.compiled import Floats
from . import text
from .rows import Rows, bracket, spaced
from .steps import LogNormal, Slices, Step, log_hazard

_DEPTH = 30.0  # the grid ends where the density has fallen by exp(-30)
_SHAPES = 161
_FEWEST_POINTS, _MOST_POINTS = 129, 8193
_WIDEST_LOG_SHAPE = 8.0


@dataclass(frozen=True, eq=False)
class Grid:
    """Row k is the log of the cumulative hazard at the age `reference`, given shapes[k]."""

    shapes: Floats
    rows: Rows
    reference: float

    @cached_property
    def weights(self) -> Floats:
        return np.asarray(self.rows.masses.sum(1))

    def shifts(self, age: float) -> Floats:
        """Return how much higher each row's log hazard is at this age."""
        return self.shapes * math.log(age / self.reference)

    def cuts(self, age: float, reliability: float) -> Floats:
        """Return the place in each row above which the part is short of a requirement."""
        return log_hazard(reliability) - self.shifts(age)

    def chance_short(self, age: float, reliability: float) -> float:
        return self.rows.above(self.cuts(age, reliability))


@dataclass(frozen=True, eq=False)
class Grids:
    """Finds where a belief's weight lies, and tabulates it there as finely as is asked."""

    step: Step
    shape: LogNormal
    reference: float
    _built: dict[int, Grid] = field(default_factory=dict)

    @cached_property
    def plain(self) -> Grid:
        """The coarsest grid on which a quarter of the points would give each row the same mass."""
        points = _FEWEST_POINTS
        while points <= _MOST_POINTS:
            grid = self._with(points)
            if np.abs(4 * grid.rows.masses[:, ::4].sum(1) - grid.weights).sum() < 1e-6:
                self._refuse_cut_off(grid)
                return grid
            points = 2 * points - 1
        raise InputError(text.TOO_FINE)

    def for_failures(self, failures: int) -> Grid:
        """Return a grid that can also follow the chance of this many failures, which is narrow."""
        grid = self.plain
        while grid.weights @ grid.rows.steps > 0.25 / math.sqrt(failures + 1):
            points = 2 * grid.rows.masses.shape[1] - 1
            if points > _MOST_POINTS:
                break
            grid = self._with(points)
        return grid

    def _with(self, points: int) -> Grid:
        if points not in self._built:
            shapes, slices = self._found
            steps = (slices.high - slices.low) / (points - 1)
            logs = slices.log_density(spaced(slices.low, slices.high, points))
            masses = np.exp(np.maximum(logs - logs.max(), -700)) * steps[:, None]
            rows = Rows(slices.low, steps, masses / masses.sum())
            self._built[points] = Grid(shapes, rows, self.reference)
        return self._built[points]

    @cached_property
    def _found(self) -> tuple[Floats, Slices]:
        shapes = np.exp(self._log_shapes())
        slices = self.step.slices(shapes, self.reference)
        low, high, _ = bracket(*slices, _DEPTH)
        if not (high > low).all():
            raise InputError(text.TOO_FINE)
        return shapes, Slices(slices.log_density, low, high)

    def _log_shapes(self) -> Floats:
        if not self.shape.spread:
            return np.array([self.shape.centre])

        def marginal(logs: Floats) -> Floats:
            return bracket(*self.step.slices(np.exp(logs[0]), self.reference), _DEPTH)[2][None]

        widest = np.array([_WIDEST_LOG_SHAPE])
        low, high, _ = bracket(marginal, -widest, widest, _DEPTH)
        return np.linspace(low[0], high[0], _SHAPES)

    def _refuse_cut_off(self, grid: Grid) -> None:
        if len(grid.shapes) > 1 and grid.weights[[0, -1]].sum() > 1e-5:
            raise InputError(text.NO_SHAPE, "shape")
        if grid.rows.masses[:, [0, -1]].sum() > 1e-7:
            raise InputError(text.OUT_OF_REACH)
