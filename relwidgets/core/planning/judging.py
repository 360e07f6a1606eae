"""The verdict on one plan, or on there being none: which sentences and cautions apply."""

from collections.abc import Mapping

from ..beliefs.reliability import AnyBelief
from ..cautions import Caution, once
from ..kernels.compiled import Floats
from ..result import Verdict
from . import advice
from .criteria import Criteria
from .plan import HOPELESS_BELOW, LOW_BELOW, Plan, pass_band
from .risks import risks_of
from .text import plan_text
from .waiver import Waiver


def judge_test(
    belief: AnyBelief, criteria: Criteria, plan: Plan, confirming: Plan, words: plan_text.Words
) -> Verdict:
    """Return the verdict on a plan that has some length."""
    risks = risks_of(belief, criteria, plan)
    cautions = _breaches(criteria, plan, risks.columns)
    band = pass_band(float(risks.pass_probability))
    if not cautions and band in plan_text.PASS_BANDS:
        cautions.append(plan_text.PASS_BANDS[band])
    if risks.worst_risk > LOW_BELOW:
        cautions.append(plan_text.marginal_pass(plan.allowed_failures, float(risks.worst_risk)))
    if risks.pass_at_half > criteria.consumer_risk:
        cautions.append(plan_text.weak_test(belief.scale, float(risks.pass_at_half)))
    if criteria.units > 1 and not belief.form.constant_rate:
        cautions.append(plan_text.SPLIT_CHANGING_RATE)
    headline = words.instruction(plan.exposure, plan.allowed_failures, criteria.units)
    detail = risks.verdict(words.exposure_unit).headline
    waiver = Waiver(belief, criteria.requirement, criteria.consumer_risk)
    if waiver.refused and plan.exposure < confirming.exposure:  # a token test is next to a waiver
        test = words.instruction(confirming.exposure, 0, criteria.units)
        detail = plan_text.sentences(detail, plan_text.offer(test))
    if risks.pass_probability < HOPELESS_BELOW:
        headline, detail = plan_text.NOT_WORTH_RUNNING, f"{words.the_plan(plan)} {detail}"
    return Verdict(headline, detail, once(cautions, belief.cautions))


def judge_no_test(
    belief: AnyBelief, criteria: Criteria, confirming: Plan, words: plan_text.Words
) -> Verdict:
    """Return the verdict on relying on the earlier evidence alone."""
    untested = Plan(exposure=0, allowed_failures=0)
    risks = risks_of(belief, criteria, untested).columns
    chance = words.chance_short_now(criteria.requirement, risks, criteria.doubt)
    if breaches := _breaches(criteria, untested, risks):
        return Verdict(plan_text.TEST_NEEDED, f"{chance}.", once(breaches, belief.cautions))

    waiver = Waiver(belief, criteria.requirement, criteria.consumer_risk)
    bound = words.classical_bound(
        belief.latest_test, waiver.classical_bound, criteria.consumer_risk
    )
    test = words.instruction(confirming.exposure, 0, criteria.units)
    if waiver.refused:
        late = _breaches(criteria, confirming, {criteria.limited: 0.0})
        cautions = once(belief.cautions, waiver.cautions, late)
        return Verdict(
            *plan_text.confirm_first(test, chance, bound, criteria.consumer_risk), cautions
        )
    cautions = once(belief.cautions, waiver.cautions, [plan_text.RESTS_ON_EVIDENCE])
    return Verdict(
        *plan_text.evidence_suffices(test, chance, bound, criteria.consumer_risk), cautions
    )


def judge_no_plan(
    belief: AnyBelief,
    criteria: Criteria,
    table: dict[str, Floats],
    best: Plan | None,
    gain: advice.Improvement | None,
    words: plan_text.Words,
) -> Verdict:
    """Return why no plan is recommended. `best` is the feasible plan most likely to be passed."""
    beyond = advice.plan_beyond_limits(belief, criteria)
    ways = [words.allow(beyond, criteria.max_failures, criteria.max_exposure)] if beyond else []
    if accept := advice.risk_to_accept(belief, criteria, table) if best is None else None:
        ways.append(plan_text.accept(*accept))
    remedy = plan_text.remedies(ways)
    poor = belief.distribution.cdf(criteria.requirement) > LOW_BELOW
    improve = words.improve(belief.distribution.median(), gain) if gain else ""
    if best is None:
        both = criteria.producer_risk is not None
        fallback = "" if gain else plan_text.SEPARATE_THRESHOLDS if both else plan_text.RELAX_LIMITS
        detail = plan_text.sentences(remedy or fallback, improve)
        return Verdict(words.no_plan(criteria.max_exposure, both=both), detail, belief.cautions)
    passing = float(table["pass_probability"][best.allowed_failures])
    if poor and ways:
        remedy = plan_text.long_shot(ways[0])
    detail = plan_text.sentences(words.best_plan(best, passing), improve, remedy)
    return Verdict(
        plan_text.IMPROVE_FIRST if poor else plan_text.LIMITS_TOO_TIGHT, detail, belief.cautions
    )


def _breaches(criteria: Criteria, plan: Plan, risks: Mapping[str, float | Floats]) -> list[Caution]:
    late, consumer, producer = criteria.breaches(plan.exposure, risks)
    over = {}
    if consumer:
        over[criteria.limited] = criteria.consumer_risk
    if producer and criteria.producer_risk:
        over["producer_risk"] = criteria.producer_risk
    return [plan_text.not_feasible(over, late=late)] if late or over else []
