"""The search over lengths for the cheapest test, and for those that cost nearly as little.

Each number of allowed failures has a cost curve with a minimum of its own, so the least cost at
each length is scalloped, and a local search would stop in the wrong dip. Here every gap between
the lengths tried is halved for as long as any curve could hide a better plan in it.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ... import checks
from ...beliefs.forms.form import BeliefForm
from ...caching import cached_property
from ...kernels.compiled import Floats
from ..plan import MOST_TABLE_FAILURES, Plan, rounded_up
from .costs import Stakes

NEARLY = 1.01
_FINE, _COARSE = 1e-4, 2e-3  # of a length: for the cheapest, and for the ends of the range
_NOISE = 1e-9  # of a cost
_FIRST_RUNG = math.exp(-3.5)  # of the length in which one failure is expected


class CostTable:
    """The expected cost of each number of allowed failures, at each length that has been tried."""

    def __init__(self, stakes: Stakes, step: float | None, budget: float | None) -> None:
        self.stakes, self.step = stakes, step
        self.one_failure = stakes.belief.scale.exposure_for(1, stakes.requirement)
        # A longer test would need to allow more failures than any table of plans may.
        self.reach = stakes.belief.scale.exposure_for(0.8 * MOST_TABLE_FAILURES, stakes.requirement)
        self.longest = min(budget or math.inf, self.reach)
        if step:
            self.longest = float(f"{math.floor(self.longest / step * (1 + 1e-13)) * step:.15g}")
        self._rows: dict[float, Floats] = {}

    @cached_property
    def _form(self) -> BeliefForm:
        return self.stakes.quick_form(self.longest)

    def add(self, lengths: Floats) -> None:
        """Work out the costs at these lengths, each moved to one that can be run."""
        lengths = rounded_up(lengths, self.step) if self.step else lengths
        runnable = np.minimum(np.maximum(lengths, checks.SMALLEST), self.longest)
        pending = np.array(sorted({*runnable.tolist()} - {*self._rows, 0.0}))
        expected = pending / self.one_failure
        widths = (expected + 3 * np.sqrt(expected) + 4).astype(np.int64)
        while len(pending):
            most = self.stakes.belief.scale.possible_failures(MOST_TABLE_FAILURES, pending)
            widths = np.minimum(widths, most.astype(np.int64) + 1)
            allowed = np.concatenate([np.arange(width) for width in widths])
            losses = self.stakes.losses(self._form, pending.repeat(widths), allowed)
            rows = np.split(losses, widths.cumsum()[:-1])
            for length, row in zip(pending.tolist(), rows, strict=True):
                self._rows[length] = self.stakes.price(length) + row
            falling = [row[-1] < row[:-1].min() * (1 - _NOISE) for row in rows]
            again = falling & (widths <= most)
            pending, widths = pending[again], 2 * widths[again]

    def frontier(self) -> tuple[Floats, Floats]:
        """Return the lengths in order, and a row of costs for each, which is NaN where unknown."""
        lengths = sorted(self._rows)
        costs = np.full((len(lengths), max(map(len, self._rows.values()), default=1)), np.nan)
        for place, length in enumerate(lengths):
            costs[place, : len(self._rows[length])] = self._rows[length]
        return np.array(lengths), costs

    @property
    def least(self) -> float:
        return min((float(row.min()) for row in self._rows.values()), default=math.inf)


def search(table: CostTable, untested: float) -> tuple[Plan | None, tuple[float, float] | None]:
    """Return the cheapest test, if it beats `untested`, and the lengths within 1% of the least."""
    _climb(table, untested)
    if table.least == math.inf:
        return None, None
    token = table.stakes.costs.fixed + table.stakes.accept_untested
    shortest = table.step or max(1e-9 * table.frontier()[0][0], checks.SMALLEST)
    while True:
        lengths, costs = table.frontier()
        each, least = np.nanmin(costs, axis=1), min(table.least, untested)
        near = each <= NEARLY * least
        open_gaps = _open_gaps(table, lengths, costs, least, near)
        # The shorter a test, the nearer it is to accepting untested at the fixed price.
        from_zero = not table.step and token <= NEARLY * least
        shorter = near[0] != from_zero and lengths[0] > shortest
        if not (open_gaps.any() or shorter):
            break
        middles = ((lengths[:-1] + lengths[1:]) / 2)[open_gaps]
        table.add(np.append(middles, lengths[0] / 4) if shorter else middles)
    span = None
    if near.any():
        span = 0.0 if from_zero else float(lengths[near][0]), float(lengths[near][-1])
    if each.min() >= untested * (1 - _NOISE):
        return None, span
    row = each.argmin()
    return Plan(exposure=lengths[row], allowed_failures=int(np.nanargmin(costs[row]))), span


def _climb(table: CostTable, untested: float) -> None:
    """Double the length until the price alone rules a test out."""
    costs, scale = table.stakes.costs, table.stakes.belief.scale
    worth = (NEARLY * untested - costs.fixed) / (costs.per_exposure or 1e-300)
    if worth <= 0 or not table.longest:
        return
    # A system far worse than the requirement shows itself in a far shorter test.
    poor = scale.exposure_for(1, float(table.stakes.belief.distribution.ppf(0.05)))
    length = _FIRST_RUNG * min(table.one_failure, poor, worth, table.longest)
    length = max(length, 1e-9 * min(table.one_failure, worth, table.longest), table.step or 0)
    while True:
        table.add(np.array([length]))
        too_dear = table.stakes.price(length) > NEARLY * min(table.least, untested)
        if too_dear or length >= table.longest:
            return
        length *= 2


def _open_gaps(
    table: CostTable, lengths: Floats, costs: Floats, least: float, near: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Return whether each gap could hold a cheaper plan, or widen the range of the near ones."""
    gaps = np.diff(lengths)
    slopes = np.diff(costs, axis=0) / gaps[:, None]
    unknown = np.full((1, costs.shape[1]), np.nan)
    before, after = np.vstack([unknown, slopes])[:-1], np.vstack([slopes, unknown])[1:]
    # Near its minimum a curve is convex, so it stays above the lines from the gaps on each side.
    floors = np.fmax(
        costs[:-1] + np.minimum(before, 0) * gaps[:, None],
        costs[1:] - np.maximum(after, 0) * gaps[:, None],
    )
    best, allowed = np.nanargmin(costs, axis=1)[:, None], np.arange(costs.shape[1])
    fewest, most = np.minimum(best[:-1], best[1:]), np.maximum(best[:-1], best[1:])
    rivals = (allowed >= fewest) & (allowed <= most) & ~np.isnan(slopes)
    floor = np.where(rivals, np.nan_to_num(floors, nan=0.0), np.inf).min(axis=1, initial=np.inf)
    prices = table.stakes.costs.fixed + table.stakes.costs.per_exposure * lengths[:-1]
    floor = np.maximum(floor, prices)

    inside = (near.cumsum() > 0)[:-1] & (near[::-1].cumsum()[::-1] > 0)[1:]
    at_an_end = near[:-1] != near[1:]
    least_gap = 1.5 * (table.step or 0)
    cheaper = (floor < least * (1 - _NOISE)) & (gaps > np.maximum(_FINE * lengths[1:], least_gap))
    wider = ~inside & (at_an_end | (floor <= NEARLY * least))
    return np.asarray(cheaper | (wider & (gaps > np.maximum(_COARSE * lengths[1:], least_gap))))
