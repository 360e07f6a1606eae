"""The judgements inside a belief, each with a way to make the belief again if it were wrong."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from ..wording import percent
from .degradation import Degradation
from .direct_test import DirectTest
from .scales import Scale

T = TypeVar("T")
Made = TypeVar("Made", covariant=True)
U = TypeVar("U")
# "untested" is no judgement: whatever the factor, it takes away the fixes that no test has tried.
Kind = Literal["change", "estimate", "weight", "fefs", "untested"]

FURTHEST = 10.0  # the largest factor that is tried


@dataclass(frozen=True)
class Lever(Generic[Made]):
    """`moved(1)` is the belief as it stands. A factor under 1 lowers what was judged."""

    kind: Kind
    claim: str  # the judgement, as a sentence
    moved: Callable[[float], Made]
    most: float = FURTHEST


def carried(levers: Iterable[Lever[T]], step: Callable[[T], U]) -> tuple[Lever[U], ...]:
    """Return the levers of the belief that `step` makes."""

    def through(lever: Lever[T]) -> Lever[U]:
        return Lever(lever.kind, lever.claim, lambda by: step(lever.moved(by)), lever.most)

    return tuple(map(through, levers))


def times(factor: float) -> Degradation:
    """Return the change that multiplies the MTBF, or the trials between failures, by `factor`."""
    return Degradation.fixed(1 - factor)


def estimate_lever(scale: Scale, median: float, moved: Callable[[float], T]) -> Lever[T]:
    claim = f"The starting estimate has a median {scale.name} of " + scale.amount(median) + "."
    return Lever("estimate", claim, moved)


def weight_lever(
    scale: Scale,
    test: DirectTest,
    weight: float,
    at_weight: Callable[[float], T],
    *,
    several: bool = False,
) -> Lever[T]:
    subject = "The run of tests with a total of " if several else "The test with "
    counts = "in full" if weight == 1 else f"at a weight of {percent(weight)}"
    claim = subject + scale.result(test.failures, test.exposure) + f" counts {counts}."
    return Lever(
        "weight", claim, lambda by: at_weight(min(1.0, max(1e-6, by * weight))), 1 / weight
    )
