"""A variant that has its own shift in each later phase, on top of the common one.

Its values are its y, and then the logs of those shifts. Their conditional is close to a normal in
which the shifts are independent once y is known. A place is a point of that normal, standardised.
"""

import math

import numpy as np

from .compiled import Floats, kernel
from .metropolis import accepts
from .variants_terms import LOG_B, OWN_SPREAD, SHAPE, A, bell, propose_wide

_PEAK, _WIDTH, _LEAN, _STEP = range(4)  # the rows of a normal. A shift leans on y


@kernel
def _fit_normal(counts: Floats, sums: Floats, sign: float, named: Floats, normal: Floats) -> None:
    """By Newton's method, from the peak with no own shifts."""
    a, shape, precision = named[A], named[SHAPE], named[OWN_SPREAD] ** -2
    peak, steps, slope = normal[_PEAK], normal[_STEP], -sign * shape
    peak[0] = bell(counts.sum(), sums.sum(), sign, named)[0]
    for _ in range(40):
        prior, mean = math.exp(peak[0] + named[LOG_B]), sums[0] * math.exp(slope * peak[0])
        gradient, curvature = a - prior + slope * (counts[0] - mean), prior + shape**2 * mean
        left = 0.0
        for phase in range(1, len(counts)):
            mean = sums[phase] * math.exp(slope * peak[0] - shape * peak[phase])
            own = shape**2 * mean + precision
            steps[phase] = (shape * (mean - counts[phase]) - precision * peak[phase]) / own
            normal[_WIDTH, phase] = 1.0 / math.sqrt(own)
            normal[_LEAN, phase] = slope * shape * mean / own
            gradient += slope * (counts[phase] - mean + shape * mean * steps[phase])
            curvature += shape**2 * mean * precision / own
            left += own * steps[phase] ** 2
        steps[0], normal[_WIDTH, 0] = gradient / curvature, 1.0 / math.sqrt(curvature + 0.04)
        longest = abs(steps[0])
        for phase in range(1, len(counts)):
            steps[phase] += normal[_LEAN, phase] * steps[0]
            longest = max(longest, abs(steps[phase]))
        for phase in range(len(counts)):
            peak[phase] += steps[phase] / max(1.0, longest * max(1.0, shape) / 1.5)
        if left + curvature * steps[0] ** 2 < 1e-3:
            break


@kernel
def _terms(
    counts: Floats,
    sums: Floats,
    sign: float,
    named: Floats,
    normal: Floats,
    place: Floats,
    latent: Floats,
) -> float:
    """Set `latent` from `place`, and return its log density."""
    offset = normal[_WIDTH, 0] * place[0]
    y = latent[0] = normal[_PEAK, 0] + offset
    total = named[A] * (y + named[LOG_B]) - math.exp(y + named[LOG_B])
    for phase in range(len(counts)):
        shift = 0.0
        if phase:
            shift = normal[_PEAK, phase] + normal[_LEAN, phase] * offset
            shift = latent[phase] = shift + normal[_WIDTH, phase] * place[phase]
        power = -named[SHAPE] * (sign * y + shift)
        total += counts[phase] * power - 0.5 * (shift / named[OWN_SPREAD]) ** 2
        total -= sums[phase] * math.exp(power) if sums[phase] else 0.0
    return float(total)


@kernel
def settle_with_shifts(
    generator: np.random.Generator,
    tries: int,
    counts: Floats,
    sums: Floats,
    sign: float,
    named: Floats,
    place: Floats,
    latent: Floats,
) -> float:
    """As `variants_terms.settle`, for y and the shifts."""
    phases = len(counts)
    normal = np.zeros((4, phases))
    _fit_normal(counts, sums, sign, named, normal)
    offset = latent[0] - normal[_PEAK, 0]
    for i in range(phases if tries else 0):
        residual = latent[i] - normal[_PEAK, i] - normal[_LEAN, i] * offset
        place[i] = 0.0 if math.isnan(offset) else residual / normal[_WIDTH, i]
    own = _terms(counts, sums, sign, named, normal, place, latent)
    for turn in range(tries * phases):
        i = turn % phases
        old = place[i]
        place[i], ratio = propose_wide(generator, old)
        other = _terms(counts, sums, sign, named, normal, place, latent)
        if accepts(generator, other - own + ratio):
            own = other
        else:
            place[i] = old
    if tries:
        _terms(counts, sums, sign, named, normal, place, latent)
    for i in range(phases):
        own += math.log(normal[_WIDTH, i])
    return own
