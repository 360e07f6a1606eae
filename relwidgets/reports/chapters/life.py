"""A life test: its evidence, its plan and its result."""

import math
from dataclasses import replace

from ...core.life import text
from ...core.life.glance import (
    analysis_glance,
    life_glance,
    progress_glance,
    risk_figures,
)
from ...core.life.plans import LifePlans
from ...core.wording import chance, counted, failure_count, figure, length_of, percent, stated
from ...studies.framework.view import Column, Listing
from ...studies.life.change import LifeChangePart
from ...studies.life.evidence import LifePart, estimates
from ...studies.life.plans import LifePlansPart
from ...studies.life.requirement import LifeRequirementPart
from ...studies.life.results import LifeAnalysisPart, LifeResultsPart, LifeTrackerPart
from ..document import Paragraph, Place, Rank, Report
from .dispatch import as_typed, write

_LIFE, _PLAN, _RESULT = "The part's life", "The plan", "The test's result"


@write.register
def requirement(part: LifeRequirementPart, report: Report) -> None:
    age, reliability = part.value
    said = (
        f"At least {percent(reliability)} of the parts must survive to {stated(age, report.unit)}. "
        f"That is {text.requirement_words(age, reliability, report.unit)}."
    )
    report.decision.append(Paragraph(said, "Requirement."))


@write.register
def earlier(part: LifePart, report: Report) -> None:
    answer = life_glance(part.value, report.unit)
    report.conclude(Rank.ESTIMATE, "Earlier evidence", replace(answer, detail=""))
    report.assumptions += part.value.notes
    report.methods.append("lives")
    report.script.assign("earlier", part.value)
    shown = part.figure(), estimates(part.value, report.unit)
    report.add(Place.MODEL, _LIFE, Paragraph(f"{answer.headline} {answer.detail}"), *shown)


@write.register
def change(part: LifeChangePart, report: Report) -> None:
    if part.degraded is not part.belief:
        report.add(
            Place.MODEL,
            _LIFE,
            Paragraph(f"{part.degraded.notes[-1]} {part.effect()}", "Expected change."),
        )
        report.tabulated.append(part.degraded.notes[-1])
        report.script.assign("life", part.degraded)


@write.register
def plan(part: LifePlansPart, report: Report) -> None:
    plans, chosen, unit = part.plans, part.value, report.unit
    report.conclude(Rank.PLAN, _PLAN, part.glance())
    report.assumptions += plans.notes
    report.methods.append("life_plans")
    report.script.assign("plans", plans)
    report.add(Place.PLAN, _PLAN, part.table(), part.map_figure())
    if chosen is None:
        return
    report.script.assign("plan", chosen)
    allowed = chosen.allowed_failures
    most = f"at most {failure_count(allowed)}" if allowed else "no failures"
    rule = (
        f"Run {counted(chosen.units, 'unit')} to {length_of(chosen.duration, unit)} or to failure. "
        f"Accept the part if the test has {most}, and otherwise reject it."
    )
    names, values, meanings = zip(*risk_figures(part.risks), strict=True)
    limited = "worst-pass" if plans.criteria.risk == "worst" else "average"
    title = f"The risks (the {limited} risk is limited to {percent(plans.criteria.consumer_risk)})"
    table = Listing(
        title, [Column("Risk", names, notes=meanings), Column("This plan", values, True)]
    )
    report.decision.append(Paragraph(rule, "Decision rule."))
    report.add(Place.PLAN, _PLAN, table)
    if classical := _classical(plans, allowed):
        report.add(Place.PLAN, _PLAN, Paragraph(classical, "Against the classical plan."))


def _classical(plans: LifePlans, allowed: int) -> str:
    rows = plans.table[plans.table["allowed_failures"] == allowed].to_dict("records")
    if not rows or math.isnan(units := rows[0]["classical_units"]):
        return ""
    return (
        f"With no earlier lives, and the shape taken as exactly {figure(plans.classical_shape)}, "
        f"the same duration and failures take {counted(units, 'unit')}. That plan promises to pass "
        f"a part just at the requirement at most {percent(plans.criteria.consumer_risk)} of the "
        f"time. With the shape as uncertain as it is here, the chance is "
        f"{chance(rows[0]['classical_borderline_risk'])}."
    )


@write.register
def lives(part: LifeResultsPart, report: Report) -> None:
    if tables := list(as_typed(part)):
        report.add(Place.RESULTS, _RESULT, *tables)


@write.register
def progress(part: LifeTrackerPart, report: Report) -> None:
    if part.value.outcome == "running":
        report.conclude(Rank.PROGRESS, "The test so far", progress_glance(part.value, report.unit))


@write.register
def analysis(part: LifeAnalysisPart, report: Report) -> None:
    result, unit = part.value, report.unit
    answer = analysis_glance(result, unit)
    if result.outcome == "running":
        report.conclude(Rank.PROGRESS, "What the lives so far show", replace(answer, advice=""))
    else:
        report.conclude(Rank.RESULT, _RESULT, answer)
    said = Paragraph(f"{answer.headline} {answer.advice}")
    report.add(Place.RESULTS, _RESULT, said, part.figure(), estimates(result.life, unit))
    report.script.assign("analysis", result)
