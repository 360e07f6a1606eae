"""Blocks in series, and redundant blocks."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import special

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.forms.sample import Sample
from ..beliefs.modelled import Modelled
from ..beliefs.recipe import Recipe
from ..beliefs.sampled import Drawn
from ..beliefs.steps import Degraded, Updated
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..kernels.compiled import Floats
from ..wording import chance, counted, figure, stated

POOR_FIT, DOMINANT, ROUGH = 0.05, 0.25, 0.02  # in probability; of the mean; of the mean
_CELLS, _FAR, _TRIAL_DRAWS = 3000, 1e-15, 10_000


class Makeup(NamedTuple):
    """As shares of the mean rate: its Monte Carlo error, and its part from redundant blocks."""

    error: float = 0.0
    redundant: float = 0.0


@dataclass(frozen=True)
class Redundant(Drawn):
    pass


@dataclass(frozen=True)
class Summed(Modelled):
    makeup: Makeup = Makeup()  # noqa: RUF009 (a tuple)
    inherited: tuple[Caution, ...] = ()  # the cautions that still hold inside a larger system


def makeup(recipe: Recipe) -> Makeup:
    if isinstance(recipe, Summed):
        return recipe.makeup
    if isinstance(recipe, Degraded | Updated):
        return makeup(recipe.before)
    held = recipe.mixture()
    random = not isinstance(recipe, Drawn) or recipe.random
    return Makeup(
        held.error if isinstance(held, Sample) and random else 0.0, isinstance(recipe, Redundant)
    )


def redundant_rates(rates: Floats, k: int, n: int, mission: float) -> Floats:
    """-log R / mission, from whichever of R and 1 - R keeps its digits."""
    hazards = np.minimum(rates * mission, 1e300)
    lost = special.betainc(n - k + 1, k, -np.expm1(-hazards))
    with np.errstate(divide="ignore"):
        kept = np.log(special.betainc(k, n - k + 1, np.exp(-hazards)))
        # Past the smallest float, all that counts is exactly k surviving.
        leading = -math.log(k) - special.betaln(k, n - k + 1) - k * hazards
        kept = np.where(kept > -600, kept, leading + (n - k) * np.log(-np.expm1(-hazards)))
        return np.asarray(-np.where(lost < 0.5, np.log1p(-lost), kept) / mission)


def k_of_n(belief: Belief, *, k: int, n: int, mission: float) -> Belief:
    """`n` like parts, each with this rate, of which `k` must last a `mission`.

    The block's rate is the constant one that gives the same mission reliability.
    """
    recipe = checks.instance("belief", belief, Belief).recipe
    n = checks.count("n", checks.between("n", n, 1, 200))
    k, mission = (
        checks.count("k", checks.between("k", k, 1, n)),
        checks.positive("mission", mission),
    )
    held = recipe.mixture()
    if not isinstance(held, Sample):  # the result's mean lies far out in the tail, so no draws
        high = belief.rate.isf(_FAR)
        edges = np.geomspace(max(belief.rate.ppf(_FAR), 1e-25 * high), high, _CELLS + 1)
        below, above = belief.rate.cdf(edges), belief.rate.sf(edges)
        below[0] = 0
        weights = np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 1e-300)
        rates = np.sqrt(edges[1:]) * np.sqrt(edges[:-1])
        held = Sample(rates, np.log(weights / weights.sum()), 1, held.shapes.min())
    rates = np.clip(redundant_rates(held.rates, k, n, mission), 1e-200, 1e200)
    sample = Sample(rates, held.log_weights, held.efficiency, held.least_shape / (n - k + 1))
    note = (
        f"{k} of {n} like parts must last a mission of {stated(mission)}. They fail independently, "
        "and all are working as each mission starts."
    )
    kind = Redundant if k < n else Drawn
    return Belief(
        kind(
            sample,
            account=(*recipe.notes, note),
            warnings=_inherited(recipe),
            source=lambda: call("rw.k_of_n", belief, k=k, n=n, mission=mission),
            random=makeup(recipe).error > 0,
        )
    )


def series(*blocks: Belief) -> Belief:
    """Independent blocks that must all work: the gamma with the mean and variance of their sum."""
    recipes = [checks.instance("Each block", block, Belief).recipe for block in blocks]
    if not blocks:
        raise InputError("A series needs at least one block.")
    means, variances = np.array([(block.rate.mean(), block.rate.var()) for block in blocks]).T
    for place in np.flatnonzero(~np.isfinite(variances)):
        raise InputError(
            f"Block {place + 1} has a rate of infinite variance. Give its degradation a range "
            "that stops short of 100%."
        )
    mean = float(means.sum())
    variance = max(float(variances.sum()), mean**2 / checks.MOST_FAILURES)
    errors, redundant = np.array([makeup(recipe) for recipe in recipes]).T * means / mean
    whole = Makeup(math.hypot(*errors), float(redundant.sum()))
    shape, rate = mean**2 / variance, mean / variance
    account = [
        f"Evidence: {counted(len(blocks), 'block')} in series, as the gamma that matches their sum."
    ]
    if whole.error > 1e-6:
        account.append(f"The mean rate's Monte Carlo error is {figure(100 * whole.error, 2)}%.")
    inherited = once(*map(_inherited, recipes))
    warnings = (*inherited, *_doubts(blocks, shape, rate, whole))

    def code() -> Expression:
        return call("rw.series", *blocks)

    summed = Summed(
        (shape,), (rate,), (0.0,), account=tuple(account), warnings=warnings, source=code
    )
    return Belief(replace(summed, makeup=whole, inherited=inherited))


def _inherited(recipe: Recipe) -> tuple[Caution, ...]:
    if isinstance(recipe, Degraded):
        return _inherited(recipe.before)
    return recipe.inherited if isinstance(recipe, Summed) else recipe.cautions


def _doubts(blocks: tuple[Belief, ...], shape: float, rate: float, whole: Makeup) -> list[Caution]:
    generator = np.random.default_rng(0)
    sums = np.sort(np.array([b.rate.rvs(_TRIAL_DRAWS, generator) for b in blocks]).sum(0))
    chances = (np.arange(_TRIAL_DRAWS) + 0.5) / _TRIAL_DRAWS
    miss = np.abs(special.gammainc(shape, rate * sums[::20]) - chances[::20]).max()
    doubts = []
    if miss > POOR_FIT:
        low, high = (figure(1 / max(x, 1e-300), 3) for x in np.quantile(sums, [0.9, 0.1]))
        doubts.append(
            Caution(
                "series-misfit",
                f"A gamma fits the sum of the blocks badly: a chance read from it can be "
                f"{100 * miss:.0f} points out. "
                f"The sum's own 80% interval for the MTBF is {low} to {high}. "
                "Learn more about the block with the most uncertainty.",
            )
        )
    if whole.redundant > DOMINANT:
        doubts.append(
            Caution(
                "redundancy",
                f"Redundant blocks give {chance(whole.redundant)} of the failure rate, so it is "
                "not constant, and depends on the mission's length.",
            )
        )
    if whole.error > ROUGH:
        doubts.append(
            Caution(
                "monte-carlo-error",
                f"The mean rate's Monte Carlo error is large: {figure(100 * whole.error, 2)}%.",
            )
        )
    return doubts
