"""One try at reading a file, in the same form for every kind of data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...core.errors import InputError
from ...io.doubts import Doubt, Keywords
from ...io.kinds import KINDS, Data
from ...io.log import dated, examining
from ...io.log.examining import Examined
from ...io.tables.table import FileTable


@dataclass(frozen=True, eq=False)
class Attempt:
    """Either an `error`, or a `value` that may be used once its `doubts` are settled."""

    error: InputError | None = None
    value: Data | None = None
    columns: Mapping[str, Any] = field(default_factory=dict)
    doubts: tuple[Doubt, ...] = ()
    log: Examined | None = None

    @property
    def dated(self) -> bool:
        if self.log is None:
            return self.error is not None and self.error.field == "observed"
        return "time" in self.log.cells and dated.is_dated(self.log.cells)

    @property
    def unended(self) -> list[tuple[str, str]]:
        """The unit and the phase of each series whose exposure is not stated."""
        if self.log is None:
            return []
        history = self.log.history
        own = history.series.take(history.unended & (history.weights > 0))
        return list(zip(own.unit, own.phase, strict=True))


def attempt(tables: list[FileTable], kind: str, keywords: Keywords) -> Attempt:
    try:
        if kind == "log":
            found = examining.examine(tables, keywords)
            return Attempt(None, found.log, found.reading.columns, found.doubts, found)
        read = KINDS[kind].read(tables, keywords)
    except InputError as error:
        return Attempt(error)
    return Attempt(None, read.value, read.columns, read.doubts)
