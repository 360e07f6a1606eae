"""Totals by variant and phase, edited as in a spreadsheet."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import traitlets

from ...core.errors import InputError
from ...core.growth.table import Fault
from ...core.records import FailureLog, crossed, source_expression
from ...io.totals import read_totals
from ..framework.elements.grid import Cells, Grid
from ..framework.fields import Field, Scale
from ..framework.frames import linkable
from ..framework.node import Node
from ..framework.origins import Origin

_FROM_LOG = "These are the log's totals. Editing one sets its rows aside."
_FIELDS = (
    Field("Variant", "A name for each member of the family.", "variant", "text"),
    Field("Phase", "Such as DT and OT. List each variant’s in order.", "phase", "text"),
    Field(
        "Exposure", "Added up over its units.", "exposure", scale=Scale.EXPOSURE, limits=(0, 1e30)
    ),
    Field("Failures", "In that exposure.", "failures", whole=True, limits=(0, 1e7)),
)


class TotalsTable(Grid):
    """Edits a table as `read_totals` gives it.

    While a cell has an error, `value` stays as it was and `problem` says why.

    Parameters
    ----------
    value : DataFrame, optional
        The totals to start with.
    **traits
        Starting values for the other attributes.

    Attributes
    ----------
    value : DataFrame
        The totals, or None while the table is empty.
    source : FailureLog or DataFrame
        A log whose totals are shown, until one is edited; and otherwise `value`.
    """

    value = traitlets.Instance(pd.DataFrame, allow_none=True)
    source = traitlets.Union(
        [traitlets.Instance(FailureLog), traitlets.Instance(pd.DataFrame)],
        allow_none=True,
        default_value=None,
    )
    exposure_unit = traitlets.Unicode("hours").tag(sync=True)

    def __init__(self, value: pd.DataFrame | None = None, **traits: Any) -> None:
        self._shown_cells: Cells | None = None
        super().__init__("Totals", _FIELDS, check=_faults, file_name="totals.csv", **traits)
        self.on_file(self._open)
        self.update(value=value)

    def to_code(self) -> str:
        """Return Python that rebuilds `value` without the widget.

        Returns
        -------
        str
            Code to run after `import relwidgets as rw`.
        """
        if self.problem:
            raise InputError(f"The value is out of date. {self.problem}")
        return "None" if self.value is None else source_expression(self.value).line

    def outlive_source(self) -> None:
        """Keep these rows when the widget that feeds them is next emptied."""
        for link in self.links:
            if link.target_trait == "source":
                link.carried = None

    @traitlets.validate("value")
    def _checked(self, proposal: traitlets.Bunch) -> Any:
        if proposal.value is not None:
            crossed("value", proposal.value)
        return linkable(proposal.value)

    def _open(self, name: str, contents: bytes) -> None:
        # A grid cannot ask how a file is meant, so one that leaves a doubt is refused.
        self.take_file(name, lambda: read_totals(contents, strict=True), self.write)

    def _received(self, name: str, value: Any) -> None:
        totals = linkable(value.totals() if isinstance(value, FailureLog) else value)
        self._publish(source=value, value=totals)
        self._shown_cells = None
        example = any(one.origin is Origin.EXAMPLE for node in self.sources for one in node.bases())
        with self.flow.held(Origin.EXAMPLE if example and value is self.links[0].carried else None):
            self.write({} if totals is None else totals)
        if isinstance(value, FailureLog):
            self.message = _FROM_LOG

    def ancestry(self) -> list[Node]:
        return [self]  # its own cells show which of the data is still the example's

    def _parse(self) -> None:
        super()._parse()
        loading = self._shown_cells is None and self.value is not None
        if not (self._fault or loading or self._cells == self._shown_cells):
            edited = linkable(pd.DataFrame(self._cells)) if self._cells["phase"] else None
            self._publish(value=edited, source=edited)
        if loading or not self._fault:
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
