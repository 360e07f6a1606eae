"""Chips placed in bins (the roulette method), read as judgements of a distribution."""

import math
import reprlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import accumulate, pairwise

from ... import checks
from ...cautions import Caution
from ...errors import InputError
from ..elicitation import Ends, Quantiles
from ..scales import Scale
from . import text

Bins = Mapping[tuple[float, float], float]

_MOST_BINS = 100
_POOR_FIT, _MUCH_OUTSIDE = 0.1, 0.15  # in probability; one chip in ten is as fine as most people go


@dataclass(frozen=True)
class Chips:
    """The bins that hold chips, in order, each as its low end, its high end and its chips."""

    bins: tuple[tuple[float, float, float], ...]

    @classmethod
    def checked(cls, chips: Bins, scale: Scale) -> "Chips":
        """Return the chips, or raise if they describe no distribution."""
        if not isinstance(chips, Mapping) or not 1 <= len(chips) <= _MOST_BINS:
            raise InputError(
                f"must map up to {_MOST_BINS} bins, each as (low, high), to their numbers of "
                f"chips; got {reprlib.repr(chips)}.",
                "chips",
            )
        bins = sorted(
            (*_checked_bin(ends, scale), checks.positive("A number of chips", count, or_zero=True))
            for ends, count in chips.items()
        )
        for first, second in pairwise(bins):
            if second[0] < first[1] * (1 - 1e-12):
                raise InputError(text.overlapping(first[:2], second[:2], scale))
        held = cls(tuple(one for one in bins if one[2]))
        if not held.bins:
            raise InputError(text.NO_CHIPS)
        if len(held.quantiles) < 2 or held.quantiles[0][0] == held.quantiles[-1][0]:
            raise InputError(text.ONE_BIN)
        least = checks.SMALLEST_PROBABILITY
        if not least <= held.quantiles[0][0] <= held.quantiles[-1][0] <= 1 - least:
            raise InputError("An end bin holds under a millionth of the chips. Leave it empty.")
        return held

    @property
    def ends(self) -> Ends:
        """The values that no chip lies beyond."""
        return self.bins[0][0], self.bins[-1][1]

    @property
    def quantiles(self) -> Quantiles:
        """The share of the chips below each inner edge.

        Two bins have one such share, which fixes no spread. Each is then halved at its middle.
        """
        counts = [count for _, _, count in self.bins]
        shares = [part / math.fsum(counts) for part in accumulate(counts, initial=0.0)]
        points = set()
        for (low, high, _), (below, through) in zip(self.bins, pairwise(shares), strict=True):
            points |= {(below, low), (through, high)}
            if len(self.bins) == 2:
                points.add(((below + through) / 2, (low + high) / 2))
        return tuple(sorted(one for one in points if self.ends[0] < one[1] < self.ends[1]))

    def as_given(self) -> dict[tuple[float, float], float]:
        return {(low, high): count for low, high, count in self.bins}

    def outside(self, cdf: Callable[[float], float]) -> float:
        """Return the share of a fit that lies beyond the chips."""
        return cdf(self.ends[0]) + 1 - cdf(self.ends[1])

    def notes(self, cdf: Callable[[float], float], scale: Scale) -> tuple[str, ...]:
        return text.placed(self.bins, scale), text.outside(self.outside(cdf), self.ends, scale)

    def cautions(self, cdf: Callable[[float], float], scale: Scale) -> tuple[Caution, ...]:
        """Return the ways in which a fit says something other than the chips do."""
        found = [text.TWO_BINS] if len(self.bins) == 2 else []
        share, value = max(self.quantiles, key=lambda one: abs(cdf(one[1]) - one[0]))
        if abs(cdf(value) - share) > _POOR_FIT:
            found.append(text.chips_misfit(share, value, cdf(value), scale))
        if self.outside(cdf) > _MUCH_OUTSIDE:
            found.append(text.much_outside(self.outside(cdf), self.ends, scale))
        return tuple(found)


def _checked_bin(ends: object, scale: Scale) -> tuple[float, float]:
    if not isinstance(ends, tuple) or len(ends) != 2:
        raise InputError(f"must name each bin as (low, high); got {reprlib.repr(ends)}.", "chips")
    low, high = scale.bin_ends("The end of a bin", *ends)
    if high <= low:
        raise InputError(f"must have each bin's low end first; got ({low:g}, {high:g}).", "chips")
    return low, high
