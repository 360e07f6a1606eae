"""`read_log`."""

import numbers
import re
from collections.abc import Iterable

import pandas as pd

from ...core import checks
from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.wording import stated
from .. import headers, labels, opening, roles
from ..events import END
from ..headers import Vocabulary
from ..opening import ColumnName, Reading
from ..source import Source
from ..table import Table, quoted
from . import clock, units
from .assembly import assemble
from .rows import SERIES, doubt_numbering, exposure_rows, log_rows

_EXPOSURE = Vocabulary(headers.EXPOSURE)
_EXPOSURE_SHEET = re.compile(r"exposure|usage|mileage|miles|hours|total|units|vehicles|fleet", re.I)


def read_log(
    source: Source,
    *,
    unit: ColumnName = None,
    phase: ColumnName = None,
    mode: ColumnName = None,
    time: str | None = None,
    event: ColumnName = None,
    count: ColumnName = None,
    variant: ColumnName = None,
    severity: ColumnName = None,
    end: ColumnName = None,
    times: str | None = None,
    gaps_from: str | None = None,
    censored: object = None,
    severities: str | Iterable[str] | None = None,
    exposure: Source | float | None = None,
    exposure_sheet: str | bool | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> FailureLog:
    """Read a log of failures. Where its meaning is in doubt, the error names the keyword to give.

    Args:
        source: A path, bytes, an open file, pasted text or a DataFrame.
        unit, phase, mode, time, event, count, variant, severity: The header of that column, if
            it is not a usual one. False means that there is none.
        end: Likewise, for a column that repeats each unit's exposure in the phase.
        times: "cumulative" from the start of each phase; "gaps" since the row before;
            "odometer" readings that run on across phases; or "lifetimes", a unit for each row.
        gaps_from: Whether a gap runs from the last row of the "unit", or of its own "mode".
        censored: The value in the event column that marks an end, such as 0 or 1.
        severities: Keep only the failures of these severities.
        exposure: A second source with each unit's exposure, or one number for every unit's phase.
        exposure_sheet: The sheet that holds the exposure, or False to look for none.
        sheet: The sheet that holds the log.
        decimal: "." or ",".
        encoding: The text's encoding, such as "cp1252".
        separator: The character between cells.
    """
    columns = {"unit": unit, "phase": phase, "mode": mode, "time": time, "event": event}
    columns |= {"count": count, "variant": variant, "severity": severity, "end": end}
    known = opening.vocabulary(headers.LOG, columns)
    return log_from(
        opening.open_tables(source, known, encoding, separator),
        known,
        times=times,
        gaps_from=gaps_from,
        censored=censored,
        severities=severities,
        exposure=(
            exposure
            if exposure is None or isinstance(exposure, int | float | numbers.Real)
            else opening.open_tables(exposure, _EXPOSURE, encoding)
        ),
        exposure_sheet=exposure_sheet,
        sheet=sheet,
        decimal=decimal,
    ).value


def fit(table: Table, known: Vocabulary) -> int:
    if not opening.has(table, known, "time"):
        return 0
    if any(opening.has(table, known, role) for role in ("mode", "event", "severity")):
        return 3
    return 1 if _EXPOSURE_SHEET.search(table.sheet) else 2


def log_from(
    tables: list[Table],
    known: Vocabulary,
    *,
    times: str | None = None,
    gaps_from: str | None = None,
    censored: object = None,
    severities: str | Iterable[str] | None = None,
    exposure: list[Table] | float | None = None,
    exposure_sheet: str | bool | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Reading[FailureLog]:
    for name, value, choices in (
        ("times", times, clock.CLOCKS),
        ("gaps_from", gaps_from, ("unit", "mode")),
    ):
        if value not in (None, *choices):
            raise InputError(f"must be one of {', '.join(choices)}; got {value!r}.", name)
    if severities is not None and (
        isinstance(severities, str) or not isinstance(severities, Iterable)
    ):
        severities = [str(severities)]

    others = [t for t in tables if exposure is not None or t.sheet != exposure_sheet]
    table = opening.choose(others or tables, sheet, lambda table: fit(table, known))
    found = roles.assign(table, known)
    roles.require(table, found, "time")
    second: Table | None
    if isinstance(exposure, list):
        second = _exposure_table(exposure, exposure_sheet, known) or exposure[0]
    else:
        rest = [other for other in tables if other is not table]
        second = None if exposure is not None else _exposure_table(rest, exposure_sheet, known)
    notes = [*table.notes, *opening.unread(tables, table, second), *roles.describe(table, found)]

    rows = log_rows(table, found, censored, decimal, notes)
    doubt_numbering(found, known.named, rows)
    notes += opening.note_duplicates(table)
    if second:
        notes.append(
            f"The exposure is from {quoted(second.sheet) if second.sheet else 'the second table'}."
        )
        rows = pd.concat(
            [rows, exposure_rows(second, found, rows, decimal, notes)], ignore_index=True
        )
    for role in ("variant", "unit", "phase", "severity"):
        labels.unify(rows, role, notes)
    rows["phase"] = rows["phase"].replace("", "1")

    header = found["time"].header
    declared = times or ("gaps" if gaps_from else clock.by_name(header))
    reading = declared or "cumulative"
    if not times and reading == "cumulative" and "unit" not in found and units.has_many_ends(rows):
        declared = reading = "lifetimes"
    rows = units.name_units(
        units.expand_counts(rows, reading, notes), named="unit" in found, times=reading, notes=notes
    )
    if isinstance(exposure, int | float | numbers.Real):
        rows = _with_exposure(rows, checks.positive("exposure", exposure), reading, notes)
    if rows.empty:
        raise InputError(f"The table{table.place} has no failures and no exposure.")
    if not declared:
        clock.doubt_gaps(rows, header)
        clock.doubt_odometer(rows, header, notes)
    if headers.words(header) == "interval end":
        notes.append(
            "The failures of each interval are placed at its end; their true times are earlier."
        )
    if reading == "gaps":
        rows = clock.from_gaps(rows, gaps_from, notes)
    else:
        rows = clock.from_readings(rows, run_on=reading == "odometer", notes=notes)
    hint = "" if declared else 'If these are gaps or readings, give times="gaps" or "odometer".'
    log = assemble(rows, hint=hint, severities=severities, notes=notes)
    return Reading(log, {role: column.header for role, column in found.items()}, log.notes)


def _exposure_table(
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
            opening.has(table, _EXPOSURE, "exposure")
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


def _with_exposure(
    rows: pd.DataFrame, exposure: float, reading: str, notes: list[str]
) -> pd.DataFrame:
    if reading == "lifetimes":
        raise InputError("Lifetimes hold their own exposure, so no other can be given.", "exposure")
    notes.append(
        f"Each unit in the log is given an exposure of {stated(exposure)} in each of its phases."
    )
    ends = rows.drop_duplicates(SERIES).assign(event=END, mode="", value=exposure, stated=True)
    return pd.concat([rows, ends], ignore_index=True)
