"""A fleet model with its draws, and the quantities that every result is made from."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .. import checks
from ..caching import cached_property
from ..kernels.compiled import Floats, Integers
from ..kernels.fleet_modes import COMMON
from ..sampling.diagnostics import Diagnostics
from ..sampling.variables import Variable
from .model import Draws, FleetModel

_MOST_TERMS, _FEWEST_ROWS, _MOST_ROWS = 1_000_000, 100, 4000  # for checks against the data


class Place(NamedTuple):
    """What an MTBF is about. No unit means the average of the units' rates."""

    unit: int | None
    phase: int
    horizon: float


@dataclass(frozen=True, eq=False)
class Posterior:
    model: FleetModel
    draws: Draws
    variables: dict[str, Variable]
    diagnostics: Diagnostics

    def place(self, unit: object, phase: object, horizon: float | None) -> Place:
        """Check the user's choice. By default it is the average unit in the last phase."""
        data = self.model.data
        return Place(
            None if unit is None else data.index("unit", unit),
            len(data.phases) - 1 if phase is None else data.index("phase", phase),
            data.horizon if horizon is None else checks.positive("horizon", horizon),
        )

    def places(self, horizon: float) -> list[Place]:
        """Return each unit in each phase, and then the average of several units."""
        units, phases = self.model.data.exposures.shape
        subjects = [*range(units), None] if units > 1 else [0]
        return [Place(unit, phase, horizon) for unit in subjects for phase in range(phases)]

    def counts(self, place: Place) -> Floats:
        """Return the failures to expect within the horizon, by draw and mode."""
        return self.draws.counts(place.unit, place.phase, place.horizon / self.model.data.typical)

    def in_test(self, unit: int | None, phase: int) -> tuple[Floats, slice]:
        """Return the failures expected in what was really run, by draw and mode; and which draws.

        No unit means all of them together.
        """
        exposures, units, rows = self.exposures(unit, phase)
        return (np.exp(self.draws.log_rates[rows][:, :, units]) * exposures).sum(2), rows

    def exposures(self, unit: int | None, phase: int | None) -> tuple[Floats, Integers, slice]:
        """Return what multiplies a rate to give a mean count, by draw, mode and watched stretch.

        None means every unit or phase. Also return each stretch's unit, and which draws were used.
        """
        data = self.model.data
        units, phases, starts, ends = data.stretches()
        own = np.ones(len(units), bool)
        for chosen, labels in ((unit, units), (phase, phases)):
            own &= chosen is None or labels == chosen
        starts, ends = starts[own] / data.typical, ends[:, own] / data.typical
        most = int(np.clip(_MOST_TERMS // max(1, ends.size), _FEWEST_ROWS, _MOST_ROWS))
        rows = slice(None, None, math.ceil(len(self.draws.shapes) / most))
        shapes = self.draws.shapes[rows, :, None] if self.model.weibull else 1.0
        levels = np.exp(self.draws.log_levels[rows])[:, :, phases[own]]
        return levels * (ends**shapes - starts**shapes), units[own], rows

    def least_shape(self, unit: int | None) -> float:
        """Return the least sum of the gamma shapes of the rates that are added up."""
        counts, common = self.model.problem.unit_counts, self.model.kinds == COMMON
        own = counts.sum() if unit is None else counts[common].sum() + counts[~common, unit].sum()
        shapes = self.variables.get("a")
        return float(own + (shapes.draws.sum(0).min() if shapes else 0.0))

    @cached_property
    def deviances(self) -> tuple[Floats, Floats]:
        return self.model.deviances(self.draws)

    @property
    def dics(self) -> Floats:
        """By mode."""
        return 2 * self.deviances[0] - self.deviances[1]
