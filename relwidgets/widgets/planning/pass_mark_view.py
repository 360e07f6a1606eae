"""The pass mark of a test whose length is already set."""

from typing import Any

import traitlets

from ...core.beliefs.reliability import AnyBelief
from ...core.errors import InputError
from ...core.planning.pass_mark import PassMark, pass_mark
from ..beliefs.thresholds import belief_trait
from ..framework.fields import Field
from ..framework.form import Form
from ..framework.panel import Panel

_LENGTH = Field("exposure", "Its length ({unit})", "To find how many failures it can allow.", 500)


class PassMarkView(Panel):
    """Shows the most failures allowed. The arguments of `pass_mark` are traits.

    Attributes:
        value: The `PassMark`.
    """

    _INPUTS = ("belief", "requirement", "consumer_risk")

    value = traitlets.Instance(PassMark, allow_none=True)
    belief = belief_trait()
    exposure = traitlets.CFloat(500)
    requirement = traitlets.CFloat(35)
    consumer_risk = traitlets.CFloat(0.2)

    def __init__(self, belief: AnyBelief | None = None, **traits: Any) -> None:
        title = "If the test's length is already set"
        super().__init__(Form(title, [_LENGTH]), [], {**traits, "belief": belief}, title=title)

    def _load(self, value: PassMark | None) -> None:
        if value is not None:
            self.update(**{name: getattr(value, name) for name in (*self._INPUTS, "exposure")})

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        if self.belief is None:
            raise InputError("Set belief to find a pass mark.")
        limits = {"requirement": self.requirement, "consumer_risk": self.consumer_risk}
        return {"value": pass_mark(self.belief, exposure=entries["exposure"], **limits)}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.value is not None
        headline, detail, warning = self.value.verdict(self.exposure_unit)
        detail = f"{detail} {self.value.notes[-1]}"
        self._notice.say(headline, detail, warning, code=self.value.to_code())
