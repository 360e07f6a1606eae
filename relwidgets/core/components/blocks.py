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
from . import text

Life = Callable[[np.random.Generator, int], ArrayLike]
_QUANTILES = 8192


def rate_range(*, low: float, high: float, mean: float | None = None) -> Belief:
    """Return the belief that assumes least about a failure rate in a range.

    Parameters
    ----------
    low, high : float
        The lowest and highest failure rates.
    mean : float, optional
        The mean rate, if it is known. The belief is then a truncated exponential, not a uniform.

    Returns
    -------
    Belief

    Examples
    --------
    >>> round(rw.rate_range(low=0, high=0.03, mean=0.01).rate.mean(), 4)
    0.01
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
    note = text.rate_range(low, high, mean)
    code = call("rw.rate_range", low=low, high=high, mean=mean)
    sample = Sample.of(rates, 1, math.inf if low else 1)
    return Belief(Drawn(sample, account=(note,), warnings=(), source=lambda: code, random=False))


def covered(belief: Belief, *, low: float, high: float) -> Belief:
    """Return the belief about a block, from evidence on only some of its failures.

    Parameters
    ----------
    belief : Belief
        The belief about those failures.
    low, high : float
        The least and the most that they may be, as a share of all the block's failures.

    Returns
    -------
    Belief

    Examples
    --------
    >>> fatigue = rw.Belief.from_test(failures=2, exposure=50_000)
    >>> round(fatigue.mtbf.median())
    29774
    >>> round(rw.covered(fatigue, low=0.1, high=0.25).mtbf.median())
    5103
    """
    low, high = (checks.probability(n, v, or_one=True) for n, v in (("low", low), ("high", high)))
    if high < low:
        raise InputError(f"must be at least the low end ({low:g}); got {high:g}.", "high")
    change = Degradation.uniform(round(1 - high, 15), round(1 - low, 15))
    return checks.instance("belief", belief, Belief).degraded(change)


def from_life(life: Life, *, cycles: float = 1.0, draws: int = 20_000, seed: int = 0) -> Belief:
    """Return the belief about the failure rate `cycles` / life, from your own model of the life.

    Parameters
    ----------
    life : function
        `life(generator, draws)` gives that many possible mean lives, in cycles. The belief's code
        calls it by its name.
    cycles : float, optional
        The number of cycles in a unit of exposure.
    draws, seed : int, optional
        The number of lives to draw, and the seed of the generator.

    Returns
    -------
    Belief

    Examples
    --------
    >>> def life(generator, draws):
    ...     return generator.uniform(1e6, 3e6, draws)  # in cycles
    >>> round(rw.from_life(life, cycles=1000).mtbf.median(), -2)
    2000.0
    """
    if not callable(life):
        raise InputError("must be a function of a generator and a number of draws.", "life")
    name = getattr(life, "__name__", "")
    code = partial(call, "rw.from_life", Name(name if name.isidentifier() else "life"))
    return _sampled(life, cycles, draws, seed, text.OWN_LIFE, code)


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
    """Return the belief about a part whose fatigue life at a stress S is (S / A)^(1 / b) cycles.

    Parameters
    ----------
    stress : float or list of float
        One level of stress, or several.
    coefficient, exponent : pair of float
        The ranges of A, in the unit of stress, and of b, which is negative.
    cycles : float
        The number of cycles in a unit of exposure.
    shares : float or list of float, optional
        The share of the cycles at each level. Any that are left over do no damage.
    rule : {"miner", "average_life"}, optional
        Miner's rule adds the damage. The other is equation 4 of Wayne (2013), chapter 7, which
        overstates the life.
    draws, seed : int, optional
        The number of lives to draw, and the seed of the generator.

    Returns
    -------
    Belief

    Examples
    --------
    >>> shaft = rw.stress_life(
    ...     stress=400, coefficient=(1800, 2200), exponent=(-0.12, -0.08), cycles=1000
    ... )
    >>> round(shaft.mtbf.median(), -3)
    10000.0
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
    warnings = () if miner else (text.AVERAGED,)
    code = partial(call, "rw.stress_life", **lists, rule=rule)
    return _sampled(life, cycles, draws, seed, text.fatigue(miner=miner), code, warnings)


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
    model: str,
    caller: Callable[..., Expression],
    warnings: tuple[Caution, ...] = (),
) -> Belief:
    cycles, seed = checks.positive("cycles", cycles), checks.count("seed", seed, 2**53)
    draws = checks.count("draws", checks.between("draws", draws, 100, 1e6))
    lives = checks.array("life", life(np.random.default_rng(seed), draws))
    if lives.shape != (draws,) or not (lives > 0).all():
        raise InputError(f"must give {draws:,} lives, all above zero.", "life")
    sample = Sample.of(cycles / lives, 1, math.inf)
    note = text.sampled(model, sample.error, seed)
    code = caller(cycles=cycles, draws=draws, seed=seed)
    return Belief(Drawn(sample, account=(note,), warnings=warnings, source=lambda: code))
