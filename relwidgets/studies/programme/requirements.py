"""The table of requirements, and the keywords that each of its rows stands for."""

import re
from typing import Any

from ...core.errors import InputError
from ...core.wording import quoted
from ..framework import numerals
from ..framework.fields import Field, Quantity, Role
from ..framework.tables import TableInput

_KINDS = {"operational": True, "inherent": False}
REQUIREMENTS = TableInput(
    "Requirements",
    [
        Field("Name", "What to call it, such as OMF.", "name", "text"),
        Field(
            "MTBF",
            "The least that is required. Leave it empty for an availability.",
            "mtbf",
            quantity=Quantity.EXPOSURE,
            placeholder="–",
        ),
        Field(
            "Counts",
            "The incidents that count, as in Score: OMF, EFF; Chargeability: Hardware.",
            "keep",
            "text",
            placeholder="all",
        ),
        Field(
            "Time up",
            "For an availability, the least share of the time that the system must be up.",
            "availability",
            quantity=Quantity.PERCENT,
            limits=(0.01, 99.999),
            placeholder="–",
        ),
        Field(
            "Kind",
            "An inherent availability counts only repairs. An operational one adds the delays.",
            "kind",
            "text",
            placeholder="operational",
        ),
        Field(
            "Variants",
            "One variant, or each with its share of the use, as in Cargo: 60; Tanker: 40.",
            "variants",
            "text",
            placeholder="as tested",
        ),
        Field(
            "Planned",
            "The growth curve's figure for each phase, as in DT1: 1500; DT2: 2000.",
            "planned",
            "text",
            placeholder="none",
        ),
    ],
    role=Role.REQUIREMENT,
    wide="keep",
    file_name="requirements.csv",
)


def _pairs(text: str, example: str) -> dict[str, str]:
    parts = [re.split("[:=]", part, maxsplit=1) for part in text.split(";") if part.strip()]
    pairs = {own[0].strip(): own[-1].strip() for own in parts if len(own) == 2}
    if len(pairs) < len(parts):
        raise InputError(f"Write {quoted(text)} as in {quoted(example)}, with each name once.")
    return pairs


def _numbers(text: str, example: str, decimal: str) -> dict[str, float]:
    found = {}
    for name, own in _pairs(text, example).items():
        if (numeral := numerals.read(own, decimal)) is None or numeral[1] not in ("", "%"):
            raise InputError(f"{quoted(own)} is not a number. Write it as in {quoted(example)}.")
        found[name] = float(numeral[0])
    return found


def keywords(row: dict[str, Any], per_hour: float | None, decimal: str) -> dict[str, Any]:
    """Return the keywords of `Programme.requiring` for a row."""
    rule = _pairs(row["keep"], "Score: OMF, EFF; Chargeability: Hardware")
    variants, planned = row["variants"], _numbers(row["planned"], "DT1: 1500; DT2: 2000", decimal)
    if re.search("[:=]", variants):
        variants = _numbers(variants, "Cargo: 60; Tanker: 40", decimal)
    found = {
        "mtbf": row["mtbf"],
        "keep": {header: [v.strip() for v in own.split(",")] for header, own in rule.items()},
        "variants": variants,
        "planned": planned,
    }
    if row["availability"] is not None:
        if (delays := _KINDS.get(row["kind"].casefold() or "operational")) is None:
            raise InputError("Its kind must be “operational” or “inherent”.")
        if per_hour is None:
            raise InputError("An availability needs “Use in an hour”. Enter that too.")
        found |= {"availability": row["availability"], "per_hour": per_hour}
        found["planned"] = {phase: own / 100 for phase, own in planned.items()}
        return {name: value for name, value in found.items() if value} | {"delays": delays}
    return {name: value for name, value in found.items() if value}
