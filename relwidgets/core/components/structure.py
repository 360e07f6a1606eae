"""Blocks in series, and redundant blocks."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.forms.mixture import Mixture
from ..beliefs.forms.sample import Sample
from ..cautions import Caution, once
from ..code import call
from ..errors import InputError
from ..kernels.compiled import Floats
from . import text
from .gamma_sum import sum_of_gammas
from .half_failure import HALF_FAILURES, HalfFailure, Sharing
from .recipes import LikeParts, Makeup, Summed, inherited, is_clean, makeup, parts_of

POOR_FIT, DOMINANT, ROUGH = 0.05, 0.25, 0.02  # in probability; of the mean; of the mean
_CELLS, _FAR, _TRIAL_DRAWS = 3000, 1e-15, 10_000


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
    """Return the belief about a block of like parts, of which only some must last a mission.

    The block's rate is the constant one that gives the same chance of finishing the mission.

    Parameters
    ----------
    belief : Belief
        The belief about one part.
    k, n : int
        The number of parts that must last, and the number that there are.
    mission : float
        The length of the mission.

    Returns
    -------
    Belief

    Examples
    --------
    >>> pump = rw.Belief.from_test(failures=10, exposure=5000)
    >>> round(pump.mtbf.median())
    517
    >>> round(rw.k_of_n(pump, k=1, n=2, mission=50).mtbf.median(), -1)
    5860.0
    """
    recipe = checks.instance("belief", belief, Belief).recipe
    n = checks.count("n", checks.between("n", n, 1, 200))
    k, mission = (
        checks.count("k", checks.between("k", k, 1, n)),
        checks.positive("mission", mission),
    )
    form = recipe.mixture()
    if not isinstance(form, Sample):  # the result's mean lies far out in the tail, so no draws
        high = belief.rate.isf(_FAR)
        edges = np.geomspace(max(belief.rate.ppf(_FAR), 1e-25 * high), high, _CELLS + 1)
        below, above = belief.rate.cdf(edges), belief.rate.sf(edges)
        below[0] = 0
        weights = np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 1e-300)
        rates = np.sqrt(edges[1:]) * np.sqrt(edges[:-1])
        form = Sample(rates, np.log(weights / weights.sum()), 1, form.shapes.min())
    rates = np.clip(redundant_rates(form.rates, k, n, mission), 1e-200, 1e200)
    sample = Sample(rates, form.log_weights, form.efficiency, form.least_shape / (n - k + 1))
    return Belief(
        LikeParts(
            sample,
            account=(*recipe.notes, text.like_parts(k, n, mission)),
            warnings=inherited(recipe),
            source=lambda: call("rw.k_of_n", belief, k=k, n=n, mission=mission),
            random=makeup(recipe).error > 0,
            redundant=k < n,
            clean=is_clean(recipe),
        )
    )


def series(*blocks: Belief, half_failure: HalfFailure = "shared") -> Belief:
    """Return the belief about independent blocks that must all work.

    It is the gamma with the mean and variance of the sum of their failure rates. If every block is
    a gamma and that one fits their sum badly, as after very uneven tests, it is the sum itself.

    Parameters
    ----------
    *blocks : Belief
        The belief about each block. A block may itself be a series.
    half_failure : {"shared", "each"}, optional
        A test with no failures counts as half a failure. With "shared", all the blocks that have
        never failed share one such half, which the least tested holds. With "each", every one has
        its own, so that the answer depends on how finely the parts are listed; and the result is
        always one gamma, as in Wayne (2013).

    Returns
    -------
    Belief

    Examples
    --------
    >>> clean = [rw.Belief.from_test(failures=0, exposure=5000)] * 20
    >>> round(rw.series(*clean).mtbf.median())
    21981
    >>> round(rw.series(*clean, half_failure="each").mtbf.median())
    517
    """
    for block in blocks:
        checks.instance("Each block", block, Belief)
    checks.choice("half_failure", half_failure, HALF_FAILURES)
    return in_series(blocks, half_failure)


def in_series(
    blocks: Sequence[Belief], half_failure: HalfFailure, cautions: tuple[Caution, ...] = ()
) -> Belief:
    """Return `series`, with `cautions` about the table that the blocks came from."""
    if not blocks:
        raise InputError("A series needs at least one block.")
    if not (finite := np.isfinite([block.rate.var() for block in blocks])).all():
        raise InputError(
            f"Block {finite.argmin() + 1} has a rate of infinite variance. Give its degradation a "
            "range that stops short of 100%, and add together any units that differ."
        )
    sharing, each = Sharing(blocks), half_failure == "each"
    clean = len(sharing.clean)
    counted = blocks if each or clean < 2 else sharing.counted
    means, variances = np.array([(block.rate.mean(), block.rate.var()) for block in counted]).T
    mean = float(means.sum())
    variance = max(float(variances.sum()), mean**2 / checks.MOST_FAILURES)
    errors, redundant = np.array([makeup(block.recipe) for block in counted]).T * means / mean
    whole = Makeup(math.hypot(*errors), float(redundant.sum()))
    terms = np.array([mean**2 / variance]), np.array([mean / variance])
    sums = _drawn_sums(counted)
    miss = _miss(Mixture.single(*np.ravel(terms)), sums)
    if miss > POOR_FIT and not each and (gammas := _gammas(counted)):
        terms, miss = gammas, _miss(sum_of_gammas(*gammas), sums)
    shapes, rates = (tuple(column.tolist()) for column in terms)
    lasting = once(cautions, *(inherited(block.recipe) for block in blocks))
    halves = [text.half_each(clean)] if each and clean > 1 else []
    return Belief(
        Summed(
            shapes,
            rates,
            (0.0,),
            account=text.series(len(blocks), 0 if each else clean, whole.error, len(shapes)),
            warnings=(*lasting, *halves, *_cautions(sums, miss, whole)),
            source=lambda: call("rw.series", *blocks, half_failure="each" if each else None),
            makeup=whole,
            inherited=lasting,
            parts=tuple(sharing.parts),
        )
    )


def _drawn_sums(blocks: Sequence[Belief]) -> Floats:
    generator = np.random.default_rng(0)
    return np.sort(np.array([b.rate.rvs(_TRIAL_DRAWS, generator) for b in blocks]).sum(0))


def _miss(fitted: Mixture, sums: Floats) -> float:
    """Return the largest error in a chance that is read from `fitted`."""
    chances = (np.arange(_TRIAL_DRAWS) + 0.5) / _TRIAL_DRAWS
    return float(np.abs(fitted.tail(sums[::20], below=True) - chances[::20]).max())


def _gammas(blocks: Sequence[Belief]) -> tuple[Floats, Floats] | None:
    """Return the blocks' shapes and rates, if each is one gamma."""
    forms = [part.form for block in blocks for part in parts_of(block)]
    if not all(isinstance(form, Mixture) and len(form.shapes) == 1 for form in forms):
        return None
    shapes, rates = np.array([form.worth for form in forms]).T
    return shapes, rates


def _cautions(sums: Floats, miss: float, whole: Makeup) -> list[Caution]:
    cautions = []
    if miss > POOR_FIT:
        low, high = 1 / np.maximum(np.quantile(sums, [0.9, 0.1]), 1e-300)
        cautions.append(text.misfit(miss, low, high))
    if whole.redundant > DOMINANT:
        cautions.append(text.redundancy(whole.redundant))
    if whole.error > ROUGH:
        cautions.append(text.rough(whole.error))
    return cautions
