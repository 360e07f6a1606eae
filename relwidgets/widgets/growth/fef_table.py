"""The table of failure modes and their fixes, edited as in a spreadsheet."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...core.code import Name, call, columns
from ...core.errors import InputError
from ...core.records import FailureLog, cautions_of
from ...studies.framework.editing import Edit
from ...studies.framework.part import Status
from ...studies.growth.modes import HasModes, ModesPart, write_modes
from ..framework.table_node import TableNode


class FEFTable(TableNode):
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

    PART, _TABLE = ModesPart, "modes"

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
        return pd.DataFrame(counted.rename_axis("mode").reset_index())

    def attribute(self, trait: str) -> str:
        return "mode_frame" if trait == "value" else trait

    def bring_up_to_date(self, *, afresh: bool) -> None:
        """The part may be a whole projection's. The status is then only that of the cells."""
        answer = self.current()
        part, problem = answer.result_of(HasModes), answer.part.tables["modes"].problem
        if self._alone:
            super().bring_up_to_date(afresh=afresh)
        else:
            self._publish("status", Status.INVALID if problem else Status.CURRENT)
            self._publish("problem", problem)
            self._publish("exposure_unit", part.exposure_unit)
            if not problem:
                self._publish("value", part.mode_frame)
                self._publish("cautions", cautions_of(part.mode_frame))
        label, bars = ("", []) if answer.obstacles or answer.withheld else part.bars()
        with self.hold_sync():
            self.bars = bars
            self.bar_label = label or ("" if afresh else self.bar_label)  # so that no cell moves

    def _enter(self, edit: Edit, traits: Mapping[str, Any]) -> None:
        edit.set(**{name: one for name, one in traits.items() if name != "value" and self._alone})
        if "value" in traits:
            write_modes(edit, traits["value"])
