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
from ..wording import amount, chance, counted, figure, percent
from . import running
from .estimators import ANSWER, HANDBOOK, TITLES, Analyst, Point, replicate
from .truth import Truth

_MOST_REPLICATIONS = _MOST_MODES = _MOST_FAILURES = 100_000
_FACTS = ("replication", "modes_seen", "failures", "ot_failures", "true_mtbf", "estimator")
_LEAST_SPREAD = 1e-6
_POINTS = {"median": "median MTBF", "mean_rate": "reciprocal of the mean failure rate"}


@dataclass(frozen=True, repr=False, eq=False)
class ProgrammeSimulation(Result):
    """The result of `simulate_programmes`.

    Attributes:
        table: A row an estimator, over the programmes that it answered: estimator, answered,
            mtbf and lower_bound (their means), relative_error (the mean of |estimated - true| over
            the true failure rate), coverage (how often the bound held), interval_coverage (the
            same for the two-sided interval), and relative_error_se and coverage_se. NaN is for what
            an estimator does not give.
        runs: A row a programme and estimator: replication, modes_seen, failures, ot_failures,
            true_mtbf, estimator, mtbf, lower_bound, low, high, and any refusal.
        level: That of the bounds and the intervals.
    """

    table: pd.DataFrame
    runs: pd.DataFrame
    level: float
    notes: tuple[str, ...]

    def describe(self, exposure_unit: str = "") -> str:
        """Each estimator's error and coverage."""
        truths = self.runs.drop_duplicates("replication")["true_mtbf"]
        sentences = [
            f"In {counted(len(truths), 'simulated programme')}, the median true MTBF was "
            f"{amount(truths.median(), exposure_unit, 3)}."
        ]
        for row in self.table.to_dict("records"):
            title, answered = TITLES[row["estimator"]], row["answered"]
            if math.isnan(row["relative_error"]):
                sentences.append(f"{title} could not be scored.")
                continue
            share = f" in the {answered:,} that it answered" * (answered < len(truths))
            sentences.append(
                f"{title} was out by {figure(100 * row['relative_error'], 3)}% on average{share}."
            )
            if not math.isnan(row["coverage"]):
                sentences.append(
                    f"Its {percent(self.level)} bound held {chance(row['coverage'])} of the time."
                )
        return " ".join(sentences)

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

    Args:
        population: The true λ_B and β, from which each system's modes are drawn.
        exposure: The growth test's length.
        modes: How many a system has, seen or not.
        fef, fef_sd: The mean and standard deviation of the fixes' FEFs. The analyst knows each.
        management_strategy: The chance that a mode which is seen gets a fix.
        fixed_during: The chance that a fix goes in during the test, and not after it.
        degradation: The true change into operation, drawn once for each programme.
        ot_exposure: The operational test's length.
        estimators: From "bayes", "empirical" and "stated", which are the priors of
            `project_growth`; "ampm" and "crow_extended", which know nothing of operation; and
            "classical", the operational test alone. By default, all that suit the programme.
        assumed_prior: For "stated". By default the true `population`, which flatters it.
        assumed_degradation: What the analyst takes the change to be. By default the true one.
        level: That of the one-sided lower bound, and of the two-sided interval.
        point: A belief's estimate: its "median" MTBF, or Wayne's 1 / "mean_rate".
        seed: The same seed gives the same programmes, on any executor or none.
        executor: Where to run them. It is left open.
        progress: True to count on standard error; or a function of (done, planned), which can
            raise to cancel.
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
    checks.choice("point", point, list(_POINTS))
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
    return ProgrammeSimulation(table, runs, analyst.level, _notes(truth, analyst, runs))


def _check(truth: Truth) -> None:
    checks.between("modes", truth.modes, 1, _MOST_MODES)
    checks.positive("beta", truth.population.beta)
    # Half of a beta's widest spread keeps both of its shapes clear of zero.
    widest = math.sqrt(truth.fef * (1 - truth.fef)) / 2
    if truth.fef_sd and not _LEAST_SPREAD <= truth.fef_sd <= widest:
        most = f", or from 0.000001 to {figure(widest, 2, 'down')}" * (widest >= _LEAST_SPREAD)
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
        classical = ["classical"] * bool(truth.ot_exposure) if operated else list(HANDBOOK)
        return ("bayes", "empirical", "stated", *classical)
    if isinstance(estimators, str) or not isinstance(estimators, Sequence) or not estimators:
        raise InputError('must be a list of names, such as ["bayes"].', "estimators")
    names = [checks.choice("estimators", name, list(TITLES)) for name in estimators]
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


def _notes(truth: Truth, analyst: Analyst, runs: pd.DataFrame) -> tuple[str, ...]:
    notes = [
        f"Simulated, with {counted(truth.modes, 'mode')} a system. {truth.population.describe()} "
        f"{truth.degradation.describe()}",
        "The simulation shares the model's assumptions: constant rates, known FEFs, and no mode "
        "brought in by a fix. A real programme will do worse.",
        f"Errors are in the failure rate. A belief's estimate is the {_POINTS[analyst.point]}.",
    ]
    if analyst.degradation != truth.degradation:
        notes.append(f"The analyst assumes otherwise: {analyst.degradation.describe()}")
    if "stated" in analyst.estimators and analyst.prior == truth.population:
        notes.append("The stated prior is the true one, which no analyst has.")
    for name, own in runs.groupby("estimator", sort=False):
        title, refusals = TITLES[str(name)], own["refusal"][own["refusal"] != ""]
        if len(refusals):
            notes.append(
                f"{title} is not scored on {counted(len(refusals), 'programme')} that it refused. "
                f"The commonest reason: {refusals.mode()[0]}"
            )
        if endless := int((own["mtbf"] == math.inf).sum()):
            notes.append(
                f"{title} gave an infinite MTBF {counted(endless, 'time')}. Each counts as an "
                "error of 100%, and is left out of its mean MTBF."
            )
    return tuple(notes)
