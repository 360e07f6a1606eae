"""Bring in a log, totals or a mode table, and see how it was understood."""

from collections.abc import Sequence
from typing import Any

import traitlets
from ipywidgets.widgets import DOMWidget

from ...io.kinds import KINDS, Data
from ...io.study.entries import UserFile
from ...studies.data.reading import DataPart
from ...studies.framework.answers import Answer
from ..framework import layout
from ..framework.elements.upload import Upload
from ..framework.panel import Panel


class DataImport(Panel):
    """Reads an uploaded file or pasted text.

    A source that is refused leaves `value` as it was, and stays on the page to be put right.
    Where a source could be read in more than one way, the widget asks. Until a source is read,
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

    PART = DataPart

    refusal = traitlets.Unicode(read_only=True)

    def __init__(self, value: Data | None = None, **traits: Any) -> None:
        self._build({**traits, "value": value})

    @property
    def source_name(self) -> str:
        """Whose data is in use: a file's name, "pasted text" or "the example"; otherwise ""."""
        return self.current().result_of(DataPart).source_name

    @property
    def checksum(self) -> str:
        """The SHA-256 checksum of the file or text that is in use, in hexadecimal; or ""."""
        provenance = self.current().result_of(DataPart).provenance
        return provenance.checksum if provenance else ""

    def _controls(self) -> DOMWidget:
        self._upload = Upload(
            "Your data", receive=self._receive, undo=self._go_back, template=self._template
        )
        filters = self._form("filters", "Which rows count")
        filters.folded_label = "Other columns"
        mapping = self._form("mapping", "How it is read").add_class("rw-mapping")
        return layout.stack(self._upload, filters, mapping)

    def _displays(self) -> Sequence[DOMWidget]:
        period = self._form("period", "The period watched").add_class("rw-mapping")
        tables = self._table("preview"), self._table("result", "data.csv")
        return [
            self._table("compared"),
            period,
            self._grid("periods"),
            self._grid("exposures"),
            self._plot("timeline"),
            *tables,
        ]

    def _show_inputs(self, answer: Answer) -> None:
        super()._show_inputs(answer)
        part = answer.result_of(DataPart)
        self._publish("refusal", part.refusal)
        self._upload.title = f"Your {part.name_of(part.kind or 'log')}"
        self._upload.undo_label = "Go back" if part.refusal and self._steps_back() else ""

    def _receive(self, name: str, contents: bytes) -> None:
        self.act(lambda edit: DataPart.receive(edit, UserFile(name, contents)))

    def _steps_back(self) -> int:
        """Return how many edits ago the study had another source, or 0 if it never had."""
        key = f"{self.part_name}.source"
        now, past = self.session.study.entries.get(key), reversed(self.session.history.past)
        found = ((n, step.study.entries.get(key)) for n, step in enumerate(past, 1))
        return next((steps if entry else 0 for steps, entry in found if entry != now), 0)

    def _go_back(self) -> None:
        with self.session.held():
            for _ in range(self._steps_back()):
                self.session.travel(back=True)

    def _template(self) -> tuple[str, str]:
        kind = self.current().result("kind")
        return f"{kind}-template.csv", KINDS[kind].template
