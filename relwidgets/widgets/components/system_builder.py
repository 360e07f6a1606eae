"""Build a system from its blocks, and see what it says about the MTBF."""

from typing import Any, NoReturn

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.components.cells import unit_in
from ...core.components.system import System, build_system
from ...core.components.table import BlockError
from ...core.components.text import CLEAN_BLOCKS, FORMS
from ...core.errors import InputError
from ...core.growth.table import Columns, Fault, as_frame
from ...io.blocks import read_blocks
from ...io.tables.headers import units_in
from ...plots.density import density_content, density_figure
from ...plots.system import diagram_content, diagram_figure, shares_content, shares_figure
from ..framework import inputs, layout, sampling
from ..framework.elements.notice import Key, Prompt
from ..framework.elements.plot import Plot
from ..framework.fields import Field, Scale
from ..framework.node import NotReady
from ..framework.panel import Panel
from ..growth.file_grid import FileGrid


def _amount(label: str, help: str, name: str) -> Field:
    return Field(label, help, name, scale=Scale.EXPOSURE, placeholder="–")


_OPTIONAL = ("evidence", "redundancy", "covers", "inside")
_COLUMNS = (
    Field("Block", "A name for each part or subsystem.", "block", "text"),
    Field(
        "Failures",
        "Those seen in a test or in service. Enter 0 if there were none.",
        "failures",
        placeholder="–",
        whole=True,
    ),
    _amount("Exposure", "The use in which those failures came, over all units.", "exposure"),
    _amount("Lowest MTBF", "From judgement, with a 5% chance that the MTBF is lower.", "low"),
    _amount("Highest MTBF", "From judgement, with a 5% chance that the MTBF is higher.", "high"),
    Field("Evidence", f"In place of those four columns, one of: {FORMS}.", "evidence", "text"),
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
    """Edits a table as `build_system` takes it.

    Parameters
    ----------
    blocks : DataFrame or dict, optional
        The table to start with.
    **traits
        Any of the attributes that can be set.

    Attributes
    ----------
    value : Belief
        The belief about the system. Read-only.
    system : System
        The whole result. Read-only.
    table : widget
        The grid.
    mission, beliefs, seed, half_failure
        As in `build_system`.
    """

    _FORM_TITLE = "The system"

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
    system = traitlets.Instance(System, allow_none=True, read_only=True)
    beliefs = traitlets.Dict(traitlets.Instance(Belief), key_trait=traitlets.Unicode()).tag(
        unsaved=True
    )
    mission = inputs.amount(
        "Mission",
        "What a redundant block must last. Other blocks do not need it.",
        placeholder="none",
    )
    half_failure = inputs.choice(
        "Blocks that have never failed",
        "A test with no failures counts as half a failure, since it does not prove perfection.",
        {
            "shared": "Share one half failure",
            "each": "Have half a failure each (the more parts you list, the lower the MTBF)",
        },
        older="each",
        folded=True,
    )
    seed = sampling.seed()

    def __init__(self, blocks: pd.DataFrame | None = None, **traits: Any) -> None:
        self.table = FileGrid(
            "Blocks",
            _COLUMNS,
            optional=_OPTIONAL,
            optional_label="Redundancy, subsystems and other evidence",
            file_name="blocks.csv",
        )
        self.table.on_file(self._open)
        self._diagram, self._shares = Plot(diagram_figure), Plot(shares_figure)
        self._density = Plot(density_figure)
        key = Key(
            "All blocks must work. Give each its failures and exposure, or a range that you are "
            "90% sure holds its MTBF. With both, the range is what you believed before that test."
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
        """Set several traits, and compute once.

        Parameters
        ----------
        **traits
            The new values, by name. `blocks` replaces the table.
        """
        with self.flow.held():
            if (blocks := traits.pop("blocks", None)) is not None:
                self._show(blocks)
            super().update(**traits)

    def _show(self, blocks: Columns) -> None:
        self.table.show_table(as_frame("blocks", blocks, ["block"]))

    def _open(self, name: str, contents: bytes) -> None:
        def read() -> pd.DataFrame:
            blocks = read_blocks(contents)
            if mismatch := self._in_other_unit(blocks.attrs["exposure_unit"]):
                raise InputError(f"It {mismatch}")
            return blocks

        self.table.open_file(name, read)

    def _in_other_unit(self, named: str) -> str:
        """Return why numbers in the `named` unit cannot be used, or ""."""
        own = self.exposure_unit
        if not (named and own) or named in (*units_in([own]), *own.casefold().split()):
            return ""
        return (
            f"is in {named}, and this page is in {own}. No number is converted, so give it in "
            f"{own}, or change “Unit”."
        )

    def _code(self) -> str:
        assert self.system is not None
        return self.system.expression().attribute("belief").line

    def _compute(self) -> dict[str, Any]:
        self.table.flag([])
        if not self.table.read()["block"]:
            raise NotReady(
                "List the system's parts in “Blocks”, each with its failures and exposure, or with "
                "a range for its MTBF."
            )
        blocks = pd.DataFrame(self.table.read())
        blocks.attrs["cautions"] = self.table.doubts
        try:
            system = build_system(
                blocks,
                beliefs=self.beliefs,
                mission=self.mission,
                seed=self.seed,
                half_failure=self.half_failure,
            )
        except BlockError as error:
            self._refuse(error.fault)
        if mismatch := self._in_other_unit(system.exposure_unit):
            row = [bool(unit_in(text)) for text in blocks["evidence"]].index(True)
            self._refuse(Fault(row, "evidence", mismatch))
        return {"value": system.belief, "system": system}

    def _refuse(self, fault: Fault) -> NoReturn:
        self.table.flag([fault])
        raise InputError(self.table.problem) from None

    def _draw(self) -> None:
        assert self.system is not None
        system, exposure_unit = self.system, self.exposure_unit
        prompts = self.table.prompts()
        if self.half_failure == "each" and CLEAN_BLOCKS in (one.code for one in system.cautions):
            switch = {"Share one half failure": lambda: self._type_in(half_failure="shared")}
            prompts.append(Prompt("The default model does not have that fault.", switch))
        self.notice.say(
            *system.verdict(exposure_unit),
            prompts=prompts,
            notes=system.notes,
            code=system.expression(),
        )
        self._diagram.show(diagram_content(system))
        self._shares.show(shares_content(system))
        self._density.show(density_content(system.belief, marks={}, exposure_unit=exposure_unit))
