"""Project reliability growth from a table of modes, as the table is edited."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from ipywidgets.widgets import DOMWidget

from ...io.study.entries import Origin
from ...studies.growth.modes import write_modes
from ...studies.growth.projection import ProjectionPart
from ..framework import layout
from ..framework.panel import Panel
from .fef_table import FEFTable


class ProjectionView(Panel):
    """An `FEFTable` with the projection that follows from it.

    Parameters
    ----------
    modes : DataFrame, optional
        The table of modes, as from `read_modes`.
    **traits
        Any of the attributes that can be set.

    Attributes
    ----------
    value : GrowthProjection
        The projection.
    belief : Belief
        Its belief, once the fixes are in. Read-only.
    table : FEFTable
        The table of modes.
    exposure, prior, model, future_fef, fef_sd, unit_fixes
        As in `project_growth`.
    log : FailureLog or None
        One phase's log, which then gives the exposure and the failure times.
    """

    PART, _STEADY = ProjectionPart, True

    def __init__(self, modes: pd.DataFrame | None = None, **traits: Any) -> None:
        self._build(traits if modes is None else {"modes": modes, **traits})

    def update(self, **traits: Any) -> None:
        """Set several traits, and compute once.

        Parameters
        ----------
        **traits
            The new values, by name. `modes` replaces the table.
        """
        with self.editing(Origin.CODE) as edit:
            if "modes" in traits:
                write_modes(edit, traits.pop("modes"))
            super().update(**traits)

    def _displays(self) -> Sequence[DOMWidget]:
        self.table = self.grids["modes"] = FEFTable.viewing(self.session, self.part_name)
        plots = layout.row(self._plot("density"), self._plot("steps"), wide=True)
        return [self.table, self._table("phases", "phases.csv"), plots, self._table("models")]
