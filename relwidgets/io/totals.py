"""Exposure and failures by variant and phase."""

from functools import partial

import numpy as np
import pandas as pd

from ..core import checks
from ..core.errors import InputError
from ..core.wording import counted, figure, quoted
from .doubts import Answer, Doubt, Inquiry, Keywords, Understood, about_column, deliver
from .files.sheet import Column
from .files.source import FileSource
from .tables import headers, hints, labels, numbers, opening, roles
from .tables.numbers import Numbers
from .tables.opening import ColumnName
from .tables.table import FileTable, list_rows
from .tables.wide import side_by_side

_MEASURES = {role: headers.TOTALS[role] for role in ("exposure", "failures")}
_KEYS = ["variant", "phase"]
CUMULATIVE = {"neither": [], "exposure": ["exposure"], "both": ["exposure", "failures"]}


def read_totals(
    source: FileSource,
    *,
    variant: ColumnName = None,
    phase: ColumnName = None,
    exposure: str | float | None = None,
    failures: str | None = None,
    cumulative: str | None = None,
    sort: bool = True,
    blank_is_zero: bool = False,
    durations: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    strict: bool = False,
) -> pd.DataFrame:
    """Read the exposure and the failures of each variant and phase.

    The source may have a row for each, or its phases side by side. Rows of one variant and
    phase are added up.

    Parameters
    ----------
    source : path, bytes, open file, str or DataFrame
        The table. A string with a line break is pasted text.
    variant, phase, failures : str or False, optional
        The header of that column, if it is not a usual one. False means that there is none.
    exposure : str or float, optional
        The header of that column, or one number for every row.
    cumulative : {"neither", "exposure", "both"}, optional
        Which of the exposure and the failures are running totals down the rows.
    sort : bool, default True
        Whether to put variants and phases in their natural order, or to keep the source's.
    blank_is_zero : bool, default False
        Whether an empty cell in the column of failures means none.
    durations, sheet, decimal, encoding, separator, strict
        As in `read_log`.

    Returns
    -------
    DataFrame
        The columns variant, phase, exposure and failures. Notes on the reading are in
        `.attrs["notes"]`, and doubts in `.attrs["cautions"]`.

    Examples
    --------
    >>> rw.read_totals("variant,miles,failures\\nCargo,9000,5\\n")
      variant phase  exposure  failures
    0   Cargo     1    9000.0         5
    """
    given = {"variant": variant, "phase": phase, "exposure": exposure, "failures": failures}
    given |= {"cumulative": cumulative, "blank_is_zero": blank_is_zero, "durations": durations}
    given |= {"sort": sort, "sheet": sheet, "decimal": decimal}
    tables = opening.open_tables(source, _vocabulary(given), encoding, separator)
    return deliver(totals_from(tables, given), strict=strict)


def _vocabulary(given: Keywords) -> headers.Vocabulary:
    if isinstance(given.get("exposure"), str | None):
        return opening.vocabulary(headers.TOTALS, given)
    return opening.vocabulary(headers.TOTALS, {**given, "exposure": False})


def fit(table: FileTable, known: headers.Vocabulary) -> int:
    return sum(
        opening.has(table, known, role) or any(headers.split_phase(h, tiers) for h in table.headers)
        for role, tiers in _MEASURES.items()
    )


def names_failures(table: FileTable) -> bool:
    """Whether a column of numbers is plainly headed as failures, in all or of one phase."""
    plain = headers.TOTALS["failures"][:1]
    return any(
        headers.among(column.header, plain[0]) or headers.split_phase(column.header, plain)
        for column in table.columns
        if roles.has_numbers(column)
    )


def totals_from(tables: list[FileTable], given: Keywords) -> Understood[pd.DataFrame]:
    return Inquiry(partial(_read, tables), partial(_suspect, tables), _outcome).run(given)


def _outcome(totals: pd.DataFrame) -> str:
    failures = counted(int(totals["failures"].sum()), "failure")
    return f"{failures} in {figure(totals['exposure'].sum(), 6)}"


def _side_by_side(table: FileTable, known: headers.Vocabulary) -> dict[str, dict[str, Column]]:
    long = opening.has(table, known, "phase") or any(role in known.named for role in _MEASURES)
    return {} if long else side_by_side(table, _MEASURES)


def _suspect(tables: list[FileTable], given: Keywords) -> list[Doubt]:
    """Rows that would be added up may be running totals, if their exposure only ever rises."""
    known = _vocabulary(given)
    table = opening.choose(tables, given.get("sheet"), lambda table: fit(table, known))
    if _side_by_side(table, known):
        return []
    found = roles.assign(table, known)
    values = {role: numbers.glance(found[role]) for role in _MEASURES if role in found}
    if "cumulative" in given or len(values) < 2 or any(v is None for v in values.values()):
        return []
    keys = [np.zeros(len(table.numbers)), *(found[key].codes for key in _KEYS if key in found)]
    unused = [column for column in table.columns if column not in found.values()]
    # A column that was passed over may name the variants, each with running totals of its own.
    labelled = [c for c in unused[:20] if not hints.is_aside(c.header)]
    for column in [None, *(labelled if "variant" not in {*found, *given} else [])]:
        by = [*keys, column.codes] if column else keys
        steps = pd.DataFrame(values).groupby(by).diff().dropna()
        # A table that names each row, and is sorted by exposure, rises too.
        least = (3 if unused else 2) if (steps["failures"] >= 0).all() else (6 if unused else 3)
        if len(steps) >= least and (steps["exposure"] > 0).all():
            return [_running(found["exposure"].header, column)]
    return []


def _running(header: str, variant: Column | None) -> Doubt:
    named = {"variant": variant.header} if variant else {}
    each = f" for each {quoted(variant.header)}" if variant else ""
    answers = (
        Answer(f"exposure and failures are running totals{each}", named | {"cumulative": "both"}),
        Answer(f"only the exposure is a running total{each}", named | {"cumulative": "exposure"}),
        Answer("the rows are to be added up", {"cumulative": "neither"}),
    )
    why = f"it rises from row to row{each}, so it could be a running total"
    return Doubt("cumulative", about_column(header, why), answers)


def _read(tables: list[FileTable], given: Keywords) -> Understood[pd.DataFrame]:
    known, sheet, each = _vocabulary(given), given.get("sheet"), given.get("exposure")
    each = None if isinstance(each, str | None) else checks.positive("exposure", each)
    running = CUMULATIVE[
        checks.choice("cumulative", given.get("cumulative", "neither"), [*CUMULATIVE])
    ]
    table = opening.choose(tables, sheet, lambda table: fit(table, known))
    phases = _side_by_side(table, known)
    if phases:
        found = roles.assign(table, known, only=["variant"])
        found |= {f"{p} {role}": c for p, columns in phases.items() for role, c in columns.items()}
    else:
        found = roles.assign(table, known)
        same = "If every row has the same exposure, give that number with exposure=."
        roles.require(table, found, *(["failures"] if each else _MEASURES), remedy=same)
        phases = {"1": {role: found[role] for role in _MEASURES if role in found}}
    notes = [*table.notes, *opening.unread(tables, table), *roles.describe(table, found)]
    cells = Numbers.given(table, [c for group in phases.values() for c in group.values()], given)
    notes += cells.notes

    rows = pd.concat(
        [_rows(table, cells, found, name, group, each) for name, group in phases.items()],
        ignore_index=True,
    )
    untested = ~(rows["exposure"] > 0)
    if untested.all():
        raise InputError(f"The table{table.place} has no exposure in any row.")
    if untested.any():
        where = list_rows(rows["row"][untested])
        notes.append(f"A phase with no exposure and no failures is left out, in {where}.")
    rows = rows[~untested].copy()
    for role in _KEYS:
        labels.unify(rows, role, notes)
    for role in running:
        rows[role] -= rows.groupby(_KEYS)[role].shift(fill_value=0)
        if (falls := rows[role] < 0).any():
            raise InputError(
                f"A running total cannot fall, but that of the {role} does in "
                f"{list_rows(rows['row'][falls])}."
            )
    shared = rows.duplicated(_KEYS, keep=False)
    if shared.any():
        notes.append(
            f"Rows of one variant and phase are added up: {list_rows(rows['row'][shared])}."
        )
        notes += opening.note_duplicates(table)
    totals = rows.groupby(_KEYS, sort=False)[["exposure", "failures"]].sum().reset_index()
    totals = totals.astype({"failures": np.int64})
    if checks.flag("sort", given.get("sort", True)):
        totals = labels.in_order(totals, _KEYS)
    totals.attrs["notes"] = tuple(notes)
    return Understood(totals, {role: c.header for role, c in found.items()})


def _rows(
    table: FileTable,
    cells: Numbers,
    found: roles.Roles,
    phase: str,
    group: dict[str, Column],
    each: float | None,
) -> pd.DataFrame:
    if each is None:
        exposure = cells.read(group["exposure"], optional=True)
    else:
        exposure = np.full(len(table.numbers), each)
    failures = cells.counts(group["failures"], optional=~(exposure > 0))
    if each is None:
        table.refuse(
            ~(exposure > 0) & (failures > 0),
            group["exposure"],
            "is no exposure for failures to come in.",
        )
    named = {
        role: opening.names(table, found[role]) if role in found else default
        for role, default in (("variant", "all"), ("phase", phase))
    }
    return pd.DataFrame({"row": table.numbers, **named, "exposure": exposure, "failures": failures})
