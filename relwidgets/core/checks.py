"""Checks on arguments. Each returns the value as plain floats or integers, or raises."""

import math
import numbers
import reprlib
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .errors import InputError
from .kernels.compiled import Floats, Integers

T = TypeVar("T")

SMALLEST, LARGEST = 1e-30, 1e30
MOST_FAILURES = 10_000_000
SMALLEST_PROBABILITY = 1e-6


def number(field: str, value: object) -> float:
    """One finite number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"must be a number; got {reprlib.repr(value)}.", field)
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise InputError(f"must be a finite number; got {result}.", field)
    return result


def between(field: str, value: object, low: float, high: float) -> float:
    """A number from `low` to `high`."""
    result = number(field, value)
    if not low <= result <= high:
        raise InputError(f"must be from {low:,.10g} to {high:,.10g}; got {result:.10g}.", field)
    return result


def positive(field: str, value: object, *, or_zero: bool = False) -> float:
    """An exposure or an MTBF."""
    result = number(field, value)
    if result == 0 and or_zero:
        return 0.0
    if result <= 0:
        least = "zero or more" if or_zero else "above zero"
        raise InputError(f"must be {least}; got {result:g}.", field)
    if not SMALLEST <= result <= LARGEST:
        raise InputError(
            f"must be from {SMALLEST:g} to {LARGEST:g}; got {result:g}. Use another unit.", field
        )
    return result


def count(field: str, value: object, most: int = MOST_FAILURES) -> int:
    """A number of failures."""
    result = number(field, value)
    if result < 0 or not result.is_integer():
        raise InputError(f"must be a whole number, zero or more; got {result:.10g}.", field)
    if result > most:
        raise InputError(f"must be at most {most:,}; got {result:,.10g}.", field)
    return int(result)


def probability(field: str, value: object, *, or_one: bool = False) -> float:
    """A risk, a level or a weight."""
    result = number(field, value)
    if not (0 < result < 1 or (or_one and result == 1)):
        top = "at most 1" if or_one else "below 1"
        hint = f"Write {result:g}% as {result / 100:g}." if 1 < result <= 100 else ""
        raise InputError(f"must be above 0 and {top}; got {result:g}.", field, hint)
    return between(field, result, SMALLEST_PROBABILITY, 1 if or_one else 1 - SMALLEST_PROBABILITY)


def outcome(failures: object, exposure: object) -> tuple[int, float]:
    """What a test has shown so far, which may be nothing."""
    failed, tested = count("failures", failures), positive("exposure", exposure, or_zero=True)
    if failed and not tested:
        raise InputError("must be above zero where there are failures; got 0.", "exposure")
    return failed, tested


def trials(failures: object, total: object, field: str = "trials") -> tuple[int, int]:
    """What a pass/fail test has shown so far, which may be nothing."""
    failed, tried = count("failures", failures), count(field, total)
    if failed > tried:
        raise InputError(
            f"must be at most the number of trials, {tried:,}; got {failed:,}.", "failures"
        )
    return failed, tried


def thresholds(requirement: object, objective: object) -> tuple[float, float]:
    """The two MTBFs that risks refer to."""
    low, high = positive("requirement", requirement), positive("objective", objective)
    if high < low:
        raise InputError(f"must be at least the requirement ({low:g}); got {high:g}.", "objective")
    return low, high


def instance(field: str, value: object, kind: type[T]) -> T:
    """One of the package's own objects."""
    if not isinstance(value, kind):
        raise InputError(f"must be a {kind.__name__}; got {reprlib.repr(value)}.", field)
    return value


def choice(field: str, value: object, options: Sequence[str]) -> str:
    """One of some words."""
    if not isinstance(value, str) or value not in options:
        words = ", ".join(f'"{option}"' for option in options)
        raise InputError(f"must be one of {words}; got {reprlib.repr(value)}.", field)
    return value


def flag(field: str, value: object) -> bool:
    """True or False. Anything else is refused, since the text "no" would count as true."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"must be True or False; got {reprlib.repr(value)}.", field)
    return bool(value)


def array(field: str, values: ArrayLike, *, kinds: str = "iuf") -> Floats:
    """Numbers in any shape, none of them NaN."""
    try:
        result = np.asarray(values)
    except ValueError:
        raise InputError("must be a rectangular array of numbers.", field) from None
    if result.dtype.kind not in kinds:
        raise InputError(f"must be a number or numbers; got {reprlib.repr(values)}.", field)
    if np.isnan(result).any():
        raise InputError("must not be NaN.", field)
    return np.asarray(result, dtype=np.float64)


def chances(field: str, values: ArrayLike) -> Floats:
    """Numbers from 0 to 1, in any shape."""
    result = array(field, values)
    for suspect in result[(result < 0) | (result > 1)]:
        between(field, suspect, 0, 1)
    return result


def positives(field: str, values: ArrayLike, *, or_zero: bool = False) -> Floats:
    """`positive`, for an array."""
    result = array(field, values)
    for suspect in result[(result < SMALLEST) | (result > LARGEST)]:
        positive(field, suspect, or_zero=or_zero)
    return result


def counts(field: str, values: ArrayLike, most: int = MOST_FAILURES) -> Integers:
    """`count`, for an array."""
    result = array(field, values)
    for suspect in result[(result < 0) | (result > most) | (result != np.floor(result))]:
        count(field, suspect, most)
    return result.astype(np.int64)


def common_shape(**arrays: Floats | Integers) -> tuple[int, ...]:
    """The shape that the arrays broadcast to."""
    try:
        return np.broadcast_shapes(*(values.shape for values in arrays.values()))
    except ValueError:
        shapes = " and ".join(f"{name} has shape {a.shape}" for name, a in arrays.items())
        raise InputError(f"The arrays must broadcast together, but {shapes}.") from None
