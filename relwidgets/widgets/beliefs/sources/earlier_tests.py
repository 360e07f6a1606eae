"""The table of earlier tests, oldest first."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ....core.beliefs.degradation import Degradation
from ....core.beliefs.evidence.entries import EarlierTest
from ....core.errors import InputError
from ....core.growth.table import Fault
from ....core.records import FailureLog, cautions_of, notes_of
from ....core.wording import counted, quoted
from ....io import kinds
from ....io.files.sheet import as_text
from ....io.tables import opening
from ....io.tables.table import Table
from ...framework.elements.form import between_locales
from ...framework.elements.grid import Cells, Grid
from ...framework.fields import Field, Scale
from ...framework.node import NotReady
from .columns import name_faults, names_of, rows_of

_NOUN = "Test"
_ELSEWHERE = (
    "To choose how a file is read, open it in the data check app, and type its totals here."
)
_IN_DAYS = "Its length is in days, worked out from dates. Check that “Unit” is days."


def _fields(*, one_shot: bool) -> list[Field]:
    measure = "the trials between failures" if one_shot else "the MTBF"
    gain: dict[str, Any] = {"scale": Scale.PERCENT, "limits": (-99, 900), "placeholder": "–"}
    total = "Added up over all the systems tested."
    length = (
        Field("Trials", total, "exposure", whole=True, limits=(1, 1e7))
        if one_shot
        else Field("Length", total, "exposure", scale=Scale.EXPOSURE, limits=(1e-30, 1e30))
    )
    return [
        Field("Name", "List the tests oldest first.", "name", "text"),
        Field(
            "Failures", "As observed, before any weight.", "failures", whole=True, limits=(0, 1e7)
        ),
        length,
        Field(
            "Weight",
            "The share of the test to count. A lower weight is not always more cautious.",
            "weight",
            scale=Scale.PERCENT,
            limits=(0.01, 100),
            placeholder="100",
        ),
        Field(
            "Gain by next test, least",
            f"The least that {measure} will have risen by the next test. A loss is negative.",
            "gain_low",
            **gain,
        ),
        Field(
            "Gain by next test, most",
            "All gains between the two are equally likely. One figure alone is taken as certain.",
            "gain_high",
            **gain,
        ),
        Field(
            "Conditions", "The build, crews and environment, for the report.", "conditions", "text"
        ),
        Field(
            "Doubt", "It is shown as a caution on every answer, until cleared.", "caution", "text"
        ),
    ]


class EarlierTestsTable(Grid):
    """A row for each test. A file's rows are added below those that are there."""

    def __init__(self, *, one_shot: bool) -> None:
        self._one_shot = one_shot
        super().__init__(
            "Earlier tests, oldest first",
            _fields(one_shot=one_shot),
            check=self._faults,
            optional=["caution"],
            wide="conditions",
            optional_label="Doubts about the data",
            file_name="earlier-tests.csv",
            sortable=False,  # their order is the chain
        )
        self.on_file(self._receive)

    def tests(self) -> list[EarlierTest]:
        cells = self.read()
        if not cells["name"]:
            raise NotReady("Enter the earlier tests, oldest first: type, paste or open a file.")
        return [
            EarlierTest(
                name=name,
                failures=row["failures"],
                **{"trials" if self._one_shot else "exposure": row["exposure"]},
                weight=row["weight"] or 1,
                change=_change(row["gain_low"], row["gain_high"]),
                conditions=row["conditions"],
                caution=row["caution"],
            )
            for name, row in zip(names_of(cells["name"], _NOUN), rows_of(cells), strict=True)
        ]

    def add(self, data: kinds.Data, origin: str = "", doubt: str = "") -> None:
        """Add a row for each variant and phase of a log, or of totals. `origin` names the file."""
        totals = data.totals() if isinstance(data, FailureLog) else data
        if not isinstance(totals, pd.DataFrame) or not {
            "variant",
            "phase",
            "exposure",
            "failures",
        } <= set(totals):
            raise InputError("must come from read_log or read_totals.", "data")
        doubts = [*cautions_of(totals), doubt]
        variants, names = totals["variant"].nunique(), totals["phase"].astype(str)
        if variants > 1:
            names = totals["variant"].astype(str) + " " + names
            doubts.append(
                f"The data has {variants} variants, and the rows count them as one system. Delete "
                "the rows that do not apply, and then clear this doubt."
            )
        elif len(totals) == 1 and origin:
            names = pd.Series([origin.rpartition(".")[0] or origin])
        numbers = {
            name: [self.named[name].text(value, self.decimal) for value in totals[name].tolist()]
            for name in ("failures", "exposure")
        }
        notes = {"conditions": origin and f"From {origin}", "caution": " ".join(doubts).strip()}
        same = {name: [note] * len(totals) for name, note in notes.items()}
        self._append({"name": names.tolist(), **numbers, **same})

    def _append(self, texts: dict[str, list[str]]) -> None:
        added = [[row.get(name, "") for name in self.named] for row in rows_of(texts)]
        self.enter([*(row for row in self.rows if any(row)), *added])

    def _receive(self, name: str, contents: bytes) -> None:
        try:
            tables = opening.open_tables(contents, kinds.ANY)
            if len(tables) == 1 and self._is_own(tables[0]):
                self._append(self._own_texts(tables[0]))
                notes: tuple[str, ...] = ()
            else:
                notes = self._add_data(tables, name)
        except InputError as error:
            why = error.about(f"The {error.field}")
            self.message = f"{quoted(name)} was not read. {why} {_ELSEWHERE}"
        else:
            rows = counted(len(self.rows), "row")
            said = f"With {quoted(name)} added, there are {rows}. Check that the oldest is first."
            self.message = " ".join([said, *notes])

    def _is_own(self, table: Table) -> bool:
        """Return whether a table has this one's columns, as a download of it does."""
        return (
            {"name", "failures", "exposure"}
            <= set(map(str.casefold, table.headers))
            <= set(self.named)
        )

    def _own_texts(self, table: Table) -> dict[str, list[str]]:
        # A download puts a quote before text that a spreadsheet would run, such as -20.
        return {
            column.header.casefold(): [
                between_locales(
                    self.named[column.header.casefold()], text.removeprefix("'"), ".", self.decimal
                )
                for text in column.map(as_text)
            ]
            for column in table.columns
        }

    def _add_data(self, tables: list[Table], name: str) -> tuple[str, ...]:
        kind = kinds.likely_kind(tables, {})
        if kind == "modes":
            raise InputError("It is a table of modes. Open a failure log, or a table of totals.")
        reading = kinds.KINDS[kind].read(tables, {})
        doubts = {_ELSEWHERE: reading.doubts, _IN_DAYS: reading.dated}
        self.add(reading.value, name, " ".join(text for text, due in doubts.items() if due))
        return notes_of(reading.value)

    def _faults(self, cells: Cells) -> Iterator[Fault]:
        yield from name_faults(cells["name"], _NOUN)
        for place, row in enumerate(rows_of(cells)):
            low, high = row["gain_low"], row["gain_high"]
            if low is not None and high is not None and high < low:
                yield Fault(place, "gain_high", "must not be below the least gain. Swap the two.")
            if self._one_shot and (row["failures"] or 0) > (row["exposure"] or 0):
                yield Fault(place, "failures", "must be at most the number of trials.")


def _change(low: float | None, high: float | None) -> Degradation | None:
    """A gain is a negative degradation."""
    losses = sorted({-gain for gain in (low, high) if gain is not None})
    if not any(losses):
        return None
    return (
        Degradation.fixed(losses[0])
        if len(losses) == 1
        else Degradation.uniform(losses[0], losses[1])
    )
