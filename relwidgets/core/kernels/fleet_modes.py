"""The fleet model's density, mode by mode, with the units' rates integrated out.

Time is in units of a typical exposure τ, so a rate is a mean count in that exposure. A mode's
block holds its fixes (logs, or probits of what they leave), then its log shape if it has one, then
for related units a^(-1/4) and how far the mean rate is from the observed one, in standard errors.
Those two are nearly normal, where log a and log b make a funnel. The block after the modes' is for
the pooled modes: a^(-1/4), and the log of the mean rate.

A fix is the whole factor on its mode, with the part that all modes share. `fleet_shared` moves
the shared factors.
"""

import math
from typing import NamedTuple

from .compiled import Floats, Integers, kernel
from .metropolis import log_gamma_prior

COMMON, RELATED, POOLED = range(3)
_MOST_LOG_A = 20.0  # units this alike are the same, and lgamma has begun to lose its digits
_MOST_LOG_SHAPE = 4.0
_MOST_PROBIT = 37.0  # beyond it, a tail is below any float


class Problem(NamedTuple):
    """The sufficient statistics, and the priors. A gamma prior of (0, 0) is not in use."""

    kinds: Integers  # by mode
    lengths: Floats  # that were watched, by mode, unit and phase
    log_lengths: Floats
    windows: Integers  # the unit and the phase of each; none if all were watched from zero
    log_windows: Floats  # the start and the end of each
    unit_counts: Floats  # by mode and unit
    phase_counts: Floats  # by mode and phase
    timed: Floats  # by mode, the failures after time zero
    log_times: Floats  # by mode, Σ log t
    log_typical: float  # of τ in the user's unit
    pooled_power: float  # the pooled block's b is in the user's unit, over τ to this power
    weibull: bool
    improve: bool
    rate: tuple[float, float]
    a: tuple[float, float]
    b: tuple[float, float]
    shape: tuple[float, float]
    fix: tuple[float, float]  # a gamma for ρ, or a beta for the FEF
    spread: float
    shape_centre: float
    shape_spread: float
    phase_spread: float  # of a shared fix's log; 0 if there is none
    unit_spread: float  # the half-normal's scale; 0 if there are no unit factors


class Shared(NamedTuple):
    """The factors that all modes share, in one chain. They stay 1 where the model has none."""

    fixes: Floats  # by phase after the first
    units: Floats


@kernel
def fill_powers(problem: Problem, mode: int, x: Floats, powers: Floats) -> None:
    """T^γ by unit and phase, or its rise over the windows that were watched."""
    units, phases = powers.shape
    shape = math.exp(x[phases - 1])
    windows, log_windows, log_lengths = problem.windows, problem.log_windows, problem.log_lengths
    if len(windows):
        powers[:] = 0.0
        for i in range(len(windows)):
            rise = math.exp(shape * log_windows[i, 1]) - math.exp(shape * log_windows[i, 0])
            powers[windows[i, 0], windows[i, 1]] += rise
        return
    for unit in range(units):
        for phase in range(phases):
            powers[unit, phase] = math.exp(shape * log_lengths[mode, unit, phase])


@kernel
def _log_rising(a: float, counts: Floats, mode: int) -> float:
    """Σ log Γ(a + n) / Γ(a) over units. A product is quicker for the first few factors."""
    total, product, base = 0.0, 1.0, a + 8.0
    for unit in range(counts.shape[1]):
        count = counts[mode, unit]
        for k in range(int(min(count, 8.0))):
            product *= a + k
        if count > 8.0:
            top = a + count
            total += (top - 0.5) * math.log(top / base) + (count - 8.0) * (math.log(base) - 1.0)
            total += _stirling(top) - _stirling(base)
        if not 1e-100 < product < 1e200:
            total, product = total + math.log(product), 1.0
    return total + math.log(product)


@kernel
def _stirling(x: float) -> float:
    square = 1.0 / (x * x)
    return (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / x


@kernel
def _spread_prior(problem: Problem, log_a: float, log_b: float) -> float:
    """As a density of a^(-1/4) and log b, which is in the user's unit."""
    if not abs(log_a) < _MOST_LOG_A:
        return -math.inf
    total = log_gamma_prior(log_b, problem.b[0], problem.b[1]) + 0.25 * log_a
    if problem.a[1]:
        return total + log_gamma_prior(log_a, problem.a[0], problem.a[1])
    return total - 0.5 * (log_a + math.exp(-log_a) / problem.spread**2)


@kernel
def _collapsed(counts: Floats, mode: int, exposures: Floats, a: float, log_b: float) -> float:
    """The units' counts, with their rates integrated over Gamma(a, b), less `_log_rising`."""
    total, per_b = 0.0, math.exp(-log_b)
    for unit in range(len(exposures)):
        count = counts[mode, unit]
        total -= (a + count) * math.log(1.0 + exposures[unit] * per_b) + count * log_b
    return total


@kernel
def _log_fix(improve: bool, x: float) -> float:
    """A logit would leave a fix that did nothing with a long tail, in which chains stick."""
    return math.log(0.5 * math.erfc(-x / math.sqrt(2.0))) if improve else x


@kernel
def related_gamma(
    root: float, z: float, failures: float, exposures: Floats
) -> tuple[float, float, float]:
    """log a, log b, and the standard error that `z` is in."""
    exposure = 0.0
    for unit in range(len(exposures)):
        exposure += exposures[unit]
    error = math.sqrt(1.0 / failures + root**4 / len(exposures))
    log_a = -4.0 * math.log(root)
    return log_a, log_a - math.log(failures / exposure) - z * error, error


@kernel
def pooled_log_b(problem: Problem, root: float, log_mean: float, shape: float) -> float:
    shift = (problem.pooled_power - shape) * problem.log_typical if problem.b[1] else 0.0
    return -4.0 * math.log(root) - log_mean + shift


@kernel
def mode_density(
    problem: Problem,
    mode: int,
    x: Floats,
    pool: Floats,
    shared: Shared,
    powers: Floats,
    exposures: Floats,
) -> float:
    """Of a mode's block. It fills each unit's `exposures`: its factor times Σ P T^γ."""
    counts, phases = problem.unit_counts, powers.shape[1]
    total, shape, at = 0.0, 1.0, phases - 1
    if problem.weibull:
        if not abs(x[at]) < _MOST_LOG_SHAPE:
            return -math.inf
        shape = math.exp(x[at])
        total += problem.timed[mode] * x[at] + shape * problem.log_times[mode]
        if problem.shape[1]:
            total += problem.shape[0] * x[at] - problem.shape[1] * shape
        else:
            total -= 0.5 * ((x[at] - problem.shape_centre) / problem.shape_spread) ** 2
        at += 1

    log_level, level, failures = 0.0, 1.0, 0.0
    for phase in range(phases):
        if phase:
            log_fix = _log_fix(problem.improve, x[phase - 1])
            fix = math.exp(log_fix)
            log_level, level = log_level + log_fix, level * fix
            if problem.improve:
                if not abs(x[phase - 1]) < _MOST_PROBIT:
                    return -math.inf
                total += (problem.fix[1] - 1.0) * log_fix - 0.5 * x[phase - 1] ** 2
                total += (problem.fix[0] - 1.0) * _log_fix(True, -x[phase - 1])
            else:
                total += problem.fix[0] * log_fix - problem.fix[1] * fix / shared.fixes[phase - 1]
        total += problem.phase_counts[mode, phase] * log_level
        failures += problem.phase_counts[mode, phase]
        for unit in range(len(exposures)):
            exposures[unit] = level * powers[unit, phase] + (exposures[unit] if phase else 0.0)

    if problem.kinds[mode] == COMMON:
        scale = shape * problem.log_typical
        exposure = problem.rate[1] * math.exp(-scale) if problem.rate[1] else 0.0
        for unit in range(len(exposures)):
            exposure += exposures[unit]
        return total - problem.rate[0] * scale - (problem.rate[0] + failures) * math.log(exposure)
    for unit in range(len(exposures)):
        exposures[unit] *= shared.units[unit]
    if problem.kinds[mode] == POOLED:
        log_b = pooled_log_b(problem, pool[0], pool[1], shape)
        return total + _collapsed(counts, mode, exposures, pool[0] ** -4, log_b)
    log_a, log_b, error = related_gamma(x[at], x[at + 1], failures, exposures)
    a = x[at] ** -4
    total += _spread_prior(problem, log_a, log_b + shape * problem.log_typical) + math.log(error)
    return total + _log_rising(a, counts, mode) + _collapsed(counts, mode, exposures, a, log_b)


@kernel
def pool_density(problem: Problem, x: Floats, shapes: Floats, exposures: Floats) -> float:
    log_a = -4.0 * math.log(x[0])
    total = _spread_prior(problem, log_a, log_a - x[1] + problem.pooled_power * problem.log_typical)
    a, counts = x[0] ** -4, problem.unit_counts
    for mode in range(len(shapes)):
        if problem.kinds[mode] == POOLED:
            log_b = pooled_log_b(problem, x[0], x[1], shapes[mode])
            total += _log_rising(a, counts, mode)
            total += _collapsed(counts, mode, exposures[mode], a, log_b)
    return total
