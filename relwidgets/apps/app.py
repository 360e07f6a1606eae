"""What the apps share."""

from collections.abc import Sequence
from typing import Any

import traitlets
from ipywidgets.widgets import Box, DOMWidget

from ..widgets.fields import UNIT
from ..widgets.form import Form


class App(Box):
    """A page whose `_unit` form sets the unit of exposure in all of its parts."""

    exposure_unit = traitlets.Unicode("hours")

    def __init__(self) -> None:
        super().__init__(_dom_classes=["rw-root", "rw-app"])
        self._unit = Form("", [UNIT])

    def _show(self, page: DOMWidget, parts: Sequence[Any]) -> None:
        def typed() -> str:
            return str(self._unit.read()[0]["exposure_unit"])

        def spread(_change: object = None) -> None:
            if typed() != self.exposure_unit:
                self._unit.write(exposure_unit=self.exposure_unit)
            for part in parts:
                part.exposure_unit = self.exposure_unit

        self.children = [page]
        self._unit.on_edit(lambda: self.set_trait("exposure_unit", typed()))
        self.observe(spread, "exposure_unit")
        spread()
