"""The fleet model's sampler. Each draw moves every mode's block, and then the shared factors."""

import math

import numpy as np

from .compiled import Floats, Integers, kernel
from .fleet_modes import (
    COMMON,
    POOLED,
    Problem,
    Shared,
    fill_powers,
    mode_density,
    pool_density,
    pooled_log_b,
    related_gamma,
)
from .fleet_shared import EXPECTED, LOG_A, LOG_B, move_phases, move_units, restate
from .metropolis import accepts, log_gamma_draw, propose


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
    shared: Shared,
    log_rates: Floats,
    derived: Floats,
    shared_trace: Floats,
) -> Floats:
    """Move `state` on once for each row of `trace`. Return each block's share of jumps taken.

    If they have rows, each draw's `log_rates` are filled too; its `derived` values by mode; and
    its row of `shared_trace`, with the shared fixes and then the unit factors.
    """
    modes, units, phases = problem.lengths.shape
    pool, pooled = state[modes], sizes[modes] > 0
    sharing, keep = problem.phase_spread > 0 or problem.unit_spread > 0, len(log_rates) > 0
    trial, spare, spare_powers = (
        np.empty(state.shape[1]),
        np.empty(units),
        problem.lengths[0].copy(),
    )
    exposures, shapes, powers = np.empty((modes, units)), np.ones(modes), problem.lengths.copy()
    rates, gammas = np.empty((modes, units)), np.empty((modes, 3))
    densities, tried, taken = np.empty(modes + 1), np.zeros(len(state)), np.zeros(len(state))
    for mode in range(modes if problem.weibull else 0):
        fill_powers(problem, mode, state[mode], powers[mode])
    for draw in range(len(trace)):
        for block in range(modes + pooled):
            size, last = sizes[block], block == modes
            own = powers[min(block, modes - 1)]
            tried_powers = spare_powers if problem.weibull else own
            if last:
                densities[block] = pool_density(problem, pool, shapes, exposures)
            elif draw == 0 or sharing or problem.kinds[block] == POOLED:
                densities[block] = mode_density(
                    problem, block, state[block], pool, shared, own, exposures[block]
                )
            for _ in range(moves[block] if size else 0):
                walk = generator.random() < walking
                ratio = propose(generator, state, centres, factors, block, size, walk, trial)
                if last:
                    density = pool_density(problem, trial, shapes, exposures)
                else:
                    if problem.weibull:
                        fill_powers(problem, block, trial, tried_powers)
                    density = mode_density(problem, block, trial, pool, shared, tried_powers, spare)
                tried[block] += not walk
                if accepts(generator, density - densities[block] + ratio):
                    densities[block] = density
                    taken[block] += not walk
                    for i in range(size):
                        state[block, i] = trial[i]
                    for unit in range(0 if last else units):
                        exposures[block, unit] = spare[unit]
                        for phase in range(phases if problem.weibull else 0):
                            own[unit, phase] = tried_powers[unit, phase]
            if problem.weibull and not last:
                shapes[block] = math.exp(state[block, phases - 1])
        for block in range(len(state)):
            for i in range(sizes[block]):
                trace[draw, block, i] = state[block, i]
        if keep:
            rates = log_rates[draw]
        if keep or sharing:
            _draw_rates(generator, problem, state, shared, shapes, exposures, rates, gammas)
        if keep:
            _keep(shared, gammas, derived[draw], shared_trace[draw])
        if problem.phase_spread:
            move_phases(generator, problem, state, shared, shapes, powers, rates, gammas, exposures)
        if problem.unit_spread:
            proposal = centres, factors, moves[modes + 1], walking
            jumps = move_units(
                generator, problem, state, proposal, shared, shapes, gammas, exposures
            )
            tried[modes + 1] += jumps[0]
            taken[modes + 1] += jumps[1]
        if sharing:
            restate(problem, state, gammas, exposures)
    for block in range(len(state)):
        taken[block] = taken[block] / tried[block] if tried[block] else 1.0
    return taken


@kernel
def _keep(shared: Shared, gammas: Floats, derived: Floats, row: Floats) -> None:
    for mode in range(len(gammas)):
        for i in range(3):
            derived[mode, i] = gammas[mode, i]
    later = len(shared.fixes)
    for i in range(len(row)):
        row[i] = shared.fixes[i] if i < later else shared.units[i - later]


@kernel
def _draw_rates(
    generator: np.random.Generator,
    problem: Problem,
    state: Floats,
    shared: Shared,
    shapes: Floats,
    exposures: Floats,
    log_rates: Floats,
    gammas: Floats,
) -> None:
    """From their gamma conditionals. A rate includes its unit's factor."""
    modes, units, phases = problem.lengths.shape
    counts, at = problem.unit_counts, phases - 1 + problem.weibull
    for mode in range(modes):
        gammas[mode] = 0.0
        if problem.kinds[mode] == COMMON:
            a, b, exposure = problem.rate[0], problem.rate[1], 0.0
            b = b * math.exp(-shapes[mode] * problem.log_typical) if b else 0.0
            for unit in range(units):
                a, exposure = a + counts[mode, unit], exposure + exposures[mode, unit]
            log_rate = log_gamma_draw(generator, a) - math.log(b + exposure)
            gammas[mode, EXPECTED] = math.exp(log_rate) * exposure
            for unit in range(units):
                log_rates[mode, unit] = log_rate
            continue
        if problem.kinds[mode] == POOLED:
            log_a = -4.0 * math.log(state[modes, 0])
            log_b = pooled_log_b(problem, state[modes, 0], state[modes, 1], shapes[mode])
        else:
            root, z = state[mode, at], state[mode, at + 1]
            log_a, log_b, _ = related_gamma(root, z, counts[mode].sum(), exposures[mode])
        gammas[mode, LOG_A], gammas[mode, LOG_B] = log_a, log_b
        a, b = math.exp(log_a), math.exp(log_b)
        for unit in range(units):
            factor, exposure = shared.units[unit], exposures[mode, unit]
            log_rate = log_gamma_draw(generator, a + counts[mode, unit])
            log_rates[mode, unit] = log_rate - math.log((b + exposure) / factor)
            gammas[mode, EXPECTED] += math.exp(log_rates[mode, unit]) * exposure / factor
