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
from ..framework import inputs, layout, sampling
from ..framework.fields import Field
from ..framework.grid import Grid
from ..framework.node import NotReady
from ..framework.notice import Key
from ..framework.panel import Panel
from ..framework.plot import Plot

_COLUMNS = (
    Field("Block", "A name for each part or subsystem.", "block", "text"),
    Field("Evidence", f"One of: {FORMS}.", "evidence", "text"),
    Field("Needs", "Such as “4 of 8”, for like parts.", "redundancy", "text"),
    Field(
        "Covers",
        "The evidence's share of the block's failures, such as “10% to 25%”.",
        "covers",
        "text",
    ),
    Field("Inside", "The subsystem that it is part of: a row with no evidence.", "inside", "text"),
)


class SystemBuilder(Panel):
    """Edits a table as `build_system` takes it. Its keywords are traits.

    Attributes:
        value: The system's `Belief`. Read-only.
        system: The `System`. Read-only.
        table: The grid.
    """

    _FORM_TITLE = "The system"

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
    system = traitlets.Instance(System, allow_none=True, read_only=True)
    beliefs = traitlets.Dict(traitlets.Instance(Belief), key_trait=traitlets.Unicode()).tag(
        unsaved=True
    )
    mission = inputs.amount("Mission", "What a redundant block must last.", placeholder="none")
    seed = sampling.seed()

    def __init__(self, blocks: pd.DataFrame | None = None, **traits: Any) -> None:
        self.table = Grid("Blocks", _COLUMNS, file_name="blocks.csv", wide="evidence")
        self._diagram, self._shares = Plot(diagram_figure), Plot(shares_figure)
        self._density = Plot(density_figure)
        key = Key(
            f"Evidence is one of: {FORMS}. For failures between parts, add a row with a rate."
        )
        displays = [
            self.table,
            key,
            self._diagram,
            layout.row(self._shares, self._density, wide=True),
        ]
        super().__init__(displays, {**traits, "blocks": blocks}, grids={"blocks": self.table})
        self.results.add_class("rw-steady")

    def update(self, **traits: Any) -> None:
        """Set several traits, and compute once. `blocks` replaces the table."""
        with self.flow.held():
            if (blocks := traits.pop("blocks", None)) is not None:
                self.table.write(as_frame("blocks", blocks, COLUMNS[:2]))
            super().update(**traits)

    def _code(self) -> str:
        assert self.system is not None
        return self.system.expression().attribute("belief").line

    def _compute(self) -> dict[str, Any]:
        self.table.flag([])
        if not self.table.read()["block"]:
            raise NotReady("Enter at least one block.")
        try:
            system = build_system(
                self.table.read(), beliefs=self.beliefs, mission=self.mission, seed=self.seed
            )
        except BlockError as error:
            self.table.flag([error.fault])
            raise InputError(self.table.problem) from None
        return {"value": system.belief, "system": system}

    def _draw(self) -> None:
        assert self.system is not None
        system, unit = self.system, self.exposure_unit
        self.notice.say(*system.verdict(unit), notes=system.notes, code=system.expression())
        self._diagram.show(diagram_content(system))
        self._shares.show(shares_content(system))
        self._density.show(density_content(system.belief, marks={}, exposure_unit=unit))
