"""One simulated programme: a system's modes, a growth test with fixes, and an operational test."""

import math

import numpy as np

from .compiled import Floats, Integers, kernel

MOST_EXPECTED = 1e15  # a degradation near 100% must not overflow the count


@kernel
def growth_test(
    generator: np.random.Generator,
    rates: Floats,
    length: float,
    fef: float,
    strength: float,
    fixed: float,
    during: float,
) -> tuple[Floats, Integers, Floats, Floats, float]:
    """Run modes of these rates for `length`, and fix those that are seen.

    A seen mode is fixed with chance `fixed`, by an FEF from a beta of this mean and strength (or
    exactly `fef`, if that is infinite). With chance `during`, the fix goes in at a uniform time
    after its first failure.

    Returns the failures' times and modes, numbered as seen; those modes' FEFs and fix times; and
    the system's rate with every fix in.
    """
    times, owners = [0.0][:0], [0][:0]  # numba needs to see their types
    fefs, fixed_at, total = np.zeros(len(rates)), np.full(len(rates), math.nan), 0.0
    seen = 0
    for rate in rates:
        first = generator.standard_exponential() / rate
        if not first <= length:
            total += rate
            continue
        cut, when = 0.0, math.inf
        if generator.random() < fixed:
            cut = fef
            if strength < math.inf:
                cut = generator.beta(fef * strength, (1 - fef) * strength)
            if generator.random() < during:
                when = fixed_at[seen] = first + (length - first) * generator.random()
        time = first
        while time <= length:
            if time <= when or generator.random() > cut:  # after the fix, thin the failures
                times.append(time)
                owners.append(seen)
            time += generator.standard_exponential() / rate
        fefs[seen] = cut
        total += rate * (1 - cut)
        seen += 1
    return np.array(times), np.array(owners), fefs[:seen], fixed_at[:seen], total


@kernel
def operational_test(
    generator: np.random.Generator,
    rate: float,
    length: float,
    change: tuple[float, float, float, float, float],
) -> tuple[float, int]:
    """The rate after a `change`, which is a `Multiplier`'s numbers, and the test's failures."""
    start, end, sign, a, b = change
    rate *= max(end + (start - end) * generator.beta(b, a), 1e-300) ** sign
    return rate, generator.poisson(min(rate * length, MOST_EXPECTED))
