"""`read_log`."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...core.records import FailureLog
from ...core.wording import amount, counted
from ..doubts import Doubt, Inquiry, Keywords, Reading, deliver
from ..files.source import Source
from ..tables import headers, opening
from ..tables.opening import ColumnName
from ..tables.table import Table
from .judging import steps
from .judging.survey import Survey
from .reading import check_keywords, read_surveyed
from .tables import EXPOSURE, log_table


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
    entry: ColumnName = None,
    earliest: ColumnName = None,
    suspension_time: ColumnName = None,
    suspension_count: ColumnName = None,
    times: str | None = None,
    gaps_from: str | None = None,
    counts: str | None = None,
    censored: object = None,
    failed: object = None,
    left_censored: object = None,
    ignore: object = None,
    severities: str | Iterable[str] | None = None,
    exposure: Source | float | Mapping[Any, float] | None = None,
    exposure_sheet: str | bool | None = None,
    observed: Sequence[Any] | Mapping[Any, Sequence[Any]] | Source | None = None,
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

    Columns are found by their headers, and then by what they hold. Where the log could be read
    in more than one way, a warning or an error says what each way would give, and names the
    keyword that chooses it.

    Parameters
    ----------
    source : path, bytes, open file, str or DataFrame
        The log. A string with a line break is pasted text.
    unit, phase, mode, time, event, count, variant, severity : str or False, optional
        The header of that column, if it is not a usual one. False means that there is none.
        The time column may hold dates, which need `observed`.
    end : str or False, optional
        The column that repeats each unit's exposure in the phase.
    entry : str or False, optional
        The column of ages at which watching began. Exposure counts from there.
    earliest : str or False, optional
        The column of times at which each unit was last seen working, for failures that are only
        known to lie between that and the time. A row with no time had not failed.
    suspension_time, suspension_count : str or False, optional
        A separate column for the times of units that had not failed, or for their number.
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
    severities : str or list of str, optional
        Keep only the failures of these severities.
    exposure : float, mapping or source, optional
        One exposure for every unit's phase; a mapping from each unit, or from (unit, phase), to
        its own; or a second table of them.
    exposure_sheet : str or False, optional
        The sheet that holds the exposure or the periods watched. False looks for none.
    observed : pair, mapping or source, optional
        For dates, the first and the last day watched, both included. Either may be the header
        of a column. Or a mapping from each unit to such a pair, or to a list of pairs; or a
        second table with the unit and two dates in each row.
    usage : float, str or mapping, optional
        For dates, the exposure a day, such as hours or miles: one number, the header of a
        column, or a mapping from each unit to its own. Without it, times are in days.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year in a date such as 01/02/24.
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
    for name in ("source", "encoding", "separator", "strict"):
        del given[name]
    tables = opening.open_tables(
        source, opening.vocabulary(headers.LOG, given), encoding, separator
    )
    for name in ("exposure", "observed"):
        if not isinstance(given[name], numbers.Number | Mapping | tuple | list | None):
            given[name] = opening.open_tables(given[name], EXPOSURE, encoding)
    return deliver(log_from(tables, given), strict=strict)


def log_from(tables: list[Table], given: Keywords) -> Reading[FailureLog]:
    """Read tables that are already open. A second source is given as its list of tables."""
    latest: list[tuple[Keywords, Survey]] = []  # a reading and its doubts share one survey

    def survey(keywords: Keywords) -> Survey:
        if not latest or latest[0][0] is not keywords:
            check_keywords(keywords)
            table = log_table(tables, opening.vocabulary(headers.LOG, keywords), keywords)
            latest[:] = [(keywords, steps.settle(Survey(tables, table, keywords)))]
        return latest[0][1]

    def read(keywords: Keywords) -> Reading[FailureLog]:
        return read_surveyed(survey(keywords))

    def suspect(keywords: Keywords) -> list[Doubt]:
        return steps.suspect(survey(keywords))

    # An iterator could be read only once, and the keywords are read for each answer.
    listed = {name: list(value) for name, value in given.items() if hasattr(value, "__next__")}
    return Inquiry(read, suspect, _outcome).run({**given, **listed})


def _outcome(log: FailureLog) -> str:
    text = (
        f"{counted(len(log.failures), 'failure')} on {counted(len(log.units), 'unit')}, in an "
        f"exposure of {amount(log.exposure['exposure'].sum(), '', 6)}"
    )
    if log.interval_ends or log.has_censored_lives:
        return f"{text}, with no exact failure times"
    return text
