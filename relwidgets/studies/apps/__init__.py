"""Each app, less its widgets. Importing this lets a study find the one that saved it."""

from .assurance import ASSURANCE
from .data import DATA
from .fleet import FLEET
from .growth_planning import GROWTH_PLANNING
from .growth_projection import GROWTH_PROJECTION
from .life_cycle import LIFE_CYCLE
from .life_test import LIFE_TEST
from .one_shot import ONE_SHOT
from .programme import PROGRAMME
from .variants import VARIANTS

__all__ = [
    "ASSURANCE",
    "DATA",
    "FLEET",
    "GROWTH_PLANNING",
    "GROWTH_PROJECTION",
    "LIFE_CYCLE",
    "LIFE_TEST",
    "ONE_SHOT",
    "PROGRAMME",
    "VARIANTS",
]
