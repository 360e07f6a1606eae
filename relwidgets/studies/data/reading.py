"""The user's file, how it is read, and the data that this gives."""

import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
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
from ...io.doubts import Answer, Question, Reading, refuse_doubts
from ...io.files.sheet import as_text
from ...io.kinds import KINDS, Data
from ...io.study.entries import Entry, Origin, ReadData, UserFile
from ...io.tables import headers, opening
from ...io.tables.table import Table
from ...plots.timeline import timeline_content, timeline_figure
from ..facts import DataFact
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.frames import linkable
from ..framework.origins import UsedInput
from ..framework.part import NotReady, Part
from ..framework.view import Editor, Figure, Listing, Message, Prompt, View, column, setting
from . import by_unit, import_fields, text

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 8, 20
_FILTER = "severities"


@lru_cache(maxsize=4)  # parsing is the slow part
def _tables(file: UserFile, kind: str, encoding: str | None) -> list[Table]:
    known = opening.vocabulary(KINDS[kind].roles, {})
    return opening.open_tables(file.contents if file.name else _pasted(file), known, encoding)


def _pasted(file: UserFile) -> str:
    return file.contents.decode(errors="replace") + "\n"


class DataPart(Part):
    """The entry "source" is the file, or data that came with none."""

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
        self.sheets: list[Table] = []
        self.table: Table | None = None
        self.first: Reading[Any] | InputError | None = None  # with nothing typed for each unit
        self.question: Prompt | None = None
        self.refusal = ""
        options = {name: f"A {KINDS[name].title}" for name in self.TAKES}
        fields = {"kind": replace(super().fields()["kind"], options=options, default=self.TAKES[0])}
        if self.file is None:
            return fields
        mapping = self._mapping(self.file, self._text("kind") or self.TAKES[0])
        return fields | {
            one.name: one for one in (*mapping, *(by_unit.PERIOD if self.dated else ()))
        }

    @property
    def dated(self) -> bool:
        first = self.first
        asks = isinstance(first, Question) and first.field == "observed"
        return asks or (isinstance(first, Reading) and first.dated)

    @property
    def listed(self) -> list[tuple[str, ...]]:
        """The units, or the units and phases, whose time on test the file does not give."""
        first = self.first
        if isinstance(first, Question) and self.dated:
            return [(unit,) for unit in first.units]
        if not isinstance(first, Reading):
            return []
        ends = [(unit, phase) for unit, phase, _ in first.open_ends]
        return [(unit,) for unit in first.logged_units] if self.dated else list(ends)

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
        """Take a file. One with the last file's columns is read in the same way as that was."""
        before = edit.part
        edit.put("source", Entry(file, Origin.USER))
        edit.announce_data()
        after = edit.part
        if any_kind and after.sheets:
            edit.set(kind=kinds.likely_kind(after.sheets, {}))
        edit.put("cleared", None)
        if [one.headers for one in before.sheets] != [one.headers for one in after.sheets]:
            labels = [
                one.label
                for name, one in before.asked.items()
                if name not in ("kind", _FILTER) and before.origin(name).is_own
            ] + [t.declared.title for name, t in before.tables.items() if edit.scope.own(name)]
            _forget_reading(edit, keep=_FILTER)
            edit.put("cleared", Entry(named(labels), Origin.DEFAULT) if labels else None)

    @classmethod
    def after_typing(cls, edit: Editor, names: Collection[str]) -> None:
        if "kind" in names:  # each kind has other roles
            _forget_reading(edit)

    @classmethod
    def upgrade(cls, edit: Editor) -> None:
        if (entry := edit.scope.own("source")) and isinstance(entry.value, ReadData):
            edit.put("kind", Entry(kinds.kind_of(entry.value.data), Origin.DEFAULT))

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        if name == "source":
            return isinstance(entry.value, UserFile | ReadData)
        known = {
            one.name for kind in KINDS for one in import_fields.fields(kind, ["a", "b"], [], {})
        }
        known |= {"cleared", *(one.name for one in by_unit.PERIOD)}
        return name in known and isinstance(entry.value, str)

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
        return call(self._reader, self.file.name or _pasted(self.file), **self.fact.reading).line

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
            cautions += text.other_kind(self.sheets, self.kind)
            cautions += [] if self.dated else text.other_unit(self._last.columns, self.table, unit)
        unended = self.file and self._last.open_ends and not self.dated
        return Message(
            kinds.describe(value, unit),
            f"From {self.provenance.title}." if self.provenance else "",
            cautions,
            points=[*self._cleared(), *points],
            prompts=[Prompt(text.TYPE_EXPOSURE)] if unended else [],
        )

    def show(self) -> View:
        if self.value is None:
            return View()
        whole, log = kinds.as_table(self.value), isinstance(self.value, FailureLog)
        head = whole.head(_PREVIEW_ROWS)
        title = f"As understood: {len(head)} of {counted(len(whole), 'row')}"
        return View(
            self.message(),
            timeline=Figure(timeline_figure, timeline_content(self.value, self.exposure_unit))
            if log
            else None,
            preview=self._as_given(),
            result=Listing(
                title, [column(name, head[name], _text) for name in head.columns], whole
            ),
        )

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
        return View(message, preview=self._as_given())

    def _cleared(self) -> list[str]:
        labels = self._text("cleared")
        said = f"This file has other columns than the last, so these were cleared: {labels}."
        return [f"{said} Undo brings them back."] if labels else []

    def _text(self, name: str) -> str:
        entry = self.scope.own(name)
        return entry.text if entry else ""

    def _mapping(self, file: UserFile, kind: str) -> list[Field]:
        """Return the form that says how the file is read, having tried to read it so."""
        kind = kind if kind in KINDS else self.TAKES[0]
        try:
            self.sheets = _tables(file, kind, self._text("encoding").strip() or None)
        except InputError as error:
            self.first = error
        sheet, known = (
            self._text("sheet").removeprefix(":"),
            opening.vocabulary(KINDS[kind].roles, {}),
        )
        self.table = max(
            self.sheets,
            key=lambda one: (one.sheet == sheet, not one.hidden, KINDS[kind].fit(one, known)),
            default=None,
        )

        def fields(used: Mapping[str, str]) -> Iterator[Field]:
            names = list(dict.fromkeys(one.sheet for one in self.sheets))
            for one in import_fields.fields(
                kind, names, self.table.headers if self.table else [], used
            ):
                chosen = self._text(one.name)
                lost = (
                    {chosen: f"{chosen[1:]} (not in this file)"} if chosen.startswith(":") else {}
                )
                yield replace(one, form="mapping", options={**one.options, **lost, **one.options})

        typed = {}
        for one in fields({}):
            with suppress(InputError):  # which is reported when the fields are read
                entry = self.scope.own(one.name) or Entry(one.text(one.default))
                typed[one.name] = one.parse(entry.text, entry.decimal, self.exposure_unit)
        self._base = import_fields.keywords(kind, typed)
        if self.first is None:
            self.first = self._attempt(file, kind, self._base)
        return list(fields(self.first.columns if isinstance(self.first, Reading) else {}))

    def _attempt(
        self, file: UserFile, kind: str, keywords: Mapping[str, Any]
    ) -> Reading[Any] | InputError:
        def read(_: object) -> Reading[Any] | InputError:
            try:
                return KINDS[kind].read(self.sheets, keywords)
            except InputError as error:
                return error

        found: Reading[Any] | InputError = self.run([file, kind, keywords], read)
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
        reading = self.first if keywords == self._base else self._attempt(file, self.kind, keywords)
        if not isinstance(reading, Reading):
            raise reading or InputError("It holds nothing.")
        refuse_doubts(reading)
        self._last = reading
        # A period that is half typed, or days under another unit, would give a wrong MTBF.
        if reading.dated and reading.open_ends:
            self.question = Prompt(text.ENTER_LAST_DAY)
        elif (
            reading.dated
            and "usage" not in keywords
            and headers.units_in([self.exposure_unit]) != ["days"]
        ):
            self.question = Prompt(
                text.in_days(self.exposure_unit), {"Work in days": setting(exposure_unit="days")}
            )
        if self.question:
            raise InputError(self.question.text)
        data: Data = self.run(
            [reading], lambda _: linkable(with_provenance(reading.value, file.provenance))
        )
        return data

    def _refused(self, file: UserFile, error: InputError) -> InputError:
        self.refusal, title = text.reason(error), file.provenance.title
        if isinstance(error, Question) and (error.doubt.answers or error.field == "observed"):
            problem = error.reason + (f" {text.ENTER_PERIOD}" if error.field == "observed" else "")
            answers = {text.button(one): partial(_answer, one) for one in error.doubt.answers}
            self.question = Prompt(problem, answers)
        if settles := self.asked.get(error.field or ""):
            self.hints = {settles.name: error.about(settles.label)}
            self.refusal += f" See “{settles.label}” under “How it is read”."
        if self.question:
            return NotReady(f"Answer the question about {title}.")
        return InputError(f"{text.capital(title)} was not read. {self.refusal}")

    def _as_given(self) -> Listing | None:
        if (table := self.table) is None:
            return None
        rows = range(min(_PREVIEW_ROWS, len(table.numbers)))
        columns = [column("Row", table.numbers[: len(rows)])] + [
            column(one.header, [as_text(one[row])[:60] for row in rows])
            for one in table.columns[:_PREVIEW_COLUMNS]
        ]
        return Listing(f"As given: {len(rows)} of {counted(len(table.numbers), 'row')}", columns)


class VariantsDataPart(DataPart):
    TAKES = ("totals", "log")
    kind = replace(DataPart.kind, field=replace(DataPart.kind.field, default=TAKES[0]))


def _forget_reading(edit: Editor, keep: str = "") -> None:
    stays = [edit.scope.key(name) for name in ("source", "kind", keep)]
    for key in [key for key in edit.scope.entries if key.startswith(edit.scope.key(""))]:
        if key not in stays and not key.endswith(" from code"):
            edit.scope.put(key, None)


def _answer(answer: Answer, edit: Editor) -> None:
    keywords = dict(answer.keywords)
    if observed := keywords.pop("observed", None):
        edit.type({"first": str(observed[0]), "last": str(observed[1])})
    edit.type(import_fields.entries(keywords))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else figure(cell, 7)
    return str(cell)
