"""The widgets with which the app takes a programme's workbook and its requirements."""

from collections.abc import Sequence

from ipywidgets.widgets import DOMWidget

from ...datasets.programme import programme_template
from ...io.study.entries import UserFile
from ...studies.framework.answers import Answer
from ...studies.framework.fields import MAIN_FORM
from ...studies.framework.view import Message
from ...studies.programme import scores
from ...studies.programme.requirements import RequirementsPart
from ...studies.programme.workbook import WorkbookPart
from ..framework import layout
from ..framework.elements.notice import Notice
from ..framework.elements.upload import Upload
from ..framework.panel import Panel


class WorkbookImport(Panel):
    """Reads each month's workbook."""

    PART = WorkbookPart

    def control(self, id: str) -> DOMWidget | None:
        """The control "file" is the upload without the menus."""
        return self._file if id == "file" else super().control(id)

    def _controls(self) -> DOMWidget:
        self._upload = Upload(
            "This month's workbook",
            receive=self._receive,
            undo=lambda: None,
            template=lambda: ("programme-template.xlsx", programme_template()),
        )
        self._comparison = Notice(self.act)
        self._file = layout.stack(self._upload, self._comparison)
        mapping = self._form("mapping", "How it is read").add_class("rw-mapping")
        return layout.stack(self._file, mapping)

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._table("compared"), self._table("phases"), self._table("preview")]

    def _show_inputs(self, answer: Answer) -> None:
        super()._show_inputs(answer)
        said = answer.result_of(WorkbookPart).comparison()
        self._comparison.show(said and Message(prompts=[said]))

    def _receive(self, name: str, contents: bytes) -> None:
        self.act(lambda edit: WorkbookPart.receive(edit, UserFile(name, contents)))


class RequirementsEditor(Panel):
    """A table of requirements, with boxes for the rule of one of them."""

    PART = RequirementsPart
    _NO_TRAIT = ("workbook",)

    def _controls(self) -> DOMWidget:
        counts = self._form("keep", "What counts")
        counts.folded_label = "Other columns"
        return layout.stack(
            self.forms[MAIN_FORM],
            counts,
            self._form("planned", "Growth curve"),
            self._form("variants", "Mix of variants"),
        )

    def _displays(self) -> Sequence[DOMWidget]:
        final = self._form(scores.PREFIX, "Final scores, for every requirement")
        return [self._grid("requirements"), self._table("counted"), final]
