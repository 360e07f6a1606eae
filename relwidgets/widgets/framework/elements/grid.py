"""An editable table that shows whatever was typed, with each cell's error."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import traitlets

from ....core.errors import InputError
from ....core.wording import quoted
from ....io.files.export import to_csv
from ....io.study.entries import Origin, UserFile
from ....studies.framework.editing import Edit
from ....studies.framework.part import Part, declarations
from ....studies.framework.tables import MOST_ROWS, ReadTable, TableInput, Values
from ..session import Session
from .assets import bundle
from .form import Editable
from .upload import Receiver


class Grid(Editable, Receiver):
    """Views one table of a part."""

    _esm = bundle("grid.js")

    # As grid.ts describes.
    title = traitlets.Unicode().tag(sync=True)
    columns: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    rows = traitlets.Any(()).tag(sync=True, echo_update=False)
    errors = traitlets.Any(()).tag(sync=True)
    example_cells = traitlets.Any(()).tag(sync=True)
    reading = traitlets.Unicode().tag(sync=True)
    bars = traitlets.Any(()).tag(sync=True)
    bar_label = traitlets.Unicode().tag(sync=True)
    optional_label = traitlets.Unicode().tag(sync=True)
    file_name = traitlets.Unicode().tag(sync=True)
    message = traitlets.Unicode().tag(sync=True)
    sortable = traitlets.Bool(True).tag(sync=True)
    most_rows = traitlets.Int(MOST_ROWS).tag(sync=True)

    def __init__(self, session: Session, part_name: str, name: str) -> None:
        self.name, self.declared = (
            name,
            declarations(session.wiring.parts[part_name], TableInput)[name],
        )
        self._drawn: tuple[ReadTable, str] | None = None
        table = self.declared
        columns = [
            one.drawn() | {"optional": one.name in table.optional, "wide": one.name == table.wide}
            for one in table.fields
        ]
        settings = {
            key: getattr(table, key) for key in ("title", "optional_label", "file_name", "sortable")
        }
        super().__init__(session, part_name, columns=columns, **settings)
        self.on_msg(self._requested)
        if table.opens:
            self.on_file(self._open_file)

    def read(self) -> Values:
        """Return the values by column, with None for an empty cell."""
        return self.session.answers[self.part_name].part.tables[self.name].read()

    def write(self, columns: Mapping[Any, Iterable[Any]] | pd.DataFrame) -> None:
        """Replace every row, as a step that the user can undo."""
        with self.session.editing(self.part_name, Origin.CODE) as edit:
            edit.write(self.name, columns)

    def show(self, part: Part) -> None:
        table = part.tables[self.name]
        with self.hold_sync():
            self.shown, self.unit_word = part.uses(self.name), part.exposure_unit
            if (table, self.decimal) != self._drawn or self.edit != self.settled:
                self._drawn = table, self.decimal
                self.rows = [
                    list(row) for row in table.declared.cells_of(table.entry, self.decimal).rows
                ]
                self.example_cells = [list(row) for row in table.cells.marks]
                self.reading, self.message = table.reading, part.remark(self.name)
            self.errors = [list(error) for error in table.errors]

    def take_edit(self, edit: Edit) -> None:
        edit.enter(self.name, self.rows, self.decimal)

    def _open_file(self, name: str, contents: bytes) -> None:
        """Show a file's table, or say why not and leave the cells as they are."""
        try:
            with self.session.editing(self.part_name, Origin.USER) as edit:
                message = edit.part.open_file(edit, self.name, UserFile(name, contents))
        except InputError as error:
            message = f"{quoted(name)} was not read. {error.about(f'The {error.field}')}"
        self.message = message

    def _requested(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        if "download" in request and self._drawn:
            self.send_file(request, self.file_name, to_csv(self._drawn[0].as_file()))
        elif "replacement" in request:  # each pasted cell is the user's, even if it is as it was
            with self.session.editing(self.part_name, Origin.USER) as edit:
                edit.enter(self.name, request["replacement"], self.decimal)
                edit.keep(self.name)
