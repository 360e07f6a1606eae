"""Declare an input once, in the body of a `Panel`.

    class Tracker(Panel):
        failures = inputs.whole("Failures so far", "In this test alone.", example=0)

That one line gives the trait, the form's field, its help and scale, and its key in a study.
Further keywords are the attributes of `Field`, and `form`, the id of the form that shows it.
"""

import operator
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import traitlets

from .fields import Field, LabelField, Scale, label_options

MAIN_FORM = "main"


class Input(traitlets.TraitType[Any, Any]):
    """A trait with a field. A choice also takes the kinds of object in `holds`, from code."""

    def __init__(
        self,
        label: str,
        help: str,
        *,
        form: str = MAIN_FORM,
        holds: tuple[type, ...] = (),
        field_type: type[Field] = Field,
        **options: Any,
    ) -> None:
        self.field, self.form, self._holds = field_type(label, help, **options), form, holds
        super().__init__(self.field.start, allow_none=True, help=help)

    def class_init(self, cls: type[traitlets.HasTraits], name: str | None) -> None:
        super().class_init(cls, name)
        self.field = replace(self.field, name=name or "")

    def validate(self, obj: Any, value: Any) -> Any:
        try:
            if isinstance(self.field, LabelField):
                return str(value)
            if self.field.kind == "number":
                return operator.index(value) if self.field.whole else float(value)
        except (TypeError, ValueError):
            self.error(obj, value)
        if not isinstance(value, (str, *self._holds)):
            self.error(obj, value)
        return value

    def info(self) -> str:
        if self.field.kind == "number":
            return "a whole number" if self.field.whole else "a number"
        return f"one of {list(self.field.options)}" if self.field.options else "text"


def number(label: str, help: str, **options: Any) -> Input:
    return Input(label, help, **options)


def whole(label: str, help: str, **options: Any) -> Input:
    return Input(label, help, whole=True, **options)


def amount(label: str, help: str, **options: Any) -> Input:
    """Declare an exposure or an MTBF, which is labelled with the user's unit."""
    return Input(label, help, scale=Scale.EXPOSURE, **options)


def fraction(label: str, help: str, **options: Any) -> Input:
    """Declare a share that is typed as 0.7 or as 70%."""
    return Input(label, help, scale=Scale.FRACTION, **options)


def percent(label: str, help: str, slider: tuple[int, int] | None = None, **options: Any) -> Input:
    """Declare a share that is typed as a percentage. Its value is the fraction."""
    options.setdefault("limits", (0.01, 99.99))
    return Input(label, help, scale=Scale.PERCENT, slider=slider and (*slider, 1), **options)


def text(label: str, help: str, **options: Any) -> Input:
    return Input(label, help, kind="text", **{"default": "", **options})


def choice(label: str, help: str, options: Mapping[str, str], **more: Any) -> Input:
    """Declare a choice among values, each with its label. The first is the default."""
    more.setdefault("default", next(iter(options)))
    return Input(label, help, kind="choice", options=options, **more)


def label_menu(label: str, help: str, none: str, **options: Any) -> Input:
    """Declare a menu of labels from the user's data, which `Panel.offer_labels` fills."""
    options |= {"kind": "choice", "compact": True, "options": label_options(none)}
    return Input(label, help, field_type=LabelField, **options)
