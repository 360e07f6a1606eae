"""Posterior risks of test plans, for a mixture of gammas.

Under Gamma(a, b), k failures in T have a negative-binomial probability and leave
Gamma(a + k, b + T). A risk is a sum over k of that probability times an incomplete gamma, and
both follow from their values at k - 1.

Passing or failing can be far less likely than the smallest float, so a probability is held as
mantissa × exp(_STEP × level).
"""

import math

import numpy as np

from .compiled import Floats, Integers, kernel
from .gamma import incomplete_gamma, log_poisson_term

# The columns of a result. The last two are for exactly the allowed number of failures.
CONSUMER, PRODUCER, LOG_PASS, LOG_FAIL, WORST, LOG_EXACT = range(6)
COLUMNS = 6

_STEP = 200.0
_BIG, _SMALL = math.exp(_STEP), math.exp(-_STEP)
_LEVEL, _MASS, _BAD, _GOOD = range(4)


@kernel
def _start(a: float, x: float) -> tuple[float, float, float, float]:
    """P(a, x), Q(a, x), the step to a + 1, and that step's logarithm."""
    log_step = log_poisson_term(a, x)
    lower, upper = incomplete_gamma(a, x, log_step)
    return lower, upper, math.exp(log_step) if log_step > -400.0 else 0.0, log_step


@kernel
def _next_step(step: float, log_step: float, ratio: float) -> tuple[float, float]:
    """A step too small for a float is followed in logs for as long as it grows."""
    if step > 1e-200:
        return step * ratio, log_step
    if ratio <= 1.0:
        return 0.0, log_step
    log_step += math.log(ratio)
    return math.exp(log_step) if log_step > -400.0 else 0.0, log_step


@kernel
def _split(log_value: float) -> tuple[float, float]:
    level = np.floor(log_value / _STEP)
    return math.exp(log_value - level * _STEP), level


@kernel
def _rescale(held: float, level: float) -> tuple[float, float]:
    """Factors that bring a sum at level `held` and a term at `level` to the higher of the two."""
    if level == held:
        return 1.0, 1.0
    factor = _SMALL if abs(level - held) == 1.0 else 0.0
    return (factor, 1.0) if level > held else (1.0, factor)


@kernel
def _tail(
    a: float, k: float, q: float, x: float, good: float, step: float, log_step: float
) -> tuple[float, float]:
    """Sums from k failures upwards, in units of the first term: all, and the good systems'."""
    term, total, good_total = 1.0, 0.0, 0.0
    while term > 1e-14 * total:
        total += term
        good_total += term * max(good, 0.0)
        good -= step
        step, log_step = _next_step(step, log_step, x / (a + k + 1.0))
        term *= q * (a + k) / (k + 1.0)
        k += 1.0
    return total, good_total


@kernel
def _add_component(
    sums: Floats,
    a: float,
    b: float,
    log_weight: float,
    exposure: float,
    requirement: float,
    objective: float,
) -> None:
    """Add one gamma's share of each count. The last row of `sums` holds all higher counts."""
    last = len(sums) - 1
    q = max(exposure / (b + exposure), 1e-290)
    x_bad, x_good = (b + exposure) / requirement, (b + exposure) / objective
    _, bad, bad_step, log_bad_step = _start(a, x_bad)
    good, _, good_step, log_good_step = _start(a, x_good)
    term, level = _split(log_weight - a * math.log1p(exposure / b))
    unweighted = math.exp(level * _STEP - log_weight)
    passed, good_passed = 0.0, 0.0

    for k in range(last + 1):
        if k == last:
            if passed < 0.999:
                ever_good = _start(a, b / objective)[0]
                good = (ever_good - good_passed) / (1.0 - passed)
                term, level = _split(log_weight + math.log1p(-passed))
            else:  # 1 - passed has lost its digits
                total, good_total = _tail(a, float(k), q, x_good, good, good_step, log_good_step)
                good = good_total / total
                term *= total
        good = max(good, 0.0)
        old, new = _rescale(sums[k, _LEVEL], level)
        sums[k, _LEVEL] = max(sums[k, _LEVEL], level)
        sums[k, _MASS] = sums[k, _MASS] * old + new * term
        sums[k, _BAD] = sums[k, _BAD] * old + new * term * bad
        sums[k, _GOOD] = sums[k, _GOOD] * old + new * term * good
        passed += term * unweighted
        good_passed += term * unweighted * good

        bad += bad_step
        good -= good_step
        per_shape = 1.0 / (a + k + 1.0)
        bad_step, log_bad_step = _next_step(bad_step, log_bad_step, x_bad * per_shape)
        good_step, log_good_step = _next_step(good_step, log_good_step, x_good * per_shape)
        term *= q * (a + k) / (k + 1.0)
        if not 1.0 <= term < _BIG:
            term, level = _split(math.log(term) + level * _STEP)
            unweighted = math.exp(level * _STEP - log_weight)


@kernel
def risks_by_failures(
    shapes: Floats,
    rates: Floats,
    log_weights: Floats,
    exposure: float,
    most_failures: int,
    requirement: float,
    objective: float,
) -> Floats:
    """A row for each of 0 to `most_failures` allowed failures in one positive exposure."""
    sums = np.zeros((most_failures + 2, 4))
    sums[:, _LEVEL] = -np.inf
    for j in range(len(shapes)):
        _add_component(sums, shapes[j], rates[j], log_weights[j], exposure, requirement, objective)

    result = np.empty((most_failures + 1, COLUMNS))
    for k in range(most_failures + 1):
        result[k, WORST] = min(1.0, sums[k, _BAD] / sums[k, _MASS])
        result[k, LOG_EXACT] = math.log(sums[k, _MASS]) + sums[k, _LEVEL] * _STEP
    for passing in (True, False):
        level, mass, part = -np.inf, 0.0, 0.0
        for i in range(most_failures + 1):
            allowed = i if passing else most_failures - i
            k = allowed if passing else allowed + 1
            old, new = _rescale(level, sums[k, _LEVEL])
            level = max(level, sums[k, _LEVEL])
            mass = mass * old + new * sums[k, _MASS]
            part = part * old + new * sums[k, _BAD if passing else _GOOD]
            log_mass = min(0.0, math.log(mass) + level * _STEP)
            result[allowed, CONSUMER if passing else PRODUCER] = min(1.0, part / mass)
            result[allowed, LOG_PASS if passing else LOG_FAIL] = log_mass
    return result


@kernel
def risks_of_plans(
    shapes: Floats,
    rates: Floats,
    log_weights: Floats,
    exposures: Floats,
    allowed_failures: Integers,
    requirement: float,
    objective: float,
) -> Floats:
    """A row for each plan. Neighbours with the same positive exposure share one sweep."""
    result = np.empty((len(exposures), COLUMNS))
    start = 0
    while start < len(exposures):
        stop, most = start, np.int64(0)
        while stop < len(exposures) and exposures[stop] == exposures[start]:
            most = max(most, allowed_failures[stop])
            stop += 1
        sweep = risks_by_failures(
            shapes, rates, log_weights, exposures[start], int(most), requirement, objective
        )
        for i in range(start, stop):
            for column in range(COLUMNS):
                result[i, column] = sweep[allowed_failures[i], column]
        start = stop
    return result
