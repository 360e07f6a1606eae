"""Any kind of plan at a glance, judged by the same criteria."""

from dataclasses import dataclass

import numpy as np

from ..cautions import Caution, once
from ..kernels.sequential import PASS
from ..planning.assurance import AssurancePlans
from ..planning.budget import Shortfall, classical_plan, remedies, risk_left, shortfall
from ..planning.costs import text as cost_text
from ..planning.costs.cheapest import CheapestPlan
from ..planning.plan import HOPELESS_BELOW, Plan
from ..planning.sequential.bayesian import BayesianSequentialPlan
from ..planning.sequential.plan import SequentialPlan
from ..planning.text import plan_text, sequential_text
from ..planning.text.plan_text import RISK_NAMES, Words, within
from ..result import Verdict, verdict_in_unit
from ..wording import amount, chance, failure_count, length_of, percent
from .fields import Glance, KeyFigure

PASSING = "The chance that the test is passed, given the earlier evidence."
_AT_HALF = "The chance that a system with twice the required failure rate passes."
_NO_TEST = "No test is needed, if the earlier evidence applies."
_NEGLIGIBLE = 0.005  # of a test's length


@dataclass(frozen=True)
class Appraisal:
    """A plan's lengths and chances. The chances have the keys of `RISK_NAMES`, and a few more.

    `classical` is the test with no earlier evidence that this plan is compared with.
    """

    plan: Plan | SequentialPlan
    mean_exposure: float
    max_exposure: float
    chances: dict[str, float]
    classical: Plan

    def shown(self, key: str) -> str:
        return within(self.chances[key], self.chances.get(f"{key}_error"))


def appraise(plans: AssurancePlans, plan: Plan | SequentialPlan) -> Appraisal:
    """Return the figures of any plan, under the belief and the criteria of `plans`."""
    given, scale = plans.criteria, plans.belief.scale
    if isinstance(plan, Plan):
        risks = plans.risks(plan)
        chances = {name: float(value) for name, value in risks.columns.items()}
        passes = [float(risks.pass_at_requirement), float(risks.pass_at_half)]
        mean, longest, allowed = plan.exposure, plan.exposure, plan.allowed_failures
    else:
        under = plan.under(
            plans.belief,
            requirement=given.requirement,
            objective=given.objective,
            doubt=given.doubt,
        )
        names = "consumer_risk", "worst_risk", "producer_risk", "pass_probability"
        chances = {name: float(x) for name in names if (x := getattr(under, name)) is not None}
        hazards = scale.hazards(np.array([given.requirement, scale.halved(given.requirement)]))
        passes = plan.paths_on(scale, "belief").outcomes(hazards)[:, PASS].tolist()
        mean, longest = float(under.expected_exposure), plan.max_exposure
        # It has no one pass mark, so it is set against the same test as the shortest fixed plan.
        allowed = plans.recommended.allowed_failures if plans.recommended else 0
    chances |= {"classical_consumer_risk": passes[0], "pass_at_half": passes[1]}
    return Appraisal(plan, mean, longest, chances, classical_plan(plans, allowed))


def plan_glance(
    plans: AssurancePlans,
    plan: Plan | SequentialPlan | None = None,
    exposure_unit: str = "",
    *,
    limited: str | None = None,
) -> Glance:
    """Return a plan at a glance, or why there is none. None stands for the recommended plan.

    `limited` is the key of the risk that was limited, if it is not the one in the criteria.
    """
    if plan is None and (short := shortfall(plans)):
        return shortfall_glance(plans, short, exposure_unit)
    plan = plans.recommended if plan is None else plan
    if plan is None:
        headline, advice, cautions = plans.verdict(exposure_unit)
        return Glance(headline, cautions=cautions, advice=advice)
    words, seen = _words(plans, exposure_unit), appraise(plans, plan)
    if isinstance(plan, BayesianSequentialPlan):
        limited = limited or "worst_risk"
    risk = _risk(seen, limited or plans.criteria.limited)
    if isinstance(plan, Plan):
        headline, detail, cautions = plans.judge(plan, exposure_unit)
    else:
        headline, detail, cautions = _stopping_early(plans, seen, plan, words)
    if not seen.max_exposure:
        return _untested(plans, seen, Glance(headline, cautions=cautions, detail=detail), words)
    figures = _passing(seen), risk, _saving(seen, plans.criteria.consumer_risk, words)
    return Glance(headline, figures, cautions, detail, _all_risks(seen, plans.criteria.doubt))


def cheapest_glance(plans: AssurancePlans, best: CheapestPlan, exposure_unit: str = "") -> Glance:
    """Return the cheapest plan at a glance. A caution says if it breaks a limit in `plans`."""
    headline, detail, cautions = best.verdict(exposure_unit)
    currency = best.costs.currency
    cost = KeyFigure(
        "Expected cost", cost_text.money(best.expected_cost, currency), cost_text.METHOD
    )
    if best.plan is None or not best.exposure:
        other, label = best.accept_untested, "Accepting untested"
        if best.plan:
            other, label = best.reject_untested, "Rejecting untested"
        rival = KeyFigure(
            label, cost_text.money(other, currency), "The expected cost of that choice."
        )
        short = best.belief.distribution.cdf(plans.criteria.requirement)
        meaning = "The chance that the system is short of the requirement, if the evidence applies."
        figures = cost, rival, KeyFigure("Chance of falling short", chance(short), meaning)
        return Glance(headline, figures, cautions, detail)
    seen, limited = appraise(plans, best.plan), plans.criteria.limited
    over = [c for c in plans.judge(best.plan, exposure_unit).cautions if c.code == "not-feasible"]
    figures = _passing(seen), _risk(seen, limited), cost
    risks = _all_risks(seen, plans.criteria.doubt)
    return Glance(headline, figures, once(over, cautions), detail, risks)


def shortfall_glance(plans: AssurancePlans, short: Shortfall, exposure_unit: str = "") -> Glance:
    """Say that no plan fits the budget, with the nearest remedies."""
    words = _words(plans, exposure_unit)
    headline, advice = remedies(short, plans.criteria.max_failures, words)
    needed = words.instruction(short.needed.exposure, short.needed.allowed_failures)
    figures = [KeyFigure("Budget that would do", words.length(short.needed.exposure), needed)]
    if short.affordable and short.risk is not None:
        meaning = words.instruction(short.affordable.exposure, 0)
        figures.append(KeyFigure("Risk that this budget leaves", risk_left(short.risk), meaning))
    kept = (c for c in plans.verdict(exposure_unit).cautions if c.code != "not-feasible")
    return Glance(headline, tuple(figures), tuple(kept), advice=advice)


def _untested(plans: AssurancePlans, seen: Appraisal, said: Glance, words: Words) -> Glance:
    """Where the evidence alone meets the risk, that is the answer, and the chance is a figure."""
    if plans.status != "no test needed":
        return said
    short = KeyFigure("Chance of falling short", seen.shown("consumer_risk"), said.headline)
    test = plans.confirming_test
    meaning = "The shortest test that shows the requirement by itself. It allows no failures."
    confirming = KeyFigure("A confirming test would take", words.length(test.exposure), meaning)
    detail = plan_text.sentences(said.headline, said.detail)
    return Glance(_NO_TEST, (short, confirming), said.cautions, detail)


def _words(plans: AssurancePlans, exposure_unit: str) -> Words:
    return Words(plans.belief.scale, exposure_unit, plans.criteria.mission)


def _stopping_early(
    plans: AssurancePlans, seen: Appraisal, plan: SequentialPlan, words: Words
) -> Verdict:
    verdict = plan.verdict(words.exposure_unit)
    if not plan.max_exposure:
        return verdict
    headline = sequential_text.instruction(words, seen.mean_exposure, plan.max_exposure)
    if seen.chances["pass_probability"] < HOPELESS_BELOW:
        headline = plan_text.NOT_WORTH_RUNNING
    elif isinstance(plan, BayesianSequentialPlan) and plan.design.must_confirm:
        headline = plan_text.sentences(plan_text.CONFIRM_FIRST, headline)
    own: list[Caution] = []
    if plan.max_exposure > (plans.criteria.max_exposure or np.inf):
        own.append(plan_text.not_feasible({}, late=True))
    detail = plan_text.sentences(verdict.headline, verdict.detail)
    cautions = once(own, plan.cautions, plans.belief.cautions)
    return verdict_in_unit(Verdict(headline, detail, cautions), words.exposure_unit)


def _passing(seen: Appraisal) -> KeyFigure:
    return KeyFigure("Chance of passing", seen.shown("pass_probability"), PASSING)


def _risk(seen: Appraisal, key: str) -> KeyFigure:
    return KeyFigure(RISK_NAMES[key].name, seen.shown(key), RISK_NAMES[key].meaning)


def _all_risks(seen: Appraisal, doubt: float) -> tuple[KeyFigure, ...]:
    doubted = f" It allows for {percent(doubt)} doubt about the evidence." if doubt else ""
    keys = ("consumer_risk", "worst_risk", "producer_risk")
    posterior = (_risk(seen, key) for key in keys if key in seen.chances)
    return (
        *(risk._replace(meaning=risk.meaning + doubted) for risk in posterior),
        _risk(seen, "classical_consumer_risk"),
        KeyFigure("Chance that a poor system passes", seen.shown("pass_at_half"), _AT_HALF),
    )


def _saving(seen: Appraisal, risk: float, words: Words) -> KeyFigure:
    classical, word = seen.classical, words.scale.word(words.exposure_unit)
    meaning = (
        f"The classical test uses no earlier evidence. To allow "
        f"{failure_count(classical.allowed_failures)} and show the requirement with "
        f"{percent(1 - risk)} confidence, it takes {words.length(classical.exposure)}."
    )
    # The difference of the two lengths as they are printed, so that a reader's sum agrees.
    ours = sequential_text.usual_length(seen.mean_exposure, seen.max_exposure)
    theirs = length_of(classical.exposure)
    gap = float(theirs.replace(",", "")) - float(ours.replace(",", ""))
    label = "Saving on the classical test"
    if seen.mean_exposure != seen.max_exposure:
        label = "Mean saving on the classical test"
    if gap < _NEGLIGIBLE * classical.exposure:
        longer = f" This plan is longer by {amount(-gap, word)}." if gap < 0 else ""
        return KeyFigure(label, "None", meaning + longer)
    return KeyFigure(label, amount(gap, word), meaning)
