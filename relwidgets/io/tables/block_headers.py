"""The names that people give the columns of a table of blocks.

These headers are free phrases, such as "MTBF, lower bound (h)". So one fits a role if it has a key
word of that role, and no word that would change its meaning, as "rate" or "repair" would.
"""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..files.sheet import Cell, Column, as_text
from . import headers, opening


class _Words(NamedTuple):
    keys: tuple[str, ...]  # an earlier group is preferred
    harmless: str = ""


_MEASURES = headers.MEASURES.replace(",", "").replace(" age", "")
_COUNTED = "number no nr num n count total observed recorded reported seen relevant chargeable"
_WHERE = "test tests tested testing field service history"
_RANGE = f"mtbf mttf mmbf mdbf bound limit estimate guess case end range expert 5 95 {_MEASURES}"
_PARTS = "block component part assembly lru module item equipment"
ROLES = {
    "failures": _Words(
        ("failures failure fails failed faults breakdowns aborts", "removals events incidents"),
        f"{_COUNTED} {_WHERE} qty",
    ),
    "exposure": _Words(
        (f"exposure duration length runtime odometer {_MEASURES}",),
        f"{_WHERE} total cumulative accumulated operating operation operated op flight flying "
        "flown run running driven logged use fleet",
    ),
    "low": _Words(("low lo lower lowest min minimum pessimistic worst from",), _RANGE),
    "high": _Words(("high hi upper highest max maximum optimistic best to",), _RANGE),
    "evidence": _Words(("evidence",), "words"),
    "redundancy": _Words(("redundancy needs k",), "n out"),
    "quantity": _Words(
        ("quantity qty qpa fitted installed count",), "per system vehicle number parts"
    ),
    "covers": _Words(("covers coverage covered",), "share fraction"),
    "inside": _Words(("inside parent within",), f"{_PARTS} subsystem"),
    "block": _Words((_PARTS, "subsystem sub system unit", "name description"), "name"),
}
_SMALL_WORDS = {"of", "in", "on", "the", "s"}


def rank(header: str, role: str) -> int | None:
    """Return how well a header fits a role, where lower is better, or None if it does not."""
    words = set(headers.words(re.sub(r"[()\[\]]", " ", header)).split()) - _SMALL_WORDS
    keys, harmless = ROLES[role]
    singular = role in ("block", "inside")
    words = {word.removesuffix("s") for word in words} if singular else words
    if words - set(" ".join([*keys, harmless]).split()):
        return None
    return next((place for place, group in enumerate(keys) if words & set(group.split())), None)


def best(role: str, columns: Iterable[Column]) -> list[Column]:
    """Return the columns whose headers fit a role best."""
    ranked = [(place, c) for c in columns if (place := rank(c.header, role)) is not None]
    return [column for place, column in ranked if place == min(other for other, _ in ranked)]


class _Vocabulary(headers.Vocabulary):
    def score(self, cells: Iterable[Cell]) -> int:
        texts = [as_text(cell) for cell in cells if cell != ""][:200]
        fitting = sum(any(rank(text, role) is not None for text in texts) for role in ROLES)
        return super().score(texts) + fitting


def vocabulary(given: Mapping[str, object]) -> headers.Vocabulary:
    """Return what finds the header row. `given` holds the reader's keywords."""
    return _Vocabulary({}, opening.vocabulary(dict.fromkeys(ROLES, ()), given).named)
