"""A study as plain data: the entries as they were typed, and the user's files."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto
from hashlib import sha256
from typing import Any, NamedTuple, Self

import pandas as pd

from ...core.caching import cached_property
from ...core.cautions import Caution
from ...core.records import Provenance
from ..kinds import Data


class Origin(StrEnum):
    """Where an input's value came from. A widget's `origin` method returns one.

    `DEFAULT` is a convention, such as a risk of 20%, and `EXAMPLE` is a worked example's value.
    `USER` was typed, `STUDY` was read from a study, and `CODE` was set from Python. `UNCONFIRMED`
    is a value that equals the example's, in an old study that did not record origins.

    Attributes
    ----------
    is_own : bool
        Whether the value is the user's own: typed, read from a study or set from code.
    """

    DEFAULT = auto()
    EXAMPLE = auto()
    USER = auto()
    STUDY = auto()
    CODE = auto()
    UNCONFIRMED = auto()  # from a study that did not record origins, and equal to the example's

    @property
    def is_own(self) -> bool:
        return self in (Origin.USER, Origin.STUDY, Origin.CODE)


Rows = tuple[tuple[str, ...], ...]
Marks = tuple[tuple[int, ...], ...]
NOT_OVER = object()


def same(first: object, second: object) -> bool:
    """DataFrames compare cell by cell, so one is the same only as itself. So is what holds one."""
    if first is second or isinstance(first, pd.DataFrame) or isinstance(second, pd.DataFrame):
        return first is second
    try:
        return bool(first == second)
    except ValueError:
        return False


def as_rows(rows: Iterable[Iterable[str]]) -> Rows:
    return tuple(tuple(row) for row in rows)


@dataclass(frozen=True)
class Cells:
    """A table's text.

    Attributes
    ----------
    marks
        For each row, the columns that are still the example's. It is empty if none is.
    doubts
        A reader's doubts about the file that filled the table.
    corrects
        For a table that was filled from data and then edited, the fingerprint of that data.
    """

    columns: tuple[str, ...]
    rows: Rows = ()
    marks: Marks = ()
    doubts: tuple[Caution, ...] = ()
    corrects: str = ""

    @property
    def records(self) -> list[dict[str, str]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]

    def marked(self, row: int) -> tuple[int, ...]:
        return self.marks[row] if self.marks else ()

    def with_rows(self, rows: Iterable[Iterable[str]], marks: Iterable[Iterable[int]] = ()) -> Self:
        kept = tuple(tuple(sorted(row)) for row in marks)
        return replace(self, rows=as_rows(rows), marks=kept if any(kept) else ())

    def under(self, columns: tuple[str, ...]) -> Self:
        """Return the same cells under these columns, which may be more or in another order."""
        if columns == self.columns:
            return self
        rows = ([row.get(name, "") for name in columns] for row in self.records)
        marks = ([columns.index(self.columns[place]) for place in row] for row in self.marks)
        return replace(self, columns=columns).with_rows(rows, marks)


@dataclass(frozen=True)
class UserFile:
    """A file as the user gave it, with all its rows. Pasted text has no name."""

    name: str
    contents: bytes = field(repr=False)

    @cached_property
    def provenance(self) -> Provenance:
        return Provenance(self.name, sha256(self.contents).hexdigest())


@dataclass(frozen=True, eq=False)
class ReadData:
    """Data that came with no file: from code, an example, or a study of format 1 or 2."""

    data: Data


@dataclass(frozen=True, eq=False)
class Held:
    """An object from code, which no file can hold. It may stand `over` a value that is fed."""

    value: Any
    over: Any = NOT_OVER


@dataclass(frozen=True)
class Entry:
    """One thing that was entered.

    Attributes
    ----------
    origin
        Where it came from. In a table, the marked cells are the example's whatever this says,
        unless it is `UNCONFIRMED`.
    decimal
        The decimal mark of the locale in which it was typed.
    via
        For an entry that several widgets view, the one through which code last set it.
    """

    value: "str | Cells | UserFile | ReadData | Study | Held"
    origin: Origin = Origin.STUDY
    decimal: str = "."
    via: str = field(default="", compare=False)

    @property
    def text(self) -> str:
        return self.value if isinstance(self.value, str) else ""


class Typing(NamedTuple):
    """An edit that the browser kept because Python never heard of it. A form has no `table`."""

    part: str
    decimal: str
    texts: Mapping[str, str]
    table: str = ""
    rows: Rows = ()


@dataclass(frozen=True)
class Study:
    """Everything that an app saves.

    Attributes
    ----------
    app
        The app's id. For a subclass of an app, a colon and the subclass's name follow.
    entries
        Each entry, under a key such as "prior.failures". One of a later phase ends in "#2" or so.
    example
        The id of the example that the study began from, or "".
    version, typing
        For a study that has just been read: its file's format, and any edits still to be made.
    """

    app: str
    entries: Mapping[str, Entry]
    example: str = ""
    version: int | None = None
    typing: tuple[Typing, ...] = ()
