"""Widgets that work alone or linked. Each has a `value` trait and `to_code()`."""

from .data_import import DataImport
from .degradation_picker import DegradationPicker
from .plan_explorer import PlanExplorer
from .plan_tracker import PlanTracker
from .posterior_view import PosteriorView
from .prior_elicitor import PriorElicitor
from .sensitivity_view import SensitivityView

__all__ = [
    "DataImport",
    "DegradationPicker",
    "PlanExplorer",
    "PlanTracker",
    "PosteriorView",
    "PriorElicitor",
    "SensitivityView",
]
