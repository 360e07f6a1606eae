"""Moves of the factors that all of a fleet's modes share: one a phase, and one a unit.

The data tell only the product of a shared factor and a mode's own. So each shared fix moves
twice: once with the products held, and once taking them along. The unit
factors move with the rates integrated out. When their spread moves, each keeps its place in its
own conditional, so that a spread near zero is no funnel.

These moves hold each mode's b, which `gammas` keeps, and `restate` then puts b back in its block.
"""

import math

import numpy as np

from .compiled import Floats, kernel
from .fleet_modes import COMMON, POOLED, RELATED, Problem, Shared, related_gamma
from .metropolis import accepts, propose, propose_place, shift_of_logs

EXPECTED, LOG_A, LOG_B = range(3)  # the columns of `gammas`
_LEAST_SPREAD = 1e-9


@kernel
def _prior_of_b(
    problem: Problem, state: Floats, shapes: Floats, gammas: Floats
) -> tuple[float, float]:
    """Multiplying every b by exp(δ) adds first × δ - second × exp(δ) to the log prior."""
    modes, count, total = len(shapes), 0, 0.0
    if not problem.b[1]:
        return 0.0, 0.0
    pooled = False
    for mode in range(modes):
        pooled = pooled or problem.kinds[mode] == POOLED
        if problem.kinds[mode] == RELATED:
            count += 1
            total += math.exp(gammas[mode, LOG_B] + shapes[mode] * problem.log_typical)
    if pooled:
        scale = problem.pooled_power * problem.log_typical
        count, total = count + 1, total + state[modes, 0] ** -4 * math.exp(scale - state[modes, 1])
    return problem.b[0] * count, problem.b[1] * total


@kernel
def _scale_b(state: Floats, gammas: Floats, shift: float) -> None:
    for mode in range(len(gammas)):
        gammas[mode, LOG_B] += shift
    state[len(gammas), 1] -= shift  # the pool's log mean rate


@kernel
def move_phases(
    generator: np.random.Generator,
    problem: Problem,
    state: Floats,
    shared: Shared,
    shapes: Floats,
    powers: Floats,
    log_rates: Floats,
    gammas: Floats,
    exposures: Floats,
) -> None:
    """Move each shared fix alone, and then each phase's level. Bring `exposures` up to date."""
    (modes, units, phases), precision = powers.shape, problem.phase_spread**-2
    levels, expected = np.ones((modes, phases)), np.zeros(phases)
    for phase in range(1, phases):
        own, fix = 0.0, shared.fixes[phase - 1]
        for mode in range(modes):
            whole = math.exp(state[mode, phase - 1])
            own, levels[mode, phase] = own + whole / fix, levels[mode, phase - 1] * whole
        slope, falling = -problem.fix[0] * modes, problem.fix[1] * own
        shift = shift_of_logs(generator, slope, 0.0, falling, -math.log(fix), precision)
        shared.fixes[phase - 1] *= math.exp(shift)
    for mode in range(modes):
        for unit in range(units):
            rate = math.exp(log_rates[mode, unit])
            for phase in range(phases):
                expected[phase] += rate * levels[mode, phase] * powers[mode, unit, phase]

    growth = np.empty(phases)
    for phase in range(phases):
        slope, rising, falling = 0.0, expected[phase], 0.0
        for mode in range(modes):
            slope += problem.phase_counts[mode, phase]
        if not phase:  # whose level is in the rates, and so meets their priors
            count, falling = _prior_of_b(problem, state, shapes, gammas)
            slope -= count
            for mode in range(modes if problem.rate[1] else 0):
                if problem.kinds[mode] == COMMON:
                    rate = math.exp(log_rates[mode, 0] - shapes[mode] * problem.log_typical)
                    slope, rising = slope + problem.rate[0], rising + problem.rate[1] * rate
        before, after = phase > 0, phase < phases - 1
        centre = math.log(shared.fixes[phase]) if after else 0.0
        centre -= math.log(shared.fixes[phase - 1]) if before else 0.0
        sides = 2 if before and after else 1
        shift = shift_of_logs(generator, slope, rising, falling, centre / sides, sides * precision)
        growth[phase] = math.exp(shift)
        if before:
            _scale_fix(state, shared, modes, phase - 1, shift)
        else:
            _scale_b(state, gammas, -shift)
        if after:
            _scale_fix(state, shared, modes, phase, -shift)

    for mode in range(modes):
        for unit in range(units):
            total = 0.0
            for phase in range(phases):
                total += growth[phase] * levels[mode, phase] * powers[mode, unit, phase]
            exposures[mode, unit] = total * shared.units[unit] / growth[0]


@kernel
def _scale_fix(state: Floats, shared: Shared, modes: int, step: int, shift: float) -> None:
    shared.fixes[step] *= math.exp(shift)
    for mode in range(modes):
        state[mode, step] += shift


@kernel
def _unit_density(terms: Floats, unit: int, count: float, x: float, precision: float) -> float:
    """Of a unit's log factor, x. `terms` has a + n and exposure / b, by unit and mode."""
    total, factor = count * x - 0.5 * precision * x * x, math.exp(x)
    for mode in range(terms.shape[2]):
        total -= terms[unit, 0, mode] * math.log(1.0 + terms[unit, 1, mode] * factor)
    return total


@kernel
def _unit_bell(terms: Floats, unit: int, count: float, precision: float) -> tuple[float, float]:
    """The peak of `_unit_density`, by Newton's method, and its width there."""
    x, curvature = 0.0, precision
    for _ in range(30):
        factor = math.exp(x)
        slope, curvature, skew = count - precision * x, precision, 0.0
        for mode in range(terms.shape[2]):
            odds = terms[unit, 1, mode] * factor
            rest = 1.0 / (1.0 + odds)
            pull = terms[unit, 0, mode] * odds * rest
            slope, curvature = slope - pull, curvature + pull * rest
            skew += pull * rest * (2.0 * rest - 1.0)
        step = slope / curvature
        x += min(max(step, -1.0), 1.0)
        if abs(step) < 0.15 and abs(step) ** 4 * curvature < 0.02:  # what is left is under step²
            curvature += step * skew
            break
    return x, 1.0 / math.sqrt(curvature)


@kernel
def _spread_density(problem: Problem, root: float, units: int) -> float:
    """Of the square root of the units' spread, with the constants of their normals."""
    if not root > 0.0 or root * root < _LEAST_SPREAD:
        return -math.inf
    return (1 - 2 * units) * math.log(root) - 0.5 * (root * root / problem.unit_spread) ** 2


@kernel
def move_units(
    generator: np.random.Generator,
    problem: Problem,
    state: Floats,
    proposal: tuple[Floats, Floats, int, float],
    shared: Shared,
    shapes: Floats,
    gammas: Floats,
    exposures: Floats,
) -> tuple[int, int]:
    """Move the unit factors and their spread. Return the spread's jumps tried and taken."""
    (modes, units), (centres, factors, moves, walking) = exposures.shape, proposal
    terms, counts = np.zeros((units, 2, modes)), np.zeros(units)
    for mode in range(modes):
        if problem.kinds[mode] != COMMON:
            a, per_b = math.exp(gammas[mode, LOG_A]), math.exp(-gammas[mode, LOG_B])
            for unit in range(units):
                counts[unit] += problem.unit_counts[mode, unit]
                terms[unit, 0, mode] = a + problem.unit_counts[mode, unit]
                terms[unit, 1, mode] = exposures[mode, unit] * per_b / shared.units[unit]

    block, trial, tried, taken = modes + 1, np.empty(1), 0, 0
    logs, moved, places = np.empty(units), np.empty(units), np.empty(units)
    density, precision = _spread_density(problem, state[block, 0], units), state[block, 0] ** -4
    for unit in range(units):
        centre, width = _unit_bell(terms, unit, counts[unit], precision)
        z = (math.log(shared.units[unit]) - centre) / width
        own = _unit_density(terms, unit, counts[unit], centre + width * z, precision)
        other, ratio = propose_place(generator, z)
        others = _unit_density(terms, unit, counts[unit], centre + width * other, precision)
        if accepts(generator, others - own + ratio):
            z, own = other, others
        places[unit], logs[unit] = z, centre + width * z
        density += own + math.log(width)
    for _ in range(moves):
        walk = generator.random() < walking
        ratio = propose(generator, state, centres, factors, block, 1, walk, trial)
        other, precision = _spread_density(problem, trial[0], units), trial[0] ** -4
        for unit in range(units if other > -math.inf else 0):
            centre, width = _unit_bell(terms, unit, counts[unit], precision)
            moved[unit] = centre + width * places[unit]
            other += _unit_density(terms, unit, counts[unit], moved[unit], precision)
            other += math.log(width)
        tried += not walk
        if accepts(generator, other - density + ratio):
            density, state[block, 0], taken = other, trial[0], taken + (not walk)
            logs, moved = moved, logs

    # Larger factors with smaller rates fit as well: only the priors tell along that ridge.
    slope, rising = _prior_of_b(problem, state, shapes, gammas)
    shift = shift_of_logs(
        generator, slope, rising, 0.0, -logs.mean(), units * state[block, 0] ** -4
    )
    _scale_b(state, gammas, shift)
    for unit in range(units):
        factor = math.exp(logs[unit] + shift)
        for mode in range(modes):
            exposures[mode, unit] *= factor / shared.units[unit]
        shared.units[unit] = factor
    return tried, taken


@kernel
def restate(problem: Problem, state: Floats, gammas: Floats, exposures: Floats) -> None:
    """Put each related mode's b back in its block, where it is measured from the exposure."""
    at = problem.lengths.shape[2] - 1 + problem.weibull
    for mode in range(len(gammas)):
        if problem.kinds[mode] == RELATED:
            failures = problem.unit_counts[mode].sum()
            _, centre, error = related_gamma(state[mode, at], 0.0, failures, exposures[mode])
            state[mode, at + 1] = (centre - gammas[mode, LOG_B]) / error
