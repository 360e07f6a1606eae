"""The prior over failure modes: stated, estimated from the test, or integrated over."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import optimize, special

from ... import checks
from ...beliefs.belief import Belief
from ...beliefs.forms.quadrature import gauss_rules
from ...beliefs.recipe import Recipe
from ...cautions import Caution
from ...code import Expression, call
from ...errors import InputError
from ...kernels.compiled import Floats
from ...result import Reproducible
from .. import text
from .evidence import ModeEvidence

Method = Literal["bayes", "empirical"]

_SCAN = np.arange(-32.0, 33.0, 2.0)  # of log βT
_DEPTH, _POINTS = 22.0, 96


@dataclass(frozen=True, repr=False, kw_only=True)
class ModePrior(Reproducible):
    """Very many modes, whose rates are drawn from a gamma with scale `beta`.

    The system's failure rate then has mean `intensity` (λ_B) and variance `intensity` × `beta`.

    Parameters
    ----------
    intensity : float
        The system's mean failure rate before any fix, λ_B.
    beta : float
        The scale β. Half of that rate is in the modes found in an exposure of 1 / β. A value of 0
        is only ever a result: the limit of an estimate.
    """

    intensity: float
    beta: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "intensity", checks.positive("intensity", self.intensity))
        object.__setattr__(self, "beta", checks.positive("beta", self.beta, or_zero=True))

    @classmethod
    def from_belief(cls, belief: Belief) -> "ModePrior":
        """Return the prior with the same mean and variance of the failure rate.

        Parameters
        ----------
        belief : Belief
            What is known about the system before any fix.

        Returns
        -------
        ModePrior
        """
        rate = checks.instance("belief", belief, Belief).rate
        if math.isinf(rate.var()):
            raise InputError(
                "has a failure rate of infinite variance. Give its degradation a range that "
                "stops short of 100%, and add together any units that differ.",
                "prior",
            )
        return cls(intensity=rate.mean(), beta=rate.var() / rate.mean())

    @property
    def notes(self) -> tuple[str, ...]:
        """A prior assumes nothing more."""
        return ()

    def describe(self, exposure_unit: str = "") -> str:
        return text.mode_prior(self.intensity, self.beta, exposure_unit)

    def expression(self) -> Expression:
        return call("rw.ModePrior", intensity=self.intensity, beta=self.beta)


@dataclass(frozen=True, eq=False)
class Population:
    """Weighted values of 1 / β. Given each, λ_B / β has mean `sizes` and gamma shape `shapes`."""

    weights: Floats
    offsets: Floats
    sizes: Floats
    shapes: Floats  # infinite if λ_B is known
    summary: ModePrior
    note: str
    cautions: tuple[Caution, ...] = ()

    def unseen(self, exposure: float) -> tuple[Floats, Floats]:
        """The mean and variance of the rate of the modes not seen in this exposure."""
        scale = 1 / (self.offsets + exposure)
        return self.sizes * scale, (self.sizes + self.sizes**2 / self.shapes) * scale**2

    def found(self, start: float, more: Floats) -> Floats:
        """The mean number of modes first seen in `more` exposure after `start`, by row of it."""
        return np.asarray(self.sizes * np.log1p(more[:, None] / (self.offsets + start)))


@dataclass(frozen=True)
class Widened(Recipe):
    """A belief that is `core` with its rate multiplied by an uncertain factor, for further modes.

    Matching a `ModePrior` to the whole would put the doubt into β, and claim a few large modes.
    """

    core: Recipe

    @property
    @abstractmethod
    def factors(self) -> tuple[Floats, Floats]:
        """Values of the factor, and their weights."""


def stated_prior(root: ModePrior | Belief) -> tuple[ModePrior, Floats, Floats]:
    """Return the prior, and weighted factors by which its intensity may be multiplied."""
    if isinstance(root, Belief) and isinstance(root.recipe, Widened):
        return ModePrior.from_belief(Belief(root.recipe.core)), *root.recipe.factors
    prior = ModePrior.from_belief(root) if isinstance(root, Belief) else root
    if not prior.beta:
        raise InputError("must be above zero, or the prior is never updated; got 0.", "beta")
    return prior, np.ones(1), np.ones(1)


def population(prior: ModePrior | Belief | Method, evidence: ModeEvidence) -> Population:
    if not isinstance(prior, str):
        return _stated(*stated_prior(prior), evidence)
    if not evidence.seen:
        raise InputError(
            "cannot be estimated from a test with no failures. State it.",
            "prior",
            "Give a ModePrior or a Belief, or use Belief.from_test.",
        )
    return _integrated(evidence) if prior == "bayes" else _estimated(evidence)


def _stated(
    prior: ModePrior, factors: Floats, weights: Floats, evidence: ModeEvidence
) -> Population:
    sizes, note = factors * prior.intensity / prior.beta, text.stated_prior(prior.describe())
    logs = evidence.seen * np.log(sizes) - sizes * math.log1p(prior.beta * evidence.exposure)
    weights = special.softmax(logs + np.log(weights))
    kept = weights > 1e-12
    ones = np.ones(kept.sum())
    return Population(weights[kept], ones / prior.beta, sizes[kept], ones * math.inf, prior, note)


def _known(prior: ModePrior, note: str, *cautions: Caution) -> Population:
    offsets = np.array([1 / prior.beta])
    sizes = prior.intensity * offsets
    return Population(np.ones(1), offsets, sizes, np.array([math.inf]), prior, note, cautions)


def _profile(evidence: ModeEvidence, logs: Floats) -> Floats:
    """The log likelihood of log βT, whether λ_B is maximised or integrated out."""
    products = np.exp(logs)
    shared = evidence.failures.sum() * logs - evidence.seen * np.log(np.log1p(products))
    return np.asarray(evidence.log_likelihoods(evidence.exposure / products) + shared)


def _best_prior(evidence: ModeEvidence, product: float) -> ModePrior:
    beta = product / evidence.exposure
    return ModePrior(intensity=evidence.seen * beta / math.log1p(product), beta=beta)


def _estimated(evidence: ModeEvidence) -> Population:
    """Wayne's equations 25 and 26 set this likelihood's slopes to zero."""
    heights = _profile(evidence, _SCAN)
    best = int(heights.argmax())
    if heights[best] - heights[0] < 1e-8:
        # In the limit the prior claims a rate known exactly, so its own uncertainty stands in.
        count, offsets = evidence.seen, np.array([1e12 * evidence.exposure])
        limit = ModePrior(intensity=count / evidence.exposure, beta=0)
        return Population(
            np.ones(1),
            offsets,
            limit.intensity * offsets,
            np.array([count], float),
            limit,
            text.NO_ESTIMATE,
            (text.NO_REPEATS_LIMIT,),
        )
    peak = optimize.minimize_scalar(
        lambda x: -_profile(evidence, np.array([x]))[0],
        bounds=(_SCAN[best] - 2, _SCAN[best] + 2),
        method="bounded",
        options={"xatol": 1e-9},
    )
    prior = _best_prior(evidence, math.exp(peak.x))
    return _known(prior, text.estimated_prior(prior.describe()), text.EMPIRICAL_BAYES)


def _integrated(evidence: ModeEvidence) -> Population:
    """With βT / (1 + βT) uniform, and the mean number of modes found, μ, ∝ μ^(c - 1).

    c is Jeffreys' half, times the share of the rate that is unseen, 1 / (1 + βT). With c = 0, the
    bound is too hopeful where a few failures seldom repeat: see docs/methods/robustness.md.
    """

    def shapes(spans: Floats) -> Floats:
        return evidence.seen + np.exp(-spans) / 2

    logs = _SCAN
    for _ in range(12):  # close in, until the posterior fills the grid
        spans = np.logaddexp(0, logs)  # log(1 + βT)
        heights = _profile(evidence, logs) + logs - 2 * spans + special.gammaln(shapes(spans))
        inside = np.flatnonzero(heights > heights.max() - _DEPTH)
        if len(inside) > _POINTS // 2:
            break
        low, high = logs[max(inside[0] - 1, 0)], logs[min(inside[-1] + 1, len(logs) - 1)]
        logs = np.linspace(low, high, _POINTS if len(inside) > 3 else _POINTS // 4)
    logs, heights = logs[inside], heights[inside] - heights.max()
    masses = np.exp(heights)
    median = np.interp(masses.sum() / 2, masses.cumsum() - masses / 2, logs)

    # A few Gauss nodes stand for the grid, since every later step pays for each component.
    spans = np.logaddexp(0, logs)
    cuts = [0.5] if evidence.seen >= 20 else [0.5, 0.99]  # few modes leave a long tail
    edges = np.unique([0, *np.searchsorted(masses.cumsum() / masses.sum(), cuts), len(logs)])
    spans, log_weights = gauss_rules(spans, heights, edges)
    weights = np.exp(log_weights - log_weights.max())
    summary = _best_prior(evidence, math.exp(median))
    repeats = evidence.failures.max() > 1
    return Population(
        weights / weights.sum(),
        evidence.exposure / np.expm1(spans),
        shapes(spans) / spans,
        shapes(spans),
        summary,
        text.learnt_prior(summary.describe()),
        () if repeats else (text.NO_REPEATS,),
    )
