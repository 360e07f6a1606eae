"""The sentences about parts that wear out."""

from collections.abc import Sequence

from ..beliefs.distribution import Distribution
from ..cautions import Caution
from ..wording import (
    amount,
    chance,
    counted,
    figure,
    joined,
    length_of,
    named,
    percent,
    stated,
    with_a,
)

HEADERS = {
    "allowed_failures": "Failures allowed",
    "units": "Units",
    "within_budget": "In budget",
    "pass_probability": "Chance of passing",
    "consumer_risk": "Average risk",
    "worst_risk": "Worst-pass risk",
    "expected_cost": "Expected cost",
    "classical_units": "Classical units",
    "classical_borderline_risk": "Classical: borderline part passes",
    "classical_consumer_risk": "Classical: average risk",
}

SHAPE_NEEDED = (
    "is needed, since nothing has failed and so the lives say nothing about it. State the shape, "
    "or a range for it, from similar parts."
)
NO_SHAPE = (
    "cannot be found from these lives, as happens when all the failures are at one age. State the "
    "shape exactly, or check the ages."
)
LIFE_RANGE = "must have an upper end that is above its lower end, and at most a million times it."
NONE_SEEN_WORKING = (
    "Every unit had failed by its first inspection, so the lives could be as short as any. Add the "
    "units that were still working, or start from a judgement."
)
REPAIRED_UNSEEN = (
    "Some units ran on after a failure, and were not always watched, so the ages of their parts "
    "are not known. Give each part's own life, or use the fleet model for a repaired system."
)
TOO_FINE = (
    "The belief is too narrow for so wide a change in life to be computed exactly. Give the change "
    "a narrower range, which stops short of 100%."
)
OUT_OF_REACH = (
    "These lives are too far from what was believed before them for both to be true. Check that "
    "they are in the same unit, or use the new lives alone."
)
HOPELESS = (
    "This test has almost no chance of being passed, so no risk can be given for it. Shorten it, "
    "or allow more failures."
)
TOO_MANY_FAILURES = "are too many to analyse as one test. Use them as the earlier lives."

WEIBULL = (
    "Lives follow one Weibull distribution. Its shape says how the risk of failing changes with "
    "age: above 1, parts wear out."
)
HALF_FAILURE = (
    "Nothing failed, so the lives are credited with half a failure (Jeffreys' prior), and the "
    "shape stays as it was stated."
)
COSTS = (
    "An expected cost is the price of running every unit to the end, plus each loss times the "
    "chance of that wrong decision."
)
DISAGREES = (
    "The plan's rule and this chance can disagree, since the rule counts only the failures, and "
    "the chance also uses their ages and the earlier evidence."
)

BENDS = Caution(
    "plot-bends",
    "The points of the Weibull plot bend away from a straight line, so one Weibull does not fit "
    "these lives. There may be a weak batch, a second failure mode or a period free of failures. "
    "Trust the answer only near the ages at which the line follows the points.",
)
REPAIRED = Caution(
    "repairs-assumed",
    "Some units ran on after a failure. Each failed part is taken to have been replaced by a new "
    "one, so each gap between failures is a life. For a repaired system, use the fleet model. "
    "If each row of the file is a separate part, read it as lives.",
)
THIN_WAIVER = Caution(
    "few-failures",
    "Doing without a test rests on fewer than three failures, and so mostly on what was stated "
    "about the shape or the life. Add doubt, or run the classical plan to confirm it.",
)
CHEAPEST_AT_EDGE = Caution(
    "search-limit",
    "The cheapest test allows as many failures as any that was tried. Allow more failures to see "
    "whether a larger test would cost less.",
)


def several_modes(modes: Sequence[str]) -> Caution:
    return Caution(
        "several-modes",
        f"The failures are of several modes ({named(modes)}), which one Weibull may not describe. "
        "Fit each mode on its own, with the others' failures as suspensions, and compare.",
    )


def several_variants(variants: Sequence[str]) -> Caution:
    return Caution(
        "several-variants",
        f"The lives are of several variants ({named(variants)}), and are pooled as if they were "
        "one part. Keep only the variant that will be tested, unless they share this part.",
    )


def beyond_data(age: float, reach: float) -> Caution:
    words = [
        "The requirement's age,",
        stated(age) + ",",
        "is far beyond the evidence, which ends at",
    ]
    rest = "The answer rests on the Weibull line going on straight, with no new way of wearing out."
    return Caution("beyond-data", joined(" ", [*words, amount(reach, "", 3) + ".", rest]))


def longer_is_riskier(units: int, short: tuple[float, float], long: tuple[float, float]) -> str:
    words = [
        f"Time cannot replace units here. With {counted(units, 'unit')}, running each for",
        length_of(long[0]),
        "in place of",
        length_of(short[0]),
        f"raises the average risk from {chance(short[1])} to {chance(long[1])}. The shape is "
        "uncertain, and surviving a long test suggests a small shape, which means more early "
        "failures. To lower the risk, add units.",
    ]
    return joined(" ", words)


def unlikely(passing: float) -> Caution:
    return Caution(
        "unlikely-pass",
        f"This test has only {with_a(chance(passing))} chance of being passed. Try another "
        "duration, allow more failures, or improve the part first.",
    )


def conflict(*, more: bool) -> Caution:
    return Caution(
        "prior-conflict",
        f"The test had far {'more' if more else 'fewer'} failures than the earlier evidence led us "
        "to expect, so that evidence may not apply. Look at the test's lives on their own.",
    )


def b_name(fraction: float) -> str:
    return f"B{figure(100 * fraction, 6)} life"


def requirement_words(age: float, reliability: float, unit: str) -> str:
    return f"a {b_name(1 - reliability)} of {stated(age, unit)}"


def shape_note(shape: float | Sequence[float] | None) -> str:
    if shape is None:
        return "Before the lives, the shape was given an 80% chance of being from 0.28 to 3.6."
    low, high = shape if isinstance(shape, Sequence) else (shape, shape)
    if low == high:
        return f"The shape is taken to be exactly {figure(low)}. No risk allows for another shape."
    return f"The shape was judged to be from {figure(low)} to {figure(high)}, with a chance of 80%."


def judged_note(fraction: float, low: float, high: float) -> str:
    start = f"The {b_name(fraction)} was judged to be from {figure(low, 10)} to "
    return start + stated(high) + ", with a chance of 80%."


def factor_note(low: float, high: float) -> str:
    first, last = figure(low, 3), figure(high, 3)
    size = first if first == last else f"an uncertain factor (80% interval {first} to {last})"
    return (
        f"Every life is multiplied by {size}, and the shape is unchanged. Both the test and the "
        "requirement are about the multiplied lives."
    )


def doubt_notes(doubt: float) -> tuple[str, ...]:
    note = (
        f"There is {with_a(percent(doubt))} chance that the earlier evidence does not apply. The "
        "shape and the life are then taken to be whatever does the most harm."
    )
    return (note,) if doubt else ()


def classical_note(shape: float, *, stated: bool) -> str:
    return (
        f"The classical plans use no earlier lives. They take the shape as exactly {figure(shape)}"
        f"{'' if stated else ', its median here'}. A borderline part is one just at the "
        "requirement. They promise to pass it no more often than the risk that you set; the table "
        "gives how often they do when the shape is uncertain."
    )


def about_shape(shape: Distribution) -> str:
    low, middle, high = (figure(value, 3) for value in shape.ppf([0.1, 0.5, 0.9]))
    if not shape.var():
        return f"The Weibull shape is taken to be {middle}."
    return (
        f"The Weibull shape is about {middle} ({low} to {high}). The chance that it is above 1, "
        f"which means that the part wears out, is {chance(shape.sf(1))}."
    )


def _failures(count: int) -> str:
    return counted(count, "failure") if count else "no failures"


def _units_for(units: int, duration: float, unit: str) -> str:
    return f"{counted(units, 'unit')} for {length_of(duration, unit)}{' each' * (units > 1)}"


def plan_words(units: int, duration: float, allowed: int, unit: str) -> str:
    return f"{_units_for(units, duration, unit)}, with {_failures(allowed)} allowed"


def instruction(units: int, duration: float, allowed: int, unit: str) -> str:
    return f"Test {_units_for(units, duration, unit)}, and allow {_failures(allowed)}."


def table_title(duration: float, unit: str) -> str:
    return f"The fewest units that meet the risk, at {length_of(duration, unit)} each"


def about_risks(passing: float, average: float, worst: float | None) -> str:
    said = (
        f"The chance of passing is {chance(passing)}. A part that passes has "
        f"{with_a(chance(average))} chance of being short of the requirement"
    )
    if worst is None or chance(worst) == chance(average):
        return f"{said}."
    return f"{said}, or {chance(worst)} if every allowed failure happens."


def margin(tipping: float | None) -> str:
    if tipping is None:
        return ""
    return f"This holds unless lives are a further {figure(100 * tipping, 2, 'down')}% shorter."


def waived(risk: float, limit: float, tipping: float | None) -> tuple[str, str]:
    return (
        "No test is needed, if the earlier evidence applies.",
        f"The chance that the part is short of the requirement is already {chance(risk)}, within "
        f"the limit of {percent(limit)}. {margin(tipping)}".strip(),
    )


def over_budget(needed: int, most: int) -> tuple[str, str]:
    return (
        "No plan of this duration fits the budget.",
        f"The smallest needs {counted(needed, 'unit')}, and the budget allows {most:,}. Try "
        "another duration, raise the budget, or accept a higher risk.",
    )


def no_plan(duration: float, age: float, doubt: float, unit: str) -> tuple[str, str]:
    why = (
        "With doubt, a test that ends before the required age cannot rule out sudden wear-out."
        if doubt and duration < age
        else "A test far from the required age says too little about it, and a part that is "
        "clearly short of the requirement cannot pass."
    )
    return (
        f"No number of units meets the risk when each runs for {stated(duration, unit)}.",
        f"{why} A duration of {stated(age, unit)} says most about the requirement.",
    )


def cheapest_untested(decision: str, cost: str) -> str:
    return f"By cost alone, it is best to {decision} the part untested, at an expected {cost}."


def cheapest_test(plan: str, cost: str, risk: float) -> str:
    return (
        f"By cost alone, the best test of this duration is {plan}. Its expected cost is {cost}, "
        f"and its average risk is {chance(risk)}."
    )


def too_many_units(given: int, planned: int) -> str:
    return (
        f"There are {given:,} lives, but the plan tests only {counted(planned, 'unit')}. Correct "
        "the lives, or change the plan to the one that was run."
    )


def finding(goal: str, meets: float, risk: float) -> str:
    shown = "is shown" if 1 - meets <= risk else "is not shown"
    return (
        f"The requirement {shown}: the chance of {goal} or more is {chance(meets)}, and "
        f"{percent(1 - risk)} is needed."
    )


def standing(outcome: str, failures: int, allowed: int, passing: float, waiting: int) -> str:
    tally = f"{_failures(failures)} against {allowed or 'none'} allowed"
    if outcome != "running":
        return f"The test is {outcome}, with {tally}."
    said = (
        f"The test is still running, with {tally}, and {with_a(chance(passing))} chance of passing."
    )
    return f"{said} It has {counted(waiting, 'unit')} yet to start." if waiting else said
