"""State the requirement, as an MTBF or as the chance of finishing a mission."""

from typing import Any

import traitlets

from ...core import checks
from ...core.beliefs.mission import mission_mtbf
from ...core.code import call
from ...core.wording import amount, percent, stated
from ..beliefs import thresholds
from ..framework import inputs
from ..framework.fields import Role
from ..framework.panel import Panel

_AS_MISSION = {"stated_as": ["mission"]}


class RequirementPicker(Panel):
    """Asks for the requirement, as an MTBF or as the chance of finishing a mission.

    Parameters
    ----------
    value : float, optional
        The required MTBF.
    one_shot : bool
        Whether the system works or fails once, so that the requirement is a reliability.
    **traits
        Any of the attributes below.

    Attributes
    ----------
    value : float
        The required MTBF, however it was stated.
    stated_as : str
        "mtbf", for the trait `requirement`; or "mission", for a chance `reliability` of
        finishing a mission of length `length`.
    mission : float or None
        That length, while the requirement is stated for a mission. Read-only.
    """

    _FORM_TITLE = "The requirement"

    value = traitlets.CFloat(None, allow_none=True)
    mission = traitlets.CFloat(None, allow_none=True, read_only=True)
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

    def __init__(
        self, value: float | None = None, *, one_shot: bool = False, **traits: Any
    ) -> None:
        self._one_shot = one_shot
        super().__init__([], {})
        with self.flow.held():
            if one_shot:
                self.redeclare("requirement", when={}, example=0.9)
                self.omit("stated_as", "reliability", "length")
                thresholds.ask_for(self, reliability=True)
                self.reset(to_example=False)
            self.update(**traits | ({} if value is None else {"value": value}))

    def _load(self, value: float | None) -> None:
        self.update(stated_as="mtbf", requirement=value)

    def _confirmed(self, name: str) -> None:
        if name == "value" and self.stated_as == "mtbf":
            self._load(self.value)
        super()._confirmed(name)

    def _compute(self) -> dict[str, Any]:
        if self.stated_as == "mtbf":
            return {"value": checks.positive("requirement", self.requirement), "mission": None}
        length = checks.positive("length", self.length)
        return {
            "value": mission_mtbf(reliability=self.reliability, mission=length),
            "mission": length,
        }

    def _code(self) -> str:
        if self.mission is None:
            return repr(self.value)
        return call("rw.mission_mtbf", reliability=self.reliability, mission=self.mission).line

    def _draw(self) -> None:
        assert self.value is not None
        exposure_unit = self.exposure_unit
        if self._one_shot:
            self.notice.say("", f"The reliability must be at least {percent(self.requirement)}.")
        elif self.mission is None:
            self.notice.say(
                "", f"The MTBF must be at least {stated(self.requirement, exposure_unit)}."
            )
        else:
            self.notice.say(
                "",
                f"A {percent(self.reliability)} chance of finishing a mission of "
                f"{stated(self.mission, exposure_unit)} needs an MTBF of "
                f"{amount(self.value, exposure_unit)}.",
            )
