"""Tick boxes and number boxes for one requirement. Each only views a cell of its row."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from urllib.parse import quote, unquote

from ...core.errors import InputError
from ...core.wording import likeness
from ...io.programme.programme import Programme
from ..data.ticks import decided
from ..framework import numerals
from ..framework.fields import Field, Role
from . import rules

Row = Mapping[str, str]
Counts = Mapping[str, Mapping[str, int]]  # by header, the number of incidents with each value
_COLUMNS = ("keep", "kind", "variants", "planned")
_MOST_VALUES, _MOST_UNFOLDED = 60, 8


def name_of(column: str, label: str) -> str:
    return f"{column} {quote(label, safe=' ')}"


def parts_of(name: str) -> tuple[str, str]:
    column, _, label = name.partition(" ")
    return column, unquote(label)


def views_a_cell(name: str) -> bool:
    return parts_of(name)[0] in _COLUMNS


def value_counts(programme: Programme) -> dict[str, dict[str, int]]:
    """Return the values of each column that a rule can go by, in the order of their names."""
    roles = ("unit", "phase", "variant", "time")
    taken = {programme.reading.columns.get(role) for role in roles}
    return {
        str(header): {str(v): int(n) for v, n in own.value_counts().sort_index().items()}
        for header, own in programme.incidents.items()
        if header not in taken
    }


def spelt(name: str, among: Mapping[str, object]) -> str:
    """Return a name as the workbook has it, whatever its case and spacing."""
    return next((one for one in among if likeness(one) == likeness(name)), name)


def rule_of(row: Row, counts: Counts) -> dict[str, list[str]]:
    rule = {spelt(header, counts): own for header, own in rules.rule_in(row["keep"]).items()}
    return {h: [spelt(value, counts.get(h, {})) for value in own] for h, own in rule.items()}


def options(counts: Mapping[str, int]) -> dict[str, str]:
    return {value: f"{value[:60] or '(empty)'} ({n:,})" for value, n in counts.items()}


def _ticks(row: Row, counts: Counts, mode: str | None) -> Iterator[Field]:
    rule = rule_of(row, counts)
    for header, own in counts.items():
        few = len(own) <= _MOST_VALUES and max(own.values()) > 1
        if header not in rule and not (few and len(own) > 1):
            continue
        kept = rule.get(header, list(own))
        values = {**own, **{value: 0 for value in kept if value not in own}}
        yield Field(
            header,
            "An incident counts if its value is ticked. Beside each is its number of incidents.",
            name_of("keep", header),
            "ticks",
            default=json.dumps({value: value in kept for value in values}),
            options=options(values),
            folded=header not in rule and (len(own) > _MOST_UNFOLDED or header == mode),
            role=Role.VIEW,
            form="keep",
        )


def _figures(row: Row, column: str, labels: list[str], unit: str, decimal: str) -> Iterator[Field]:
    given = rules.figures_in(column, row[column])
    given = {spelt(name, dict.fromkeys(labels)): text for name, text in given.items()}
    help = {
        "planned": "The figure that was planned for this phase.",
        "variants": "Its share of the use. With all empty, the mix is that of the latest phase.",
    }
    for label in dict.fromkeys([*labels, *given]):
        text = given.get(label, "")
        yield Field(
            f"{label} ({unit})" if unit else label,
            help[column] if label == labels[-1] else "",
            name_of(column, label),
            "text",
            default=text if decimal == "." else numerals.for_any_locale(text, decimal),
            placeholder="none",
            role=Role.VIEW,
            form=column,
        )


def fields(row: Row, programme: Programme, counts: Counts, unit: str, decimal: str) -> list[Field]:
    """Return the boxes for a row. A cell that cannot be read has none, until it is put right."""
    found, log, share = [], programme.log, bool(row["availability"].strip())
    variants = sorted(set(log.exposure["variant"])) if "variant" in log.exposure else []
    if share and (kind := row["kind"].strip().casefold() or "operational") in rules.KINDS:
        help = "What counts as time down."
        found.append(
            Field(
                "Kind",
                help,
                "kind ",
                "choice",
                kind,
                options=rules.KINDS,
                role=Role.VIEW,
                form="keep",
            )
        )
    with suppress(InputError):
        found += _ticks(row, counts, programme.reading.columns.get("mode"))
    with suppress(InputError):
        found += _figures(row, "planned", list(log.phases), "%" if share else unit, decimal)
    with suppress(InputError):
        found += _figures(row, "variants", variants, "%", decimal) if len(variants) > 1 else []
    return found


def typed_into(row: Row, name: str, text: str, counts: Counts) -> dict[str, str]:
    """Return a row after one of its boxes has been changed."""
    column, label = parts_of(name)
    if column == "keep":
        ticks = decided(text) or {}
        rule = rule_of(row, counts) | {label: [value for value, on in ticks.items() if on]}
        everything = set(rule[label]) == set(counts[label])
        text = rules.rule_text({k: own for k, own in rule.items() if k != label or not everything})
    elif column != "kind":
        given = rules.figures_in(column, row[column])
        text = rules.figures_text(given | {spelt(label, given): text})
    return {**row, column: text}
