"""A result in, a Bokeh figure out. No widget is needed."""

from .comparison import plot_costs
from .curves import plot_operating_characteristic, plot_progress, plot_sensitivity
from .density import plot_belief
from .fleet import plot_fixes, plot_fleet_mtbf, plot_pareto, plot_predictive, plot_shapes
from .growth_plan import plot_growth_metric, plot_growth_plan
from .intervals import plot_intervals
from .life.probability import plot_life
from .plan_map import plot_plans
from .projection import plot_discovery, plot_growth_steps, plot_mode_shares, plot_new_modes
from .sources import plot_experts, plot_sources
from .staircase import plot_sequential
from .system import plot_block_shares, plot_blocks, plot_stages
from .timeline import plot_timeline
from .tracking import plot_duane, plot_mean_cumulative
from .variants import plot_variants, plot_weibull

__all__ = [
    "plot_belief",
    "plot_block_shares",
    "plot_blocks",
    "plot_costs",
    "plot_discovery",
    "plot_duane",
    "plot_experts",
    "plot_fixes",
    "plot_fleet_mtbf",
    "plot_growth_metric",
    "plot_growth_plan",
    "plot_growth_steps",
    "plot_intervals",
    "plot_life",
    "plot_mean_cumulative",
    "plot_mode_shares",
    "plot_new_modes",
    "plot_operating_characteristic",
    "plot_pareto",
    "plot_plans",
    "plot_predictive",
    "plot_progress",
    "plot_sensitivity",
    "plot_sequential",
    "plot_shapes",
    "plot_sources",
    "plot_stages",
    "plot_timeline",
    "plot_variants",
    "plot_weibull",
]
