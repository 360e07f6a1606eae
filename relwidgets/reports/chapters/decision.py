"""A report's account of a test: its rule, its risks, and what it saves."""

from collections.abc import Mapping

from ...core.planning.criteria import Criteria
from ...core.planning.plan import Plan
from ...core.planning.risks import AssuranceRisks
from ...core.planning.text import RISK_NAMES
from ...core.planning.text.plan_text import Words, within
from ...core.wording import amount, failure_count, figure, percent, with_a
from ...studies.framework.view import Column, Listing
from ..document import Paragraph

_PASSING = "Chance of passing", "The chance that the test is passed, given the evidence."
_NEGLIGIBLE = 0.005  # of a test's length


def rule(plan: Plan, words: Words) -> Paragraph:
    allowed = plan.allowed_failures
    accept = f"at most {failure_count(allowed)}" if allowed else "no failures"
    reject = f"as soon as it has {allowed + 1:,} failures" if allowed else "at its first failure"
    return Paragraph(
        f"Accept the system if it completes {words.length(plan.exposure)} with {accept}. "
        f"Reject it {reject}.",
        "Decision rule.",
    )


def risk_table(risks: Mapping[str, AssuranceRisks], limits: Mapping[str, float | None]) -> Listing:
    """Return a column of risks for each labelled plan, beside the limits that were set."""
    first = next(iter(risks.values()))
    keys = ["consumer_risk", "worst_risk", "producer_risk", "classical_consumer_risk"]
    if first.objective is None:
        keys.remove("producer_risk")
    names, meanings = zip(*(RISK_NAMES[key] for key in keys), _PASSING, strict=True)
    keys.append("pass_probability")

    def cells(one: AssuranceRisks) -> list[str]:
        known = one.columns | {"classical_consumer_risk": one.pass_at_requirement}
        errors = {key: known.get(f"{key}_error") for key in keys}
        return [within(float(known[k]), None if e is None else float(e)) for k, e in errors.items()]

    stated = [percent(limit) if (limit := limits.get(key)) else "–" for key in keys]
    title = "The risks"
    if first.doubt:
        title += (
            f", allowing for {with_a(percent(first.doubt))} chance that the evidence does not apply"
        )
    if first.consumer_risk_error is not None:
        title += " (each ± is a sampling error, in points)"
    return Listing(
        title,
        [
            Column("Risk", names, notes=meanings),
            Column("Limit", stated, True),
            *(Column(label, cells(one), True) for label, one in risks.items()),
        ],
    )


def limits_of(criteria: Criteria) -> dict[str, float | None]:
    return {criteria.limited: criteria.consumer_risk, "producer_risk": criteria.producer_risk}


def saving(plan: Plan, classical: Plan, risk: float, words: Words) -> str:
    """Compare a plan with the classical one that allows as many failures."""
    share = 1 - plan.exposure / classical.exposure
    opening = (
        f"The classical plan uses no earlier evidence. To allow "
        f"{failure_count(classical.allowed_failures)} and show the requirement with "
        f"{percent(1 - risk)} confidence, it takes {words.length(classical.exposure)}."
    )
    if abs(share) < _NEGLIGIBLE:
        return f"{opening} This plan is as long, so it saves nothing."
    unit = words.scale.word(words.exposure_unit)
    # The difference of the two lengths as they are printed, so that a reader's sum agrees.
    ours, theirs = (figure(p.exposure, rounding="up").replace(",", "") for p in (plan, classical))
    gap = amount(abs(float(theirs) - float(ours)), unit)
    gap += f" ({figure(100 * abs(share), 2)}%)"
    if share < 0:
        return f"{opening} This plan saves nothing: it is longer by {gap}."
    return (
        f"{opening} This plan saves {gap}. It is shorter only because it trusts the earlier "
        "evidence, and if that does not apply, it is too short."
    )
