"""The incomplete gamma function. SciPy's cannot be called from a cached kernel."""

import math

from .compiled import kernel


@kernel
def log_poisson_term(a: float, x: float) -> float:
    """log(x^a e^-x / Γ(a + 1)), the step between P(a, x) and P(a + 1, x)."""
    if a < 50.0:
        return a * math.log(x) - x - math.lgamma(a + 1.0)
    # Stirling's form, since the three terms above cancel when a is large.
    excess = (x - a) / a
    log_ratio = math.log1p(excess) if abs(excess) < 0.5 else math.log(x) - math.log(a)
    correction = (1.0 / 12.0 - (1.0 / 360.0 - 1.0 / (1260.0 * a * a)) / (a * a)) / a
    return a * (log_ratio - excess) - 0.5 * math.log(2.0 * math.pi * a) - correction


@kernel
def incomplete_gamma(a: float, x: float, log_term: float) -> tuple[float, float]:
    """The regularised lower and upper functions (P, Q), given `log_poisson_term(a, x)`."""
    if log_term < -60.0:
        return (0.0, 1.0) if x < a else (1.0, 0.0)
    if x < a + 1.0:
        term, total, n = 1.0, 1.0, a
        while term > 1e-17 * total:
            n += 1.0
            term *= x / n
            total += term
        lower = min(1.0, total * math.exp(log_term))
        return lower, 1.0 - lower
    # Legendre's continued fraction, by Lentz's method.
    b = x + 1.0 - a
    c, d = 1e300, 1.0 / b
    fraction, change, i = d, 0.0, 0.0
    while abs(change - 1.0) > 1e-15:
        i += 1.0
        numerator = i * (a - i)
        b += 2.0
        d = 1.0 / (b + numerator * d)
        c = b + numerator / c
        change = c * d
        fraction *= change
    upper = a * fraction * math.exp(log_term)
    return 1.0 - upper, upper
