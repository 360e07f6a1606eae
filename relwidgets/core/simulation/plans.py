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
from ..wording import chance, counted, listing

_MOST_SYSTEMS = 1_000_000
_SURPRISE = 0.0005  # in each tail, so that a right plan is doubted under 3 times in 1,000
_WORDS = ("consumer's risk", "producer's risk", "chance of passing")


@dataclass(frozen=True, repr=False, eq=False)
class PlanSimulation(Result):
    """The result of `simulate_plan`.

    Attributes:
        table: A row for each of consumer_risk, producer_risk and pass_probability: quantity,
            stated, realised, systems (how many that is a share of), and agrees (within chance).
            A share of no systems is NaN.
    """

    table: pd.DataFrame
    notes: tuple[str, ...]
    cautions: tuple[Caution, ...] = ()

    def verdict(self, exposure_unit: str = "") -> Verdict:
        """Whether the realised chances are the stated ones."""
        rows = list(zip(_WORDS, self.table.to_dict("records"), strict=True))
        off = [words for words, row in rows if not row["agrees"]]
        verdict = f"the {listing(off)} did not come out" if off else "the chances came out"
        return Verdict(
            f"Among {counted(rows[-1][1]['systems'], 'simulated system')}, {verdict} as stated.",
            " ".join(
                f"The {words} was {chance(row['realised'])}, against {chance(row['stated'])}."
                for words, row in rows
                if row["systems"]
            ),
            self.cautions,
        )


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

    With another belief as the `truth`, it shows what the plan does if its prior is wrong.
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
    origin = f"Each system's {Measure(belief).name} is drawn from "
    origin += (
        "the plan's own belief, so this checks the sums and not the belief."
        if truth is None
        else "the given truth."
    )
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
    held = belief.recipe.mixture()
    if isinstance(held, Sample):  # whose rate may change with use
        chosen = generator.choice(len(held.rates), count, p=held.weights)
        rates, means = held.rates[chosen], held.means(exposure)[chosen]
    else:
        rates = np.clip(held.draws(generator, count), 1e-200, 1e200)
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
