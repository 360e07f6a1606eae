"""A system built from its blocks, and what it says about the MTBF."""

import warnings
from typing import Any

import pandas as pd

from ...core.beliefs.belief import Belief
from ...core.cautions import DoubtWarning
from ...core.components.cells import unit_in
from ...core.components.system import System, build_system
from ...core.components.table import BlockError
from ...core.components.text import CLEAN_BLOCKS, FORMS
from ...core.errors import InputError
from ...core.glance import glance
from ...core.growth.table import Fault
from ...core.records import notes_of
from ...core.wording import quoted
from ...io.blocks import read_blocks
from ...io.study.entries import UserFile
from ...io.tables.headers import units_in
from ...plots.density import density_content, density_figure
from ...plots.system import diagram_content, diagram_figure, shares_content, shares_figure
from .. import sampling
from ..framework import inputs
from ..framework.fields import Field, Quantity
from ..framework.part import NotReady, Part
from ..framework.tables import CellError, TableInput
from ..framework.view import Editor, Figure, Message, Prompt, View, setting
from ..growth.offers import doubt_prompts


def _amount(label: str, help: str, name: str) -> Field:
    return Field(label, help, name, quantity=Quantity.EXPOSURE, placeholder="–")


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


class SystemPart(Part):
    FORM_TITLE = "The system"

    value = inputs.output(Belief)
    system = inputs.output(System)
    beliefs = inputs.given(dict[str, Belief], {})
    blocks = TableInput(
        "Blocks",
        _COLUMNS,
        wide="evidence",
        optional=_OPTIONAL,
        optional_label="Redundancy, subsystems and other evidence",
        file_name="blocks.csv",
        opens=True,
    )
    mission = inputs.amount(
        "Mission",
        "What a redundant block must last. Other blocks do not need it.",
        placeholder="none",
    )
    integration = inputs.choice(
        "Putting the blocks together",
        "Interfaces and software have failures that no test of a block can show.",
        {"possible": "May add failures", "none": "Adds none (published model)"},
        example="none",
        older="none",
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

    def open_file(self, edit: Editor, table: str, file: UserFile) -> str:
        with warnings.catch_warnings(action="ignore", category=DoubtWarning):  # they are cautions
            blocks = read_blocks(file.contents)
        if mismatch := self._in_other_unit(blocks.attrs["exposure_unit"]):
            raise InputError(f"It {mismatch}")
        edit.write(table, blocks)
        return " ".join([f"From {quoted(file.name)}.", *notes_of(blocks)])

    def _in_other_unit(self, named: str) -> str:
        """Return why numbers in the `named` unit cannot be used, or ""."""
        own = self.exposure_unit
        if not (named and own) or named in (*units_in([own]), *own.casefold().split()):
            return ""
        return (
            f"is in {named}, and this page is in {own}. No number is converted, so give it in "
            f"{own}, or change “Unit”."
        )

    def code(self) -> str:
        return str(self.system.expression().attribute("belief").line)

    def compute(self) -> dict[str, Any]:
        table = self.tables["blocks"]
        if not table.used:
            raise NotReady(
                "List the system's parts in “Blocks”, each with its failures and exposure, or with "
                "a range for its MTBF."
            )
        blocks = pd.DataFrame(table.read())
        blocks.attrs["cautions"] = table.cells.doubts
        try:
            system = build_system(
                blocks,
                beliefs=self.beliefs,
                mission=self.mission,
                seed=self.seed,
                half_failure=self.half_failure,
                integration=self.integration == "possible",
            )
        except BlockError as error:
            raise CellError("blocks", error.fault) from None
        if mismatch := self._in_other_unit(system.exposure_unit):
            row = [bool(unit_in(text)) for text in blocks["evidence"]].index(True)
            raise CellError("blocks", Fault(row, "evidence", mismatch))
        return {"value": system.belief, "system": system}

    def shares(self) -> Figure:
        shown = min(int((self.system.blocks["inside"] == "").sum()), 15)
        return Figure(shares_figure, shares_content(self.system), 80 + 20 * shown)

    def show(self) -> View:
        system, unit, prompts = self.system, self.exposure_unit, doubt_prompts(self, "blocks")
        if self.half_failure == "each" and CLEAN_BLOCKS in (one.code for one in system.cautions):
            switch = {"Share one half failure": setting(half_failure="shared")}
            prompts.append(Prompt("The default model does not have that fault.", switch))
        return View(
            Message.at_a_glance(
                glance(system, unit), prompts=prompts, notes=system.notes, code=system.expression()
            ),
            diagram=Figure(diagram_figure, diagram_content(system)),
            shares=self.shares(),
            density=Figure(
                density_figure, density_content(system.belief, marks={}, exposure_unit=unit)
            ),
        )
