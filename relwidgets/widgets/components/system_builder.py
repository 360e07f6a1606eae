"""Build a system from its blocks, and see what it says about the MTBF."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from ipywidgets.widgets import DOMWidget

from ...core.growth.table import as_frame
from ...io.study.entries import Origin
from ...studies.components.system import SystemPart
from ..framework import layout
from ..framework.elements.notice import key
from ..framework.panel import Panel

_KEY = (
    "All blocks must work. Give each its failures and exposure, or a range that you are "
    "90% sure holds its MTBF. With both, the range is what you believed before that test."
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
    integration : {"none", "possible"}
        Whether putting the blocks together may add failures.
    """

    PART, _STEADY = SystemPart, True

    def __init__(self, blocks: pd.DataFrame | None = None, **traits: Any) -> None:
        self._build({**traits, "blocks": blocks})

    def update(self, **traits: Any) -> None:
        """Set several traits, and compute once.

        Parameters
        ----------
        **traits
            The new values, by name. `blocks` replaces the table.
        """
        with self.editing(Origin.CODE) as edit:
            if (blocks := traits.pop("blocks", None)) is not None:
                edit.write("blocks", as_frame("blocks", blocks, ["block"]))
            super().update(**traits)

    def _displays(self) -> Sequence[DOMWidget]:
        self.table = self._grid("blocks")
        plots = layout.row(self._plot("shares"), self._plot("density"), wide=True)
        return [self.table, key(_KEY), self._plot("diagram"), plots]
