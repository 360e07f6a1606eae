"""This month's workbook, how it is read, and the two before it."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ...core.cautions import Caution
from ...core.code import Expression
from ...core.errors import InputError
from ...core.wording import amount, counted
from ...io.log import reader
from ...io.log.question import RowQuestion
from ...io.programme import workbook
from ...io.programme.programme import Programme
from ...io.study.entries import Entry, Origin, UserFile
from ..data import asking, import_fields, sheets, text
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.origins import UsedInput
from ..framework.part import NotReady, Part
from ..framework.view import Editor, Message, Prompt, View
from . import books, displays
from .books import Book

_OF_A_LOG = (
    *("sheet", "exposure_sheet", "unit", "phase", "mode", "time", "variant"),
    *("spellings", "times", "date_order", "decimal", "phases", "encoding"),
)
_OWN = {
    "id": ("Incident's id", "The column by which incidents are matched from month to month."),
    "date": ("Date", "The column with the day of each incident."),
    "repair": ("Repair time", "In hours, unless its header says minutes or days."),
    "delay": ("Delay", "The wait for parts or people. It is measured as the repair time is."),
}
_ADJUSTMENTS = (*_OWN, "mode", "variant", "phases", "spellings")  # which leave the reading as it is
_SHELF = ("previous", "earlier")


@dataclass(frozen=True, eq=False)
class Standing:
    """The workbook that the review rests on, which is the last that could be read."""

    programme: Programme
    book: Book
    before: Book | None
    number: int  # of the review, counted from 1
    is_own: bool

    def expression(self, *, by_name: bool) -> Expression:
        return books.expression(self.book, self.before, by_name=by_name)


class WorkbookPart(Part):
    """The entry "source" is the latest file, and "number" counts the reviews up to it.

    "previous" is the workbook with which it is compared. "earlier" is the one before that, which
    is needed again if the latest is refused, or only corrects the previous one.
    """

    value = inputs.output(Programme)
    fact = inputs.output(Standing)

    def fields(self) -> dict[str, Field]:
        self.entry = entry = self.scope.own("source")
        self.file = entry.value if entry and isinstance(entry.value, UserFile) else None
        self.previous, self.earlier = (books.stored(self.scope, name) for name in _SHELF)
        self.saved, self.number = asking.reading_in(self._text("reading")), self._number()
        self.refusal: Prompt | None = None
        self.question: RowQuestion | None = None
        self.read: Programme | None = None
        if self.file is None:
            return {}
        tables = []
        with suppress(InputError):  # which reading it reports
            tables = sheets.tables_of(self.file, "log", self._text("encoding").strip() or None)
        self.table = sheets.likeliest(tables, "log", self._text("sheet"), self.saved)
        names, headers = sheets.names(tables, self.table)

        def offered(used: dict[str, str]) -> list[Field]:
            of_log = [
                f for f in import_fields.fields("log", names, headers, used) if f.name in _OF_A_LOG
            ]
            own = [import_fields.column_menu(name, *said, headers) for name, said in _OWN.items()]
            return import_fields.as_chosen([*of_log, *own], self.scope)

        typed = import_fields.typed(offered({}), self.scope, self.exposure_unit)
        self.keywords = import_fields.keywords("log", typed) | {
            name: import_fields.column_in(typed[name])
            for name in _OWN
            if typed.get(name, import_fields.AUTO) != import_fields.AUTO
        }
        saved = self.saved and workbook.for_next(self.saved, ordered=False)
        self.book = books.book_of(self.file, saved, self.keywords)
        try:
            self.read = books.read(self.book, self.previous)
        except InputError as error:
            self.refusal = self._refused(error)
        reading = self.read.reading if self.read else self.saved
        return {one.name: one for one in offered(dict(reading.columns) if reading else {})}

    def used_inputs(self) -> Iterator[UsedInput]:
        if self.entry:
            yield self.used("source", "The workbook", "", Role.EVIDENCE, self.entry.origin)

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        if name in ("source", *_SHELF):
            return isinstance(entry.value, UserFile)
        if not isinstance(entry.value, str):
            return False
        if name == "reading":
            return asking.reading_in(entry.value) is not None
        if name.removesuffix(" reading") in _SHELF:
            return books.keywords_in(entry.value) is not None
        return name in {*import_fields.names(), *_OWN, "number", "skipped"}

    @classmethod
    def after_typing(cls, edit: Editor, names: Collection[str]) -> None:
        edit.put("skipped", None)
        for name in names:
            emptied = (entry := edit.scope.own(name)) and entry.text == import_fields.AUTO
            if name not in _ADJUSTMENTS or (emptied and name not in _OWN):
                asking.afresh(edit)

    @classmethod
    def receive(cls, edit: Editor, file: UserFile) -> None:
        """Take a workbook as the next month's. It replaces one that was refused, or an example."""
        before = edit.part
        own = before.entry and before.entry.origin.is_own
        if own and before.file.contents == file.contents:
            return
        edit.announce_data()  # while the review that it follows can still be seen
        if own and before.read:
            columns = {name: before.keywords.get(name) for name in _OWN}
            settled = books.book_of(before.file, before.read.reading, columns)
            _shelve(edit, settled, before.previous, before.number + 1)
            asking.remember(edit, before.read.reading)
        edit.put("source", Entry(file, edit.origin))

    def compute(self) -> dict[str, Any]:
        if self.entry is None:
            raise NotReady("Choose the programme's workbook.")
        if self.read:
            own = self.entry.origin.is_own
            fact = Standing(self.read, self.book, self.previous, self.number, own)
        elif self.previous:
            last = books.read(self.previous, self.earlier)
            fact = Standing(last, self.previous, self.earlier, self.number - 1, is_own=True)
        else:
            raise NotReady("There is no review until the workbook has been read.")
        return {"value": fact.programme, "fact": fact}

    def left_out(self) -> Iterator[Prompt]:
        if not self.refusal:
            return
        said, actions = f"{self._title} was not read", self.refusal.actions
        if self.previous:
            said += f", so this is still the review of {self.previous.file.provenance.title}"
            actions = {**actions, "Start a new programme with it": _start_again}
        yield Prompt(f"{said}. {self.refusal.text}", actions)

    def comparison(self) -> Prompt | None:
        """Return what the workbook is compared with, and the ways to change that."""
        if not (self.read and self.previous):
            return None
        title = self.previous.file.provenance.title
        actions = {
            f"It only corrects {title}": _correct,
            "Start a new programme with it": _start_again,
        }
        return Prompt(f"{self._title} is taken to follow {title}.", actions)

    def code(self) -> str:
        return str(self.fact.expression(by_name=True).line)

    def show(self) -> View:
        if instead := self.show_instead():
            return instead
        log, unit = self.value.log, self.exposure_unit
        headline = (
            f"{self._title} has {counted(len(log.failures), 'incident')}, in "
            f"{amount(self.value.reading.exposure, unit, 6)} on "
            f"{counted(self.value.reading.units, 'unit')}."
        )
        message = Message(headline, points=[text.note(note) for note in self.value.notes])
        return View(message, phases=displays.phases(log, unit), preview=sheets.as_given(self.table))

    def page_cautions(self) -> list[Caution]:
        if not (self.read and self.table):
            return []
        return text.other_unit(self.read.reading.columns, self.table, self.exposure_unit)

    def show_instead(self) -> View | None:
        """The rows as given help to put the file right. `left_out` says what is wrong."""
        if not self.refusal:
            return None
        skipped = asking.skipped_in(self.scope)
        compared = asking.comparison(self.question, skipped) if self.question else None
        return View(compared=compared, preview=sheets.as_given(self.table))

    def _row_question(self) -> RowQuestion | None:
        """Return the reader's question, with the readings that find the usage."""
        try:
            opened = reader.opened(sheets.source_of(self.book.file), self.keywords)
            question = workbook.examined(*opened).question
        except InputError:
            return None
        choices = question.choices if question else ()
        usable = tuple(one for one in choices if one.reading.settings.get("exposure_columns"))
        return replace(question, choices=usable) if question and usable else None

    def _refused(self, error: InputError) -> Prompt:
        self.question = None if self.saved else self._row_question()
        if self.question:
            skipped = asking.skipped_in(self.scope)
            return asking.of_rows(self.question, self.exposure_unit, skipped, "")
        if asked := asking.of_error(error, self.saved):
            return asked
        said = text.reason(error)
        if error.field in (*_OF_A_LOG, *_OWN):
            said += " Say what you know under “How it is read”, on the Workbook tab."
        return Prompt(said)

    @property
    def _title(self) -> str:
        return text.capital(self.book.file.provenance.title)

    def _text(self, name: str) -> str:
        entry = self.scope.own(name)
        return entry.text if entry else ""

    def _number(self) -> int:
        return int(own) if (own := self._text("number")[:9]).isdecimal() else 1


def _shelve(edit: Editor, previous: Book | None, earlier: Book | None, number: int) -> None:
    books.store(edit, "previous", previous)
    books.store(edit, "earlier", earlier)
    edit.put("number", Entry(str(number), Origin.DEFAULT) if number > 1 else None)


def _correct(edit: Editor) -> None:
    _shelve(edit, edit.part.earlier, None, edit.part.number - 1)


def _start_again(edit: Editor) -> None:
    if edit.part.refusal:  # so the last programme's reading is no help
        for name in ("reading", "skipped", *_OF_A_LOG, *_OWN):
            edit.put(name, None)
    _shelve(edit, None, None, 1)
