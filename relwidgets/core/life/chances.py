"""The chances of a life test's results, under a belief and under the worst truth."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from ..caching import cached_property
from ..kernels.compiled import Floats
from .belief import LifeBelief
from .rows import gathered

MOST_UNITS, MOST_FAILURES = 100_000, 50
LEAST_CHANCE = 1e-8  # a rarer result lies too near the grid's edge to condition on
_LOG_HAZARDS = (-36.0, 4.0)  # outside these, no unit fails or all do


class Requirement(NamedTuple):
    """At least the share `reliability` must survive to `age`."""

    age: float
    reliability: float


class Chances(NamedTuple):
    """What one plan gives. The risks allow for doubt, and are NaN if it can hardly be passed."""

    pass_probability: float
    consumer_risk: float
    worst_risk: float
    producer_risk: float
    wrong_pass: float  # the chance of being short and passing, without the doubt
    wrong_fail: float


@dataclass(frozen=True, eq=False)
class Bench:
    """All the plans of one duration that allow up to `most_failures`.

    A result depends on the part only through its cumulative hazard at the duration. So the belief
    is gathered once onto that one axis, with the weight of the parts that are short kept apart.
    """

    life: LifeBelief
    required: Requirement
    duration: float
    most_failures: int
    doubt: float = 0.0

    @cached_property
    def _axis(self) -> tuple[Floats, Floats, Floats]:
        """The hazards, the logs of the chances of failing, and the weights of all and of short."""
        grid = self.life.grids.for_failures(self.most_failures)
        masses, short = grid.rows.masses, grid.rows.masses_above(grid.cuts(*self.required))
        kept = masses > 1e-17
        logs = (grid.rows.places + grid.shifts(self.duration)[:, None])[kept]
        step = 0.04 / math.sqrt(self.most_failures + 1)
        places, weights = gathered(np.clip(logs, *_LOG_HAZARDS), step, masses[kept], short[kept])
        hazards = np.exp(places)
        return hazards, np.log(-np.expm1(-hazards)), np.array(weights).T

    def counts(self, units: int, most: int) -> Floats:
        """Return the chance of each count of failures up to `most`, and that of it and short."""
        hazards, log_failing, weights = self._axis
        failed = np.arange(most + 1.0)[:, None]
        logs = _log_choose(units, failed) + failed * log_failing - (units - failed) * hazards
        return np.maximum(np.exp(np.maximum(logs, -700)) @ weights, 0)

    def chances(self, units: int, allowed: int) -> Chances:
        return self.from_counts(units, self.counts(units, allowed))

    def from_counts(self, units: int, counts: Floats) -> Chances:
        """Return the chances of the plan that allows the last of these counts."""
        allowed, (passing, wrong_pass) = len(counts) - 1, counts.sum(0)
        passing = min(passing, 1.0)
        wrong_fail = max(0.0, 1 - self._short - (passing - wrong_pass))
        lucky, exact, unlucky = self.worst_cases(units, allowed) if self.doubt else (0.0, 0.0, 0.0)
        return Chances(
            float(passing),
            self._risk(wrong_pass, passing, lucky),
            self._risk(counts[-1, 1], counts[-1, 0], exact),
            self._risk(wrong_fail, 1 - passing, unlucky),
            float(wrong_pass),
            float(wrong_fail),
        )

    def worst_cases(self, units: int, allowed: int) -> tuple[float, float, float]:
        """Return the most that any Weibull part could make of three chances.

        They are that a short part passes, that it has exactly the failures allowed, and that a good
        part fails. A steep enough shape hides every failure from a test that ends before the
        required age, and a flat enough one adds no failures after it.
        """
        (age, reliability), duration = self.required, self.duration
        least = 1 - reliability if duration >= age else 0.0
        most = 1 - reliability if duration <= age else 1.0
        likeliest = max(least, allowed / units)
        log_exact = (
            _log_choose(units, np.array(float(allowed)))
            + special.xlogy(allowed, likeliest)
            + special.xlog1py(units - allowed, -likeliest)
        )
        passes, fails = special.bdtr(allowed, units, least), special.bdtrc(allowed, units, most)
        return float(passes), float(np.exp(log_exact)), float(fails)

    @cached_property
    def _short(self) -> float:
        return float(self._axis[2][:, 1].sum())

    def _risk(self, wrong: float, whole: float, worst: float) -> float:
        kept, doubted = 1 - self.doubt, self.doubt * worst
        if kept * whole + doubted < LEAST_CHANCE:
            return math.nan
        return float(min(1.0, (kept * wrong + doubted) / (kept * whole + doubted)))


def _log_choose(units: int, failed: Floats) -> Floats:
    return np.asarray(-math.log(units + 1) - special.betaln(failed + 1, units - failed + 1))
