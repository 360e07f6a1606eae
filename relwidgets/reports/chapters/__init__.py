"""What each kind of part adds to a report.

Chapters go by the part and not by the app, so a new app or a subclass gets the chapters of the
parts that it uses. A part with no chapter of its own is reported as its page shows it.
"""

from . import (
    components,
    evidence,
    fleet,
    grounds,
    growth,
    growth_plan,
    life,
    outcome,
    plan,
    programme,
    sequential,
    variants,
)
from .dispatch import write

__all__ = [
    "components",
    "evidence",
    "fleet",
    "grounds",
    "growth",
    "growth_plan",
    "life",
    "outcome",
    "plan",
    "programme",
    "sequential",
    "variants",
    "write",
]
