"""Totals by variant and phase, edited as in a spreadsheet."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import traitlets

from ...core.errors import InputError
from ...core.growth.table import Fault
from ...core.records import code_of, crossed
from ...io.totals import read_totals
from ..framework.fields import Field
from ..framework.frames import linkable
from ..framework.grid import Cells, Grid

_FIELDS = (
    Field("variant", "Variant", "A name for each member of the family.", "", kind="text"),
    Field("phase", "Phase", "Such as DT and OT. List each variant’s in order.", "", kind="text"),
    Field("exposure", "Exposure ({unit})", "Added up over its units.", 0, limits=(0, 1e30)),
    Field("failures", "Failures", "In that exposure.", 0, whole=True, limits=(0, 1e7)),
)


class TotalsTable(Grid):
    """Edits a table as `read_totals` gives it.

    While a cell has an error, `value` stays as it was and `problem` says why.

    Attributes:
        value: The DataFrame, or None while it is empty.
    """

    value = traitlets.Instance(pd.DataFrame, allow_none=True)
    exposure_unit = traitlets.Unicode("hours").tag(sync=True)

    def __init__(self, value: pd.DataFrame | None = None, **traits: Any) -> None:
        self._shown_cells: Cells | None = None
        self._published: pd.DataFrame | None = None
        super().__init__("Totals", _FIELDS, check=_faults, file_name="totals.csv", **traits)
        self.observe(self._load, "value")
        self.on_file(lambda name, file: self.take_file(name, lambda: read_totals(file), self.write))
        self.value = value

    def to_code(self) -> str:
        """Python that rebuilds `value` without the widget, after `import relwidgets as rw`."""
        if self.problem:
            raise InputError(f"The value is out of date. {self.problem}")
        return "None" if self.value is None else code_of(self.value)

    @traitlets.validate("value")
    def _checked(self, proposal: traitlets.Bunch) -> Any:
        if proposal.value is not None:
            crossed("value", proposal.value)
        return linkable(proposal.value)

    def _load(self, change: traitlets.Bunch) -> None:
        if change.new is not self._published:
            self._published, self._shown_cells = change.new, None
            self.write({} if change.new is None else change.new)

    def _parse(self) -> None:
        super()._parse()
        loading = self._shown_cells is None and self._published is not None
        if not (self.problem or loading or self._cells == self._shown_cells):
            self._published = linkable(pd.DataFrame(self._cells)) if self._cells["phase"] else None
            self.value = self._published
        if loading or not self.problem:
            self._shown_cells = self._cells


def _faults(cells: Cells) -> Iterator[Fault]:
    seen = set()
    for row, (variant, phase, exposure, failures) in enumerate(zip(*cells.values(), strict=True)):
        for name, label in (("variant", variant), ("phase", phase)):
            if not label:
                yield Fault(row, name, "needs a name.")
        if (variant, phase) in seen:
            yield Fault(row, "phase", "is already listed for this variant.")
        if failures and not exposure:
            yield Fault(row, "exposure", "must be above zero where there are failures.")
        seen.add((variant, phase))
