"""A finite mixture of gammas, and its arithmetic."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from ... import checks
from ...errors import InputError
from ...kernels.compiled import Floats, Integers
from ...kernels.risks import COLUMNS, CONSUMER, WORST, risks_of_plans
from ...kernels.shortest import shortest_exposures
from .quadrature import compress

JEFFREYS_SHAPE = 0.5
MOST_COMPONENTS = 200_000
_MOST_PAIRS, _PAIRS_AT_ONCE = 50_000_000, 1_000_000
_LARGEST_LOG_RATE, _LARGEST_SHAPE = 600.0, 2e7
_CELLS_AT_ONCE = 500_000
_TINY, _HUGE = 1e-300, 1e300
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)

_TOO_FINE = (
    "The belief is too narrow for so wide a degradation to be computed exactly. Give the "
    "degradation a range that stops short of 100%, or discount the earlier evidence."
)


def log_sum(logs: Floats) -> float:
    """log Σ exp(logs). SciPy's takes longer to start than these arrays take to add."""
    top = float(logs.max())
    return top + math.log(np.exp(logs - top).sum())


def discounted_shape(shape: float, weight: float) -> float:
    """A discount stops at half a failure, since less would claim near-perfect reliability."""
    return max(weight * shape, min(shape, JEFFREYS_SHAPE))


def matching_gamma(centre: float, spread: float) -> tuple[float, float]:
    """The shape and rate that give log λ this mean and variance."""
    shape = math.exp(
        optimize.brentq(lambda x: float(special.zeta(2, math.exp(x)) - spread), -20, 40)
    )
    return shape, math.exp(special.digamma(shape) - centre)


@dataclass(frozen=True, eq=False)
class Mixture:
    """Σ exp(log_weight) · Gamma(shape, rate), with density ∝ λ^(shape - 1) exp(-rate λ)."""

    shapes: Floats
    rates: Floats
    log_weights: Floats

    @classmethod
    def single(cls, shape: float, rate: float) -> "Mixture":
        return cls(np.array([shape], dtype=float), np.array([rate], dtype=float), np.zeros(1))

    @classmethod
    def joined(cls, parts: Sequence["Mixture"], weights: Sequence[float]) -> "Mixture":
        return cls(
            np.concatenate([part.shapes for part in parts]),
            np.concatenate([part.rates for part in parts]),
            np.concatenate(
                [p.log_weights + math.log(w) for p, w in zip(parts, weights, strict=True)]
            ),
        )

    @property
    def arrays(self) -> tuple[Floats, Floats, Floats]:
        """The first arguments of a kernel."""
        return self.shapes, self.rates, self.log_weights

    @property
    def weights(self) -> Floats:
        return np.exp(self.log_weights)

    def pruned(self, depth: float) -> "Mixture":
        kept = self.log_weights > -depth - 5
        log_weights = self.log_weights[kept]
        return Mixture(self.shapes[kept], self.rates[kept], log_weights - log_sum(log_weights))

    def updated(
        self, failures: float, exposure: float, weight: float = 1.0
    ) -> tuple["Mixture", float]:
        """The posterior, and the log of the prior mean of (λT)^n exp(-λT), both weighted."""
        failures, exposure = weight * failures, weight * exposure
        growth = (
            special.gammaln(failures) - special.betaln(self.shapes, failures) if failures else 0
        )
        joint = (
            self.log_weights
            + growth
            - self.shapes * np.log1p(exposure / self.rates)
            - failures * np.log1p(self.rates / exposure)
        )
        evidence = log_sum(joint)
        return Mixture(self.shapes + failures, self.rates + exposure, joint - evidence), evidence

    def scaled(self, rule: Callable[[float], tuple[Floats, Floats]], depth: float) -> "Mixture":
        """Multiply λ by an uncertain factor. `rule(shape)` gives its logs and their log weights."""
        if self.shapes.max() > _LARGEST_SHAPE:
            raise InputError(
                f"The belief is worth over {_LARGEST_SHAPE:,.0f} failures, which is too many to "
                "degrade by an uncertain amount. Check its inputs' units, or use a fixed change."
            )
        parts = []
        for shape in np.unique(self.shapes):
            same = self.shapes == shape
            points, log_weights = _convolve(
                (-np.log(self.rates[same]), self.log_weights[same]),
                compress(*rule(shape), shape=shape, depth=depth),
                shape,
                depth,
            )
            if len(points) > MOST_COMPONENTS or (np.abs(points) > _LARGEST_LOG_RATE).any():
                raise InputError(_TOO_FINE)
            parts.append(Mixture(np.full(len(points), shape), np.exp(-points), log_weights))
        return Mixture.joined(parts, [1.0] * len(parts)).pruned(depth)

    def moment(self, power: float) -> float:
        """The mean of λ^power, which may be infinite."""
        if self.shapes.min() + power <= 0:
            return math.inf
        logs = np.log(special.poch(self.shapes, power)) - power * np.log(self.rates)
        with np.errstate(over="ignore"):
            return float(np.exp(log_sum(self.log_weights + logs)))

    def chance_of_at_most(self, failures: int, exposure: float) -> float:
        """The predictive probability of at most `failures` in `exposure`."""
        share = exposure / (self.rates + exposure)
        # Each form needs its argument to be small to keep its digits.
        small, chances = share < 0.5, np.empty(len(share))
        chances[small] = special.betaincc(failures + 1, self.shapes[small], share[small])
        shapes, rates = self.shapes[~small], self.rates[~small]
        chances[~small] = special.betainc(shapes, failures + 1, rates / (rates + exposure))
        return min(1.0, float(self.weights @ chances))

    @property
    def worth(self) -> tuple[float, float]:
        if len(self.shapes) == 1:
            return float(self.shapes[0]), float(self.rates[0])
        centres = special.digamma(self.shapes) - np.log(self.rates)
        centre = float(self.weights @ centres)
        spreads = special.polygamma(1, self.shapes) + (centres - centre) ** 2
        return matching_gamma(centre, float(self.weights @ spreads))

    def chance_of_any(self, exposure: float) -> float:
        """The chance of a failure in `exposure`."""
        return float(self.weights @ -np.expm1(-self.shapes * np.log1p(exposure / self.rates)))

    @property
    def failures_worth(self) -> float:
        return self.worth[0]

    @property
    def constant_rate(self) -> bool:
        return True

    @property
    def planning_reach(self) -> int:
        return 1000

    def plan_rows(
        self, exposures: Floats, allowed: Integers, requirement: float, objective: float
    ) -> Floats:
        rows = np.zeros((len(exposures), COLUMNS))
        order = np.argsort(exposures, kind="stable")  # equal exposures share their work
        untested, tested = np.split(order, [np.count_nonzero(exposures == 0)])
        if len(untested):
            short = min(1.0, self.tail(np.array([1 / requirement]), below=False)[0])
            rows[untested, CONSUMER] = rows[untested, WORST] = short
        rows[tested] = risks_of_plans(
            *self.arrays, exposures[tested], allowed[tested], requirement, objective
        )
        return rows

    def shortest(self, allowed: Integers, requirement: float, risk: float) -> Floats:
        exposures = shortest_exposures(*self.arrays, allowed, requirement, risk)
        if not (exposures <= checks.LARGEST).all():
            raise InputError(
                "is beyond any test, given the earlier evidence. Check that both are in the same "
                "unit.",
                "requirement",
            )
        return np.maximum(exposures, checks.SMALLEST)

    def weighted_hazards(self, failures: int, cut: float) -> tuple[Floats, Floats]:
        """Gauss panels across each gamma. What lies below them is one point, as good as zero."""
        shapes, centres = self.shapes[:, None], np.log(self.shapes / self.rates)[:, None]
        least = np.maximum(special.gammaincinv(shapes, 1e-19), 1e-25)
        low, high = np.log(least / shapes), np.log(special.gammainccinv(shapes, 1e-19) / shapes)
        panels = math.ceil(((high - low) * np.sqrt(np.maximum(shapes, failures))).max() / 2.5)
        edges = low + (high - low) * np.linspace(0, 1, panels + 1)
        edges = np.sort(np.hstack([edges, np.clip(cut - centres, low, high)]))
        half = np.diff(edges)[..., None] / 2
        offsets = (edges[:, :-1, None] + half * (1 + _NODES)).reshape(len(shapes), -1)
        masses = (half * _WEIGHTS).reshape(offsets.shape)
        masses *= np.exp(shapes * (offsets - np.expm1(offsets)))
        below = special.gammainc(shapes, least)
        masses = np.hstack([below, (1 - below) * masses / masses.sum(1, keepdims=True)])
        log_weights = np.log(np.maximum(masses, _TINY)) + self.log_weights[:, None]
        return (centres + np.hstack([low, offsets])).ravel(), log_weights.ravel()

    def log_rate_density(self, rates: Floats) -> Floats:
        return self._average(
            lambda a, z: np.exp(special.xlogy(a, z) - z - special.gammaln(a)), rates
        )

    def tail(self, rates: Floats, *, below: bool) -> Floats:
        return self._average(special.gammainc if below else special.gammaincc, rates)

    def quantile(self, chance: float, *, below: bool) -> float:
        tail = special.gammainc if below else special.gammaincc
        inverse = special.gammaincinv if below else special.gammainccinv
        shapes, rates, weights = self.shapes, self.rates, self.weights
        if len(shapes) == 1:
            return float(inverse(shapes[0], chance)) / float(rates[0])

        def excess(log_rate: float) -> float:
            return float(tail(shapes, rates * math.exp(log_rate)) @ weights) - chance

        # The root lies among the components' own quantiles.
        with np.errstate(over="ignore"):
            ends = inverse([shapes.min(), shapes.max()], chance) / [rates.max(), rates.min()]
            low, high = np.log(np.clip(ends, _TINY, _HUGE)) + np.array([-1e-3, 1e-3])
            if (excess(low) > 0) == (excess(high) > 0):
                return 0.0  # smaller than any float, as with a shape near zero
            return math.exp(optimize.brentq(excess, low, high, xtol=1e-13, maxiter=500))

    @property
    def median_mtbf(self) -> float:
        return 1 / max(self.quantile(0.5, below=True), _TINY)

    def draws(self, generator: np.random.Generator, size: int | tuple[int, ...] | None) -> Floats:
        chosen = generator.choice(len(self.shapes), size=size, p=self.weights)
        return np.asarray(generator.standard_gamma(self.shapes[chosen]) / self.rates[chosen])

    def _average(self, term: Callable[[Floats, Floats], Floats], rates: Floats) -> Floats:
        """The weighted mean over components of term(shape, rate × λ)."""
        blocks = np.array_split(rates, 1 + rates.size * len(self.rates) // _CELLS_AT_ONCE)
        with np.errstate(over="ignore"):
            means = [
                term(self.shapes, np.minimum(np.outer(block, self.rates), _HUGE)) @ self.weights
                for block in blocks
            ]
        return np.concatenate(means)


def _convolve(
    first: tuple[Floats, Floats], second: tuple[Floats, Floats], shape: float, depth: float
) -> tuple[Floats, Floats]:
    """The sum of two independent discrete variables, compressed so that its size stays bounded."""
    (points, log_weights), (shifts, shift_weights) = first, second
    if len(points) == 1:
        return points + shifts, log_weights + shift_weights
    pairs = len(points) * len(shifts)
    if pairs > _MOST_PAIRS:
        raise InputError(_TOO_FINE)
    pieces = [
        compress(
            np.add.outer(points[rows], shifts).ravel(),
            np.add.outer(log_weights[rows], shift_weights).ravel(),
            shape=shape,
            depth=depth,
        )
        for rows in np.array_split(np.arange(len(points)), 1 + pairs // _PAIRS_AT_ONCE)
    ]
    if len(pieces) == 1:
        return pieces[0]
    all_points, all_weights = (np.concatenate(column) for column in zip(*pieces, strict=True))
    return compress(all_points, all_weights, shape=shape, depth=depth)
