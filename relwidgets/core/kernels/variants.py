"""The variants model's sampler.

Time is in units of a typical gap. Variant j has y = sign × log(scale), with exp(y) ~ Gamma(a, b):
the scale for the Weibull model, and the rate for the exponential. The one block holds the later
phases' shifts, the log shape if it is free, then a^(-1/4) and the standardised log of a / b. When
it moves, each y keeps its place in its own conditional, which is nearly as good as integrating
the ys out.
"""

import math
from typing import NamedTuple

import numpy as np

from .compiled import Floats, Integers, kernel
from .metropolis import accepts, log_gamma_prior, propose

_SHAPE, _A, _LOG_B, _ERROR, _CENTRE = range(5)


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


@kernel
def _log_shift(problem: Problem, x: Floats, phase: int) -> float:
    if not phase:
        return 0.0
    value = float(x[phase - 1])
    return min(value, 0.0) - math.log1p(math.exp(-abs(value))) if problem.worse[1] else value


@kernel
def _prepare(problem: Problem, x: Floats, logs: Floats, sums: Floats, named: Floats) -> float:
    """Fill each variant's Σ (t / shift)^shape, and the `named` values. Return the block's terms."""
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
    sums[:] = 0.0
    failures = problem.counts.sum()
    for phase in range(phases):
        shift = _log_shift(problem, x, phase)
        for variant in range(variants):
            sums[variant] += powers[variant * phases + phase] * math.exp(-shape * shift)
            total += problem.counts[variant, phase] * (math.log(shape) - shape * shift)
        if phase and problem.worse[1]:
            total += problem.worse[0] * shift + problem.worse[1] * (shift - x[phase - 1])
        elif problem.shift[1]:
            total += log_gamma_prior(shift, problem.shift[0], problem.shift[1])
        else:
            total -= 0.5 * (shift / problem.shift_spread) ** 2
    named[:] = 0.0
    named[_SHAPE], named[_CENTRE] = shape, problem.sign * math.log(sums.sum() / failures) / shape
    if variants == 1:  # whose scale is flat in its logarithm
        return total
    log_a = -4.0 * math.log(x[at])
    if not abs(log_a) < 16.0:
        return math.nan
    error = math.sqrt(1.0 / (failures * shape**2) + x[at] ** 4 / variants)
    log_b = log_a - named[_CENTRE] - error * x[at + 1]
    named[_A], named[_LOG_B], named[_ERROR] = math.exp(log_a), log_b, error
    total += log_gamma_prior(log_b - problem.sign * problem.log_typical, problem.b[0], problem.b[1])
    total += log_gamma_prior(log_a, problem.a[0], problem.a[1])
    if not problem.a[1]:
        total -= 0.5 * (log_a + x[at] ** 4 / problem.spread**2)
    return float(total + 0.25 * log_a + math.log(error) - variants * math.lgamma(named[_A]))


@kernel
def _own(y: float, count: float, total: float, sign: float, named: Floats) -> float:
    """A variant's terms."""
    power = -sign * named[_SHAPE] * y
    prior = named[_A] * (y + named[_LOG_B]) - math.exp(y + named[_LOG_B]) if named[_A] else 0.0
    return float(prior + count * power - total * math.exp(power))


@kernel
def _bell(count: float, total: float, sign: float, named: Floats) -> tuple[float, float]:
    """The mode of `_own`, by Newton's method, and its width there."""
    a, slope = named[_A], -sign * named[_SHAPE]
    y, weight = (math.log(a) - named[_LOG_B] if a else 0.0), count * slope**2
    if count:
        y = (a * y + weight * math.log(count / total) / slope) / (a + weight)
    curvature = 1.0
    for _ in range(40):
        prior, data = math.exp(y + named[_LOG_B]) if a else 0.0, total * math.exp(slope * y)
        curvature = prior + slope**2 * data
        step = (a - prior + slope * (count - data)) / curvature
        y += min(max(step, -2.0), 2.0)
        if step**2 * curvature < 1e-4:
            break
    return y, 1.0 / math.sqrt(curvature + 0.04)


@kernel
def _split(
    generator: np.random.Generator, logs: Floats, gap: int, shape: float, log_scale: float
) -> None:
    """Share two gaps anew, ∝ f(t) f(y - t). A beta proposal takes up the powers of t."""
    whole = np.logaddexp(logs[gap], logs[gap + 1])
    share = min(max(generator.beta(shape, shape), 1e-300), 1.0 - 1e-16)
    first, second = whole + math.log(share), whole + math.log1p(-share)
    ratio = 0.0
    for new, old in ((first, logs[gap]), (second, logs[gap + 1])):
        ratio += math.exp(shape * (old - log_scale)) - math.exp(shape * (new - log_scale))
    if accepts(generator, ratio):
        logs[gap], logs[gap + 1] = first, second


@kernel
def advance(
    generator: np.random.Generator,
    state: Floats,
    centres: Floats,
    factors: Floats,
    sizes: Integers,
    moves: Integers,
    walking: float,
    trace: Floats,
    problem: Problem,
    logs: Floats,
    ys: Floats,
    kept: Floats,
) -> Floats:
    """As the fleet's. `logs` of the gaps and `ys` are state too; each row of `kept` gets the ys."""
    (variants, phases), size, sign, x = problem.counts.shape, sizes[0], problem.sign, state[0]
    counts, trial, moved = problem.counts.sum(1), np.empty(len(x)), np.empty(variants)
    sums, new_sums, named, new = np.empty(variants), np.empty(variants), np.empty(5), np.empty(5)
    places, tried, taken = np.empty(variants), 0, 0
    for draw in range(len(trace)):
        density = _prepare(problem, x, logs, sums, named)
        for j in range(variants):
            centre, width = _bell(counts[j], sums[j], sign, named)
            z = 0.0 if math.isnan(ys[j]) else (ys[j] - centre) / width
            own = _own(centre + width * z, counts[j], sums[j], sign, named)
            for _ in range(3):
                other = 1.1 * generator.standard_t(4.0)
                others = _own(centre + width * other, counts[j], sums[j], sign, named)
                if accepts(
                    generator, others - own + 2.5 * math.log((4.84 + other**2) / (4.84 + z**2))
                ):
                    z, own = other, others
            places[j], ys[j] = z, centre + width * z
            density += own + math.log(width)
        for _ in range(moves[0] if size else 0):
            walk = generator.random() < walking
            ratio = propose(generator, state, centres, factors, 0, size, walk, trial)
            other = _prepare(problem, trial, logs, new_sums, new)
            for j in range(0 if math.isnan(other) else variants):
                centre, width = _bell(counts[j], new_sums[j], sign, new)
                moved[j] = centre + width * places[j]
                other += _own(moved[j], counts[j], new_sums[j], sign, new) + math.log(width)
            tried += not walk
            if accepts(generator, other - density + ratio):
                density, taken = other, taken + (not walk)
                for i in range(size):
                    x[i] = trial[i]
                for j in range(variants):
                    ys[j] = moved[j]
                named, new = new, named
        for gap in problem.pairs:
            variant, phase = divmod(problem.cells[gap], phases)
            _split(
                generator,
                logs,
                gap,
                named[_SHAPE],
                sign * ys[variant] + _log_shift(problem, x, phase),
            )
        if len(problem.pairs) and variants > 1:  # b must stay where it was as its centre moves
            _prepare(problem, x, logs, sums, new)
            x[size - 1] += (named[_CENTRE] - new[_CENTRE]) / named[_ERROR]
        for i in range(size):
            trace[draw, 0, i] = x[i]
        for j in range(variants):
            kept[draw, j] = ys[j]
    return np.full(1, taken / tried if tried else 1.0)
