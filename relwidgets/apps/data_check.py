"""See how a file is understood, before any analysis rests on it."""

from pathlib import Path

import traitlets

from ..datasets import simulated_fleet
from ..io.kinds import KINDS
from ..widgets import DataImport
from ..widgets.framework import layout
from ..widgets.framework.fields import Field
from ..widgets.framework.form import Form
from .framework.app import App, File, read_file

_KIND = Field(
    "kind",
    "The file holds",
    "The template shows the plain form of each.",
    "log",
    kind="choice",
    options=[(name, f"A {kind.title}") for name, kind in KINDS.items()],
)


class DataCheck(App):
    """Reads a log, totals or a mode table. It opens on `file`, or else on a simulated fleet.

    Attributes:
        value: The data.
        data: Its `DataImport`.
    """

    _NAME, _TITLE = "data", "Check your data"
    _METHOD = "The data is shown as it was read. No model is fitted, and nothing is repaired."

    value = traitlets.Any()
    exposure_unit = traitlets.Unicode("miles")

    def __init__(self, file: File | None = None) -> None:
        super().__init__()
        self.data = DataImport(None if file else simulated_fleet())
        self._settings = Form("", [_KIND])
        self._settings.on_edit(lambda: self.data.update(**self._settings.read()[0]))
        self.data.observe(lambda change: self._settings.write(kind=change.new), "kind")
        inputs = self._settings, self._unit, self.data.controls
        self._show(layout.split(inputs, self.data.results), data=self.data)
        traitlets.dlink((self.data, "value"), (self, "value"))
        self.observe(lambda change: self.data.update(value=change.new), "value")
        if file:
            self.data._receive_any(Path(file).name, read_file(file))

    def to_code(self) -> str:
        """Python that reads the same data."""
        return self.data.to_code()
