"""Build a system from its blocks, and see what it says about the MTBF."""

from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.components.cells import FORMS
from ...core.components.system import COLUMNS, BlockError, System, build_system
from ...core.errors import InputError
from ...core.growth.table import as_frame
from ...plots.density import density_content, density_figure
from ...plots.system import diagram_content, diagram_figure, shares_content, shares_figure
from ..framework import layout
from ..framework.fields import Field
from ..framework.form import Form
from ..framework.grid import Grid
from ..framework.notice import Notice
from ..framework.panel import Panel
from ..framework.plot import Plot

_COLUMNS = (
    Field("block", "Block", "A name for each part or subsystem.", "", kind="text"),
    Field("evidence", "Evidence", f"One of: {FORMS}.", "", kind="text"),
    Field("redundancy", "Needs", "Such as “4 of 8”, for like parts.", "", kind="text"),
    Field(
        "covers",
        "Covers",
        "The evidence's share of the block's failures, such as “10% to 25%”.",
        "",
        kind="text",
    ),
    Field(
        "inside",
        "Inside",
        "The subsystem that it is part of: a row with no evidence.",
        "",
        kind="text",
    ),
)
_FIELDS = (
    Field(
        "mission", "Mission ({unit})", "What a redundant block must last.", None, placeholder="none"
    ),
    Field("seed", "Seed", "For fatigue blocks, which are sampled.", 0, whole=True),
)


class SystemBuilder(Panel):
    """Edits a table as `build_system` takes it. Its keywords are traits.

    Attributes:
        value: The system's `Belief`. Read-only.
        system: The `System`. Read-only.
        table: The grid.
    """

    _INPUTS = ("beliefs",)
    _UNTYPED = ("beliefs",)

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
    system = traitlets.Instance(System, allow_none=True, read_only=True)
    beliefs = traitlets.Dict(traitlets.Instance(Belief), key_trait=traitlets.Unicode())
    mission = traitlets.CFloat(None, allow_none=True)
    seed = traitlets.Int(0)

    def __init__(self, blocks: pd.DataFrame | None = None, **traits: Any) -> None:
        self.table = Grid("Blocks", _COLUMNS, file_name="blocks.csv", wide="evidence")
        self._diagram, self._shares = Plot(diagram_figure()), Plot(shares_figure())
        self._density, key = Plot(density_figure()), Notice().add_class("rw-key")
        key.say(
            "",
            f"Evidence is one of: {FORMS}. For failures between parts, add a row with a rate.",
        )
        displays = [
            self.table,
            key,
            self._diagram,
            layout.row(self._shares, self._density, wide=True),
        ]
        super().__init__(Form("The system", _FIELDS), displays, {**traits, "blocks": blocks})
        self.results.add_class("rw-steady")
        self.table.on_edit(self._refresh)

    def update(self, **traits: Any) -> None:
        """Set several traits, and compute once. `blocks` replaces the table."""
        if (blocks := traits.pop("blocks", None)) is not None:
            self.table.write(as_frame("blocks", blocks, COLUMNS[:2]))
            self._due = True
        super().update(**traits)

    def to_code(self) -> str:
        """Python that rebuilds `value` without the widget, after `import relwidgets as rw`."""
        return (
            super().to_code()
            if self.problem or not self.system
            else f"{self.system.to_code()}.belief"
        )

    def _load(self, value: Belief | None) -> None:
        pass

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        self.table.flag([])
        if not self.table.read()["block"]:
            raise InputError("Enter at least one block.")
        try:
            system = build_system(self.table.read(), beliefs=self.beliefs, **entries)
        except BlockError as error:
            self.table.flag([error.fault])
            raise InputError(self.table.problem) from None
        return {"value": system.belief, "system": system}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.system is not None
        system, unit = self.system, self.exposure_unit
        self._notice.say(*system.verdict(unit), notes=system.notes, code=system.to_code())
        self._diagram.show(diagram_content(system))
        self._shares.show(shares_content(system))
        self._density.show(density_content(system.belief, marks={}, exposure_unit=unit))
