"""Whether a fleet model fits its data, and whether another would fit better."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.fleet.fit import FleetFit
from ...studies.fleet.checks import FleetChecksPart
from ..framework import layout
from ..framework.panel import Panel


class FleetChecks(Panel):
    """Shows the four-way DIC table and the predictive checks of a `fit`.

    In a notebook, each table after the first is made in the background: `wait()` for it.

    Parameters
    ----------
    fit : FleetFit, optional
        The fit to check.
    **traits
        `under` is the length that makes a gap short. By default it is half the observed MTBF.

    Attributes
    ----------
    value : FleetComparison
        The four models' DICs. Read-only.
    """

    PART, _JOB = FleetChecksPart, "The comparison"

    def __init__(self, fit: FleetFit | None = None, **traits: Any) -> None:
        self._build({**traits, "fit": fit})

    def _displays(self) -> Sequence[DOMWidget]:
        plots = layout.row(self._plot("counts"), self._plot("gaps"), wide=True)
        return [self._table("table", "dic.csv"), plots]
