"""A growth programme: its planned curve with the results to date, and the test that ends it."""

from dataclasses import replace
from typing import Any

from ...core.beliefs.scales import MTBF
from ...core.code import Name, call
from ...core.glance import glance
from ...core.growth.planning.plan import GrowthPlan
from ...core.planning.plan import Plan
from ...core.planning.risks import assurance_risks
from ...core.planning.sensitivity import plan_sensitivity
from ...core.planning.text.plan_text import Words
from ...core.wording import amount, figure, percent, stated
from ...studies.growth.plan import GrowthPlanPart
from ..document import Paragraph, Place, Rank, Report, SourceRow
from . import decision
from .dispatch import write
from .evidence import REQUIREMENT, origin_of
from .plan import PLANS, WRONG_PRIOR, Compared, curves, what_if

_PRIOR = (
    "The prior is what will be believed before the operational test, if the programme follows its "
    "curve. The table keeps that test and its pass mark, and changes the assumptions."
)


@write.register
def programme(part: GrowthPlanPart, report: Report) -> None:
    plan, given, unit = part.value, part.value.programme, report.unit
    report.conclude(Rank.PLAN, "Recommendation", glance(plan, unit))
    aim = f"The MTBF must be at least {stated(given.requirement, unit)} in the operational test."
    report.decision.append(Paragraph(aim, "Requirement."))
    limits = (
        f"The operational test runs for {stated(given.ot_exposure, unit)}. Its worst-pass risk may "
        f"be at most {percent(given.consumer_risk)}, and its chance of being failed at most "
        f"{percent(given.producer_risk)}."
    )
    report.add(Place.REQUIREMENT, REQUIREMENT, Paragraph(f"{aim} {limits}"))
    report.sources += _sources(plan, unit)
    report.assumptions += plan.notes
    report.methods.append("growth_plan")
    report.script.assign("plan", plan)
    report.add(Place.MODEL, "The planned curve", part.curve(), part.steps())
    if plan.belief and plan.allowed_failures is not None:
        _test(
            plan, Plan(exposure=given.ot_exposure, allowed_failures=plan.allowed_failures), report
        )


def _sources(plan: GrowthPlan, exposure_unit: str) -> list[SourceRow]:
    given = plan.programme
    fixing = (
        f"{percent(given.management_strategy)} of the failure rate is in modes that will be fixed, "
        f"and a fix removes {percent(given.fef)} of a mode's rate."
    )
    sources = [
        SourceRow(
            "Initial MTBF", f"{stated(given.initial_mtbf, exposure_unit)}.", "It starts the curve."
        ),
        SourceRow("Planned fixes", fixing, "They set how high the curve can rise."),
    ]
    for phase, belief in enumerate(given.achieved, 1):
        restarts = given.restart and phase == len(given.achieved)
        use = "The curve starts again from it." if restarts else "It is shown against the curve."
        held = f"{origin_of(belief, exposure_unit)} {belief.verdict(exposure_unit).headline}"
        sources.append(SourceRow(f"Result of phase {phase}", held, use))
    use = "It takes the end of the curve to the operational test."
    return [*sources, SourceRow("Expected change", given.degradation.describe(), use)]


def _test(plan: GrowthPlan, test: Plan, report: Report) -> None:
    """Write the operational test as it will stand if the programme follows its curve."""
    assert plan.belief is not None
    given, said = plan.programme, Words(MTBF, report.unit)
    expected = plan.belief.degraded(given.degradation)
    asked = {"exposure": test.exposure, "requirement": given.requirement}
    risks = assurance_risks(expected, allowed_failures=test.allowed_failures, **asked)
    final = Name("plan").attribute("belief")
    report.script.assign("prior", final.method("degraded", given.degradation))
    question = call(
        "rw.assurance_risks", Name("prior"), allowed_failures=test.allowed_failures, **asked
    )
    report.script.assign("risks", question)
    table = decision.risk_table({"This plan": risks}, {"worst_risk": given.consumer_risk})
    title = "The exact risks of the operational test, if the programme follows its curve"
    against = Paragraph(_saving(plan, report.unit), "Against the classical plan.")
    report.decision.append(decision.rule(test, said))
    report.add(Place.PLAN, PLANS, replace(table, title=title), against)
    report.methods += ["plans", "risks"]

    compared: Compared = {"chosen": ("This plan", test)}
    for role, name, allowed in (
        ("shorter", "Stricter", test.allowed_failures - 1),
        ("longer", "Easier", test.allowed_failures + 1),
        ("classical", "PM2", plan.pm2.allowed_failures),
    ):
        if allowed is not None and allowed >= 0:
            compared[role] = name, replace(test, allowed_failures=allowed)
    curves(compared, given.requirement, None, said, report)
    limits: dict[str, Any] = {
        "requirement": given.requirement,
        "consumer_risk": given.consumer_risk,
    }
    moved = plan_sensitivity(plan.belief, given.degradation, test, risk="worst", **limits)
    report.add(Place.SENSITIVITY, WRONG_PRIOR, Paragraph(_PRIOR), what_if(moved, None))
    question = call("rw.plan_sensitivity", final, given.degradation, test, risk="worst", **limits)
    report.script.assign("sensitivity", question)


def _saving(plan: GrowthPlan, exposure_unit: str) -> str:
    usual = (
        "The classical planning model, PM2, makes the operational test show the requirement alone."
    )
    theirs, ours = plan.pm2.goal_mtbf, plan.goal_mtbf
    if theirs is None or ours is None:
        return f"{usual} Here it has no plan, since that test is too short."
    gap = f"{figure(100 * abs(1 - ours / theirs), 2)}%"
    usual += f" It needs an MTBF of {amount(theirs, exposure_unit, 3)} at the end of development."
    if ours >= theirs:
        return f"{usual} This plan saves nothing: its goal is higher by {gap}."
    return f"{usual} This plan's goal is lower by {gap}, because it counts the growth testing too."
