"""The earlier reviews, kept as they were presented."""

import json
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from ...core.programme.review import RequirementStatus, shown
from ...core.wording import chance
from ...plots.canvas import with_unit
from ...plots.forest import forest_content, forest_figure
from ..framework.view import Figure, Listing, column

_MOST_SHOWN = 12


class Presented(NamedTuple):
    """One requirement at one review. `all_met` is the chance of meeting every one."""

    review: int
    label: str
    name: str
    is_availability: bool
    requirement: float
    estimate: float
    low: float
    high: float
    probability: float
    all_met: float


def presented(table: pd.DataFrame) -> list[Presented]:
    """Return what to keep of a programme's `history`, to which each row's label has been added."""
    return [Presented(*row) for row in table[list(Presented._fields)].astype(object).to_numpy()]


def written(rows: Sequence[Presented]) -> str:
    return json.dumps([one._asdict() for one in rows])


def rows_in(text: str) -> list[Presented] | None:
    """Return the rows that an entry holds, or None if it is damaged."""
    try:
        rows = [Presented(**one) for one in json.loads(text or "[]")]
        sound = all(
            isinstance(one.review, int)
            and isinstance(one.label, str)
            and isinstance(one.name, str)
            and all(0 < x < 1e40 for x in (one.requirement, one.estimate, one.low, one.high))
            and all(0 <= x <= 1 for x in (one.probability, one.all_met))
            for one in rows
        )
    except (ValueError, TypeError, RecursionError):
        return None
    return rows if sound else None


def _title(one: Presented) -> str:
    return f"{one.review}. {one.label}" if one.label else f"Review {one.review}"


def table(rows: Sequence[Presented], unit: str) -> Listing | None:
    """Return a row for each review, the latest first, with each requirement's chance."""
    reviews = {one.review: one for one in rows}
    if len(reviews) < 2:
        return None
    numbers = sorted(reviews, reverse=True)
    said = {
        (
            one.review,
            one.name,
        ): f"{chance(one.probability)} at {shown(one.estimate, one.is_availability)}"
        for one in rows
    }
    each = [reviews[number] for number in numbers]
    columns = [
        column("Review", [_title(one) for one in each]),
        column("All met", [one.all_met for one in each], chance),
        *(
            column(name, [said.get((number, name), "–") for number in numbers])
            for name in dict.fromkeys(one.name for one in rows)
        ),
    ]
    title = "Each review as it was presented: the chance met, at the estimate"
    return Listing(with_unit(title, unit and f"MTBFs in {unit}"), columns, pd.DataFrame(rows))


def plot(rows: Sequence[Presented], now: RequirementStatus, unit: str) -> Figure | None:
    own = [
        one for one in rows if (one.name, one.is_availability) == (now.name, now.is_availability)
    ]
    if len(own := own[-_MOST_SHOWN:]) < 2:
        return None
    content = forest_content(
        f"{now.name} as each review presented it, with 80% ranges",
        [_title(one) for one in own],
        {"Estimate": [[getattr(one, name) for one in own] for name in ("estimate", "low", "high")]},
        "Availability" if now.is_availability else with_unit("MTBF", unit),
        line=("Requirement", now.requirement),
        log=not now.is_availability,
    )
    return Figure(forest_figure, content, 200)
