"""What a programme's workbook holds, and what is required of the system."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..wording import likeness

_UNSCORED = {"", "?", "-", "pending", "tbd", "tbc", "unscored", "notscored", "open", "underreview"}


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
    """

    incidents: pd.DataFrame
    cells: pd.DataFrame
    usage: pd.DataFrame
    by_month: pd.DataFrame
    fixes: pd.DataFrame
    phases: tuple[str, ...]


@dataclass(frozen=True)
class Requirement:
    """An MTBF or an availability, with the rule for the incidents that count against it.

    `known` holds the values that each column of the rule had when the rule was made. A later
    value has been neither kept nor left out, so its incident is treated as not yet scored.
    """

    name: str
    value: float
    is_availability: bool
    keep: Mapping[str, tuple[str, ...]]
    known: Mapping[str, frozenset[str]]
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
            wanted, decided = set(map(likeness, kept)), self.known[header] - _UNSCORED
            passes = np.array([value in wanted for value in values], dtype=bool)[codes]
            sure &= passes
            possible &= passes | np.array([v not in decided for v in values], dtype=bool)[codes]
        return sure, possible & ~sure

    def left_out(self, records: Records) -> dict[str, dict[str, int]]:
        """Return, for each column of the rule, the values that it does not keep, with counts."""
        found = {}
        for header, kept in self.keep.items():
            wanted, counts = set(map(likeness, kept)), records.cells[header].value_counts()
            found[header] = {str(v): n for v, n in counts.items() if likeness(str(v)) not in wanted}
        return found
