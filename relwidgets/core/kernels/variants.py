"""The variants model's sampler.

When the block moves, each variant keeps its place in its own conditional, which is nearly as good
as integrating the variants out.
"""

import math

import numpy as np

from .compiled import Floats, Integers, kernel
from .metropolis import accepts, propose
from .variants_shifts import settle_with_shifts
from .variants_terms import CENTRE, ERROR, SHAPE, Problem, common_shift, prepare, settle

_TRIES = 3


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
def _add_variants(
    generator: np.random.Generator,
    density: float,
    tries: int,
    problem: Problem,
    sums: Floats,
    named: Floats,
    places: Floats,
    latent: Floats,
) -> float:
    """Settle every variant, and add their terms to the block's `density`."""
    for j in range(0 if math.isnan(density) else len(latent)):
        given = problem.counts[j], sums[j], problem.sign, named, places[j], latent[j]
        if problem.own_spread:
            density += settle_with_shifts(generator, tries, *given)
        else:
            density += settle(generator, tries, *given)
    return density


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
    latent: Floats,
    kept: Floats,
) -> Floats:
    """As the fleet's. `logs` of the gaps and `latent` are state too, and `kept` traces `latent`.

    A variant's row of `latent` has its y, and then any own shifts, by later phase.
    """
    (variants, phases), size, x = problem.counts.shape, sizes[0], state[0]
    trial, places, moved = np.empty(len(x)), np.empty_like(latent), np.zeros_like(latent)
    sums, named, new = np.empty((variants, phases)), np.empty(6), np.empty(6)
    tried, taken = 0, 0
    for draw in range(len(trace)):
        density = prepare(problem, x, logs, sums, named)
        density = _add_variants(generator, density, _TRIES, problem, sums, named, places, latent)
        for _ in range(moves[0] if size else 0):
            walk = generator.random() < walking
            ratio = propose(generator, state, centres, factors, 0, size, walk, trial)
            other = prepare(problem, trial, logs, sums, new)
            other = _add_variants(generator, other, 0, problem, sums, new, places, moved)
            tried += not walk
            if accepts(generator, other - density + ratio):
                density, taken = other, taken + (not walk)
                for i in range(size):
                    x[i] = trial[i]
                _copy(moved, latent)
                named, new = new, named
        for gap in problem.pairs:
            variant, phase = divmod(problem.cells[gap], phases)
            log_scale = problem.sign * latent[variant, 0] + common_shift(problem, x, phase)
            own_shift = latent[variant, phase] if phase and problem.own_spread else 0.0
            _split(generator, logs, gap, named[SHAPE], log_scale + own_shift)
        if len(problem.pairs) and variants > 1:  # b must stay where it was as its centre moves
            prepare(problem, x, logs, sums, new)
            x[size - 1] += (named[CENTRE] - new[CENTRE]) / named[ERROR]
        for i in range(size):
            trace[draw, 0, i] = x[i]
        _copy(latent, kept[draw])
    return np.full(1, taken / tried if tried else 1.0)


@kernel
def _copy(source: Floats, target: Floats) -> None:
    """Loops compile several times as fast as an assignment to a slice."""
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]
