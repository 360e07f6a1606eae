"""`read_log`."""

import numbers
from collections.abc import Iterable

import pandas as pd

from ...core import checks
from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.wording import quoted, stated
from ..files.sheet import is_number_like
from ..files.source import Source
from ..tables import headers, labels, opening, roles
from ..tables.headers import Vocabulary
from ..tables.opening import ColumnName, Reading
from ..tables.table import Table
from . import clock, units
from .assembly import assemble
from .events import END
from .rows import SERIES, doubt_numbering, exposure_rows, log_rows
from .tables import EXPOSURE, exposure_table, fit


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
            else opening.open_tables(exposure, EXPOSURE, encoding)
        ),
        exposure_sheet=exposure_sheet,
        sheet=sheet,
        decimal=decimal,
    ).value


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
        if value is not None:
            checks.choice(name, value, choices)
    if not isinstance(exposure_sheet, str | bool | None):
        raise InputError("must be the name of a sheet, or False.", "exposure_sheet")
    if severities is not None and (
        isinstance(severities, str) or not isinstance(severities, Iterable)
    ):
        severities = [str(severities)]

    others = [t for t in tables if exposure is not None or t.sheet != exposure_sheet]
    table = opening.choose(others or tables, sheet, lambda table: fit(table, known))
    found = roles.assign(table, known)
    roles.require(table, found, "time")
    notes = [*table.notes, *roles.describe(table, found)]
    rows = log_rows(table, found, censored, decimal, notes)
    doubt_numbering(found, known.named, rows)
    notes += opening.note_duplicates(table)

    second = None
    if isinstance(exposure, list):
        second = exposure_table(exposure, exposure_sheet, known) or exposure[0]
    elif exposure is None and (exposure_sheet or not (rows["event"] == END).any()):
        second = exposure_table([t for t in tables if t is not table], exposure_sheet, known)
    notes += opening.unread(tables, table, second)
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

    each = None if isinstance(exposure, list) else exposure
    rows, hint = _timed(rows, found, times=times, gaps_from=gaps_from, each=each, notes=notes)
    grouped = headers.words(found["time"].header) == "interval end"
    log = assemble(rows, hint=hint, severities=severities, grouped=grouped, notes=notes)
    return Reading(log, {role: column.header for role, column in found.items()})


def _timed(
    rows: pd.DataFrame,
    found: roles.Roles,
    *,
    times: str | None,
    gaps_from: str | None,
    each: float | None,
    notes: list[str],
) -> tuple[pd.DataFrame, str]:
    """Rows with their unit and time, and a hint for if those turn out not to fit together."""
    header = found["time"].header
    declared = times or ("gaps" if gaps_from else clock.by_name(header))
    reading = declared or "cumulative"
    if not times and reading == "cumulative" and "unit" not in found and units.has_many_ends(rows):
        declared = reading = "lifetimes"
    if reading == "lifetimes" and (each is not None or rows["stated"].any()):
        raise InputError("Lifetimes hold their own exposure, so no other can be given.", "exposure")
    rows = units.name_units(
        units.expand_counts(rows, reading, notes), named="unit" in found, times=reading, notes=notes
    )
    if each is not None:
        rows = _with_exposure(rows, checks.positive("exposure", each), notes)
    if rows.empty:
        raise InputError("The table has no failures and no exposure.")
    if not declared:
        clock.doubt_gaps(rows, header)
        clock.doubt_odometer(rows, header, notes)
    if reading == "gaps":
        rows = clock.from_gaps(rows, gaps_from, notes)
    else:
        rows = clock.from_readings(rows, run_on=reading == "odometer", notes=notes)
    hints = [] if declared else ['If these are gaps or readings, give times="gaps" or "odometer".']
    if "event" in found and any(map(is_number_like, found["event"].values)):
        hints.append("If the flag has the other sense, give censored=.")
    return rows, " ".join(hints)


def _with_exposure(rows: pd.DataFrame, exposure: float, notes: list[str]) -> pd.DataFrame:
    notes.append(
        f"Each unit in the log is given an exposure of {stated(exposure)} in each of its phases."
    )
    ends = rows.drop_duplicates(SERIES).assign(event=END, mode="", value=exposure, stated=True)
    return pd.concat([rows, ends], ignore_index=True)
