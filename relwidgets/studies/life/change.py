"""How a redesign, or harsher use, will change a part's life."""

from dataclasses import replace

from ...core.life.belief import LifeBelief
from ...core.wording import amount, figure
from ..beliefs.degradation import DegradationPart
from ..framework import inputs
from ..framework.fields import Field
from ..framework.part import Part
from ..framework.view import Message, View


class LifeChangePart(DegradationPart):
    belief = inputs.given(LifeBelief, fact="life.value")
    degraded = inputs.output(LifeBelief)

    def fields(self) -> dict[str, Field]:
        fields = Part.fields(self)
        direction = replace(
            fields["direction"],
            label="Life will now be",
            help="After a redesign, or in harsher use. The requirement is judged on the new life.",
            options={"degradation": "Shorter", "none": "The same", "improvement": "Longer"},
        )
        on = replace(
            fields["on"],
            help="20% worse turns a life of 100 into 80 on the life, but into 83 on the wear rate.",
            options={"mtbf": "The life", "rate": "The rate of wear"},
        )
        return fields | {"direction": direction, "on": on}

    def effect(self) -> str:
        before, after = (one.b_life(0.1).median() for one in (self.belief, self.degraded))
        return (
            f"The median B10 life goes from {figure(before, 3)} to "
            f"{amount(after, self.exposure_unit, 3)}."
        )

    def show(self) -> View:
        if self.degraded is self.belief:
            return View(Message("Life is taken to be the same as in the earlier evidence."))
        return View(Message(self.effect(), self.degraded.notes[-1]))
