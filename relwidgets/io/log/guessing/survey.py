"""A first look at a table: its headers, and what its cells hold."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ....core.caching import cached_property
from ....core.kernels.compiled import Floats, Integers
from ....core.wording import named
from ...doubts import Keywords, about_column
from ...files.sheet import Column, Mask, remembered
from ...tables import dates, headers, hints, numbers, roles, words
from ...tables.table import FileTable
from ..cells import endless_as_empty, kinds_in
from ..reading import ROLES
from ..rows import END, FAILURE, combined, highest
from .options import AGAINST, OPEN, PLAIN, Option

_ENTRY = headers.name_set(
    "entry, entry {}, {} at entry, delayed entry, late entry, truncation, truncation {}, "
    "left truncation, left truncated, left truncation {}"
)
_SUSPENDED = "suspension, suspensions, suspended, censored, censoring, censor, right censored"
_FORMS = (
    "*, * {}, * times, {} *, {} at *, {} to *, * at, * count, * units, units *, number *, "
    "number of *, no *, n *, qty *"
)
_SUSPENSIONS = headers.name_set(
    ", ".join(_FORMS.replace("*", w) for w in (*_SUSPENDED.split(", "), "unfailed", "withdrawn"))
)
_OTHER_TIMES = headers.name_set(
    "times, t, stop, stop time, tstop, exit, exit time, exit age, survival, survival time"
)
_LONG = 20_000
TRIALS = headers.name_set("trials, number of trials, shots, demands")


def numbers_in(column: Column) -> Floats | None:
    return numbers.glance(endless_as_empty(column))


@remembered
def is_whole(column: Column) -> bool:
    values = numbers_in(column)
    return values is not None and not ((values > np.floor(values)) | (values < 0)).any()


@remembered
def numbers_the_rows(column: Column) -> bool:
    """Whether it rises by one down the table, perhaps starting again at 1."""
    values = numbers_in(column)
    if values is None or len(values := values[~np.isnan(values)]) < 3:
        return False
    by_one = np.diff(values) == 1
    return bool((by_one | (values[1:] == 1)).all() and 2 * by_one.sum() > len(by_one))


def is_edge(header: str, which: str) -> bool:
    """Whether a header names the "first" or the "last" day of a period."""
    return headers.rank(header, headers.PERIOD[which]) is not None


@dataclass
class Survey:
    """`given` holds the user's keywords, and `tables` all that lie beside `table`."""

    tables: list[FileTable]
    table: FileTable
    given: Keywords
    memo: dict[Any, Any] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.table.numbers)

    @cached_property
    def columns(self) -> list[Column]:
        return [column for column in self.table.columns if not column.empty]

    @property
    def others(self) -> list[FileTable]:
        """The tables that may hold the exposure."""
        beside = (table for table in self.tables if table is not self.table and not table.hidden)
        return [*beside, *self.given.get("second_tables", ())]

    @cached_property
    def headed(self) -> dict[str, list[Column]]:
        """The columns that the user, or else their headers, give to each role."""
        found = {
            role: [] if name is False else [roles.named_column(self.table, role, name)]
            for role in ROLES
            if not isinstance(name := self.given.get(role), tuple | list | None)
        }

        def free() -> list[Column]:
            taken = [column for own in found.values() for column in own]
            return [column for column in self.columns if column not in taken]

        for role, column in self._paired(free(), found.get("time")).items():
            found.setdefault(role, [column])
        for role in ROLES:
            if role not in found:
                found[role] = self._best(role, free(), bool(found.get("time")))
        return found

    def _best(self, role: str, free: list[Column], timed: bool) -> list[Column]:
        if role == "entry":
            # "Entry" is also the number of an entry in a logbook.
            own = [c for c in free if headers.among(c.header, _ENTRY) and not numbers_the_rows(c)]
            return [column for column in own if numbers_in(column) is not None]
        if role == "end":
            free = [column for column in free if timed and not dates.holds_dates(column)]
        ranks = {
            column: (role in ("time", "count", "end") and not roles.has_numbers(column), place)
            for column in free
            if (place := headers.rank(column.header, headers.LOG[role])) is not None
            and (role != "event" or _could_be_event(column, place))
        }
        best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
        if role == "event":
            return best or list(filter(words.holds_events, free))
        if role == "count":
            return best or [c for c in free if is_running_count(c.header) and is_whole(c)]
        if role == "time":
            best = best or [c for c in free if headers.among(c.header, _OTHER_TIMES | TRIALS)]
            return best or [c for c in free if headers.among(c.header, headers.DATES)]
        return best

    def _paired(self, free: list[Column], time: list[Column] | None) -> dict[str, Column]:
        """The roles that two headers show together, such as "lower" beside "upper"."""
        numeric = [column for column in free if numbers_in(column) is not None]
        first = {headers.words(c.header).partition(" ")[0]: c for c in [*numeric, *(time or [])]}
        timed = time or [
            c for c in numeric if headers.rank(c.header, headers.LOG["time"]) is not None
        ]
        found = {"earliest": first["earliest"]} if first.get("earliest") in numeric else {}
        for role, low, high in (
            ("earliest", "lower", "upper"),
            ("earliest", "left", "right"),
            ("earliest", "l", "u"),
            ("entry", "start", "stop"),
            ("entry", "tstart", "tstop"),
        ):
            if first.get(low) in numeric and high in first and timed in ([], [first[high]]):
                return {role: first[low], "time": first[high]}
        ends = [
            column
            for column in numeric
            if headers.among(column.header, _SUSPENSIONS) and not words.could_be_events(column)
        ]
        counts = [c for c in numeric if "fail" in c.header.casefold() and c not in timed]
        counts = [column for column in counts if not words.could_be_events(column)]
        if not ends or not (timed or counts):
            return found
        if timed and len(counts) == len(ends) == 1 and is_whole(ends[0]):
            return {"count": counts[0], "suspension_count": ends[0]}
        if timed and not any("" in column.values for column in (*timed, *ends)):
            return found
        own = [*timed[:1], *sorted(counts, key=lambda column: len(column.header))]
        ends.sort(key=lambda column: len(column.header))
        return {
            **dict(zip(("time", "count"), own, strict=False)),
            **dict(zip(("suspension_time", "suspension_count"), ends, strict=False)),
        }

    def skips(self, standing: int) -> bool:
        """A long table has no time for readings that go against its headers. Keywords give them."""
        return standing == AGAINST and self.size > _LONG

    def role_of(self, column: Column) -> str | None:
        return next((role for role, own in self.headed.items() if column in own), None)

    def free(self, chosen: Keywords) -> list[Column]:
        """Return the columns that neither the user nor these choices have given a role."""
        taken = set()
        for name in (*ROLES, "usage", "observed"):
            for own in (chosen.get(name), self.given.get(name)):
                if own and isinstance(own, str | tuple | list):
                    taken |= {h.casefold() for h in words.listed(own) if isinstance(h, str)}
        return [column for column in self.columns if column.header.casefold() not in taken]

    def column(self, chosen: Keywords, role: str) -> Column | None:
        """Return the column that is chosen for a role, or is going to be."""
        if role not in chosen:
            return next(iter(self.headed[role]), None)
        return self.table.named(chosen[role]) if isinstance(chosen[role], str) else None

    def times(self, chosen: Keywords) -> Floats:
        """Return the chosen times, or days; or NaN where they cannot be read."""
        column, values = self.column(chosen, "time"), None
        if column:
            values = dates.glance(column) if dates.holds_dates(column) else numbers_in(column)
        return np.full(self.size, np.nan) if values is None else values

    def kinds(self, chosen: Keywords) -> Integers:
        if not chosen.get("event") or (column := self.column(chosen, "event")) is None:
            return np.full(self.size, FAILURE, dtype=np.int64)
        return kinds_in(column, chosen, chosen.get("others"))

    def groups(self, chosen: Keywords, *more: Column | None) -> Integers:
        """Return a number for each variant and phase, split further by more columns."""
        columns = (*(self.column(chosen, role) for role in ("variant", "phase")), *more)
        if columns not in self.memo:
            codes = (column.codes for column in columns if column)
            self.memo[columns] = combined(np.zeros(self.size, dtype=np.int64), *codes)
        found: Integers = self.memo[columns]
        return found

    def is_last(self, chosen: Keywords, groups: Integers) -> Mask:
        """Return the rows that no row of their group comes after."""
        times = self.times(chosen)
        return np.asarray(times >= highest(groups, times, int(groups.max()) + 1)[groups])

    def closes(self, chosen: Keywords, ends: Mask, unit: Column | None) -> bool:
        """Whether each unit, or each of its modes, has one of these rows, which is its last."""
        time, mode = self.column(chosen, "time"), self.column(chosen, "mode")
        gaps = chosen.get("times") == "gaps" or (time and headers.among(time.header, headers.GAPS))
        for more in [(unit,), (unit, mode)] if mode else [(unit,)]:
            groups = self.groups(chosen, *more)
            if ends.sum() == groups.max() + 1 < self.size and np.bincount(groups[ends]).max() == 1:
                return bool(gaps or self.is_last(chosen, groups)[ends].all())
        return False

    def ends(self, chosen: Keywords) -> Mask:
        return np.asarray(self.kinds(chosen) == END)

    def standing(self, column: Column, role: str) -> int:
        """Return the standing of a column in a role that its header does not name."""
        spare = (None, "time") if role in ("entry", "earliest") else (None,)
        if self.role_of(column) not in spare or hints.is_aside(column.header):
            return AGAINST
        declined = (own for own in ROLES if own in self.given and own not in spare)
        if any(headers.rank(column.header, headers.LOG[own]) is not None for own in declined):
            return AGAINST
        if role not in ("unit", "phase") and re.search(
            r" (id|code)$", headers.words(column.header)
        ):
            return AGAINST
        shared = any(table.named(column.header) for table in self.others)
        if role == "event" and shared and numbers_in(column) is None and not self.headed["unit"]:
            return AGAINST  # it is what joins the two tables
        # Two columns may each be a time, such as an age at purchase and a life.
        rival = role == "time" and self._is_like_a_time(column)
        return AGAINST if self.headed[role] and not rival else OPEN

    def _is_like_a_time(self, column: Column) -> bool:
        """Whether it could be the time, though another column is headed "hours" or the like."""
        declared = headers.GAPS | headers.ODOMETER | headers.CUMULATIVE
        if any(headers.among(own.header, declared) for own in self.headed["time"]):
            return False
        if (values := numbers_in(column)) is None or numbers_the_rows(column):
            return False
        varied = 3 * len(column.values) > 2 * self.size
        return not is_whole(column) or (varied and bool(np.nanmin(values) > 5))


def is_running_count(header: str) -> bool:
    counts = any(word in header.casefold() for word in ("fail", "count", "event"))
    timed = headers.units_in([header]) or "time" in header.casefold()
    return counts and hints.suggests_running(header) and not timed


def _could_be_event(column: Column, place: float) -> bool:
    """A status that is "Closed" in every row says nothing."""
    if place > 0:
        return words.could_be_events(column)
    found = words.words_in(column)[1]
    return len(found) > 1 or set(found) <= {*words.USUAL, "0", "1"}


Cost = Callable[[Column], float | None]  # None if the cells rule a column out


def for_role(survey: Survey, chosen: Keywords, role: str, cost: Cost) -> list[Option]:
    """The column that is named for a role, no column, and each other whose cells would suit."""
    if role in survey.given:
        own = survey.headed[role]
        return [Option({role: own[0].header if own else False}, typed={})]
    free = survey.free(chosen)
    headed = [column for column in survey.headed[role] if column in free]
    options = [Option({role: column.header}) for column in headed]
    if len(headed) > 1:
        names = named(column.header for column in headed)
        why = f"The columns {names}{survey.table.place} could each be the {roles.label(role)}."
        options = [replace(one, standing=OPEN, blind=True, why=why) for one in options]
    options.append(Option({role: False}, standing=AGAINST if headed else PLAIN))
    for column in free:
        if column in headed or survey.skips(survey.standing(column, role)):
            continue
        if (own_cost := cost(column)) is not None:
            why = about_column(column.header, f"it could hold the {roles.label(role)}")
            options.append(
                Option({role: column.header}, own_cost, survey.standing(column, role), why=why)
            )
    return options
