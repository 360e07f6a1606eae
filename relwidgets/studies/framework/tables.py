"""A table of inputs: what its columns ask for, and what its text means."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ...core.caching import cached_property
from ...core.errors import InputError
from ...core.growth.table import Fault
from ...core.records import cautions_of
from ...core.wording import in_unit, quoted
from ...io.study.entries import Cells, Entry, Origin
from . import numerals
from .example_cells import filled
from .fields import Field, Role

Values = dict[str, list[Any]]  # by column, with None for an empty cell
MOST_ROWS = 10_000


@dataclass(frozen=True, eq=False)
class TableInput:
    """A `Field` describes each column. The `optional` columns come last.

    Attributes
    ----------
    skips
        Whether a row is left out of the values, as a blank one always is.
    example
        The columns that a lone widget opens on.
    """

    title: str
    fields: Sequence[Field]
    role: Role = Role.EVIDENCE
    optional: Sequence[str] = ()
    optional_label: str = ""
    wide: str = ""
    file_name: str = ""
    opens: bool = False
    sortable: bool = True
    skips: Callable[[Mapping[str, str]], bool] = lambda _: False
    example: Mapping[str, Sequence[Any]] | None = None

    @cached_property
    def named(self) -> dict[str, Field]:
        return {one.name: one for one in self.fields}

    def cells_of(self, entry: Entry | None, decimal: str | None = None) -> Cells:
        """Return an entry's cells under today's columns, and respelt for a decimal mark."""
        if entry is None or not isinstance(entry.value, Cells):
            return Cells(tuple(self.named))
        cells = entry.value.under(tuple(self.named))
        if decimal in (None, entry.decimal):
            return cells
        rows = (
            [
                f.respelt(text, entry.decimal, decimal)
                for f, text in zip(self.fields, row, strict=True)
            ]
            for row in cells.rows
        )
        return cells.with_rows(rows, cells.marks)

    def written(self, columns: Mapping[Any, Iterable[Any]] | pd.DataFrame, origin: Origin) -> Entry:
        """Return the entry for some columns of values. A reader's doubts about them stay."""
        texts = {
            name: [one.text(None if pd.isna(cell) else cell) for cell in list(columns[name])]
            for name, one in self.named.items()
            if name in columns
        }
        count = max(map(len, texts.values()), default=0)
        rows = list(zip(*(texts.get(name, [""] * count) for name in self.named), strict=True))
        doubts = cautions_of(columns) if isinstance(columns, pd.DataFrame) else ()
        marks = map(filled, rows) if origin is Origin.EXAMPLE else ()
        return Entry(Cells(tuple(self.named), doubts=doubts).with_rows(rows, marks), origin)


class CellError(InputError):
    """A fault in one cell, which was found only in using the table."""

    def __init__(self, table: str, fault: Fault) -> None:
        super().__init__(fault.reason)
        self.table, self.fault = table, fault


class ReadTable:
    """A table's values, and the faults in its cells. `check` finds those between cells."""

    def __init__(
        self,
        declared: TableInput,
        entry: Entry | None,
        exposure_unit: str,
        check: Callable[[Values], Iterable[Fault]] = lambda _: (),
    ) -> None:
        self.declared, self.exposure_unit = declared, exposure_unit
        self.cells = declared.cells_of(entry)
        self.entry = entry or Entry(self.cells, Origin.DEFAULT)
        self.used = [
            place
            for place, row in enumerate(self.cells.records)
            if any(map(str.strip, row.values())) and not declared.skips(row)
        ]
        self.values: Values = {}
        self.reading = ""  # how a doubtful number was read
        faults = [fault for column in range(len(declared.fields)) for fault in self._parse(column)]
        unread = {fault.row for fault in faults}
        self._faults = faults + [one for one in check(self.values) if one.row not in unread]

    @property
    def errors(self) -> list[tuple[int, int, str]]:
        """The row, the column and the message of each cell that is at fault."""
        named = self.declared.named
        found = {
            (self.used[row], list(named).index(name)): f"{named[name].label} "
            + in_unit(reason, self.exposure_unit)
            for row, name, reason in reversed(self._faults)
        }
        return [(*place, text) for place, text in sorted(found.items())]

    @property
    def problem(self) -> str:
        title = self.declared.title
        return "".join(f"In “{title}”, row {row + 1}: {text}" for row, _, text in self.errors[:1])

    def flag(self, fault: Fault) -> None:
        self._faults.append(fault)

    def read(self) -> Values:
        if self._faults:
            raise InputError(self.problem)
        return self.values

    def as_typed(self) -> pd.DataFrame:
        """Return the text with a decimal point, less its empty rows and columns."""
        rows = [row for row in self.declared.cells_of(self.entry, ".").rows if any(row)]
        headers = [one.caption(self.exposure_unit) for one in self.declared.fields]
        typed = pd.DataFrame(rows, columns=headers)
        return typed.loc[:, (typed != "").any()]

    def as_file(self) -> pd.DataFrame:
        """Return the table to download, whose numbers do not depend on the locale."""
        rows = [row for row in self.cells.rows if any(row)]
        table = pd.DataFrame(rows, columns=list(self.cells.columns))
        for name, one in self.declared.named.items():
            if one.kind == "number":
                parsed = ((text, *self._parsed(one, text)) for text in table[name])
                table[name] = [text if why else one.text(value) for text, value, why in parsed]
        return table.drop(columns=[n for n in self.declared.optional if not table[n].any()])

    def _parse(self, column: int) -> list[Fault]:
        one = self.declared.fields[column]
        texts = [self.cells.rows[place][column] for place in self.used]
        parsed = {text: self._parsed(one, text) for text in dict.fromkeys(texts)}
        self.values[one.name] = [parsed[text][0] for text in texts]
        for text in parsed if one.kind == "number" else ():
            if not self.reading and (said := numerals.reading(text, self.entry.decimal)):
                self.reading = f"{quoted(text)}: {said}"
        return [Fault(row, one.name, parsed[t][1]) for row, t in enumerate(texts) if parsed[t][1]]

    def _parsed(self, one: Field, text: str) -> tuple[Any, str]:
        """Return the value, and why there is none."""
        try:
            return one.parse(text, self.entry.decimal, self.exposure_unit), ""
        except InputError as error:
            return None, error.reason


def rows_of(values: Values) -> list[dict[str, Any]]:
    return [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]
