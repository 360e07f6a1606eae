"""The paths through a pair of lines, and their sums at one value or over a belief."""

import math
from dataclasses import dataclass

import numpy as np

from ...beliefs.forms.quadrature import gauss_rules
from ...beliefs.forms.unit_sample import UnitSample
from ...beliefs.reliability import AnyBelief
from ...caching import cached_property
from ...errors import InputError
from ...kernels import sequential as kernels
from ...kernels.compiled import Floats, Integers

_PANEL = 2.5  # in the standard deviations of a count
_FEWEST_EXPECTED, _DEPTH = 1e-12, 45.0


@dataclass(frozen=True, eq=False)
class Paths:
    accept: Floats
    reject: Floats
    whole: bool

    @cached_property
    def _carried(self) -> tuple[Floats, Integers, Integers, Floats]:
        # No path reaches n failures without passing each smaller n, so the line need not fall.
        reject = np.maximum.accumulate(self.reject)
        times = np.unique(np.concatenate([self.accept, reject[reject < self.accept[-1]]]))
        return *kernels.undecided(self.accept.copy(), reject, times, self.whole), times

    @cached_property
    def accepted(self) -> Floats:
        """For each n, the share of the ways to have n failures at `accept[n]` that end there."""
        shares, _, _, times = self._carried
        return shares[times.searchsorted(self.accept), np.arange(len(self.accept))]

    def outcomes(self, hazards: Floats) -> Floats:
        """Return the columns of `kernels.outcomes` for each hazard."""
        return kernels.outcomes(*self._carried, hazards, self.whole)


def check_constant_rate(belief: AnyBelief, field: str = "belief") -> None:
    if isinstance(belief.form, UnitSample):
        raise InputError(
            "A test that stops early cannot allow for units that differ. Use a plan of a fixed "
            "length.",
            field,
        )
    if not belief.form.constant_rate:
        raise InputError(
            "comes from a Weibull fleet model, whose failure rate changes with use. A sequential "
            "test needs a constant rate: fit the exponential model, or use a fixed-length plan.",
            field,
        )


def hazard_rule(
    belief: AnyBelief, accept: Floats, cut: float | None = None
) -> tuple[Floats, Floats]:
    """Return hazards and their log weights, which stand for a belief in tests of this size.

    They are Gauss rules on panels narrow enough for any count that the test can tell apart. No
    panel straddles the hazard `cut`.
    """
    counts, longest = len(accept) + 8, float(accept[-1]) or 1.0
    log_cut = math.log(cut) if cut else math.inf
    points, log_weights = belief.form.weighted_hazards(counts, log_cut)
    kept = log_weights > -_DEPTH
    least = min(math.log(_FEWEST_EXPECTED / longest), log_cut - 1)
    points, places = np.unique(np.clip(points[kept], least, 300), return_inverse=True)
    log_weights = np.log(np.bincount(places, np.exp(log_weights[kept])))

    # A count with mean μ changes over 1 / √(1 + μ) in log hazard, until the test's own cap.
    logs = points + math.log(longest)
    over = np.maximum(logs - math.log(counts), 0)
    spreads = logs + 2 * np.exp((logs - over) / 2) + math.sqrt(counts) * over
    panels = np.floor(spreads / _PANEL) + (points > log_cut)
    edges = np.concatenate([[0], np.flatnonzero(np.diff(panels)) + 1, [len(points)]])
    nodes, log_weights = gauss_rules(points, log_weights, edges)
    return np.exp(nodes), log_weights
