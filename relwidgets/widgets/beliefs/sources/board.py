"""One expert's chips on equal bins, and the text that holds them in a table's cell."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....core import checks
from ....core.errors import InputError

BINS = (3, 20)
_NUMBER = r"(\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
_COUNTS = r"(\d{1,2}(?: +\d{1,2})*)"


@dataclass(frozen=True)
class Board:
    """The text holds the range too, so that another expert's board cannot move these chips."""

    low: float
    high: float
    counts: tuple[int, ...]
    one_shot: bool

    @classmethod
    def parse(cls, text: str, *, one_shot: bool) -> "Board":
        sign = "%" if one_shot else ""
        found = re.fullmatch(f"{_NUMBER}{sign} to {_NUMBER}{sign}: *{_COUNTS}", text.strip())
        if not found:
            example = "80% to 100%" if one_shot else "20 to 100"
            raise InputError(
                f"must be a range and then the chips in each bin, as in “{example}: 2 5 2 1”. Or "
                "clear the cell, and use the board."
            )
        low, high = (_tidy(float(end) / (100 if one_shot else 1)) for end in found.groups()[:2])
        counts = tuple(map(int, found[3].split()))
        if not low < high <= (1 if one_shot else checks.LARGEST):
            raise InputError("must have a range that rises, and that holds only possible values.")
        if not BINS[0] <= len(counts) <= BINS[1]:
            raise InputError(f"must fill from {BINS[0]} to {BINS[1]} bins; got {len(counts)}.")
        return cls(low, high, counts, one_shot)

    @property
    def text(self) -> str:
        """What `parse` reads, which is nothing while there are no chips."""
        if not any(self.counts):
            return ""
        ends = (self.low, self.high)
        low, high = (f"{100 * end:.12g}%" if self.one_shot else f"{end:.12g}" for end in ends)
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
