"""One reading of a log: from its tables and keywords to a `FailureLog`."""

from collections.abc import Mapping

import pandas as pd

from ...core import checks
from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.wording import quoted
from ..doubts import Answer, Keywords, Reading
from ..files.sheet import is_number_like
from ..tables import labels, opening, roles
from ..tables.table import Table
from . import clock, counts, dated, events, exposure, periods, units, windows
from .assembly import assemble
from .events import END, FAILURE, START
from .judging.survey import Survey
from .rows import GIVEN, log_rows
from .tables import beside, given_table

_CHOICES = {"times": clock.CLOCKS, "gaps_from": ("unit", "mode"), "counts": counts.COUNTS}


def check_keywords(given: Keywords) -> None:
    for name, choices in _CHOICES.items():
        if name in given:
            checks.choice(name, given[name], choices)
    if not isinstance(given.get("exposure_sheet", ""), str | bool):
        raise InputError("must be the name of a sheet, or False.", "exposure_sheet")


def read_surveyed(survey: Survey) -> Reading[FailureLog]:
    """Read the log by the keywords that were given, and those that its cells settled."""
    table, found, given = survey.table, survey.found, survey.given
    roles.require(table, found, "time")
    used = found | (dated.period_columns(table, given.get("observed")) if survey.dated else {})
    notes = [*table.notes, *survey.notes, *roles.describe(table, used)]
    rereadings: list[Answer]
    if survey.dated:
        rows, rereadings = _from_dates(survey, notes), []
        logged_units = tuple(rows["unit"][rows["where"] != GIVEN].unique())
    else:
        (rows, rereadings), logged_units = _from_times(survey, notes), ()
    watched = None
    if "time" not in rows:
        rows, watched = windows.from_ages(rows, notes)
    grouped = survey.grouped or bool(
        given.get("counts") == "cumulative" and (rows["count"] != 1).any()
    )
    severities = given.get("severities")
    log, open_ends = assemble(
        rows,
        rereadings=rereadings,
        windows=watched,
        severities=None if severities is None else list(map(str, events.listed(severities))),
        grouped=grouped,
        notes=notes,
    )
    logged = rows[(rows["where"] != GIVEN) & (rows["event"] != START)]
    lives = len(logged) > 1 and logged["unit"].is_unique and (logged["event"] == END).any()
    return Reading(
        log,
        {role: column.header for role, column in found.items()},
        open_ends=[] if grouped or lives else open_ends,
        logged_units=logged_units,
    )


def _second_table(survey: Survey, rows: pd.DataFrame, notes: list[str]) -> Table | None:
    given = survey.given
    second = given_table(given, "observed") or given_table(given, "exposure")
    wanted = given.get("exposure_sheet") or not (rows["event"] == END).any()
    if wanted and "exposure" not in given and "observed" not in given:
        second = beside(survey.tables, survey.table, survey.found, survey.known, given)
    notes += opening.note_duplicates(survey.table)
    notes += opening.unread(survey.tables, survey.table, second)
    if second:
        what = "period watched" if survey.dated else "exposure"
        place = quoted(second.sheet) if second.sheet else "the second table"
        notes.append(f"The {what} is from {place}.")
    return second


def _unified(rows: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    if rows.empty:
        raise InputError("The table has no failures and no exposure.")
    for role in ("variant", "unit", "phase", "severity"):
        labels.unify(rows, role, notes)
    return rows.assign(phase=rows["phase"].replace("", "1"))


def _counted(survey: Survey, rows: pd.DataFrame, times: str, notes: list[str]) -> pd.DataFrame:
    """One row for each event, with its unit."""
    if "counts" in survey.given and "count" not in survey.found:
        raise InputError("There is no column of counts.", "count", "Name it with count=.")
    if survey.given.get("counts") == "cumulative":
        rows = counts.from_running(rows, in_row_order=times == "gaps")
    rows = counts.expand_counts(rows, times, notes)
    return units.name_units(rows, named="unit" in survey.found, times=times, notes=notes)


def _from_dates(survey: Survey, notes: list[str]) -> pd.DataFrame:
    table, found, given = survey.table, survey.found, survey.given
    if given.get("times", "ages") not in ("ages", "cumulative", "lifetimes"):
        raise InputError("must be left out where the times are dates.", "times")
    rows = dated.dated_rows(table, found, given, notes)
    second = _second_table(survey, rows, notes)
    if "exposure" in given and not second:
        raise InputError(
            "cannot place a dated failure in time. Give the period watched and a usage rate.",
            "exposure",
            "The keywords are observed= and usage=.",
        )
    if second:
        rows = pd.concat(
            [rows, periods.table_rows(second, found, rows, given, notes)], ignore_index=True
        )
    rows = _counted(survey, _unified(rows, notes), survey.clock_of(rows), notes)
    if not second:
        rows = dated.with_periods(rows, table, given)
    if "unit" in found and set(rows["unit"]) == set(rows["unit"][rows["event"] == FAILURE]):
        notes.append(
            "Every unit here has a failure. If others were watched and had none, add their "
            "periods, or the MTBF will be too low."
        )
    return dated.to_ages(rows, table, given, notes)


def _from_times(survey: Survey, notes: list[str]) -> tuple[pd.DataFrame, list[Answer]]:
    """Rows, with their time unless they are ages; and other ways in which they might be read."""
    table, found, given = survey.table, survey.found, survey.given
    header = found["time"].header
    if misplaced := sorted({"observed", "usage"} & set(given)):
        raise InputError(
            f"goes with dates, and {quoted(header)} holds none.",
            misplaced[0],
            "Name the column of dates with time=.",
        )
    rows = log_rows(table, found, given, notes)
    if second := _second_table(survey, rows, notes):
        more = exposure.exposure_rows(second, found, rows, given, notes)
        rows = pd.concat([rows, more], ignore_index=True)
    rows = _unified(rows, notes)

    times = survey.clock_of(rows)
    if times == "lifetimes" and ("exposure" in given or rows["stated"].any()):
        raise InputError("Lifetimes hold their own exposure, so no other can be given.", "exposure")
    rows = _counted(survey, rows, times, notes)
    if isinstance(given.get("exposure"), Mapping):
        rows = exposure.for_each_unit(rows, given["exposure"], notes)
    elif "exposure" in given and not second:
        rows = exposure.the_same_for_each(rows, given["exposure"], notes)
    if rows.empty:
        raise InputError("The table has no failures and no exposure.")

    rereadings = []
    if "event" in found and any(map(is_number_like, found["event"].values)):
        rereadings = _other_sense(survey)
    if times == "gaps":
        if {"entry", "earliest"} & set(rows):
            raise InputError("Entry ages and censored lives need ages, not gaps.", "times")
        return clock.from_gaps(rows, given.get("gaps_from"), notes), rereadings
    if times == "ages" or "entry" in rows or windows.has_several_starts(rows):
        return rows, rereadings
    if times == "cumulative" and not survey.declared_clock:
        if not survey.grouped and "counts" not in given:
            clock.doubt_gaps(rows, header, notes)
        clock.doubt_odometer(rows, header, notes)
        rereadings += [clock.READ_AS["gaps"], clock.READ_AS["odometer"]]
    return clock.from_readings(rows, run_on=times == "odometer", notes=notes), rereadings


def _other_sense(survey: Survey) -> list[Answer]:
    meanings = events.meanings_in(survey.found["event"], survey.given)
    flags = [word for word in ("0", "1") if meanings.get(word) == FAILURE]
    return [Answer(f"{flag} marks an end", {"censored": int(flag)}) for flag in flags]
