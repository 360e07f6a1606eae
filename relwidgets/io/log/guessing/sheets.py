"""Which table is the log, and which holds its exposure."""

import re
from dataclasses import replace

from ....core.errors import InputError
from ....core.wording import named, quoted
from ...doubts import Keywords
from ...tables import dates, headers, opening
from ...tables.headers import Vocabulary
from ...tables.table import FileTable
from .layouts import layouts_of
from .options import AGAINST, OPEN, PLAIN, Option
from .survey import Survey, is_edge, numbers_in

EXPOSURE = Vocabulary(headers.EXPOSURE | headers.PERIOD)
_EXPOSURE_SHEET = re.compile(r"exposure|usage|mile|odom|hours|total|units|vehicles|fleet", re.I)
_OTHER_HOURS = re.compile(r"labou?r|repair|down|cost|staff|crew|overtime|plan|budget", re.I)
_ALSO = "The sheet {} could hold failures too. If both do, put them in one table."


def fit(table: FileTable, known: Vocabulary) -> int:
    """3 for surely a log; 2 for any table of times; 1 if its sheet's name suggests exposure."""
    dated = not opening.has(table, known, "time")
    if dated and (not any(map(dates.holds_dates, table.columns)) or _lists_periods(table)):
        return 0
    if dated and opening.has(table, Vocabulary(headers.MODES), "fef"):
        return 0
    if any(opening.has(table, known, role) for role in ("mode", "event", "severity")):
        return 2 if dated else 3
    return 1 if dated or _EXPOSURE_SHEET.search(table.sheet) else 2


def _lists_periods(table: FileTable) -> bool:
    """Whether a table has two columns of dates, named as the ends of a period or on their own."""
    columns = list(filter(dates.holds_dates, table.columns))
    edges = all(any(is_edge(c.header, end) for c in columns) for end in headers.PERIOD)
    return len(columns) == 2 and (edges or len(table.columns) <= 3)


def logs(tables: list[FileTable], given: Keywords) -> list[tuple[FileTable, Option]]:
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
        # A sheet of times under other headers may hold failures too, unless it lists the units.
        rivals = [
            (
                other,
                Option({"sheet": other.sheet}, 1.0, OPEN, why=_ALSO.format(quoted(other.sheet))),
            )
            for other in shown
            if other.sheet != table.sheet and fit(other, known) == 2 and _repeats_units(other)
        ]
        return [(table, Option({"sheet": table.sheet} if table.sheet else {})), *rivals[:6]]
    why = f"The sheets {named(sheets)} could each hold the data."
    found.sort(key=lambda table: -len(table.numbers))
    return [
        (table, Option({"sheet": table.sheet}, 0.2 * at, OPEN, True, why))
        for at, table in enumerate(found[:12])
        if len(table.numbers)
    ]


def _repeats_units(table: FileTable) -> bool:
    names = [c.codes for c in table.columns if numbers_in(c) is None and not dates.holds_dates(c)]
    return len(table.numbers) > max(len(set(zip(*names, strict=True))), 1)


def second_table(
    tables: list[FileTable], log: FileTable, settings: Keywords, given: Keywords
) -> FileTable | None:
    """Return the table of exposure that a reading's settings name."""
    sheet = settings.get("exposure_sheet")
    if not settings.get("exposure_columns"):
        return None
    if settings.get("second_source") and "second_tables" not in given:
        keyword = settings["second_source"]
        raise InputError("was a second file when this reading was made. Give it again.", keyword)
    others = given.get("second_tables") or [table for table in tables if table is not log]
    if not (sheet or others):
        return None
    wanted = set(settings["exposure_columns"])
    found = opening.on_sheet(others, sheet or "", "exposure_sheet")
    return max(reversed(found), key=lambda table: len(wanted & set(table.headers)))


def exposure(survey: Survey, chosen: Keywords) -> list[Option]:
    given, none = survey.given, Option({}, typed={"exposure_sheet": False})
    sheet, seconds = given.get("exposure_sheet"), given.get("second_tables")
    others = seconds or [table for table in survey.tables if table is not survey.table]
    told = bool(seconds) or isinstance(sheet, str) or "exposure_columns" in given
    if isinstance(sheet, str):
        others = opening.on_sheet(others, sheet, "exposure_sheet")[-1:]
    elif not told:
        typed = "observed" in given or not isinstance(given.get("exposure", {}), dict)
        if sheet is False or typed or not chosen["time"]:
            return [Option({})]
        others = [t for t in others if not t.hidden and not _OTHER_HOURS.search(t.sheet)]
    known, options = opening.vocabulary(headers.LOG, given), []
    for table in others:
        if not len(table.numbers) or not (told or fit(table, known) < 3):
            continue
        own = {"exposure_sheet": table.sheet} if table.sheet else {}
        if "exposure_columns" in given:
            return [Option(own, typed={})]
        layouts = layouts_of(survey, chosen, table, told)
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
    if survey.ends(chosen).any():  # the sheet may list units that the log lacks
        why = "Another table could hold the exposure of more units."
        return [
            none,
            *(
                Option(o.chosen, o.cost + 0.5, max(o.standing, OPEN), why=why, typed=o.typed)
                for o in options
            ),
        ]
    plain = any(one.standing == PLAIN for one in options)
    return [*options, replace(none, cost=1.5, standing=AGAINST if plain else OPEN)]
