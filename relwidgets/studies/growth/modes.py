"""The table of failure modes and their fixes."""

import math
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...core.caching import cached_property
from ...core.cautions import Caution, DoubtWarning
from ...core.errors import InputError
from ...core.growth.table import OPTIONAL, PLAIN, Fault, ModeTable
from ...core.records import FailureLog, cautions_of, notes_of
from ...core.wording import named, quoted
from ...io.modes import read_modes
from ...io.study.entries import UserFile
from ..framework import inputs
from ..framework.fields import Field, Quantity
from ..framework.frames import linkable
from ..framework.part import Part
from ..framework.tables import TableInput, Values
from ..framework.view import Editor

_FIELDS = (
    Field("Mode", "A name for each failure mode.", "mode", "text"),
    Field("Failures", "Its failures in this test, on all systems.", "failures", whole=True),
    Field(
        "Fix effect (FEF)",
        "The fix effectiveness factor: the share of the mode's rate removed, as 0.7 or 70%.",
        "fef",
        quantity=Quantity.FRACTION,
        placeholder="no fix",
    ),
    Field(
        "Fixed at",
        "The testing done before the fix, added up over the systems.",
        "fixed_at",
        quantity=Quantity.EXPOSURE,
        placeholder="the end",
        when={"fef": ()},
    ),
    Field(
        "FEF std. dev.",
        "How uncertain the FEF is: its standard deviation, as 0.1 or 10%.",
        "fef_sd",
        quantity=Quantity.FRACTION,
        placeholder="none",
        when={"fef": ()},
    ),
    Field(
        "Failures after fix",
        "Those since the fix, which show whether it worked.",
        "failures_after",
        placeholder="–",
        when={"fixed_at": ()},
        whole=True,
    ),
)
MODES_TABLE = TableInput(
    "Failure modes and fixes",
    _FIELDS,
    optional=OPTIONAL,
    optional_label="Uncertain FEFs",
    file_name="modes.csv",
    opens=True,
)


def mode_table(cells: Values) -> ModeTable:
    numbers = {name: np.array(cells[name], dtype=float) for name in (*PLAIN, *OPTIONAL)}
    return ModeTable(cells["mode"], **numbers | {"fef": np.nan_to_num(numbers["fef"])})


def write_modes(edit: Editor, frame: pd.DataFrame) -> None:
    """Replace the table with one as `read_modes` gives it, or refuse it."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError("must be a DataFrame, as from read_modes.", "value")
    if others := [str(name) for name in frame if name not in ("mode", *PLAIN, *OPTIONAL)]:
        raise InputError(f"has columns that the table cannot hold: {named(others)}.", "value")
    _write(edit, ModeTable.of("value", frame, PLAIN[:2]).checked(None).frame(), cautions_of(frame))


def _write(edit: Editor, frame: pd.DataFrame, doubts: tuple[Caution, ...]) -> None:
    table = frame.assign(fef=frame["fef"].replace(0, math.nan))
    table.attrs["cautions"] = doubts
    edit.write("modes", table)


def mode_faults(cells: Values, exposure: float | None, log: FailureLog | None) -> Iterator[Fault]:
    table = mode_table(cells)
    if log is None:
        yield from table.faults(exposure)
        return
    counts = log.failures["mode"].value_counts().reindex(table.names, fill_value=0)
    for row in np.flatnonzero(table.failures != counts.to_numpy()).tolist():
        yield Fault(row, "failures", f"must be {counts.iloc[row]:,}, as in the log.")
    for fault in table.faults(exposure):
        if not (fault.column == "failures_after" and cells[fault.column][fault.row] is None):
            yield fault  # the log itself counts the failures after a fix


class HasModes(Part):
    """A part with a table of modes."""

    modes = MODES_TABLE
    log: FailureLog | None = None

    @cached_property
    def mode_frame(self) -> pd.DataFrame:
        table = self.tables["modes"]
        frame = linkable(mode_table(table.read()).frame())
        frame.attrs["cautions"] = table.cells.doubts
        return frame

    def open_file(self, edit: Editor, table: str, file: UserFile) -> str:
        with warnings.catch_warnings(action="ignore", category=DoubtWarning):  # they are cautions
            modes = read_modes(file.contents, failures=self.log)
        _write(edit, modes, cautions_of(modes))
        return " ".join([f"From {quoted(file.name)}.", *notes_of(modes)])

    def mode_rates(self) -> pd.DataFrame | None:
        """Return a projection's `modes`, to draw each mode's rate before and after its fix."""
        raise NotImplementedError

    def bars(self) -> tuple[str, list[list[Any]]]:
        """Return the label of the bars beside the table, and each mode's bar."""
        rates, bars, label = self.mode_rates(), [], ""
        if rates is not None and (largest := rates["initial_rate"].max()) > 0:
            per = 10.0 ** math.ceil(-math.log10(largest))  # which makes the largest 1 to 10
            label = f"Failures in {per:,.10g} {self.exposure_unit}".strip() + ": before → after"
            for mode, before, after in rates[["mode", "initial_rate", "rate"]].to_numpy().tolist():
                sizes = round(before / largest, 3), round(after / largest, 3)
                bars.append([mode, *sizes, f"{per * before:.2f} → {per * after:.2f}"])
        return label, bars


class ModesPart(HasModes):
    """The table by itself."""

    value = inputs.output(pd.DataFrame, settable=True)
    exposure = inputs.given(float)
    log = inputs.given(FailureLog)
    rates = inputs.given(pd.DataFrame)

    @classmethod
    def load(cls, edit: Editor, name: str, value: pd.DataFrame) -> None:
        write_modes(edit, value)

    def faults(self, table: str, values: Values) -> Iterator[Fault]:
        return mode_faults(values, self.exposure, self.log)

    def compute(self) -> dict[str, Any]:
        return {"value": self.mode_frame}

    def mode_rates(self) -> pd.DataFrame | None:
        rates: pd.DataFrame | None = self.rates
        return rates
