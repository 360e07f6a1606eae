"""A table of failure modes and their fixes."""

import re
from decimal import Decimal
from functools import partial

import numpy as np
import pandas as pd

from ..core import checks
from ..core.cautions import once
from ..core.errors import InputError
from ..core.kernels.compiled import Floats
from ..core.records import FailureLog, cautions_of
from ..core.wording import counted, listing, quoted
from .doubts import SPELLINGS, Answer, Doubt, Inquiry, Keywords, Understood, about_column, deliver
from .files.sheet import Column
from .files.source import FileSource
from .tables import headers, hints, labels, opening, roles
from .tables.numbers import Numbers, blanked, glance, is_percent
from .tables.opening import ColumnName
from .tables.table import FileTable

_AT_THE_END = {"end", "end of test", "eot", "delayed", "after test"}
_IN_PERCENT = Answer("the whole column is in percent", {"percent": True})


def read_modes(
    source: FileSource,
    *,
    mode: str | None = None,
    failures: str | FailureLog | None = None,
    fef: ColumnName = None,
    fixed_at: ColumnName = None,
    fef_sd: ColumnName = None,
    failures_after: ColumnName = None,
    percent: bool | None = None,
    spellings: str | None = None,
    blank_is_zero: bool = False,
    durations: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    strict: bool = False,
) -> pd.DataFrame:
    """Read a table of failure modes and their fix effectiveness factors (FEFs).

    Parameters
    ----------
    source : path, bytes, open file, str or DataFrame
        The table. A string with a line break is pasted text.
    mode, fef, fixed_at, fef_sd, failures_after : str or False, optional
        The header of that column, if it is not a usual one. False means that there is none.
    failures : str or FailureLog, optional
        The header of that column, or a log in which to count each mode's failures.
    percent : bool, optional
        Whether an FEF with no % sign is a percentage.
    spellings : {"same", "different"}, optional
        Whether modes that differ only in case or spacing, here or in the log, are one mode.
    blank_is_zero : bool, default False
        Whether an empty cell in the column of failures means none.
    durations, sheet, decimal, encoding, separator, strict
        As in `read_log`.

    Returns
    -------
    DataFrame
        The columns mode, failures, fef and fixed_at, in the source's order. A `fixed_at` of NaN
        means at the end of the test. The columns fef_sd (the FEF's standard deviation) and
        failures_after (those since the fix) follow, where the source has them. Notes on the
        reading are in `.attrs["notes"]`, and doubts in `.attrs["cautions"]`.

    Examples
    --------
    >>> rw.read_modes("mode,failures,fef\\nBrakes,5,70%\\n")
         mode  failures  fef  fixed_at
    0  Brakes         5  0.7       NaN
    """
    given = {"mode": mode, "failures": failures, "fef": fef, "fixed_at": fixed_at}
    given |= {"fef_sd": fef_sd, "failures_after": failures_after, "percent": percent}
    given |= {"blank_is_zero": blank_is_zero, "durations": durations}
    given |= {"sheet": sheet, "decimal": decimal, "spellings": spellings}
    tables = opening.open_tables(source, _vocabulary(given), encoding, separator)
    modes = deliver(modes_from(tables, given), strict=strict)
    modes.attrs["cautions"] = once(cautions_of(failures), cautions_of(modes))
    return modes


def _vocabulary(given: Keywords) -> headers.Vocabulary:
    if isinstance(given.get("failures"), FailureLog):
        return opening.vocabulary(headers.MODES, {**given, "failures": False})
    return opening.vocabulary(headers.MODES, given)


def fit(table: FileTable, known: headers.Vocabulary) -> int:
    mode, failures, fef = (opening.has(table, known, role) for role in ("mode", "failures", "fef"))
    return mode * (failures + 2 * fef)


def modes_from(tables: list[FileTable], given: Keywords) -> Understood[pd.DataFrame]:
    return Inquiry(partial(_read, tables), partial(_suspect, tables), _outcome).run(given)


def _outcome(modes: pd.DataFrame) -> str:
    return (
        f"{counted(int(modes['failures'].sum()), 'failure')} in {counted(len(modes), 'mode')}, "
        f"with a mean FEF of {modes['fef'].mean():.3g} and {modes['fixed_at'].count():,} fixed "
        "during the test"
    )


def _suspect(tables: list[FileTable], given: Keywords) -> list[Doubt]:
    return [*_suspect_fixes(tables, given), *_suspect_spellings(tables, given)]


def _suspect_spellings(tables: list[FileTable], given: Keywords) -> list[Doubt]:
    """Failures of "pump" would otherwise be a new mode, after a fix of "Pump"."""
    if "spellings" in given or not isinstance(given.get("failures"), FailureLog):
        return []
    if not (groups := labels.alike(dict.fromkeys(_read(tables, given).value["mode"], 1))):
        return []
    problem = f"Some modes differ only in case or spacing: {labels.spelt(groups)}."
    return [Doubt("spellings", problem, SPELLINGS)]


def _suspect_fixes(tables: list[FileTable], given: Keywords) -> list[Doubt]:
    """Numbers that only modes with a fix have may be the times of those fixes."""
    known = _vocabulary(given)
    table = opening.choose(tables, given.get("sheet"), lambda table: fit(table, known))
    found = roles.assign(table, known)
    fefs = glance(found["fef"]) if "fef" in found else None
    if "fixed_at" in found or "fixed_at" in given or fefs is None:
        return []
    for column in table.columns:
        values = None if column in found.values() else glance(column)
        if values is None or hints.is_aside(column.header) or np.nanmax(values) <= 1:
            continue
        only_fixed = np.isnan(values).any() and not (values[~(fefs > 0)] > 0).any()
        if only_fixed or hints.suggests_fix(column.header):
            answers = (
                Answer("it is when each fix went in", {"fixed_at": column.header}),
                Answer("every fix went in after the test", {"fixed_at": False}),
            )
            why = "it could hold the time of each fix"
            return [Doubt("fixed_at", about_column(column.header, why), answers)]
    return []


def _read(tables: list[FileTable], given: Keywords) -> Understood[pd.DataFrame]:
    known, percent = _vocabulary(given), given.get("percent")
    spellings = checks.choice(
        "spellings", given.get("spellings", "different"), ("same", "different")
    )
    log = given["failures"] if isinstance(given.get("failures"), FailureLog) else None
    table = opening.choose(tables, given.get("sheet"), lambda table: fit(table, known))
    found = roles.assign(table, known)
    roles.require(table, found, "mode", *([] if known.named.get("fef") is False else ["fef"]))
    if log is None and "failures" not in found:
        raise InputError(
            f"No column{table.place} holds the number of failures of each mode.",
            "failures",
            "Name it with failures=, or count them in a log with failures=read_log(...).",
        )
    notes = [*table.notes, *opening.unread(tables, table), *roles.describe(table, found)]
    if column := found.get("fixed_at"):
        found["fixed_at"] = blanked(column, _AT_THE_END)
    numbers = Numbers.given(table, [c for role, c in found.items() if role != "mode"], given)
    notes += numbers.notes

    modes = pd.DataFrame({"mode": opening.names(table, found["mode"]), "failures": 0, "fef": 0.0})
    names = modes["mode"].map(labels.likeness) if spellings == "same" else modes["mode"]
    table.refuse(
        names.duplicated().to_numpy(),
        found["mode"],
        "is listed twice. Give each mode one row.",
    )
    if "fef" in found:
        fefs = _fractions(table, numbers, found["fef"], percent)
        if (empty := np.isnan(fefs)).any():
            notes.append(f"An empty FEF is taken as no fix, 0, in {table.rows(empty)}.")
        modes["fef"] = np.nan_to_num(fefs)
    modes["fixed_at"] = numbers.read(found["fixed_at"], optional=True) if column else np.nan
    if "fef_sd" in found:
        modes["fef_sd"] = _fractions(table, numbers, found["fef_sd"], percent)
    if "failures_after" in found:
        modes["failures_after"] = numbers.whole(found["failures_after"], optional=True)
    if log is None:
        modes["failures"] = numbers.counts(found["failures"]).astype(np.int64)
    else:
        modes = _counted(modes, log, notes, merged=spellings == "same")
    labels.note_alike_modes(modes["mode"], notes)
    modes.attrs["notes"] = tuple(notes)
    return Understood(modes, {role: c.header for role, c in found.items()})


def _fractions(table: FileTable, numbers: Numbers, column: Column, percent: bool | None) -> Floats:
    values = numbers.read(column, optional=True, percents=True)
    signed = column.where(is_percent)
    if percent is not None:
        checks.flag("percent", percent)
    if percent is None and re.search(r"%|percent", column.header, re.IGNORECASE):
        percent = bool((values[~signed] > 1).any())
        # A spreadsheet's cell that shows 70% holds 0.7; typed text has no such excuse.
        typed = column.map(lambda cell: isinstance(cell, str), bool)
        table.ask(
            ~signed & (values > 0) & (values <= 1) & (typed | percent),
            column,
            "is in doubt: under this header it could be a fraction or a percentage.",
            "percent",
            [Answer("a bare FEF is a fraction", {"percent": False}), _IN_PERCENT],
        )
    scaled = signed | bool(percent)
    values[scaled] = [float(Decimal(repr(value)) / 100) for value in values[scaled].tolist()]
    table.ask(
        values > 1,
        column,
        "is an FEF outside 0 to 1. Write 0.7 or 70%.",
        "percent",
        [] if percent or values.max(initial=0, where=values > 0) > 100 else [_IN_PERCENT],
    )
    return values


def _counted(
    modes: pd.DataFrame, log: FailureLog, notes: list[str], *, merged: bool
) -> pd.DataFrame:
    names = log.failures["mode"]
    if merged:
        spelt = {labels.likeness(name): name for name in (*log.modes[::-1], *modes["mode"])}
        names = names.map(lambda name: spelt[labels.likeness(name)])
    counts = names.value_counts()
    if unseen := [name for name in modes["mode"] if name not in counts]:
        notes.append(f"Modes with no failure in the log: {listing(map(quoted, unseen))}.")
    if extra := labels.ordered("mode", set(counts.index) - set(modes["mode"])):
        notes.append(
            f"Modes of the log that have no FEF are given 0: {listing(map(quoted, extra))}."
        )
        modes = pd.concat([modes, pd.DataFrame({"mode": extra, "fef": 0.0})], ignore_index=True)
    return modes.assign(failures=counts.reindex(modes["mode"], fill_value=0).to_numpy())
