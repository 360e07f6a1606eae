"""Each unit's own result, for a test whose units differ."""

from dataclasses import dataclass

import pandas as pd

from ....core.log_checks import UNITS_DIFFER
from ....core.records import FailureLog
from ....io.kinds import Data
from ....io.study.entries import Entry
from ...framework.fields import Field, Quantity
from ...framework.scope import Home, Scope
from ...framework.tables import TableInput

UNITS_TABLE = TableInput(
    "Each unit's result",
    (
        Field("Unit", "A name or a serial number.", "unit", "text"),
        Field("Failures", "Enter 0 if it had none.", "failures", whole=True, limits=(0, 1e7)),
        Field(
            "Length",
            "How long this unit was tested.",
            "exposure",
            quantity=Quantity.EXPOSURE,
            limits=(1e-9, 1e15),
        ),
    ),
    file_name="units.csv",
)


def units_that_differ(data: Data | None) -> pd.DataFrame | None:
    """Return each unit's result in a log's last phase, if they are one variant's and differ."""
    if not isinstance(data, FailureLog) or data.totals()["variant"].nunique() > 1:
        return None
    check = data.of_phase(data.phases[-1]).check_rate()
    if not check.units_differ:
        return None
    units = check.units[check.units["exposure"] > 0].copy()
    units.attrs["cautions"] = [one for one in check.cautions if one.code != UNITS_DIFFER]
    return units


@dataclass(frozen=True)
class UnitsOnTest(Home):
    """In an app, the number of new units is the planner's own entry, so the two cannot differ."""

    def key(self, scope: Scope, name: str) -> str:
        return scope.key(name) if scope.alone else "explorer.units"

    def start(self, scope: Scope, name: str, entry: Entry) -> None:
        if scope.alone:
            super().start(scope, name, entry)
