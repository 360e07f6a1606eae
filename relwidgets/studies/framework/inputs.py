"""Declare an input or a result once, in the body of a `Part`.

    class Tracking(Part):
        failures = inputs.whole("Failures so far", "In this test alone.", example=0)

That one line gives the entry's key in a study, the form's field with its help, and the widget's
trait. Further keywords are the attributes of `Field` and of `Typed`. Each function is typed as
returning anything, since on an instance the name holds the input's value.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .fields import Field, LabelField, Quantity, label_options
from .scope import Home


class Label(str):
    """The type of an input that takes one of the user's labels. A number is taken as its text."""


@dataclass(frozen=True, kw_only=True)
class Declared:
    """What every input has.

    Attributes
    ----------
    fact
        In an app, the fact that gives its value, such as "requirement.value".
    edits
        Whether setting it from code edits that fact's entry.
    optional
        Whether it is None, and no obstacle, while that fact has not been entered.
    """

    fact: str = ""
    edits: bool = False
    optional: bool = False


@dataclass(frozen=True)
class Typed(Declared):
    """An input with a box or a menu.

    Attributes
    ----------
    holds
        The kinds of object that a choice also takes, from code.
    keeps_number
        Whether a number from code is kept as one, since what its box measures can change.
    """

    field: Field
    home: Home
    holds: tuple[type, ...] = ()
    keeps_number: bool = False


@dataclass(frozen=True)
class Given(Declared):
    """An input that only code or another part can give. `kind` is a type, such as list[Plan]."""

    kind: Any
    default: Any = None


@dataclass(frozen=True)
class Output:
    """A result. If it can be set, the part's `load` turns it back into entries."""

    kind: Any
    settable: bool = False
    default: Any = None  # of its trait, until there is an answer


def given(kind: Any, default: Any = None, **options: Any) -> Any:
    return Given(kind, default, **options)


def output(kind: Any, **options: Any) -> Any:
    return Output(kind, **options)


def number(label: str, help: str, field_type: type[Field] = Field, **options: Any) -> Any:
    names = ("fact", "edits", "holds", "keeps_number")
    own = {name: options.pop(name) for name in names if name in options}
    home = options.pop("home", Home())
    return Typed(field_type(label, help, **options), home, **own)


def whole(label: str, help: str, **options: Any) -> Any:
    return number(label, help, whole=True, **options)


def amount(label: str, help: str, **options: Any) -> Any:
    """Declare an exposure or an MTBF, which is labelled with the user's unit."""
    return number(label, help, quantity=Quantity.EXPOSURE, **options)


def fraction(label: str, help: str, **options: Any) -> Any:
    """Declare a share that is typed as 0.7 or as 70%."""
    return number(label, help, quantity=Quantity.FRACTION, **options)


def percent(label: str, help: str, slider: tuple[int, int] | None = None, **options: Any) -> Any:
    """Declare a share that is typed as a percentage. Its value is the fraction."""
    options.setdefault("limits", (0.01, 99.99))
    return number(label, help, quantity=Quantity.PERCENT, slider=slider and (*slider, 1), **options)


def text(label: str, help: str, **options: Any) -> Any:
    return number(label, help, kind="text", **{"default": "", **options})


def choice(label: str, help: str, options: Mapping[str, str], **more: Any) -> Any:
    """Declare a choice among values, each with its label. The first is the default."""
    more.setdefault("default", next(iter(options)))
    return number(label, help, kind="choice", options=options, **more)


def label_menu(label: str, help: str, none: str, **options: Any) -> Any:
    """Declare a menu of labels from the user's data, which the part's `fields` fills."""
    options |= {"kind": "choice", "compact": True, "options": label_options(none)}
    return number(label, help, LabelField, **options)
