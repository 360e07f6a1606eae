"""A result in, a Bokeh figure out. No widget is needed."""

from .curves import plot_operating_characteristic, plot_progress, plot_sensitivity
from .density import plot_belief
from .intervals import plot_intervals
from .plan_map import plot_plans
from .timeline import plot_timeline

__all__ = [
    "plot_belief",
    "plot_intervals",
    "plot_operating_characteristic",
    "plot_plans",
    "plot_progress",
    "plot_sensitivity",
    "plot_timeline",
]
