"""Bring in a log, totals or a mode table, and see how it was understood."""

import math
import re
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd
import traitlets

from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.wording import counted, figure, quoted
from ...io import kinds
from ...io.files.sheet import as_text
from ...io.kinds import KINDS, Data
from ...io.tables import headers, opening
from ...io.tables.table import Table as SourceTable
from ...plots.timeline import timeline_content, timeline_figure
from ..framework import inputs, layout
from ..framework.fields import Role
from ..framework.form import Form
from ..framework.frames import linkable
from ..framework.origins import Basis, Origin
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..framework.table import Table, column
from ..framework.upload import Upload
from . import import_fields

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 8, 20
_KEYWORD_ADVICE = re.compile(r", give \w+=\S*\.$")
_FORM_ADVICE = ", say so under “How it is read”."


@dataclass
class _Source:
    """A file, or pasted text if it has no name, and what has been made of it so far."""

    name: str
    contents: bytes
    tables: list[SourceTable] = field(default_factory=list)
    opened_with: object = None
    used: dict[str, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return quoted(self.name) if self.name else "the pasted text"


@dataclass(frozen=True)
class _Accepted:
    """The data in use. Data that was set from code has no source."""

    value: Data | None
    origin: Origin = Origin.DEFAULT
    source: _Source | None = None
    entries: dict[str, str] = field(default_factory=dict)
    keywords: dict[str, Any] = field(default_factory=dict)


class DataImport(Panel):
    """Reads an uploaded file or pasted text. `kind` is "log", "totals" or "modes".

    A source that is refused leaves `value` as it was, and stays on the page to be put right.

    Attributes:
        value: A `FailureLog` for a log, and otherwise a DataFrame; None until there is data.
        refusal: Why the last source was refused, or "". Read-only.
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
        self._accepted = _Accepted(None)
        self._source: _Source | None = None
        self._refusals: list[InputError] = []
        self._mapping = Form("How it is read", []).add_class("rw-mapping")
        self._upload = Upload(
            "Your data", receive=self._receive, undo=self._undo, template=self._template
        )
        self._timeline = Plot(timeline_figure)
        self._preview = Table()
        self._result = Table(self._export, file_name="data.csv")
        self._mapping.on_edit(self.refresh)
        super().__init__(
            [self._timeline, self._preview, self._result],
            {**traits, "value": value},
            controls=layout.stack(self._upload, self._mapping),
        )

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
        accepted = self._accepted
        if not (self.refusal and self._source and accepted.value is not None):
            return []
        whose = "the example's data" if accepted.origin is Origin.EXAMPLE else "the earlier data"
        whose = f"the data from {accepted.source.title}" if accepted.source else whose
        text = f"This still shows {whose}, because {self._source.title} was not read."
        return [Caution("refused-source", text)]

    def _code(self) -> str:
        accepted = self._accepted
        if accepted.value is None:
            return "None"
        keywords = accepted.keywords
        if accepted.source:
            source = accepted.source.name or accepted.source.contents.decode() + "\n"
        else:
            source = kinds.as_table(accepted.value).to_csv(index=False, lineterminator="\n")
            keywords = {"times": "cumulative"} if isinstance(accepted.value, FailureLog) else {}
        arguments = [repr(source), *(f"{name}={value!r}" for name, value in keywords.items())]
        return f"rw.{KINDS[kinds.kind_of(accepted.value)].function}({', '.join(arguments)})"

    @traitlets.validate("value")
    def _known_kind(self, proposal: traitlets.Bunch) -> Any:
        if proposal.value is not None:
            kinds.kind_of(proposal.value)
        return linkable(proposal.value)

    def _load(self, value: Data | None) -> None:
        self._accepted, self._source = _Accepted(value, self.flow.origin), None
        self._mapping.define([])
        if value is not None:
            self.kind = kinds.kind_of(value)

    def _receive(self, name: str, contents: bytes) -> None:
        self._source = _Source(name, contents)
        self._mapping.define([])
        self.refresh()

    def receive_any(self, name: str, contents: bytes) -> None:
        """As the kind that its headers look most like."""
        self._receive(name, contents)
        if self._source and self._source.tables:
            self.kind = kinds.likely_kind(self._source.tables, {})

    def _undo(self) -> None:
        accepted = self._accepted
        self._source = accepted.source
        if accepted.value is not None:
            self.kind = kinds.kind_of(accepted.value)
        self._offer(self._source, accepted.entries)
        self.refresh()

    def _template(self) -> tuple[str, str]:
        return f"{self.kind}-template.csv", KINDS[self.kind].template

    def _compute(self) -> dict[str, Any]:
        self._mapping.exposure_unit = self.exposure_unit
        entries, self._refusals = self._mapping.read()
        if self._refusals:
            raise InputError(" ".join(self._mapping.flag(self._refusals).values()))
        if source := self._source:
            known = {f.name for f in import_fields.fields(self.kind, ["", ""], [], {})}
            keywords = import_fields.keywords({k: v for k, v in entries.items() if k in known})
            try:
                value = linkable(self._read_source(source, dict(keywords)))
                entries = dict(self._mapping.entries)
                self._accepted = _Accepted(value, Origin.USER, source, entries, keywords)
            except InputError as error:
                self._refusals = [error]
            self._offer(source, self._mapping.entries)
        self._mapping.flag(self._refusals)
        refusal = "".join(error.about(f"The {error.field}") for error in self._refusals)
        return {"value": self._accepted.value, "refusal": refusal}

    def _read_source(self, source: _Source, keywords: dict[str, Any]) -> Data:
        kind, encoding = KINDS[self.kind], keywords.pop("encoding", None)
        known = opening.vocabulary(
            kind.roles, {role: keywords.pop(role, None) for role in kind.roles}
        )
        if source.opened_with != (self.kind, encoding):  # parsing is the slow part
            contents = source.contents if source.name else source.contents.decode() + "\n"
            source.tables, source.opened_with = [], None
            source.tables = opening.open_tables(
                contents, opening.vocabulary(kind.roles, {}), encoding
            )
            source.opened_with = self.kind, encoding
        source.used = {}
        reading = kind.read(source.tables, known, **keywords)
        source.used = reading.columns
        value: Data = reading.value
        return value

    def _shown(self, source: _Source, entries: dict[str, str]) -> SourceTable | None:
        """The table that the mapping is about."""
        sheet = entries.get("sheet", "").removeprefix(":")
        known = opening.vocabulary(KINDS[self.kind].roles, {})
        return max(
            source.tables,
            key=lambda table: (table.sheet == sheet, KINDS[self.kind].fit(table, known)),
            default=None,
        )

    def _offer(self, source: _Source | None, entries: dict[str, str]) -> None:
        if source is None:
            self._mapping.define([])
            return
        table = self._shown(source, entries)
        sheets = list(dict.fromkeys(other.sheet for other in source.tables))
        names = table.headers if table else []
        self._mapping.define(import_fields.fields(self.kind, sheets, names, source.used), entries)

    def _draw(self) -> None:
        source, accepted, unit = self._source, self._accepted, self.exposure_unit
        value = accepted.value
        self._upload.title = f"Your {KINDS[self.kind].title}"
        self._upload.undo_label = "Go back" if self.refusal and value is not None else ""
        if source and self.refusal:
            kept = (
                ""
                if value is None
                else f"The earlier data is still in use: {kinds.describe(value, unit)}"
            )
            problem = f"{source.title[0].upper()}{source.title[1:]} was not read. {self.refusal}"
            if settles := self._mapping.named.get(self._refusals[0].field or ""):
                problem += f" See “{settles.label}” under “How it is read”."
            self.notice.say("", kept, problem=problem)
        elif value is None:
            self.notice.say("", f"Choose a file, or paste a {KINDS[self.kind].title}.")
        else:
            self.notice.say(
                kinds.describe(value, unit),
                f"From {source.title}." if source else "",
                [
                    Caution(code, text)
                    for code, text in (
                        ("other-kind", self._mismatch(source)),
                        ("other-unit", self._other_unit(source)),
                    )
                    if text
                ],
                points=[_KEYWORD_ADVICE.sub(_FORM_ADVICE, note) for note in kinds.notes_of(value)],
            )

        self._mapping.shown = source is not None
        self._timeline.shown = isinstance(value, FailureLog) and not self.refusal
        if isinstance(value, FailureLog) and not self.refusal:
            self._timeline.show(timeline_content(value, unit))

        table = self._shown(source, self._mapping.entries) if source else None
        self._preview.shown = table is not None
        if table:
            rows = range(min(_PREVIEW_ROWS, len(table.numbers)))
            self._preview.caption = f"As given: {len(rows)} of {counted(len(table.numbers), 'row')}"
            self._preview.columns = [column("Row", table.numbers[: len(rows)])] + [
                column(one.header, [as_text(one[row])[:60] for row in rows])
                for one in table.columns[:_PREVIEW_COLUMNS]
            ]
        self._result.shown = value is not None and not self.refusal
        if value is not None:
            whole = self._export()
            head = whole.head(_PREVIEW_ROWS)
            self._result.caption = f"As understood: {len(head)} of {counted(len(whole), 'row')}"
            self._result.columns = [column(name, head[name], _text) for name in head.columns]

    def _mismatch(self, source: _Source | None) -> str:
        likely = kinds.likely_kind(source.tables, {}) if source else self.kind
        if likely in (self.kind, "log"):  # a log is only what is left when nothing else fits
            return ""
        return f"Its headers look more like those of a {KINDS[likely].title}."

    def _other_unit(self, source: _Source | None) -> str:
        """The page labels numbers with its own unit, whatever the file's headers say."""
        table = source and self._shown(source, self._mapping.entries)
        if not source or not table:
            return ""
        used = [source.used[role] for role in ("time", "exposure") if role in source.used]
        theirs = headers.units_in(used or table.headers)
        ours = headers.units_in([self.exposure_unit])
        if not theirs or not ours or set(ours) & set(theirs):
            return ""
        return (
            f"Its headers speak of {theirs[0]}, and the unit here is {self.exposure_unit}. Change "
            "“Unit”: no number is converted."
        )

    def _export(self) -> pd.DataFrame:
        assert self._accepted.value is not None
        return kinds.as_table(self._accepted.value)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else figure(cell, 7)
    return str(cell)
