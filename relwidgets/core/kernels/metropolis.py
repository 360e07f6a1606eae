"""Metropolis–Hastings moves for small blocks of parameters.

Block b is the first sizes[b] columns of row b. Its proposal is a Student's t with centre
centres[b] and scale factors[b], a lower-triangular matrix; or a random walk of that shape.
"""

import math

import numpy as np

from .compiled import Floats, kernel

_FREEDOM = 6.0


@kernel
def propose(
    generator: np.random.Generator,
    state: Floats,
    centres: Floats,
    factors: Floats,
    block: int,
    size: int,
    walk: bool,
    trial: Floats,
) -> float:
    """Fill `trial`, and return log q(state) - log q(trial)."""
    old = new = 0.0
    if walk:
        stretch = 2.4 / math.sqrt(size) * generator.random()  # short steps suit a poor guess
    else:
        for i in range(size):  # the state, standardised
            residual = state[block, i] - centres[block, i]
            for k in range(i):
                residual -= factors[block, i, k] * trial[k]
            trial[i] = residual / factors[block, i, i]
            old += trial[i] ** 2
        uniforms = generator.random() * generator.random() * generator.random()
        stretch = math.sqrt(_FREEDOM / (-2 * math.log(uniforms)))
    for i in range(size):
        trial[i] = stretch * generator.standard_normal()
        new += trial[i] ** 2
    for i in range(size - 1, -1, -1):
        total = state[block, i] if walk else centres[block, i]
        for k in range(i + 1):
            total += factors[block, i, k] * trial[k]
        trial[i] = total
    return 0.0 if walk else 0.5 * (_FREEDOM + size) * math.log((_FREEDOM + new) / (_FREEDOM + old))


@kernel
def accepts(generator: np.random.Generator, log_ratio: float) -> bool:
    """False for NaN, which is what a point outside the model gives."""
    return log_ratio >= 0.0 or -generator.standard_exponential() < log_ratio


@kernel
def log_gamma_draw(generator: np.random.Generator, shape: float) -> float:
    """The log of a standard gamma draw, which for a small shape is below any float."""
    if shape >= 1.0:
        return math.log(generator.standard_gamma(shape))
    return (
        math.log(generator.standard_gamma(shape + 1.0)) - generator.standard_exponential() / shape
    )


@kernel
def log_gamma_prior(log_value: float, shape: float, rate: float) -> float:
    """The density of the log of a gamma variable, less its constant. Flat for (0, 0)."""
    return shape * log_value - rate * math.exp(log_value) if rate else 0.0
