"""A plan's stated risks, beside those realised among systems drawn from the belief."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special

from .. import checks
from ..beliefs.forms.sample import Sample
from ..beliefs.measure import any_belief
from ..beliefs.reliability import AnyBelief
from ..cautions import Caution
from ..kernels.compiled import Floats, Integers
from ..kernels.programme import MOST_EXPECTED
from ..planning import text as planning_text
from ..planning.plan import Plan
from ..planning.risks import CHANCES, AssuranceRisks, assurance_risks
from ..planning.sequential.paths import check_constant_rate
from ..planning.sequential.plan import SequentialPlan
from ..planning.sequential.risks import SequentialRisks
from ..result import Result, Verdict
from . import text

_MOST_SYSTEMS = 1_000_000
_SURPRISE = 0.0005  # in each tail, so that a right plan is doubted under 3 times in 1,000


@dataclass(frozen=True, repr=False, eq=False)
class PlanSimulation(Result):
    """The result of `simulate_plan`.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each of consumer_risk, producer_risk (if there is an objective) and
        pass_probability. The columns are quantity, stated, realised, systems (how many that is a
        share of), and agrees (within chance). A share of no systems is NaN.
    mean_exposure : float or None
        For a sequential plan, the mean length of the simulated tests.
    """

    table: pd.DataFrame
    notes: tuple[str, ...]
    cautions: tuple[Caution, ...] = ()
    mean_exposure: float | None = None

    def _verdict(self, exposure_unit: str) -> Verdict:
        return text.plan(self.table, self.cautions)


def simulate_plan(
    belief: AnyBelief,
    plan: Plan | SequentialPlan,
    *,
    requirement: float,
    objective: float | None = None,
    truth: AnyBelief | None = None,
    replications: int = 100_000,
    seed: int = 0,
) -> PlanSimulation:
    """Draw systems from the belief, put each through the test, and count the wrong verdicts.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        The belief that gives the plan's stated risks.
    plan : Plan or SequentialPlan
        The test.
    requirement : float
        The lowest acceptable MTBF, or reliability.
    objective : float, optional
        What the design aims for. Without it there is no producer's risk.
    truth : Belief or ReliabilityBelief, optional
        Another belief to draw the systems from, to show what the plan does if its prior is wrong.
    replications : int, default 100000
        The number of systems.
    seed : int, default 0
        The same seed gives the same systems.

    Returns
    -------
    PlanSimulation

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=7, exposure=329)
    >>> plan = rw.Plan(exposure=150, allowed_failures=3)
    >>> rw.simulate_plan(belief, plan, requirement=35).table["agrees"].tolist()
    [True, True]
    """
    requirement, objective = any_belief("belief", belief).scale.thresholds(requirement, objective)
    stated: AssuranceRisks | SequentialRisks
    if isinstance(plan, SequentialPlan):
        stated = plan.under(belief, requirement=requirement, objective=objective)
    else:
        stated = assurance_risks(
            belief,
            exposure=checks.instance("plan", plan, Plan).exposure,
            allowed_failures=plan.allowed_failures,
            requirement=requirement,
            objective=objective,
        )
    source = belief if truth is None else checks.instance("truth", truth, type(belief))
    count = checks.count("replications", replications, _MOST_SYSTEMS)
    checks.between("replications", count, 1, _MOST_SYSTEMS)
    generator = np.random.default_rng(checks.count("seed", seed, 2**53))
    if isinstance(plan, SequentialPlan):
        values, passed, lengths = _run_sequential(source, plan, count, generator)
        mean_exposure = float(lengths.mean())
    else:
        values, failures = _tested(source, plan.exposure, count, generator)
        passed, mean_exposure = failures <= plan.allowed_failures, None
    events = values[passed] <= requirement, values[~passed] >= (objective or math.inf), passed
    rows = [
        _row(name, getattr(stated, name), int(event.sum()), len(event))
        for name, event in zip(CHANCES, events, strict=True)
        if getattr(stated, name) is not None
    ]
    origin = text.drawn_from(belief.scale.name, own_belief=truth is None)
    return PlanSimulation(
        pd.DataFrame(rows),
        (origin, *planning_text.assumptions(belief)),
        belief.cautions,
        mean_exposure,
    )


def _tested(
    belief: AnyBelief, exposure: float, count: int, generator: np.random.Generator
) -> tuple[Floats, Integers]:
    """Each system's MTBF or reliability, and its failures."""
    form = belief.form
    if isinstance(form, Sample):  # whose rate may change with use
        chosen = generator.choice(len(form.rates), count, p=form.weights)
        means = np.minimum(form.drawn_means(chosen, exposure, generator), MOST_EXPECTED)
        return 1 / form.rates[chosen], generator.poisson(means)
    values = np.clip(belief.distribution.rvs(count, generator), 1e-200, 1e200)
    return values, belief.scale.draw_failures(exposure, values, generator)


def _run_sequential(
    belief: AnyBelief, plan: SequentialPlan, count: int, generator: np.random.Generator
) -> tuple[Floats, NDArray[np.bool_], Floats]:
    """Each system's MTBF or reliability, whether it was accepted, and its test's length."""
    check_constant_rate(belief, "truth")
    values = np.clip(belief.distribution.rvs(count, generator), 1e-200, 1e200)
    hazards = np.maximum(belief.scale.hazards(values), 1e-200)
    passed, lengths, running = np.zeros(count, bool), np.zeros(count), np.arange(count)
    for accept, reject in zip(plan.accept, [*plan.reject[1:], math.inf], strict=True):
        gaps = generator.exponential(size=len(running)) / hazards[running]
        times = lengths[running] + belief.scale.round_up(gaps)
        passed[running], lengths[running] = times > accept, np.minimum(times, accept)
        running = running[(times <= accept) & (times > reject)]
    return values, passed, lengths


def _row(name: str, stated: float, hits: int, systems: int) -> dict[str, object]:
    tails = special.bdtr(hits, systems, stated), special.bdtrc(hits - 1, systems, stated)
    return {
        "quantity": name,
        "stated": stated,
        "realised": hits / systems if systems else math.nan,
        "systems": systems,
        "agrees": bool(min(tails) >= _SURPRISE),
    }
