"""Widgets wired together for one job. Each opens on a worked example."""

from .assurance_planner import AssurancePlanner
from .data_check import DataCheck
from .fleet_assessor import FleetAssessor
from .framework.registry import open_study
from .growth_planner import GrowthPlanner
from .growth_projector import GrowthProjector
from .life_cycle import LifeCycle
from .life_test import LifeTest
from .one_shot_planner import OneShotPlanner
from .programme_review import ProgrammeReview
from .variants_assessor import VariantsAssessor

__all__ = [
    "AssurancePlanner",
    "DataCheck",
    "FleetAssessor",
    "GrowthPlanner",
    "GrowthProjector",
    "LifeCycle",
    "LifeTest",
    "OneShotPlanner",
    "ProgrammeReview",
    "VariantsAssessor",
    "open_study",
]
