"""The gentlest curve that meets both risks, and what would give one where none does."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
from scipy import optimize, special

from ...beliefs.forms.mixture import Mixture
from ...planning.pass_mark import first_count
from ...wording import figure
from .programme import Programme

# The shares of the fixable failure rate that the testing finds, from hardly any to all.
_SHARES = np.concatenate([[0.02], np.linspace(0.1, 0.9, 9), [0.97, 0.9999]])
_DEPTH = 18.0  # enough for likely results, and far quicker than a Belief's
_SPARE = 1e-7  # so that the plan meets its risks when recomputed in full
_FURTHEST = 1000.0
STEEP = 0.8  # a goal over this share of the growth potential is seldom met


def risk_after(posterior: Mixture, programme: Programme) -> float:
    """P(MTBF ≤ requirement), exactly or from the gamma with the same mean and variance."""
    shapes, rates, weights = posterior.shapes, posterior.rates, posterior.weights
    if programme.approximation == "exact":
        return float(weights @ special.gammaincc(shapes, rates / programme.requirement))
    mean = weights @ (shapes / rates)
    variance = weights @ (shapes / rates**2 + (shapes / rates - mean) ** 2)
    return float(special.gammaincc(mean**2 / variance, mean / variance / programme.requirement))


def margin(programme: Programme, beta: float, mtbf: float | None = None) -> float:
    """How far the best pass mark is inside both limits. It is negative only outside them."""
    shape, rate = programme.curve(beta, mtbf).gamma(programme.span)
    prior = Mixture.single(float(shape), float(rate))
    prior = prior.scaled(programme.degradation.multiplier.rule, _DEPTH)
    exposure, wanted = programme.ot_exposure, 1 - programme.producer_risk + _SPARE
    chances: dict[int, float] = {}

    def passing(count: int) -> float:
        if count not in chances:
            chances[count] = prior.chance_of_at_most(count, exposure)
        return chances[count]

    # Both the risk and the chance of passing rise with the pass mark, so only two can be best.
    typical = exposure * math.exp(prior.weights @ np.log(prior.shapes / prior.rates))
    least = first_count(lambda count: passing(count) >= wanted, int(min(typical, 1e6)))

    def slack(count: int) -> float:
        risk = risk_after(prior.updated(count, exposure)[0], programme)
        return min(programme.consumer_risk - _SPARE - risk, passing(count) - wanted)

    return max(slack(count) for count in (least - 1, least) if count >= 0)


def betas(programme: Programme) -> list[float]:
    """Those worth trying, in rising order."""
    if programme.beta is not None:
        return [programme.beta]
    return [float(beta) for beta in _SHARES / (1 - _SHARES) / programme.span]


def least_beta(programme: Programme) -> float | None:
    at = cache(lambda log_beta: margin(programme, math.exp(log_beta)))
    tried = betas(programme)
    first = next((i for i, beta in enumerate(tried) if at(math.log(beta)) >= 0), None)
    if not first:
        return None if first is None else tried[0]
    low, high = math.log(tried[first - 1]), math.log(tried[first])
    least = math.exp(optimize.brentq(at, low, high, xtol=1e-8))
    if programme.approximation == "gamma":  # Wayne plans on two digits of β
        rounded = _rounded_up(least, 2)
        return rounded if margin(programme, rounded) >= 0 else least
    return least


def _rounded_up(value: float, digits: int = 3) -> float:
    return float(figure(value, digits, "up").replace(",", ""))


def _least(works: Callable[[float], bool], start: float) -> float | None:
    """A round figure above `start` that works, as small as bisection finds."""
    low, high = start, _rounded_up(2 * start)
    while not works(high):
        low, high = high, _rounded_up(2 * high)
        if high > _FURTHEST * start:
            return None
    while high > 1.002 * low and (middle := _rounded_up((low + high) / 2)) < high:
        low, high = (low, middle) if works(middle) else (middle, high)
    return high


def _reachable(programme: Programme, mtbf: float | None = None) -> bool:
    """By the steepest curve, which ends highest."""
    return margin(programme, betas(programme)[-1], mtbf) >= 0


def needed_mtbf(programme: Programme) -> float | None:
    return _least(lambda mtbf: _reachable(programme, mtbf), programme.start_mtbf)


def comfortable_mtbf(programme: Programme) -> float | None:
    """The initial MTBF at which the goal need not be steep, where that sets a limit."""
    most = programme.fef * programme.management_strategy
    if programme.beta or programme.origin or not 1 - STEEP + 0.01 < most < 0.999:
        return None
    share = (1 - (1 - most) / STEEP) / most
    beta = share / (1 - share) / programme.span
    return _least(lambda mtbf: margin(programme, beta, mtbf) >= 0, programme.start_mtbf)


def needed_ot(programme: Programme) -> float | None:
    def works(exposure: float) -> bool:
        few = exposure < 2000 * programme.start_mtbf  # no test is planned for more failures
        return few and _reachable(replace(programme, ot_exposure=exposure))

    return _least(works, programme.ot_exposure)


def needed_dt(programme: Programme) -> float | None:
    """In all, with the added length in the last phase, which must not be done yet."""
    total, (*others, last) = sum(programme.phases), programme.phases

    def works(longer: float) -> bool:
        if (programme.beta or 0) * longer > 1e6 or longer > 2000 * programme.start_mtbf:
            return False
        return _reachable(replace(programme, phases=(*others, last + longer - total)))

    return _least(works, total) if len(programme.achieved) < len(programme.phases) else None
