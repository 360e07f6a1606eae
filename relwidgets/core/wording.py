"""Numbers as a reader should see them, and sentences that are given their unit later."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from typing import Literal, Self, overload

from .cautions import Caution

Rounding = Literal["nearest", "up", "down"]
_MODES = {"nearest": ROUND_HALF_EVEN, "up": ROUND_CEILING, "down": ROUND_FLOOR}
_MOST_LISTED = 5
_SAID_WITH_A_VOWEL = r"8|1[18](?!\d)"


class Phrase(str):
    """Text that remembers where the unit of exposure belongs, for `in_unit` to put it there.

    A note or a caution is written before the unit is known. `amount` and `stated` return a phrase
    when they are given no unit. Build on it with `+` or `joined`: an f-string makes it plain text.
    """

    pieces: tuple[str, ...]  # the unit follows each but the last

    def __new__(cls, bare: str, pieces: Sequence[str]) -> Self:
        phrase = super().__new__(cls, bare)
        phrase.pieces = tuple(pieces)
        return phrase

    def __reduce__(self) -> tuple[type[Self], tuple[str, tuple[str, ...]]]:
        return type(self), (str(self), self.pieces)

    def __add__(self, other: str) -> str:
        return joined("", [self, other])

    def __radd__(self, other: str) -> str:
        return joined("", [other, self])


def joined(separator: str, texts: Iterable[str]) -> str:
    """Return `separator.join(texts)`, keeping the places of the unit."""
    parts, pieces = [one.text if isinstance(one, Caution) else one for one in texts], [""]
    for place, part in enumerate(parts):
        first, *rest = part.pieces if isinstance(part, Phrase) else (part,)
        pieces[-1] += f"{separator}{first}" if place else first
        pieces += rest
    bare = separator.join(parts)
    return Phrase(bare, pieces) if len(pieces) > 1 else bare


def with_opening(text: str, change: Callable[[str], str]) -> str:
    """Change the first words of a text, keeping the places of the unit."""
    if not isinstance(text, Phrase):
        return change(text)
    return Phrase(change(str(text)), [change(text.pieces[0]), *text.pieces[1:]])


@overload
def in_unit(text: Caution, exposure_unit: str) -> Caution: ...
@overload
def in_unit(text: str, exposure_unit: str) -> str: ...
def in_unit(text: str, exposure_unit: str) -> str:
    """Return a note or a caution with the unit after each length. Plain text is unchanged."""
    if exposure_unit and isinstance(text, Caution) and isinstance(text.text, Phrase):
        return Caution(text.code, in_unit(text.text, exposure_unit))
    if exposure_unit and isinstance(text, Phrase):
        return f" {exposure_unit}".join(text.pieces)
    return text


def exposure_of(length: str) -> str:
    """'an exposure of 500', which becomes '500 miles' once the unit is known."""
    return (
        Phrase(f"an exposure of {length}", length.pieces) if isinstance(length, Phrase) else length
    )


def figure(value: float, digits: int = 4, rounding: Rounding = "nearest") -> str:
    """`digits` significant digits, but every digit before the point."""
    if math.isinf(value):
        return "infinite"
    if value == 0:
        return "0"
    exact = Decimal(f"{value:.13g}")  # so that float noise is not rounded up
    last = exact.adjusted() - digits + 1
    if not 1e-6 <= abs(value) < 1e12:
        return f"{float(exact.quantize(Decimal(1).scaleb(last), _MODES[rounding])):g}"
    text = f"{exact.quantize(Decimal(1).scaleb(min(last, 0)), _MODES[rounding]):,f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def amount(
    value: float, exposure_unit: str, digits: int = 4, rounding: Rounding = "nearest"
) -> str:
    """An exposure or an MTBF with its unit, or else with a place kept for it."""
    text = figure(value, digits, rounding)
    if not math.isfinite(value):
        return text
    return f"{text} {exposure_unit}" if exposure_unit else Phrase(text, (text, ""))


def stated(value: float, exposure_unit: str = "") -> str:
    """An amount that the user gave, with all of its digits."""
    return amount(value, exposure_unit, digits=10)


def in_full(value: float) -> str:
    """A number that the user gave and that takes no unit, such as a rate or a cell of a file."""
    return figure(value, digits=10)


def length_of(value: float, exposure_unit: str = "", rounding: Rounding = "up") -> str:
    """A test's length, which must read the same wherever it is shown.

    One that was computed is rounded to the side that keeps the risk. One with few digits was typed
    or scheduled, and keeps them all.
    """
    if float(f"{value:.7g}") == value:
        return stated(value, exposure_unit)
    return amount(value, exposure_unit, rounding=rounding)


def mean_length(value: float, exposure_unit: str = "") -> str:
    """The length of a test on average, which nobody has to run exactly."""
    return amount(value, exposure_unit, 3)


def chance(probability: float) -> str:
    """A computed probability, never rounded to certainty."""
    if probability < 0.001:
        return "<0.1%"
    if probability > 0.999:
        return ">99.9%"
    return f"{100 * probability:.1f}%"


def reliability_of(value: float) -> str:
    """A computed reliability, with two digits of whichever of it and its rest is the smaller."""
    if not 0 < value < 1:
        return f"{100 * value:.0f}%"
    places = min(12, max(1, -math.floor(math.log10(min(value, 1 - value))) - 1))
    return f"{100 * value:.{places}f}%"


def percent(fraction: float) -> str:
    """A fraction that the user gave."""
    return f"{figure(100 * fraction, 6)}%"


def counted(number: float, noun: str) -> str:
    """'1 unit', '2.5 failures'."""
    text = figure(number, 3)
    return f"{text} {noun}" if text == "1" else f"{text} {noun}s"


def failure_count(failures: float) -> str:
    return counted(failures, "failure")


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"


def listing(items: Iterable[str]) -> str:
    """'a, b and c', cut short if it is long."""
    texts = list(items)
    if len(texts) > _MOST_LISTED + 1:
        texts = [*texts[:_MOST_LISTED], f"{len(texts) - _MOST_LISTED:,} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def named(names: Iterable[str]) -> str:
    return listing(map(quoted, names))


def with_a(number: str) -> str:
    """Put "a" or "an" before a number under 1,000, as it is spoken."""
    return f"{'an' if re.match(_SAID_WITH_A_VOWEL, number) else 'a'} {number}"


def likeness(name: str) -> str:
    """What is left of a name without its case and spacing."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def literal(value: float) -> str:
    """Python for exactly this number."""
    return repr(float(value)).removesuffix(".0")
