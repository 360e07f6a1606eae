"""The prior over a one-shot system's modes: stated, estimated from the test, or integrated over."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import optimize, special

from .. import checks
from ..beliefs.forms.quadrature import gauss_rules
from ..cautions import Caution
from ..code import Expression, call
from ..errors import InputError
from ..growth import text as growth_text
from ..kernels.compiled import Floats
from ..result import Reproducible
from . import text
from .seen import Posterior, SeenModes

Method = Literal["bayes", "empirical"]

_WEAKEST, _STRONGEST = 1e-3, 1e9
_DEPTH, _POINTS = 14.0, 33
_TAIL = 0.025


@dataclass(frozen=True, repr=False, kw_only=True)
class OneShotPrior(Reproducible):
    """Very many modes, whose chances of failing are drawn from a beta.

    Parameters
    ----------
    reliability : float
        The system's mean reliability before any fix, R_I.
    strength : float
        The strength ñ. After this many trials, half of -log R_I is in modes that have been seen.
    """

    reliability: float
    strength: float

    def __post_init__(self) -> None:
        vars(self).update(
            reliability=checks.probability("reliability", self.reliability),
            strength=checks.between("strength", self.strength, _WEAKEST, _STRONGEST),
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """A prior assumes nothing more."""
        return ()

    def describe(self, exposure_unit: str = "") -> str:
        return text.prior(self.reliability, self.strength)

    def expression(self) -> Expression:
        return call("rw.OneShotPrior", reliability=self.reliability, strength=self.strength)


@dataclass(frozen=True, eq=False)
class Population:
    """Weighted values of ñ. Given each, -ñ log R_I has mean `sizes` and gamma shape `shapes`."""

    trials: int
    weights: Floats
    strengths: Floats
    sizes: Floats
    shapes: Floats | None  # None if R_I is known
    seen: Posterior
    summary: OneShotPrior
    note: str
    cautions: tuple[Caution, ...]

    def unseen(self, power: int) -> Floats:
        """Return log E[R^power], where R is the reliability against the modes not yet seen."""
        hazards = self.sizes * sum(1 / (self.strengths + self.trials + k) for k in range(power))
        return -hazards if self.shapes is None else -self.shapes * np.log1p(hazards / self.shapes)

    def unseen_excess(self) -> Floats:
        """Return the log of that R's mean square over its squared mean."""
        return self.unseen(2) - 2 * self.unseen(1)


def population(prior: OneShotPrior | Method, seen: SeenModes) -> Population:
    if isinstance(prior, OneShotPrior):
        return _known(prior, seen, count_cautions(prior, seen.count, seen.trials))
    if prior == "empirical":
        return _known(_estimated(seen), seen, (text.EMPIRICAL_BAYES,))
    if not seen.count:
        raise InputError(
            "cannot be estimated from a test with no failures. State it.",
            "prior",
            "Give a OneShotPrior, or use ReliabilityBelief.from_test.",
        )
    return _integrated(seen)


def _known(prior: OneShotPrior, seen: SeenModes, cautions: tuple[Caution, ...]) -> Population:
    strengths, note = np.array([prior.strength]), prior.describe()
    sizes, posterior = -strengths * math.log(prior.reliability), seen.posterior(strengths)
    return Population(
        seen.trials, np.ones(1), strengths, sizes, None, posterior, prior, note, cautions
    )


def _found(strength: float, trials: int) -> float:
    """Return the modes to expect, for each unit of -ñ log R_I."""
    if strength > 1e6:  # the digammas would cancel
        return math.log1p(trials / (strength - 0.5))
    return float(special.digamma(strength + trials) - special.digamma(strength))


def _profile(log_strength: float, seen: SeenModes) -> float:
    """Return the log likelihood of log ñ, whether R_I is maximised or integrated out."""
    strength = math.exp(log_strength)
    return seen.log_likelihood(strength) - seen.count * math.log(_found(strength, seen.trials))


def prior_of(strength: float, modes: int, trials: int) -> OneShotPrior:
    """Return the prior of this strength that expects so many modes to be seen."""
    strength = min(max(strength, _WEAKEST), _STRONGEST)
    reliability = math.exp(-modes / _found(strength, trials) / strength)
    least = checks.SMALLEST_PROBABILITY
    return OneShotPrior(reliability=min(max(reliability, least), 1 - least), strength=strength)


def _estimated(seen: SeenModes) -> OneShotPrior:
    scan = np.linspace(-4, math.log(1000 * seen.trials), 24)
    best = int(np.argmax([_profile(x, seen) for x in scan])) if seen.count else 0
    if not 0 < best < len(scan) - 1:
        raise InputError(
            "cannot be estimated from this test, which needs some modes to repeat and some trials "
            "to work. State it.",
            "prior",
        )
    peak = optimize.minimize_scalar(
        lambda x: -_profile(x, seen),
        bounds=(scan[best - 1], scan[best + 1]),
        options={"xatol": 1e-8},
    )
    return prior_of(math.exp(peak.x), seen.count, seen.trials)


def _integrated(seen: SeenModes) -> Population:
    """Use the growth projection's prior, with ñ for 1 / β.

    The share of -log R_I that is unseen, ñ / (ñ + trials), is uniform. The mean number of modes
    found, μ, has a density ∝ μ^(c - 1), where c is half of that share.
    """
    trials = seen.trials
    logs = np.linspace(-16, math.log(trials) + 16, _POINTS)
    for _ in range(12):  # close in, until the posterior fills the grid
        shares = special.expit(logs - math.log(trials))
        heights = np.array([_profile(x, seen) for x in logs]) + np.log(shares * (1 - shares))
        heights += special.gammaln(seen.count + shares / 2)
        inside = np.flatnonzero(heights > heights.max() - _DEPTH)
        if len(inside) > _POINTS // 2:
            break
        low, high = logs[max(inside[0] - 1, 0)], logs[min(inside[-1] + 1, len(logs) - 1)]
        logs = np.linspace(low, high, _POINTS)
    masses = np.exp(heights - heights.max())
    median = np.interp(masses.sum() / 2, masses.cumsum() - masses / 2, logs)
    summary = prior_of(math.exp(median), seen.count, trials)

    shares, log_weights = gauss_rules(shares[inside], heights[inside], np.array([0, len(inside)]))
    strengths, shapes = trials * shares / (1 - shares), seen.count + shares / 2
    repeats = (seen.before + seen.after).max() > 1
    return Population(
        trials,
        special.softmax(log_weights),
        strengths,
        shapes / [_found(strength, trials) for strength in strengths],
        shapes,
        seen.posterior(strengths),
        summary,
        text.learnt_prior(summary.reliability, summary.strength),
        () if repeats else (growth_text.NO_REPEATS,),
    )


def count_cautions(prior: OneShotPrior, modes: int, trials: int) -> tuple[Caution, ...]:
    expected = -prior.strength * math.log(prior.reliability) * _found(prior.strength, trials)
    more = special.pdtrc(modes - 1, expected) if modes else 1.0
    if min(special.pdtr(modes, expected), more) > _TAIL:
        return ()
    return (text.mode_count(expected, modes),)
