"""Which of a source's tables is the log, and which holds its exposure."""

import re

from ...core.wording import quoted
from ..doubts import Answer, Keywords, Question
from ..files.sheet import as_text
from ..tables import dates, headers, labels, opening, roles
from ..tables.headers import Vocabulary
from ..tables.table import Table
from .periods import date_columns, is_edge

EXPOSURE = Vocabulary(headers.EXPOSURE | headers.PERIOD)
_EXPOSURE_SHEET = re.compile(r"exposure|usage|mileage|miles|hours|total|units|vehicles|fleet", re.I)
_OTHER_HOURS = re.compile(r"labou?r|repair|down|cost|staff|crew|overtime|plan|budget", re.I)


def fit(table: Table, known: Vocabulary) -> int:
    """3 for surely a log; 2 for any table of times; 1 if its sheet's name suggests exposure."""
    dated = not opening.has(table, known, "time")
    if dated and (not any(map(dates.holds_dates, table.columns)) or _lists_periods(table)):
        return 0
    if any(opening.has(table, known, role) for role in ("mode", "event", "severity")):
        return 2 if dated else 3
    return 1 if dated or _EXPOSURE_SHEET.search(table.sheet) else 2


def _lists_periods(table: Table) -> bool:
    """Whether a table has two columns of dates, named as the ends of a period or on their own."""
    columns = date_columns(table)
    named = all(any(is_edge(c.header, end) for c in columns) for end in headers.PERIOD)
    return len(columns) == 2 and (named or len(table.columns) <= 3)


def log_table(tables: list[Table], known: Vocabulary, given: Keywords) -> Table:
    apart = None if "exposure" in given else given.get("exposure_sheet")
    others = [table for table in tables if table.sheet != apart]
    return opening.choose(others or tables, given.get("sheet"), lambda table: fit(table, known))


def given_table(given: Keywords, keyword: str) -> Table | None:
    """The table of a second source."""
    tables = given.get(keyword)
    if not (isinstance(tables, list) and tables and isinstance(tables[0], Table)):
        return None
    sheet = given.get("exposure_sheet")
    sheet = sheet if isinstance(sheet, str) else None
    return opening.choose(tables, sheet, _fit_as_exposure, "exposure_sheet")


def _fit_as_exposure(table: Table) -> int:
    if len(date_columns(table)) < 2 and not _has_exposure(table):
        return 0
    return 2 if _EXPOSURE_SHEET.search(table.sheet) else 1


def _has_exposure(table: Table) -> bool:
    phases = any(labels.is_phase(header.split()[0]) for header in table.headers)
    return phases or opening.has(table, EXPOSURE, "exposure")


def beside(
    tables: list[Table], log: Table, found: roles.Roles, known: Vocabulary, given: Keywords
) -> Table | None:
    """The table of exposure, or of periods watched, that lies in the same source as the log."""
    sheet = given.get("exposure_sheet")
    others = [table for table in tables if table is not log]
    if sheet is False:
        return None
    if isinstance(sheet, str):
        return opening.on_sheet(others, sheet, "exposure_sheet")[-1]
    dated = dates.holds_dates(found["time"])
    candidates = [
        table
        for table in others
        if len(table.numbers)
        and not table.hidden
        and not _OTHER_HOURS.search(table.sheet)
        and (_lists_periods(table) if dated else fit(table, known) < 3 and _has_exposure(table))
        and _is_about(table, found)
    ]
    # A second sheet of plain times may be more failures, so it must say that it is exposure.
    clear = [t for t in candidates if fit(t, known) < 2 or not t.sheet]
    if len(candidates) > len(clear) or len(candidates) > 1:
        raise Question(
            f"It is not clear whether {quoted(candidates[-1].sheet)} holds the exposure.",
            "exposure_sheet",
            [
                *(
                    Answer(f"{quoted(t.sheet)} holds the exposure", {"exposure_sheet": t.sheet})
                    for t in candidates[:6]
                ),
                Answer("no other sheet does", {"exposure_sheet": False}),
            ],
        )
    return clear[0] if clear else None


def _is_about(table: Table, in_log: roles.Roles) -> bool:
    """Whether a table names what the log does, or has a single row for a single unit."""
    for role in ("unit", "variant", "phase"):
        if role in in_log:
            names = {labels.likeness(as_text(cell)) for cell in in_log[role].values}
            cells = [*table.headers, *(c for column in table.columns for c in column.values)]
            if role == "unit":
                own = roles.assign(table, Vocabulary(headers.EXPOSURE), only=["unit"]).get("unit")
                column = table.named(in_log[role].header) or own
                cells = list(column.values) if column else [c for c in cells if type(c) is str]
            if names & {labels.likeness(as_text(cell)) for cell in cells}:
                return True
            if len(names) > 1:
                return False
    if len(table.numbers) == 1:
        return not opening.has(table, EXPOSURE, "unit") or "unit" not in in_log
    return "unit" not in in_log and "phase" in in_log and opening.has(table, EXPOSURE, "phase")
