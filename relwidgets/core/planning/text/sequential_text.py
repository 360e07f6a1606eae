"""The sentences about sequential tests."""

import math
from collections.abc import Iterable, Mapping

import pandas as pd

from ...cautions import Caution
from ...wording import (
    chance,
    failure_count,
    figure,
    length_of,
    listing,
    mean_length,
    percent,
)
from .plan_text import Words, risk_name, sentences

HOW_TO_READ = (
    "Count failures, and add up exposure over all units. Reject if a failure comes at or before "
    "its row's limit. Accept on reaching the exposure in the row for the failures so far."
)
SET_MINIMUM = "To run a sequential test all the same, set a least length."
FIXED_RUNS_ON = "A fixed plan is taken to run to its end, even once it has failed."
STOPPED_EARLY = (
    "Stopping a test early does not affect the posterior, which depends only on the failures and "
    "the exposure. The classical limits assume a set length, so here they are not exact."
)
WEIGHT_SHORTENED = Caution(
    "weight-shortened",
    "The weight on the earlier evidence lets a clean run be accepted sooner than full weight "
    "would. If the evidence may not apply, give it full weight and add doubt.",
)


def _mean(words: Words, exposure: float) -> str:
    return mean_length(exposure, words.scale.word(words.exposure_unit))


def usual_length(mean: float, longest: float, word: str = "") -> str:
    """Return a plan's mean length. That of a fixed plan is its length, and is written alike."""
    return length_of(longest, word) if mean == longest else mean_length(mean, word)


def _budget(words: Words, longest: float) -> str:
    return f"The budget must cover the longest test, {words.length(longest)}."


def lines(words: Words, first: float, longest: float) -> str:
    return f"Accept at {words.length(first)} if nothing fails. {_budget(words, longest)}"


def lengths(words: Words, mean: float, longest: float) -> str:
    return f"Stopping early takes {_mean(words, mean)} on average. {_budget(words, longest)}"


def instruction(words: Words, mean: float, longest: float) -> str:
    return (
        f"Test until the result is clear, which takes {_mean(words, mean)} on average and "
        f"{words.length(longest)} at most."
    )


def first_accept(words: Words, first: float, passing: float) -> str:
    return (
        f"With no failures it is accepted at {words.length(first)}. The chance of passing is "
        f"{chance(passing)}."
    )


def guarantee(words: Words, requirement: float, worst: float) -> str:
    return (
        f"After any pass, {words.short_of(requirement)} is at most {chance(worst)} "
        f"({risk_name('worst_risk')})."
    )


def named_risks(risks: Mapping[str, float | None]) -> str:
    return sentences(
        *(f"The {risk_name(key)} is {chance(x)}." for key, x in risks.items() if x is not None)
    )


def performance(words: Words, passing: float, mean: float, sd: float, longest: float) -> str:
    return (
        f"The chance of passing is {chance(passing)}. The test takes {_mean(words, mean)} on "
        f"average, with a standard deviation of {figure(sd, 3)}, and at most "
        f"{words.length(longest)}."
    )


def many_values(count: int) -> str:
    return f"The chance of passing and the test's length at {count:,} true values."


def rules(words: Words, futility: float, least: float, must_confirm: bool) -> list[str]:
    notes = ["A test is accepted as soon as the worst-pass risk is within its limit."]
    if must_confirm:
        notes.append(
            "The earlier evidence does not agree with direct testing, so no test is accepted "
            "before its own classical bound reaches the requirement."
        )
    if least:
        soonest = words.given_length(least)
        notes.append("No test is accepted before " + soonest + ", but one can be rejected sooner.")
    if futility:
        notes.append(
            "A test is rejected once its chance of ever being accepted falls to "
            f"{percent(futility)}."
        )
    return notes


def classical(words: Words, risks: tuple[float, float], means: tuple[float, float]) -> str:
    return (
        f"A system at the requirement passes {chance(risks[0])} of the time "
        f"({risk_name('classical_consumer_risk')}), and its test takes {_mean(words, means[0])} on "
        f"average. One at the objective fails {chance(risks[1])} of the time "
        f"({risk_name('classical_producer_risk')}), and takes {_mean(words, means[1])}."
    )


def risks_exceeded(risks: Mapping[str, tuple[float, float]]) -> Caution:
    faults = (
        f"The true {risk_name(key)} is {chance(true)}, above the {percent(asked)} asked for."
        for key, (true, asked) in risks.items()
    )
    return Caution("risk-exceeded", sentences(*faults, "Adjust the lines to meet both risks."))


def directors_cells(table: pd.DataFrame) -> pd.DataFrame:
    """Each limit is rounded towards going on, so that no decision is taken too soon."""
    rejects = ["–" if math.isnan(x) else length_of(x, "", "down") for x in table["reject_by"]]
    accepts = ["–" if math.isnan(x) else length_of(x) for x in table["accept_at"]]
    return table.assign(reject_by=[*rejects[:-1], "any time"], accept_at=accepts).astype(str)


def compared(words: Words, plans: Iterable[tuple[str, float, float]]) -> str:
    word = words.scale.word(words.exposure_unit)
    each = (f"{usual_length(mean, longest, word)} for “{name}”" for name, mean, longest in plans)
    return f"The mean length is {listing(each)}."


def go_on(
    words: Words, now: float, accept: float, reject_by: float | None, passing: float | None
) -> tuple[str, str]:
    """`reject_by` is None where one more failure rejects at any time."""
    word = words.scale.word(words.exposure_unit)
    target = words.length(accept)  # as in the table, and never too soon
    if reject_by is None:
        danger = "One more failure would reject."
    elif reject_by > now:
        danger = f"Another failure by {length_of(reject_by, word, 'down')} would reject."
    else:
        danger = "One more failure would not yet reject."
    hope = "" if passing is None else f"The chance of still passing is {chance(passing)}."
    return f"Continue: accept at {target} if nothing more fails.", sentences(danger, hope)


def accepted(words: Words, at: float, failures: int) -> str:
    length = words.length(at)
    return f"Accept: the test reached {length} with {failure_count(failures)}."


def rejected(words: Words, at: float, failures: int) -> str:
    return f"Reject: the test had {failure_count(failures)} by {words.given_length(at)}."


def failed_after(late: int) -> Caution:
    return Caution(
        "failed-after-accept",
        f"The test went on after its accept, and had {failure_count(late)} more. The decision "
        "leaves them out, so analyse the whole result before relying on it.",
    )
