"""Searches over the number of units. Time is never searched, since more of it can raise a risk."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ..planning.costs.costs import Costs
from .chances import MOST_UNITS, Bench, Chances

_GROWTH = 1.15


def ladder(first: int, last: int) -> Iterator[int]:
    """Yield every small number of units, and then numbers about 15% apart."""
    units = first
    while units < last:
        yield units
        units = max(units + 1, int(units * _GROWTH))
    if first <= last:
        yield last


def fewest_units(bench: Bench, allowed: int, limited: str, risk: float) -> int | None:
    """Return the first number of units that meets the risk, which need not fall as units rise."""

    def risk_of(units: int) -> float:
        return float(getattr(bench.chances(units, allowed), limited))

    too_few = allowed
    for enough in ladder(allowed + 1, MOST_UNITS):
        found = risk_of(enough)
        if found <= risk:
            while enough - too_few > 1:
                middle = (too_few + enough) // 2
                too_few, enough = (too_few, middle) if risk_of(middle) <= risk else (middle, enough)
            return enough
        if math.isnan(found) and math.isnan(bench.chances(enough, allowed).consumer_risk):
            break  # nothing larger can be passed either
        too_few = enough
    return None


@dataclass(frozen=True)
class Pricing:
    """The expected cost of each decision: the test's price, and the losses from being wrong."""

    bench: Bench
    costs: Costs
    per_unit: float

    def price(self, units: int) -> float:
        each = self.per_unit + self.costs.per_exposure * self.bench.duration
        return self.costs.fixed + units * each

    def untested(self) -> tuple[float, float]:
        """Return the expected costs of accepting and of rejecting with no test."""
        short = self.bench.life.grids.plain.chance_short(*self.bench.required)
        return self._loss(short, 0, 1, 0), self._loss(0, 1 - short, 0, 1)

    def expected(self, units: int, allowed: int, chances: Chances) -> float:
        lucky, _, unlucky = (
            self.bench.worst_cases(units, allowed) if self.bench.doubt else (0, 0, 0)
        )
        loss = self._loss(chances.wrong_pass, chances.wrong_fail, lucky, unlucky)
        return self.price(units) + loss

    def cheapest(self, most_units: int) -> tuple[float, int, int] | None:
        """Return the cheapest test's cost, units and allowed failures, if it beats having none."""
        best, tried = (min(self.untested()), 0, 0), []
        for units in ladder(1, most_units):
            if self.price(units) >= best[0]:
                break
            tried.append(units)
            best = min(best, *self._with(units))
        # Each count of failures has its own dip, which the ladder may have stepped over.
        for allowed in range(self.bench.most_failures + 1) if tried else ():
            best = min(best, self._dip(allowed, tried, most_units))
        return best if best[1] else None

    def _with(self, units: int) -> Iterator[tuple[float, int, int]]:
        counts = self.bench.counts(units, min(self.bench.most_failures, units - 1))
        for allowed in range(len(counts)):
            chances = self.bench.from_counts(units, counts[: allowed + 1])
            yield self.expected(units, allowed, chances), units, allowed

    def _dip(self, allowed: int, tried: list[int], most_units: int) -> tuple[float, int, int]:
        def cost(units: int) -> tuple[float, int, int]:
            if not allowed < units <= most_units:
                return math.inf, units, allowed
            return self.expected(units, allowed, self.bench.chances(units, allowed)), units, allowed

        best = min(map(cost, tried))
        stride = max(1, int(best[1] * (_GROWTH - 1) / 2))
        while stride:
            near = min(best, cost(best[1] - stride), cost(best[1] + stride))
            best, stride = near, stride // 2 if near == best or math.isinf(near[0]) else stride
        return best

    def _loss(self, wrong_pass: float, wrong_fail: float, lucky: float, unlucky: float) -> float:
        costs, doubt = self.costs, self.bench.doubt
        believed = costs.false_pass * wrong_pass + costs.false_fail * wrong_fail
        worst = max(costs.false_pass * lucky, costs.false_fail * unlucky)
        return (1 - doubt) * believed + doubt * worst
