"""Beliefs about single parts."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.degradation import Degradation
from ..beliefs.forms.multiplier import max_entropy_decay
from ..beliefs.forms.sample import Sample
from ..beliefs.sampled import Drawn
from ..cautions import Caution
from ..code import Expression, Name, call
from ..errors import InputError
from ..kernels.compiled import Floats
from ..wording import figure, stated

Life = Callable[[np.random.Generator, int], ArrayLike]
_QUANTILES = 8192
_AVERAGED = Caution(
    "averaged-lives",
    "A fatigue block averages its lives, which is far more hopeful than Miner's rule.",
)


def rate_range(*, low: float, high: float, mean: float | None = None) -> Belief:
    """The belief that assumes least about a failure rate in a range, perhaps of a known mean.

    It is uniform, or a truncated exponential.
    """
    low, high = checks.positive("low", low, or_zero=True), checks.positive("high", high)
    if high <= low:
        raise InputError(f"must be above the low end ({low:g}); got {high:g}.", "high")
    share = 0.5 if mean is None else (checks.number("mean", mean) - low) / (high - low)
    if not 1e-5 <= share <= 1 - 1e-5:
        raise InputError(f"must be between {low:g} and {high:g}; got {mean:g}.", "mean")
    decay, points = (
        max_entropy_decay(min(share, 1 - share)),
        (np.arange(_QUANTILES) + 0.5) / _QUANTILES,
    )
    if decay > 1e-9:
        points = -np.log1p(points * math.expm1(-decay)) / decay
    rates = low + (high - low) * (points if share <= 0.5 else 1 - points)
    known = "" if mean is None else f", with mean {stated(mean)}"
    note = (
        f"Evidence: a failure rate from {stated(low)} to {stated(high)}{known}, by maximum entropy."
    )
    code = call("rw.rate_range", low=low, high=high, mean=mean)
    sample = Sample.of(rates, 1, math.inf if low else 1)
    return Belief(Drawn(sample, account=(note,), warnings=(), source=lambda: code, random=False))


def covered(belief: Belief, *, low: float, high: float) -> Belief:
    """The whole of a rate of which `belief` covers a fraction, anywhere from `low` to `high`."""
    low, high = (checks.probability(n, v, or_one=True) for n, v in (("low", low), ("high", high)))
    if high < low:
        raise InputError(f"must be at least the low end ({low:g}); got {high:g}.", "high")
    change = Degradation.uniform(round(1 - high, 15), round(1 - low, 15))
    return checks.instance("belief", belief, Belief).degraded(change)


def from_life(life: Life, *, cycles: float = 1.0, draws: int = 20_000, seed: int = 0) -> Belief:
    """The rate `cycles` / life, where `life(generator, draws)` gives that many possible mean lives.

    `cycles` is the number in a unit of exposure. The belief's code calls the function by its name.
    """
    if not callable(life):
        raise InputError("must be a function of a generator and a number of draws.", "life")
    name = getattr(life, "__name__", "")
    code = partial(call, "rw.from_life", Name(name if name.isidentifier() else "life"))
    return _sampled(life, cycles, draws, seed, "Evidence: your own model of the life", code)


def stress_life(
    *,
    stress: ArrayLike,
    coefficient: Sequence[float],
    exponent: Sequence[float],
    cycles: float,
    shares: ArrayLike = 1.0,
    rule: Literal["miner", "average_life"] = "miner",
    draws: int = 20_000,
    seed: int = 0,
) -> Belief:
    """Fatigue: the cycles to failure at a stress S are N = (S / A)^(1 / b).

    Args:
        stress: One level or several.
        coefficient, exponent: The ranges of A, in the unit of stress, and of b, which is negative.
        cycles: The number in a unit of exposure.
        shares: Of the cycles, at each level. Any that are left over do no damage.
        rule: Miner's adds the damage. "average_life" is equation 4 of Wayne (2013), chapter 7,
            which overstates the life.
    """
    levels, parts = (
        checks.positives("stress", stress).ravel(),
        checks.positives("shares", shares).ravel(),
    )
    if len(parts) != len(levels) or not 0 < parts.sum() <= 1 + 1e-9:
        raise InputError("must hold a fraction for each stress, adding up to at most 1.", "shares")
    a, b = _span("coefficient", coefficient), _span("exponent", exponent)
    if a[0] <= levels.max():
        raise InputError("must be above every stress, in the same unit.", "coefficient")
    if not -1 <= b[0] <= b[1] <= -0.01:
        raise InputError("must be from -1 to -0.01.", "exponent")
    miner = checks.choice("rule", rule, ("miner", "average_life")) == "miner"

    def life(generator: np.random.Generator, count: int) -> Floats:
        strengths, slopes = (generator.uniform(low, high, (count, 1)) for low, high in (a, b))
        lives = np.exp(np.minimum(np.log(levels / strengths) / slopes, 300))
        return np.asarray(1 / (1 / lives @ parts) if miner else lives @ parts)

    lists = {"stress": levels, "shares": parts, "coefficient": a, "exponent": b}
    note = "Evidence: stress-life fatigue, by " + ("Miner's rule" if miner else "the average life")
    warnings = () if miner else (_AVERAGED,)
    code = partial(call, "rw.stress_life", **lists, rule=rule)
    return _sampled(life, cycles, draws, seed, note, code, warnings)


def _span(name: str, ends: Sequence[float]) -> Floats:
    values = checks.array(name, ends)
    if values.shape != (2,) or not np.isfinite(values).all() or values[0] > values[1]:
        raise InputError("must be a range: two numbers, the lower first.", name)
    return values


def _sampled(
    life: Life,
    cycles: float,
    draws: int,
    seed: int,
    note: str,
    caller: Callable[..., Expression],
    warnings: tuple[Caution, ...] = (),
) -> Belief:
    cycles, seed = checks.positive("cycles", cycles), checks.count("seed", seed, 2**53)
    draws = checks.count("draws", checks.between("draws", draws, 100, 1e6))
    lives = checks.array("life", life(np.random.default_rng(seed), draws))
    if lives.shape != (draws,) or not (lives > 0).all():
        raise InputError(f"must give {draws:,} lives, all above zero.", "life")
    sample = Sample.of(cycles / lives, 1, math.inf)
    note += (
        f". The mean rate's Monte Carlo error is {figure(100 * sample.error, 2)}% (seed {seed})."
    )
    code = caller(cycles=cycles, draws=draws, seed=seed)
    return Belief(Drawn(sample, account=(note,), warnings=warnings, source=lambda: code))
