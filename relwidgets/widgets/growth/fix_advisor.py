"""Which modes to fix, how well, and what more testing would find."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.growth.projection.projection import GrowthProjection
from ...studies.growth.advice import AdvicePart
from ..framework import layout
from ..framework.panel import Panel


class FixAdvisor(Panel):
    """Finds the FEF needed for `target`, ranks the fixes, and forecasts new modes.

    Parameters
    ----------
    projection : GrowthProjection, optional
        The projection whose fixes are to be chosen.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : FefNeeded or None
        The FEF needed. It is None if the choice holds no mode.
    projection : GrowthProjection
        As above.
    choice : {"planned", "all", "largest"}
        The modes to fix. "largest" is the `count` modes with the highest rates.
    fef : float
        The FEF at which modes with no fix are ranked.
    further : float or None
        The exposure in which to count new modes.
    """

    PART = AdvicePart

    def __init__(self, projection: GrowthProjection | None = None, **traits: Any) -> None:
        self._build({**traits, "projection": projection})

    def _displays(self) -> Sequence[DOMWidget]:
        ranked = layout.row(self._table("ranked", "fixes.csv"), self._plot("shares"), wide=True)
        return [
            ranked,
            self._section("forecast", "What more testing would find"),
            self._plot("new"),
        ]
