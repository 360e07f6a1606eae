"""A fitted fleet's modes: which matter, how they age, and whether their fixes worked."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.fleet.fit import FleetFit
from ...studies.fleet.modes import FleetModesPart
from ..framework import layout
from ..framework.panel import Panel


class FleetModes(Panel):
    """Shows a fitted fleet's modes: their shares, their fixes and their shapes.

    Parameters
    ----------
    fit : FleetFit, optional
        The fit to show.
    **traits
        Starting values for the attributes.

    Attributes
    ----------
    value : DataFrame
        The table that `FleetFit.modes` gives. Read-only.
    unit, phase, horizon
        As in `FleetFit.modes`.
    """

    PART = FleetModesPart

    def __init__(self, fit: FleetFit | None = None, **traits: Any) -> None:
        self._build({**traits, "fit": fit})

    def _displays(self) -> Sequence[DOMWidget]:
        plots = layout.row(self._plot("fixes"), self._plot("shapes"), wide=True)
        return [self._plot("pareto"), plots, self._table("table", "modes.csv")]
