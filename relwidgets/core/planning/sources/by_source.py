"""How a plan moves when each source is left out, and the plan that each expert would give."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ... import checks
from ...beliefs.degradation import Degradation
from ...beliefs.evidence.combined import Evidence
from ...beliefs.reliability import AnyBelief
from ...cautions import Caution
from ...code import Expression, call
from ...errors import InputError
from ...progress_callback import Reporter, reporter
from ...result import Reproducible, Verdict
from ..assurance import AssurancePlans, assurance_plans
from ..plan import Plan
from ..shortest import chances_of
from . import text


@dataclass(frozen=True, repr=False, eq=False)
class PlansBySource(Reproducible):
    """The result of `plans_by_source`.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each `case`: "all", then "only" for each of several experts, then "without" for
        each source. The other columns are name; median, the MTBF or reliability in the coming test;
        status, as in `AssurancePlans`; exposure and allowed_failures, of the plan that the case
        would recommend (NaN if none); and risk and pass_probability, of `plan` left unchanged (NaN
        if there is none). The risk is the consumer's, of the kind that the criteria limit.
    evidence, plans, degradation, plan
        As they were given, or chosen.
    """

    table: pd.DataFrame
    evidence: Evidence
    plans: AssurancePlans
    degradation: Degradation
    plan: Plan | None

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The cautions of the evidence."""
        return self.evidence.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What each case keeps."""
        return text.case_notes(experts=len(self.evidence.experts), tests=len(self.evidence.tests))

    def _verdict(self, exposure_unit: str) -> Verdict:
        limit, unit = self.plans.criteria.consumer_risk, self.evidence.scale.word(exposure_unit)
        return Verdict(*text.by_source(self.table, limit, unit), self.cautions)

    def shown_table(self) -> pd.DataFrame:
        return text.by_source_cells(self.table, self.evidence.scale)

    def expression(self) -> Expression:
        given = {"degradation": self.degradation, "plan": self.plan}
        return call("rw.plans_by_source", self.evidence, self.plans, **given)


def plans_by_source(
    evidence: Evidence,
    plans: AssurancePlans,
    *,
    degradation: Degradation | None = None,
    plan: Plan | None = None,
    progress: Reporter | bool | None = None,
) -> PlansBySource:
    """Plan again without each source in turn, and with each expert in place of the pool.

    Parameters
    ----------
    evidence : Evidence
        The result of `combine_evidence`, with at least two sources.
    plans : AssurancePlans
        The plans from that evidence. Every case is held to the same criteria.
    degradation : Degradation, optional
        The change that was applied to the evidence's belief before those plans were made.
    plan : Plan, optional
        The plan whose risk is wanted in each case. By default it is the recommended one.
    progress : bool or callable, optional
        True prints how many cases are done. A function is called with that number and the total.

    Returns
    -------
    PlansBySource

    Examples
    --------
    >>> old = rw.EarlierTest(name="Old build", failures=9, exposure=6000, weight=0.5)
    >>> new = rw.EarlierTest(name="New build", failures=12, exposure=18_500)
    >>> evidence = rw.combine_evidence(tests=[old, new])
    >>> plans = rw.assurance_plans(evidence.belief, requirement=1200, consumer_risk=0.2)
    >>> rw.plans_by_source(evidence, plans).table["name"].tolist()
    ['', 'Old build', 'New build']
    """
    checks.instance("evidence", evidence, Evidence)
    checks.instance("plans", plans, AssurancePlans)
    change = Degradation.none() if degradation is None else degradation
    if plans.belief != evidence.belief.degraded(change):
        raise InputError(
            "must be made from the evidence's belief, after the degradation given here.", "plans"
        )
    plan = plans.recommended if plan is None else checks.instance("plan", plan, Plan)
    experts, tests = list(evidence.shares), [test.name for test in evidence.tests]
    if len(experts) + len(tests) < 2:
        raise InputError("must have at least two sources to compare.", "evidence")
    alone = experts if len(experts) > 1 else []
    # With two experts, leaving one out is the same as having only the other.
    left_out = tests if len(experts) == 2 else [*experts, *tests]
    cases = [*(("only", name) for name in alone), *(("without", name) for name in left_out)]

    def row(case: str, name: str, belief: AnyBelief) -> dict[str, object]:
        return {"case": case, "name": name, "median": belief.distribution.median()} | {
            **_recommended(plans if case == "all" else _planned(belief, plans)),
            **_unchanged(belief, plans, plan),
        }

    rows, report = [], reporter(progress)
    for case, name in cases:
        belief = (
            evidence.with_only(name).belief if case == "only" else evidence.belief_without(name)
        )
        rows.append(row(case, name, belief.degraded(change)))
        report(len(rows), len(cases))
    table = pd.DataFrame([row("all", "", plans.belief), *rows])
    return PlansBySource(table, evidence, plans, change, plan)


def _planned(belief: AnyBelief, like: AssurancePlans) -> AssurancePlans | None:
    criteria: dict[str, Any] = like.criteria.keywords()
    try:
        return assurance_plans(belief, **criteria)
    except InputError as error:
        if error.field != "requirement":
            raise
        return None  # no test would do, which is an answer for this case alone


def _recommended(plans: AssurancePlans | None) -> dict[str, object]:
    best = plans.recommended if plans else None
    return {
        "status": plans.status if plans else "no feasible plan",
        "exposure": best.exposure if best else math.nan,
        "allowed_failures": best.allowed_failures if best else math.nan,
    }


def _unchanged(belief: AnyBelief, plans: AssurancePlans, plan: Plan | None) -> dict[str, float]:
    if plan is None:
        return {"risk": math.nan, "pass_probability": math.nan}
    chances = chances_of(belief, plans.criteria, plan)
    return {
        "risk": chances[plans.criteria.limited],
        "pass_probability": chances["pass_probability"] if plan.exposure else math.nan,
    }
