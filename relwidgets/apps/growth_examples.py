"""The examples that the growth projection and life cycle apps share."""

from typing import TYPE_CHECKING

import pandas as pd

from ..datasets import wayne_vehicle_test

if TYPE_CHECKING:
    from .growth_projector import GrowthProjector
    from .life_cycle import LifeCycle

# The truck is made up.
TRUCK_MODES = pd.DataFrame(
    [
        ("Coolant hose splits", 6, 0.8),
        ("Alternator bracket cracks", 4, 0.7),
        ("Brake air line chafes", 3, 0.7),
        ("Wheel speed sensor drops out", 2, 0.6),
        ("Fuel filter clogs", 2, 0.0),
        ("Door latch sticks", 1, 0.0),
        ("Steering pump leaks", 1, 0.5),
        ("Headlamp connector corrodes", 1, 0.0),
        ("Starter relay welds shut", 1, 0.0),
    ],
    columns=["mode", "failures", "fef"],
)
TRUCK_BLOCKS = pd.DataFrame(
    [
        ("Engine and cooling", 2, 2000, None, None),
        ("Electrical", 1, 2000, None, None),
        ("Brakes and steering", 1, 2000, None, None),
        ("Body", None, None, 1500, 8000),
    ],
    columns=["block", "failures", "exposure", "low", "high"],
)


def wayne_test(app: "GrowthProjector | LifeCycle") -> None:
    """Wayne (2013), sections 7.3 and 7.4."""
    vehicle = wayne_vehicle_test()
    modes = vehicle.sort_values("failures", ascending=False, kind="stable")
    app.required.requirement = 75
    app.projection.update(modes=modes, exposure=vehicle.attrs["exposure"])
    app.degradation.update(family="max_entropy", mean=0.1)
    app.explorer.objective = 95
    app.tracker.update(failures=0, exposure=20)
    app.posterior.update(failures=3, exposure=224)


def truck_test(app: "GrowthProjector | LifeCycle") -> None:
    app.required.requirement = 580
    app.projection.update(modes=TRUCK_MODES, exposure=9000)
    app.degradation.update(low=0.05, high=0.2)
    app.explorer.objective = 850
    app.pass_mark.exposure = 9000
    app.tracker.update(failures=0, exposure=300)
    app.posterior.update(failures=1, exposure=1600)
