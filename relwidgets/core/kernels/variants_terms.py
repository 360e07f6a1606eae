"""The variants model's density, and each variant's place in it.

Time is in units of a typical gap. Variant j has y = sign × log(scale), with exp(y) ~ Gamma(a, b):
the scale for the Weibull model, and the rate for the exponential. The one block holds the later
phases' shifts, the log shape if it is free, the square root of the own shifts' spread if there
are any, then a^(-1/4) and the standardised log of a / b.
"""

import math
from typing import NamedTuple

import numpy as np

from .compiled import Floats, Integers, kernel
from .metropolis import accepts, log_gamma_prior

SHAPE, A, LOG_B, ERROR, CENTRE, OWN_SPREAD = range(6)  # the `named` values
_LEAST_SPREAD = 1e-9


class Problem(NamedTuple):
    """A gamma or beta prior of (0, 0) is not in use."""

    cells: Integers  # of each gap: variant × phases + phase
    failed: Floats
    weights: Floats
    pairs: Integers  # gaps that share an unknown split with the next
    counts: Floats  # by variant and phase
    sign: float
    fixed_shape: float  # 0 if it is free
    log_typical: float
    a: tuple[float, float]
    b: tuple[float, float]
    shape: tuple[float, float]
    shift: tuple[float, float]
    worse: tuple[float, float]
    spread: float
    shape_centre: float
    shape_spread: float
    shift_spread: float
    own_spread: float  # the half-normal's scale; 0 if every variant shifts alike


@kernel
def common_shift(problem: Problem, x: Floats, phase: int) -> float:
    if not phase:
        return 0.0
    value = float(x[phase - 1])
    return min(value, 0.0) - math.log1p(math.exp(-abs(value))) if problem.worse[1] else value


@kernel
def prepare(problem: Problem, x: Floats, logs: Floats, sums: Floats, named: Floats) -> float:
    """Fill the `named` values, and `sums` with Σ (t / shift)^shape by variant and phase.

    Return the terms of the log density that only the block decides.
    """
    variants, phases = problem.counts.shape
    total, shape, at = 0.0, problem.fixed_shape, phases - 1
    if not shape:
        if not abs(x[at]) < 4.0:
            return math.nan
        shape = math.exp(x[at])
        total += log_gamma_prior(x[at], problem.shape[0], problem.shape[1])
        if not problem.shape[1]:
            total -= 0.5 * ((x[at] - problem.shape_centre) / problem.shape_spread) ** 2
        at += 1
    powers = np.zeros(variants * phases)
    for gap in range(len(logs)):
        powers[problem.cells[gap]] += problem.weights[gap] * math.exp(shape * logs[gap])
        total += problem.weights[gap] * problem.failed[gap] * shape * logs[gap]
    failures = problem.counts.sum()
    for phase in range(phases):
        shift = common_shift(problem, x, phase)
        for variant in range(variants):
            sums[variant, phase] = powers[variant * phases + phase] * math.exp(-shape * shift)
            total += problem.counts[variant, phase] * (math.log(shape) - shape * shift)
        if phase and problem.worse[1]:
            total += problem.worse[0] * shift + problem.worse[1] * (shift - x[phase - 1])
        elif problem.shift[1]:
            total += log_gamma_prior(shift, problem.shift[0], problem.shift[1])
        else:
            total -= 0.5 * (shift / problem.shift_spread) ** 2
    named[:] = 0.0
    whole = 0.0
    for variant in range(variants):
        whole += sums[variant].sum()
    named[SHAPE], named[CENTRE] = shape, problem.sign * math.log(whole / failures) / shape
    if problem.own_spread:
        if not x[at] > 0.0 or x[at] ** 2 < _LEAST_SPREAD:
            return math.nan
        named[OWN_SPREAD] = x[at] ** 2
        total += (1 - 2 * variants * (phases - 1)) * math.log(x[at])
        total -= 0.5 * (named[OWN_SPREAD] / problem.own_spread) ** 2
        at += 1
    if variants == 1:  # whose scale is flat in its logarithm
        return total
    log_a = -4.0 * math.log(x[at])
    if not abs(log_a) < 16.0:
        return math.nan
    error = math.sqrt(1.0 / (failures * shape**2) + x[at] ** 4 / variants)
    log_b = log_a - named[CENTRE] - error * x[at + 1]
    named[A], named[LOG_B], named[ERROR] = math.exp(log_a), log_b, error
    total += log_gamma_prior(log_b - problem.sign * problem.log_typical, problem.b[0], problem.b[1])
    total += log_gamma_prior(log_a, problem.a[0], problem.a[1])
    if not problem.a[1]:
        total -= 0.5 * (log_a + x[at] ** 4 / problem.spread**2)
    return float(total + 0.25 * log_a + math.log(error) - variants * math.lgamma(named[A]))


@kernel
def _own(y: float, count: float, total: float, sign: float, named: Floats) -> float:
    """A variant's terms."""
    power = -sign * named[SHAPE] * y
    prior = named[A] * (y + named[LOG_B]) - math.exp(y + named[LOG_B]) if named[A] else 0.0
    return float(prior + count * power - total * math.exp(power))


@kernel
def bell(count: float, total: float, sign: float, named: Floats) -> tuple[float, float]:
    """The mode of `_own`, by Newton's method, and its width there."""
    a, slope = named[A], -sign * named[SHAPE]
    y, weight = (math.log(a) - named[LOG_B] if a else 0.0), count * slope**2
    if count:
        y = (a * y + weight * math.log(count / total) / slope) / (a + weight)
    curvature = 1.0
    for _ in range(40):
        prior, data = math.exp(y + named[LOG_B]) if a else 0.0, total * math.exp(slope * y)
        curvature = prior + slope**2 * data
        step = (a - prior + slope * (count - data)) / curvature
        y += min(max(step, -2.0), 2.0)
        if step**2 * curvature < 1e-4:
            break
    return y, 1.0 / math.sqrt(curvature + 0.04)


@kernel
def propose_wide(generator: np.random.Generator, old: float) -> tuple[float, float]:
    """A new place, and log q(old) - log q(new). A variant with no failures has a long tail."""
    new = 1.1 * generator.standard_t(4.0)
    return new, 2.5 * math.log((4.84 + new**2) / (4.84 + old**2))


@kernel
def settle(
    generator: np.random.Generator,
    tries: int,
    counts: Floats,
    sums: Floats,
    sign: float,
    named: Floats,
    place: Floats,
    latent: Floats,
) -> float:
    """Return a variant's terms as a density of its `place`, which is its standardised y.

    With no `tries`, `latent` is set from `place`. Otherwise both move on from `latent`.
    """
    count, total = counts.sum(), sums.sum()
    centre, width = bell(count, total, sign, named)
    if tries:
        place[0] = 0.0 if math.isnan(latent[0]) else (latent[0] - centre) / width
    own = _own(centre + width * place[0], count, total, sign, named)
    for _ in range(tries):
        other, ratio = propose_wide(generator, place[0])
        others = _own(centre + width * other, count, total, sign, named)
        if accepts(generator, others - own + ratio):
            place[0], own = other, others
    latent[0] = centre + width * place[0]
    return own + math.log(width)
