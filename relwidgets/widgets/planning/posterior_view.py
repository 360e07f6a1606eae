"""What can be said after a test, and how much that depends on the prior."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...core.beliefs.reliability import AnyBelief
from ...studies.planning.posterior import PosteriorPart
from ..framework import layout
from ..framework.panel import Panel


class PosteriorView(Panel):
    """Combines a test's result with a prior, and shows whether the requirement is met.

    Parameters
    ----------
    prior : Belief or ReliabilityBelief, optional
        What was known before the test.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Belief or ReliabilityBelief
        The belief after the test. If you set it, the widget shows that belief with no test result.
    analysis : Analysis or None
        The whole result of `analyse_test`. Read-only.
    priors : dict of str to Belief
        More priors to compare, each under its label.
    plans : list of Plan
        Plans to compare, each as if it had ended with all its allowed failures.
    mission : float or None
        The length of a mission, if the answer should also be worded for one.
    sequential : SequentialPlan or None
        The plan that was followed, if the test could stop early. The classical limits are then not
        exact.
    doubt : float
        The chance that `prior` does not apply, as in `analyse_test`.
    """

    PART = PosteriorPart

    def __init__(self, prior: AnyBelief | None = None, **traits: Any) -> None:
        self._build({**traits, "prior": prior})

    def _displays(self) -> Sequence[DOMWidget]:
        plots = layout.row(self._plot("density"), self._plot("intervals"), wide=True)
        return [plots, self._table("table", "analysis.csv")]
