"""A table's cells, taken exactly as one reading says. Nothing here guesses."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ...core.caching import cached_property
from ...core.errors import InputError
from ...core.kernels.compiled import Floats, Integers
from ...core.wording import listing, quoted
from ..files.sheet import Column, Mask, as_text, remembered
from ..tables import labels, opening, roles, words
from ..tables.numbers import ENDLESS, Numbers, blanked, is_nothing
from ..tables.table import FileTable, list_rows
from .reading import MEANINGS, Reading
from .rows import (
    END,
    FAILURE,
    IN_LOG,
    IN_SECOND_TABLE,
    INTERVAL,
    LEFT,
    READING,
    Names,
    Rows,
    Series,
    combined,
    first_places,
    new_rows,
)

LABELS = ("unit", "phase", "variant", "mode", "severity", "event")
_KINDS = {meaning: kind for kind, meaning in enumerate(MEANINGS)}
UNKNOWN = -1


def kinds_in(column: Column, values: Mapping[str, Any], others: str | None = None) -> Integers:
    """Return what each row is, by the meaning of its value."""
    codes, spelt = words.words_in(column)
    told = {words.word_of(t): kind for m, kind in _KINDS.items() for t in values.get(m, ())}
    rest = _KINDS.get(others or "", UNKNOWN)
    return np.array([told.get(word, rest) for word in spelt], dtype=np.int64)[codes]


@remembered
def endless_as_empty(column: Column) -> Column:
    return blanked(column, ENDLESS)


@remembered
def _likenesses(column: Column) -> Names:
    return np.array([labels.likeness(as_text(cell)) for cell in column.values], dtype=object)


def rows_with(column: Column, texts: tuple[str, ...]) -> Mask:
    """Return the rows that hold one of these values, in any case or spacing."""
    wanted = set(map(labels.likeness, texts))
    return np.array([one in wanted for one in _likenesses(column)], dtype=bool)[column.codes]


def names_in(
    table: FileTable, column: Column, role: str, spellings: Any = None
) -> tuple[Integers, Names, list[list[str]]]:
    """Return each row's code, each code's name, and the sets of names that are spelt alike."""
    key = role, repr(spellings)
    if key not in column.memo:
        texts = opening.names(table, column, role in ("unit", "phase", "variant"))
        codes, found = pd.factorize(texts)
        groups = labels.alike(dict(zip(found, np.bincount(codes).tolist(), strict=True)))
        merged = spellings == "same" or role == "severity" or (not spellings and role != "mode")
        renamed = {name: group[0] for group in groups for name in group} if merged else {}
        renamed |= spellings if isinstance(spellings, Mapping) else {}
        again, found = pd.factorize(np.array([renamed.get(one, one) for one in found], object))
        column.memo[key] = again.astype(np.int64)[codes], found, groups
    result: tuple[Integers, Names, list[list[str]]] = column.memo[key]
    return result


@dataclass
class Cells:
    """`second` is the table of exposure. The parsers add to `notes` as they go."""

    table: FileTable
    reading: Reading
    second: FileTable | None = None
    notes: list[str] = field(default_factory=list)

    def __contains__(self, role: str) -> bool:
        return role in self.reading.columns

    def __getitem__(self, role: str) -> Column:
        if role not in self:
            problem = f"No column{self.table.place} holds the {roles.label(role)}."
            raise InputError(problem, role, f"Name it with {role}=.")
        column = roles.named_column(self.table, role, self.reading.columns[role])
        return endless_as_empty(column) if role == "time" and "earliest" in self else column

    def setting(self, name: str) -> Any:
        return self.reading.settings.get(name)

    @property
    def size(self) -> int:
        return len(self.table.numbers)

    @cached_property
    def numbers(self) -> Numbers:
        headers = self.reading.columns.items()
        columns = [self[r] for r, header in headers if r not in LABELS and isinstance(header, str)]
        numbers = Numbers.given(self.table, columns, self.reading.settings)
        self.notes += numbers.notes
        return numbers

    def number(self, role: str, optional: Mask | bool = False) -> Floats:
        return self.numbers.read(self[role], optional=optional)

    def whole(self, role: str) -> Integers:
        """Return counts, of which an empty one is 0."""
        return np.nan_to_num(self.numbers.whole(self[role], optional=True)).astype(np.int64)

    def counts(self, optional: Mask | bool = False) -> Integers:
        if "count" not in self:
            return np.ones(self.size, dtype=np.int64)
        counts = self.numbers.counts(self["count"], optional=optional)
        return np.where(np.isnan(counts), 1, counts).astype(np.int64)

    def names(self, role: str) -> tuple[Integers, Names]:
        if role not in self:
            return np.zeros(self.size, dtype=np.int64), np.array([""], dtype=object)
        return names_in(self.table, self[role], role, self.setting("spellings"))[:2]

    @cached_property
    def kinds(self) -> Integers:
        if "event" not in self:
            return np.full(self.size, FAILURE, dtype=np.int64)
        column = self["event"]
        self.table.refuse_uncalculated(column, "an event")
        kinds = kinds_in(column, self.reading.values, self.setting("others"))
        self.table.refuse(kinds == UNKNOWN, column, "is neither “failure” nor “end”.", "censored")
        return kinds

    @cached_property
    def kept(self) -> Mask:
        """The rows that pass every filter."""
        kept = np.ones(self.size, dtype=bool)
        for header, texts in self.reading.keep.items():
            kept &= rows_with(roles.named_column(self.table, "keep", header), texts)
        return kept

    @cached_property
    def modes(self) -> tuple[Integers, Names]:
        """Each row's mode, of which 0 is none. An end that names a mode ends only that mode."""
        codes, names = self.names("mode")
        none = names == ""
        if "mode" in self and not (failed := np.isin(self.kinds, (FAILURE, LEFT, INTERVAL))).all():
            if "event" in self and self["event"] is self["mode"]:
                vague = np.ones(len(names), dtype=bool)
            else:
                vague = np.array([_names_no_mode(name) for name in names])
            blank = none[codes] | (vague[codes] & ~failed)
        else:
            blank = none[codes]
        return np.where(blank, 0, codes + 1), np.concatenate([np.array([""], object), names])

    def series(self, runs: Integers | None = None) -> tuple[Integers, Series]:
        """Return each row's series. `runs` numbers the units of a table that names none."""
        (units, unit), (phases, phase), (variants, variant) = map(self.names, LABELS[:3])
        units = units if runs is None else runs
        codes = combined(units, phases, variants) if "phase" in self or "variant" in self else units
        if runs is not None:
            codes = combined(codes)
        first = first_places(codes)
        variant, phase = variant[variants[first]], phase[phases[first]]
        if runs is not None:
            unit = np.array([f"{v} {n}".strip() for v, n in zip(variant, runs[first], strict=True)])
        elif "unit" in self:
            unit = self._apart_by_variant(unit[units[first]], variant)
        else:
            unit = np.where(variant == "", "1", variant)
        return codes, Series(unit.astype(object), np.where(phase == "", "1", phase), variant)

    def _apart_by_variant(self, unit: Names, variant: Names) -> Names:
        if "variant" not in self:
            return unit
        seen = Counter(name for name, _ in set(zip(unit, variant, strict=True)))
        if not (shared := sorted(name for name, variants in seen.items() if variants > 1)):
            return unit
        self.notes.append(
            f"Several variants have a unit named {listing(map(quoted, shared))}. They are taken as "
            "different units, and each name now starts with its variant."
        )
        return np.asarray(variant + " " + unit)

    def rows(self, **fields: Any) -> Rows:
        """Return a row for each of the table's."""
        own = {"row": np.arange(self.size), "kind": self.kinds, "mode": self.modes[0]}
        return new_rows(self.size, **own | fields)

    def allow(self, *kinds: int) -> None:
        """Refuse a value whose meaning has no place in this kind of row."""
        allowed = np.zeros(len(MEANINGS), dtype=bool)
        allowed[[FAILURE, END, READING, *kinds]] = True
        if "event" in self:
            problem = f"does not fit a table in which each row is one {self.reading.row}."
            self.table.refuse(~allowed[self.kinds], self["event"], problem)

    def locate(self, rows: Rows) -> str:
        """Return the rows, for a message."""
        places = [
            f"{list_rows(table.numbers[own])}{table.place}"
            for origin, table in ((IN_LOG, self.table), (IN_SECOND_TABLE, self.second))
            if table and len(own := rows["row"][rows["origin"] == origin])
        ]
        return " and ".join(places) or "what was given apart from the log"


def _names_no_mode(name: str) -> bool:
    return is_nothing(name) or words.is_end_word(name) or name.casefold() == "all"
