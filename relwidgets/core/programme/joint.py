"""The rates of disjoint classes of incident, drawn together, and one test of several rates."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..result import Result
from ..wording import amount, chance, counted, listing

DRAWS = 40_000
_TRIED = 4_000
_CONCENTRATIONS = (3.0, 300.0)  # a priori log-uniform between these


def _log_dirichlet(alphas: Floats, shares: Floats) -> Floats:
    terms = (alphas - 1) * np.log(shares) - gammaln(alphas)
    return np.asarray(terms.sum(axis=1) + gammaln(alphas.sum(axis=1)))


def _shared_alphas(counts: Floats, generator: np.random.Generator) -> Floats:
    """Draw the Dirichlet from which each group's shares of the classes come.

    `counts` has a row for each variant in each phase. The draws are resampled by importance.
    """
    counts = counts[counts.any(axis=1)]
    sizes, totals = counts.sum(axis=1), counts.sum(axis=0)
    low, high = np.log(_CONCENTRATIONS).tolist()
    strength = np.exp(generator.uniform(low, high, (_TRIED, 1)))
    # A group of n incidents says as much of the common shares as n (k + 1) / (k + n) would.
    worth = (sizes * (strength + 1) / (strength + sizes)).sum(axis=1, keepdims=True)
    proposal = 0.5 + 0.6 * worth * totals / max(totals.sum(), 1)
    shares = generator.gamma(proposal).clip(1e-12)
    shares /= shares.sum(axis=1, keepdims=True)
    alphas = strength * shares
    logs = _log_dirichlet(np.full_like(shares, 0.5), shares) - _log_dirichlet(proposal, shares)
    for group, size in zip(counts, sizes, strict=True):
        logs += (gammaln(alphas + group) - gammaln(alphas)).sum(axis=1)
        logs += (gammaln(strength) - gammaln(strength + size)).ravel()
    weights = np.exp(logs - logs.max())
    return np.asarray(alphas[generator.choice(_TRIED, DRAWS, p=weights / weights.sum())])


def latest_rates(counts: Floats, exposures: Floats, generator: np.random.Generator) -> Floats:
    """Draw the last phase's rate of each class, by draw, variant and class.

    `counts` is by phase, variant and class, and `exposures` is the last phase's, by variant. A
    variant's rate of all incidents comes from the last phase alone. How that rate divides among
    the classes borrows from the other phases and variants, as far as they agree.
    """
    alphas = _shared_alphas(counts.reshape(-1, counts.shape[-1]), generator)
    shares = generator.gamma(alphas[:, None, :] + counts[-1]).clip(1e-30)
    shares /= shares.sum(axis=2, keepdims=True)
    tested = exposures > 0
    shapes = counts[-1].sum(axis=1) + 0.5 * np.where(tested, exposures, 1) / exposures.sum()
    totals = generator.gamma(shapes, size=(DRAWS, len(shapes))).clip(1e-30)
    return np.asarray(shares * (totals * tested / np.where(tested, exposures, 1))[:, :, None])


@dataclass(frozen=True, repr=False, eq=False)
class JointPlan(Result):
    """One test of several requirements, from `Programme.plan`.

    Attributes
    ----------
    exposure : float
        The test's length.
    allowed_failures : mapping
        Each requirement's pass mark: the most failures that may count against it.
    pass_probabilities : mapping
        The chance of meeting each pass mark.
    pass_probability : float
        The chance of meeting them all, which is not the product of those.
    consumer_risk : float
        The chance that some requirement is not met, after a pass.
    notes : tuple of str
        What was assumed.
    """

    exposure: float
    allowed_failures: Mapping[str, int]
    pass_probabilities: Mapping[str, float]
    pass_probability: float
    consumer_risk: float
    notes: tuple[str, ...] = ("The system is taken to be as it was in the latest phase.",)

    def describe(self, exposure_unit: str = "") -> str:
        marks = listing(
            f"{counted(n, 'failure')} for {k}" for k, n in self.allowed_failures.items()
        )
        return (
            f"Test for {amount(self.exposure, exposure_unit)}, and allow {marks}. The chance of "
            f"passing is {chance(self.pass_probability)}. After a pass, the chance that some "
            f"requirement is not met is {chance(self.consumer_risk)}."
        )


def plan(
    names: list[str],
    counts: Integers,
    short: np.ndarray,
    exposure: float,
    marks: Mapping[str, int] | None,
    consumer_risk: float,
) -> JointPlan:
    """Judge a test, or find its pass marks.

    `counts` holds simulated results, and `short` whether the requirement was not met, by draw and
    requirement. Marks that are sought hold each requirement's own risk to one level, which is
    lowered until the risk that any is not met is within the limit.
    """

    def judged(own: Integers) -> JointPlan | None:
        each = counts <= own
        if (passed := each.all(axis=1)).sum() < 200:  # too few draws to give a risk
            return None
        return JointPlan(
            exposure,
            dict(zip(names, own.tolist(), strict=True)),
            dict(zip(names, each.mean(axis=0).tolist(), strict=True)),
            float(passed.mean()),
            float(short[passed].any(axis=1).mean()),
        )

    if marks is not None:
        if found := judged(np.array([marks[name] for name in names])):
            return found
        raise InputError("are so few that the test is almost never passed.", "allowed_failures")
    risks = []
    for own, fails in zip(counts.T, short.T, strict=True):
        # A mark that is passed 99 times in 100 is as generous as any need be.
        capped = np.minimum(own, int(np.quantile(own, 0.99)) + 1)
        passes, bad = (np.bincount(capped, w).cumsum()[:-1] for w in (None, fails))
        risks.append(np.where(passes > 0, bad / passes.clip(1), 0))
    for level in np.linspace(consumer_risk, 0, 60, endpoint=False):
        found = judged(np.array([np.flatnonzero(own <= level).max(initial=-1) for own in risks]))
        if found and found.consumer_risk <= consumer_risk:
            return found
    raise InputError(
        "No pass marks hold the risk within the limit and leave a real chance of passing. Test for "
        "longer, allow more risk, or improve the system first."
    )
