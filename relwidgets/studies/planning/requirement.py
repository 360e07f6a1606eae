"""The requirement, as an MTBF or as the chance of finishing a mission."""

from typing import Any

from ...core import checks
from ...core.beliefs.mission import mission_mtbf
from ...core.beliefs.scales import RELIABILITY
from ...core.code import call
from ...core.wording import amount, percent, stated
from ..beliefs import thresholds
from ..beliefs.thresholds import ASKING
from ..facts import RequirementFact
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.part import Part
from ..framework.view import Editor, Message, View

_AS_MISSION = {"stated_as": ["mission"]}


class RequirementPart(Part):
    FORM_TITLE = "The requirement"

    value = inputs.output(float, settable=True)
    mission = inputs.output(float)
    fact = inputs.output(RequirementFact)
    stated_as = inputs.choice(
        "It is stated as", "", {"mtbf": "An MTBF", "mission": "A mission to finish"}, role=Role.VIEW
    )
    requirement = thresholds.requirement(when={"stated_as": ["mtbf"]})
    reliability = inputs.percent(
        "Chance of finishing",
        "The lowest acceptable chance of finishing the mission with no failure.",
        limits=thresholds.NEAR_ONE,
        role=Role.REQUIREMENT,
        when=_AS_MISSION,
    )
    length = inputs.amount(
        "Mission length", "How long one mission is.", role=Role.REQUIREMENT, when=_AS_MISSION
    )

    @classmethod
    def load(cls, edit: Editor, name: str, value: float | None) -> None:
        edit.set(stated_as="mtbf", requirement=value)

    def compute(self) -> dict[str, Any]:
        if self.stated_as == "mission":
            mission = checks.positive("length", self.length)
            value = mission_mtbf(reliability=self.reliability, mission=mission)
        else:
            mission, value = None, checks.positive("requirement", self.requirement)
        fact = RequirementFact(value, self.typed.get("objective"), mission)
        return {"value": value, "mission": mission, "fact": fact}

    def code(self) -> str:
        if self.mission is None:
            return repr(self.value)
        return call("rw.mission_mtbf", reliability=self.reliability, mission=self.mission).line

    def show(self) -> View:
        unit = self.exposure_unit
        said = f"The MTBF must be at least {stated(self.value, unit)}."
        if self.mission is not None:
            said = (
                f"A {percent(self.reliability)} chance of finishing a mission of "
                f"{stated(self.mission, unit)} needs an MTBF of {amount(self.value, unit)}."
            )
        return View(Message(detail=said))


class ThresholdsPart(RequirementPart):
    """The requirement with an objective, for an app that plans a test."""

    objective = thresholds.objective()


class OneShotRequirementPart(RequirementPart):
    requirement = inputs.percent("", "", example=0.9, role=Role.REQUIREMENT)

    def fields(self) -> dict[str, Field]:
        fields = thresholds.asked_on(ASKING[RELIABILITY], super().fields())
        return {name: one for name, one in fields.items() if name in ("requirement", "objective")}

    def show(self) -> View:
        return View(Message(detail=f"The reliability must be at least {percent(self.value)}."))


class OneShotThresholdsPart(OneShotRequirementPart):
    objective = inputs.percent("", "", placeholder="none")
