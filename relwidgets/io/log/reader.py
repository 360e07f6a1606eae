"""`read_log` and `readings`."""

import inspect
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...core.errors import InputError
from ...core.records import FailureLog
from ..doubts import Keywords, deliver
from ..files.source import FileSource
from ..tables import headers, opening
from ..tables.opening import ColumnName
from ..tables.table import FileTable
from .examining import log_from, readings_from
from .guessing.sheets import EXPOSURE
from .reading import Reading


def read_log(
    source: FileSource,
    *,
    reading: Reading | None = None,
    row: str | None = None,
    keep: Mapping[str, Any] | None = None,
    phases: Sequence[Any] | None = None,
    spellings: str | Mapping[str, str] | None = None,
    unit: ColumnName = None,
    phase: ColumnName = None,
    mode: ColumnName = None,
    time: ColumnName | Sequence[str] = None,
    event: ColumnName = None,
    count: ColumnName = None,
    variant: ColumnName = None,
    severity: ColumnName = None,
    end: ColumnName = None,
    entry: ColumnName = None,
    earliest: ColumnName = None,
    suspension_time: ColumnName = None,
    suspension_count: ColumnName = None,
    survivors: ColumnName = None,
    times: str | None = None,
    gaps_from: str | None = None,
    counts: str | None = None,
    censored: object = None,
    failed: object = None,
    left_censored: object = None,
    ignore: object = None,
    down: object = None,
    severities: str | Iterable[str] | None = None,
    exposure: FileSource | float | Mapping[Any, float] | None = None,
    exposure_sheet: str | bool | None = None,
    exposure_columns: Mapping[str, str] | None = None,
    observed: Sequence[Any] | Mapping[Any, Sequence[Any]] | FileSource | None = None,
    usage: float | str | Mapping[Any, float] | None = None,
    date_order: str | None = None,
    drop_outside: bool = False,
    blank_is_zero: bool = False,
    durations: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    strict: bool = False,
) -> FailureLog:
    """Read a log of failures.

    A file is read with no question only if it proves its reading: every row is plainly a failure
    or an end, every unit's exposure is stated, and no unused column could change a total.
    Otherwise a warning or an error says what each reading would give, and names the keywords that
    choose it. Every keyword narrows the readings that are considered.

    Parameters
    ----------
    source : path, bytes, open file, str or DataFrame
        The log. A string with a line break is pasted text.
    reading : Reading, optional
        A reading from `readings`, of this file or of an earlier one of the same shape. A file
        that no longer fits it is refused. Any other keyword overrides that part of it.
    row : {"event", "gap", "life", "spell", "measurement", "interval", "trial", "total"}, optional
        What one row is.
    keep : mapping, optional
        For each column that filters the rows, the value or the list of values that count.
    phases : list of str, optional
        The phases in order, where the file does not show it.
    spellings : {"same", "different"} or mapping, optional
        Whether names that differ only in case or spacing are one name. A mapping gives the new
        name of each spelling that is to change.
    unit, phase, mode, time, event, count, variant, severity : str or False, optional
        The header of that column, if it is not a usual one. False means that there is none.
        The time column may hold dates, which need `observed`. If the year, the month and the day
        are apart, give their three headers.
    end : str or False, optional
        The column that repeats each unit's exposure in the phase.
    entry : str or False, optional
        The column of ages at which watching began. Exposure counts from there.
    earliest : str or False, optional
        The column of times at which each unit was last seen working, for failures that are only
        known to lie between that and the time. A row with no time had not failed.
    suspension_time, suspension_count : str or False, optional
        A separate column for the times of units that had not failed, or for their number.
    survivors : str or False, optional
        In a life table, the column that counts the units still running after each time.
    times : {"cumulative", "gaps", "odometer", "lifetimes", "ages"}, optional
        What the times are: since the start of each phase; since the row before; readings that
        run on across phases; the life of a separate unit in each row; or ages, with start and
        end rows around the stretches that were watched.
    gaps_from : {"unit", "mode"}, optional
        Whether a gap runs from the last row of the unit, or of its own mode.
    counts : {"exact", "interval", "cumulative"}, optional
        Whether a count is of failures at that very time, since the row before, or in all so far.
    censored, failed, left_censored, ignore : value or list of values, optional
        The values in the event column that mark an end; a failure; a unit that was found to have
        failed earlier; and a row that is none of these, such as planned maintenance.
    down : value or list of values, optional
        The values that mark a period of repair, which counts one failure and no exposure.
    severities : str or list of str, optional
        Keep only the failures of these severities.
    exposure : float, mapping or source, optional
        One exposure for every unit's phase; a mapping from each unit, or from (unit, phase), to
        its own; or a second table of them.
    exposure_sheet : str or False, optional
        The sheet that holds the exposure or the periods watched. False looks for none.
    exposure_columns : mapping, optional
        The role of each column of that table: "unit", "phase", "variant", "exposure", "start",
        "end" or "reading". For phases side by side, add the phase, as in "start of DT".
    observed : pair, mapping or source, optional
        For dates, the first and the last day watched, both included. Either may be the header
        of a column. Or a mapping from each unit to such a pair, or to a list of pairs; or a
        second table with the unit and two dates in each row. For times in years, two numbers.
    usage : float, str or mapping, optional
        For dates, the exposure a day, such as hours or miles: one number, the header of a
        column, or a mapping from each unit to its own. Without it, times are in days.
    date_order : {"dmy", "mdy", "ymd", "serial"}, optional
        The order of day, month and year in a date such as 01/02/24. "serial" is for Excel's
        day numbers.
    drop_outside : bool, default False
        Whether to leave out failures that are dated outside the period watched.
    blank_is_zero : bool, default False
        Whether an empty cell in the column of counts means none.
    durations : bool, default False
        Whether a cell such as 12:30 is hours and minutes, where it could be a time of day.
    sheet : str, optional
        The sheet that holds the log.
    decimal : {".", ","}, optional
        The decimal mark.
    encoding : str, optional
        The text's encoding, such as "cp1252".
    separator : str, optional
        The character between cells.
    strict : bool, default False
        Whether a doubt is an `InputError`. Otherwise it is a `DoubtWarning`, and a caution on
        the log and on every result that is made from it.

    Returns
    -------
    FailureLog

    Examples
    --------
    >>> orders = "asset,opened\\nM1,2024-01-10\\nM1,2024-06-20\\nM2,2024-02-14\\n"
    >>> rw.read_log(orders, observed=("2024-01-01", "2024-12-31")).describe("days")
    '3 failures in 1 mode, on 2 units over 1 phase, in a total exposure of 732 days.'
    """
    given = dict(locals())
    del given["source"], given["strict"]
    return deliver(log_from(*opened(source, given)), strict=strict)


def readings(source: FileSource, **keywords: Any) -> list[Reading]:
    """List the readings that fit a log, likeliest first.

    A reading says what one row is, the role of each column, and what each value of the event
    column means. Each is listed with its totals, so that you can pick the one that matches what
    you know. A table with many columns has more readings than can be tried, and the least likely
    are then left out. Keywords such as `row` or `time` narrow the search.

    Parameters
    ----------
    source : path, bytes, open file, str or DataFrame
        The log. A string with a line break is pasted text.
    **keywords
        Any of `read_log`'s. Only the readings that agree with them are listed.

    Returns
    -------
    list of Reading
        Give one to `read_log`, as its `reading`.

    Examples
    --------
    >>> found = rw.readings("hours\\n4\\n9\\n21\\n")
    >>> [(one.row, one.failures, one.exposure) for one in found[:3]]
    [('event', 3, 21.0), ('gap', 3, 34.0), ('life', 3, 34.0)]
    """
    if odd := keywords.keys() - inspect.signature(read_log).parameters.keys():
        raise InputError("is not a keyword of read_log.", min(odd))
    keywords.pop("strict", None)
    return readings_from(*opened(source, keywords))


def opened(source: FileSource, keywords: Keywords) -> tuple[list[FileTable], Keywords]:
    """Return a source's tables, and the keywords with any second source opened too."""
    given, reading = dict(keywords), keywords.get("reading")
    named = {role: h for role, h in given.items() if isinstance(h, str)}
    if isinstance(reading, Reading):
        named = {**reading.columns, **named}
        for name in ("encoding", "separator"):
            given[name] = reading.settings.get(name) if given.get(name) is None else given[name]
    known, encoding = opening.vocabulary(headers.LOG, named), given.get("encoding")
    tables = opening.open_tables(source, known, encoding, given.get("separator"))
    for name in ("exposure", "observed"):
        if not isinstance(given.get(name), numbers.Number | Mapping | tuple | list | None):
            given[name] = opening.open_tables(given[name], EXPOSURE, encoding)
    return tables, given
