"""The risks of many plans at once: units against duration, for one number of allowed failures."""

import math
from dataclasses import dataclass

import numpy as np

from ..kernels.compiled import Floats
from .chances import Bench
from .plan import LifePlan, classical_units
from .plans import LifePlans

_COLUMNS, _ROWS = 24, 30
_WIDEST = 2.5  # times the required age, unless the plan is longer


@dataclass(frozen=True, eq=False)
class LifeMap:
    """The arrays of two dimensions have a row for each of `units`, and a column for each duration.

    `risk` is the one that the plans limit. `classical` is the classical units for each duration.
    """

    durations: Floats
    units: Floats
    allowed_failures: int
    pass_probability: Floats
    risk: Floats
    feasible: Floats
    classical: Floats

    def nearest(self, duration: float, units: float) -> LifePlan:
        return LifePlan(
            units=int(self.units[np.abs(self.units - units).argmin()]),
            duration=float(self.durations[np.abs(self.durations - duration).argmin()]),
            allowed_failures=self.allowed_failures,
        )


def life_map(plans: LifePlans, chosen: LifePlan | None) -> LifeMap:
    """Return the map around the chosen plan, or around the smallest."""
    one, table = plans.criteria, plans.table
    allowed = chosen.allowed_failures if chosen else 0
    sizes = table.loc[table["allowed_failures"] == allowed, "units"].tolist()
    tallest = max(2 * max(sizes, default=0), 1.2 * chosen.units if chosen else 0, allowed + 12)
    stride = max(1, int(_round_step(tallest / _ROWS)))
    first = stride * (allowed // stride + 1)
    units = np.arange(first, tallest + stride, stride, dtype=float)
    longest = max(_WIDEST * one.age, 1.2 * one.duration)
    step = _round_step(longest / _COLUMNS)
    durations = np.array(
        [float(f"{step * k:.6g}") for k in range(1, math.ceil(longest / step) + 1)]
    )

    passing, risk = np.empty((2, len(units), len(durations)))
    for column, duration in enumerate(durations):
        bench = Bench(plans.life, one.required, duration, allowed, one.doubt)
        found = [bench.chances(int(size), allowed) for size in units]
        passing[:, column] = [chances.pass_probability for chances in found]
        risk[:, column] = [getattr(chances, one.limited) for chances in found]
    affordable = (units[:, None] <= (one.max_units or math.inf)) & (
        units[:, None] * durations <= (one.max_exposure or math.inf)
    )
    classical = [
        classical_units(one.required, one.consumer_risk, plans.classical_shape, duration, allowed)
        for duration in durations
    ]
    feasible = ((risk <= one.consumer_risk) & affordable).astype(float)
    return LifeMap(durations, units, allowed, passing, risk, feasible, np.array(classical, float))


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(size * decade for size in (1, 2, 5, 10) if size * decade >= least)
