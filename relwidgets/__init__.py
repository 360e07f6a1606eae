"""Bayesian reliability assessment and test planning.

Widgets, apps and plots are in `relwidgets.widgets`, `.apps` and `.plots`, which load on request.
"""

from .core.beliefs.belief import Belief
from .core.beliefs.degradation import Degradation
from .core.beliefs.distribution import Distribution
from .core.errors import InputError
from .core.planning.analysis import Analysis, analyse_test
from .core.planning.assurance import AssurancePlans, assurance_plans
from .core.planning.classical import (
    ClassicalEstimate,
    DemonstrationPlans,
    classical_mtbf,
    demonstration_plans,
    operating_characteristic,
)
from .core.planning.conflict import PriorConflict, prior_conflict
from .core.planning.plan import Plan, pass_band
from .core.planning.progress import Progress, track_test
from .core.planning.risks import AssuranceRisks, assurance_risks
from .core.planning.sensitivity import PlanSensitivity, plan_sensitivity
from .core.records import FailureLog
from .io.log.reader import read_log
from .io.modes import read_modes
from .io.totals import read_totals

__version__ = "0.1.0"

__all__ = [
    "Analysis",
    "AssurancePlans",
    "AssuranceRisks",
    "Belief",
    "ClassicalEstimate",
    "Degradation",
    "DemonstrationPlans",
    "Distribution",
    "FailureLog",
    "InputError",
    "Plan",
    "PlanSensitivity",
    "PriorConflict",
    "Progress",
    "analyse_test",
    "assurance_plans",
    "assurance_risks",
    "classical_mtbf",
    "demonstration_plans",
    "operating_characteristic",
    "pass_band",
    "plan_sensitivity",
    "prior_conflict",
    "read_log",
    "read_modes",
    "read_totals",
    "track_test",
]
