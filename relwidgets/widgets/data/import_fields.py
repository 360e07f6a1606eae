"""The form that says how a source is read, and the reader's keywords that it stands for."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...io.kinds import KINDS
from ...io.tables import roles
from ..framework.fields import Field, Scale

AUTO, NONE = "auto", "none"
_OPTIONS: dict[str, tuple[str, str, dict[str, tuple[str, Any]]]] = {
    "times": (
        "The times are",
        "",
        {
            "cumulative": ("Since the phase began", "cumulative"),
            "gaps": ("Gaps between failures", "gaps"),
            "odometer": ("Odometer readings", "odometer"),
            "lifetimes": ("One lifetime a row", "lifetimes"),
        },
    ),
    "gaps_from": (
        "A gap runs from",
        "The last failure of…",
        {"unit": ("Any mode", "unit"), "mode": ("The same mode", "mode")},
    ),
    "percent": ("A bare FEF is", "", {"no": ("A fraction", False), "yes": ("A percentage", True)}),
    "decimal": (
        "Decimal mark",
        "",
        {"point": ("Point: 1,234.5", "."), "comma": ("Comma: 1.234,5", ",")},
    ),
}
_TYPED = (
    Field(
        "An end is marked",
        "The event column's value for it, such as 0 or 1.",
        "censored",
        "text",
        placeholder="auto",
    ),
    Field("Keep severities", "With commas between them.", "severities", "text", placeholder="all"),
    Field(
        "Each ran",
        "If every unit's phase was as long.",
        "exposure",
        scale=Scale.EXPOSURE,
        placeholder="as in the data",
    ),
    Field(
        "Text encoding",
        "Such as cp1252, if accents look wrong.",
        "encoding",
        "text",
        placeholder="auto",
    ),
)


def _menu(name: str, label: str, help: str, auto: str, options: Sequence[tuple[str, str]]) -> Field:
    choices = {AUTO: auto, **dict(options)}
    return Field(label, help, name, "choice", default=AUTO, compact=True, options=choices)


def _named(names: Sequence[str]) -> list[tuple[str, str]]:
    """Prefixed, since a column may be called "auto"."""
    return [(f":{name}", name) for name in dict.fromkeys(names)]


def fields(
    kind: str, sheets: Sequence[str], headers: Sequence[str], used: Mapping[str, str]
) -> list[Field]:
    """`used` is the column that each role was given, which its automatic choice names."""
    wanted, result = (*KINDS[kind].options, "decimal", "encoding"), []
    if len(sheets) > 1:
        result.append(_menu("sheet", "Sheet", "", "Auto", _named(sheets)))
        if "exposure_sheet" in wanted:
            options = [(NONE, "None"), *_named(sheets)]
            result.append(_menu("exposure_sheet", "Exposure sheet", "", "Auto", options))
    for role in KINDS[kind].roles:
        label = "vehicle or unit" if role == "unit" else roles.label(role)
        auto = f"Auto: {used.get(role, 'none')}" if used else "Auto"
        options = [(NONE, "None"), *_named(headers)]
        result.append(_menu(role, label[0].upper() + label[1:], "", auto, options))
    for name, (label, help, choices) in _OPTIONS.items():
        if name in wanted:
            options = [(key, text) for key, (text, _) in choices.items()]
            result.append(_menu(name, label, help, "Auto", options))
    return result + [field for field in _TYPED if field.name in wanted]


def keywords(entries: Mapping[str, Any]) -> dict[str, Any]:
    """Those that the user has set."""
    given: dict[str, Any] = {}
    for name, entry in entries.items():
        if name in {field.name for field in _TYPED}:
            if entry not in ("", None):
                listed = name == "severities"
                given[name] = [part.strip() for part in entry.split(",")] if listed else entry
        elif entry != AUTO:
            if name in _OPTIONS:
                given[name] = _OPTIONS[name][2][entry][1]
            else:
                given[name] = entry != NONE and entry.removeprefix(":")
    return given
