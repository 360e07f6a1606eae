"""What the tables of tests and of experts have in common."""

from collections.abc import Iterator, Mapping, Sequence

from ....core.beliefs.evidence.combined import MOST_SOURCES
from ....core.growth.table import Fault
from ....core.wording import quoted
from ...framework.fields import Field
from ...framework.tables import Values

COUNTED = Field(
    "Counted",
    "Type “no” to keep a row in the list without counting it.",
    "counted",
    "text",
    placeholder="yes",
)
NOT_COUNTED = "not counted"


def is_set_aside(row: Mapping[str, str]) -> bool:
    return row["counted"].strip().casefold() in ("no", "n", NOT_COUNTED)


def names_of(typed: Sequence[str], noun: str) -> list[str]:
    """Return the names, with one such as "Test 2" for each that was left blank."""
    return [name or f"{noun} {number}" for number, name in enumerate(typed, 1)]


def common_faults(cells: Values, noun: str) -> Iterator[Fault]:
    names = names_of(cells["name"], noun)
    if len(names) > MOST_SOURCES:
        yield Fault(MOST_SOURCES, "name", f"is one too many: the table holds {MOST_SOURCES}.")
    for row, name in enumerate(names[:MOST_SOURCES]):
        if name in names[:row]:
            yield Fault(row, "name", "is already in use. Give each row a name of its own.")
    for row, text in enumerate(cells["counted"]):
        if text.casefold() not in ("", "y", "yes", "counted"):
            yield Fault(row, "counted", f"must be “yes” or “no”; got {quoted(text)}.")
