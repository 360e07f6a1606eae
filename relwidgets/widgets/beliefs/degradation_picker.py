"""Choose how reliability will change, and see what that does to a belief."""

from typing import Any

import traitlets

from ...core.beliefs.degradation import Degradation
from ...core.beliefs.measure import Measure
from ...core.errors import InputError
from ...core.wording import percent
from ...plots.density import density_content, density_figure
from ..framework import inputs
from ..framework.elements.plot import Plot
from ..framework.panel import Panel
from .thresholds import belief_trait

_CHANGING = {"direction": ["degradation", "improvement"]}
_BETA = _CHANGING | {"family": ["beta"]}


def _size(label: str, help: str, example: float, family: str) -> inputs.Input:
    when = _CHANGING | {"family": [family]}
    return inputs.percent(label, help, (0, 95), example=example, limits=(0, 900), when=when)


class DegradationPicker(Panel):
    """Asks how much worse or better the system will be, and applies that change to a belief.

    Parameters
    ----------
    value : Degradation, optional
        The change to open on.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Degradation
        The change that the inputs describe.
    belief : Belief or ReliabilityBelief or None
        The belief before the change.
    degraded : Belief or ReliabilityBelief or None
        The belief after it. Read-only.

    Examples
    --------
    >>> earlier = rw.Belief.from_test(failures=7, exposure=329)
    >>> picker = rw.widgets.DegradationPicker(rw.Degradation.fixed(0.2), belief=earlier)
    >>> round(picker.degraded.mtbf.median() / earlier.mtbf.median(), 2)
    0.8
    """

    _FORM_TITLE = "Change since then"
    _TITLE = "What the change does"

    value = traitlets.Instance(Degradation, allow_none=True)
    belief = belief_trait()
    degraded = belief_trait(read_only=True)
    direction = inputs.choice(
        "Reliability in the coming test will be",
        "Real crews and conditions usually make it worse.",
        {"degradation": "Worse", "none": "The same", "improvement": "Better"},
        default="none",
        example="degradation",
        holds=(Degradation,),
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

    def __init__(self, value: Degradation | None = None, **traits: Any) -> None:
        self._plot = Plot(density_figure)
        super().__init__([self._plot], {**traits, "value": value})

    def speak_of_trials(self) -> None:
        """Word the form for a system that works or fails once."""
        self.redeclare(
            "on",
            help="20% worse turns one failure in 100 trials into one in 80 on the trials between "
            "failures, but into one in 83 on the failure rate.",
            options={"mtbf": "The trials between failures", "rate": "The failure rate"},
        )

    def _received(self, name: str, value: Any) -> None:
        if name == "belief" and value is not None and Measure(value).one_shot:
            self.speak_of_trials()
        super()._received(name, value)

    def _load(self, value: Degradation | None) -> None:
        if value is None or value == Degradation.none():
            self.direction = "none"
        elif (
            value.family == "scaled_beta"
            or value.low < 0 < value.high
            or (value.family == "uniform" and not value.high and not value.low)
        ):
            self.direction = value
        else:
            low, high = sorted([abs(value.low), abs(value.high)])
            sizes = {
                "uniform": {"low": low, "high": high},
                "fixed": {"d": low},
                "max_entropy": {"mean": abs(value.mean)},
                "beta": dict(zip("ab", value.size_shapes, strict=True)),
            }
            way = "improvement" if value.mean < 0 else "degradation"
            self.update(direction=way, family=value.family, on=value.on, **sizes[value.family])

    def _compute(self) -> dict[str, Any]:
        value = self.direction if isinstance(self.direction, Degradation) else self._typed()
        return {"value": value, "degraded": self.belief and self.belief.degraded(value)}

    def _typed(self) -> Degradation:
        if self.direction == "none":
            return Degradation.none()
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

    def _draw(self) -> None:
        assert self.value is not None
        exposure_unit = self.exposure_unit
        self._plot.shown = self.belief is not None
        if self.belief is None:
            self.notice.say(self.value.describe(), " ".join(self.value.notes))
            return
        measure = Measure(self.belief)
        before, after = (Measure(one).distribution.median() for one in (self.belief, self.degraded))
        change = (
            "stays at" if self.degraded == self.belief else f"goes from {measure.amount(before)} to"
        )
        effect = f"The median {measure.name} {change} {measure.amount(after, exposure_unit)}."
        change = self.value.describe(one_shot=measure.one_shot)
        self.notice.say(change, " ".join([effect, *self.value.notes]))
        title = f"The {measure.name}, before and after the change"
        self._plot.show(
            density_content(
                self.degraded,
                before=self.belief,
                marks={},
                exposure_unit=exposure_unit,
                title=title,
            )
        )
