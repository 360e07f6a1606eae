"""Each unit's own result, for a test whose units differ."""

from dataclasses import dataclass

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


@dataclass(frozen=True)
class UnitsOnTest(Home):
    """In an app, the number of new units is the planner's own entry, so the two cannot differ."""

    def key(self, scope: Scope, name: str) -> str:
        return scope.key(name) if scope.alone else "explorer.units"

    def start(self, scope: Scope, name: str, entry: Entry) -> None:
        if scope.alone:
            super().start(scope, name, entry)
