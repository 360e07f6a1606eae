"""Example data, in the forms that the readers give. The notes of each say where it is from."""

from .programme import simulated_programme
from .published import (
    helicopter,
    stryker_totals,
    wayne_growth_test,
    wayne_vehicle_blocks,
    wayne_vehicle_test,
)
from .simulated import (
    simulated_fleet,
    simulated_growth_test,
    simulated_lives,
    simulated_one_shot_test,
    simulated_stryker,
)

__all__ = [
    "helicopter",
    "simulated_fleet",
    "simulated_growth_test",
    "simulated_lives",
    "simulated_one_shot_test",
    "simulated_programme",
    "simulated_stryker",
    "stryker_totals",
    "wayne_growth_test",
    "wayne_vehicle_blocks",
    "wayne_vehicle_test",
]
