"""The sentences about a test's result, about classical figures and about sensitivity."""

import math
from collections.abc import Mapping

from ...beliefs.reliability import AnyBelief
from ...wording import (
    amount,
    chance,
    failure_count,
    figure,
    length_of,
    percent,
    reliability_of,
    with_a,
)
from ..plan import Plan
from .plan_text import Words, risk_name, sentences

NO_EVIDENCE = "No earlier evidence is used."
TIME_TERMINATED = "The test is taken to have stopped at a set exposure."
MORE_TRIALS = "To get one, allow more failures, or set the objective further above the requirement."
CONFLICT_RULE = (
    "A conflict is a result outside the prior's central 95% prediction. A short test seldom shows "
    "one, even if the prior is wrong."
)
NOTHING_TO_DOUBT = "No earlier evidence is used, so the doubt about it changes nothing."
PASSED = "The test is passed.", "It has run its full length."


def conflict(words: Words, failures: int, exposure: float, tails: tuple[float, float]) -> str:
    """Return what the prior predicted, to follow a colon."""
    at_most, at_least = tails
    side = " or more" if at_least < at_most else " or fewer" if failures else ""
    return (
        f"it gave {with_a(chance(min(tails)))} chance of {failure_count(failures)}{side} in "
        f"{words.given_length(exposure)}."
    )


def in_line(prediction: str) -> str:
    return f"The result is in line with the prior: {prediction}"


def in_conflict(prediction: str, *, worse: bool) -> str:
    did, too = ("worse", "high") if worse else ("better", "low")
    return (
        f"The result conflicts with the prior: {prediction} The system did {did} than expected, so "
        f"estimates that use this prior may be too {too}. Report the test alone beside them."
    )


def running(words: Words, passing: float, left: float, spare: int) -> tuple[str, str]:
    return (
        f"The chance of still passing is {chance(passing)}.",
        f"The test has {words.length(left)} to go, and room for {failure_count(spare)}.",
    )


def failed(over: int) -> tuple[str, str]:
    return "The test is failed.", f"It is {failure_count(over)} over the number allowed."


def so_far(belief: AnyBelief, doubt: float, exposure_unit: str) -> str:
    """Return the estimate from a test that is under way."""
    limit = (
        "These figures take the earlier evidence as applying. The plan's limits allow for the "
        f"{percent(doubt)} doubt about it."
    )
    return sentences(belief.verdict(exposure_unit).headline, limit if doubt else "")


def meets_requirement(words: Words, requirement: float, probability: float, doubt: float) -> str:
    opening = f"With {percent(doubt)} doubt about the earlier evidence, the" if doubt else "The"
    return (
        f"{opening} chance that the {words.scale.name} meets the requirement of "
        f"{words.threshold(requirement)} is {chance(probability)}."
    )


def without_doubt(probability: float) -> str:
    return (
        f"Without the doubt, that chance is {chance(probability)}. The median, the mean and the "
        "interval also take the earlier evidence as applying."
    )


def doubt_note(doubt: float) -> str:
    return (
        f"The chances of meeting the requirement and the objective allow for "
        f"{with_a(percent(doubt))} "
        "chance that the earlier evidence does not apply, with the truth then wherever it hurts "
        "most. No other figure does."
    )


def meets_objective(words: Words, objective: float, probability: float, doubt: float) -> str:
    goal, opening = words.threshold(objective), "With the doubt, the" if doubt else "The"
    return f"{opening} chance of meeting the objective of {goal} is {chance(probability)}."


def estimates(
    words: Words, median: float, mean: float, interval: tuple[float, float], level: float
) -> str:
    scale, (low, high) = words.scale, interval
    return (
        f"The median {scale.name} is {words.estimate(median)}, and the mean is "
        f"{scale.amount(mean, words.exposure_unit)}. The {percent(level)} credible interval is "
        f"{scale.amount(low)} to {scale.amount(high, words.exposure_unit)}."
    )


def classical_plan(
    plan: Plan, risks: Mapping[str, float], exposure_unit: str, *, longest: bool
) -> str:
    """`longest` says that the plan is the longest that meets a producer's risk."""
    instruction = plan.describe(exposure_unit)
    if longest:
        length = length_of(plan.exposure, exposure_unit, "down")
        instruction = f"Test for at most {length} if no failure is accepted."
    parts = [
        instruction,
        f"A system at the requirement passes {chance(risks['consumer_risk'])} of the time "
        f"({risk_name('classical_consumer_risk')}).",
    ]
    if "producer_risk" in risks:
        parts.append(
            f"One at the objective fails {chance(risks['producer_risk'])} of the time "
            f"({risk_name('classical_producer_risk')})."
        )
    return sentences(*parts)


def no_classical_plan(remedy: str) -> str:
    return f"No plan meets both risks. {remedy}"


def classical_remedy(plan: Plan, exposure_unit: str) -> str:
    return (
        f"To get one, allow up to {failure_count(plan.allowed_failures)}, in a test of "
        f"{length_of(plan.exposure, exposure_unit)}."
    )


def classical_mtbf(
    mtbf: float, interval: tuple[float, float], bound: float, level: float, exposure_unit: str
) -> str:
    if math.isinf(mtbf):
        return (
            f"With no failures there is no classical estimate, only {with_a(percent(level))} lower "
            f"confidence bound of {amount(bound, exposure_unit, 3)}."
        )
    low, high = interval
    return (
        f"The test alone gives an MTBF of {amount(mtbf, exposure_unit, 3)}, with {percent(level)} "
        f"confidence limits of {figure(low, 3)} and {amount(high, exposure_unit, 3)}."
    )


def classical_reliability(reliability: float, interval: tuple[float, float], level: float) -> str:
    low, high = map(reliability_of, interval)
    return (
        f"The test alone gives a reliability of {reliability_of(reliability)}, with "
        f"{percent(level)} confidence limits of {low} and {high}."
    )


def sensitivity_notes(change: str) -> tuple[str, ...]:
    return (
        f"Each degradation is a known {change}, in place of the assumed one.",
        "Each weight multiplies any that the earlier evidence already has.",
        "Less weight is not always more cautious. A wider prior leaves more room for a very good "
        "system, which a short test picks out, so the test can get shorter.",
    )


def sensitivity_effect(
    words: Words, key: str, risk: float, needed: float, *, must_confirm: bool
) -> str:
    if math.isinf(needed):
        test = "no test could show the requirement"
    elif needed:
        test = f"the test would need {words.length(needed)}"
    elif must_confirm:
        test = "a confirming test would still be needed"
    else:
        test = "the earlier evidence alone would show the requirement"
    return f"this plan's {risk_name(key)} would be {chance(risk)}, and {test}."


def sensitivity(degradation: float, degraded: str, weight: float, weighted: str) -> str:
    return (
        f"With a degradation of {percent(degradation)}, {degraded} With the earlier evidence at "
        f"{percent(weight)} of its weight, {weighted}"
    )
