"""Which table is the log, which holds its exposure, and what that table's columns could be."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

import numpy as np

from ....core.errors import InputError
from ....core.wording import named, quoted
from ...doubts import Keywords
from ...files.sheet import Column, as_text
from ...tables import dates, headers, hints, labels, opening
from ...tables.headers import Vocabulary
from ...tables.table import Table
from ...tables.wide import side_by_side
from ..exposure import NAMING
from .options import AGAINST, OPEN, PLAIN, Option
from .survey import Survey, is_edge, numbers_in
from .times import is_dated

EXPOSURE = Vocabulary(headers.EXPOSURE | headers.PERIOD)
_EXPOSURE_SHEET = re.compile(r"exposure|usage|mile|odom|hours|total|units|vehicles|fleet", re.I)
_OTHER_HOURS = re.compile(r"labou?r|repair|down|cost|staff|crew|overtime|plan|budget", re.I)
_FIRST = re.compile(r"\b(start|begin|beginning|first|initial|opening|from)\b")
_LAST = re.compile(r"\b(end|ending|finish|last|final|closing|to|odometer|odo|reading|meter)\b")
Layout = tuple[dict[int, str], float, int]  # the role of each place; a cost; a standing


def fit(table: Table, known: Vocabulary) -> int:
    """3 for surely a log; 2 for any table of times; 1 if its sheet's name suggests exposure."""
    dated = not opening.has(table, known, "time")
    if dated and (not any(map(dates.holds_dates, table.columns)) or _lists_periods(table)):
        return 0
    if dated and opening.has(table, Vocabulary(headers.MODES), "fef"):
        return 0
    if any(opening.has(table, known, role) for role in ("mode", "event", "severity")):
        return 2 if dated else 3
    return 1 if dated or _EXPOSURE_SHEET.search(table.sheet) else 2


def _lists_periods(table: Table) -> bool:
    """Whether a table has two columns of dates, named as the ends of a period or on their own."""
    columns = list(filter(dates.holds_dates, table.columns))
    edges = all(any(is_edge(c.header, end) for c in columns) for end in headers.PERIOD)
    return len(columns) == 2 and (edges or len(table.columns) <= 3)


def logs(tables: list[Table], given: Keywords) -> list[tuple[Table, Option]]:
    """Return each table that could be the log."""
    known, sheet = opening.vocabulary(headers.LOG, given), given.get("sheet")
    apart = None if "second_tables" in given else given.get("exposure_sheet")
    found = [table for table in tables if table.sheet != apart] or tables
    shown = (
        opening.visible(found, "sheet")
        if sheet is None
        else opening.on_sheet(found, sheet, "sheet")
    )
    best = max(fit(table, known) for table in shown)
    found = [table for table in shown if fit(table, known) == best]
    sheets = list(dict.fromkeys(table.sheet for table in found))
    if len(sheets) == 1:
        table = opening.choose(found, sheets[0], lambda table: fit(table, known))
        return [(table, Option({"sheet": table.sheet} if table.sheet else {}))]
    why = f"The sheets {named(sheets)} could each hold the data."
    found.sort(key=lambda table: -len(table.numbers))
    return [
        (table, Option({"sheet": table.sheet}, 0.2 * at, OPEN, True, why))
        for at, table in enumerate(found[:12])
        if len(table.numbers)
    ]


def second_table(
    tables: list[Table], log: Table, settings: Keywords, given: Keywords
) -> Table | None:
    """Return the table of exposure that a reading's settings name."""
    sheet = settings.get("exposure_sheet")
    if not settings.get("exposure_columns"):
        return None
    if settings.get("second_source") and "second_tables" not in given:
        keyword = settings["second_source"]
        raise InputError("was a second file when this reading was made. Give it again.", keyword)
    others = given.get("second_tables") or [table for table in tables if table is not log]
    return opening.on_sheet(others, sheet or "", "exposure_sheet")[-1] if sheet or others else None


def exposure(survey: Survey, chosen: Keywords) -> list[Option]:
    given, none = survey.given, Option({}, typed={"exposure_sheet": False})
    sheet, seconds = given.get("exposure_sheet"), given.get("second_tables")
    others = seconds or [table for table in survey.tables if table is not survey.table]
    told = bool(seconds) or isinstance(sheet, str) or "exposure_columns" in given
    if isinstance(sheet, str):
        others = opening.on_sheet(others, sheet, "exposure_sheet")[-1:]
    elif not told:
        typed = "observed" in given or not isinstance(given.get("exposure", {}), dict)
        if sheet is False or typed or not chosen["time"] or survey.ends(chosen).any():
            return [Option({})]
        others = [t for t in others if not t.hidden and not _OTHER_HOURS.search(t.sheet)]
    known, options = opening.vocabulary(headers.LOG, given), []
    for table in others:
        if not len(table.numbers) or not (told or fit(table, known) < 3):
            continue
        own = {"exposure_sheet": table.sheet} if table.sheet else {}
        if "exposure_columns" in given:
            return [Option(own, typed={})]
        layouts = _layouts(survey, chosen, table, told)
        # A second sheet of plain times may be more failures, so it must say that it is exposure.
        unclear = not told and fit(table, known) == 2 and table.sheet and len(layouts) < 3
        for one in layouts:
            named_ = own | (dict(one.chosen) if one.standing != PLAIN or not own else {})
            one = replace(one, chosen=own | dict(one.chosen), typed=named_)
            why = f"It is not clear whether {quoted(table.sheet)} holds the exposure."
            options.append(
                replace(one, standing=max(one.standing, OPEN), blind=True, why=why)
                if unclear
                else one
            )
    if told and not options:
        raise InputError(
            f"No column{others[0].place} holds the exposure, or the first and last days watched. "
            "Name one “exposure”, or two “from” and “to”."
            if others
            else "The source has no second table.",
            "exposure",
        )
    if told or not options:
        return options or [Option({})]
    plain = any(one.standing == PLAIN for one in options)
    return [*options, replace(none, cost=1.5, standing=AGAINST if plain else OPEN)]


def _naming(survey: Survey, chosen: Keywords, table: Table) -> tuple[dict[str, str], bool]:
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
    survey: Survey, chosen: Keywords, table: Table, numeric: list[Column], naming: dict[str, str]
) -> dict[str, list[Column]]:
    """Group the columns by the phase or the unit that their headers name, if they do."""
    for role in ("phase", "unit"):
        if role in naming.values():
            continue
        own = survey.column(chosen, role)
        names = sorted(map(as_text, own.values), key=len, reverse=True) if own else []
        found: dict[str, list[Column]] = {}
        if role == "phase":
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
        if found and len(set(map(len, found.values()))) == 1:
            return found
    return {"": numeric}


def _layouts(survey: Survey, chosen: Keywords, table: Table, told: bool) -> list[Option]:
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
    keys = [column.codes for column in table.columns if column.header in naming]
    repeated = len(set(zip(*keys, strict=True))) < len(table.numbers) > 1
    (owner, first), *_ = owners.items()
    layouts = _periods(first) if dated else _measures(first, bool(owner), odometer, repeated)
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
            standing,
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


def _measures(columns: list[Column], wide: bool, odometer: bool, repeated: bool) -> list[Layout]:
    """A distance is a column of its own, or lies between two readings. It is never the last one."""
    names = [headers.words(column.header) for column in columns]
    values = [np.array([np.nan]) if (own := numbers_in(c)) is None else own for c in columns]
    aside = [hints.is_aside(column.header) for column in columns]
    found: list[Layout] = []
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
        if paired or aside[at]:
            found.append(({at: "exposure"}, 0.5, AGAINST))
        elif read and (odometer or repeated or re.search("odo|reading|meter", names[at])):
            found.append(({at: "end"}, 0.2 * repeated, OPEN if repeated else PLAIN))
            found += [({at: "reading"}, 0.01, OPEN)] * repeated
            found.append(({at: "exposure"}, 1.0, AGAINST))
        else:
            found.append(({at: "exposure"}, 0.0 if plain else 0.5, PLAIN if plain else OPEN))
            found += [({at: "reading"}, 0.6, OPEN)] * (repeated and (odometer or not plain))
            found += [({at: "end"}, 0.7, OPEN)] * (odometer or not plain)
    if paired:
        found = [(own, cost, PLAIN if s == PLAIN else AGAINST) for own, cost, s in found]
    return found
