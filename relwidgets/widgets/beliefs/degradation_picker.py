"""Choose how reliability will change, and see what that does to a belief."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.beliefs.degradation import Degradation
from ...studies.beliefs.degradation import DegradationPart
from ..framework import layout
from ..framework.panel import Panel


class DegradationPicker(Panel):
    """Asks how much worse or better the system will be, and applies that change to a belief.

    Parameters
    ----------
    value : Degradation, optional
        The change to open on.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Degradation
        The change that the inputs describe.
    belief : Belief or ReliabilityBelief or None
        The belief before the change.
    degraded : Belief or ReliabilityBelief or None
        The belief after it. Read-only.

    Examples
    --------
    >>> earlier = rw.Belief.from_test(failures=7, exposure=329)
    >>> picker = rw.widgets.DegradationPicker(rw.Degradation.fixed(0.2), belief=earlier)
    >>> round(picker.degraded.mtbf.median() / earlier.mtbf.median(), 2)
    0.8
    """

    PART = DegradationPart

    def __init__(self, value: Degradation | None = None, **traits: Any) -> None:
        self._build({**traits, "value": value})

    def _controls(self) -> DOMWidget:
        # Beside the answer, so that the table stays still as the results above it grow.
        return layout.stack(super()._controls(), self._grid("programmes"))

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._plot("plot")]
