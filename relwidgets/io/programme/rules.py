"""Checks of what a requirement says of a workbook."""

from collections.abc import Mapping
from typing import Any

from ...core import checks
from ...core.errors import InputError
from ...core.programme.records import Records, looks_final
from ...core.wording import likeness, named, quoted
from ..files.sheet import as_text, clean
from ..tables.words import listed


def _by_header(records: Records, field: str, given: Any) -> dict[str, tuple[str, ...]]:
    if not isinstance(given, Mapping):
        raise InputError('must map headers to values, as in {"Score": ["OMF"]}.', field)
    headers, found = {likeness(str(header)): str(header) for header in records.cells}, {}
    for name, values in given.items():
        if (header := headers.get(likeness(str(name)))) is None:
            known = ", ".join(map(quoted, headers.values()))
            raise InputError(
                f"The incidents have no column {quoted(str(name))}, only {known}.", field
            )
        found[header] = tuple(as_text(clean(value)) for value in listed(values))
    return found


def checked_rule(
    records: Records, keep: Any, scores: Any
) -> tuple[dict[str, tuple[str, ...]], dict[str, frozenset[str]]]:
    """Return the rule and the final scores, by the workbook's headers. A misspelling is refused."""
    rule, stated = _by_header(records, "keep", keep), _by_header(records, "scores", scores)
    final = {}
    for header, texts in rule.items():
        present = sorted(set(records.cells[header]))
        final[header] = frozenset(map(likeness, stated.get(header, filter(looks_final, present))))
        if not texts:
            raise InputError(f"No value of {quoted(header)} is kept, so none would count.", "keep")
        known = final[header] | set(map(likeness, present))
        if odd := [text for text in texts if likeness(text) not in known]:
            raise InputError(
                f"No incident has {named(odd)} in {quoted(header)}, which has {named(present)}.",
                "keep",
                "If that is a score which has not been given yet, list it in scores=.",
            )
        # The usage would have to be left out with the incidents, and a rule leaves none out.
        for role in ("unit", "variant", "phase"):
            if len(present) > 1 and (records.cells[header] == records.incidents[role]).all():
                advice = " Name the variants apart from the rule." if role == "variant" else ""
                raise InputError(f"A rule cannot go by the {role}.{advice}", "keep")
    return rule, final


def checked_shares(field: str, given: Any, *, or_zero: bool = False) -> dict[str, float]:
    if not isinstance(given, Mapping | None):
        raise InputError("must map each name to a number.", field)
    found = {str(k): checks.positive(field, v, or_zero=or_zero) for k, v in (given or {}).items()}
    if found and not any(found.values()):
        raise InputError("must not all be zero.", field)
    return {name: value for name, value in found.items() if value}
