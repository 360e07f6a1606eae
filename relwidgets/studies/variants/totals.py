"""Totals by variant and phase: those of the data, with the user's corrections."""

from collections.abc import Iterator
from dataclasses import replace
from hashlib import sha256
from typing import Any

import pandas as pd

from ...core.caching import cached_property
from ...core.growth.table import Fault
from ...core.records import FailureLog, crossed, notes_of, source_expression
from ...core.wording import quoted
from ...io.study.entries import Entry, Origin, UserFile
from ...io.totals import read_totals
from ..framework import inputs
from ..framework.fields import Field, Quantity
from ..framework.frames import linkable
from ..framework.origins import UsedInput
from ..framework.part import Part
from ..framework.tables import TableInput, Values
from ..framework.view import Editor, Prompt

_FROM_LOG = "These are the log's totals. Editing one sets its rows aside."
_FIELDS = (
    Field("Variant", "A name for each member of the family.", "variant", "text"),
    Field("Phase", "Such as DT and OT. List each variant’s in order.", "phase", "text"),
    Field(
        "Exposure",
        "Added up over its units.",
        "exposure",
        quantity=Quantity.EXPOSURE,
        limits=(0, 1e30),
    ),
    Field("Failures", "In that exposure.", "failures", whole=True, limits=(0, 1e7)),
)


class TotalsPart(Part):
    """An edited table is in force for the data that it corrects, and where there is no data."""

    value = inputs.output(pd.DataFrame, settable=True)
    source = inputs.output(FailureLog | pd.DataFrame, settable=True)
    data = inputs.given(FailureLog | pd.DataFrame, fact="data.value", edits=True)
    whose = inputs.given(Origin, Origin.CODE, fact="data.origin")
    totals = TableInput("Totals", _FIELDS, file_name="totals.csv", opens=True)

    @cached_property
    def from_data(self) -> Entry:
        data = self.data.totals() if isinstance(self.data, FailureLog) else self.data
        return TotalsPart.totals.written({} if data is None else data, self.whose or Origin.CODE)

    @cached_property
    def fingerprint(self) -> str:
        return sha256(repr(TotalsPart.totals.cells_of(self.from_data).rows).encode()).hexdigest()[
            :16
        ]

    @cached_property
    def corrections(self) -> Entry | None:
        """The edited table, if it is in force."""
        entry = self.scope.own("totals")
        cells, given = (TotalsPart.totals.cells_of(one) for one in (entry, self.from_data))
        unopposed = self.data is None or self.whose is Origin.EXAMPLE
        unedited = (cells.rows, cells.marks) == (given.rows, given.marks)
        return entry if not unedited and (unopposed or cells.corrects == self.fingerprint) else None

    def table_entry(self, table: str) -> Entry | None:
        return self.corrections or self.from_data

    def used_inputs(self) -> Iterator[UsedInput]:
        return super().used_inputs() if self.corrections else iter(())

    def ignores(self, source: str) -> bool:
        return source == "data" and self.corrections is not None

    def remark(self, table: str) -> str:
        return _FROM_LOG if isinstance(self.data, FailureLog) and not self.corrections else ""

    def faults(self, table: str, values: Values) -> Iterator[Fault]:
        return _faults(values)

    def left_out(self) -> Iterator[Prompt]:
        entry = self.scope.own("totals")
        if entry is None or self.data is None or self.whose is Origin.EXAMPLE:
            return
        forget = {"Use the data's own totals": lambda edit: edit.put("totals", None)}
        if self.corrections:
            yield Prompt("The totals were edited, so they are not those of the data.", forget)
        elif TotalsPart.totals.cells_of(entry).corrects != self.fingerprint:
            use = {"Use my edited totals": lambda edit: self.store(edit, "totals", entry)}
            yield Prompt(
                "Totals that you edited before this data came are not counted.", use | forget
            )

    @classmethod
    def store(cls, edit: Editor, table: str, entry: Entry) -> None:
        cells = replace(TotalsPart.totals.cells_of(entry), corrects=edit.part.fingerprint)
        edit.put(table, replace(entry, value=cells))

    @classmethod
    def upgrade(cls, edit: Editor) -> None:
        entry, given = edit.scope.own("totals"), TotalsPart.totals.cells_of(edit.part.from_data)
        if entry and TotalsPart.totals.cells_of(entry).rows != given.rows:
            cls.store(edit, "totals", entry)
        elif entry and TotalsPart.totals.cells_of(entry).marks and not given.marks:
            cls.store(edit, "totals", entry)  # its marks say that it may be the example's
        else:
            edit.put("totals", None)

    @classmethod
    def load(cls, edit: Editor, name: str, value: Any) -> None:
        if name == "value" and value is not None:
            crossed("value", value)
        edit.put("totals", None)
        edit.set(data=linkable(value))

    def open_file(self, edit: Editor, table: str, file: UserFile) -> str:
        # A grid cannot ask how a file is meant, so one that leaves a doubt is refused.
        totals = read_totals(file.contents, strict=True)
        edit.write(table, totals)
        return " ".join([f"From {quoted(file.name)}.", *notes_of(totals)])

    def compute(self) -> dict[str, Any]:
        table, given = self.tables["totals"], TotalsPart.totals.cells_of(self.from_data)
        if table.cells.rows == given.rows:
            log = isinstance(self.data, FailureLog)
            return {
                "value": linkable(self.data.totals() if log else self.data),
                "source": self.data,
            }
        edited = linkable(pd.DataFrame(table.read())) if table.used else None
        return {"value": edited, "source": edited}

    def code(self) -> str:
        return "None" if self.value is None else source_expression(self.value).line


def _faults(cells: Values) -> Iterator[Fault]:
    seen = set()
    for row, (variant, phase, exposure, failures) in enumerate(zip(*cells.values(), strict=True)):
        for name, label in (("variant", variant), ("phase", phase)):
            if not label:
                yield Fault(row, name, "needs a name.")
        if (variant, phase) in seen:
            yield Fault(row, "phase", "is already listed for this variant.")
        if failures and not exposure:
            yield Fault(row, "exposure", "must be above zero where there are failures.")
        seen.add((variant, phase))
