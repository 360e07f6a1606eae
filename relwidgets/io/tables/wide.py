"""Tables that have their phases side by side."""

from collections import defaultdict
from collections.abc import Mapping

from ...core.errors import InputError
from ...core.wording import quoted
from ..files.sheet import Column
from . import headers, labels
from .headers import Tiers
from .table import FileTable


def side_by_side(table: FileTable, measures: Mapping[str, Tiers]) -> dict[str, dict[str, Column]]:
    """For each phase that has every measure, its columns: from headers such as "DT miles"."""
    found: dict[str, dict[str, Column]] = defaultdict(dict)
    spelling: dict[str, str] = {}
    for column in table.columns:
        for measure, tiers in measures.items():
            phase = headers.split_phase(column.header, tiers)
            if headers.rank(column.header, tiers) is not None and not labels.is_phase(phase or ""):
                continue  # "Flight hours" is no phase
            if len(measures) == 1 and labels.is_phase(column.header) and not phase:
                phase = column.header
            if phase and headers.words(phase) not in ("total", "all", "overall", "combined"):
                if len(phase) <= 4 and labels.is_phase(phase):
                    phase = phase.upper()
                phase = spelling.setdefault(labels.likeness(phase), phase)
                if other := found[phase].get(measure):
                    raise InputError(
                        f"The columns {quoted(other.header)} and {quoted(column.header)} could "
                        f"each be the {measure} of {quoted(phase)}. Keep one."
                    )
                found[phase][measure] = column
    for phase, columns in found.items():
        if labels.is_phase(phase) and (missing := set(measures) - set(columns)):
            raise InputError(
                f"No column{table.place} holds the {missing.pop()} of {quoted(phase)}."
            )
    return {phase: columns for phase, columns in found.items() if len(columns) == len(measures)}
