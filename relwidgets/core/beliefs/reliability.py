"""What is known about a one-shot system's chance of working."""

import math
from dataclasses import dataclass, field
from typing import TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from .. import checks
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Reproducible, Verdict
from ..wording import percent, reliability_of
from . import text
from .belief import Belief
from .degradation import Degradation
from .direct_test import TAIL, DirectTest, fits_badly, tails
from .distribution import Seed, drawing, unwrap
from .forms.curve import Curve, binomial_logs, position
from .forms.quadrature import compress

_LEAST_SHAPE, _DEPTH = 0.05, 150.0


@dataclass(frozen=True, repr=False)
class ReliabilityDistribution:
    """The methods of SciPy's frozen distributions, on 0 to 1."""

    _curve: Curve

    def __repr__(self) -> str:
        low, high = map(reliability_of, self.interval(0.8))
        return f"Reliability: median {reliability_of(self.median())}, 80% interval {low} to {high}"

    def mean(self) -> float:
        """The chance that the next trial works."""
        x, weights = self._curve.plain
        return float(weights @ np.exp(-np.exp(x)))

    def var(self) -> float:
        """The variance."""
        x, weights = self._curve.plain
        failing = -np.expm1(-np.exp(x))
        return float(weights @ (failing - weights @ failing) ** 2)

    def std(self) -> float:
        """The standard deviation."""
        return math.sqrt(self.var())

    def median(self) -> float:
        """The value as likely to be too high as too low."""
        return self.ppf(0.5)

    def interval(self, confidence: float) -> tuple[float, float]:
        """The interval that holds this probability, with equal tails."""
        tail = (1 - checks.between("confidence", confidence, 0, 1)) / 2
        return self.ppf(tail), self.ppf(1 - tail)

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: ArrayLike) -> Floats: ...
    def pdf(self, x: ArrayLike) -> float | Floats:
        """The density at x. It is given as 0 at both ends."""
        values = checks.array("x", x)
        inside = (values > 0) & (values < 1)
        at = position(np.where(inside, values, 0.5))
        return unwrap(np.where(inside, np.exp(self._curve.log_density(at) - at + np.exp(at)), 0.0))

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Floats: ...
    def cdf(self, x: ArrayLike) -> float | Floats:
        """The chance of a value at or below x."""
        return unwrap(self._curve.tail(position(checks.array("x", x)), below=False))

    @overload
    def sf(self, x: float) -> float: ...
    @overload
    def sf(self, x: ArrayLike) -> Floats: ...
    def sf(self, x: ArrayLike) -> float | Floats:
        """The chance of a value above x."""
        return unwrap(self._curve.tail(position(checks.array("x", x)), below=True))

    @overload
    def ppf(self, q: float) -> float: ...
    @overload
    def ppf(self, q: ArrayLike) -> Floats: ...
    def ppf(self, q: ArrayLike) -> float | Floats:
        """The value with chance q below it."""
        chances = checks.array("q", q)
        x = [self._curve.quantile(checks.between("q", p, 0, 1), below=False) for p in chances.flat]
        return unwrap(np.exp(-np.exp(np.reshape(x, chances.shape))))

    def isf(self, q: ArrayLike) -> float | Floats:
        """The value with chance q above it."""
        return self.ppf(1 - checks.array("q", q))

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: Seed = None
    ) -> float | Floats:
        """Random draws, by interpolating the quantiles. NumPy's global generator is never used."""
        x = np.union1d(self._curve.plain[0], self._curve.edges)
        chances = drawing(lambda generator, shape: generator.random(shape), size, random_state)
        return unwrap(
            np.asarray(np.exp(-np.exp(np.interp(chances, self._curve.tail(x, below=True), x))))
        )


@dataclass(frozen=True, repr=False)
class ReliabilityBelief(Reproducible):
    """What is known about R, the chance that a trial works. Build one with a class method.

    The planners take it as they take a `Belief`. Their `exposure` is then a number of trials, and
    their requirement and objective are reliabilities.
    """

    curve: Curve = field(compare=False)
    _source: Expression
    notes: tuple[str, ...] = ()
    cautions: tuple[Caution, ...] = ()
    latest_test: DirectTest | None = None

    @classmethod
    def beta(cls, a: float, b: float) -> "ReliabilityBelief":
        """R has density ∝ R^(a - 1) (1 - R)^(b - 1): like `a` successes and `b` failures."""
        a, b = (checks.between(n, v, _LEAST_SHAPE, 1e9) for n, v in (("a", a), ("b", b)))
        return cls(Curve.beta(a, b), call("rw.ReliabilityBelief.beta", a=a, b=b), (), thin(b))

    @classmethod
    def from_test(cls, *, failures: int, trials: int, weight: float = 1.0) -> "ReliabilityBelief":
        """Jeffreys' prior Beta(0.5, 0.5), updated with a test's result, times `weight`."""
        failures, trials = checks.trials(failures, trials)
        weight = checks.probability("weight", weight, or_one=True)
        curve = Curve.beta(0.5 + weight * (trials - failures), 0.5 + weight * failures)
        given = {"failures": failures, "trials": trials, "weight": None if weight == 1 else weight}
        source = call("rw.ReliabilityBelief.from_test", **given)
        test = DirectTest(failures, trials) if trials else None
        return cls(curve, source, (text.tried(failures, trials, weight),), (), test)

    @classmethod
    def from_interval(cls, *, low: float, high: float, level: float = 0.9) -> "ReliabilityBelief":
        """The beta under which R is between `low` and `high` with chance `level`."""
        low, high = checks.probability("low", low), checks.probability("high", high)
        if high <= low:
            raise InputError(f"must be above the low end ({percent(low)}).", "high")
        tail = (1 - checks.probability("level", level)) / 2

        def shapes(log_b: float) -> tuple[float, float]:
            b = math.exp(log_b)
            log_a = optimize.brentq(lambda x: special.betainc(math.exp(x), b, low) - tail, -30, 45)
            return math.exp(log_a), b

        def excess(log_b: float) -> float:
            return float(special.betaincc(*shapes(log_b), high)) - tail

        ends = math.log(_LEAST_SHAPE), math.log(1e7)
        if excess(ends[0]) * excess(ends[1]) > 0:
            raise InputError("makes a range too wide or too narrow for a beta to fit.", "high")
        a, b = shapes(optimize.brentq(excess, *ends))
        code = call("rw.ReliabilityBelief.from_interval", low=low, high=high, level=level)
        note = text.judged_reliability(low, high, level)
        return cls(Curve.beta(a, b), code, (note,), thin(b))

    def degraded(self, degradation: Degradation) -> "ReliabilityBelief":
        """The change takes -log R as the failure rate: d on the MTBF gives R^(1/(1 - d))."""
        multiplier = checks.instance("degradation", degradation, Degradation).multiplier
        if degradation.low == degradation.high == 0:
            return self
        before, (x, weights) = self.curve, self.curve.plain
        shifts, log_weights = np.array([multiplier.sign * math.log(multiplier.start)]), np.zeros(1)
        if not multiplier.fixed:
            shape = max(4.0, 2 / float(weights @ (x - weights @ x) ** 2))
            shifts, log_weights = compress(*multiplier.rule(shape), shape=shape, depth=_DEPTH)
        if len(shifts) > 20_000:
            raise InputError(
                "The belief is too narrow for so wide a degradation. Narrow its range."
            )

        def log_height(points: Floats) -> Floats:
            logs = before.log_height(np.clip(points[..., None] - shifts, -700, 600)) + log_weights
            top = logs.max(-1)
            return np.asarray(top + np.log(np.exp(logs - top[..., None]).sum(-1)))

        note = f"Change in reliability, with an MTBF of -1 / log R trials: {degradation.describe()}"
        source, notes = self._source.method("degraded", degradation), (*self.notes, note)
        return ReliabilityBelief(Curve(log_height), source, notes, self.cautions, self.latest_test)

    def updated(self, *, failures: int, trials: int, weight: float = 1.0) -> "ReliabilityBelief":
        """The belief after a test's result. `weight` scales its failures and trials."""
        failures, trials = checks.trials(failures, trials)
        weight, before = checks.probability("weight", weight, or_one=True), self.curve
        if not trials:
            return self
        curve = Curve(
            lambda x: before.log_height(x) + weight * binomial_logs(x, failures, trials - failures)
        )
        source = self._source.method(
            "updated", failures=failures, trials=trials, weight=None if weight == 1 else weight
        )
        notes = (*self.notes, text.updated(text.in_trials(failures, trials, weight)))
        test, cautions = DirectTest(failures, trials), self.cautions
        if min(chances := tails(before, failures, trials)) < TAIL:
            caution = text.prior_disagrees(before.median_reliability, test, chances, one_shot=True)
            cautions = once(cautions, [caution])
        return ReliabilityBelief(curve, source, notes, cautions, test)

    @property
    def reliability(self) -> ReliabilityDistribution:
        """The distribution of R."""
        return ReliabilityDistribution(self.curve)

    def verdict(self, exposure_unit: str = "") -> Verdict:
        median, interval = self.reliability.median(), self.reliability.interval(0.8)
        return Verdict(text.median_reliability(median, interval), "", self.cautions)

    def expression(self) -> Expression:
        return self._source


AnyBelief: TypeAlias = Belief | ReliabilityBelief


def modelled_reliability(
    curve: Curve,
    *,
    account: tuple[str, ...],
    warnings: tuple[Caution, ...],
    source: Expression,
    test: DirectTest | None = None,
) -> ReliabilityBelief:
    """Return a model's belief. The arguments are as for the recipe `Computed`."""
    test, cautions = test if test and test.exposure else None, once(warnings)
    if test and fits_badly(curve, curve.worth, test):
        cautions += (text.model_disagrees(curve.median_reliability, test, one_shot=True),)
    return ReliabilityBelief(curve, source, (*account, *warnings), cautions, test)


def thin(b: float) -> tuple[Caution, ...]:
    """Return a caution if a beta's second shape is worth under half a failure."""
    return (text.THIN_BETA,) if b < 0.5 else ()
