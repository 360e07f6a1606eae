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
        stretch = _stretch(generator)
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


@kernel
def propose_place(generator: np.random.Generator, old: float) -> tuple[float, float]:
    """A new value for a nearly standard normal variable, and log q(old) - log q(new)."""
    new = _stretch(generator) * generator.standard_normal()
    return new, 0.5 * (_FREEDOM + 1) * math.log((_FREEDOM + new**2) / (_FREEDOM + old**2))


@kernel
def _stretch(generator: np.random.Generator) -> float:
    """What makes a normal a Student's t. Three uniforms give a chi-square with six degrees."""
    uniforms = generator.random() * generator.random() * generator.random()
    return math.sqrt(_FREEDOM / (-2 * math.log(uniforms)))


@kernel
def shift_of_logs(
    generator: np.random.Generator,
    slope: float,
    rising: float,
    falling: float,
    centre: float,
    precision: float,
) -> float:
    """A move δ from zero, which is 0 if it is refused.

    Its log density is slope δ - rising exp(δ) - falling exp(-δ) - precision (δ - centre)² / 2.
    The peak is found so exactly that the proposal does not depend on where zero is.
    """
    peak, curvature = 0.0, precision
    for _ in range(200):
        up, down = rising * math.exp(peak), falling * math.exp(-peak)
        curvature = up + down + precision
        step = (slope - up + down - precision * (peak - centre)) / curvature
        peak += min(max(step, -1.0), 1.0)
        if abs(step) < 1e-7:
            break
    width, shift, density = 1.0 / math.sqrt(curvature), 0.0, 0.0
    for _ in range(2):
        place, ratio = propose_place(generator, (shift - peak) / width)
        trial = peak + width * place
        other = slope * trial - rising * math.expm1(trial) - falling * math.expm1(-trial)
        other -= 0.5 * precision * trial * (trial - 2.0 * centre)
        if accepts(generator, other - density + ratio):
            shift, density = trial, other
    return shift
