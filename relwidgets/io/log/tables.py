"""Which of a source's tables is the log, and which holds its exposure."""

import re

from ...core.errors import InputError
from ...core.wording import quoted
from ..tables import headers, labels, opening
from ..tables.headers import Vocabulary
from ..tables.table import Table

EXPOSURE = Vocabulary(headers.EXPOSURE)
_EXPOSURE_SHEET = re.compile(r"exposure|usage|mileage|miles|hours|total|units|vehicles|fleet", re.I)


def fit(table: Table, known: Vocabulary) -> int:
    """3 for surely a log; 2 for any table of times; 1 if its sheet's name suggests exposure."""
    if not opening.has(table, known, "time"):
        return 0
    if any(opening.has(table, known, role) for role in ("mode", "event", "severity")):
        return 3
    return 1 if _EXPOSURE_SHEET.search(table.sheet) else 2


def exposure_table(
    tables: list[Table], sheet: str | bool | None, known: Vocabulary
) -> Table | None:
    if sheet is False:
        return None
    if isinstance(sheet, str):
        return opening.on_sheet(tables, sheet, "exposure_sheet")[-1]
    found = [
        table
        for table in tables
        if len(table.numbers)
        and fit(table, known) < 3
        and (
            opening.has(table, EXPOSURE, "exposure")
            or any(labels.is_phase(h.split()[0]) for h in table.headers)
        )
    ]
    # A second sheet of plain times may be more failures, so it must say that it is exposure.
    clear = [t for t in found if fit(t, known) < 2 or not t.sheet]
    if len(found) > len(clear) or len(found) > 1:
        raise InputError(
            f"It is not clear whether {quoted(found[-1].sheet)} holds the exposure.",
            "exposure_sheet",
            "Name that sheet with exposure_sheet=, or give exposure_sheet=False.",
        )
    return clear[0] if clear else None
