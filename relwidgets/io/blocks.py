"""A table of a system's blocks, and what is known about each."""

import re
from functools import partial

import numpy as np
import pandas as pd

from ..core.components.table import PLAIN
from ..core.errors import InputError
from ..core.wording import counted, listing, quoted
from .doubts import Answer, Doubt, Inquiry, Keywords, Question, Understood, about_column, deliver
from .files.sheet import Column, as_text
from .files.source import FileSource
from .tables import block_headers, headers, opening, roles
from .tables.numbers import Numbers, blanked, glance
from .tables.opening import ColumnName
from .tables.table import FileTable

_TEXTS = ("evidence", "redundancy", "covers", "inside")
_PAIRS = (("failures", "exposure"), ("low", "high"))
# A row that says only "Total" has been left out already, as from every table.
_TOTAL = re.compile(
    r"(system|vehicle|overall) totals?|totals? (of |for )?(the )?system", re.IGNORECASE
)


def read_blocks(
    source: FileSource,
    *,
    block: str | None = None,
    failures: ColumnName = None,
    exposure: ColumnName = None,
    low: ColumnName = None,
    high: ColumnName = None,
    evidence: ColumnName = None,
    redundancy: ColumnName = None,
    quantity: ColumnName = None,
    covers: ColumnName = None,
    inside: ColumnName = None,
    blank_is_zero: bool = False,
    durations: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    strict: bool = False,
) -> pd.DataFrame:
    """Read a table of blocks, as `build_system` takes it.

    Parameters
    ----------
    source : path, bytes, file, str or DataFrame
        A text file or a workbook, or pasted text.
    block, failures, exposure, low, high, evidence, redundancy, covers, inside : str, optional
        The header of that column, if it is not a usual one. False means that there is none.
        `build_system` says what each holds. `low` and `high` are MTBFs, never failure rates.
    quantity : str or False, optional
        The header of a column that says how many of each part the system has, where the evidence
        is for one part and all must work. It is used only if it is named here.
    blank_is_zero : bool, optional
        Whether an empty count beside an exposure means no failures.
    durations, strict : bool, optional
        As in `read_log`.
    sheet, decimal, encoding, separator : str, optional
        As in `read_log`.

    Returns
    -------
    DataFrame
        The columns block, failures, exposure, low and high, with NaN for an empty cell; then
        evidence, redundancy, covers and inside, where the source has them. Notes on the reading
        are in `.attrs["notes"]`, and doubts in `.attrs["cautions"]`. The unit that the headers
        name, if any, is in `.attrs["exposure_unit"]`.

    Examples
    --------
    >>> rw.read_blocks("Subsystem;No. of failures;Miles run\\nEngine;3;12000\\n")
        block  failures  exposure  low  high
    0  Engine       3.0   12000.0  NaN   NaN
    """
    given: dict[str, object] = {"block": block, "failures": failures, "exposure": exposure}
    given |= {"low": low, "high": high, "evidence": evidence, "redundancy": redundancy}
    given |= {"quantity": quantity, "covers": covers, "inside": inside, "sheet": sheet}
    given |= {"blank_is_zero": blank_is_zero, "durations": durations, "decimal": decimal}
    tables = opening.open_tables(source, block_headers.vocabulary(given), encoding, separator)
    inquiry = Inquiry(partial(_read, tables), partial(_suspect, tables), _outcome)
    return deliver(inquiry.run(given), strict=strict)


def _assigned(tables: list[FileTable], given: Keywords) -> tuple[FileTable, roles.Roles]:
    known = block_headers.vocabulary(given)
    table = opening.choose(tables, given.get("sheet"), lambda table: known.score(table.headers))
    found = roles.assign(table, known, only=[])
    for role in block_headers.ROLES:
        if role in known.named or role == "quantity":
            continue
        free = [c for c in table.columns if c not in found.values() and not c.empty]
        best = block_headers.best(role, free)
        if len(best) > 1:
            names = listing(quoted(column.header) for column in best)
            answers = [Answer(f"it is {quoted(c.header)}", {role: c.header}) for c in best]
            raise Question(f"The columns {names} could each be the {role}.", role, answers)
        if best:
            found[role] = best[0]
    if "block" not in found:
        free = [c for c in table.columns if c not in found.values() and not c.empty]
        worded = [column for column in free if glance(column) is None]
        if len(worded) == 1 or (worded and worded[0] is table.columns[0]):
            found["block"] = worded[0]
    return table, found


def _read(tables: list[FileTable], given: Keywords) -> Understood[pd.DataFrame]:
    table, found = _assigned(tables, given)
    roles.require(table, found, "block")
    if "exposure" in found and "failures" not in found and "failures" not in given:
        empty = block_headers.best("failures", [c for c in table.columns if c.empty])
        if empty:  # every block may be clean
            found["failures"] = empty[0]
    for pair in _PAIRS:
        if set(pair) & set(found):
            roles.require(table, found, *pair)
    if not {"evidence", *PLAIN} & set(found):
        raise InputError(
            f"No columns{table.place} say what is known about each block. Give them the headers "
            "“Failures” and “Exposure”, or “Lowest MTBF” and “Highest MTBF”. The columns are "
            f"{listing(map(quoted, table.headers))}.",
            hint="Or name them with failures= and exposure=, or low= and high=.",
        )
    notes = [*table.notes, *opening.unread(tables, table), *roles.describe(table, found)]
    numeric = [found[role] for role in (*PLAIN, "quantity") if role in found]
    numbers = Numbers.given(table, numeric, given)
    blocks = pd.DataFrame({"block": _names(table, found["block"])} | dict.fromkeys(PLAIN, np.nan))
    for role in {"exposure", "low", "high"} & set(found):
        blocks[role] = numbers.read(found[role], optional=True)
    if "failures" in found:
        untested = blocks["exposure"].isna().to_numpy()
        blocks["failures"] = numbers.counts(found["failures"], optional=untested)
    for role in (role for role in _TEXTS if role in found):
        blocks[role] = blanked(found[role], {"-", "–", "—", "n/a", "none"}).map(as_text)
    if "quantity" in found:
        blocks["redundancy"] = _all_needed(table, numbers, found["quantity"], blocks)
    blocks.attrs.update(notes=(*notes, *numbers.notes), exposure_unit=_unit(found))
    return Understood(blocks, {role: column.header for role, column in found.items()})


def _names(table: FileTable, column: Column) -> list[str]:
    names = pd.Series(opening.names(table, column))
    table.refuse(names.duplicated().to_numpy(), column, "is listed twice. Give each block one row.")
    table.refuse(
        np.array([bool(_TOTAL.fullmatch(name)) for name in names]),
        column,
        "looks like a sum of other rows, which would be counted twice. Delete that row, or rename "
        "it if it is a block.",
    )
    return names.tolist()


def _all_needed(
    table: FileTable, numbers: Numbers, column: Column, blocks: pd.DataFrame
) -> list[str]:
    counts = numbers.whole(column, optional=True)
    table.refuse(counts == 0, column, "is no number of parts. Delete the row of a part not fitted.")
    stated = blocks["redundancy"] if "redundancy" in blocks else [""] * len(blocks)
    return [
        own or (f"{count:.0f} of {count:.0f}" if count > 1 else "")
        for own, count in zip(stated, counts, strict=True)
    ]


def _unit(found: roles.Roles) -> str:
    named = [found[role].header for role in ("exposure", "low", "high") if role in found]
    # A header such as "Hours (miles)" names no unit for sure.
    units = {unit[0] for header in named if len(unit := headers.units_in([header])) == 1}
    if len(units) > 1:
        raise InputError(
            f"The columns {listing(map(quoted, named))} are in different units. No number is "
            "converted, so give them all in one."
        )
    return "".join(units)


def _suspect(tables: list[FileTable], given: Keywords) -> list[Doubt]:
    """To pass over a number of parts would make the system look better than it is."""
    table, found = _assigned(tables, given)
    free = [column for column in table.columns if column not in found.values()]
    counts = [c for c in block_headers.best("quantity", free) if glance(c) is not None]
    if "quantity" in given or not counts:
        return []
    header = counts[0].header
    answers = (
        Answer("each row's evidence is for one part of that many", {"quantity": header}),
        Answer("it is for all of them together", {"quantity": False}),
    )
    return [Doubt("quantity", about_column(header, "it could be a number of parts"), answers)]


def _outcome(blocks: pd.DataFrame) -> str:
    several = (blocks["redundancy"] != "").sum() if "redundancy" in blocks else 0
    return (
        f"{counted(len(blocks), 'block')} with {counted(blocks['failures'].sum(), 'failure')}, "
        f"{several:,} of them of several parts"
    )
