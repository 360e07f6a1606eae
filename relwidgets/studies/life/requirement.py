"""The life that is required."""

from typing import Any

from ...core.life.chances import Requirement
from ...core.life.plan import checked_requirement
from ..framework import inputs
from ..framework.fields import Role
from ..framework.part import Part


class LifeRequirementPart(Part):
    FORM_TITLE = "The requirement"

    value = inputs.output(Requirement)
    age = inputs.amount(
        "Required life", "The age that a part must reach.", example=400, role=Role.REQUIREMENT
    )
    reliability = inputs.percent(
        "Share that must survive",
        "90% makes this a B10 life: the age by which 10% fail.",
        default=0.9,
        limits=(1, 99.999),
        role=Role.REQUIREMENT,
    )

    def compute(self) -> dict[str, Any]:
        return {"value": checked_requirement(self.age, self.reliability)}

    def code(self) -> str:
        return repr(self.value._asdict())
