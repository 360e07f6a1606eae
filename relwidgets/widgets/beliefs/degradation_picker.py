"""Choose how reliability will change, and see what that does to a belief."""

from typing import Any

import traitlets

from ...core.beliefs.degradation import Degradation
from ...core.beliefs.measure import Measure
from ...core.errors import InputError
from ...core.wording import percent
from ...plots.density import density_content, density_figure
from ..framework.fields import Field, share
from ..framework.form import Form
from ..framework.panel import Panel
from ..framework.plot import Plot
from .thresholds import belief_trait

_CHANGING = {"direction": ["degradation", "improvement"]}


def _size(name: str, label: str, help: str, default: float, family: str) -> Field:
    when = _CHANGING | {"family": [family]}
    return share(name, label, help, default, 0, 95, limits=(0, 900), when=when)


_FIELDS = (
    Field(
        "direction",
        "Reliability in the coming test will be",
        "Real crews and conditions usually make it worse.",
        "degradation",
        kind="choice",
        options=[
            ("degradation", "Worse"),
            ("none", "The same"),
            ("improvement", "Better"),
            ("given", "As set in code"),
        ],
        unlisted=["given"],
    ),
    Field(
        "family",
        "What you know",
        "About the size of the change.",
        "uniform",
        kind="choice",
        compact=True,
        options=[
            ("uniform", "A range"),
            ("fixed", "Its exact size"),
            ("max_entropy", "Only its mean"),
            ("beta", "A beta distribution"),
        ],
        when=_CHANGING,
    ),
    _size("low", "Smallest change", "The low end of the range.", 0.1, "uniform"),
    _size("high", "Largest change", "All sizes between are equally likely.", 0.3, "uniform"),
    _size("d", "Change", "Taken as certain.", 0.2, "fixed"),
    _size("mean", "Mean change", "Spread over 0 to 100% by maximum entropy.", 0.2, "max_entropy"),
    Field(
        "a",
        "Beta shape a",
        "The mean change is a / (a + b).",
        2,
        when=_CHANGING | {"family": ["beta"]},
    ),
    Field(
        "b",
        "Beta shape b",
        "A larger a + b means more certainty.",
        8,
        when=_CHANGING | {"family": ["beta"]},
    ),
    Field(
        "on",
        "The change applies to",
        "20% worse turns an MTBF of 100 into 80 on the MTBF, but into 83 on the failure rate.",
        "mtbf",
        kind="choice",
        options=[("mtbf", "The MTBF"), ("rate", "The failure rate")],
        when=_CHANGING,
    ),
)


class DegradationPicker(Panel):
    """Builds a `Degradation`, and applies it to `belief` if there is one.

    Attributes:
        value: The degradation.
        belief: The belief before the change.
        degraded: The belief after it. Read-only.
    """

    _INPUTS = ("belief",)

    value = traitlets.Instance(Degradation)
    belief = belief_trait()
    degraded = belief_trait(read_only=True)

    def __init__(self, value: Degradation | None = None, **traits: Any) -> None:
        self._given: Degradation | None = None
        self._plot = Plot(density_figure())
        super().__init__(
            Form("Change since then", _FIELDS),
            [self._plot],
            {**traits, "value": value},
            title="What the change does",
        )

    def _load(self, value: Degradation) -> None:
        if value == Degradation.none():
            self._write(direction="none")
        elif (
            value.family == "scaled_beta"
            or value.low < 0 < value.high
            or (value.family == "uniform" and not value.high and not value.low)
        ):
            self._given = value
            self._write(direction="given")
        else:
            low, high = sorted([abs(value.low), abs(value.high)])
            sizes = {
                "uniform": {"low": low, "high": high},
                "fixed": {"d": low},
                "max_entropy": {"mean": abs(value.mean)},
                "beta": dict(zip("ab", value.size_shapes, strict=True)),
            }
            direction = "improvement" if value.mean < 0 else "degradation"
            self._write(
                direction=direction, family=value.family, on=value.on, **sizes[value.family]
            )

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        value = self._given if entries["direction"] == "given" else _degradation(entries)
        return {"value": value, "degraded": self.belief and value and self.belief.degraded(value)}

    def _draw(self, entries: dict[str, Any]) -> None:
        unit = self.exposure_unit
        self._plot.shown = self.belief is not None
        if self.belief is None or self.degraded is None:
            self._notice.say(self.value.describe(), " ".join(self.value.notes))
            return
        measure = Measure(self.belief)
        before, after = (Measure(one).distribution.median() for one in (self.belief, self.degraded))
        change = (
            "stays at" if self.degraded == self.belief else f"goes from {measure.amount(before)} to"
        )
        effect = f"The median {measure.name} {change} {measure.amount(after, unit)}."
        if measure.one_shot:
            effect += (
                " For a reliability R, the failure rate is -log R, and the MTBF is 1 over that."
            )
        self._notice.say(self.value.describe(), " ".join([effect, *self.value.notes]))
        self._plot.show(
            density_content(
                self.degraded,
                before=self.belief,
                marks={},
                exposure_unit=unit,
                title=f"The {measure.name}, before and after the change",
            )
        )


def _degradation(entries: dict[str, Any]) -> Degradation:
    if entries["direction"] == "none":
        return Degradation.none()
    family, on, better = entries["family"], entries["on"], entries["direction"] == "improvement"
    sign = -1 if better else 1
    if family == "fixed":
        return Degradation.fixed(sign * entries["d"], on=on)
    if family == "max_entropy":
        return Degradation.max_entropy(sign * entries["mean"], on=on)
    if family == "beta":
        return Degradation.beta(entries["a"], entries["b"], on=on, improvement=better)
    low, high = entries["low"], entries["high"]
    if high < low:
        raise InputError(f"must be at least the smallest ({percent(low)}).", "high")
    try:
        return Degradation.uniform(*sorted([sign * low, sign * high]), on=on)
    except InputError as error:  # the larger size is at fault, whichever end its sign puts it at
        raise InputError(error.reason, "high") from None
