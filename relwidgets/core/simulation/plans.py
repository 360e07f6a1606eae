"""A plan's stated risks, beside those realised among systems drawn from the belief."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.forms.sample import Sample
from ..beliefs.measure import Measure
from ..beliefs.reliability import AnyBelief
from ..cautions import Caution
from ..kernels.compiled import Floats, Integers
from ..kernels.programme import MOST_EXPECTED
from ..planning import text as planning_text
from ..planning.plan import Plan
from ..planning.risks import CHANCES, assurance_risks
from ..result import Result, Verdict
from . import text

_MOST_SYSTEMS = 1_000_000
_SURPRISE = 0.0005  # in each tail, so that a right plan is doubted under 3 times in 1,000


@dataclass(frozen=True, repr=False, eq=False)
class PlanSimulation(Result):
    """The result of `simulate_plan`.

    Attributes
    ----------
    table : DataFrame
        A row for each of consumer_risk, producer_risk and pass_probability. The columns are
        quantity, stated, realised, systems (how many that is a share of), and agrees (within
        chance). A share of no systems is NaN.
    """

    table: pd.DataFrame
    notes: tuple[str, ...]
    cautions: tuple[Caution, ...] = ()

    def verdict(self, exposure_unit: str = "") -> Verdict:
        """Whether the realised chances are the stated ones."""
        return text.plan(self.table, self.cautions)


def simulate_plan(
    belief: AnyBelief,
    plan: Plan,
    *,
    requirement: float,
    objective: float,
    truth: AnyBelief | None = None,
    replications: int = 100_000,
    seed: int = 0,
) -> PlanSimulation:
    """Draw systems from the belief, put each through the test, and count the wrong verdicts.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        The belief that the plan was made from.
    plan : Plan
        The test's length and pass mark.
    requirement, objective : float
        As in `assurance_risks`.
    truth : Belief or ReliabilityBelief, optional
        Another belief to draw the systems from, to show what the plan does if its prior is wrong.
    replications, seed : int, optional
        The number of systems, and the seed of their generator.

    Returns
    -------
    PlanSimulation
    """
    checks.instance("plan", plan, Plan)
    stated = assurance_risks(
        belief,
        exposure=plan.exposure,
        allowed_failures=plan.allowed_failures,
        requirement=requirement,
        objective=objective,
    )
    source = belief if truth is None else checks.instance("truth", truth, type(belief))
    count = checks.count("replications", replications, _MOST_SYSTEMS)
    checks.between("replications", count, 1, _MOST_SYSTEMS)
    generator = np.random.default_rng(checks.count("seed", seed, 2**53))
    values, failures = _tested(source, plan.exposure, count, generator)
    passed = failures <= plan.allowed_failures
    events = values[passed] <= stated.requirement, values[~passed] >= stated.objective, passed
    rows = [
        _row(name, getattr(stated, name), int(event.sum()), len(event))
        for name, event in zip(CHANCES, events, strict=True)
    ]
    origin = text.drawn_from(Measure(belief).name, own_belief=truth is None)
    return PlanSimulation(
        pd.DataFrame(rows), (origin, *planning_text.assumptions(belief)), belief.cautions
    )


def _tested(
    belief: AnyBelief, exposure: float, count: int, generator: np.random.Generator
) -> tuple[Floats, Integers]:
    """Each system's MTBF or reliability, and its failures."""
    if not isinstance(belief, Belief):
        values = np.asarray(belief.reliability.rvs(count, generator))
        return values, generator.binomial(int(exposure), 1 - values)
    form = belief.recipe.mixture()
    if isinstance(form, Sample):  # whose rate may change with use
        chosen = generator.choice(len(form.rates), count, p=form.weights)
        rates, means = form.rates[chosen], form.means(exposure)[chosen]
    else:
        rates = np.clip(form.draws(generator, count), 1e-200, 1e200)
        means = rates * exposure
    return 1 / rates, generator.poisson(np.minimum(means, MOST_EXPECTED))


def _row(name: str, stated: float, hits: int, systems: int) -> dict[str, object]:
    tails = special.bdtr(hits, systems, stated), special.bdtrc(hits - 1, systems, stated)
    return {
        "quantity": name,
        "stated": stated,
        "realised": hits / systems if systems else math.nan,
        "systems": systems,
        "agrees": bool(min(tails) >= _SURPRISE),
    }
