"""Which column plays which role."""

from collections.abc import Collection, Mapping
from difflib import SequenceMatcher

import pandas as pd

from ...core.errors import InputError
from ...core.wording import listing, quoted
from ..files.sheet import Column, is_number_like
from ..log import events
from . import headers
from .headers import Vocabulary
from .table import Table

Roles = dict[str, Column]

_NUMERIC = {"time", "count", "end", "exposure", "start", "failures"}


def assign(table: Table, vocabulary: Vocabulary, only: Collection[str] | None = None) -> Roles:
    """The user's choices, then the best-named column for each other role."""
    roles: Roles = {}
    for role, name in vocabulary.named.items():
        if name is not False:
            roles[role] = _named(table, role, name)
    for role, tiers in vocabulary.roles.items():
        if role in vocabulary.named or (only is not None and role not in only):
            continue
        taken = {column.header for column in roles.values()}
        free = [column for column in table.columns if column.header not in taken]
        ranked = [
            (role in _NUMERIC and not any(map(is_number_like, column.values)), place, column)
            for column in free
            if (place := headers.rank(column.header, tiers)) is not None
            and not (column.empty and len(table.numbers) and role not in ("fef", "fixed_at"))
            and (role != "event" or place == 0 or events.could_be(column))
        ]
        if role == "event" and not ranked:
            ranked = [(False, 0, column) for column in free if events.says_so(column)]
        best = [entry[2] for entry in ranked if entry[:2] == min(other[:2] for other in ranked)]
        if len(best) > 1:
            names = listing(quoted(column.header) for column in best)
            raise InputError(
                f"The columns {names}{table.place} could each be the {label(role)}.",
                role,
                f"Choose one, as in {role}={best[0].header!r}.",
            )
        if best:
            roles[role] = best[0]
    return roles


def require(table: Table, roles: Mapping[str, Column], *needed: str) -> None:
    for role in needed:
        if role not in roles:
            raise InputError(
                f"No column{table.place} holds the {label(role)}. The columns are "
                f"{_columns(table)}.",
                role,
                f"Name it with {role}=.",
            )


def label(role: str) -> str:
    return {"fef": "FEF", "fixed_at": "time of the fix", "end": "exposure"}.get(role, role)


def describe(table: Table, roles: Mapping[str, Column]) -> list[str]:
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


def _columns(table: Table) -> str:
    return ", ".join(quoted(c.header) + " (empty)" * c.empty for c in table.columns[:30])


def _named(table: Table, role: str, name: object) -> Column:
    wanted = " ".join(str(name).split())
    for same in (str, str.casefold):
        for column in table.columns:
            if same(column.header) == same(wanted):
                return column
    raise InputError(
        f"There is no column {quoted(wanted)}{table.place} for the {label(role)}. The columns are "
        f"{_columns(table)}.",
        role,
    )
