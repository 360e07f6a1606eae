"""A classical test plan, and its two risks."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.planning.plan import Plan
from ...studies.planning.demonstration import DemonstrationPart
from ..framework.panel import Panel


class DemonstrationView(Panel):
    """Shows a classical test's two risks, and its chance of passing at each true MTBF.

    Parameters
    ----------
    value : Plan, optional
        The test to open on.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Plan
        The test that the inputs describe.
    """

    PART = DemonstrationPart

    def __init__(self, value: Plan | None = None, **traits: Any) -> None:
        self._build({**traits, "value": value})

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._plot("plot")]
