"""Each method's answer for a simulated programme, by the code that users run."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..beliefs.degradation import Degradation
from ..errors import InputError
from ..growth.classical.projections import fit_ampm, fit_crow_extended
from ..growth.projection.prior import Method, ModePrior
from ..growth.projection.projection import project_phase
from ..planning.classical import classical_mtbf
from .truth import Outcome, Truth

Point = Literal["median", "mean_rate"]

ESTIMATORS = ("bayes", "empirical", "stated", "ampm", "crow_extended", "classical")
HANDBOOK = {"ampm": fit_ampm, "crow_extended": fit_crow_extended}
ANSWER = ("mtbf", "lower_bound", "low", "high")


@dataclass(frozen=True)
class Analyst:
    """What is assumed in the analysis, which need not be true."""

    estimators: tuple[str, ...]
    prior: ModePrior
    degradation: Degradation
    level: float
    point: Point

    def answer(self, name: str, outcome: Outcome, ot_exposure: float) -> tuple[float, ...]:
        """The MTBFs named in `ANSWER`. NaN is for one that the method does not give."""
        if name in HANDBOOK:
            return HANDBOOK[name](outcome.growth).projected_mtbf, math.nan, math.nan, math.nan
        if name == "classical":
            alone = classical_mtbf(
                failures=outcome.ot_failures, exposure=ot_exposure, level=self.level
            )
            return alone.mtbf, alone.lower_bound, *alone.interval
        priors: dict[str, ModePrior | Method] = {"bayes": "bayes", "empirical": "empirical"}
        belief = (
            project_phase(outcome.growth, priors.get(name, self.prior))
            .belief.degraded(self.degradation)
            .updated(failures=outcome.ot_failures, exposure=ot_exposure)
        )
        point = belief.mtbf.median() if self.point == "median" else 1 / belief.rate.mean()
        return point, belief.mtbf.isf(self.level), *belief.mtbf.interval(self.level)


def replicate(
    truth: Truth, analyst: Analyst, seed: int, numbers: range
) -> list[tuple[object, ...]]:
    """A row for each programme and estimator. Each depends on its number and the seed alone."""
    rows: list[tuple[object, ...]] = []
    for number in numbers:
        outcome = truth.run(np.random.default_rng([seed, number]))
        table = outcome.growth.table
        facts = len(table.names), int(table.failures.sum()), outcome.ot_failures
        true_mtbf = 1 / outcome.rate if outcome.rate else math.inf
        for name in analyst.estimators:
            try:
                answer, refusal = analyst.answer(name, outcome, truth.ot_exposure), ""
            except InputError as error:
                answer, refusal = (math.nan,) * len(ANSWER), str(error)
            rows.append((number, *facts, true_mtbf, name, *answer, refusal))
    return rows
