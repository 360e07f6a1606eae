"""Which column plays which role."""

from collections.abc import Collection, Mapping
from difflib import SequenceMatcher

import pandas as pd

from ...core.errors import InputError
from ...core.wording import listing, quoted
from ..doubts import Answer, Question
from ..files.sheet import Column, is_number_like
from . import headers, hints, numbers, words
from .headers import Vocabulary
from .table import FileTable

Roles = dict[str, Column]

_NUMERIC = {"time", "count", "end", "exposure", "start", "failures"}
_MOST_OFFERED = 6
_LABELS = {
    "fef": "FEF",
    "fixed_at": "time of the fix",
    "end": "exposure",
    "exposure_columns": "exposure",
    "entry": "age at entry",
    "earliest": "earliest time of failure",
    "survivors": "number still running",
    "suspension_time": "suspension time",
    "suspension_count": "number of suspensions",
}


def assign(table: FileTable, vocabulary: Vocabulary, only: Collection[str] | None = None) -> Roles:
    """The user's choices, then the best-named column for each other role."""
    roles: Roles = {}
    for role, name in vocabulary.named.items():
        if name is not False:
            roles[role] = named_column(table, role, name)
    for role, tiers in vocabulary.roles.items():
        if role in vocabulary.named or (only is not None and role not in only):
            continue
        taken = {column.header for column in roles.values()}
        free = [column for column in table.columns if column.header not in taken]
        ranked = [
            (role in _NUMERIC and not has_numbers(column), place, column)
            for column in free
            if (place := headers.rank(column.header, tiers)) is not None
            and not (column.empty and len(table.numbers) and role not in ("fef", "fixed_at"))
            and (role != "event" or place == 0 or words.could_be_events(column))
        ]
        if role == "event" and not ranked:
            ranked = [(False, 0, column) for column in free if words.holds_events(column)]
        best = [entry[2] for entry in ranked if entry[:2] == min(other[:2] for other in ranked)]
        if len(best) > 1:
            names = listing(quoted(column.header) for column in best)
            problem = f"The columns {names}{table.place} could each be the {label(role)}."
            raise Question(problem, role, _answers(role, best))
        if best:
            roles[role] = best[0]
    return roles


def has_numbers(column: Column) -> bool:
    return any(is_number_like(cell) or numbers.is_duration(cell) for cell in column.values)


def require(table: FileTable, roles: Mapping[str, Column], *needed: str, remedy: str = "") -> None:
    for role in needed:
        if role not in roles:
            answers = _answers(role, _possible(table, roles, role))
            raise Question(
                f"No column{table.place} holds the {label(role)}. The columns are "
                f"{_columns(table)}.",
                role,
                answers,
                f"Name it with {role}=. {remedy if role == 'exposure' else ''}".strip(),
            )


def _possible(table: FileTable, roles: Mapping[str, Column], role: str) -> list[Column]:
    """The columns whose cells would suit a role that no header claims."""
    taken = {column.header for column in roles.values()}
    free = [c for c in table.columns if c.header not in taken and not c.empty]
    return free if role == "mode" else list(filter(_holds_amounts, free))


def _holds_amounts(column: Column) -> bool:
    values, header = numbers.glance(column), column.header
    if values is None or hints.is_aside(header) or headers.identified(header):
        return False
    numbering = len(values) > 2 and (values[1:] - values[:-1] == 1).all()
    return not numbering and headers.rank(header, headers.MODES["fef"]) is None


def _answers(role: str, columns: list[Column]) -> list[Answer]:
    return [
        Answer(f"{quoted(column.header)} holds the {label(role)}", {role: column.header})
        for column in columns[:_MOST_OFFERED]
    ]


def label(role: str) -> str:
    return _LABELS.get(role, role)


def describe(table: FileTable, roles: Mapping[str, Column]) -> list[str]:
    """Notes on what was not used, and on IDs that disagree with the names that were."""
    used = {column.header for column in roles.values()}
    unused = [column for column in table.columns if column.header not in used]
    notes = []
    if unused:
        names = ", ".join(quoted(column.header) for column in unused[:30])
        notes.append(f"Columns{table.place} not used: {names}.")
    for column in unused:
        stem = headers.identified(column.header) or ""
        for named in (roles[role] for role in ("unit", "mode", "variant") if role in roles):
            if SequenceMatcher(None, stem, headers.words(named.header)).ratio() < 0.8:
                continue
            pairs = pd.DataFrame({"name": named.codes, "id": column.codes})
            seen = pairs.groupby(["name", "id"])["id"].transform("size")
            odd = (seen < seen.groupby(pairs["name"]).transform("max")).to_numpy()
            if odd.any():
                notes.append(
                    f"{quoted(column.header)} disagrees with {quoted(named.header)} in "
                    f"{table.rows(odd)}. The name was used."
                )
    return notes


def _columns(table: FileTable) -> str:
    return ", ".join(
        f"{quoted(c.header)} (empty)" if c.empty else quoted(c.header) for c in table.columns[:30]
    )


def named_column(table: FileTable, role: str, name: object) -> Column:
    if column := table.named(name):
        return column
    raise InputError(
        f"There is no column {quoted(str(name))}{table.place} for the {label(role)}. The columns "
        f"are {_columns(table)}.",
        role,
    )
