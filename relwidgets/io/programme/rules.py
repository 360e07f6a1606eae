"""Checks of what a requirement says of a workbook."""

from collections.abc import Mapping
from typing import Any

from ...core import checks
from ...core.errors import InputError
from ...core.programme.records import Records
from ...core.wording import likeness, named, quoted
from ..files.sheet import as_text, clean
from ..tables.words import listed


def checked_keep(records: Records, keep: Any) -> dict[str, tuple[str, ...]]:
    """Return the rule under the workbook's own headers. A misspelt value is refused."""
    if not isinstance(keep, Mapping):
        raise InputError('must map headers to values, as in {"Score": ["OMF"]}.', "keep")
    headers, found = {likeness(str(header)): str(header) for header in records.cells}, {}
    for name, values in keep.items():
        if (header := headers.get(likeness(str(name)))) is None:
            known = ", ".join(map(quoted, headers.values()))
            raise InputError(
                f"The incidents have no column {quoted(str(name))}, only {known}.", "keep"
            )
        texts = tuple(as_text(clean(value)) for value in listed(values))
        present = sorted(set(records.cells[header]))
        if not texts or (missing := set(map(likeness, texts)) - set(map(likeness, present))):
            odd = named([text for text in texts if likeness(text) in missing] or [""])
            problem = f"No incident has {odd} in {quoted(header)}, which has {named(present)}."
            raise InputError(problem, "keep")
        # The usage would have to be left out with the incidents, and a rule leaves none out.
        for role in ("unit", "variant", "phase"):
            if len(present) > 1 and (records.cells[header] == records.incidents[role]).all():
                advice = " Name the variants apart from the rule." if role == "variant" else ""
                raise InputError(f"A rule cannot go by the {role}.{advice}", "keep")
        found[header] = texts
    return found


def checked_shares(field: str, given: Any) -> dict[str, float]:
    if not isinstance(given, Mapping | None):
        raise InputError("must map each name to a number.", field)
    return {str(name): checks.positive(field, value) for name, value in (given or {}).items()}
