"""The fields of a form, and what their text means."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from ...core.errors import InputError
from ...core.wording import literal, quoted

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
_LARGEST = Decimal("1e300")


@dataclass(frozen=True)
class Field:
    """One input. `js/src/shared/fields.ts` describes the attributes that it draws.

    A label that ends in "(%)" makes a number a percentage: its value is the fraction.
    """

    name: str
    label: str
    help: str
    default: Any
    kind: Literal["number", "text", "choice"] = "number"
    slider: tuple[float, float, float] | Literal["log"] | None = None
    placeholder: str = ""  # what leaving it empty means; with none, it may not be empty
    whole: bool = False
    limits: tuple[float, float] | None = None  # in the units shown
    options: Sequence[tuple[str, str]] = ()
    unlisted: Sequence[str] = ()
    compact: bool = False
    when: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def subject(self) -> str:
        """The label without its unit, to start a message with."""
        return re.sub(r" \([^()]*\)$", "", self.label)

    def text(self, value: Any) -> str:
        """What to show for a value. `parse` gives it back exactly."""
        if value is None or isinstance(value, str):
            return value or ""
        if self._percent:
            return f"{Decimal(repr(float(value))).scaleb(2).normalize():f}"
        return literal(value)

    def parse(self, entry: str) -> Any:
        text = entry.strip()
        if self.kind == "text":
            return text
        if self.kind == "choice":
            if text not in dict(self.options):
                known = ", ".join(dict(self.options))
                raise InputError(f"must be one of {known}; got “{text}”.", self.name)
            return text
        if not text and self.placeholder:
            return None
        number = self._number(text.removesuffix("%").rstrip() if self._percent else text)
        if self.limits and not self.limits[0] <= float(number) <= self.limits[1]:
            low, high = (f"{limit:,.10g}{'%' * self._percent}" for limit in self.limits)
            raise InputError(f"must be from {low} to {high}; got {text}.", self.name)
        if abs(number) > _LARGEST:
            raise InputError(f"is too large to compute with; got {quoted(text)}.", self.name)
        if self.whole and number != number.to_integral_value():
            raise InputError(f"must be a whole number; got {text}.", self.name)
        return int(number) if self.whole else float(number.scaleb(-2 * self._percent))

    @property
    def _percent(self) -> bool:
        return self.label.endswith("(%)")

    def _number(self, text: str) -> Decimal:
        if _NUMBER.fullmatch(text):
            return Decimal(text)
        if not text:
            raise InputError("needs a number.", self.name)
        if _NUMBER.fullmatch(text.replace(",", "")):
            raise InputError(
                "has a comma, which could mark thousands or decimals. Drop it, or use a point.",
                self.name,
            )
        raise InputError(f"must be a number; got “{text}”.", self.name)


class Fraction(Field):
    """Takes 0.7 or 70%."""

    def _number(self, text: str) -> Decimal:
        return super()._number(text.removesuffix("%").rstrip()).scaleb(-2 * text.endswith("%"))


class _Label(Field):
    """One of the user's own labels, or None. The mark keeps any label apart from None."""

    def text(self, value: Any) -> str:
        return "" if value is None else f":{value}"

    def parse(self, entry: str) -> Any:
        return entry[1:] if entry else None


def menu_of(name: str, label: str, help: str, none: str, labels: Sequence[str]) -> Field:
    options = [("", none), *((f":{one}", one) for one in labels)]
    return _Label(name, label, help, None, "choice", options=options, compact=True)


def choice(
    name: str,
    label: str,
    help: str,
    *,
    compact: bool = False,
    when: Mapping[str, Sequence[str]] | None = None,
    **options: str,
) -> Field:
    """The first option is the default. Only code can choose "given"."""
    return Field(
        name,
        label,
        help,
        next(iter(options)),
        "choice",
        options=list(options.items()),
        unlisted=["given"],
        compact=compact,
        when=when or {},
    )


def share(
    name: str, label: str, help: str, default: float, low: int, high: int, **more: Any
) -> Field:
    """A probability as a percentage, with a slider from `low` to `high`."""
    more.setdefault("limits", (0.01, 99.99))
    return Field(name, f"{label} (%)", help, default, slider=(low, high, 1), **more)


THRESHOLDS = (
    Field(
        "requirement",
        "Required MTBF ({unit})",
        "The lowest acceptable mean time between failures.",
        35,
    ),
    Field("objective", "Objective MTBF ({unit})", "What the design aims for.", 70),
)
UNIT = Field(
    "exposure_unit",
    "Unit",
    "Hours, miles, cycles… It changes labels, not numbers.",
    "hours",
    kind="text",
)
