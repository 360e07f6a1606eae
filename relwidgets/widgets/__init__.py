"""Widgets that work alone or linked. Each has a `value` trait and `to_code()`."""

from ..io.study.entries import Origin
from ..studies.framework.part import Status
from .beliefs.degradation_picker import DegradationPicker
from .beliefs.prior_elicitor import PriorElicitor
from .beliefs.sources.views import ExpertSupportView, PlansBySourceView
from .components.stages_view import StagesView
from .components.system_builder import SystemBuilder
from .course.exercise import Exercise
from .course.resetting import resettable
from .course.showing import show
from .data.data_import import DataImport
from .fleet.fleet_checks import FleetChecks
from .fleet.fleet_fitter import FleetFitter
from .fleet.fleet_modes import FleetModes
from .fleet.fleet_view import FleetView
from .framework.connecting import connect
from .growth.fef_table import FEFTable
from .growth.fix_advisor import FixAdvisor
from .growth.growth_checks import GrowthChecks
from .growth.growth_plan_view import GrowthPlanView
from .growth.projection_view import ProjectionView
from .oneshot.one_shot_view import OneShotView
from .planning.demonstration_view import DemonstrationView
from .planning.pass_mark_view import PassMarkView
from .planning.plan_explorer import PlanExplorer
from .planning.plan_tracker import PlanTracker
from .planning.posterior_view import PosteriorView
from .planning.requirement_picker import RequirementPicker
from .planning.sensitivity_view import SensitivityView
from .planning.sequential_planner import SequentialPlanner
from .programme.programme_view import ProgrammeView
from .variants.totals_table import TotalsTable
from .variants.variants_view import VariantsView

__all__ = [
    "DataImport",
    "DegradationPicker",
    "DemonstrationView",
    "Exercise",
    "ExpertSupportView",
    "FEFTable",
    "FixAdvisor",
    "FleetChecks",
    "FleetFitter",
    "FleetModes",
    "FleetView",
    "GrowthChecks",
    "GrowthPlanView",
    "OneShotView",
    "Origin",
    "PassMarkView",
    "PlanExplorer",
    "PlanTracker",
    "PlansBySourceView",
    "PosteriorView",
    "PriorElicitor",
    "ProgrammeView",
    "ProjectionView",
    "RequirementPicker",
    "SensitivityView",
    "SequentialPlanner",
    "StagesView",
    "Status",
    "SystemBuilder",
    "TotalsTable",
    "VariantsView",
    "connect",
    "resettable",
    "show",
]
