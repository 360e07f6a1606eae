"""The plan of a test: the recommendation, the plans around it, and what if the prior is wrong."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from ...core.beliefs.reliability import AnyBelief
from ...core.cautions import Caution
from ...core.code import Name, call
from ...core.errors import InputError
from ...core.glance import Glance
from ...core.planning.assurance import AssurancePlans
from ...core.planning.plan import MOST_TABLE_FAILURES, Plan
from ...core.planning.sensitivity import PlanSensitivity
from ...core.planning.sequential.plan import SequentialPlan
from ...core.planning.text import RISK_NAMES, cells
from ...core.planning.text.plan_text import Words
from ...core.result import Verdict
from ...core.wording import chance, failure_count, percent
from ...plots.canvas import with_unit
from ...plots.comparison import comparison_content, comparison_figure
from ...plots.density import density_content, density_figure
from ...studies.beliefs.sources.comparisons import BySourcePart
from ...studies.beliefs.thresholds import asking
from ...studies.framework.view import Column, Figure, Listing
from ...studies.planning.alternatives import NAMES, NO_BUDGET, NO_COSTS
from ...studies.planning.chosen import ChosenPart
from ...studies.planning.costs import CostsPart
from ...studies.planning.explorer import ExplorerPart
from ...studies.planning.pass_mark import PassMarkPart
from ...studies.planning.posterior import PosteriorPart
from ...studies.planning.sensitivity import SensitivityPart
from ..document import Paragraph, Place, Rank, Report
from . import decision
from .dispatch import write
from .evidence import EVIDENCE, REQUIREMENT

Compared = dict[str, tuple[str, Plan | SequentialPlan]]

PLANS, WRONG_PRIOR = "The plan and its alternatives", "If the prior is wrong"
_NEIGHBOURS, _ROWS_WITHOUT_PLAN = 2, 6
_NO_TEST = (
    "There is none. If the earlier evidence is accepted as applying, the consumer's risk is within "
    "its limit with no further test."
)
_VARYING_RATE = (
    "The model lets the failure rate change with use. The curves and the classical figures are for "
    "a system whose rate is constant."
)


@write.register
def recommendation(part: ExplorerPart, report: Report) -> None:
    plans, plan, unit = part.plans, part.value, report.unit
    belief, criteria = plans.belief, plans.criteria
    words = Words(belief.scale, unit, criteria.mission)
    aim = _aim(plans, words)
    if (plan and plan.exposure) or _early_stopper(report):  # or its section follows on page one
        report.decision.append(Paragraph(aim, "Requirement."))
    # A mission's own paragraph has already given the MTBF that it takes.
    rest = _objective(plans, words) if "mission" in report.methods else aim
    limits = f"{rest} {_limits(plans, words)}".strip()
    report.add(Place.REQUIREMENT, REQUIREMENT, Paragraph(limits))
    report.assumptions += plans.notes
    report.methods += [asking(belief).method, "risks"]
    if criteria.doubt:
        report.methods.append("doubt")
    report.script.assign("prior", belief)
    report.script.assign("plans", plans)

    marks = {"requirement": [criteria.requirement]}
    if criteria.objective is not None:
        marks["objective"] = [criteria.objective]
    title = f"What the {belief.scale.name} may be in the coming test"
    content = density_content(belief, marks=marks, exposure_unit=unit, title=title)
    report.add(Place.EVIDENCE, EVIDENCE, Figure(density_figure, content, 150))
    if plans.table["exposure"].any():
        report.add(Place.PLAN, PLANS, _plan_table(plans, plan, words))
    if plan and plan.exposure:
        _test(plans, plan, words, report)
    elif plan and plan == plans.recommended and not _early_stopper(report):
        report.decision.append(Paragraph(_NO_TEST, "Decision rule."))


def _early_stopper(report: Report) -> SequentialPlan | None:
    """Return the plan that stops early, if the user has chosen one in place of a fixed plan."""
    chosen = (part.sequential for part in report.parts(ChosenPart))
    return next((plan for plan in chosen if plan and plan.max_exposure), None)


def _caution_apart(
    test: str, cautions: Sequence[Caution], belief: AnyBelief, report: Report
) -> None:
    """Add the cautions of another test. They say "this test", which would mean page one's."""
    report.cautions += (one if one in belief.cautions else f"For {test}: {one}" for one in cautions)


def _aim(plans: AssurancePlans, words: Words) -> str:
    least = words.threshold(plans.criteria.requirement)
    return f"The {words.scale.name} must be at least {least}. {_objective(plans, words)}".strip()


def _objective(plans: AssurancePlans, words: Words) -> str:
    if plans.criteria.objective is None:
        return ""
    return (
        f"The objective, which the design aims for, is {words.threshold(plans.criteria.objective)}."
    )


def _limits(plans: AssurancePlans, words: Words) -> str:
    criteria = plans.criteria
    limits = [
        f"The {RISK_NAMES[key].name.lower()} may be at most {percent(limit)}."
        for key, limit in decision.limits_of(criteria).items()
        if limit
    ]
    if criteria.max_exposure:
        limits.append(f"The test may run for at most {words.given_length(criteria.max_exposure)}.")
    return " ".join(limits)


def _test(plans: AssurancePlans, plan: Plan, words: Words, report: Report) -> None:
    """Write the rule, the risks, the saving and the curves of a plan that has some length."""
    criteria, allowed = plans.criteria, plan.allowed_failures
    report.script.assign("plan", plan)
    report.script.assign("risks", Name("plans").method("risks", Name("plan")))
    compared: Compared = {"chosen": ("This plan", plan)}
    for role, failures in (("shorter", allowed - 1), ("longer", allowed + 1)):
        with suppress(InputError):  # there is no such plan
            other = plans.plan(allowed_failures=failures)
            if not other.exposure:  # no test is needed, so try this one with another pass mark
                other = Plan(exposure=plan.exposure, allowed_failures=failures)
            compared[role] = "Neighbour", other

    risks, against = {"This plan": plans.risks(plan)}, None
    if classical := _classical_plans(plans, allowed, report):
        compared["classical"] = "Classical", classical[-1]
        risks["Classical plan"] = plans.risks(classical[-1])
        said = decision.saving(plan, classical[-1], criteria.consumer_risk, words)
        if criteria.breaches(plan.exposure, risks["This plan"].columns)[1]:
            said += " This plan breaks its limit on the consumer's risk, so the two are not alike."
        elif allowed:  # or a saving against a long plan would hide that a short one exists
            said += (
                f" The shortest classical plan takes {words.length(classical[0].exposure)}, but "
                f"allows no failures, and its chance of passing is "
                f"{chance(float(plans.risks(classical[0]).pass_probability))}."
            )
        against = Paragraph(said, "Against the classical plan.")
    table = decision.risk_table(risks, decision.limits_of(criteria))
    if early := _early_stopper(report):
        compared = {role: compared[role] for role in ("classical",) if role in compared}
        compared |= {"chosen": ("Stopping early", early), "longer": ("Fixed", plan)}
    else:
        report.decision.append(decision.rule(plan, words))
        report.add(Place.PLAN, PLANS, table, against)
    curves(compared, criteria.requirement, criteria.objective, words, report)
    if not plans.belief.form.constant_rate:
        report.add(Place.PLAN, PLANS, Paragraph(_VARYING_RATE))


def _classical_plans(plans: AssurancePlans, allowed: int, report: Report) -> list[Plan]:
    """Return the classical plan for each number of failures up to this, if they can be had."""
    if allowed > MOST_TABLE_FAILURES:
        return []
    function = asking(plans.belief).classical_plans
    need, risk = plans.criteria.requirement, plans.criteria.consumer_risk
    try:
        table = function(requirement=need, consumer_risk=risk, max_failures=allowed).table
    except InputError:  # they would be longer than any test
        return []
    given = {"requirement": need, "consumer_risk": risk, "max_failures": allowed}
    report.script.assign("classical", call(f"rw.{function.__name__}", **given))
    return [Plan(exposure=x, allowed_failures=n) for n, x in enumerate(table["exposure"])]


def curves(
    plans: Compared,
    requirement: float,
    objective: float | None,
    words: Words,
    report: Report,
) -> None:
    """Add the operating characteristics of the named plans, by their roles in the plot."""

    def label(name: str, plan: Plan | SequentialPlan) -> str:
        if isinstance(plan, SequentialPlan):
            return name
        return f"{name}: {failure_count(plan.allowed_failures)} in {words.length(plan.exposure)}"

    labelled = {role: (label(name, plan), plan) for role, (name, plan) in plans.items()}
    content = comparison_content(labelled, requirement, objective, report.unit, words.scale)
    reading = (
        "These operating-characteristic curves use no earlier evidence. Each shows how often a "
        f"plan is passed by a system of a known {words.scale.name}. A lower curve to the left of "
        "the requirement gives more protection against a poor system."
    )
    report.add(Place.PLAN, PLANS, Figure(comparison_figure, content, 260), Paragraph(reading))


def _risk_columns(texts: pd.DataFrame) -> list[Column]:
    names = {key: RISK_NAMES[key].name for key in ("consumer_risk", "worst_risk", "producer_risk")}
    names["pass_probability"] = "Chance of passing"
    return [Column(name, list(texts[key]), True) for key, name in names.items() if key in texts]


def _plan_table(plans: AssurancePlans, plan: Plan | None, words: Words) -> Listing:
    table = plans.table.head(_ROWS_WITHOUT_PLAN)
    if plan:
        middle = min(plan.allowed_failures, len(plans.table) - 1)
        table = plans.table.iloc[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS + 1]
    texts = cells(table)
    rows = [plans.plan(allowed_failures=failures) for failures in table["allowed_failures"]]
    length = with_unit("Length", words.scale.word(words.exposure_unit))
    columns = [
        Column("Failures allowed", list(texts["allowed_failures"]), True),
        Column(length, list(texts["exposure"]), True),
        *_risk_columns(texts),
        Column("Within the limits", list(texts["feasible"])),
    ]
    title = "The shortest fixed test for each number of failures"
    if plan and plan in rows:
        return Listing(f"{title}, with the chosen one in bold", columns, marked=rows.index(plan))
    return Listing(title, columns)


@write.register
def chosen(part: ChosenPart, report: Report) -> None:
    """Put the plan on page one as the page gives it, and the other plans first in their section."""
    said = part.message()
    label = (
        "Recommendation" if part.aim == "shortest" else f"Chosen plan: {NAMES[part.aim].lower()}"
    )
    if report.parts(PosteriorPart):
        label += ", before the test"
    answer = Glance(
        said.headline, tuple(said.figures), tuple(said.cautions), said.detail, advice=said.advice
    )
    fixed = None if part.sequential else part.fixed
    if fixed and answer.detail == part.plans.risks(fixed).verdict(report.unit).headline:
        answer = replace(answer, detail="")  # the table of risks says the same
    report.conclude(Rank.PLAN, label, answer)
    report.assumptions += said.notes
    report.add(Place.PLAN, PLANS)
    section = next(one for one in report.sections if one.title == PLANS)
    table = part.table(without=(NO_BUDGET, NO_COSTS))  # which ask the user for an input
    section.blocks.insert(0, replace(table, title="The plans, with the chosen one in bold"))
    if part.cheapest:
        report.assumptions += part.cheapest.notes
        report.script.assign("cheapest", part.cheapest)
        said_of_costs = Paragraph(part.about_costs())
        report.add(Place.PLAN, "What testing is worth", said_of_costs, part.cost_curve())


@write.register
def costs(part: CostsPart, report: Report) -> None:
    """The chapter of the chosen plan gives what follows from them."""


@write.register
def budget(part: PassMarkPart, report: Report) -> None:
    if part.value is None:
        return
    report.script.assign("mark", part.value)
    if not part.has_own_budget:  # the best plan within the one budget is among the plans
        return
    headline, detail, cautions = part.value.verdict(report.unit)
    report.add(Place.PLAN, PLANS, Paragraph(f"{headline} {detail}", "With the other budget."))
    _caution_apart("the test that the budget allows", cautions, part.value.belief, report)


@write.register
def by_source(part: BySourcePart, report: Report) -> None:
    if part.value is None:
        return
    headline, detail, cautions = part.value.verdict(report.unit)
    if _early_stopper(report):
        headline = f"For the test of a fixed length: {headline}"
    report.conclude(Rank.OTHER, "If a source is left out", Verdict(headline, "", cautions))
    report.assumptions += part.value.notes
    said = Paragraph(f"{headline} {detail}")
    report.add(Place.SENSITIVITY, "What each source does to the plan", said, part.table())
    report.script.assign("by_source", part.value)


@write.register
def wrong_prior(part: SensitivityPart, report: Report) -> None:
    result = part.sensitivity
    said, _, cautions = result.verdict(report.unit)
    report.cautions += cautions
    words = f"The prior is what is believed before the test. {said} {result.notes[-1]}"
    if _early_stopper(report):
        words += " All of this is for the test of a fixed length, and not the one that stops early."
    elif not result.plan.exposure:
        words += " The plan here is to run no further test."
    table = what_if(result, result.scale.word(report.unit))
    report.add(Place.SENSITIVITY, WRONG_PRIOR, Paragraph(words), table)
    given = {name: getattr(part, name) for name in ("requirement", "objective", "consumer_risk")}
    given |= {"doubt": part.doubt or None, "risk": None if part.risk == "average" else part.risk}
    question = call("rw.plan_sensitivity", part.earlier, part.degradation, part.value, **given)
    report.script.assign("sensitivity", question)


def what_if(result: PlanSensitivity, unit: str | None) -> Listing:
    """Return a plan's risks under other assumptions. With a unit, add the length then needed."""
    changes = result.by_degradation
    weights = result.by_weight.query("weight < 1").sort_values("weight")  # 1 is the plan itself
    cases = [f"The {result.change_label} is {percent(one)}" for one in changes["degradation"]]
    cases += [f"The evidence counts for {percent(one)}" for one in weights["weight"]]
    texts = pd.concat([cells(changes), cells(weights)])
    tested = ["worst_risk", "pass_probability"] if result.plan.exposure else []
    columns = [Column("If", cases), *_risk_columns(texts[["consumer_risk", *tested]])]
    if unit is not None:
        lengths = list(texts["exposure"].replace("0", "no test"))
        columns.append(Column(with_unit("Length needed", unit), lengths, True))
    return Listing("The risks of the unchanged plan under other assumptions", columns)
