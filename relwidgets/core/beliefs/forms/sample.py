"""Weighted draws of a failure rate, with the arithmetic of a `Mixture`."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, special

from ...caching import cached_property
from ...errors import InputError
from ...kernels.compiled import Floats, Integers
from ...kernels.risks import CONSUMER
from ...kernels.weighted_risks import COLUMNS, CONSUMER_ERROR, drawn_risks
from .mixture import Mixture, discounted_shape, log_sum, matching_gamma
from .multiplier import Multiplier

Clock = Callable[[float], Floats]
Size = int | tuple[int, ...] | None

_GOLDEN = (math.sqrt(5) - 1) / 2
_DRAWS_OF_A_MIXTURE = 8000
_CELLS_AT_ONCE = 500_000
_TINY, _HUGE = 1e-200, 1e200
_TOLERANCE, _REACH = 1e-7, 60.0  # in log exposure


@dataclass(frozen=True, eq=False)
class Sample:
    """A draw expects rate × clock(exposure) failures. With no clock, the rate is constant.

    `efficiency` is the share of the draws that count as independent. The density near zero goes
    as λ^(least_shape - 1), which says what no draws can: whether a moment is infinite.
    """

    rates: Floats
    log_weights: Floats
    efficiency: float
    least_shape: float
    clock: Clock | None = None
    factors: int = 0

    @classmethod
    def of(
        cls, rates: Floats, efficiency: float, least_shape: float, clock: Clock | None = None
    ) -> "Sample":
        equal = np.full(len(rates), -math.log(len(rates)))
        return cls(np.clip(rates, _TINY, _HUGE), equal, min(1.0, efficiency), least_shape, clock)

    @classmethod
    def joined(cls, parts: Sequence["Sample | Mixture"], weights: Sequence[float]) -> "Sample":
        generator = np.random.default_rng(0)
        samples = [
            part
            if isinstance(part, Sample)
            else cls.of(part.draws(generator, _DRAWS_OF_A_MIXTURE), 1, part.shapes.min())
            for part in parts
        ]

        def clock(exposure: float) -> Floats:
            return np.concatenate([sample.ages(exposure) for sample in samples])

        return cls(
            np.concatenate([sample.rates for sample in samples]),
            np.concatenate(
                [s.log_weights + math.log(w) for s, w in zip(samples, weights, strict=True)]
            ),
            min(sample.efficiency for sample in samples),
            min(sample.least_shape for sample in samples),
            clock if any(sample.clock for sample in samples) else None,
        )

    @cached_property
    def weights(self) -> Floats:
        return np.exp(self.log_weights)

    @property
    def effective(self) -> float:
        """The number of independent, equal draws that these are worth."""
        return self.efficiency / float(self.weights @ self.weights)

    @property
    def error(self) -> float:
        """The Monte Carlo standard error of the mean rate, as a share of it."""
        offsets = self.weights * (self.rates / (self.weights @ self.rates) - 1)
        return math.sqrt(offsets @ offsets / self.efficiency)

    def means(self, exposure: float) -> Floats:
        """Each draw's mean count."""
        return np.clip(self.rates * self.ages(exposure), _TINY * bool(exposure), _HUGE)

    def drawn_means(
        self, chosen: Integers, exposure: float, generator: np.random.Generator
    ) -> Floats:
        """The mean count in a simulated test of each of these draws."""
        return self.means(exposure)[chosen]

    def updated(self, failures: int, exposure: float, weight: float) -> tuple["Sample", float]:
        """As for a mixture. The clock runs on from the end of this exposure."""
        means, clock, start = self.means(exposure), self.clock, self.ages(exposure)
        joint = self.log_weights + weight * (special.xlogy(failures, means) - means)
        evidence = log_sum(joint)
        return replace(
            self,
            log_weights=joint - evidence,
            least_shape=self.least_shape + weight * failures,
            clock=None if clock is None else lambda more: clock(exposure + more) - start,
        ), evidence

    def multiplied(self, multiplier: Multiplier) -> "Sample":
        """Each draw takes a quantile of the factor, from a lattice on the draws' ranks.

        That is far more even than a random pairing. Each factor in turn has a lattice of its own.
        """
        step = _GOLDEN ** (1 / (1 + self.factors))
        chances = np.empty(len(self.rates))
        chances[self._order] = (0.5 + step * np.arange(len(chances))) % 1
        with np.errstate(over="ignore"):
            rates = np.clip(self.rates * multiplier.quantiles(chances), _TINY, _HUGE)
        to_zero = multiplier.b if multiplier.sign > 0 and not multiplier.end else math.inf
        return replace(
            self, rates=rates, least_shape=min(self.least_shape, to_zero), factors=self.factors + 1
        )

    def discounted(self, weight: float) -> "Sample":
        """Log λ is moved and stretched as it would be in the gamma of the same worth."""
        shape, rate = self.worth
        less = discounted_shape(shape, weight)
        stretch = math.sqrt(special.zeta(2, less) / special.zeta(2, shape))
        logs = (np.log(self.rates * rate) - special.digamma(shape)) * stretch
        logs += special.digamma(less) - math.log(weight * rate)
        rates = np.exp(np.clip(logs, math.log(_TINY), math.log(_HUGE)))
        return replace(self, rates=rates, least_shape=min(less, self.least_shape))

    @cached_property
    def worth(self) -> tuple[float, float]:
        logs = np.log(self.rates)
        centre = float(self.weights @ logs)
        return matching_gamma(centre, max(float(self.weights @ (logs - centre) ** 2), 1e-12))

    def moment(self, power: float) -> float:
        if self.least_shape + power <= 0:
            return math.inf
        with np.errstate(over="ignore"):
            return float(np.exp(log_sum(self.log_weights + power * np.log(self.rates))))

    def chance_of_at_most(self, failures: int, exposure: float) -> float:
        return min(1.0, float(self.weights @ special.pdtr(failures, self.means(exposure))))

    def chance_of_any(self, exposure: float) -> float:
        """The chance of a failure in `exposure`, taking each draw's rate as constant."""
        return float(self.weights @ -np.expm1(-self.rates * exposure))

    @property
    def failures_worth(self) -> float:
        return self.worth[0]

    @property
    def constant_rate(self) -> bool:
        return self.clock is None

    @property
    def planning_reach(self) -> int:
        return 60

    def plan_rows(
        self, exposures: Floats, allowed: Integers, requirement: float, objective: float
    ) -> Floats:
        """The kernel's row for each plan, with errors that allow for the draws' dependence."""
        rows = np.empty((len(exposures), COLUMNS))
        order = exposures.argsort()
        for same in np.split(order, np.flatnonzero(np.diff(exposures[order])) + 1):
            if len(same):
                means, most = self.means(exposures[same[0]]), int(allowed[same].max())
                sweep = drawn_risks(means, self.rates, self.weights, most, requirement, objective)
                rows[same] = sweep[allowed[same]]
        rows[:, CONSUMER_ERROR:] /= math.sqrt(self.efficiency)
        return rows

    def shortest(self, allowed: Integers, requirement: float, risk: float) -> Floats:
        """Each exposure is just past where the risk meets its limit."""

        def excess(log_exposure: float, most: int) -> float:
            means = self.means(math.exp(log_exposure))
            sweep = drawn_risks(means, self.rates, self.weights, most, requirement, requirement)
            return float(sweep[most, CONSUMER]) - risk

        lengths, origin = [], math.log(requirement)
        near = origin
        for most in allowed.tolist():
            over = excess(near, most) > 0
            stride = (1 if over else -1) / (1 + most)
            while (excess(near + stride, most) > 0) == over:
                near, stride = near + stride, 2 * stride
                if abs(near - origin) > _REACH:
                    raise InputError(
                        "is met by too few of the model's draws for any test to show it. Check its "
                        "unit, or fit with more draws.",
                        "requirement",
                    )
            near = optimize.brentq(excess, near, near + stride, (most,), xtol=_TOLERANCE / 2)
            lengths.append(math.exp(near + _TOLERANCE))
        return np.array(lengths)

    def weighted_hazards(self, failures: int, cut: float) -> tuple[Floats, Floats]:
        return np.log(self.rates), self.log_weights

    def log_rate_density(self, rates: Floats) -> Floats:
        """A kernel estimate by Silverman's rule, drawn in so that it adds no variance."""
        logs = np.log(self.rates)
        quartiles = math.log(self.quantile(0.25, below=False) / self.quantile(0.25, below=True))
        spread = max(quartiles / 1.349, 1e-6)
        share = min(0.9, 1.2 * self.effective**-0.2)
        median = math.log(self.quantile(0.5, below=True))
        centres, width = median + math.sqrt(1 - share**2) * (logs - median), share * spread
        points = np.log(np.clip(rates, 1e-300, 1e300))
        blocks = np.array_split(points, 1 + points.size * len(logs) // _CELLS_AT_ONCE)
        heights = [
            np.exp(np.maximum(-0.5 * (np.subtract.outer(block, centres) / width) ** 2, -700))
            @ self.weights
            for block in blocks
        ]
        return np.asarray(np.concatenate(heights) / (width * math.sqrt(2 * math.pi)))

    def tail(self, rates: Floats, *, below: bool) -> Floats:
        rising, weights = self.rates[self._order], self.weights[self._order]
        sums = weights.cumsum() if below else weights[::-1].cumsum()
        places = rising.searchsorted(rates, "right")
        return np.append(0.0, sums)[places if below else len(rising) - places]

    def quantile(self, chance: float, *, below: bool) -> float:
        order = self._order if below else self._order[::-1]
        weights = self.weights[order]
        return float(np.interp(chance, weights.cumsum() - weights / 2, self.rates[order]))

    @property
    def median_mtbf(self) -> float:
        return 1 / max(self.quantile(0.5, below=True), _TINY)

    def draws(self, generator: np.random.Generator, size: Size) -> Floats:
        return np.asarray(generator.choice(self.rates, size=size, p=self.weights))

    @cached_property
    def _order(self) -> "np.ndarray[tuple[int, ...], np.dtype[np.intp]]":
        return self.rates.argsort(kind="stable")

    def ages(self, exposure: float) -> Floats:
        """The exposure at each draw's constant rate that gives the same mean count."""
        return self.clock(exposure) if self.clock else np.full(len(self.rates), exposure)
