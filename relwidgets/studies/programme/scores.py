"""Which values of a column are final scores. An incident with any other is not yet scored.

A column's entry holds true or false for each value. One that it lacks came in a later workbook.
"""

import json
from collections.abc import Mapping

from ...core.programme.records import looks_final
from ...core.wording import likeness
from ...io.study.entries import Entry, Origin
from ..data.ticks import decided
from ..framework.fields import Field, Role
from ..framework.scope import Scope
from ..framework.view import Editor
from . import boxes

PREFIX = "final"


def stated(scope: Scope, header: str) -> dict[str, bool] | None:
    entry = scope.own(boxes.name_of(PREFIX, header))
    return decided(entry.text) if entry else None


def in_force(scope: Scope, header: str, counts: Mapping[str, int]) -> dict[str, bool]:
    return stated(scope, header) or {value: looks_final(value) for value in counts}


def new_values(scope: Scope, header: str, counts: Mapping[str, int]) -> list[str]:
    """Return those that need a question. A word such as "Pending" needs none."""
    known = set(map(likeness, in_force(scope, header, counts)))
    return [value for value in counts if likeness(value) not in known and looks_final(value)]


def enter(edit: Editor, header: str, ticks: Mapping[str, bool], origin: Origin) -> None:
    edit.put(boxes.name_of(PREFIX, header), Entry(json.dumps(ticks), origin))


def field(scope: Scope, header: str, counts: Mapping[str, int]) -> Field:
    ticks = in_force(scope, header, counts)
    known = set(map(likeness, ticks))
    values = {value: counts.get(boxes.spelt(value, counts), 0) for value in ticks}
    return Field(
        header,
        "Untick a value that means “not yet scored”. Its incidents are then answered both ways.",
        boxes.name_of(PREFIX, header),
        "ticks",
        default=json.dumps(ticks),
        options=boxes.options(
            values | {v: n for v, n in counts.items() if likeness(v) not in known}
        ),
        role=Role.VIEW,
        form=PREFIX,
    )
