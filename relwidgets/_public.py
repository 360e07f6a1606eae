"""The names that `relwidgets` exports. Add a new one here."""

from .core.beliefs.belief import Belief
from .core.beliefs.degradation import Degradation
from .core.beliefs.direct_test import DirectTest
from .core.beliefs.distribution import Distribution
from .core.beliefs.evidence.combined import Evidence, combine_evidence
from .core.beliefs.evidence.entries import EarlierTest, Expert
from .core.beliefs.evidence.feedback import ExpectedFailures, expected_failures
from .core.beliefs.mission import mission_mtbf
from .core.beliefs.reliability import ReliabilityBelief
from .core.beliefs.reliability_distribution import ReliabilityDistribution
from .core.cautions import Caution, DoubtWarning
from .core.components.blocks import covered, from_life, rate_range, stress_life
from .core.components.structure import k_of_n, series
from .core.components.system import System, build_system
from .core.errors import InputError
from .core.fleet.fit import FleetFit
from .core.fleet.fitting import FleetComparison, compare_fleet_models, fit_fleet
from .core.fleet.predictive import PredictiveCheck
from .core.fleet.priors import FleetPriors
from .core.growth.classical.duane import Duane, duane
from .core.growth.classical.mcf import MeanCumulative, mean_cumulative
from .core.growth.classical.projections import ClassicalProjection, ampm, amsaa_crow, crow_extended
from .core.growth.classical.tracking import CrowAmsaa, crow_amsaa
from .core.growth.comparison import GrowthComparison, compare_growth
from .core.growth.fix_check import FixCheck
from .core.growth.learning.result import Learning
from .core.growth.planning.plan import GrowthPlan, plan_growth
from .core.growth.planning.pm2 import Pm2Plan
from .core.growth.planning.standing import GrowthStanding
from .core.growth.projection.discovery import DiscoveryCheck
from .core.growth.projection.fixes import FefNeeded
from .core.growth.projection.gaps import GapCheck, check_constant_rate
from .core.growth.projection.prior import ModePrior
from .core.growth.projection.projection import GrowthProjection, project_growth
from .core.life.analysis import LifeAnalysis, analyse_life_test
from .core.life.belief import LifeBelief
from .core.life.plan import LifePlan, classical_life_plan
from .core.life.plans import LifePlans, life_plans
from .core.life.risks import LifeRisks, life_risks
from .core.log_checks import RateCheck
from .core.oneshot.prior import OneShotPrior
from .core.oneshot.projection import OneShotProjection, project_one_shot
from .core.planning.analysis import Analysis, analyse_test
from .core.planning.assurance import AssurancePlans, assurance_plans
from .core.planning.binomial import (
    ClassicalReliability,
    PassFailPlans,
    classical_reliability,
    pass_fail_plans,
)
from .core.planning.classical import (
    ClassicalEstimate,
    DemonstrationPlans,
    classical_mtbf,
    demonstration_plans,
    operating_characteristic,
)
from .core.planning.conflict import PriorConflict, prior_conflict
from .core.planning.costs.cheapest import CheapestPlan, cheapest_plan
from .core.planning.costs.costs import Costs
from .core.planning.grounds.rests_on import RestsOn, rests_on
from .core.planning.grounds.tipping import tipping_point
from .core.planning.pass_mark import PassMark, pass_mark
from .core.planning.plan import Plan, pass_band
from .core.planning.progress import Progress, track_test
from .core.planning.risks import AssuranceRisks, assurance_risks
from .core.planning.sensitivity import PlanSensitivity, plan_sensitivity
from .core.planning.sequential.bayesian import BayesianSequentialPlan, sequential_plan
from .core.planning.sequential.classical import ClassicalSequentialPlan, classical_sequential_plan
from .core.planning.sequential.comparison import PlanComparison, compare_plans
from .core.planning.sequential.plan import SequentialPlan
from .core.planning.sequential.risks import SequentialRisks
from .core.planning.sequential.tracking import SequentialProgress, track_sequential
from .core.planning.sources.by_source import PlansBySource, plans_by_source
from .core.planning.sources.support import ExpertSupport, expert_support
from .core.programme.availability import Availability, availability
from .core.programme.joint import JointPlan
from .core.programme.review import RequirementStatus
from .core.programme.tracking import ProgrammeChanges
from .core.records import FailureLog
from .core.result import Verdict
from .core.sampling.diagnostics import Diagnostics
from .core.simulation.plans import PlanSimulation, simulate_plan
from .core.simulation.programmes import ProgrammeSimulation, simulate_programmes
from .core.variants.bayes import BayesianVariants
from .core.variants.classical import ClassicalVariants
from .core.variants.fit import PhaseShift, VariantsFit
from .core.variants.fitting import VariantComparison, compare_variants, fit_variants
from .core.variants.life import RatioTest, WeibullRegression, weibull_regression
from .core.variants.priors import VariantPriors
from .core.variants.regression import RegressionVariants
from .io.blocks import read_blocks
from .io.log.reader import read_log, readings
from .io.log.reading import Reading
from .io.modes import read_modes
from .io.programme.programme import Programme, read_programme
from .io.totals import read_totals

__all__ = [
    "Analysis",
    "AssurancePlans",
    "AssuranceRisks",
    "Availability",
    "BayesianSequentialPlan",
    "BayesianVariants",
    "Belief",
    "Caution",
    "CheapestPlan",
    "ClassicalEstimate",
    "ClassicalProjection",
    "ClassicalReliability",
    "ClassicalSequentialPlan",
    "ClassicalVariants",
    "Costs",
    "CrowAmsaa",
    "Degradation",
    "DemonstrationPlans",
    "Diagnostics",
    "DirectTest",
    "DiscoveryCheck",
    "Distribution",
    "DoubtWarning",
    "Duane",
    "EarlierTest",
    "Evidence",
    "ExpectedFailures",
    "Expert",
    "ExpertSupport",
    "FailureLog",
    "FefNeeded",
    "FixCheck",
    "FleetComparison",
    "FleetFit",
    "FleetPriors",
    "GapCheck",
    "GrowthComparison",
    "GrowthPlan",
    "GrowthProjection",
    "GrowthStanding",
    "InputError",
    "JointPlan",
    "Learning",
    "LifeAnalysis",
    "LifeBelief",
    "LifePlan",
    "LifePlans",
    "LifeRisks",
    "MeanCumulative",
    "ModePrior",
    "OneShotPrior",
    "OneShotProjection",
    "PassFailPlans",
    "PassMark",
    "PhaseShift",
    "Plan",
    "PlanComparison",
    "PlanSensitivity",
    "PlanSimulation",
    "PlansBySource",
    "Pm2Plan",
    "PredictiveCheck",
    "PriorConflict",
    "Programme",
    "ProgrammeChanges",
    "ProgrammeSimulation",
    "Progress",
    "RateCheck",
    "RatioTest",
    "Reading",
    "RegressionVariants",
    "ReliabilityBelief",
    "ReliabilityDistribution",
    "RequirementStatus",
    "RestsOn",
    "SequentialPlan",
    "SequentialProgress",
    "SequentialRisks",
    "System",
    "VariantComparison",
    "VariantPriors",
    "VariantsFit",
    "Verdict",
    "WeibullRegression",
    "ampm",
    "amsaa_crow",
    "analyse_life_test",
    "analyse_test",
    "assurance_plans",
    "assurance_risks",
    "availability",
    "build_system",
    "cheapest_plan",
    "check_constant_rate",
    "classical_life_plan",
    "classical_mtbf",
    "classical_reliability",
    "classical_sequential_plan",
    "combine_evidence",
    "compare_fleet_models",
    "compare_growth",
    "compare_plans",
    "compare_variants",
    "covered",
    "crow_amsaa",
    "crow_extended",
    "demonstration_plans",
    "duane",
    "expected_failures",
    "expert_support",
    "fit_fleet",
    "fit_variants",
    "from_life",
    "k_of_n",
    "life_plans",
    "life_risks",
    "mean_cumulative",
    "mission_mtbf",
    "operating_characteristic",
    "pass_band",
    "pass_fail_plans",
    "pass_mark",
    "plan_growth",
    "plan_sensitivity",
    "plans_by_source",
    "prior_conflict",
    "project_growth",
    "project_one_shot",
    "rate_range",
    "read_blocks",
    "read_log",
    "read_modes",
    "read_programme",
    "read_totals",
    "readings",
    "rests_on",
    "sequential_plan",
    "series",
    "simulate_plan",
    "simulate_programmes",
    "stress_life",
    "tipping_point",
    "track_sequential",
    "track_test",
    "weibull_regression",
]
