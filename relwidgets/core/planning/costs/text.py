"""The sentences about costs."""

from ...cautions import Caution
from ...wording import amount, chance, figure, in_full, percent, with_a
from ..text.plan_text import Words, risk_name
from .costs import Costs

ACCEPT = "It is cheapest to accept the system with no test."
REJECT = "It is cheapest to reject the system with no test."
CONFIRM_FIRST = "Accepting the system untested looks cheapest, but a confirming test is needed."
BUDGET_DECIDED = "The test takes the whole budget, and a longer one might cost less in all."
METHOD = (
    "A plan's expected cost is the price of its test, plus each loss times the chance of that "
    "wrong decision. A system just short of the requirement loses as much as one far short."
)
RESTS_ON_EVIDENCE = Caution(
    "untested",
    "This rests wholly on the earlier evidence applying to the system as it will be used. If it "
    "may not, add doubt.",
)
OUT_OF_REACH = Caution(
    "search-limit",
    "Testing is so cheap beside the losses that the cheapest test may be longer than any that was "
    "tried. Check that the costs are in the same currency, or set a budget.",
)


def money(value: float, currency: str) -> str:
    """Return a computed cost, to three figures: the losses behind it are never known better."""
    return f"{figure(float(f'{value:.3g}'), 3)} {currency}".strip()


def expected(cost: float, price: float, currency: str) -> str:
    return (
        f"Its expected cost is {money(cost, currency)}, of which the test itself is "
        f"{money(price, currency)}."
    )


def untested(accept: float, reject: float, currency: str) -> str:
    return (
        f"With no test, accepting the system has an expected cost of {money(accept, currency)}, "
        f"and rejecting it {money(reject, currency)}."
    )


def span(words: Words, shortest: float, longest: float) -> str:
    """Each end is rounded inwards, so that it is in the range."""
    word = words.scale.word(words.exposure_unit)
    if not shortest:
        return f"up to {amount(longest, word, 3, 'down')}"
    low = figure(shortest, 3, "up")
    high = figure(longest, 3, "down")
    if float(low.replace(",", "")) >= float(high.replace(",", "")):
        return words.length(longest)
    return f"{low} to {high} {word}".strip()


def nearly(words: Words, lengths: tuple[float, float] | None) -> str:
    if lengths is None:
        return "No test comes within 1% of that cost."
    return f"The tests that come within 1% of the least cost run for {span(words, *lengths)}."


def summary(
    words: Words,
    costs: tuple[float, float, float],
    lengths: tuple[float, float] | None,
    currency: str,
) -> str:
    """`costs` are the least expected cost, and those of accepting and of rejecting untested."""
    least, accept, reject = costs
    return (
        "With the losses from wrong decisions, the least expected cost of a fixed plan is "
        f"{money(least, currency)}. {nearly(words, lengths)} {untested(accept, reject, currency)}"
    )


def risk_left(words: Words, requirement: float, risk: float, *, accepted: bool) -> str:
    if accepted:
        said = f"{words.short_of(requirement)} is {chance(risk)} ({risk_name('consumer_risk')})"
        return f"As it stands, {said}."
    return f"The chance that the rejected system meets the requirement is {chance(risk)}."


def given(costs: Costs) -> str:
    def sum_of(value: float) -> str:
        return f"{in_full(value)} {costs.currency}".strip()

    fixed = f", plus {sum_of(costs.fixed)}" if costs.fixed else ""
    return (
        f"A test costs {sum_of(costs.per_exposure)} for each unit of its length{fixed}. A wrong "
        f"pass loses {sum_of(costs.false_pass)}, and a wrong fail {sum_of(costs.false_fail)}."
    )


def doubt_notes(doubt: float) -> tuple[str, ...]:
    note = (
        f"The losses and the risks allow for {with_a(percent(doubt))} chance that the earlier "
        "evidence "
        "does not apply, with the truth then wherever it hurts most. The chance of passing does "
        "not."
    )
    return (note,) if doubt else ()
