"""The evidence: one list of tests and experts, each of which is counted or visibly not."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from ....core.beliefs.evidence.combined import Evidence, combine_evidence
from ....core.beliefs.evidence.feedback import expected_failures
from ....core.beliefs.reliability import AnyBelief
from ....core.errors import InputError
from ....core.growth.table import Fault
from ....core.records import notes_of
from ....core.wording import counted, listing, quoted
from ....io.kinds import Data
from ....io.study.entries import Cells, Entry, Origin, UserFile
from ....plots import sources as plots
from ....plots.canvas import with_unit
from ....plots.forest import forest_figure
from ...facts import EvidenceFact, Listed
from ...framework import inputs
from ...framework.fields import Quantity, Role
from ...framework.origins import UsedInput
from ...framework.part import NotReady, Part
from ...framework.tables import ReadTable, TableInput, Values, rows_of
from ...framework.view import Editor, Figure, Listing, Message, Prompt, View, text_columns
from ..thresholds import Asking
from .board import BINS, Board
from .boxes import BoxedRow
from .earlier_tests import NOUN as TEST
from .earlier_tests import faults_in_tests, tests_in, tests_table, texts_in_file
from .experts import NOUN as EXPERT
from .experts import TAIL_LABELS, TAILS, experts_in, experts_table, faults_in_experts

SEVERAL = {"tests": "Several tests", "experts": "Experts"}
_EXPERTS = {"source": ["experts"]}
BOARD: dict[str, Any] = {"role": Role.VIEW, "when": _EXPERTS}
BOARD_LOW = ("Board starts at", "The range for chips. Start it below any likely value.")
BOARD_HIGH = ("Board ends at", "End it above any likely value.")
CHECK_LABEL = ("Check over", "You are told how many failures to expect in a test this long.")
CHECK: dict[str, Any] = {
    "role": Role.VIEW,
    "placeholder": "auto",
    "folded": True,
    "when": {"source": ["judgement", *SEVERAL]},
}


def source_tables(ask: Asking) -> dict[str, TableInput]:
    return {"tests": tests_table(ask), "experts": experts_table(ask)}


class SourcesPart(Part):
    """A subclass declares the tables "tests" and "experts", and the boxes that view their rows.

    The choice of `source` says which rows count: the one in the boxes, or those of a table.
    """

    ASKING: ClassVar[Asking]
    ROWS: ClassVar[tuple[BoxedRow, BoxedRow]]

    evidence = inputs.output(Evidence)
    fact = inputs.output(EvidenceFact)
    source = inputs.choice("It comes from", "A subclass adds its own choices.", SEVERAL)
    board_low = inputs.amount(*BOARD_LOW, default=0, limits=(0, 1e12), **BOARD)
    board_high = inputs.amount(*BOARD_HIGH, placeholder="no board", limits=(1e-9, 1e12), **BOARD)
    bins = inputs.whole("Bins", "Of equal width.", default=10, limits=BINS, folded=True, **BOARD)
    figures = inputs.choice(
        "Low and high are",
        "For the table: the chance of a value below an expert's low, and likewise above the high.",
        TAIL_LABELS,
        compact=True,
        when=_EXPERTS,
    )
    followed_by = inputs.choice(
        "After the experts, count",
        "Count only tests that the experts had not seen.",
        {"nothing": "Nothing more", "tests": "Earlier tests"},
        when=_EXPERTS,
    )
    check_length = inputs.amount(*CHECK_LABEL, limits=(1e-9, 1e15), **CHECK)

    def single(self) -> AnyBelief:
        """Return the belief from any choice of `source` but the two tables."""
        raise NotImplementedError

    def uses(self, table: str) -> bool:
        after_experts = (self.source, table, self.followed_by) == ("experts", "tests", "tests")
        return after_experts or self.source == table

    def faults(self, table: str, values: Values) -> Iterable[Fault]:
        return (faults_in_tests if table == "tests" else faults_in_experts)(values, self.ASKING)

    def used_inputs(self) -> Iterator[UsedInput]:
        for one in super().used_inputs():  # with no table and no boxes, the choice is the evidence
            whole = one.name == "source" and self.source not in (
                "test",
                "judgement",
                "growth",
                "units",
                *SEVERAL,
            )
            yield replace(one, role=Role.EVIDENCE) if whole else one

    def compute(self) -> dict[str, Any]:
        combined = self._combined()
        belief = combined.belief if combined else self.single()
        fact = EvidenceFact(tuple(self.listed()), belief, combined)
        if "check_length" in self.in_use() and self.check_length is not None:
            self.feedback(belief)  # which refuses a length that it cannot use
        return {"value": belief, "evidence": combined, "fact": fact}

    def listed(self) -> Iterator[Listed]:
        """Yield each test and each expert that the user has entered."""
        for row, noun in zip(self.ROWS, (TEST, EXPERT), strict=True):
            table, boxed = self.tables[row.table], row.place(self.scope)
            for place, cells in enumerate(table.cells.records):
                if any(cells.values()):
                    in_table = self.uses(row.table) and place in table.used
                    counts = in_table or (self.source == row.source and place == boxed)
                    name = cells["name"].strip() or f"{noun} {place + 1}"
                    yield Listed(name, self._says(cells), counts)

    def left_out(self) -> Iterator[Prompt]:
        if aside := [one for one in self.listed() if one.says and not one.counted]:
            names = listing(f"{quoted(one.name)} ({one.says})" for one in aside)
            typed = self.source in ("test", "judgement", *SEVERAL)
            actions = {"Count all the evidence": self._count_all} if typed else {}
            yield Prompt(f"This evidence is not counted: {names}.", actions)

    def open_file(self, edit: Editor, table: str, file: UserFile) -> str:
        texts, data = texts_in_file(file, self.tables[table].cells.columns)
        rows = counted(self.add_rows(edit, texts, data), "row")
        said = f"With {quoted(file.name)} added, there are {rows}. Check that the oldest is first."
        return " ".join([said, *(() if data is None else notes_of(data))])

    def add_rows(self, edit: Editor, texts: Mapping[str, list[str]], data: Data | None) -> int:
        """Add the rows for some data below the table of tests, and return how many it then has."""
        table = self.tables["tests"]
        old = [row for row in table.declared.cells_of(table.entry, ".").rows if any(row)]
        rows = [[row.get(name, "") for name in table.cells.columns] for row in rows_of(dict(texts))]
        if not self.uses("tests") and (place := self.ROWS[0].place(self.scope)) is not None:
            old[place : place + 1] = self.ROWS[0].set_aside(self.scope)
        edit.counting_as(Origin.USER).enter("tests", [*old, *rows])
        return len(old) + len(rows)

    @classmethod
    def store(cls, edit: Editor, table: str, entry: Entry) -> None:
        """A table from code replaces every row but the boxes', which stays and is not counted."""
        row = next((one for one in cls.ROWS if one.table == table), None)
        cells = entry.value
        if row and entry.origin is Origin.CODE and isinstance(cells, Cells):
            kept = row.set_aside(edit.scope) if row.place(edit.scope, cells) is None else []
            entry = replace(entry, value=cells.with_rows([*cells.rows, *kept]))
        edit.put(table, entry)

    @classmethod
    def after_typing(cls, edit: Editor, names: Collection[str]) -> None:
        """On going from the table of tests to the boxes, they show its first row."""
        row, source = cls.ROWS[0], edit.scope.own("source")
        if "source" in names and source and source.text == "test" and row.place(edit.scope) is None:
            table = edit.part.tables["tests"]
            if table.used:
                rows, first = [list(one) for one in table.cells.rows], table.used[0]
                rows[first][0] = rows[first][0].strip() or f"{TEST} 1"
                edit.enter("tests", rows, table.entry.decimal)
                edit.put(row.pointer, Entry(rows[first][0], Origin.DEFAULT))

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        return any(name == row.pointer for row in cls.ROWS) and isinstance(entry.value, str)

    @classmethod
    def upgrade(cls, edit: Editor) -> None:
        """The boxes were kept apart from the tables. What the user put in them becomes a row."""
        scope, source = edit.scope, edit.scope.own("source")
        for row in cls.ROWS:
            shown = source is not None and source.text == row.source
            boxes = (scope.own(name) for name in row.columns if shown or not row.shared(name))
            own = any(one and one.origin.is_own and one.text.strip() for one in boxes)
            while row.place(scope) is not None:  # a row of the user's has that name
                edit.put(row.pointer, Entry(f"{row.row_name(scope)} (boxes)", Origin.DEFAULT))
            if own:
                row.make_row(scope, Origin.STUDY, counted=False)
                if edit.part.uses(row.table):
                    cells = row.declared.cells_of(scope.own(row.table), ".")
                    edit.enter(row.table, [*cells.rows[1:], *row.set_aside(scope)])

    def feedback(self, belief: AnyBelief) -> str:
        """Return the failures to expect, in a sentence."""
        try:
            expected = expected_failures(belief, exposure=self.check_length)
        except InputError as error:
            raise InputError(error.reason, "check_length") from None
        return expected.verdict(self.exposure_unit).headline

    def show_sources(self, evidence: Evidence) -> View:
        unit, belief = self.exposure_unit, evidence.belief
        headline, method, cautions = evidence.verdict(unit)
        detail = f"{self.feedback(belief)} {method}"
        labels = {
            "name": "Source",
            "says": "What it says",
            "median": with_unit("Its own median", self.ASKING.unit(unit)),
            "low": "80% from",
            "high": "80% to",
            "weight": "Weight",
            "change": "Change after it",
            "conditions": "Conditions",
            "conflicts": "In conflict",
        }
        columns = text_columns(evidence.sources, evidence.shown_table(), labels)
        log = {"log": self.ASKING.quantity is Quantity.EXPOSURE}
        curves = evidence.experts and Figure(
            plots.experts_figure, plots.experts_content(evidence, unit)
        )
        return View(
            Message(headline, detail, cautions, notes=evidence.notes[1:], code=belief.expression()),
            intervals=Figure(forest_figure, plots.sources_content(evidence, unit), options=log),
            curves=curves or None,
            listing=Listing("Sources", columns, evidence.sources),
        )

    def blank_board(self) -> Board | None:
        """Return the board for an expert who has no chips yet."""
        low, high = self.board_low, self.board_high
        if None in (low, high, self.bins) or low >= high:
            return None
        return Board(low, high, (0,) * self.bins, self.ASKING.scale)

    def _combined(self) -> Evidence | None:
        experts, tests = (
            rows_of(self.tables[name].read()) if self.uses(name) else []
            for name in ("experts", "tests")
        )
        if self.uses("experts"):
            if None not in (self.board_low, self.board_high) and not self.blank_board():
                raise InputError("must be above where the board starts.", "board_high")
            if not experts:
                raise NotReady(
                    "Place chips on the board, or give an expert's figures in the table."
                )
        if self.uses("tests") and not tests:
            raise NotReady("Enter the earlier tests, oldest first: type, paste or open a file.")
        if not (experts or tests):
            tests = self._boxed_test_with_more()
        if not (experts or tests):
            return None
        pooled = experts_in(experts, TAILS[self.figures], self.ASKING) if experts else []
        return combine_evidence(experts=pooled, tests=tests_in(tests, self.ASKING))

    def _boxed_test_with_more(self) -> list[dict[str, Any]]:
        """Return the boxes' row if it has a cell that counts and has no box, such as a gain."""
        row, table = self.ROWS[0], self.tables["tests"]
        place = row.place(self.scope)
        if self.source != row.source or place is None:
            return []
        cells = table.cells.records[place] | {"counted": ""}
        more = {"weight", "gain_low", "gain_high", "caution"} - set(row.columns.values())
        if not any(cells[name].strip() for name in more):
            return []
        entry = replace(table.entry, value=table.cells.with_rows([cells.values()]))
        check = partial(self.faults, "tests")
        return rows_of(ReadTable(table.declared, entry, self.exposure_unit, check).read())

    def _says(self, cells: Mapping[str, str]) -> str:
        if "failures" not in cells:
            given = [cells[name].strip() for name in ("low", "median", "high")]
            return "chips" if cells["chips"].strip() else ", ".join(filter(None, given))
        failures, length = cells["failures"].strip(), cells["exposure"].strip()
        unit = self.exposure_unit if length[-1:].isdigit() else ""
        noun = "failure" if failures == "1" else "failures"
        return (
            failures or length
        ) and f"{failures or '?'} {noun} in {length or '?'} {unit}".strip()

    def _count_all(self, edit: Editor) -> None:
        has_rows = {}
        for row in self.ROWS:
            if self.source == row.source:
                row.make_row(edit.scope, edit.origin)
            table = edit.part.tables[row.table]
            rows = [(cells | {"counted": ""}).values() for cells in table.cells.records]
            edit.enter(row.table, rows, table.entry.decimal)
            has_rows[row.table] = any(map(any, rows))
        after = "tests" if all(has_rows.values()) else "nothing"
        edit.set(source="experts" if has_rows["experts"] else "tests", followed_by=after)
