"""A life test's plan, and the classical way to size one."""

import math
from dataclasses import asdict, dataclass

import numpy as np
from scipy import special

from .. import checks
from ..code import Expression, call
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Reproducible
from . import text
from .belief import LARGEST_SHAPE, SMALLEST_SHAPE, LifeBelief
from .chances import MOST_FAILURES, MOST_UNITS, Requirement


@dataclass(frozen=True, kw_only=True, repr=False)
class LifePlan(Reproducible):
    """A test of several units, each run for the same time. A unit that fails is not replaced.

    Parameters
    ----------
    units : int
        How many units are tested.
    duration : float
        How long each is run, unless it fails first.
    allowed_failures : int, default 0
        The most units that may fail if the test is to be passed.

    Examples
    --------
    >>> rw.LifePlan(units=8, duration=600).describe("hours")
    'Test 8 units for 600 hours each, and allow no failures.'
    """

    units: int
    duration: float
    allowed_failures: int = 0

    def __post_init__(self) -> None:
        units = checks.count("units", self.units, MOST_UNITS)
        allowed = checks.count("allowed_failures", self.allowed_failures, MOST_FAILURES)
        if units <= allowed:
            raise InputError(
                f"must be more than the failures allowed ({allowed}), or the test could not be "
                f"failed; got {units}.",
                "units",
            )
        object.__setattr__(self, "units", units)
        object.__setattr__(self, "allowed_failures", allowed)
        object.__setattr__(self, "duration", checks.positive("duration", self.duration))

    @property
    def exposure(self) -> float:
        """The running time of all the units together, if none fails."""
        return self.units * self.duration

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return ()

    def describe(self, exposure_unit: str = "") -> str:
        return text.instruction(self.units, self.duration, self.allowed_failures, exposure_unit)

    def expression(self) -> Expression:
        return call("rw.LifePlan", **asdict(self))


def checked_requirement(age: object, reliability: object) -> Requirement:
    return Requirement(checks.positive("age", age), checks.probability("reliability", reliability))


def classical_life_plan(
    *,
    age: float,
    reliability: float,
    consumer_risk: float,
    shape: float,
    duration: float | None = None,
    units: int | None = None,
    allowed_failures: int = 0,
) -> LifePlan:
    """Return the classical plan, which takes the shape as known and uses no earlier lives.

    Give either the duration or the units, and the other is found.

    Parameters
    ----------
    age, reliability : float
        The requirement: at least this share of the parts must survive to this age.
    consumer_risk : float
        The most chance of passing that a part just at the requirement may have. It is 1 minus the
        confidence level.
    shape : float
        The Weibull shape. If the true shape differs, the risk is not what is stated.
    duration : float, optional
        How long each unit is run.
    units : int, optional
        How many units are tested.
    allowed_failures : int, default 0
        The most units that may fail.

    Returns
    -------
    LifePlan

    Examples
    --------
    >>> rw.classical_life_plan(
    ...     age=100, reliability=0.9, consumer_risk=0.05, shape=1.5, duration=48
    ... ).units
    86
    """
    required = checked_requirement(age, reliability)
    risk = checks.probability("consumer_risk", consumer_risk)
    shape = checks.between("shape", shape, SMALLEST_SHAPE, LARGEST_SHAPE)
    allowed = checks.count("allowed_failures", allowed_failures, MOST_FAILURES)
    if duration is not None and units is None:
        found = classical_units(
            required, risk, shape, checks.positive("duration", duration), allowed
        )
        if found is None:
            raise InputError(f"is so short that over {MOST_UNITS:,} units are needed.", "duration")
        return LifePlan(units=found, duration=duration, allowed_failures=allowed)
    if units is None or duration is not None:
        raise InputError("Give either the duration or the units, and the other is found.")
    units = LifePlan(units=units, duration=age, allowed_failures=allowed).units
    surviving = special.betaincinv(units - allowed, allowed + 1, risk)
    ratio = (math.log(surviving) / math.log(required.reliability)) ** (1 / shape)
    return LifePlan(units=units, duration=required.age * ratio, allowed_failures=allowed)


def classical_units(
    required: Requirement, risk: float, shape: float, duration: float, allowed: int
) -> int | None:
    """Return the fewest units that a borderline part of this shape passes with at most `risk`."""
    failing = float(_borderline_failing(required, np.array(shape), duration))
    too_few, enough = allowed, MOST_UNITS
    if special.bdtr(allowed, enough, failing) > risk:
        return None
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if special.bdtr(allowed, middle, failing) <= risk:
            enough = middle
        else:
            too_few = middle
    return enough


def borderline_pass(life: LifeBelief, required: Requirement, plan: LifePlan) -> float:
    """Return the chance that a part just at the requirement passes, over the belief's shapes."""
    grid = life.grids.plain
    failing = _borderline_failing(required, grid.shapes, plan.duration)
    return min(1.0, float(grid.weights @ special.bdtr(plan.allowed_failures, plan.units, failing)))


def _borderline_failing(required: Requirement, shapes: Floats, duration: float) -> Floats:
    growth = np.exp(np.minimum(shapes * math.log(duration / required.age), 200))
    return np.asarray(-np.expm1(math.log(required.reliability) * growth))
