"""A first look at a log's table, which never refuses a cell: that is left to the reading."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....core.kernels.compiled import Floats, Integers
from ...doubts import Keywords
from ...files.sheet import Column, Mask
from ...tables import dates, headers, numbers, opening, roles
from ...tables.headers import Vocabulary
from ...tables.table import Table
from .. import clock, events, units
from ..events import END, FAILURE, INTERVAL, LEFT, START


@dataclass(frozen=True)
class Survey:
    """`given` has the user's keywords and those that the cells settled, which `notes` explain."""

    tables: list[Table]
    table: Table
    given: Keywords
    notes: tuple[str, ...] = ()

    def settled(self, note: str, **keywords: Any) -> "Survey":
        notes = (*self.notes, note) if note else self.notes
        return replace(self, given={**self.given, **keywords}, notes=notes)

    @cached_property
    def known(self) -> Vocabulary:
        return opening.vocabulary(headers.LOG, self.given)

    @cached_property
    def found(self) -> roles.Roles:
        return roles.assign(self.table, self.known)

    def is_open(self, role: str) -> bool:
        """Whether neither a header nor the user has filled a role, or ruled it out."""
        return role not in self.found and role not in self.given

    @cached_property
    def unused(self) -> list[Column]:
        taken = {column.header for column in self.found.values()}
        observed = self.given.get("observed")
        named = [self.given.get("usage"), *(observed if isinstance(observed, tuple) else ())]
        taken |= {name for name in named if isinstance(name, str)}
        return [c for c in self.table.columns if c.header not in taken and not c.empty]

    @cached_property
    def unused_numbers(self) -> list[tuple[Column, Floats]]:
        glanced = [(column, numbers.glance(column)) for column in self.unused]
        return [(column, values) for column, values in glanced if values is not None]

    @cached_property
    def dated(self) -> bool:
        return "time" in self.found and dates.holds_dates(self.found["time"])

    @cached_property
    def times(self) -> Floats:
        """The time column's numbers or days. They are NaN if it cannot be read."""
        column, values = self.found.get("time"), None
        if column and self.dated:
            values = dates.glance(column)
        elif column:
            values = numbers.glance(column)
        return np.full(len(self.table.numbers), np.nan) if values is None else values

    @cached_property
    def order(self) -> Floats:
        """Numbers that put each unit's rows in order of time."""
        if self.declared_clock == "gaps":
            return np.arange(len(self.table.numbers), dtype=float)
        return self.times

    @cached_property
    def kinds(self) -> NDArray[np.int8]:
        if "event" not in self.found:
            return np.full(len(self.table.numbers), FAILURE, dtype=np.int8)
        column = self.found["event"]
        return events.kinds_of(column, events.meanings_in(column, self.given))

    @cached_property
    def ends(self) -> Mask:
        return np.asarray(self.kinds == END)

    def groups(self, *more: Column, by: tuple[str, ...] = ("variant", "unit", "phase")) -> Integers:
        """A number for each unit's phase, split further by more columns."""
        codes = np.zeros(len(self.table.numbers), dtype=np.int64)
        for column in (*(self.found[role] for role in by if role in self.found), *more):
            codes = pd.factorize(codes * len(column.values) + column.codes)[0].astype(np.int64)
        return codes

    def is_last(self, groups: Integers) -> Mask:
        """The rows that no row of their group comes after."""
        latest = pd.Series(self.order).groupby(groups).transform("max")
        return np.asarray(self.order >= latest)

    @cached_property
    def one_row_a_unit(self) -> bool:
        """Whether each row is a separate life, or a group of them."""
        if "unit" in self.found and self.declared_clock != "lifetimes":
            return len(self.found["unit"].values) == len(self.table.numbers)
        if self.declared_clock in ("lifetimes", "gaps"):
            return self.declared_clock == "lifetimes"
        ends = np.bincount(self.groups(by=("variant", "phase", "mode"))[self.ends], minlength=1)
        return self._only_lives or (ends.max() > 1 and START not in self.kinds)

    @property
    def _only_lives(self) -> bool:
        """Whether the table has something that only lifetimes have."""
        if self.grouped:
            return False
        entry = self.found.get("entry")
        return (
            bool({"earliest", "suspension_time", "suspension_count"} & set(self.found))
            or bool(np.isin(self.kinds, (LEFT, INTERVAL)).any())
            or (entry is not None and len(set(entry.values) - {""}) > 1)
        )

    @cached_property
    def grouped(self) -> bool:
        """Whether each time is the end of an interval, within which its failures came."""
        if "counts" in self.given:
            return bool(self.given["counts"] == "interval")
        return "time" in self.found and headers.words(self.found["time"].header) == "interval end"

    @cached_property
    def declared_clock(self) -> str | None:
        """What the keywords or the header say that the times are."""
        if "times" in self.given:
            return str(self.given["times"])
        if "gaps_from" in self.given:
            return "gaps"
        return clock.by_name(self.found["time"].header) if "time" in self.found else None

    def clock_of(self, rows: pd.DataFrame) -> str:
        """What the times are taken to be."""
        reading = self.declared_clock or "cumulative"
        if "times" in self.given or reading != "cumulative" or "unit" in self.found:
            return reading
        return "lifetimes" if self._only_lives or units.has_many_ends(rows) else reading
