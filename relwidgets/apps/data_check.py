"""See how a file is understood, before any analysis rests on it."""

import traitlets
from ipywidgets.widgets import Box

from ..datasets import simulated_fleet
from ..io.kinds import KINDS
from ..widgets import DataImport, layout
from ..widgets.fields import UNIT, Field
from ..widgets.form import Form

_KIND = Field(
    "kind",
    "The file holds",
    "The template shows the plain form of each.",
    "log",
    kind="choice",
    options=[(name, f"A {kind.title}") for name, kind in KINDS.items()],
)


class DataCheck(Box):
    """Reads a log, totals or a mode table. It opens on a simulated fleet.

    Attributes:
        value: The data.
        data: Its `DataImport`.
    """

    value = traitlets.Any()

    def __init__(self) -> None:
        self.data = DataImport(simulated_fleet(), exposure_unit="miles")
        self._settings = Form("", [_KIND, UNIT])
        self._settings.write(exposure_unit="miles")
        self._settings.on_edit(lambda: self.data.update(**self._settings.read()[0]))
        self.data.observe(lambda change: self._settings.write(kind=change.new), "kind")
        whole = layout.split((self._settings, self.data.controls), self.data.results)
        super().__init__([whole], _dom_classes=["rw-root", "rw-app"])
        traitlets.dlink((self.data, "value"), (self, "value"))
        self.observe(lambda change: self.data.update(value=change.new), "value")

    def to_code(self) -> str:
        """Python that reads the same data."""
        return self.data.to_code()
