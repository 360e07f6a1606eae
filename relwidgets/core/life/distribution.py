"""A life belief seen as the distribution of a B-life, of a reliability or of the shape."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from .. import checks
from ..beliefs.distribution import Distribution, Seed, drawing, unwrap
from ..beliefs.forms.sample import Size
from ..beliefs.recipe import Recipe
from ..kernels.compiled import Floats
from ..wording import figure
from .rows import Rows


class Link(NamedTuple):
    """How a value rises with the place y that is tabulated. `slope` is dy over d(value)."""

    value: Callable[[Floats], Floats]
    place: Callable[[Floats], Floats]
    slope: Callable[[Floats], Floats]


def _log(values: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(values, 0)))


def _reliability(places: Floats) -> Floats:
    return np.asarray(np.exp(-np.exp(-places)))


def _reliability_place(values: Floats) -> Floats:
    return -_log(-_log(np.minimum(values, 1)))


def _reliability_slope(values: Floats) -> Floats:
    return -1 / (values * _log(values))


POSITIVE = Link(np.exp, _log, np.reciprocal)
RELIABILITY = Link(_reliability, _reliability_place, _reliability_slope)


@dataclass(frozen=True, repr=False, eq=False)
class LifeDistribution(Distribution):
    """Has every method of its base, from a table in place of a recipe."""

    recipe: Recipe = field(init=False)
    _power: int = field(init=False)
    _name: str
    _rows: Rows
    _link: Link

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __repr__(self) -> str:
        low, high = (figure(end) for end in self.interval(0.8))
        return f"{self._name}: median {figure(self.median())}, 80% interval {low} to {high}"

    def mean(self) -> float:
        return self._moment(1)

    def var(self) -> float:
        square = self._moment(2)
        return square if math.isinf(square) else max(0.0, square - self.mean() ** 2)

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: ArrayLike) -> Floats: ...
    def pdf(self, x: ArrayLike) -> float | Floats:
        values = checks.array("x", x)
        with np.errstate(all="ignore"):
            heights = _each(self._rows.density, self._link.place(values))
            slopes = self._link.slope(values)
            return unwrap(np.where((heights > 0) & np.isfinite(slopes), heights * slopes, 0.0))

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: Seed = None
    ) -> float | Floats:
        rows = self._rows

        def draw(generator: np.random.Generator, size: Size) -> Floats:
            cells = generator.choice(rows.masses.size, size, p=rows.masses.ravel())
            within = generator.uniform(-0.5, 0.5, size) * rows.steps[cells // rows.masses.shape[1]]
            return np.asarray(rows.places.ravel()[cells] + within)

        with np.errstate(over="ignore"):
            return unwrap(np.asarray(self._link.value(drawing(draw, size, random_state))))

    def _moment(self, power: int) -> float:
        with np.errstate(over="ignore", invalid="ignore"):
            terms = self._rows.masses * self._link.value(self._rows.places) ** power
            total = float(terms.sum())
            # A small shape gives a life so long a tail that the sum grows to the grid's edge.
            edge = terms[:, -1].sum() + (terms[[0, -1]].sum() if len(terms) > 1 else 0)
        is_bounded = self._link is RELIABILITY
        return total if is_bounded or (math.isfinite(total) and edge <= 1e-5 * total) else math.inf

    def _tail(self, x: ArrayLike, *, rate_below: bool) -> float | Floats:
        with np.errstate(divide="ignore"):
            places = np.asarray(self._link.place(checks.array("x", x)))
        if rate_below:
            return unwrap(_each(self._rows.negated.above, -places))
        return unwrap(_each(self._rows.above, places))

    def _quantiles(self, q: ArrayLike, *, rate_below: bool) -> float | Floats:
        chances = checks.array("q", q)
        for suspect in chances[(chances < 0) | (chances > 1)]:
            checks.between("q", suspect, 0, 1)
        places = _each(lambda chance: self._place(chance, below=rate_below), chances)
        with np.errstate(over="ignore"):
            return unwrap(np.asarray(self._link.value(places)))

    def _place(self, chance: float, *, below: bool) -> float:
        if chance > 0.5:  # the smaller tail keeps its digits
            chance, below = 1 - chance, not below
        rows, sign = (self._rows.negated, -1) if below else (self._rows, 1)
        if chance == 0:
            return sign * math.inf
        low, high = (
            (rows.starts - 3 * rows.steps).min(),
            (rows.places[:, -1] + 3 * rows.steps).max(),
        )
        return sign * optimize.brentq(lambda y: rows.above(y) - chance, low, high, maxiter=500)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_power", 1)  # so that "rate_below" means a value below


@dataclass(frozen=True, repr=False, eq=False)
class KnownShape(Distribution):
    """A shape that was stated exactly."""

    recipe: Recipe = field(init=False)
    _power: int = field(init=False, default=1)
    _value: float = 1.0

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __repr__(self) -> str:
        return f"Shape: {figure(self._value)}, as stated"

    def mean(self) -> float:
        return self._value

    def var(self) -> float:
        return 0.0

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: ArrayLike) -> Floats: ...
    def pdf(self, x: ArrayLike) -> float | Floats:
        return unwrap(np.where(checks.array("x", x) == self._value, np.inf, 0.0))

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: Seed = None
    ) -> float | Floats:
        return unwrap(drawing(lambda _, n: np.full(n or (), self._value), size, random_state))

    def _tail(self, x: ArrayLike, *, rate_below: bool) -> float | Floats:
        return unwrap(np.where((checks.array("x", x) >= self._value) == rate_below, 1.0, 0.0))

    def _quantiles(self, q: ArrayLike, *, rate_below: bool) -> float | Floats:
        chances = checks.array("q", q)
        for suspect in chances[(chances < 0) | (chances > 1)]:
            checks.between("q", suspect, 0, 1)
        return unwrap(np.full(chances.shape, self._value))


def _each(function: Callable[[float], float], values: Floats) -> Floats:
    return np.reshape([function(float(one)) for one in np.ravel(values)], np.shape(values))
