"""Whether a projection fits its data, and what the classical models say."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.growth.projection.projection import GrowthProjection
from ...studies.growth.checks import GrowthChecksPart
from ..framework import layout
from ..framework.panel import Panel


class GrowthChecks(Panel):
    """Shows the checks of a projection's fit, and the classical models beside it.

    Parameters
    ----------
    projection : GrowthProjection, optional
        The projection to check. Most models need one made from a log.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : GrowthComparison
        The classical models.
    projection : GrowthProjection
        As above.
    level : float
        That of the intervals.
    """

    PART = GrowthChecksPart

    def __init__(self, projection: GrowthProjection | None = None, **traits: Any) -> None:
        self._build({**traits, "projection": projection})

    def _displays(self) -> Sequence[DOMWidget]:
        return [
            self._section("worked", "Did the fixes work?"),
            self._table("fixes", "fix-check.csv").add_class("rw-wordy"),
            self._section("timing", "When the modes and failures came"),
            self._plot("found"),
            self._section("models", "The classical models"),
            self._table("table", "growth-models.csv").add_class("rw-wordy"),
            layout.row(self._plot("duane"), self._plot("cumulative"), wide=True),
        ]
