"""How reliability will change, and what that does to a belief."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from ...core.beliefs.degradation import Degradation
from ...core.beliefs.programmes import COLUMNS, checked_programmes
from ...core.beliefs.reliability import AnyBelief
from ...core.beliefs.scales import MTBF, RELIABILITY
from ...core.errors import InputError
from ...core.growth.table import Fault
from ...core.wording import percent
from ...plots.density import density_content, density_figure
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.part import NotReady, Part
from ..framework.tables import CellError, TableInput, rows_of
from ..framework.view import Editor, Figure, Message, Prompt, View, setting
from .thresholds import ASKING, asking

_CHANGING = {"direction": ["degradation", "improvement"]}
_BETA = _CHANGING | {"family": ["beta"]}


def _size(label: str, help: str, example: float, family: str) -> Any:
    when = _CHANGING | {"family": [family]}
    return inputs.percent(label, help, (0, 95), example=example, limits=(0, 900), when=when)


def _result(short: str, test: str) -> tuple[Field, Field]:
    name, whose = short.lower(), f"a past programme's {test} ({short})"
    return (
        Field(f"{short} failures", f"In {whose}.", f"{name}_failures", whole=True, limits=(0, 1e7)),
        Field(
            f"{short} length",
            f"Of {whose}. A row's two lengths must be in the same unit.",
            f"{name}_exposure",
            limits=(1e-9, 1e15),
        ),
    )


class DegradationPart(Part):
    FORM_TITLE = "Change since then"
    TITLE = "What the change does"
    ASKING = ASKING[MTBF]  # until it has a belief

    value = inputs.output(Degradation, settable=True)
    belief = inputs.given(AnyBelief, fact="belief")
    degraded = inputs.output(AnyBelief)
    direction = inputs.choice(
        "Reliability in the coming test will be",
        "Real crews and conditions usually make it worse.",
        {
            "degradation": "Worse",
            "none": "The same",
            "improvement": "Better",
            "programmes": "As in past programmes",
        },
        default="none",
        example="degradation",
        holds=(Degradation,),
    )
    programmes = TableInput(
        "Past programmes",
        (*_result("DT", "last developmental test"), *_result("OT", "operational test")),
        role=Role.SETTING,
        file_name="past-programmes.csv",
    )
    family = inputs.choice(
        "What you know",
        "What you can say about the size of the change.",
        {
            "uniform": "A range",
            "fixed": "Its exact size",
            "max_entropy": "Only its mean",
            "beta": "A beta distribution",
        },
        compact=True,
        when=_CHANGING,
    )
    low = _size("Smallest change", "The low end of the range.", 0.1, "uniform")
    high = _size("Largest change", "All sizes between are equally likely.", 0.3, "uniform")
    d = _size("Change", "It is taken as certain.", 0.2, "fixed")
    mean = _size("Mean change", "Any size up to 100% is then possible.", 0.2, "max_entropy")
    a = inputs.number("Beta shape a", "The mean change is a / (a + b).", example=2, when=_BETA)
    b = inputs.number("Beta shape b", "A larger a + b means more certainty.", example=8, when=_BETA)
    on = inputs.choice(
        "The change applies to",
        "20% worse turns an MTBF of 100 into 80 on the MTBF, but into 83 on the failure rate.",
        {"mtbf": "The MTBF", "rate": "The failure rate"},
        when=_CHANGING,
        folded=True,
    )

    def fields(self) -> dict[str, Field]:
        fields, ask = super().fields(), asking(self.belief) if self.belief else self.ASKING
        options = {"mtbf": f"The {ask.between}", "rate": "The failure rate"}
        return fields | {"on": replace(fields["on"], help=ask.change_help, options=options)}

    @classmethod
    def load(cls, edit: Editor, name: str, value: Degradation | None) -> None:
        if value is None or value == Degradation.none():
            edit.set(direction="none")
        elif value.programmes:
            edit.write("programmes", pd.DataFrame(value.programmes, columns=list(COLUMNS)))
            edit.set(direction="programmes")
        elif (
            value.family == "scaled_beta"
            or value.low < 0 < value.high
            or (value.family == "uniform" and not value.high and not value.low)
        ):
            edit.set(direction=value)
        else:
            low, high = sorted([abs(value.low), abs(value.high)])
            sizes = {
                "uniform": {"low": low, "high": high},
                "fixed": {"d": low},
                "max_entropy": {"mean": abs(value.mean)},
                "beta": dict(zip("ab", value.size_shapes, strict=True)),
            }
            way = "improvement" if value.mean < 0 else "degradation"
            edit.set(direction=way, family=value.family, on=value.on, **sizes[value.family])

    def uses(self, table: str) -> bool:
        return bool(self.direction == "programmes")

    def left_out(self) -> Iterator[Prompt]:
        if self.tables["programmes"].used and not self.uses("programmes"):
            use = {"Learn the change from them": setting(direction="programmes")}
            yield Prompt("The past programmes that you listed are not counted.", use)

    def compute(self) -> dict[str, Any]:
        value = self.direction if isinstance(self.direction, Degradation) else self._typed()
        return {"value": value, "degraded": self.belief and self.belief.degraded(value)}

    def _typed(self) -> Degradation:
        if self.direction == "none":
            return Degradation.none()
        if self.uses("programmes"):
            return self._learnt()
        better = self.direction == "improvement"
        sign = -1 if better else 1
        if self.family == "fixed":
            return Degradation.fixed(sign * self.d, on=self.on)
        if self.family == "max_entropy":
            return Degradation.max_entropy(sign * self.mean, on=self.on)
        if self.family == "beta":
            return Degradation.beta(self.a, self.b, on=self.on, improvement=better)
        if self.high < self.low:
            raise InputError(f"must be at least the smallest ({percent(self.low)}).", "high")
        try:
            return Degradation.uniform(*sorted([sign * self.low, sign * self.high]), on=self.on)
        except InputError as error:  # the larger size is at fault, whichever end its sign gives it
            raise InputError(error.reason, "high") from None

    def _learnt(self) -> Degradation:
        table = self.tables["programmes"]
        if not table.used:
            raise NotReady(
                f"In “{table.declared.title}”, list every programme that was like this one, with "
                "the results of its last developmental test (DT) and its operational test (OT)."
            )
        for row, cells in enumerate(rows_of(table.read())):
            try:
                checked_programmes({name: [cell] for name, cell in cells.items()})
            except InputError as error:
                reason = error.reason.replace("In row 1,", "cannot be used:")
                raise CellError("programmes", Fault(row, "ot_exposure", reason)) from None
        return Degradation.from_programmes(table.read())

    def show(self) -> View:
        if self.belief is None:
            return View(Message(self.value.describe(), " ".join(self.value.notes)))
        scale, unit = self.belief.scale, self.exposure_unit
        before, after = (one.distribution.median() for one in (self.belief, self.degraded))
        still = self.degraded == self.belief
        change = "stays at" if still else f"goes from {scale.amount(before)} to"
        effect = f"The median {scale.name} {change} {scale.amount(after, unit)}."
        title = f"The {scale.name}, before and after the change"
        content = density_content(
            self.degraded, before=self.belief, marks={}, exposure_unit=unit, title=title
        )
        said = self.value.describe(one_shot=scale.one_shot)
        message = Message(said, " ".join([effect, *self.value.notes]))
        return View(message, plot=Figure(density_figure, content))


class OneShotDegradationPart(DegradationPart):
    ASKING = ASKING[RELIABILITY]
