"""How well each method estimates the MTBF of programmes whose truth is known."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import pandas as pd

from .. import checks
from ..beliefs.degradation import Degradation
from ..errors import InputError
from ..growth.projection.prior import ModePrior
from ..progress_callback import Reporter, reporter
from ..result import Result
from ..wording import figure
from . import running, text
from .estimators import ANSWER, ESTIMATORS, HANDBOOK, Analyst, Point, replicate
from .truth import Truth

_MOST_REPLICATIONS = _MOST_MODES = _MOST_FAILURES = 100_000
_FACTS = ("replication", "modes_seen", "failures", "ot_failures", "true_mtbf", "estimator")
_LEAST_SPREAD = 1e-6


@dataclass(frozen=True, repr=False, eq=False)
class ProgrammeSimulation(Result):
    """The result of `simulate_programmes`.

    Attributes
    ----------
    table : DataFrame
        A row for each estimator, over the programmes that it answered: estimator, answered, mtbf
        and lower_bound (their means), relative_error (the mean of the absolute error over the true
        failure rate), coverage (how often the bound held), interval_coverage (the same for the
        two-sided interval), relative_error_se and coverage_se. NaN is for what it does not give.
    runs : DataFrame
        A row for each programme and estimator: replication, modes_seen, failures, ot_failures,
        true_mtbf, estimator, mtbf, lower_bound, low, high, and any refusal.
    level : float
        The chance that each bound and each interval should hold.
    """

    table: pd.DataFrame
    runs: pd.DataFrame
    level: float
    notes: tuple[str, ...]

    def describe(self, exposure_unit: str = "") -> str:
        return text.programmes(self.table, self.runs, self.level, exposure_unit)

    def shown_table(self) -> pd.DataFrame:
        return self.table.map(
            lambda cell: (
                cell if isinstance(cell, str) else "–" if math.isnan(cell) else figure(cell, 3)
            )
        )


def simulate_programmes(
    population: ModePrior,
    *,
    exposure: float,
    modes: int = 1000,
    fef: float = 0.7,
    fef_sd: float = 0.0,
    management_strategy: float = 1.0,
    fixed_during: float = 0.0,
    degradation: Degradation | None = None,
    ot_exposure: float = 0.0,
    estimators: Sequence[str] | None = None,
    assumed_prior: ModePrior | None = None,
    assumed_degradation: Degradation | None = None,
    level: float = 0.8,
    point: Point = "median",
    replications: int = 1000,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Reporter | bool | None = None,
) -> ProgrammeSimulation:
    """Simulate whole programmes, and score each estimator against the truth (Wayne, 2013).

    Parameters
    ----------
    population : ModePrior
        The true λ_B and β, from which each system's modes are drawn.
    exposure : float
        The growth test's length.
    modes : int, optional
        How many modes a system has, seen or not.
    fef, fef_sd : float, optional
        The mean and standard deviation of the fixes' FEFs. The analyst knows each FEF.
    management_strategy : float, optional
        The chance that a mode which is seen gets a fix.
    fixed_during : float, optional
        The chance that a fix goes in during the test, and not after it.
    degradation : Degradation, optional
        The true change into operation, drawn once for each programme.
    ot_exposure : float, optional
        The operational test's length.
    estimators : list of str, optional
        From "bayes", "empirical" and "stated", which are the priors of `project_growth`; "ampm"
        and "crow_extended", which know nothing of operation; and "classical", the operational
        test alone. By default, all that suit the programme.
    assumed_prior : ModePrior, optional
        The prior for "stated". By default it is the true `population`, which flatters it.
    assumed_degradation : Degradation, optional
        What the analyst takes the change to be. By default it is the true one.
    level : float, optional
        The chance that the one-sided lower bound should hold, and likewise the two-sided interval.
    point : {"median", "mean_rate"}, optional
        A belief's estimate: its median MTBF, or Wayne's 1 / the mean rate.
    replications : int, optional
        The number of programmes.
    seed : int, optional
        The same seed gives the same programmes, on any executor or none.
    executor : concurrent.futures.Executor, optional
        Where to run them. It is left open.
    progress : bool or function, optional
        True to count on standard error; or a function of (done, planned), which can raise to
        cancel.

    Returns
    -------
    ProgrammeSimulation

    Examples
    --------
    >>> population = rw.ModePrior(intensity=0.02, beta=0.001)
    >>> study = rw.simulate_programmes(population, exposure=2500, replications=20)
    >>> study.table["estimator"].tolist()
    ['bayes', 'empirical', 'stated', 'ampm', 'crow_extended']
    """
    degradation = Degradation.none() if degradation is None else degradation
    truth = Truth(
        checks.instance("population", population, ModePrior),
        checks.count("modes", modes, _MOST_MODES),
        checks.positive("exposure", exposure),
        checks.between("fef", fef, 0, 1),
        checks.between("fef_sd", fef_sd, 0, 1),
        checks.between("management_strategy", management_strategy, 0, 1),
        checks.between("fixed_during", fixed_during, 0, 1),
        checks.instance("degradation", degradation, Degradation),
        checks.positive("ot_exposure", ot_exposure, or_zero=True),
    )
    _check(truth)
    prior = population if assumed_prior is None else assumed_prior
    change = degradation if assumed_degradation is None else assumed_degradation
    checks.choice("point", point, ("median", "mean_rate"))
    analyst = Analyst(
        _chosen(estimators, truth),
        checks.instance("assumed_prior", prior, ModePrior),
        checks.instance("assumed_degradation", change, Degradation),
        checks.probability("level", level),
        point,
    )
    count = checks.count("replications", replications, _MOST_REPLICATIONS)
    checks.between("replications", count, 2, _MOST_REPLICATIONS)
    work = partial(replicate, truth, analyst, checks.count("seed", seed, 2**53))
    runs = pd.DataFrame(
        running.run(work, count, executor, reporter(progress)),
        columns=[*_FACTS, *ANSWER, "refusal"],
    )
    table = pd.DataFrame([_scores(name, runs) for name in analyst.estimators])
    return ProgrammeSimulation(table, runs, analyst.level, text.assumptions(truth, analyst, runs))


def _check(truth: Truth) -> None:
    checks.between("modes", truth.modes, 1, _MOST_MODES)
    checks.positive("beta", truth.population.beta)
    # Half of a beta's widest spread keeps both of its shapes clear of zero.
    widest = math.sqrt(truth.fef * (1 - truth.fef)) / 2
    if truth.fef_sd and not _LEAST_SPREAD <= truth.fef_sd <= widest:
        most = ""
        if widest >= _LEAST_SPREAD:
            most = f", or from 0.000001 to {figure(widest, 2, 'down')}"
        raise InputError(f"must be 0{most} for this FEF; got {truth.fef_sd:g}.", "fef_sd")
    # One mode's rate can be several times β, however small the mean.
    expected = max(truth.population.intensity, truth.population.beta) * truth.exposure
    if expected > _MOST_FAILURES:
        raise InputError(
            f"could give {figure(expected, 2)} failures in a test, and the limit is "
            f"{_MOST_FAILURES:,}. Check its unit against those of λ_B and β.",
            "exposure",
        )


def _chosen(estimators: Sequence[str] | None, truth: Truth) -> tuple[str, ...]:
    if estimators is None:
        operated = truth.ot_exposure or truth.degradation.low or truth.degradation.high
        alone = ["classical"] if truth.ot_exposure else []
        classical = alone if operated else list(HANDBOOK)
        return ("bayes", "empirical", "stated", *classical)
    if isinstance(estimators, str) or not isinstance(estimators, Sequence) or not estimators:
        raise InputError('must be a list of names, such as ["bayes"].', "estimators")
    names = [checks.choice("estimators", name, ESTIMATORS) for name in estimators]
    if "classical" in names and not truth.ot_exposure:
        raise InputError('must be above zero for the "classical" estimator.', "ot_exposure")
    return tuple(dict.fromkeys(names))


def _scores(name: str, runs: pd.DataFrame) -> dict[str, object]:
    own = runs[(runs["estimator"] == name) & (runs["refusal"] == "")]
    truth, bounded = own["true_mtbf"], own["lower_bound"].notna()
    errors = (truth / own["mtbf"] - 1).abs()
    held = (own["lower_bound"] <= truth)[bounded]
    return {
        "estimator": name,
        "answered": len(own),
        "mtbf": own["mtbf"][own["mtbf"] < math.inf].mean(),
        "lower_bound": own["lower_bound"].mean(),
        "relative_error": errors.mean(),
        "relative_error_se": errors[errors < math.inf].sem(),
        "coverage": held.mean(),
        "coverage_se": held.sem(),
        "interval_coverage": truth.between(own["low"], own["high"])[bounded].mean(),
    }
