"""Tick boxes that say which rows of a log count.

A column's entry is JSON that holds true or false for each value. A value that is in neither state,
such as a new score in a later file, must be asked about.
"""

import json
from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple
from urllib.parse import quote, unquote

from ...core.errors import InputError
from ...core.wording import likeness, quoted
from ...io.files.sheet import Column
from ...io.log.filters import value_counts
from ...io.log.reading import shown
from ...io.study.entries import Entry, Origin
from ...io.tables import dates, headers, hints, numbers
from ...io.tables.table import FileTable
from ..framework.fields import Field
from ..framework.scope import Scope
from ..framework.view import Editor, Prompt

PREFIX = "keep "
_MOST_VALUES, _MOST_UNFOLDED = 100, 8


class Filters(NamedTuple):
    """For each column with a box that is not ticked, the values that count and those that don't."""

    keep: dict[str, tuple[str, ...]]
    left_out: dict[str, tuple[str, ...]]


def name_of(header: str) -> str:
    return PREFIX + quote(header, safe=" ")


def decided(text: str) -> dict[str, bool] | None:
    """Return what an entry says of each value, or None if it is damaged."""
    try:
        found = json.loads(text or "{}")
    except (ValueError, RecursionError):
        return None
    sound = isinstance(found, dict) and all(isinstance(one, bool) for one in found.values())
    return found if sound else None


def in_force(scope: Scope) -> dict[str, dict[str, bool]]:
    """Return the ticks of each column that leaves something out."""
    listed = scope.own("filtered")
    entries = {
        unquote(n[len(PREFIX) :]): scope.own(n)
        for n in (listed.text if listed else "").split("|")
        if n
    }
    found = {header: decided(entry.text) or {} for header, entry in entries.items() if entry}
    return {header: own for header, own in found.items() if not all(own.values())}


def note_typed(edit: Editor) -> None:
    """List the columns that have ticks, since a part can read only the entries that it names."""
    start = edit.scope.key(PREFIX)
    names = sorted(
        PREFIX + key[len(start) :] for key in edit.scope.entries if key.startswith(start)
    )
    edit.put("filtered", Entry("|".join(names), Origin.DEFAULT) if names else None)


def enter(edit: Editor, header: str, ticks: Mapping[str, bool] | None) -> None:
    edit.put(name_of(header), None if ticks is None else Entry(json.dumps(ticks), Origin.USER))
    note_typed(edit)


def _is_usual(column: Column) -> bool:
    """Whether it looks like a score or a chargeability, which most users will want to see."""
    role = (r for r in headers.LOG if headers.rank(column.header, headers.LOG[r]) is not None)
    few = len(column.values) <= _MOST_UNFOLDED and numbers.glance(column) is None
    plain = dates.holds_dates(column) or hints.is_aside(column.header)
    return few and not plain and next(role, "severity") == "severity"


def fields(table: FileTable, scope: Scope) -> Iterator[Field]:
    active = in_force(scope)
    for column in table.columns:
        own = active.get(column.header)
        if own is None and not 1 < len(column.values) <= _MOST_VALUES:
            continue
        spelt = {likeness(value): value for value in own or ()}
        counts = value_counts(column).items()
        yield Field(
            column.header,
            "Only the rows with a ticked value count. Beside each is its number of rows.",
            name_of(column.header),
            "ticks",
            options={
                spelt.get(likeness(v), v): f"{v[:60] or '(empty)'} ({n:,})" for v, n in counts
            },
            folded=own is None and not _is_usual(column),
            form="filters",
        )


def questions(table: FileTable, scope: Scope) -> Iterator[Prompt]:
    """Ask about a filtered column that has gone, and about a value that is new."""
    active = in_force(scope)
    for header, own in active.items():
        known = set(map(likeness, own))
        if (column := table.named(header)) is None or column.header != header:
            moves = {
                f"It is now {quoted(one.header)}": partial(_move, header, one.header, own)
                for one in table.columns
                if one.header not in active
                and len(one.values) <= _MOST_VALUES
                and known & set(map(likeness, filter(None, value_counts(one))))
            }
            drop = {"Count the rows without it": partial(_move, header, "", own)}
            text = f"The rows were filtered by {quoted(header)}, and this file has no such column."
            yield Prompt(text, {**moves, **drop})
            continue
        for value, count in value_counts(column).items():
            if likeness(value) not in known:
                text = (
                    f"{quoted(header)} has the new value {shown([value])}, in {count:,} of its "
                    "rows. Do those rows count?"
                )
                yield Prompt(
                    text,
                    {
                        label: partial(_move, header, header, {**own, value: counts})
                        for label, counts in (("Count them", True), ("Leave them out", False))
                    },
                )


def _move(old: str, new: str, ticks: Mapping[str, bool], edit: Editor) -> None:
    enter(edit, old, None)
    if new:
        enter(edit, new, ticks)


def filters(table: FileTable, scope: Scope) -> Filters:
    """Return the filters for the values that this table has."""
    found = Filters({}, {})
    for header, own in in_force(scope).items():
        if (column := table.named(header)) is None:
            continue
        ticked = {likeness(value) for value, counts in own.items() if counts}
        if not ticked:
            raise InputError(f"No value of {quoted(header)} is ticked, so no row would count.")
        values = list(value_counts(column))
        present = tuple(value for value in values if likeness(value) in ticked)
        found.keep[header] = present or tuple(value for value, counts in own.items() if counts)
        found.left_out[header] = tuple(value for value in values if likeness(value) not in ticked)
    return found
