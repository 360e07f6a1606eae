"""The text of a requirement's cells, as in "Score: OMF, EFF; Chargeability: Hardware"."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from ...core.errors import InputError
from ...core.wording import quoted
from ..framework import numerals

KINDS = {"operational": "Operational: repairs and delays", "inherent": "Inherent: repairs only"}
_EXAMPLES = {
    "keep": "Score: OMF, EFF; Chargeability: Hardware",
    "variants": "Cargo: 60; Tanker: 40",
    "planned": "DT1: 1500; DT2: 2000",
}
_IN_QUOTES = r'"(?:[^"]|"")*"'


def _split(text: str, marks: str) -> list[str]:
    """Split text at each of these marks that is not inside quotes."""
    found = (one for one in re.finditer(f"{_IN_QUOTES}|([{marks}])", text) if one[1])
    cuts = [-1, *(one.start() for one in found), len(text)]
    return [text[start + 1 : end].strip() for start, end in pairwise(cuts)]


def _plain(text: str) -> str:
    return text[1:-1].replace('""', '"') if re.fullmatch(_IN_QUOTES, text) else text


def _safe(text: str, marks: str = ",;:=") -> str:
    needs = not text or text != text.strip() or any(mark in text for mark in f'{marks}"')
    return '"{}"'.format(text.replace('"', '""')) if needs else text


def _pairs(column: str, text: str) -> dict[str, str]:
    parts = [_split(part, ":=") for part in _split(text, ";") if part]
    pairs = {_plain(own[0]): own[1] for own in parts if len(own) == 2}
    if len(pairs) < len(parts):
        example = quoted(_EXAMPLES[column])
        raise InputError(f"Write {quoted(text)} as in {example}, with each name once.")
    return pairs


def rule_in(text: str) -> dict[str, list[str]]:
    """Return the values that count in each column."""
    pairs = _pairs("keep", text).items()
    return {header: [_plain(one) for one in _split(own, ",") if one] for header, own in pairs}


def rule_text(rule: Mapping[str, Sequence[str]]) -> str:
    return "; ".join(f"{_safe(k)}: {', '.join(map(_safe, own))}" for k, own in rule.items())


def figures_in(column: str, text: str) -> dict[str, str]:
    """Return the text of each phase's or variant's figure. A variant alone has all of the use."""
    if column == "variants" and text.strip() and len(_split(text, ":=;")) == 1:
        return {_plain(text.strip()): "100"}
    return {name: _plain(own) for name, own in _pairs(column, text).items()}


def figures_text(figures: Mapping[str, str]) -> str:
    given = ((name, own) for name, own in figures.items() if own.strip())
    return "; ".join(f"{_safe(name)}: {_safe(own, ';:=')}" for name, own in given)


def _numbers(column: str, text: str, decimal: str) -> dict[str, float]:
    found = {}
    for name, own in figures_in(column, text).items():
        if (numeral := numerals.read(own, decimal)) is None or numeral[1] not in ("", "%"):
            example = quoted(_EXAMPLES[column])
            raise InputError(f"{quoted(own)} is not a number. Write it as in {example}.")
        found[name] = float(numeral[0])
    return found


def keywords(row: Mapping[str, Any], per_hour: float | None, decimal: str) -> dict[str, Any]:
    """Return the keywords of `Programme.requiring` for a row."""
    found: dict[str, Any] = {"mtbf": row["mtbf"], "keep": rule_in(row["keep"])}
    found |= {column: _numbers(column, row[column], decimal) for column in ("variants", "planned")}
    found = {name: value for name, value in found.items() if value not in (None, {})}
    if row["availability"] is None:
        return found
    if (kind := row["kind"].casefold() or "operational") not in KINDS:
        raise InputError("Its kind must be “operational” or “inherent”.")
    if per_hour is None:
        raise InputError("An availability needs “Use in an hour”. Enter that too.")
    if planned := found.get("planned"):
        if not all(1 <= own < 100 for own in planned.values()):
            raise InputError("Its growth curve must be in percent, from 1 to below 100.")
        found["planned"] = {phase: own / 100 for phase, own in planned.items()}
    own = {"availability": row["availability"], "per_hour": per_hour}
    return found | own | {"delays": kind == "operational"}
