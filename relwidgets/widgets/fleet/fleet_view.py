"""A fitted fleet's MTBF by unit and phase, and the belief about the chosen one."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.fleet.fit import FleetFit
from ...studies.fleet.estimates import EstimatesPart
from ..framework import layout
from ..framework.panel import Panel


class FleetView(Panel):
    """Shows a fitted fleet's MTBF by phase and by unit.

    Parameters
    ----------
    fit : FleetFit, optional
        The fit to show.
    **traits
        `unit`, `phase`, `horizon` and `test_units`, as in `FleetFit.belief`.

    Attributes
    ----------
    value : Belief
        The belief about the chosen unit in the chosen phase. Read-only.
    """

    PART = EstimatesPart
    _NO_TRAIT = ("offers",)

    def __init__(self, fit: FleetFit | None = None, **traits: Any) -> None:
        self._build({"fit": fit, **traits})

    def _displays(self) -> Sequence[DOMWidget]:
        plots = layout.row(self._plot("by_phase"), self._plot("by_unit"), wide=True)
        return [plots, self._table("table", "fleet-mtbf.csv")]
