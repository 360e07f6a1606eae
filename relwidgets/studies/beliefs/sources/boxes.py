"""The boxes for one test, or for one judgement, as a view of one row of their table."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar

from ....io.study.entries import Cells, Entry, Origin
from ...framework.scope import Home, Scope
from ...framework.tables import TableInput
from .columns import NOT_COUNTED


@dataclass(frozen=True)
class BoxedRow(Home):
    """Each box's entry is a cell of the row that has the name in the entry `pointer`.

    Until the user fills a box there is no such row, and the boxes hold only defaults or an
    example's values, under their own names. Afterwards those entries record only origins.

    Attributes
    ----------
    columns
        The column of each box.
    constant
        Cells that the row starts with, which have no box.
    """

    source: ClassVar[str]  # the choice that shows the boxes
    table: ClassVar[str]
    pointer: ClassVar[str]
    usual_name: ClassVar[str]

    declared: TableInput
    columns: Mapping[str, str]
    constant: Mapping[str, str] = field(default_factory=dict)

    def row_name(self, scope: Scope) -> str:
        entry = scope.own(self.pointer)
        return (entry and entry.text) or self.usual_name

    def place(self, scope: Scope, cells: Cells | None = None) -> int | None:
        """Return the number of the boxes' row, or None if there is none."""
        rows = (cells or self.declared.cells_of(scope.own(self.table))).records
        wanted = self.row_name(scope)
        return next((n for n, row in enumerate(rows) if row["name"].strip() == wanted), None)

    def get(self, scope: Scope, name: str) -> Entry | None:
        record, table, place = scope.own(name), scope.own(self.table), self.place(scope)
        if table is None or place is None:
            return record
        cells = self.declared.cells_of(table)
        column = cells.columns.index(self.columns[name])
        text, origin = cells.rows[place][column], table.origin
        if column in cells.marked(place):
            origin = origin if origin is Origin.UNCONFIRMED else Origin.EXAMPLE
        elif record and (record.origin.is_own or record.text == text):
            origin = record.origin
        elif not origin.is_own:
            origin = Origin.USER
        return Entry(text, origin, table.decimal)

    def put(self, scope: Scope, name: str, entry: Entry) -> None:
        if entry.origin.is_own:
            self.make_row(scope, entry.origin, counted=entry.origin is not Origin.CODE)
        table, place = scope.own(self.table), self.place(scope)
        if table is None or place is None:
            scope.put(scope.key(name), entry)
            return
        cells = self.declared.cells_of(table, entry.decimal)
        column = cells.columns.index(self.columns[name])
        rows = [list(row) for row in cells.rows]
        marks = [set(cells.marked(number)) for number in range(len(rows))]
        rows[place][column] = entry.text
        marks[place].discard(column)
        changed = replace(table, value=cells.with_rows(rows, marks), decimal=entry.decimal)
        scope.put(scope.key(self.table), changed)
        scope.put(scope.key(name), Entry("", entry.origin) if entry.origin.is_own else entry)

    def make_row(self, scope: Scope, origin: Origin, *, counted: bool = True) -> None:
        """Move what the boxes hold into a new first row, unless they have one.

        With `counted` false, the row is set aside if the table already has others.
        """
        if self.place(scope) is not None:
            return
        table = scope.own(self.table)
        cells, decimal = self.declared.cells_of(table), table.decimal if table else "."
        row = dict.fromkeys(cells.columns, "") | {"name": self.row_name(scope), **self.constant}
        row["counted"] = "" if counted or not any(map(any, cells.rows)) else NOT_COUNTED
        marked = []
        for name, column in self.columns.items():
            entry = scope.own(name) or Entry("", Origin.DEFAULT)
            row[column] = self.declared.named[column].respelt(entry.text, entry.decimal, decimal)
            if entry.origin in (Origin.EXAMPLE, Origin.UNCONFIRMED):
                marked.append(cells.columns.index(column))
                origin = entry.origin if entry.origin is Origin.UNCONFIRMED else origin
            if entry.origin is not Origin.DEFAULT and not self.shared(name):
                whose = entry.origin if entry.origin.is_own else Origin.DEFAULT
                scope.put(scope.key(name), Entry("", whose))
        marks = [marked, *map(cells.marked, range(len(cells.rows)))]
        whole = cells.with_rows([row.values(), *cells.rows], marks)
        scope.put(scope.key(self.table), Entry(whole, origin, decimal))

    def shared(self, name: str) -> bool:
        """Return whether another kind of evidence also uses a box's own entry."""
        return False

    def set_aside(self, scope: Scope) -> list[tuple[str, ...]]:
        """Return the boxes' row marked as not counted, in a list that is empty if there is none."""
        cells, place = self.declared.cells_of(scope.own(self.table), "."), self.place(scope)
        if place is None:
            return []
        marked = [cells.columns[column] for column in cells.marked(place)]
        row = cells.records[place] | dict.fromkeys(marked, "") | {"counted": NOT_COUNTED}
        return [tuple(row.values())]


class TestRow(BoxedRow):
    __test__ = False  # whatever pytest makes of its name
    source, table, pointer, usual_name = "test", "tests", "test_row", "Earlier test"


class ExpertRow(BoxedRow):
    source, table, pointer, usual_name = "judgement", "experts", "expert_row", "Judgement"
