"""A density of x = log(-log R), and its integrals.

On that scale a degradation is a shift, and every density of a reliability is a smooth bump.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import optimize, special

from ...caching import cached_property
from ...kernels.compiled import Floats, Integers
from . import curve_plans
from .curve_plans import binomial_logs as binomial_logs

_DEPTH = 60.0
_NEAR = (-20.0, 8.0)  # outside it, no number of trials tells one reliability from another
_SCAN = np.concatenate(
    [np.arange(-400, -20, 10.0), np.arange(-20, 8, 0.25), np.arange(8, 401, 8.0)]
)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def position(reliability: Floats | float) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(-np.log(np.clip(reliability, 0, 1))))


@dataclass(frozen=True, eq=False)
class Curve:
    """`log_height` need not be normalised. It is `costly` if it averages over a change."""

    log_height: Callable[[Floats], Floats]
    costly: bool = False
    _rules: dict[tuple[float, ...], tuple[Floats, Floats]] = field(default_factory=dict, init=False)

    @cached_property
    def edges(self) -> Floats:
        x = _SCAN
        for _ in range(6):
            heights = self.log_height(x)
            inside = np.flatnonzero(heights > heights.max() - _DEPTH)
            low, high = x[max(inside[0] - 1, 0)], x[min(inside[-1] + 1, len(x) - 1)]
            if len(inside) > 40:
                break
            x = np.linspace(low, high, 100)
        start, end = np.clip([low, high], *_NEAR)
        near = np.linspace(start, end, max(30, math.ceil((end - start) / 0.2)) + 1)
        far = np.linspace(low, high, max(30, math.ceil((high - low) / 2)) + 1)
        return np.unique(np.concatenate([near.clip(low, high), far[(far < start) | (far > end)]]))

    def rule(self, cuts: Sequence[float] = ()) -> tuple[Floats, Floats]:
        """Points, and weights that add up to 1. No panel straddles a cut."""
        rule = self._rules.get(key := tuple(cuts))
        if rule is None:
            edges = np.union1d(self.edges, np.clip(cuts, self.edges[0], self.edges[-1]))
            x, weights = self._panels(edges[:-1], edges[1:])
            if len(self._rules) > 3:
                self._rules.clear()
            rule = self._rules[key] = x.ravel(), weights.ravel()
        return rule

    @cached_property
    def plain(self) -> tuple[Floats, Floats]:
        return self.rule()

    def log_density(self, x: Floats) -> Floats:
        return self.log_height(x) - self._log_total

    def tail(self, x: Floats, *, below: bool) -> Floats:
        edges, masses = self.edges, self.plain[1].reshape(-1, len(_NODES)).sum(1)
        x = np.clip(x, edges[0], edges[-1])
        panel = np.minimum(edges.searchsorted(x, "right") - 1, len(masses) - 1)
        if below:
            whole, part = np.append(0, masses.cumsum())[panel], self._panels(edges[panel], x)
        else:
            whole, part = (
                np.append(masses[::-1].cumsum()[::-1], 0)[panel + 1],
                self._panels(x, edges[panel + 1]),
            )
        return np.asarray(np.minimum(1.0, whole + part[1].sum(-1)))

    def quantile(self, chance: float, *, below: bool) -> float:
        if chance > 0.5:
            chance, below = 1 - chance, not below
        if chance == 0:
            return -math.inf if below else math.inf
        edges, masses = self.edges, self.plain[1].reshape(-1, len(_NODES)).sum(1)
        passed = int((masses if below else masses[::-1]).cumsum().searchsorted(chance))
        panel = passed if below else len(masses) - 1 - passed
        low, high = edges[max(panel - 1, 0)], edges[min(panel + 2, len(masses))]
        return optimize.brentq(
            lambda x: self.tail(np.array([x]), below=below)[0] - chance, low, high
        )

    @classmethod
    def beta(cls, a: float, b: float) -> "Curve":
        return cls(lambda x: x + binomial_logs(x, b - 1, a))

    @property
    def median_reliability(self) -> float:
        return math.exp(-math.exp(self.quantile(0.5, below=True)))

    @property
    def worth(self) -> float:
        """The trials behind the beta with the same mean and variance."""
        x, weights = self.plain
        failing = -np.expm1(-np.exp(x))
        mean = float(weights @ failing)
        return max(mean * (1 - mean) / float(weights @ (failing - mean) ** 2) - 1, 1e-9)

    @property
    def failures_worth(self) -> float:
        """That beta's failures, less the half that Jeffreys' prior starts with."""
        x, weights = self.plain
        return max(0.0, self.worth * float(weights @ -np.expm1(-np.exp(x))) - 0.5)

    @property
    def constant_rate(self) -> bool:
        return True

    @property
    def planning_reach(self) -> int:
        return 60

    def plan_rows(
        self, exposures: Floats, allowed: Integers, requirement: float, objective: float
    ) -> Floats:
        cuts = float(position(requirement)), float(position(objective))
        return curve_plans.plan_rows(*self.rule(cuts), exposures, allowed, cuts)

    def shortest(self, allowed: Integers, requirement: float, risk: float) -> Floats:
        cut = float(position(requirement))
        return curve_plans.fewest_trials(*self.rule([cut]), allowed, cut, risk)

    def weighted_hazards(self, failures: int, cut: float) -> tuple[Floats, Floats]:
        low, high = map(float, np.clip(self.edges[[0, -1]], *_NEAR))
        fine = np.arange(low, high, 2.5 / math.sqrt(failures))
        x, weights = self.rule([cut, *fine])
        return x, np.log(np.maximum(weights, 1e-300))

    def chance_of_at_most(self, failures: int, exposure: float) -> float:
        """The predictive probability of at most `failures` in `exposure` trials."""
        if failures >= exposure:
            return 1.0
        x, weights = self.plain
        passes = special.betaincc(failures + 1, exposure - failures, -np.expm1(-np.exp(x)))
        return min(1.0, float(weights @ passes))

    @cached_property
    def _log_total(self) -> float:
        half = np.diff(self.edges)[:, None] / 2
        heights = self.log_height(self.edges[:-1, None] + half * (1 + _NODES))
        return float(special.logsumexp(heights, b=half * _WEIGHTS))

    def _panels(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        half = (ends - starts)[..., None] / 2
        x = starts[..., None] + half * (1 + _NODES)
        return x, half * _WEIGHTS * np.exp(self.log_density(x))
