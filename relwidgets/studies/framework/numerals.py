"""Numbers as people write them: "18,500", "18 500", "0,7", "32.1%" and "1200 hours".

`decimal` is the decimal mark of the browser's locale. It decides only the texts that can be read
both ways, which are those like "18,500": one mark, with exactly three digits after it.
"""

import re
from decimal import Decimal
from typing import NamedTuple

_WRITTEN = re.compile(
    r"(?P<sign>[+\-−]?)(?P<digits>[.,]?\d(?:[\d.,]|[\s'’](?=\d))*)"
    r"(?P<power>[eE][+-]?\d{1,3})?\s*(?P<suffix>%|[^\W\d_].*)?",
)
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
# Groups of three, or of two as in India's 1,20,000.
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<mark>\D)(?:\d{2,3}(?P=mark))*\d{3}")


class Numeral(NamedTuple):
    """A number, what followed it, and whether another locale would read it differently."""

    number: Decimal
    suffix: str
    two_ways: bool


def read(text: str, decimal: str = ".") -> Numeral | None:
    """Return what the text says, or None if it is not a number."""
    written = _WRITTEN.fullmatch(text.strip())
    if written is None:
        return None
    digits, power = written["digits"], written["power"] or ""
    two_ways = bool(_TWO_WAYS.fullmatch(digits)) and not power
    if two_ways:
        whole, _, fraction = digits.partition(decimal)
    elif _GROUPED.fullmatch(digits) and not _TWO_WAYS.fullmatch(digits):
        whole, fraction = digits, ""
    else:
        last = max(digits.rfind("."), digits.rfind(","))
        whole, fraction = (digits, "") if last < 0 else (digits[:last], digits[last + 1 :])
        if last >= 0 and digits[last] in whole:
            return None
    if whole and not (whole.isdecimal() or _GROUPED.fullmatch(whole)):
        return None
    if fraction and not fraction.isdecimal():
        return None
    sign = "-" if written["sign"] in ("-", "−") else ""
    plain = re.sub(r"\D", "", whole) or "0"
    return Numeral(Decimal(f"{sign}{plain}.{fraction}{power}"), written["suffix"] or "", two_ways)


def for_any_locale(text: str, decimal: str) -> str:
    """Return text that means in every locale what this text means in one with this mark."""
    numeral = read(text, decimal)
    if numeral is None or not numeral.two_ways:
        return text
    return _TWO_WAYS.sub(
        lambda digits: digits[0] + "0" if decimal in digits[0] else re.sub(r"\D", " ", digits[0]),
        text,
        count=1,
    )


def reading(text: str, decimal: str) -> str:
    """Say how a doubtful number was read. Return "" if there is no doubt."""
    numeral = read(text, decimal)
    if numeral is None or not numeral.two_ways or ("," not in text and decimal == "."):
        return ""
    if decimal in text:
        grouped = for_any_locale(text, ".,".replace(decimal, ""))
        return f"Read as a decimal, under {int(numeral.number) + 1}. For thousands, type {grouped}."
    return f"Read as {numeral.number:f}. For a decimal, use “{decimal}”."
