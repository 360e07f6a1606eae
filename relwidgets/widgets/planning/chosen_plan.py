"""An app's one chosen plan, and its budget."""

from ...studies.planning.chosen import ChosenPart
from ..framework.panel import Panel


class ChosenPlan(Panel):
    """Gives the headline of the Plan tab. Its `value` is the plan, fixed or stopping early."""

    PART = ChosenPart
    _NO_TRAIT = ("plans", "fixed", "sequential")
