"""Bring in a log, totals or a mode table, and see how it was understood."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import traitlets

from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.records import FailureLog, cautions_of, notes_of, provenance_of, with_provenance
from ...core.wording import counted, figure
from ...io import kinds
from ...io.doubts import Answer, Question, Reading, refuse_doubts
from ...io.files.sheet import as_text
from ...io.kinds import KINDS, Data
from ...io.tables import headers
from ...io.tables.table import Table as SourceTable
from ...plots.timeline import timeline_content, timeline_figure
from ..framework import inputs, layout
from ..framework.elements.form import Form
from ..framework.elements.notice import Prompt
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column
from ..framework.elements.upload import Upload
from ..framework.fields import Role
from ..framework.frames import linkable
from ..framework.node import NotReady, Obstacle, Status
from ..framework.origins import Basis, Origin
from ..framework.panel import Panel
from . import import_fields, text
from .by_unit import ByUnit
from .source import Accepted, Source

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 8, 20


class DataImport(Panel):
    """Reads an uploaded file or pasted text.

    A source that is refused leaves `value` as it was, and stays on the page to be put right.
    Where a source could be read in more than one way, the widget asks. Until it has its answer,
    it shows no result, and nor does any widget that it feeds.

    Parameters
    ----------
    value : FailureLog or DataFrame, optional
        The data to open on.
    **traits
        `kind`, or `exposure_unit`.

    Attributes
    ----------
    kind : {"log", "totals", "modes"}
        What the source holds.
    value : FailureLog, DataFrame or None
        A `FailureLog` for a log, and otherwise a DataFrame. It is None until there is data.
    refusal : str
        Why the last source was not read, or "". Read-only.
    """

    value = traitlets.Union(
        [traitlets.Instance(FailureLog), traitlets.Instance(pd.DataFrame)],
        default_value=None,
        allow_none=True,
    )
    kind = inputs.choice(
        "The file holds",
        "The template shows the plain form of each.",
        {name: f"A {kind.title}" for name, kind in KINDS.items()},
        role=Role.VIEW,
        saved=False,
    )
    refusal = traitlets.Unicode(read_only=True)

    def __init__(self, value: Data | None = None, **traits: Any) -> None:
        self._accepted = Accepted(None)
        self._source: Source | None = None
        self._error: InputError | None = None
        self._prompt: Prompt | None = None
        self._asking = self._unended = False
        self._mapping = Form("How it is read", []).add_class("rw-mapping")
        self._by_unit = ByUnit(self.refresh, self._grid_changed)
        self._upload = Upload(
            "Your data", receive=self._receive, undo=self._undo, template=self._template
        )
        self._timeline = Plot(timeline_figure)
        self._preview = Table()
        self._result = Table(self._export, file_name="data.csv")
        self._mapping.on_edit(self.refresh)
        super().__init__(
            [self._by_unit.view, self._timeline, self._preview, self._result],
            {**traits, "value": value},
            controls=layout.stack(self._upload, self._mapping),
        )

    @property
    def source_name(self) -> str:
        """Whose data is in use: a file's name, "pasted text" or "the example"; otherwise ""."""
        if provenance := self._accepted.provenance:
            return provenance.file_name or "pasted text"
        return (
            "the example" if self.value is not None and self.data_origin is Origin.EXAMPLE else ""
        )

    @property
    def checksum(self) -> str:
        """The SHA-256 checksum of the file or text that is in use, in hexadecimal; or ""."""
        return self._accepted.provenance.checksum if self._accepted.provenance else ""

    @property
    def data_origin(self) -> Origin:
        """Where the data in use came from."""
        return self._accepted.origin

    def ask_for_kind(self, *names: str) -> Form:
        """Return a form that chooses among these kinds of data, for an app to show."""
        self.redeclare("kind", options={n: f"A {KINDS[n].title}" for n in names}, default=names[0])
        return self.forms["main"]

    def reset(self, *, to_example: bool) -> None:
        with self.flow.held():
            super().reset(to_example=to_example)
            self._publish(value=None)
            self._load(None)

    def close(self) -> None:
        if "_by_unit" in vars(self):
            self._by_unit.close()
        super().close()

    def bases(self) -> list[Basis]:
        def keep() -> None:
            self._accepted = replace(self._accepted, origin=Origin.USER)
            self.refresh()

        if self.value is None:
            return []
        title = f"The {KINDS[kinds.kind_of(self.value)].title}"
        clear = partial(self.reset, to_example=False)
        return [Basis(title, "", Role.EVIDENCE, self.data_origin, keep, clear)]

    def _page_cautions(self) -> list[Caution]:
        if self._asking or not (self.refusal and self._source and self.value is not None):
            return []
        whose = "the example's data" if self.data_origin is Origin.EXAMPLE else "the earlier data"
        if provenance := self._accepted.provenance:
            whose = f"the data from {provenance.title}"
        words = f"This still shows {whose}, because {self._source.title} was not read."
        return [Caution("refused-source", words)]

    def _code(self) -> str:
        return "None" if self._accepted.value is None else self._accepted.expression().line

    @traitlets.validate("value")
    def _known_kind(self, proposal: traitlets.Bunch) -> Any:
        if proposal.value is not None:
            kinds.kind_of(proposal.value)
        return linkable(proposal.value)

    def _load(self, value: Data | None) -> None:
        # Data from code may have been changed since it was read, so only a study's is trusted.
        provenance = provenance_of(value) if self.flow.origin is Origin.STUDY else None
        if value is not None and provenance is None and provenance_of(value):
            value = linkable(with_provenance(value, None))
        self._accepted = Accepted(value, self.flow.origin, provenance=provenance)
        self._start_on(None)
        if value is not None:
            self.kind = kinds.kind_of(value)

    def _start_on(self, source: Source | None, accepted: Accepted | None = None) -> None:
        """Turn to a source, with empty forms or with those under which it was accepted."""
        with self.flow.held():
            self._source, self._asking, self._unended = source, False, False
            self._offer(accepted.entries if accepted else {})
            self._by_unit.restore(accepted.by_unit if accepted else None)

    def _receive(self, name: str, contents: bytes) -> None:
        with self.flow.held():
            self._start_on(Source(name, contents))
            self.refresh()

    def receive_any(self, name: str, contents: bytes) -> None:
        """Read a file's `contents` as the kind of data that its headers look most like."""
        self._receive(name, contents)
        if self._source and self._source.tables:
            self.kind = kinds.likely_kind(self._source.tables, {})

    def _undo(self) -> None:
        accepted = self._accepted
        with self.flow.held():
            if accepted.value is not None:
                self.kind = kinds.kind_of(accepted.value)
            self._start_on(accepted.source, accepted)
            self.refresh()

    def _template(self) -> tuple[str, str]:
        return f"{self.kind}-template.csv", KINDS[self.kind].template

    def _compute(self) -> dict[str, Any]:
        self._mapping.exposure_unit = self.exposure_unit
        entries, errors = self._mapping.read()
        self._error = self._prompt = None
        if errors:
            raise InputError(" ".join(self._mapping.flag(errors).values()))
        if self._source:
            listed = self._by_unit.units
            self._try(self._source, entries)
            if listed and self._by_unit.units != listed:  # it was read with another column's units
                self._try(self._source, entries)
            self._offer(self._mapping.entries)
        self._mapping.flag([self._error] if self._error else [])
        refusal = text.reason(self._error) if self._error else ""
        if self._asking and self._source:
            self._publish(refusal=refusal)
            raise NotReady(f"Answer the question about {self._source.title}.")
        return {"value": self._accepted.value, "refusal": refusal}

    def _try(self, source: Source, entries: dict[str, Any]) -> None:
        self._error = self._prompt = None
        try:
            self._accept(source, import_fields.keywords(self.kind, entries))
        except InputError as error:
            self._refused(error)

    def _accept(self, source: Source, keywords: dict[str, Any]) -> None:
        if self.kind == "log":
            keywords |= self._by_unit.keywords(self.exposure_unit, keywords.get("exposure"))
        reading = source.read(self.kind, keywords)
        if reading.dated:
            self._by_unit.ask_for_period(reading.logged_units)
        refuse_doubts(reading)
        self._refuse_unfinished(reading, keywords)
        self._by_unit.ask_for_exposure([] if reading.dated else reading.open_ends)
        self._asking, self._unended = False, bool(reading.open_ends) and not reading.dated
        self._accepted = Accepted(
            linkable(with_provenance(reading.value, source.provenance)),
            Origin.USER,
            source,
            dict(self._mapping.entries),
            self._by_unit.typed(),
            keywords,
            source.provenance,
        )

    def _refuse_unfinished(self, reading: Reading[Any], keywords: dict[str, Any]) -> None:
        """A period that is half typed, or days under another unit, would give a wrong MTBF."""
        if not reading.dated:
            return
        if reading.open_ends:
            self._prompt = Prompt(text.ENTER_LAST_DAY, {})
        elif "usage" not in keywords and headers.units_in([self.exposure_unit]) != ["days"]:
            days = {"Work in days": partial(self._type_in, exposure_unit="days")}
            fed = any(link.target_trait == "exposure_unit" for link in self.links)
            self._prompt = Prompt(text.in_days(self.exposure_unit), {} if fed else days)
        if self._prompt:
            raise InputError(self._prompt.text)

    def _refused(self, error: InputError) -> None:
        """Once a source has been asked about, there is no result until it is read or dropped."""
        self._error = error
        if isinstance(error, Question) and (error.doubt.answers or error.field == "observed"):
            problem = error.reason
            if error.field == "observed":
                self._by_unit.ask_for_period(error.units)
                problem += f" {text.ENTER_PERIOD}"
            answers = error.doubt.answers
            self._prompt = Prompt(
                problem, {text.button(a): partial(self._answer, a) for a in answers}
            )
        self._asking |= self._prompt is not None

    def _answer(self, answer: Answer) -> None:
        keywords = dict(answer.keywords)
        if observed := keywords.pop("observed", None):
            self._by_unit.period.write(Origin.USER, first=observed[0], last=observed[1])
        texts = import_fields.entries(keywords)
        if "sheet" in keywords:  # the menus are about to list another table's columns
            self._offer({**self._mapping.entries, **texts})
        self._mapping.enter(texts, dict.fromkeys(texts, Origin.USER))
        self.refresh()

    def _table(self, entries: dict[str, str]) -> SourceTable | None:
        """The table that the mapping is about."""
        sheet = entries.get("sheet", "").removeprefix(":")
        return self._source.table(self.kind, sheet) if self._source else None

    def _offer(self, entries: dict[str, str]) -> None:
        if self._source is None:
            self._mapping.define([])
            return
        table = self._table(entries)
        sheets = list(dict.fromkeys(other.sheet for other in self._source.tables))
        fields = import_fields.fields(
            self.kind, sheets, table.headers if table else [], self._source.used
        )
        self._mapping.define(fields, entries)

    def _report(self, obstacles: Sequence[Obstacle]) -> None:
        super()._report(obstacles)
        if self._asking:  # the rows as given are no stale result: they help to answer
            layout.mark(self.results, "rw-stale", False)
            layout.mark(self.results, "rw-empty", False)

    def _take_down(self) -> None:
        if not (self._asking and self._source and self._error):
            super()._take_down()
            return
        self._draw_source()
        self._timeline.shown = self._result.shown = False
        if self._prompt:
            headline = f"{text.capital(self._source.title)} needs an answer before it is used."
            self.notice.say(headline, prompts=[self._prompt])
        else:
            self.notice.say("", problem=self._problem(self._source, self._error))

    def _problem(self, source: Source, error: InputError) -> str:
        problem = f"{text.capital(source.title)} was not read. {self.refusal}"
        if settles := self._mapping.named.get(error.field or ""):
            problem += f" See “{settles.label}” under “How it is read”."
        return problem

    def _is_empty(self) -> bool:
        return super()._is_empty() or (self.value is None and self._source is None)

    def _draw(self) -> None:
        source, value, exposure_unit = self._source, self._accepted.value, self.exposure_unit
        self._draw_source()
        if source and self._error:
            kept = "" if value is None else kinds.describe(value, exposure_unit)
            detail = kept and f"The earlier data is still in use: {kept}"
            self.notice.say("", detail, problem=self._problem(source, self._error))
        elif value is None:
            words = f"Choose a file, or paste a {KINDS[self.kind].title}."
            self.notice.say("", self._request([Obstacle(self, Status.EMPTY, words)]))
        else:
            self._describe(value)
        self._timeline.shown = isinstance(value, FailureLog) and not self.refusal
        if isinstance(value, FailureLog) and not self.refusal:
            self._timeline.show(timeline_content(value, exposure_unit))
        self._result.shown = value is not None and not self.refusal
        if value is not None:
            whole = self._export()
            head = whole.head(_PREVIEW_ROWS)
            self._result.caption = f"As understood: {len(head)} of {counted(len(whole), 'row')}"
            self._result.columns = [column(name, head[name], _text) for name in head.columns]

    def _describe(self, value: Data) -> None:
        source, table = self._source, self._table(self._mapping.entries)
        cautions, provenance = [*cautions_of(value)], self._accepted.provenance
        if source and table:
            cautions += text.other_kind(source, self.kind)
            if not self._by_unit.dated:
                cautions += text.other_unit(source, table, self.exposure_unit)
        self.notice.say(
            kinds.describe(value, self.exposure_unit),
            f"From {provenance.title}." if provenance else "",
            cautions,
            points=[text.note(note) for note in notes_of(value)],
            prompts=[Prompt(text.TYPE_EXPOSURE, {})] if self._unended else [],
        )

    def _draw_source(self) -> None:
        self._upload.title = f"Your {KINDS[self.kind].title}"
        self._upload.undo_label = "Go back" if self.refusal and self.value is not None else ""
        self._mapping.shown = self._source is not None
        table = self._table(self._mapping.entries)
        self._preview.shown = table is not None
        if table:
            rows = range(min(_PREVIEW_ROWS, len(table.numbers)))
            self._preview.caption = f"As given: {len(rows)} of {counted(len(table.numbers), 'row')}"
            self._preview.columns = [column("Row", table.numbers[: len(rows)])] + [
                column(one.header, [as_text(one[row])[:60] for row in rows])
                for one in table.columns[:_PREVIEW_COLUMNS]
            ]

    def _export(self) -> pd.DataFrame:
        assert self._accepted.value is not None
        return kinds.as_table(self._accepted.value)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else figure(cell, 7)
    return str(cell)
