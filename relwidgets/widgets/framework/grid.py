"""An editable table that keeps whatever was typed, and checks each cell."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
import traitlets

from ...core.errors import InputError
from ...core.growth.table import Fault
from ...core.wording import quoted
from ...io.files.export import to_csv
from ...io.kinds import notes_of
from .assets import bundle
from .fields import Field
from .form import Editable
from .upload import Receiver

Cells = dict[str, list[Any]]
MOST_ROWS = 10_000


class Grid(Editable, Receiver):
    """A `Field` describes each column. Blank rows are passed over.

    `check` finds the faults between cells. The `optional` columns come last.
    """

    _esm = bundle("grid.js")

    problem = traitlets.Unicode(read_only=True)
    # As grid.ts describes.
    title = traitlets.Unicode().tag(sync=True)
    columns: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    rows = traitlets.Any(()).tag(sync=True, echo_update=False)
    errors = traitlets.Any(()).tag(sync=True)
    bars = traitlets.Any(()).tag(sync=True)
    bar_label = traitlets.Unicode().tag(sync=True)
    optional_label = traitlets.Unicode().tag(sync=True)
    file_name = traitlets.Unicode().tag(sync=True)
    message = traitlets.Unicode().tag(sync=True)
    most_rows = traitlets.Int(MOST_ROWS).tag(sync=True)

    def __init__(
        self,
        title: str,
        fields: Sequence[Field],
        *,
        check: Callable[[Cells], Iterable[Fault]] = lambda _: (),
        optional: Sequence[str] = (),
        wide: str = "",
        **traits: Any,
    ) -> None:
        self._fields, self._check = {field.name: field for field in fields}, check
        self._optional = optional
        self._flagged: Sequence[Fault] = ()
        self._cells: Cells = {name: [] for name in self._fields}
        drawn = ("name", "label", "help", "placeholder", "kind", "when")
        columns = [
            {name: getattr(field, name) for name in drawn}
            | {"optional": field.name in optional, "wide": field.name == wide}
            for field in fields
        ]
        super().__init__(title=title, columns=columns, **traits)
        self.on_edit(self.recheck)
        self.on_msg(self._download)

    def read(self) -> Cells:
        """The values by column, with None for an empty cell."""
        if self.problem:
            raise InputError(self.problem)
        return self._cells

    def write(self, columns: Mapping[Any, Iterable[Any]] | pd.DataFrame) -> None:
        """Replace every row, as a step that the user can undo."""
        texts = {
            name: [field.text(None if pd.isna(cell) else cell) for cell in list(columns[name])]
            for name, field in self._fields.items()
            if name in columns
        }
        count = max(map(len, texts.values()), default=0)
        if count > MOST_ROWS:
            raise InputError(f"The table holds at most {MOST_ROWS:,} rows; got {count:,}.")
        whole = (texts.get(name, [""] * count) for name in self._fields)
        self.rows = [list(row) for row in zip(*whole, strict=True)]
        self.recheck()

    def take_file(
        self, name: str, read: Callable[[], pd.DataFrame], show: Callable[[pd.DataFrame], None]
    ) -> None:
        """Show a file's table, or say why not and leave the cells as they are."""
        try:
            table = read()
            show(table)
        except InputError as error:
            self.message = f"{quoted(name)} was not read. {error.about(f'The {error.field}')}"
        else:
            self.message = " ".join([f"From {quoted(name)}.", *notes_of(table)])

    def flag(self, faults: Sequence[Fault]) -> None:
        """Show faults that were found in using the cells, until the next call."""
        if faults or self._flagged:
            self._flagged = faults
            self.recheck()

    def recheck(self) -> None:
        with self.hold_trait_notifications():
            self._parse()

    def _parse(self) -> None:
        used = [place for place, row in enumerate(self.rows) if any(map(str.strip, row))]
        names, faults = list(self._fields), []
        for column, (name, field) in enumerate(self._fields.items()):
            texts = [self.rows[place][column] for place in used]
            parsed = {text: _parsed(field, text) for text in set(texts)}
            self._cells = self._cells | {name: [parsed[text][0] for text in texts]}
            faults += [
                Fault(row, name, parsed[t][1]) for row, t in enumerate(texts) if parsed[t][1]
            ]
        unread = {fault.row for fault in faults}
        faults += [fault for fault in self._check(self._cells) if fault.row not in unread]
        faults += [fault for fault in self._flagged if fault.row < len(used)]
        errors = {
            (used[row], names.index(name)): f"{self._fields[name].subject} {reason}"
            for row, name, reason in reversed(faults)
        }
        self.errors = [[*place, text] for place, text in sorted(errors.items())]
        first = [f"In “{self.title}”, row {row + 1}: {text}" for row, _, text in self.errors[:1]]
        self.set_trait("problem", "".join(first))
        self.message = ""

    def _download(self, _widget: object, request: dict[str, str], _buffers: object) -> None:
        if "download" in request:
            table = pd.DataFrame([row for row in self.rows if any(row)], columns=list(self._fields))
            unused = [name for name in self._optional if not table[name].any()]
            self.send_file(request, self.file_name, to_csv(table.drop(columns=unused)))


def _parsed(field: Field, text: str) -> tuple[Any, str]:
    """The value, and why there is none."""
    try:
        return field.parse(text), ""
    except InputError as error:
        return None, error.reason
