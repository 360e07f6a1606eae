"""The sentences about several sources of evidence."""

from collections.abc import Sequence

import pandas as pd

from ...cautions import Caution
from ...wording import (
    chance,
    counted,
    failure_count,
    figure,
    joined,
    listing,
    percent,
    quoted,
    with_opening,
)
from .. import text as belief_text
from ..direct_test import DirectTest
from ..scales import Scale
from .entries import EarlierTest, Expert


def method(experts: Sequence[Expert], tests: Sequence[EarlierTest]) -> str:
    said = []
    if len(experts) > 1:
        said.append(f"The curves of {len(experts)} experts are averaged by their weights.")
    elif experts:
        said.append("The belief starts from one expert's judgement.")
    if len(tests) > 1:
        said.append(
            f"The {len(tests)} tests are counted in order, oldest first. Each one's weight scales "
            "its failures and its length, and its change is applied before the next."
        )
    elif tests:
        said.append("One test is counted, with its failures and its length scaled by its weight.")
    if experts and tests:
        said.append(
            "A judgement is taken to describe the system as it was in the first test, and not to "
            "rest on any test listed here."
        )
    return " ".join(said)


def says(source: Expert | EarlierTest) -> str:
    if isinstance(source, EarlierTest):
        return source.scale.result(source.failures, source.length)
    own = [note for note in source.belief.notes if not isinstance(note, Caution)]
    said = _without_heading(joined(" ", [*own, *_limits(source)]))
    return with_opening(said, lambda s: s[:1].upper() + s[1:]) or source.belief.verdict().headline


def _without_heading(note: str) -> str:
    return with_opening(note, lambda opening: opening.removeprefix("Evidence: "))


def _limits(expert: Expert) -> list[str]:
    if expert.outside_limits is None:
        return []
    ends = {"below": expert.lowest, "above": expert.highest}
    stated = expert.belief.scale.stated
    sides = (f"{side} " + stated(end) for side, end in ends.items() if end is not None)
    opening = f"The fit puts {chance(expert.outside_limits)} "
    return [opening + joined(" or ", sides) + ", which was called impossible."]


def change(test: EarlierTest) -> str:
    return test.change.describe(one_shot=test.one_shot) if test.change else ""


def expert_note(expert: Expert, share: float) -> str:
    return f"{quoted(expert.name)}, with {percent(round(share, 4))} of the pool: " + says(expert)


def test_note(test: EarlierTest, start: str) -> str:
    """`start` words the first test together with the prior that the chain starts from."""
    result = _without_heading(start) or says(test) + "."
    weight = () if start and test.one_shot else belief_text.weighted(test.weight)
    then = (f"Then: {change(test)}", *test.change.notes) if test.change else ()
    return joined(" ", [f"{quoted(test.name)}:", result, *weight, *then])


def about(name: str, caution: Caution) -> Caution:
    return Caution(caution.code, f"About {quoted(name)}: " + caution.text)


def breaks_limits(expert: Expert) -> Caution:
    remedy = "Move the judgements away from the limit, or relax it."
    return about(expert.name, Caution("outside-limits", joined(" ", [*_limits(expert), remedy])))


def experts_disagree(pairs: Sequence[tuple[Expert, Expert]], level: float) -> Caution:
    gaps = listing(f"{quoted(low.name)} is below {quoted(high.name)}" for low, high in pairs)
    return Caution(
        "experts-disagree",
        f"The experts disagree: {gaps}, with no overlap in their {percent(level)} intervals. The "
        "pool keeps every view, so the weights matter. Compare the plans that they would give.",
    )


def conflict(
    name: str, test: DirectTest, median: float, tails: tuple[float, float], scale: Scale
) -> Caution:
    at_most, at_least = tails
    return Caution(
        belief_text.DISAGREES,
        f"{quoted(name)} conflicts with the sources before it. They put the median {scale.name} at "
        + scale.amount(median)
        + ", but it alone "
        + scale.own_result(test)
        + ". They gave a "
        f"{chance(min(tails))} chance to a result this {'poor' if at_least < at_most else 'good'}. "
        "If the system or the conditions changed, enter that change, or leave the older sources "
        "out.",
    )


def change_after_last(name: str) -> Caution:
    return Caution(
        "change-after-last",
        f"No test follows {quoted(name)}, so its change is applied to the final belief. Any change "
        "that you give for the coming test comes on top of it: do not count the same change twice.",
    )


def sources_cells(sources: pd.DataFrame, scale: Scale) -> pd.DataFrame:
    """Return the table of sources as text."""
    cells = sources.drop(columns="kind")
    for name in ("median", "low", "high"):
        cells[name] = sources[name].map(scale.amount)
    cells["weight"] = [percent(round(weight, 4)) for weight in sources["weight"]]
    cells["conflicts"] = sources["conflicts"].map({True: "yes", False: "no"})
    return cells


def expected(length: str, low: int, high: int, probability: float) -> str:
    if low == high:
        count = failure_count(low) if low else "no failures"
    else:
        count = f"{figure(low)} to {counted(high, 'failure')}"
    return (
        f"Then in {length} you would expect {count}. The chance of that is {chance(probability)}."
    )
