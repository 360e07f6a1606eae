"""A programme's workbook and requirements, and its review."""

from collections.abc import Sequence

from ipywidgets.widgets import DOMWidget

from ...datasets.programme import simulated_programme
from ...io.study.entries import UserFile
from ...studies.framework.fields import MAIN_FORM
from ...studies.programme.review import ReviewPart
from ..framework import layout
from ..framework.elements.notice import Notice
from ..framework.elements.upload import Upload
from ..framework.panel import Panel


class ProgrammeView(Panel):
    """Reviews a programme's requirements from its workbook, and says what changed since the last.

    Parameters
    ----------
    **traits
        `per_hour`, `test_length`, `consumer_risk`, `shown` or `exposure_unit`.

    Attributes
    ----------
    value : Programme or None
        The programme with its requirements. Read-only.
    per_hour : float or None
        The exposure in one hour of operation, for an availability.
    test_length : float or None
        The length of the next test, for which pass marks are then found.
    consumer_risk : float
        The limit on the chance that, after a pass, some requirement is not met.
    shown : str
        The requirement whose plots and modes are shown, or "" for the first.
    """

    PART = ReviewPart

    def _controls(self) -> DOMWidget:
        self._upload = Upload(
            "This month's workbook",
            receive=self._receive,
            undo=lambda: None,
            template=lambda: ("programme-template.csv", simulated_programme(months=8)),
        )
        return layout.stack(self._upload, self.forms[MAIN_FORM])

    def _displays(self) -> Sequence[DOMWidget]:
        self._refusal = Notice(self._settle)
        return [
            self._refusal,
            self._table("standing"),
            self._section("plan"),
            self._table("moves", "changes.csv"),
            self._grid("requirements"),
            self._plot("growth"),
            self._table("modes", "modes.csv"),
            self._table("fixes", "fixes.csv"),
            self._table("incidents", "incidents.csv"),
            self._plot("history"),
        ]

    def _settle(self, action: object) -> None:
        self._refusal.show(None)
        self.act(action)  # type: ignore[arg-type]

    def _receive(self, name: str, contents: bytes) -> None:
        """A workbook that is refused never enters the study, so the last review stands."""
        file = UserFile(name, contents)
        if refusal := self.current().result_of(ReviewPart).refusal_of(file):
            self._refusal.show(refusal)
        else:
            self._settle(lambda edit: ReviewPart.receive(edit, file))
