"""A table of failure modes and their fixes."""

import re
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pandas as pd

from ..core import checks
from ..core.errors import InputError
from ..core.kernels.compiled import Floats
from ..core.records import FailureLog
from ..core.wording import listing, quoted
from .files.sheet import Column
from .files.source import Source
from .tables import headers, labels, opening, roles
from .tables.numbers import Numbers, is_percent
from .tables.opening import ColumnName, Reading
from .tables.table import Table

_AT_THE_END = {"end", "end of test", "eot", "delayed", "after test"}


def read_modes(
    source: Source,
    *,
    mode: str | None = None,
    failures: str | FailureLog | None = None,
    fef: ColumnName = None,
    fixed_at: ColumnName = None,
    fef_sd: ColumnName = None,
    failures_after: ColumnName = None,
    percent: bool | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> pd.DataFrame:
    """Read a table of failure modes and their fix effectiveness factors (FEFs).

    Returns the columns mode, failures, fef and fixed_at, in the source's order. An empty
    `fixed_at`, NaN, means at the end of the test. Notes are in `.attrs["notes"]`. The columns
    fef_sd (the FEF's standard deviation) and failures_after (those since the fix) follow, where
    the source has them.

    Args:
        source: A path, bytes, an open file, pasted text or a DataFrame.
        mode, fef, fixed_at, fef_sd, failures_after: The header of that column, if it is not a
            usual one. False means that there is none.
        failures: Likewise; or a log, to count each mode's failures in.
        percent: Whether an FEF with no % sign is a percentage.
        sheet, decimal, encoding, separator: As in `read_log`.
    """
    log = failures if isinstance(failures, FailureLog) else None
    named = {"mode": mode, "fef": fef, "fixed_at": fixed_at}
    named |= {"fef_sd": fef_sd, "failures_after": failures_after}
    counts = False if isinstance(failures, FailureLog) else failures
    known = opening.vocabulary(headers.MODES, named | {"failures": counts})
    tables = opening.open_tables(source, known, encoding, separator)
    return modes_from(tables, known, sheet=sheet, decimal=decimal, percent=percent, log=log).value


def fit(table: Table, known: headers.Vocabulary) -> int:
    mode, failures, fef = (opening.has(table, known, role) for role in ("mode", "failures", "fef"))
    return mode * (failures + 2 * fef)


def modes_from(
    tables: list[Table],
    known: headers.Vocabulary,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    percent: bool | None = None,
    log: FailureLog | None = None,
) -> Reading[pd.DataFrame]:
    table = opening.choose(tables, sheet, lambda table: fit(table, known))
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
        values = ["" if str(cell).casefold() in _AT_THE_END else cell for cell in column.values]
        found["fixed_at"] = replace(column, values=np.array(values, dtype=object))
    numbers = Numbers.of(table, [c for role, c in found.items() if role != "mode"], decimal)

    modes = pd.DataFrame({"mode": opening.names(table, found["mode"]), "failures": 0, "fef": 0.0})
    table.refuse(
        modes["mode"].duplicated().to_numpy(),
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
        modes["failures"] = numbers.whole(found["failures"]).astype(np.int64)
    else:
        modes = _counted(modes, log, notes)
    labels.note_alike_modes(modes["mode"], notes)
    modes.attrs["notes"] = tuple(notes)
    return Reading(modes, {role: c.header for role, c in found.items()})


def _fractions(table: Table, numbers: Numbers, column: Column, percent: bool | None) -> Floats:
    values = numbers.read(column, optional=True, percents=True)
    signed = column.where(is_percent)
    if percent is not None:
        checks.flag("percent", percent)
    if percent is None and re.search(r"%|percent", column.header, re.IGNORECASE):
        percent = bool((values[~signed] > 1).any())
        # A spreadsheet's cell that shows 70% holds 0.7; typed text has no such excuse.
        typed = column.map(lambda cell: isinstance(cell, str), bool)
        table.refuse(
            ~signed & (values > 0) & (values <= 1) & (typed | percent),
            column,
            "is in doubt: under this header it could be a fraction or a percentage.",
            "percent",
            "Give percent=False or percent=True.",
        )
    scaled = signed | bool(percent)
    values[scaled] = [float(Decimal(repr(value)) / 100) for value in values[scaled].tolist()]
    table.refuse(
        values > 1,
        column,
        "is an FEF outside 0 to 1. Write 0.7 or 70%.",
        "percent",
        "" if percent else "If the whole column is in percent, give percent=True.",
    )
    return values


def _counted(modes: pd.DataFrame, log: FailureLog, notes: list[str]) -> pd.DataFrame:
    counts = log.failures["mode"].value_counts()
    if unseen := [name for name in modes["mode"] if name not in counts]:
        notes.append(f"Modes with no failure in the log: {listing(map(quoted, unseen))}.")
    if extra := labels.ordered("mode", set(counts.index) - set(modes["mode"])):
        notes.append(
            f"Modes of the log that have no FEF are given 0: {listing(map(quoted, extra))}."
        )
        modes = pd.concat([modes, pd.DataFrame({"mode": extra, "fef": 0.0})], ignore_index=True)
    return modes.assign(failures=counts.reindex(modes["mode"], fill_value=0).to_numpy())
