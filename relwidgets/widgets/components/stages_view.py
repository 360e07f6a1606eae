"""The MTBF at each stage of a programme, ending in a test's analysis."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.beliefs.belief import Belief
from ...studies.components.stages import StagesPart
from ..framework.panel import Panel


class StagesView(Panel):
    """Shows how the belief about an MTBF changed from one stage of a programme to the next.

    Parameters
    ----------
    stages : dict of str to Belief, optional
        The belief after each stage, in order, each under its label.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Belief
        The belief after the last stage. Read-only.
    expected : Belief or None
        The belief after any degradation, which is shown as one more stage.
    plan : Plan or None
        The plan for the operational test.
    analysis : Analysis or None
        That test's result, which is shown as the last stage.
    requirement : float or None
        The required MTBF, which is drawn while there is no analysis.
    """

    PART = StagesPart

    def __init__(self, stages: dict[str, Belief] | None = None, **traits: Any) -> None:
        self._build({**traits, "stages": stages or {}})

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._plot("plot")]
