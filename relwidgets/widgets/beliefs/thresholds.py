"""For widgets that take a belief about an MTBF or about a reliability."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import traitlets

from ...core.beliefs.belief import Belief
from ...core.beliefs.reliability import ReliabilityBelief
from ..framework.fields import Field
from ..framework.form import Form

_FOR_RELIABILITY = {
    "requirement": ("Required reliability (%)", "The lowest acceptable chance of working."),
    "objective": ("Objective reliability (%)", "What the design aims for."),
}


def belief_trait(**options: Any) -> Any:
    kinds = [traitlets.Instance(Belief), traitlets.Instance(ReliabilityBelief)]
    return traitlets.Union(kinds, allow_none=True, default_value=None, **options)


def suit(form: Form, fields: Sequence[Field], change: traitlets.Bunch) -> None:
    """When the kind of belief changes, ask for thresholds of that kind. Their values stay."""
    one_shot = isinstance(change.new, ReliabilityBelief)
    if change.new is None or one_shot == form.named["requirement"].label.endswith("(%)"):
        return
    values = form.read()[0]
    if one_shot:
        fields = [
            replace(f, label=words[0], help=words[1], limits=(0.0001, 99.9999))
            if (words := _FOR_RELIABILITY.get(f.name))
            else f
            for f in fields
        ]
    form.define(fields, form.entries)
    form.write(**{name: values[name] for name in _FOR_RELIABILITY if name in values})
