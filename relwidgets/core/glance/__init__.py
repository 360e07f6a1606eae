"""An answer as a page or a report opens with it: one sentence, and at most three figures."""

from .fields import Glance, KeyFigure
from .plans import Appraisal, appraise, cheapest_glance, plan_glance, shortfall_glance
from .results import glance

__all__ = [
    "Appraisal",
    "Glance",
    "KeyFigure",
    "appraise",
    "cheapest_glance",
    "glance",
    "plan_glance",
    "shortfall_glance",
]
