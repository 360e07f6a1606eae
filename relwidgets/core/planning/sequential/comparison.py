"""Fixed and sequential plans side by side, under one belief."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ... import checks
from ...beliefs.measure import any_belief
from ...beliefs.reliability import AnyBelief
from ...cautions import Caution
from ...code import Expression, call
from ...errors import InputError
from ...kernels.sequential import PASS
from ...result import Reproducible, Verdict
from ...wording import chance, length_of
from ..criteria import checked_doubt
from ..plan import Plan
from ..risks import assurance_risks
from ..text import plan_text, sequential_text
from .plan import SequentialPlan

_LENGTHS = ("expected_exposure", "max_exposure")
_CHANCES = (
    "pass_probability",
    "pass_at_requirement",
    "pass_at_half",
    "consumer_risk",
    "worst_risk",
)


@dataclass(frozen=True, repr=False, eq=False)
class PlanComparison(Reproducible):
    """The result of `compare_plans`, with its arguments.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each plan. The columns are plan, expected_exposure, max_exposure,
        pass_probability, pass_at_requirement, pass_at_half (the chance of passing with twice the
        required failure rate), consumer_risk (the average one) and worst_risk.
    belief : Belief or ReliabilityBelief
        The belief that every plan is judged under.
    plans : dict
        The plans, by name.
    requirement, doubt : float
        As given.
    """

    table: pd.DataFrame
    belief: AnyBelief
    plans: dict[str, Plan | SequentialPlan]
    requirement: float
    doubt: float

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The belief's cautions."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        assumed = *plan_text.assumptions(self.belief), *plan_text.doubt_notes(self.doubt)
        return (*assumed, sequential_text.FIXED_RUNS_ON)

    def _verdict(self, exposure_unit: str) -> Verdict:
        words = plan_text.Words(self.belief.scale, exposure_unit)
        lengths = zip(self.plans, *(self.table[name] for name in _LENGTHS), strict=True)
        return Verdict(sequential_text.compared(words, lengths), "", self.cautions)

    def expression(self) -> Expression:
        given = {"requirement": self.requirement, "doubt": self.doubt or None}
        return call("rw.compare_plans", self.belief, self.plans, **given)

    def shown_table(self) -> pd.DataFrame:
        lengths = self.table[list(_LENGTHS)].map(length_of)
        lengths["expected_exposure"] = [
            sequential_text.usual_length(mean, longest)
            for mean, longest in self.table[list(_LENGTHS)].to_numpy()
        ]
        return self.table[["plan"]].join([lengths, self.table[list(_CHANCES)].map(chance)])


def compare_plans(
    belief: AnyBelief,
    plans: Mapping[str, Plan | SequentialPlan],
    *,
    requirement: float,
    doubt: float = 0.0,
) -> PlanComparison:
    """Set the lengths and risks of several plans side by side.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        What is believed about the system as it will be tested.
    plans : dict
        Each `Plan` or `SequentialPlan`, by name. A fixed plan is taken to run to its end.
    requirement : float
        The lowest acceptable MTBF, or reliability.
    doubt : float, default 0
        The chance that the earlier evidence does not apply, as in `assurance_plans`.

    Returns
    -------
    PlanComparison

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=7, exposure=329)
    >>> short = rw.Plan(exposure=100, allowed_failures=2)
    >>> long = rw.Plan(exposure=300, allowed_failures=8)
    >>> comparison = rw.compare_plans(belief, {"Short": short, "Long": long}, requirement=40)
    >>> comparison.table["pass_probability"].round(2).tolist()
    [0.65, 0.76]
    """
    scale = any_belief("belief", belief).scale
    requirement, doubt = scale.threshold("requirement", requirement), checked_doubt(doubt)
    if not isinstance(plans, Mapping) or not plans:
        raise InputError("must map one or more names to plans.", "plans")
    named = {str(name): plan for name, plan in plans.items()}
    rows = [(name, *_figures(belief, plan, requirement, doubt)) for name, plan in named.items()]
    table = pd.DataFrame(rows, columns=["plan", *_LENGTHS, *_CHANCES])
    return PlanComparison(table, belief, named, requirement, doubt)


def _figures(
    belief: AnyBelief, plan: Plan | SequentialPlan, requirement: float, doubt: float
) -> tuple[object, ...]:
    if isinstance(plan, SequentialPlan):
        scale, under = belief.scale, plan.under(belief, requirement=requirement, doubt=doubt)
        hazards = scale.hazards(np.array([requirement, scale.halved(requirement)]))
        passes = plan.paths_on(scale, "belief").outcomes(hazards)[:, PASS]
        lengths = under.expected_exposure, under.max_exposure
        return *lengths, under.pass_probability, *passes, under.consumer_risk, under.worst_risk
    checks.instance("Each of plans", plan, Plan)
    risks = assurance_risks(
        belief,
        exposure=plan.exposure,
        allowed_failures=plan.allowed_failures,
        requirement=requirement,
        doubt=doubt,
    )
    return plan.exposure, plan.exposure, *(getattr(risks, name) for name in _CHANCES)
