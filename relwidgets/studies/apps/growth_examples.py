"""The examples that the growth projection and life cycle apps share."""

import pandas as pd

from ...datasets.published import wayne_vehicle_test
from ..framework.view import Editor
from ..growth.modes import write_modes
from ..planning.test import give_pass_mark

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


def wayne_test(study: Editor) -> None:
    """Wayne (2013), sections 7.3 and 7.4."""
    vehicle = wayne_vehicle_test()
    modes = vehicle.sort_values("failures", ascending=False, kind="stable")
    study["required"].set(requirement=75, objective=95)
    write_modes(study["projection"], modes)
    study["projection"].set(exposure=vehicle.attrs["exposure"])
    study["degradation"].set(family="max_entropy", mean=0.1)
    give_pass_mark(study, 500)
    study["tracker"].set(failures=0, exposure=20)
    study["posterior"].set(failures=3, exposure=224)


def truck_test(study: Editor) -> None:
    study["required"].set(requirement=580, objective=850)
    write_modes(study["projection"], TRUCK_MODES)
    study["projection"].set(exposure=9000)
    study["degradation"].set(low=0.05, high=0.2)
    give_pass_mark(study, 9000)
    study["tracker"].set(failures=0, exposure=300)
    study["posterior"].set(failures=1, exposure=1600)
