"""Exposure and failures by variant and phase."""

import numpy as np
import pandas as pd

from ..core import checks
from ..core.errors import InputError
from .files.sheet import Column
from .files.source import Source
from .tables import headers, labels, opening, roles
from .tables.numbers import Numbers
from .tables.opening import ColumnName, Reading
from .tables.table import Table, list_rows
from .tables.wide import side_by_side

_MEASURES = {role: headers.TOTALS[role] for role in ("exposure", "failures")}


def read_totals(
    source: Source,
    *,
    variant: ColumnName = None,
    phase: ColumnName = None,
    exposure: str | float | None = None,
    failures: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> pd.DataFrame:
    """Read totals, long or with their phases side by side.

    Returns the columns variant, phase, exposure and failures. Notes are in `.attrs["notes"]`.

    Args:
        source: A path, bytes, an open file, pasted text or a DataFrame.
        variant, phase, failures: The header of that column, if it is not a usual one. False
            means that there is none.
        exposure: Likewise; or one number, for every row.
        sheet, decimal, encoding, separator: As in `read_log`.
    """
    named = {"variant": variant, "phase": phase, "failures": failures}
    known = opening.vocabulary(
        headers.TOTALS,
        named | {"exposure": exposure if isinstance(exposure, str | None) else False},
    )
    each = None if isinstance(exposure, str | None) else exposure
    tables = opening.open_tables(source, known, encoding, separator)
    return totals_from(tables, known, sheet=sheet, decimal=decimal, each=each).value


def fit(table: Table, known: headers.Vocabulary) -> int:
    return sum(
        opening.has(table, known, role) or any(headers.split_phase(h, tiers) for h in table.headers)
        for role, tiers in _MEASURES.items()
    )


def totals_from(
    tables: list[Table],
    known: headers.Vocabulary,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    each: float | None = None,
) -> Reading[pd.DataFrame]:
    each = None if each is None else checks.positive("exposure", each)
    table = opening.choose(tables, sheet, lambda table: fit(table, known))
    long = opening.has(table, known, "phase") or any(role in known.named for role in _MEASURES)
    phases = {} if long else side_by_side(table, _MEASURES)
    if phases:
        found = roles.assign(table, known, only=["variant"])
        found |= {f"{p} {role}": c for p, columns in phases.items() for role, c in columns.items()}
    else:
        found = roles.assign(table, known)
        roles.require(table, found, *(["failures"] if each else _MEASURES))
        phases = {"1": {role: found[role] for role in _MEASURES if role in found}}
    notes = [*table.notes, *opening.unread(tables, table), *roles.describe(table, found)]
    numbers = Numbers.of(table, [c for group in phases.values() for c in group.values()], decimal)

    rows = pd.concat(
        [_rows(table, numbers, found, name, group, each) for name, group in phases.items()],
        ignore_index=True,
    )
    untested = ~(rows["exposure"] > 0)
    if untested.all():
        raise InputError(f"The table{table.place} has no exposure in any row.")
    if untested.any():
        where = list_rows(rows["row"][untested])
        notes.append(f"A phase with no exposure and no failures is left out, in {where}.")
    rows = rows[~untested].copy()
    keys = ["variant", "phase"]
    for role in keys:
        labels.unify(rows, role, notes)
    shared = rows.duplicated(keys, keep=False)
    if shared.any():
        notes.append(
            f"Rows of one variant and phase are added up: {list_rows(rows['row'][shared])}."
        )
        notes += opening.note_duplicates(table)
    totals = rows.groupby(keys)[["exposure", "failures"]].sum().reset_index()
    totals = labels.in_order(totals.astype({"failures": np.int64}), keys)
    totals.attrs["notes"] = tuple(notes)
    return Reading(totals, {role: c.header for role, c in found.items()})


def _rows(
    table: Table,
    numbers: Numbers,
    found: roles.Roles,
    phase: str,
    group: dict[str, Column],
    each: float | None,
) -> pd.DataFrame:
    if each is None:
        exposure = numbers.read(group["exposure"], optional=True)
    else:
        exposure = np.full(len(table.numbers), each)
    failures = numbers.whole(group["failures"], optional=~(exposure > 0))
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
