"""The user's file, how it is read, and the data that this gives."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any, ClassVar

import pandas as pd

from ...core.code import Expression, call
from ...core.errors import InputError
from ...core.records import (
    FailureLog,
    Provenance,
    cautions_of,
    notes_of,
    provenance_of,
    with_provenance,
)
from ...core.wording import counted, figure, in_unit, named
from ...io import kinds
from ...io.doubts import Question
from ...io.kinds import KINDS, Data
from ...io.log.cells import names_in
from ...io.log.dated import IN_DAYS
from ...io.log.filters import KEPT
from ...io.log.reading import ROWS
from ...io.study.entries import Entry, Origin, ReadData, UserFile
from ...io.tables import headers
from ...io.tables.table import FileTable
from ...io.tables.words import listed
from ...plots.timeline import timeline_content, timeline_figure
from ..facts import DataFact
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.frames import linkable
from ..framework.origins import UsedInput
from ..framework.part import NotReady, Part
from ..framework.view import Editor, Figure, Listing, Message, Prompt, View, column, setting
from . import asking, by_unit, import_fields, sheets, text, ticks
from .attempts import Attempt, attempt

# These boxes adjust the reading that was chosen. Any other starts the search for one again.
_ADJUSTMENTS = (
    *("mode", "variant", "severity", "phases", "spellings", "exposure", "drop_outside"),
    *(one.name for one in by_unit.PERIOD),
)
_NOTES = ("cleared", "carried", "skipped", "filtered")  # entries that the part keeps for itself


class DataPart(Part):
    """The entry "source" is the file, or data that came with none.

    The entry "reading" is the answer to the question about a log. It is kept for the next file.
    """

    TAKES: ClassVar[tuple[str, ...]] = tuple(KINDS)

    value = inputs.output(FailureLog | pd.DataFrame, settable=True)
    fact = inputs.output(DataFact)
    periods, exposures = by_unit.PERIODS, by_unit.EXPOSURES
    kind = inputs.choice(
        "The file holds",
        "The template shows the plain form of each.",
        {name: f"A {kind.title}" for name, kind in KINDS.items()},
        role=Role.VIEW,
    )

    def fields(self) -> dict[str, Field]:
        self.entry = self.scope.own("source")
        source = self.entry and self.entry.value
        self.file = source if isinstance(source, UserFile) else None
        self.sheets: list[FileTable] = []
        self.table: FileTable | None = None
        self.first = self.last = Attempt()  # without, and with, what is typed for each unit
        self.saved = asking.reading_in(self._text("reading"))
        self.question: Prompt | None = None
        self.refusal = ""
        options = {name: f"A {KINDS[name].title}" for name in self.TAKES}
        fields = {"kind": replace(super().fields()["kind"], options=options, default=self.TAKES[0])}
        if self.file is None:
            return fields
        mapping = self._mapping(self.file, self._text("kind") or self.TAKES[0])
        if self.table and self._is_log:
            mapping += ticks.fields(self.table, self.scope)
        return fields | {
            one.name: one for one in (*mapping, *(by_unit.PERIOD if self.dated else ()))
        }

    def name_of(self, kind: str) -> str:
        """Return what the page calls the user's file."""
        return KINDS[kind].title

    @property
    def _is_log(self) -> bool:
        return (self._text("kind") or self.TAKES[0]) == "log"

    @property
    def dated(self) -> bool:
        in_years = self.saved and self.saved.row == "event" and self.scope.own("first")
        return self.first.dated or bool(in_years)

    @property
    def listed(self) -> list[tuple[str, ...]]:
        """The units, or the units and phases, whose time on test the file does not give."""
        if not self.dated:
            return list(self.first.unended)
        header = (self.saved or self.first).columns.get("unit")
        if not (header and self.table and (column := self.table.named(header))):
            return [("1",)]
        return [(unit,) for unit in names_in(self.table, column, "unit")[1]]

    def uses(self, table: str) -> bool:
        if table == "periods":
            return self.dated
        return (
            self.kind == "log"
            and self.file is not None
            and not self.dated
            and bool(self.tables[table].used)
        )

    def table_entry(self, table: str) -> Entry | None:
        listed = self.listed if self.dated == (table == "periods") else []
        return by_unit.with_listed(getattr(type(self), table), self.scope.own(table), listed)

    def used_inputs(self) -> Iterator[UsedInput]:
        if self.entry:
            given = self.entry.value
            kind = kinds.kind_of(given.data) if isinstance(given, ReadData) else self.kind
            title = f"The {KINDS[kind].title}" if kind in KINDS else "The data"
            yield self.used("source", title, "", Role.EVIDENCE, self.entry.origin)

    @classmethod
    def store(cls, edit: Editor, table: str, entry: Entry) -> None:
        """A unit that the log lists is kept only once something is typed for it."""
        cells, listed = getattr(cls, table).cells_of(entry), set(edit.part.listed)
        own = (row for row in cells.rows if tuple(filter(None, row)) not in listed)
        edit.put(table, replace(entry, value=cells.with_rows(own)))

    @classmethod
    def load(cls, edit: Editor, name: str, value: Data | None) -> None:
        if value is not None:
            edit.set(kind=kinds.kind_of(value))
            # Data from code may have been changed since it was read, so its file is not named.
            value = linkable(with_provenance(value, None) if provenance_of(value) else value)
        _forget_reading(edit)
        edit.put("source", None if value is None else Entry(ReadData(value), edit.origin))
        if value is not None:
            edit.announce_data()

    @classmethod
    def receive(cls, edit: Editor, file: UserFile, *, any_kind: bool = False) -> None:
        """Take a file. One with most of the last file's columns is read as that was."""
        before = edit.part
        edit.put("source", Entry(file, Origin.USER))
        edit.announce_data()
        for name in _NOTES[:3]:
            edit.put(name, None)
        after = edit.part
        old, new = ({h for one in part.sheets for h in one.headers} for part in (before, after))
        # A file that needed no answer binds the next only if that has the very same columns.
        if before.last.log and not before.refusal and (before.saved or old == new):
            asking.remember(edit, before.last.log.reading)
        if not new:  # it cannot be opened, and the next try may be of the same shape again
            return
        own = {
            name: one.label
            for name, one in before.asked.items()
            if name != "kind" and before.origin(name).is_own
        } | {name: t.declared.title for name, t in before.tables.items() if edit.scope.own(name)}
        shape = old or set(before.saved.headers if before.saved else ())
        if 3 * len(shape & new) < 2 * len(shape | new) - 2 or not shape:
            _forget_reading(edit)
            edit.put("cleared", Entry(named(own.values()), Origin.DEFAULT) if own else None)
            if any_kind:
                edit.set(kind=kinds.likely_kind(after.sheets, {}))
        elif file != before.file and {"exposure", "exposures", "periods", "last"} & set(own):
            edit.put("carried", Entry("yes", Origin.DEFAULT))

    @classmethod
    def after_typing(cls, edit: Editor, names: Collection[str]) -> None:
        if "kind" in names:  # each kind has other roles
            _forget_reading(edit)
            return
        ticks.note_typed(edit)
        for name in ("carried", "skipped"):
            edit.put(name, None)
        for name in names:
            emptied = (entry := edit.scope.own(name)) and entry.text == import_fields.AUTO
            if not name.startswith(ticks.PREFIX) and (name not in _ADJUSTMENTS or emptied):
                asking.afresh(edit)

    @classmethod
    def upgrade(cls, edit: Editor) -> None:
        if (entry := edit.scope.own("source")) and isinstance(entry.value, ReadData):
            edit.put("kind", Entry(kinds.kind_of(entry.value.data), Origin.DEFAULT))

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        if name == "source":
            return isinstance(entry.value, UserFile | ReadData)
        if not isinstance(entry.value, str):
            return False
        if name == "reading":
            return asking.reading_in(entry.value) is not None
        if name.startswith(ticks.PREFIX):
            return ticks.decided(entry.value) is not None
        return name in {*import_fields.names(), *_NOTES, *_ADJUSTMENTS}

    def compute(self) -> dict[str, Any]:
        value, keywords = None, {}
        if self.file:
            try:
                keywords = self._keywords()
                value = self._read(self.file, keywords)
            except InputError as error:
                raise self._refused(self.file, error) from None
        elif self.entry and isinstance(self.entry.value, ReadData):
            value = linkable(self.entry.value.data)
        origin = self.entry.origin if self.entry else Origin.DEFAULT
        return {"value": value, "fact": DataFact(self.file, keywords, value, origin)}

    def code(self) -> str:
        if self.value is None:
            return "None"
        if self.file is None:
            return self.expression().line
        keywords = dict(self.fact.reading)
        if "reading" in keywords:
            keywords["reading"] = call("rw.Reading.from_dict", keywords["reading"].to_dict())
        return call(self._reader, self.file.name or sheets.pasted(self.file), **keywords).line

    def expression(self) -> Expression:
        """Return Python for the data that needs no file."""
        if isinstance(self.value, FailureLog):
            return self.value.expression()
        return call(self._reader, self.value.to_csv(index=False, lineterminator="\n"))

    @property
    def _reader(self) -> str:
        return f"rw.{KINDS[kinds.kind_of(self.value)].function}"

    @property
    def provenance(self) -> Provenance | None:
        return self.file.provenance if self.file else provenance_of(self.value)

    @property
    def source_name(self) -> str:
        """Whose data is in use: a file's name, "pasted text" or "the example"; otherwise ""."""
        if self.provenance:
            return self.provenance.file_name or "pasted text"
        return "the example" if self.entry and self.entry.origin is Origin.EXAMPLE else ""

    def message(self) -> Message:
        value, unit = self.value, self.exposure_unit
        cautions, points = (
            [*cautions_of(value)],
            [text.note(in_unit(n, unit)) for n in notes_of(value)],
        )
        if self.table:
            cautions += [] if self.saved else text.other_kind(self.sheets, self.kind)
            cautions += [] if self.dated else text.other_unit(self.last.columns, self.table, unit)
        prompts = [Prompt(text.TYPE_EXPOSURE)] if self.last.unended and not self.dated else []
        if self.saved and self.last.log:
            said = f"It is read as before or as you chose: {ROWS[self.saved.row]}."
            prompts.append(Prompt(said, {asking.AFRESH: asking.afresh}))
        return Message(
            kinds.describe(value, unit),
            f"From {self.provenance.title}." if self.provenance else "",
            cautions,
            points=[*self._cleared(), *points],
            prompts=prompts,
        )

    def show(self) -> View:
        if self.value is None:
            return View()
        whole, log = kinds.as_table(self.value), isinstance(self.value, FailureLog)
        head = whole.head(sheets.PREVIEW_ROWS)
        title = f"As understood: {len(head)} of {counted(len(whole), 'row')}"
        return View(
            self.message(),
            timeline=Figure(timeline_figure, timeline_content(self.value, self.exposure_unit))
            if log
            else None,
            preview=sheets.as_given(self.table),
            result=Listing(
                title, [column(name, head[name], _text) for name in head.columns], whole
            ),
        )

    def left_out(self) -> Iterator[Prompt]:
        if self.value is not None and self.last.log and self.last.log.reading.keep:
            yield Prompt(" ".join(note for note in notes_of(self.value) if note.startswith(KEPT)))

    def lacking(self) -> str:
        return "" if self.entry else f"Choose a file, or paste a {KINDS[self.kind].title}."

    def show_instead(self) -> View | None:
        """The rows as given are no stale result: they help to put the file right."""
        if not (self.file and self.refusal):
            return None
        title = text.capital(self.file.provenance.title)
        message = Message(problem=f"{title} was not read. {self.refusal}", points=self._cleared())
        if self.question:
            headline = f"{title} needs an answer before it is used."
            message = Message(headline, points=self._cleared(), prompts=[self.question])
        elif self.saved:
            message = replace(
                message,
                prompts=[Prompt("Or read it in another way.", {asking.AFRESH: asking.afresh})],
            )
        asked = self.last.log and self.last.log.question
        compared = (
            asking.comparison(asked, asking.skipped_in(self.scope))
            if asked and self.question
            else None
        )
        return View(message, compared=compared, preview=sheets.as_given(self.table))

    def _cleared(self) -> list[str]:
        labels = self._text("cleared")
        said = f"This file has other columns than the last, so these were cleared: {labels}."
        cleared = [f"{said} Undo brings them back."] if labels else []
        return [*cleared, *[text.CARRIED] * bool(self._text("carried"))]

    def _text(self, name: str) -> str:
        entry = self.scope.own(name)
        return entry.text if entry else ""

    def _mapping(self, file: UserFile, kind: str) -> list[Field]:
        """Return the form that says how the file is read, having tried to read it so."""
        kind = kind if kind in KINDS else self.TAKES[0]
        try:
            self.sheets = sheets.tables_of(file, kind, self._text("encoding").strip() or None)
        except InputError as error:
            self.first = Attempt(error)
        self.table = sheets.likeliest(self.sheets, kind, self._text("sheet"), self.saved)

        def fields(used: Mapping[str, str]) -> list[Field]:
            own = import_fields.fields(kind, *sheets.names(self.sheets, self.table), used)
            return import_fields.as_chosen(own, self.scope)

        typed = import_fields.typed(fields({}), self.scope, self.exposure_unit)
        self._base = import_fields.keywords(kind, typed)
        if self.first.error is None:
            self.first = self._first_attempt(file, kind)
        used = (self.saved or self.first).columns
        return fields({role: ", ".join(map(str, listed(own))) for role, own in used.items()})

    def _first_attempt(self, file: UserFile, kind: str) -> Attempt:
        """Add the reading and the filters to the keywords, and try them."""
        if kind != "log" or self.table is None:
            return self._attempt(file, kind, self._base)
        try:
            filters = ticks.filters(self.table, self.scope)
        except InputError as error:
            return Attempt(error)
        if self.saved is None:
            self._base |= {"keep": filters.keep} if filters.keep else {}
            return self._attempt(file, kind, self._base)
        self._base["reading"] = reading = replace(self.saved, **filters._asdict())
        # A unit with no end is let through here, so that its exposure can be typed.
        lenient = replace(reading, settings={**reading.settings, "unended": True})
        return self._attempt(file, kind, {**self._base, "reading": lenient})

    def _attempt(self, file: UserFile, kind: str, keywords: Mapping[str, Any]) -> Attempt:
        found: Attempt = self.run(
            [file, kind, dict(keywords)], lambda _: attempt(self.sheets, kind, keywords)
        )
        return found

    def _keywords(self) -> dict[str, Any]:
        if self.dated:
            units = [unit for unit, *_ in self.listed]
            return self._base | by_unit.period_keywords(
                self.typed, self.tables["periods"].read(), units
            )
        if self.uses("exposures"):
            cells = self.tables["exposures"].read()
            return self._base | by_unit.exposure_keywords(cells, self._base.get("exposure"))
        return self._base

    def _read(self, file: UserFile, keywords: Mapping[str, Any]) -> Data:
        if self.table and self._is_log:
            self._ask(next(ticks.questions(self.table, self.scope), None))
        same = keywords == self._base and not (self.saved and self.first.unended)
        found = self.first if same else self._attempt(file, self.kind, keywords)
        self.last, value = found, found.value
        if value is None:
            raise found.error or InputError("It holds nothing.")
        # A period that is half typed, or days under another unit, would give a wrong MTBF.
        if found.dated and found.unended:
            self._ask(Prompt(text.ENTER_LAST_DAY))
        if found.log and (question := found.log.question):
            advice = text.OR_TYPE_EXPOSURE if found.unended else ""
            advice = text.ENTER_PERIOD if "observed" in question.choices[0].keywords else advice
            self._ask(
                asking.of_rows(question, self.exposure_unit, asking.skipped_in(self.scope), advice)
            )
        for doubt in found.doubts:
            raise Question(doubt.problem, doubt.keyword, doubt.answers)
        if IN_DAYS in notes_of(value) and headers.units_in([self.exposure_unit]) != ["days"]:
            in_days = {"Work in days": setting(exposure_unit="days")}
            self._ask(Prompt(text.in_days(self.exposure_unit), in_days))
        data: Data = self.run([found], lambda _: linkable(with_provenance(value, file.provenance)))
        return data

    def _ask(self, question: Prompt | None) -> None:
        if question:
            self.question = question
            raise InputError(question.text)

    def _refused(self, file: UserFile, error: InputError) -> InputError:
        self.refusal, title = text.reason(error), file.provenance.title
        self.question = self.question or asking.of_error(error, self.saved)
        if settles := self.asked.get(error.field or ""):
            self.hints = {settles.name: error.about(settles.label)}
            self.refusal += f" See “{settles.label}” under “How it is read”."
        if self.question:
            return NotReady(f"Answer the question about {title}.")
        return InputError(f"{text.capital(title)} was not read. {self.refusal}")


class VariantsDataPart(DataPart):
    TAKES = ("totals", "log")
    kind = replace(DataPart.kind, field=replace(DataPart.kind.field, default=TAKES[0]))


def _forget_reading(edit: Editor) -> None:
    stays = [edit.scope.key(name) for name in ("source", "kind")]
    for key in [key for key in edit.scope.entries if key.startswith(edit.scope.key(""))]:
        if key not in stays and not key.endswith(" from code"):
            edit.scope.put(key, None)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else figure(cell, 7)
    return str(cell)
