"""The belief from the last stage of a programme that has any evidence."""

from typing import Any

import traitlets

from ...core.beliefs.belief import Belief
from ...core.growth.projection.projection import GrowthProjection
from ..framework.node import NotReady
from ..framework.panel import Panel


class LatestStage(Panel):
    """Takes the components' belief, a growth projection or both. It shows nothing itself."""

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
    stages = traitlets.Dict(traitlets.Instance(Belief), read_only=True)
    components = traitlets.Instance(Belief, allow_none=True)
    growth = traitlets.Instance(GrowthProjection, allow_none=True)

    def __init__(self) -> None:
        super().__init__([], {})

    def _compute(self) -> dict[str, Any]:
        stages = {"From the components": self.components} if self.components else {}
        if self.growth:
            stages["Growth test, before fixes"] = self.growth.initial
            stages["With the fixes"] = self.growth.belief
        if not stages:
            raise NotReady("Enter the components, a growth test, or both.")
        return {"value": list(stages.values())[-1], "stages": stages}

    def _draw(self) -> None:
        pass
