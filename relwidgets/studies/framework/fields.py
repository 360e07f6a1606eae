"""What one box of a form, or one column of a grid, asks for; and what its text means."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from typing import Any, Literal

from ...core.errors import InputError
from ...core.wording import literal, quoted
from . import numerals

MAIN_FORM = "main"
FROM_CODE = "*"  # the text of a choice while code has set it to something that cannot be typed
_LARGEST = Decimal("1e300")
_ABBREVIATIONS = {
    "hour": ("h", "hr"),
    "mile": ("mi",),
    "kilometre": ("km", "kilometer"),
    "day": ("d",),
    "minute": ("min",),
    "cycle": ("cyc",),
    "round": ("rd",),
}


class Quantity(Enum):
    """What a number is measured in."""

    PLAIN = auto()
    EXPOSURE = auto()  # the user's unit, such as hours
    PERCENT = auto()  # typed as 20, and held as 0.2
    FRACTION = auto()  # typed as 0.7 or as 70%


class Role(Enum):
    """What an input is to the answer, which decides what happens while it is an example's."""

    SETTING = auto()
    REQUIREMENT = auto()  # no verdict on the example's is given with the user's evidence
    EVIDENCE = auto()
    RESULT = auto()  # of the test being planned: the example's is shown only with the example
    VIEW = auto()  # changes only what is shown


@dataclass(frozen=True)
class Field:
    """One input. `js/src/shared/fields.ts` draws it from `drawn()`.

    Attributes
    ----------
    default
        The value on a blank page: a convention, or None to leave the box empty.
    example
        A made-up value that a widget opens on, where that is not `default`.
    older
        The value for a study saved before this input existed, where that is not `default`.
    placeholder
        What leaving the box empty means. With none, it must be filled.
    limits
        The lowest and highest numbers, as they are typed.
    options
        The label of each choice, by its value.
    when
        The field is in use only while each of these others has one of these values. Where no
        values are listed, the other must only be filled in.
    folded
        Few need it, so it goes under "More settings".
    form
        The id of the form that shows it.
    offered
        Whether that form shows it. It is false for an entry whose box is in another widget.
    code_label
        What a choice shows while it holds an object that cannot be typed.
    """

    label: str
    help: str
    name: str = ""
    kind: Literal["number", "text", "choice", "ticks"] = "number"
    default: Any = None
    example: Any = None
    older: Any = None
    quantity: Quantity = Quantity.PLAIN
    role: Role = Role.SETTING
    placeholder: str = ""
    whole: bool = False
    limits: tuple[float, float] | None = None
    slider: tuple[float, float, float] | Literal["log"] | None = None
    options: Mapping[str, str] = field(default_factory=dict)
    compact: bool = False
    when: Mapping[str, Sequence[str]] = field(default_factory=dict)
    folded: bool = False
    form: str = MAIN_FORM
    offered: bool = True
    code_label: str = "As set in code"

    @property
    def start(self) -> Any:
        """The value that a widget opens on."""
        return self.default if self.example is None else self.example

    @property
    def required(self) -> bool:
        return self.kind == "number" and not self.placeholder

    def is_in_use(self, entries: Mapping[str, str]) -> bool:
        return all(
            entries.get(other) in wanted if wanted else entries.get(other, "").strip()
            for other, wanted in self.when.items()
        )

    def caption(self, exposure_unit: str) -> str:
        """Return the label with its unit."""
        unit = {Quantity.EXPOSURE: exposure_unit, Quantity.PERCENT: "%"}.get(self.quantity)
        return f"{self.label} ({unit})" if unit else self.label

    def drawn(self) -> dict[str, Any]:
        """Return what the browser needs to draw it."""
        names = ("name", "kind", "help", "placeholder", "slider", "compact", "when", "folded")
        return {name: getattr(self, name) for name in names} | {
            "label": self.caption("{unit}"),
            "options": list(self.options.items()),
            "code_label": self.code_label,
        }

    def text(self, value: Any, decimal: str = ".") -> str:
        """Return what to show for a value. `parse` gives the value back exactly."""
        if value is None or isinstance(value, str):
            return value or ""
        text = literal(value)
        if self.quantity is Quantity.PERCENT:
            shown = Decimal(repr(float(value))).scaleb(2).normalize()
            text = f"{shown:f}%" if 0 < abs(shown) < 1 else f"{shown:f}"
        return text if decimal == "." else numerals.for_any_locale(text, ".")

    def respelt(self, text: str, start: str, end: str) -> str:
        """Return text that means under the decimal mark `end` what this means under `start`."""
        differs = self.kind == "number" and start != end
        return numerals.for_any_locale(text, start) if differs else text

    def as_seen(self, text: str) -> str:
        """Return an entry as the user sees it."""
        text = text.strip()
        if self.kind == "choice":
            return self.code_label if text == FROM_CODE else self.options.get(text, text)
        return text or self.placeholder

    def parse(self, entry: str, decimal: str = ".", exposure_unit: str = "") -> Any:
        """Return the value of what was typed, or raise an InputError that names this field."""
        text = entry.strip()
        if self.kind in ("text", "ticks"):
            return text
        if self.kind == "choice":
            if text not in self.options:
                known = ", ".join(self.options)
                raise InputError(f"must be one of {known}; got {quoted(text)}.", self.name)
            return text
        if not text and self.placeholder:
            return None
        number, percent = (
            self._number(text, decimal, exposure_unit),
            self.quantity is Quantity.PERCENT,
        )
        if self.limits and not self.limits[0] <= float(number) <= self.limits[1]:
            low, high = (f"{limit:,.10g}{'%' if percent else ''}" for limit in self.limits)
            raise InputError(f"must be from {low} to {high}; got {text}.", self.name)
        if abs(number) > _LARGEST:
            raise InputError(f"is too large to compute with; got {quoted(text)}.", self.name)
        if self.whole and number != number.to_integral_value():
            raise InputError(f"must be a whole number; got {text}.", self.name)
        return int(number) if self.whole else float(number.scaleb(-2) if percent else number)

    def _number(self, text: str, decimal: str, exposure_unit: str) -> Decimal:
        """Return the number on the scale that it is typed in."""
        if not text:
            raise InputError("needs a number.", self.name)
        numeral = numerals.read(text, decimal)
        if numeral is None:
            raise InputError(f"must be a number; got {quoted(text)}.", self.name)
        number, suffix, _ = numeral
        if suffix == "%" and self.quantity in (Quantity.PERCENT, Quantity.FRACTION):
            return number if self.quantity is Quantity.PERCENT else number.scaleb(-2)
        if suffix:
            self._check_word(suffix, text, exposure_unit)
        if self.quantity is Quantity.PERCENT and 0 < abs(number) < 1:
            meant = f"{number.scaleb(2).normalize():f}"
            raise InputError(
                f"is a percentage, so {text} could mean {meant}% or {text}%. Type {meant}, or "
                f"type {text}% with its sign.",
                self.name,
            )
        return number

    def _check_word(self, suffix: str, text: str, exposure_unit: str) -> None:
        """A word after the number must say what the box already counts: nothing is converted."""
        word = _stem(suffix)
        if self.quantity is Quantity.EXPOSURE and exposure_unit:
            if word not in {_stem(one) for one in (exposure_unit, *exposure_unit.split())}:
                raise InputError(
                    f"is in {exposure_unit}; got {quoted(text)}. No number is converted, so give "
                    f"it in {exposure_unit}, or change “Unit”.",
                    self.name,
                )
        elif self.quantity is Quantity.EXPOSURE:
            raise InputError(f"has no unit yet; got {quoted(text)}. Fill in “Unit”.", self.name)
        elif word not in {_stem(one) for one in re.findall(r"\w{3,}", self.label)}:
            raise InputError(f"must be a number; got {quoted(text)}.", self.name)


@dataclass(frozen=True)
class LabelField(Field):
    """A menu of the user's own labels, or None. A colon keeps any label apart from None."""

    def text(self, value: Any, decimal: str = ".") -> str:
        return "" if value is None else f":{value}"

    def parse(self, entry: str, decimal: str = ".", exposure_unit: str = "") -> Any:
        return entry[1:] if entry else None


def label_options(none: str, labels: Sequence[str] = ()) -> dict[str, str]:
    """Return the options of a `LabelField`. `none` words the choice of no label."""
    return {"": none} | {f":{label}": label for label in labels}


def _stem(word: str) -> str:
    singular = word.casefold().removesuffix(".").removesuffix("s")
    return next((full for full, short in _ABBREVIATIONS.items() if singular in short), singular)
