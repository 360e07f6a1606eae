"""An editable table that keeps whatever was typed, and checks each cell."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
import traitlets

from ....core.errors import InputError
from ....core.growth.table import Fault
from ....core.records import notes_of
from ....core.wording import counted, quoted
from ....io.files.export import to_csv
from .. import numerals
from ..fields import Field, Role
from ..node import Node, Obstacle, Status
from ..origins import Basis, Origin
from .assets import bundle
from .example_cells import ExampleCells, Marks, Rows, filled
from .form import Editable, between_locales
from .upload import Receiver

Cells = dict[str, list[Any]]
MOST_ROWS = 10_000


class Grid(Node, Editable, Receiver):
    """A `Field` describes each column. Blank rows are passed over.

    `check` finds the faults between cells. The `optional` columns come last.
    """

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

    def __init__(
        self,
        title: str,
        fields: Sequence[Field],
        *,
        check: Callable[[Cells], Iterable[Fault]] = lambda _: (),
        optional: Sequence[str] = (),
        wide: str = "",
        role: Role = Role.EVIDENCE,
        **traits: Any,
    ) -> None:
        self.named = {field.name: field for field in fields}
        self.example_origin = Origin.EXAMPLE  # of the marked cells
        self._check, self._optional, self._role = check, optional, role
        self._example = ExampleCells()
        self._flagged: Sequence[Fault] = ()
        self._cells: Cells = {name: [] for name in self.named}
        self._fault = ""
        self._reactions: list[Callable[[], None]] = []
        columns = [
            field.drawn() | {"optional": field.name in optional, "wide": field.name == wide}
            for field in fields
        ]
        super().__init__(title=title, columns=columns, **traits)
        self.on_edit(self.recheck)
        self.observe(lambda _: self.recheck(), "exposure_unit")
        self.on_msg(self._download)
        self.on_msg(self._example_replaced)

    def on_change(self, react: Callable[[], None]) -> None:
        """Call `react` whenever the cells have been checked again."""
        self._reactions.append(react)

    def read(self) -> Cells:
        """Return the values by column, with None for an empty cell."""
        if self._fault:
            raise InputError(self._fault)
        return self._cells

    def write(self, columns: Mapping[Any, Iterable[Any]] | pd.DataFrame) -> None:
        """Replace every row, as a step that the user can undo."""
        texts = {
            name: [
                field.text(None if pd.isna(cell) else cell, self.decimal)
                for cell in list(columns[name])
            ]
            for name, field in self.named.items()
            if name in columns
        }
        count = max(map(len, texts.values()), default=0)
        if count > MOST_ROWS:
            raise InputError(f"The table holds at most {MOST_ROWS:,} rows; got {count:,}.")
        whole = (texts.get(name, [""] * count) for name in self.named)
        rows = [list(row) for row in zip(*whole, strict=True)]
        example = self.flow.origin is Origin.EXAMPLE
        self.enter(rows, [filled(row) for row in rows] if example else None)

    def enter(
        self, rows: Rows, marks: Marks | None = None, origin: Origin = Origin.EXAMPLE
    ) -> None:
        """Replace every row with text. `marks` are the cells that are an example's."""
        self.rows, self.example_origin = rows, origin
        self._example.start(rows, marks)
        self.recheck()

    def reset(self, *, to_example: bool) -> None:
        """Empty the table."""
        super().reset(to_example=to_example)
        self.enter([])

    def close(self) -> None:
        super().close()
        Editable.close(self)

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
        with self.flow.held():
            with self.hold_trait_notifications():
                self._parse()
                self.settle()
            for react in self._reactions:
                react()
            self.flow.run()

    def settle(self) -> None:
        own = [Obstacle(self, Status.INVALID, self._fault)] if self._fault else []
        self._conclude([*own, *self._obstacles_above()])

    def bases(self) -> list[Basis]:
        def keep() -> None:
            self._example.keep()
            self.recheck()

        def clear() -> None:
            self.enter(self._example.without())

        origins = {}
        if marked := sum(map(bool, self._example.marks)):
            origins[self.example_origin] = counted(marked, "row")
        if self._example.any_own:
            origins[Origin.USER] = ""
        return [Basis(self.title, text, self._role, o, keep, clear) for o, text in origins.items()]

    def in_locale(self, rows: Rows, start: str, end: str) -> list[list[str]]:
        """Return rows that mean under the decimal mark `end` what these mean under `start`."""
        fields = self.named.values()
        return [
            [between_locales(f, text, start, end) for f, text in zip(fields, row, strict=True)]
            for row in rows
        ]

    def _example_replaced(self, _: object, content: object, __: object) -> None:
        """A pasted cell is the user's even where it equals the cell that it replaced."""
        if isinstance(content, dict) and content.get("replaced_example"):
            self._example.start(self.rows)
            self.recheck()

    def _keep_meaning(self, decimal: str) -> None:
        self.rows = self.in_locale(self.rows, decimal, self.decimal)
        self._example.start(self.rows, self._example.marks)

    def _parse(self) -> None:
        self._example.follow(self.rows)
        self.example_cells = self._example.marks if any(self._example.marks) else ()
        used = [place for place, row in enumerate(self.rows) if any(map(str.strip, row))]
        names, faults, readings = list(self.named), [], []
        for column, (name, field) in enumerate(self.named.items()):
            texts = [self.rows[place][column] for place in used]
            parsed = {text: self._parsed(field, text) for text in dict.fromkeys(texts)}
            self._cells = self._cells | {name: [parsed[text][0] for text in texts]}
            faults += [
                Fault(row, name, parsed[t][1]) for row, t in enumerate(texts) if parsed[t][1]
            ]
            if field.kind == "number":
                readings += [
                    (t, said) for t in parsed if (said := numerals.reading(t, self.decimal))
                ]
        unread = {fault.row for fault in faults}
        faults += [fault for fault in self._check(self._cells) if fault.row not in unread]
        faults += [fault for fault in self._flagged if fault.row < len(used)]
        errors = {
            (used[row], names.index(name)): f"{self.named[name].label} {reason}"
            for row, name, reason in reversed(faults)
        }
        self.errors = [[*place, text] for place, text in sorted(errors.items())]
        first = [f"In “{self.title}”, row {row + 1}: {text}" for row, _, text in self.errors[:1]]
        self._fault, self.message = "".join(first), ""
        self.reading = "".join(f"{quoted(text)}: {said}" for text, said in readings[:1])

    def _parsed(self, field: Field, text: str) -> tuple[Any, str]:
        """Return the value, and why there is none."""
        try:
            return field.parse(text, self.decimal, self.exposure_unit), ""
        except InputError as error:
            return None, error.reason

    def _download(self, _widget: object, request: dict[str, str], _buffers: object) -> None:
        if "download" in request:
            table = pd.DataFrame([row for row in self.rows if any(row)], columns=list(self.named))
            for name, field in self.named.items():
                if field.kind == "number":  # so that the file does not depend on the locale
                    table[name] = [self._plain(field, text) for text in table[name]]
            unused = [name for name in self._optional if not table[name].any()]
            self.send_file(request, self.file_name, to_csv(table.drop(columns=unused)))

    def _plain(self, field: Field, text: str) -> str:
        value, refusal = self._parsed(field, text)
        return text if refusal else field.text(value)
