"""The requirement and the objective, for a belief about an MTBF or about a reliability."""

from typing import Any

import traitlets

from ...core.beliefs.belief import Belief
from ...core.beliefs.reliability import ReliabilityBelief
from ..framework import inputs
from ..framework.fields import Role, Scale
from ..framework.panel import Panel

NEAR_ONE = (0.0001, 99.9999)  # the limits of a reliability, in per cent
_OF_MTBF = {
    "requirement": ("Required MTBF", "The lowest acceptable mean time between failures (MTBF)."),
    "objective": ("Objective MTBF", "What the design aims for, if that is more."),
}
_OF_RELIABILITY = {
    "requirement": ("Required reliability", "The lowest acceptable chance of working."),
    "objective": ("Objective reliability", "What the design aims for, if that is more."),
}


def belief_trait(**options: Any) -> Any:
    kinds = [traitlets.Instance(Belief), traitlets.Instance(ReliabilityBelief)]
    return traitlets.Union(kinds, allow_none=True, default_value=None, **options)


def requirement(example: float = 35, **options: Any) -> inputs.Input:
    return inputs.amount(
        *_OF_MTBF["requirement"], example=example, role=Role.REQUIREMENT, **options
    )


def objective(placeholder: str = "none") -> inputs.Input:
    return inputs.amount(*_OF_MTBF["objective"], example=70, placeholder=placeholder)


def ask_for(panel: Panel, *, reliability: bool) -> None:
    """Have a panel ask for thresholds of a reliability, or of an MTBF. Their values stay."""
    scale = Scale.PERCENT if reliability else Scale.EXPOSURE
    for form in panel.forms.values():
        for name, (label, help) in (_OF_RELIABILITY if reliability else _OF_MTBF).items():
            if name in form.named and form.named[name].scale is not scale:
                values, limits = form.read()[0], NEAR_ONE if reliability else None
                panel.redeclare(name, label=label, help=help, scale=scale, limits=limits)
                if name in values:
                    form.write(form.origin(name), **{name: values[name]})


def follow(panel: Panel, belief: object) -> None:
    """Have a panel ask for thresholds of the kind that this belief is about."""
    if belief is not None:
        ask_for(panel, reliability=isinstance(belief, ReliabilityBelief))
