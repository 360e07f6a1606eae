"""A file or pasted text, and what has been made of it."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...core.code import Expression, call
from ...core.records import FailureLog, Provenance
from ...io import kinds
from ...io.doubts import Keywords, Reading
from ...io.kinds import KINDS, Data
from ...io.tables import opening
from ...io.tables.table import Table
from ..framework.origins import Origin
from .by_unit import Typed


@dataclass
class Source:
    """Pasted text has no name. `used` is the column of each role, at the last reading."""

    name: str
    contents: bytes
    tables: list[Table] = field(default_factory=list)
    used: dict[str, str] = field(default_factory=dict)
    _opened_with: object = None

    @property
    def title(self) -> str:
        return self.provenance.title

    @cached_property
    def provenance(self) -> Provenance:
        return Provenance(self.name, hashlib.sha256(self.contents).hexdigest())

    @property
    def text(self) -> str:
        return self.contents.decode(errors="replace") + "\n"

    def read(self, kind: str, keywords: Keywords) -> Reading[Any]:
        encoding, self.used = keywords.get("encoding"), {}
        if self._opened_with != (kind, encoding):  # parsing is the slow part
            self.tables, self._opened_with = [], None
            known = opening.vocabulary(KINDS[kind].roles, {})
            contents = self.contents if self.name else self.text
            self.tables = opening.open_tables(contents, known, encoding)
            self._opened_with = kind, encoding
        reading = KINDS[kind].read(self.tables, keywords)
        self.used = reading.columns
        return reading

    def table(self, kind: str, sheet: str) -> Table | None:
        """The table that is read, or that would be."""
        known = opening.vocabulary(KINDS[kind].roles, {})
        return max(
            self.tables,
            key=lambda one: (one.sheet == sheet, not one.hidden, KINDS[kind].fit(one, known)),
            default=None,
        )


@dataclass(frozen=True)
class Accepted:
    """The data in use, with what was typed to read it. Data from code or a study has no source."""

    value: Data | None
    origin: Origin = Origin.DEFAULT
    source: Source | None = None
    entries: dict[str, str] = field(default_factory=dict)
    by_unit: Typed | None = None
    keywords: Keywords = field(default_factory=dict)
    provenance: Provenance | None = None

    def expression(self) -> Expression:
        assert self.value is not None
        function = f"rw.{KINDS[kinds.kind_of(self.value)].function}"
        if self.source:
            return call(function, self.source.name or self.source.text, **self.keywords)
        if isinstance(self.value, FailureLog):
            return self.value.expression()
        return call(function, self.value.to_csv(index=False, lineterminator="\n"))
