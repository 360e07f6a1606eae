"""One half failure for all the blocks of a series that have never failed.

Jeffreys' prior gives a test with no failures half a failure. Summed over many such blocks, that
would make a system look worse the more finely its parts were listed.
"""

import math
from collections.abc import Iterable
from typing import Literal

from ..beliefs.belief import Belief
from .recipes import is_clean, parts_of

HalfFailure = Literal["shared", "each"]
HALF_FAILURES = ("shared", "each")


class Sharing:
    """The parts of these blocks, looking inside any that is itself a series.

    The least tested clean part is the one with the highest mean rate. It holds the half failure,
    and the other clean parts add nothing.
    """

    def __init__(self, blocks: Iterable[Belief]) -> None:
        self.parts = [part for block in blocks for part in parts_of(block)]
        self.clean = [part for part in self.parts if is_clean(part.recipe)]
        self._highest = max((part.rate.mean() for part in self.clean), default=0.0)
        self._holders = [part for part in self.clean if self._holds(part)]

    @property
    def counted(self) -> list[Belief]:
        """The parts whose rates add up to the whole."""
        return [*(part for part in self.parts if not is_clean(part.recipe)), *self._holders[:1]]

    def moments(self, block: Belief) -> tuple[float, float]:
        """Return what a block adds to the mean and variance. Parts that tie split the half."""
        mean = variance = 0.0
        for part in parts_of(block):
            share = 1.0
            if is_clean(part.recipe):
                share = 1 / len(self._holders) if self._holds(part) else 0.0
            mean += share * part.rate.mean()
            variance += share * part.rate.var()
        return mean, variance

    def _holds(self, part: Belief) -> bool:
        return math.isclose(part.rate.mean(), self._highest)
