"""Numbers as a reader should see them."""

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from typing import Literal

Rounding = Literal["nearest", "up", "down"]
_MODES = {"nearest": ROUND_HALF_EVEN, "up": ROUND_CEILING, "down": ROUND_FLOOR}
_MOST_LISTED = 5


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
    """An exposure or an MTBF with its unit, if it has one."""
    text = figure(value, digits, rounding)
    return f"{text} {exposure_unit}" if exposure_unit and math.isfinite(value) else text


def stated(value: float, exposure_unit: str = "") -> str:
    """An amount that the user gave, with all of its digits."""
    return amount(value, exposure_unit, digits=10)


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


def literal(value: float) -> str:
    """Python for exactly this number."""
    return repr(float(value)).removesuffix(".0")
