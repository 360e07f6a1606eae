"""What a programme's workbook holds, and what is required of the system."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..wording import likeness

_UNSCORED = {"", "?", "-", "pending", "tbd", "tbc", "unscored", "notscored", "open", "underreview"}


def looks_final(score: str) -> bool:
    """Return whether a score is none of the usual words for one that has yet to be given."""
    return likeness(score) not in _UNSCORED


@dataclass(frozen=True, eq=False)
class Records:
    """One month's workbook.

    Attributes
    ----------
    incidents
        By id: the unit, variant, phase and mode, and the repair and delay times, which may be NaN.
        The column day is the number of its date, or NaN.
    cells
        By id, the text of every column of the sheet of incidents.
    usage
        The unit, variant, phase and exposure of each unit in each phase.
    by_month
        The exposure of each month, with its first day and the day after its last. It may be empty.
    fixes
        The mode, the day and the FEF of each fix.
    notes
        How the workbook was read.
    """

    incidents: pd.DataFrame
    cells: pd.DataFrame
    usage: pd.DataFrame
    by_month: pd.DataFrame
    fixes: pd.DataFrame
    phases: tuple[str, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Requirement:
    """An MTBF or an availability, with the rule for the incidents that count against it.

    `final` holds the values of each of the rule's columns that are final scores, as `likeness`
    gives them. An incident with any other, unless the rule keeps it, is not yet scored.
    """

    name: str
    value: float
    is_availability: bool
    keep: Mapping[str, tuple[str, ...]]
    final: Mapping[str, frozenset[str]]
    mix: Mapping[str, float]
    planned: Mapping[str, float]
    with_delays: bool
    per_hour: float

    def counts(self, records: Records) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Return the incidents that count, and those that may once they are scored."""
        sure, possible = np.ones((2, len(records.cells)), dtype=bool)
        for header, kept in self.keep.items():
            codes, texts = pd.factorize(records.cells[header])
            values = [likeness(text) for text in texts]
            wanted, decided = set(map(likeness, kept)), self.final[header]
            passes = np.array([value in wanted for value in values], dtype=bool)[codes]
            sure &= passes
            possible &= passes | np.array([v not in decided for v in values], dtype=bool)[codes]
        return sure, possible & ~sure

    def downtimes(self, incidents: pd.DataFrame) -> "pd.Series[float]":
        """Return the hours that each incident adds to an availability's downtime, or NaN."""
        return incidents["repair"] + (incidents["delay"] if self.with_delays else 0)

    def left_out(self, records: Records) -> dict[str, dict[str, int]]:
        """Return, for each column of the rule, the values that it does not keep, with counts."""
        found = {}
        for header, kept in self.keep.items():
            wanted, counts = set(map(likeness, kept)), records.cells[header].value_counts()
            found[header] = {str(v): n for v, n in counts.items() if likeness(str(v)) not in wanted}
        return found
