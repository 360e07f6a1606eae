"""One expert's chips on equal bins, and the text that holds them in a table's cell."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....core.beliefs.scales.base import Scale
from ....core.errors import InputError
from ..thresholds import ASKING

BINS = (3, 20)
_NUMBER = r"(\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
_COUNTS = r"(\d{1,2}(?: +\d{1,2})*)"


@dataclass(frozen=True)
class Board:
    """The text holds the range too, so that another expert's board cannot move these chips."""

    low: float
    high: float
    counts: tuple[int, ...]
    scale: Scale

    @classmethod
    def parse(cls, text: str, scale: Scale) -> "Board":
        ask = ASKING[scale]
        sign = ask.sign
        found = re.fullmatch(f"{_NUMBER}{sign} to {_NUMBER}{sign}: *{_COUNTS}", text.strip())
        if not found:
            example = ask.sample_range
            raise InputError(
                f"must be a range and then the chips in each bin, as in “{example}: 2 5 2 1”. Or "
                "clear the cell, and use the board."
            )
        low, high = (_tidy(float(end) / ask.factor) for end in found.groups()[:2])
        counts = tuple(map(int, found[3].split()))
        if not low < high <= ask.hard_limits[1] / ask.factor:
            raise InputError("must have a range that rises, and that holds only possible values.")
        if not BINS[0] <= len(counts) <= BINS[1]:
            raise InputError(f"must fill from {BINS[0]} to {BINS[1]} bins; got {len(counts)}.")
        return cls(low, high, counts, scale)

    @property
    def text(self) -> str:
        """What `parse` reads, which is nothing while there are no chips."""
        if not any(self.counts):
            return ""
        ask = ASKING[self.scale]
        low, high = (f"{ask.factor * end:.12g}{ask.sign}" for end in (self.low, self.high))
        return f"{low} to {high}: {' '.join(map(str, self.counts))}"

    @property
    def edges(self) -> list[float]:
        return [_tidy(edge) for edge in np.linspace(self.low, self.high, len(self.counts) + 1)]

    @property
    def chips(self) -> dict[tuple[float, float], float]:
        """The argument of `from_roulette`."""
        return dict(zip(pairwise(self.edges), self.counts, strict=True))


def _tidy(value: float) -> float:
    """Return it without the float noise of 3 × 0.1."""
    return float(f"{value:.12g}")
