"""What the columns of a table of exposure could be."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

import numpy as np

from ....core.kernels.compiled import Integers
from ...doubts import Keywords
from ...files.sheet import Column, as_text
from ...tables import dates, headers, hints, labels
from ...tables.table import FileTable
from ...tables.wide import side_by_side
from ..exposure import NAMING
from ..rows import combined
from .options import AGAINST, OPEN, PLAIN, Option
from .survey import Survey, is_edge, numbers_in
from .times import is_dated

_FIRST = re.compile(r"\b(start|begin|beginning|first|initial|opening|from)\b")
_LAST = re.compile(r"\b(end|ending|finish|last|final|closing|to|odometer|odo|reading|meter)\b")
Layout = tuple[dict[int, str], float, int]  # the role of each place; a cost; a standing


def _naming(survey: Survey, chosen: Keywords, table: FileTable) -> tuple[dict[str, str], bool]:
    """Return the columns that name units, phases and variants, and whether any are the log's."""
    found: dict[str, str] = {}
    about = False
    for role in NAMING:
        own, free = survey.column(chosen, role), [c for c in table.columns if c.header not in found]
        names = {labels.likeness(as_text(cell)) for cell in own.values} if own else set()
        headed = [c for c in free if headers.rank(c.header, headers.LOG[role]) is not None]
        headed = [c for c in free if own and c is table.named(own.header)] or headed
        holding = [
            column
            for column in headed or free
            if 2 * len(names & {labels.likeness(as_text(c)) for c in column.values})
            >= len(names)
            > 0
        ]
        about |= bool(holding) and (role == "unit" or not chosen["unit"])
        if holding or headed:
            found[(holding or headed)[0].header] = role
    return found, about


def _by_owner(
    survey: Survey,
    chosen: Keywords,
    table: FileTable,
    numeric: list[Column],
    naming: dict[str, str],
) -> dict[str, list[Column]]:
    """Group the columns by the phase or the unit that their headers name, if they do."""
    for role in ("phase", "unit"):
        if role in naming.values():
            continue
        own = survey.column(chosen, role)
        names = sorted(map(as_text, own.values), key=len, reverse=True) if own else []
        found: dict[str, list[Column]] = {}
        if role == "phase" and own:
            tiers = {"exposure": headers.EXPOSURE["exposure"]}
            plain = [
                c
                for c in numeric
                if not re.search(f"{_FIRST.pattern}|{_LAST.pattern}", headers.words(c.header))
            ]
            names += side_by_side(replace(table, columns=plain), tiers)
            names += [word for c in numeric for word in c.header.split() if labels.is_phase(word)]
        for column in numeric:
            for name in names[:200]:
                if re.search(rf"(?<![^\W_]){re.escape(name)}(?![^\W_])", column.header, re.I):
                    found.setdefault(name, []).append(column)
                    break
        if found:
            found |= _owners_with_no_failure(found, numeric)
        if found and len(set(map(len, found.values()))) == 1:
            return found
    return {"": numeric}


def _owners_with_no_failure(
    found: dict[str, list[Column]], numeric: list[Column]
) -> dict[str, list[Column]]:
    """Return "V9" for "V9 start" and "V9 end", where "V1 start" and "V1 end" are known."""
    name, columns = next(iter(found.items()))
    taken = [column for own in found.values() for column in own]
    more: dict[str, list[Column]] = {}
    for known in columns:
        before, after = re.split(re.escape(name), known.header, maxsplit=1, flags=re.I)
        for column in numeric:
            same = re.fullmatch(f"{re.escape(before)}(.+){re.escape(after)}", column.header, re.I)
            if same and column not in taken and not _is_beside(column):
                more.setdefault(same[1], []).append(column)
    return more


def _is_beside(column: Column) -> bool:
    """Whether a column is plainly no unit's or period's exposure."""
    calendar = re.search(r"\b(total|sum|all|year|month|week|day)\b", headers.words(column.header))
    return bool(calendar) or hints.is_aside(column.header)


def layouts_of(survey: Survey, chosen: Keywords, table: FileTable, told: bool) -> list[Option]:
    naming, about = _naming(survey, chosen, table)
    free = [column for column in table.columns if column.header not in naming]
    if dated := is_dated(survey, chosen):
        owners = {"": list(filter(dates.holds_dates, free))}
    else:
        numeric = [column for column in free if numbers_in(column) is not None] or [
            c for c in free if headers.rank(c.header, headers.EXPOSURE["exposure"]) is not None
        ]
        owners = _by_owner(survey, chosen, table, numeric, naming)
    lone = len(table.numbers) == 1 and not ("unit" in naming.values() and chosen["unit"])
    if not (
        told
        or about
        or lone
        or (
            "" not in owners
            and "unit" not in naming.values()
            and (chosen["phase"] or chosen["unit"])
        )
    ):
        return []
    time = survey.column(chosen, "time")
    odometer = bool(time and headers.among(time.header, headers.ODOMETER))
    keys = (column.codes for column in table.columns if column.header in naming)
    groups = combined(np.zeros(len(table.numbers), dtype=np.int64), *keys)
    (owner, first), *_ = owners.items()
    layouts = _periods(first) if dated else _measures(first, bool(owner), odometer, groups)
    own = survey.column(chosen, "unit" if "unit" not in naming.values() else "phase")
    logged = {labels.likeness(as_text(cell)) for cell in own.values} if own else set()
    # A header that is all of an unknown name may be a unit with no failure, or something else.
    unsure = any(
        labels.likeness(name) not in logged
        and name == columns[0].header
        and not labels.is_phase(name)
        for name, columns in owners.items()
        if name
    )
    why = f"It is not clear which columns{table.place or ' of the second table'} give the exposure."
    return [
        Option(
            {
                "exposure_columns": naming
                | {
                    columns[place].header: f"{role} of {name}" if name else role
                    for name, columns in owners.items()
                    for place, role in places.items()
                }
            },
            cost,
            max(standing, OPEN) if unsure else standing,
            why=why,
        )
        for places, cost, standing in layouts
        if standing == PLAIN or told or about or owner
    ]


def _periods(columns: list[Column]) -> Iterator[Layout]:
    for (a, first), (b, last) in permutations(enumerate(columns), 2):
        edges = is_edge(first.header, "first") and is_edge(last.header, "last")
        if edges or (dates.glance(first) <= dates.glance(last)).all():
            yield {a: "start", b: "end"}, 0.0, PLAIN if edges or len(columns) == 2 else OPEN


def _measures(columns: list[Column], wide: bool, odometer: bool, groups: Integers) -> list[Layout]:
    """A distance is a column of its own, or lies between two readings. It is never the last one."""
    names = [headers.words(column.header) for column in columns]
    values = [np.array([np.nan]) if (own := numbers_in(c)) is None else own for c in columns]
    aside = [hints.is_aside(column.header) for column in columns]
    found: list[Layout] = []
    order = np.argsort(groups, kind="stable")
    repeats = np.diff(groups[order]) == 0
    for a, b in permutations(range(min(len(columns), 12)), 2):
        headed = bool(_FIRST.search(names[a]) and _LAST.search(names[b]))
        if headed or not (values[a] > values[b]).any():
            spans = values[b] - values[a]
            third = (own for at, own in enumerate(values) if at not in (a, b))
            checked = not _LAST.search(names[a]) and any(np.allclose(own, spans) for own in third)
            standing = PLAIN if headed else AGAINST if aside[a] or aside[b] else OPEN
            found.append(({a: "start", b: "end"}, 0.0 if headed else 0.3 - 0.2 * checked, standing))
    paired = any(standing == PLAIN for *_, standing in found)
    for at, column in enumerate(columns):
        read = bool(_LAST.search(names[at]))
        plain = wide or headers.rank(column.header, headers.EXPOSURE["exposure"]) is not None
        rises = (
            len(values[at]) == len(order) and not (np.diff(values[at][order]) < 0)[repeats].any()
        )
        repeated = bool(repeats.any() and rises)
        if paired or aside[at]:
            found.append(({at: "exposure"}, 0.5, AGAINST))
        elif read and rises and (odometer or repeated or re.search("odo|reading|meter", names[at])):
            found.append(({at: "end"}, 0.2 * repeated, OPEN if repeated else PLAIN))
            found += [({at: "reading"}, 0.01, OPEN)] * repeated
            found.append(({at: "exposure"}, 1.0, AGAINST))
        else:
            found.append(({at: "exposure"}, 0.0 if plain else 0.5, PLAIN if plain else OPEN))
            found += [({at: "reading"}, 0.6, OPEN)] * repeated
            found += [({at: "end"}, 0.7, OPEN)] * (rises and (odometer or repeated or not plain))
    # Months may be side by side, each with its distance or its reading.
    each = [at for at, column in enumerate(columns) if not _is_beside(column)]
    if len(each) > 1 and not wide:
        found += [
            (dict.fromkeys(each, role), 0.25 if odometer == (role == "reading") else 0.7, OPEN)
            for role in ("exposure", "reading")
        ]
    if paired:
        found = [(own, cost, PLAIN if s == PLAIN else AGAINST) for own, cost, s in found]
    return found
