"""Widgets that work alone or linked. Each has a `value` trait and `to_code()`."""

from .data_import import DataImport
from .degradation_picker import DegradationPicker
from .demonstration_view import DemonstrationView
from .exercise import Exercise
from .fef_table import FEFTable
from .fix_advisor import FixAdvisor
from .fleet_checks import FleetChecks
from .fleet_fitter import FleetFitter
from .fleet_modes import FleetModes
from .fleet_view import FleetView
from .growth_checks import GrowthChecks
from .growth_plan_view import GrowthPlanView
from .one_shot_view import OneShotView
from .pass_mark_view import PassMarkView
from .plan_explorer import PlanExplorer
from .plan_tracker import PlanTracker
from .posterior_view import PosteriorView
from .prior_elicitor import PriorElicitor
from .projection_view import ProjectionView
from .sensitivity_view import SensitivityView
from .showing import show
from .stages_view import StagesView
from .system_builder import SystemBuilder
from .totals_table import TotalsTable
from .variants_view import VariantsView

__all__ = [
    "DataImport",
    "DegradationPicker",
    "DemonstrationView",
    "Exercise",
    "FEFTable",
    "FixAdvisor",
    "FleetChecks",
    "FleetFitter",
    "FleetModes",
    "FleetView",
    "GrowthChecks",
    "GrowthPlanView",
    "OneShotView",
    "PassMarkView",
    "PlanExplorer",
    "PlanTracker",
    "PosteriorView",
    "PriorElicitor",
    "ProjectionView",
    "SensitivityView",
    "StagesView",
    "SystemBuilder",
    "TotalsTable",
    "VariantsView",
    "show",
]
