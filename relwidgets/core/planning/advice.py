"""What to tell the user about an assurance plan, or about there being none."""

import numpy as np

from ..beliefs.measure import Measure
from ..beliefs.reliability import AnyBelief
from ..cautions import Caution, once
from ..kernels.compiled import Floats
from ..result import Verdict
from ..wording import amount, failure_count, figure, percent, stated
from .criteria import Criteria
from .plan import MOST_TABLE_FAILURES, Plan, pass_band
from .risks import risks_of
from .shortest import shortest_plans
from .text import is_drawn, within

_FURTHER = 60
_BAND_WARNINGS = {
    "low": "The system is more likely to fail this test than to pass it.",
    "good": "",
    "suspicious": "A test this likely to be passed says little. Check the prior and requirement.",
}


def judge_plan(belief: AnyBelief, criteria: Criteria, plan: Plan | None, unit: str) -> Verdict:
    """The verdict on any plan. None stands for there being no feasible one."""
    verdict = _judge(belief, criteria, plan, unit)
    return verdict._replace(cautions=once(verdict.cautions, belief.cautions))


def _judge(belief: AnyBelief, criteria: Criteria, plan: Plan | None, unit: str) -> Verdict:
    if plan is None:
        limit = f" within {stated(criteria.max_exposure, unit)}" if criteria.max_exposure else ""
        return Verdict(f"No plan meets both risks{limit}.", _remedy(belief, criteria, unit))
    risks = risks_of(belief, criteria, plan)
    faults = (
        "It runs past the longest test allowed.",
        f"Its consumer's risk is above the limit of {percent(criteria.consumer_risk)}.",
        f"Its producer's risk is above the limit of {percent(criteria.producer_risk)}.",
    )
    breaches = criteria.breaches(plan.exposure, risks.consumer_risk, risks.producer_risk)
    broken = [fault for fault, found in zip(faults, breaches, strict=True) if found]
    if broken:
        warning = " ".join(["This plan is not feasible.", *broken])
    elif plan.exposure == 0:
        measure, error = Measure(belief), risks.consumer_risk_error
        untested = within(float(risks.consumer_risk), None if error is None else float(error))
        return Verdict(
            "No test is needed.",
            f"On the earlier evidence alone, the chance that the {measure.name} is below "
            f"{measure.stated(criteria.requirement, unit)} is {untested}, "
            f"within the consumer's risk of {percent(criteria.consumer_risk)}.",
            (
                Caution(
                    "untested",
                    "This rests wholly on that evidence applying to the system as it will be used.",
                ),
            ),
        )
    else:
        warning = _BAND_WARNINGS[pass_band(float(risks.pass_probability))]
    return Verdict(
        plan.describe(unit),
        risks.verdict(unit).headline,
        (Caution("plan", warning),) if warning else (),
    )


def _remedy(belief: AnyBelief, criteria: Criteria, unit: str) -> str:
    """The nearest changes that would each give a plan."""
    longest = criteria.max_exposure or np.inf
    remedies = []
    plan = _first_meeting_both_risks(belief, criteria)
    if plan is not None:
        changes = []
        if plan.allowed_failures > criteria.max_failures:
            changes.append(f"up to {failure_count(plan.allowed_failures)}")
        if plan.exposure > longest:
            changes.append(f"a test of {amount(plan.exposure, unit, rounding='up')}")
        remedies.append(f"allow {' and '.join(changes)}")

    table = _shortest(belief, criteria, 0, criteria.max_failures)
    in_time = table["producer_risk"][table["exposure"] <= longest]
    if len(in_time):
        remedies += _accept("producer's", in_time.min())
    else:
        # With time as the limit, allowing no failures leaves the consumer the least risk.
        least = risks_of(belief, criteria, Plan(exposure=longest, allowed_failures=0))
        if least.producer_risk <= criteria.producer_risk:
            remedies += _accept("consumer's", float(least.consumer_risk))
    if not remedies:
        return "To get one, set the objective further above the requirement."
    return f"To get one, {', or '.join(remedies)}."


def _accept(whose: str, risk: float) -> list[str]:
    rounded = figure(100 * risk, 3, "up")
    return [f"accept a {whose} risk of {rounded}%"] if float(rounded) < 100 else []


def _shortest(belief: AnyBelief, criteria: Criteria, first: int, last: int) -> dict[str, Floats]:
    return shortest_plans(belief, np.arange(first, last + 1, dtype=np.int64), criteria)


def _first_meeting_both_risks(belief: AnyBelief, criteria: Criteria) -> Plan | None:
    slow = is_drawn(belief) or Measure(belief).one_shot
    most = criteria.max_failures + _FURTHER if slow else MOST_TABLE_FAILURES
    first, last = 0, criteria.max_failures
    while first <= most:
        table = _shortest(belief, criteria, first, last)
        for row in np.flatnonzero(table["producer_risk"] <= criteria.producer_risk):
            return Plan(exposure=table["exposure"][row], allowed_failures=first + int(row))
        first, last = last + 1, min(2 * last + 8, most)
    return None
