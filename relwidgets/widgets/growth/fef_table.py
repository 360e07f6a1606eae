"""The table of failure modes and their fixes, edited as in a spreadsheet."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
import traitlets

from ...core.code import Name, call, columns
from ...core.errors import InputError
from ...core.growth.table import OPTIONAL, PLAIN, Fault, ModeTable
from ...core.records import FailureLog, cautions_of
from ...core.wording import named
from ...io.modes import read_modes
from ..framework.elements.grid import Cells
from ..framework.fields import Field, Scale
from ..framework.frames import linkable
from .file_grid import FileGrid

_FIELDS = (
    Field("Mode", "A name for each failure mode.", "mode", "text"),
    Field("Failures", "Its failures in this test, on all systems.", "failures", whole=True),
    Field(
        "Fix effect (FEF)",
        "The fix effectiveness factor: the share of the mode's rate removed, as 0.7 or 70%.",
        "fef",
        scale=Scale.FRACTION,
        placeholder="no fix",
    ),
    Field(
        "Fixed at",
        "The testing done before the fix, added up over the systems.",
        "fixed_at",
        scale=Scale.EXPOSURE,
        placeholder="the end",
        when={"fef": ()},
    ),
    Field(
        "FEF std. dev.",
        "How uncertain the FEF is: its standard deviation, as 0.1 or 10%.",
        "fef_sd",
        scale=Scale.FRACTION,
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


class FEFTable(FileGrid):
    """Edits a table as `read_modes` gives it.

    While a cell has an error, `value` stays as it was and `problem` says why.

    Parameters
    ----------
    value : DataFrame, optional
        The table to start with.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : DataFrame
        The table.
    exposure : float or None
        The test's length, if fix times are to be checked against it.
    log : FailureLog or None
        One phase's log, if the counts are to be checked against it.
    rates : DataFrame or None
        A projection's `modes`, to draw each mode's rate before and after its fix.
    """

    value = traitlets.Instance(pd.DataFrame)
    exposure = traitlets.CFloat(None, allow_none=True)
    log = traitlets.Instance(FailureLog, allow_none=True)
    rates = traitlets.Instance(pd.DataFrame, allow_none=True)
    exposure_unit = traitlets.Unicode("hours").tag(sync=True)

    def __init__(self, value: pd.DataFrame | None = None, **traits: Any) -> None:
        self._published: pd.DataFrame | None = None
        self.more_faults: Callable[[ModeTable, float], Iterable[Fault]] = lambda *_: ()
        super().__init__(
            "Failure modes and fixes",
            _FIELDS,
            check=self._faults,
            optional=OPTIONAL,
            optional_label="Uncertain FEFs",
            file_name="modes.csv",
        )
        self.observe(self._draw_bars, ["rates", "exposure_unit"])
        self.on_file(self._open)
        self.update(value=_table(self._cells).frame() if value is None else value)
        self.update(**traits)

    def to_code(self) -> str:
        """Return Python that rebuilds `value` without the widget.

        Returns
        -------
        str
        """
        if self.problem:
            raise InputError(f"The value is out of date. {self.problem}")
        table = call("pd.DataFrame", columns({str(name): one for name, one in self.value.items()}))
        floats = dict.fromkeys(self.value.columns[2:], Name("float"))
        return f"import pandas as pd\n\n{table.method('astype', floats).line}"

    def counted_in(self, log: FailureLog, *, keep: bool = True) -> pd.DataFrame:
        """A table with this log's counts. `keep` carries on the fixes that are entered here."""
        counts = log.failures["mode"].value_counts()
        fixes = self.value.set_index("mode").drop(
            columns=["failures", "failures_after"], errors="ignore"
        )
        fixes = fixes[(fixes["fef"] > 0) & keep]
        table = fixes.reindex(counts.index.union(fixes.index, sort=False)).fillna({"fef": 0.0})
        counted = table.assign(failures=counts.reindex(table.index, fill_value=0))
        return counted.rename_axis("mode").reset_index()

    @traitlets.validate("value")
    def _checked(self, proposal: traitlets.Bunch) -> pd.DataFrame:
        frame: pd.DataFrame = proposal.value
        if frame is self._published:
            return frame
        if others := [str(name) for name in frame if name not in ("mode", *PLAIN, *OPTIONAL)]:
            raise InputError(f"has columns that the table cannot hold: {named(others)}.", "value")
        table = linkable(ModeTable.of("value", frame, PLAIN[:2]).checked(None).frame())
        table.attrs["cautions"] = cautions_of(frame)
        return table

    def _received(self, name: str, value: Any) -> None:
        if name == "value":
            self._published = value
            self.show_table(value)
        elif name != "rates":
            self.recheck()

    def show_table(self, table: pd.DataFrame) -> None:
        super().show_table(table.assign(fef=table["fef"].replace(0, math.nan)))

    def _parse(self) -> None:
        super()._parse()
        if not self._fault:
            table = linkable(_table(self._cells).frame())
            table.attrs["cautions"], last = self.doubts, self._published
            if last is None or not table.equals(last) or cautions_of(last) != self.doubts:
                self._published = table
                self._publish(value=table)

    def _faults(self, cells: Cells) -> Iterator[Fault]:
        table = _table(cells)
        if self.log is None:
            yield from table.faults(self.exposure)
            yield from self.more_faults(table, self.exposure) if self.exposure else ()
            return
        counts = self.log.failures["mode"].value_counts().reindex(table.names, fill_value=0)
        for row in np.flatnonzero(table.failures != counts.to_numpy()).tolist():
            yield Fault(row, "failures", f"must be {counts.iloc[row]:,}, as in the log.")
        for fault in table.faults(self.exposure):
            counted_there = (
                fault.column == "failures_after" and cells[fault.column][fault.row] is None
            )
            if not counted_there:
                yield fault

    def _open(self, name: str, contents: bytes) -> None:
        self.open_file(name, lambda: read_modes(contents, failures=self.log))

    def reset(self, *, to_example: bool) -> None:
        with self.flow.held():
            super().reset(to_example=to_example)
            self.bar_label = ""  # its scale came from the rows that have gone

    def _draw_bars(self, _change: object) -> None:
        rates, bars, label = self.rates, [], ""
        if rates is not None and (largest := rates["initial_rate"].max()) > 0:
            per = 10.0 ** math.ceil(-math.log10(largest))  # which makes the largest 1 to 10
            label = f"Failures in {per:,.10g} {self.exposure_unit}".strip() + ": before → after"
            for mode, before, after in rates[["mode", "initial_rate", "rate"]].to_numpy().tolist():
                sizes = round(before / largest, 3), round(after / largest, 3)
                bars.append([mode, *sizes, f"{per * before:.2f} → {per * after:.2f}"])
        with self.hold_sync():
            self.bars = bars
            self.bar_label = label or self.bar_label  # the column stays, so that no cell moves


def _table(cells: Cells) -> ModeTable:
    numbers = {name: np.array(cells[name], dtype=float) for name in (*PLAIN, *OPTIONAL)}
    return ModeTable(cells["mode"], **numbers | {"fef": np.nan_to_num(numbers["fef"])})
