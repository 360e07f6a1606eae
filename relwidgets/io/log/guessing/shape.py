"""What the chosen columns show of a table's shape."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core.caching import cached_property
from ....core.errors import InputError
from ....core.kernels.compiled import Integers
from ....core.wording import quoted
from ...doubts import Keywords
from ...files.sheet import Mask, as_text
from ...tables import headers
from ..rows import END, FAILURE, INTERVAL, LEFT, START, highest, lowest
from .survey import Survey, numbers_in


class Slip(InputError):
    """A fault in the file, which another reading would only hide."""


@dataclass
class Shape:
    """What the chosen columns show of a table's shape."""

    survey: Survey
    chosen: Keywords

    def __post_init__(self) -> None:
        survey, chosen = self.survey, self.chosen
        self.time, self.unit, self.count, self.mode = (
            survey.column(chosen, role) for role in ("time", "unit", "count", "mode")
        )
        self.header = self.time.header if self.time else ""
        self.kinds, self.times = survey.kinds(chosen), survey.times(chosen)
        self.ends, self.groups = self.kinds == END, survey.groups(chosen, self.unit)
        self.size = int(self.groups.max()) + 1
        told = "exposure" in chosen or chosen.get("exposure_columns")
        self.stated = bool(told or survey.headed["end"])  # the exposure, apart from the rows

    @cached_property
    def declared(self) -> str | None:
        """The clock that the header declares, if it does."""
        names = {"gaps": headers.GAPS, "odometer": headers.ODOMETER, "total": headers.CUMULATIVE}
        return next((k for k, own in names.items() if headers.among(self.header, own)), None)

    def steps(self, values: Any, groups: Integers, rows: Mask) -> tuple[Any, Integers]:
        """Return the change from each of these rows to its group's next, and those next rows."""
        at = np.flatnonzero(rows)
        at = at[np.argsort(groups[at].astype(np.min_scalar_type(groups.max())), kind="stable")]
        same = np.diff(groups[at]) == 0
        return np.diff(values[at])[same], at[1:][same]

    @cached_property
    def falls(self) -> Integers:
        """The rows whose time is below that of the failure before. A new mode may start again."""
        failed, groups = self.kinds == FAILURE, self.groups
        if self.mode:
            repeats = (self.steps(self.mode.codes, groups, failed)[0] == 0).any()
            if repeats or self.ends.any() or self.stated:
                groups = self.survey.groups(self.chosen, self.unit, self.mode)
        steps, rows = self.steps(self.times, groups, failed)
        return np.asarray(rows[steps < 0])

    @cached_property
    def many_ends(self) -> bool:
        """Whether some unit, or the only one, has more ends than it could."""
        if not self.ends.any() or (self.kinds == START).any():
            return False
        counts = numbers_in(self.count) if self.count else None
        weights = None if counts is None else np.nan_to_num(counts[self.ends], nan=1).clip(1)
        same = self.mode is self.survey.column(self.chosen, "event")
        groups = self.survey.groups(self.chosen, self.unit, None if same else self.mode)
        return bool(np.bincount(groups[self.ends], weights).max() > 1)

    @cached_property
    def entry_varies(self) -> bool:
        entry = self.survey.headed["entry"]
        if not entry or (values := numbers_in(entry[0])) is None:
            return False
        own = self.groups, values, self.size
        return bool((highest(*own) > lowest(*own)).any())

    @cached_property
    def only_lives(self) -> bool:
        """Whether the table has something that only lifetimes have."""
        roles = ("earliest", "suspension_time", "suspension_count")
        headed = any(self.survey.headed[role] for role in roles)
        return headed or bool(np.isin(self.kinds, (LEFT, INTERVAL)).any()) or self.entry_varies

    def refuse_changing_variant(self) -> None:
        """A unit that goes straight on under another variant has a covariate that changes."""
        variant, entry = (self.survey.column(self.chosen, role) for role in ("variant", "entry"))
        if not (self.unit and variant and entry) or (starts := numbers_in(entry)) is None:
            return
        order = np.lexsort((self.times, self.unit.codes))
        goes_on = (np.diff(self.unit.codes[order]) == 0) & (
            starts[order][1:] == self.times[order][:-1]
        )
        if len(changed := order[1:][goes_on & (np.diff(variant.codes[order]) != 0)]):
            raise Slip(
                f"{quoted(variant.header)} changes during the life of unit "
                f"{quoted(as_text(self.unit[changed[0]]))}. Covariates that change with time "
                "cannot be modelled.",
                "variant",
                "Give variant=False to leave that column out.",
            )
