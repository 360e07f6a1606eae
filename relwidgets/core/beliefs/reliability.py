"""What is known about a one-shot system's chance of working."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeAlias, final

import numpy as np
from scipy import optimize, special

from .. import checks
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Verdict
from ..wording import percent
from . import text
from .belief import Belief, checked_pool
from .degradation import Degradation
from .direct_test import TAIL, DirectTest, fits_badly, tails
from .elicitation import checked_quantiles
from .forms.curve import Curve, binomial_logs
from .forms.quadrature import compress
from .forms.tabulated import tabulated
from .interface import BaseBelief
from .judgement.chips import Bins, Chips
from .judgement.one_shot import FittedBeta, beta_of_chips, beta_of_quantiles, pooled_curve
from .levers import Lever, carried, estimate_lever, times, weight_lever
from .reliability_distribution import ReliabilityDistribution as ReliabilityDistribution
from .scales import RELIABILITY

_LEAST_SHAPE, _DEPTH = 0.05, 150.0


@final
@dataclass(frozen=True, repr=False)
class ReliabilityBelief(BaseBelief):
    """What is known about a one-shot system's reliability R, the chance that one trial works.

    Build one with a class method such as `from_test`. The planners take it as they take a `Belief`.
    Their `exposure` is then a number of trials, and their requirement and objective are
    reliabilities.

    Attributes
    ----------
    latest_test : DirectTest or None
        The last test of the system itself that the belief rests on.

    Examples
    --------
    >>> belief = rw.ReliabilityBelief.from_test(failures=2, trials=20)
    >>> round(belief.reliability.mean(), 3)  # 18.5 / 21
    0.881
    """

    curve: Curve = field(compare=False)
    _source: Expression
    notes: tuple[str, ...] = ()
    cautions: tuple[Caution, ...] = ()
    latest_test: DirectTest | None = None
    _full: "ReliabilityBelief | None" = field(default=None, compare=False)  # if it is discounted
    _levers: "Levers | None" = field(default=None, compare=False)

    scale = RELIABILITY

    @classmethod
    def beta(cls, a: float, b: float) -> "ReliabilityBelief":
        """Return the belief in which the reliability R has a beta distribution.

        Its density is proportional to ``R ** (a - 1) * (1 - R) ** (b - 1)``.

        Parameters
        ----------
        a, b : float
            The beta's shapes, which act like `a` successes and `b` failures seen.

        Returns
        -------
        ReliabilityBelief
        """
        a, b = (checks.between(n, v, _LEAST_SHAPE, 1e9) for n, v in (("a", a), ("b", b)))
        return cls(Curve.beta(a, b), call("rw.ReliabilityBelief.beta", a=a, b=b), (), thin(b))

    @classmethod
    def from_test(cls, *, failures: int, trials: int, weight: float = 1.0) -> "ReliabilityBelief":
        """Return the belief that one test gives, starting from Jeffreys' prior Beta(0.5, 0.5).

        Parameters
        ----------
        failures : int
            The number of trials that failed.
        trials : int
            The number of trials in all.
        weight : float, default 1
            How much the test counts. It multiplies both the failures and the trials.

        Returns
        -------
        ReliabilityBelief
        """
        failures, trials = checks.trials(failures, trials)
        weight = checks.probability("weight", weight, or_one=True)
        curve = Curve.beta(0.5 + weight * (trials - failures), 0.5 + weight * failures)
        given = {"failures": failures, "trials": trials, "weight": None if weight == 1 else weight}
        source = call("rw.ReliabilityBelief.from_test", **given)
        test = DirectTest(failures, trials) if trials else None
        full = None if weight == 1 else cls.from_test(failures=failures, trials=trials)

        def at_weight(other: float) -> "ReliabilityBelief":
            return cls.from_test(failures=failures, trials=trials, weight=other)

        levers = (weight_lever(RELIABILITY, test, weight, at_weight),) if test else ()
        notes = (text.tried(failures, trials, weight),)
        return cls(curve, source, notes, (), test, full, lambda: levers)

    @classmethod
    def from_interval(cls, *, low: float, high: float, level: float = 0.9) -> "ReliabilityBelief":
        """Return the beta belief that puts the reliability within a range.

        Parameters
        ----------
        low, high : float
            The ends of the range, as fractions.
        level : float, default 0.9
            The chance that the reliability is within it. The rest is split equally between the two
            sides.

        Returns
        -------
        ReliabilityBelief
        """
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

    @classmethod
    def from_quantiles(cls, quantiles: Mapping[float, float]) -> "ReliabilityBelief":
        """Return the beta that best fits two or more judgements.

        Parameters
        ----------
        quantiles : dict
            For each chance, the reliability that R has that chance of being below.

        Returns
        -------
        ReliabilityBelief

        Examples
        --------
        >>> belief = rw.ReliabilityBelief.from_quantiles({0.25: 0.88, 0.75: 0.95})
        >>> round(belief.reliability.cdf(0.88), 6)
        0.25
        """
        judged = checked_quantiles(quantiles, RELIABILITY)
        source = call("rw.ReliabilityBelief.from_quantiles", dict(judged))
        return cls._fitted(beta_of_quantiles(judged), source)

    @classmethod
    def from_roulette(cls, chips: Bins) -> "ReliabilityBelief":
        """Return the beta that best fits chips placed in bins of reliability.

        Parameters
        ----------
        chips : dict
            For each bin, as (low, high) within 0 to 1, its number of chips. They are read as in
            `Belief.from_roulette`.

        Returns
        -------
        ReliabilityBelief

        Examples
        --------
        >>> chips = {(0.8, 0.85): 1, (0.85, 0.9): 3, (0.9, 0.95): 4, (0.95, 1): 2}
        >>> round(rw.ReliabilityBelief.from_roulette(chips).reliability.median(), 2)
        0.92
        """
        placed = Chips.checked(chips, RELIABILITY)
        source = call("rw.ReliabilityBelief.from_roulette", placed.as_given())
        return cls._fitted(beta_of_chips(placed), source)

    @classmethod
    def _fitted(cls, fit: FittedBeta, source: Expression) -> "ReliabilityBelief":
        return cls(Curve.beta(fit.a, fit.b), source, fit.notes, once(fit.cautions, thin(fit.b)))

    @classmethod
    def pool(
        cls, beliefs: Iterable["ReliabilityBelief"], *, weights: Iterable[float] | None = None
    ) -> "ReliabilityBelief":
        """Return the weighted average of several experts' beliefs.

        Parameters
        ----------
        beliefs : list of ReliabilityBelief
            One for each expert.
        weights : list of float, optional
            They need not add up to 1, and are equal by default. Later results move the weight
            towards the experts who predicted them.

        Returns
        -------
        ReliabilityBelief
        """
        members, given = checked_pool(beliefs, weights, ReliabilityBelief)
        shares = [weight / math.fsum(given) for weight in given]
        tests = filter(None, (one.latest_test for one in members))
        full = [one.at_full_weight() for one in members]

        def pool(place: int, moved: "ReliabilityBelief") -> "ReliabilityBelief":
            return cls.pool([*members[:place], moved, *members[place + 1 :]], weights=given)

        def levers() -> tuple[Lever["ReliabilityBelief"], ...]:
            each = (carried(one.levers(), partial(pool, at)) for at, one in enumerate(members))
            return tuple(lever for own in each for lever in own)

        return cls(
            pooled_curve([one.curve for one in members], shares),
            call("rw.ReliabilityBelief.pool", members, weights=given),
            text.pooled(shares, (one.notes for one in members)),
            once(*(one.cautions for one in members)),
            min(tests, key=lambda test: test.reliability, default=None),  # as for an MTBF
            None if full == members else cls.pool(full, weights=given),
            levers,
        )

    def degraded(self, degradation: Degradation) -> "ReliabilityBelief":
        """Return the belief after a change in reliability.

        Parameters
        ----------
        degradation : Degradation
            The change, with -log R as the failure rate. A loss of d turns R into R^(1 / (1 - d)),
            or into R^(1 + d) with `on="rate"`.

        Returns
        -------
        ReliabilityBelief
        """
        multiplier = checks.instance("degradation", degradation, Degradation).multiplier
        if degradation.low == degradation.high == 0:
            return self
        before, (x, weights) = self.curve, self.curve.plain
        shifts, log_weights = np.array([multiplier.sign * math.log(multiplier.start)]), np.zeros(1)
        if not multiplier.fixed:
            shape = max(4.0, 2 / float(weights @ (x - weights @ x) ** 2))
            shifts, log_weights = compress(*multiplier.rule(shape), shape=shape, depth=_DEPTH)
            before = tabulated(before) if before.costly else before
        if len(shifts) > 20_000:
            raise InputError(
                "The belief is too narrow for so wide a degradation. Narrow its range."
            )

        def log_height(points: Floats) -> Floats:
            logs = before.log_height(np.clip(points[..., None] - shifts, -700, 600)) + log_weights
            top = logs.max(-1)
            return np.asarray(top + np.log(np.exp(logs - top[..., None]).sum(-1)))

        def levers() -> tuple[Lever["ReliabilityBelief"], ...]:
            earlier = carried(self.levers(), lambda moved: moved.degraded(degradation))
            return *earlier, Lever("change", claim, lambda by: after.degraded(times(by)))

        claim = degradation.describe(one_shot=True)
        after = replace(
            self,
            curve=Curve(log_height, costly=before.costly or not multiplier.fixed),
            _source=self._source.method("degraded", degradation),
            notes=(*self.notes, text.changed(claim)),
            _full=self._full and self._full.degraded(degradation),
            _levers=levers,
        )
        return after

    def updated(self, *, failures: int, trials: int, weight: float = 1.0) -> "ReliabilityBelief":
        """Return the belief after a test's result.

        Parameters
        ----------
        failures : int
            The number of trials that failed.
        trials : int
            The number of trials in all.
        weight : float, default 1
            How much the test counts. It multiplies both the failures and the trials.

        Returns
        -------
        ReliabilityBelief
            It has a caution if this belief did not expect the result.
        """
        failures, trials = checks.trials(failures, trials)
        weight, before = checks.probability("weight", weight, or_one=True), self.curve
        if not trials:
            return self
        curve = Curve(
            lambda x: before.log_height(x) + weight * binomial_logs(x, failures, trials - failures),
            costly=before.costly,
        )
        source = self._source.method(
            "updated", failures=failures, trials=trials, weight=None if weight == 1 else weight
        )
        notes = (*self.notes, text.updated(text.in_trials(failures, trials, weight)))
        test, cautions = DirectTest(failures, trials), self.cautions
        if min(chances := tails(before, failures, trials)) < TAIL:
            caution = text.prior_disagrees(before.median_reliability, test, chances, RELIABILITY)
            cautions = once(cautions, [caution])
        discounted = self._full or weight != 1
        full = self.at_full_weight().after(failures, trials) if discounted else None

        def again(belief: "ReliabilityBelief", other: float = weight) -> "ReliabilityBelief":
            return belief.updated(failures=failures, trials=trials, weight=other)

        def levers() -> tuple[Lever["ReliabilityBelief"], ...]:
            own = weight_lever(RELIABILITY, test, weight, partial(again, self))
            return *carried(self.levers(), again), *([own] if weight < 1 else [])

        return ReliabilityBelief(curve, source, notes, cautions, test, full, levers)

    def discounted(self, *, weight: float) -> "ReliabilityBelief":
        """Return the belief if all of its evidence counted `weight` times as much.

        Parameters
        ----------
        weight : float
            Above 0 and at most 1. Whatever the belief adds to Jeffreys' prior is raised to this
            power, so for a test's result it does the same as `from_test(weight=...)`.

        Returns
        -------
        ReliabilityBelief
        """
        weight = checks.probability("weight", weight, or_one=True)
        if weight == 1:
            return self
        own, jeffreys = self.curve.log_height, Curve.beta(0.5, 0.5).log_height
        return replace(
            self,
            curve=Curve(
                lambda x: weight * own(x) + (1 - weight) * jeffreys(x), costly=self.curve.costly
            ),
            _source=self._source.method("discounted", weight=weight),
            notes=(*self.notes, *text.weighted(weight)),
            _full=self.at_full_weight(),
            _levers=lambda: carried(self.levers(), lambda moved: moved.discounted(weight=weight)),
        )

    def levers(self) -> tuple[Lever["ReliabilityBelief"], ...]:
        if self._levers:
            return self._levers()
        median = self.reliability.median()
        return (estimate_lever(RELIABILITY, median, lambda by: self.degraded(times(by))),)

    def at_full_weight(self) -> "ReliabilityBelief":
        return self._full or self

    def after(self, failures: int, exposure: float) -> "ReliabilityBelief":
        return self.updated(failures=failures, trials=int(exposure))

    @property
    def distribution(self) -> ReliabilityDistribution:
        return self.reliability

    @property
    def form(self) -> Curve:
        return self.curve

    @property
    def reliability(self) -> ReliabilityDistribution:
        """The distribution of R."""
        return ReliabilityDistribution(self.curve)

    def _verdict(self, exposure_unit: str) -> Verdict:
        median, interval = self.reliability.median(), self.reliability.interval(0.8)
        return Verdict(text.median_reliability(median, interval), "", self.cautions)

    def expression(self) -> Expression:
        return self._source


Levers: TypeAlias = Callable[[], tuple[Lever[ReliabilityBelief], ...]]
AnyBelief: TypeAlias = Belief | ReliabilityBelief


def modelled_reliability(
    curve: Curve,
    *,
    account: tuple[str, ...],
    warnings: tuple[Caution, ...],
    source: Expression,
    test: DirectTest | None = None,
    judged: Levers = tuple,
) -> ReliabilityBelief:
    """Return a model's belief. The arguments are as for the recipe `Computed`."""
    test, cautions = test if test and test.exposure else None, once(warnings)
    if test and fits_badly(curve, curve.worth, test):
        cautions += (text.model_disagrees(curve.median_reliability, test, RELIABILITY),)
    return ReliabilityBelief(curve, source, (*account, *warnings), cautions, test, None, judged)


def thin(b: float) -> tuple[Caution, ...]:
    """Return a caution if a beta's second shape is worth under half a failure."""
    return (text.THIN_BETA,) if b < 0.5 else ()
