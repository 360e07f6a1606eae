"""What one row could be, given the columns that have been chosen."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ....core.errors import InputError
from ....core.kernels.compiled import Integers
from ....core.wording import quoted
from ...doubts import Keywords, about_column
from ...files.sheet import Mask, as_text
from ...tables import dates, headers, words
from ..rows import END, FAILURE, INTERVAL, LEFT, START, combined, highest, lowest
from .columns import is_dated
from .survey import (
    AGAINST,
    OPEN,
    PLAIN,
    TRIALS,
    Option,
    Survey,
    is_running_count,
    is_whole,
    numbers_in,
)

_OF_CLOCK = {"gaps": ["gap"], "lifetimes": ["life"]}
_ON_ONE_CLOCK = ["event", "interval", "spell", "measurement"]
Rating = tuple[float, int]  # a cost and a standing


class Slip(InputError):
    """A fault in the file, which another reading would only hide."""


@dataclass
class _Shape:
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
        at = at[np.argsort(groups[at], kind="stable")]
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


def _ratings(shape: _Shape) -> dict[str, Rating]:
    """Rate each kind of row that the table could have. Any other is not tried."""
    survey, chosen = shape.survey, shape.chosen
    counted, marked = shape.count is not None, bool(chosen["event"])
    if not chosen["time"]:
        return {"trial": (0, PLAIN)}
    if chosen.get("down"):
        return {"spell": (0, PLAIN)}
    if is_dated(survey, chosen):
        found = {"event": (0.0, PLAIN)} | ({"interval": (0.5, AGAINST)} if counted else {})
        if any(map(dates.holds_dates, survey.free(chosen))) and not shape.stated:
            found["spell"] = (0.6, AGAINST if "observed" in chosen else OPEN)
        return found
    kinds = ["event", "gap", "life", "spell", *["measurement"] * bool(shape.unit and not counted)]
    kinds += ["interval", "total"] * counted
    if not marked and shape.time and is_whole(shape.time):
        kinds.append("trial")
    if shape.unit and shape.size < survey.size:
        kinds.remove("life")
    found = dict.fromkeys(kinds, (1.0, AGAINST))
    return found | {kind: own for kind, own in _likely(shape).items() if kind in found}


def _likely(shape: _Shape) -> dict[str, Rating]:
    """The kinds that the headers and the cells show, or leave open."""
    survey, ended, marked = shape.survey, bool(shape.ends.any()), bool(shape.chosen["event"])
    count_header = shape.count.header if shape.count else ""
    measured = headers.rank(shape.header, headers.LOG["time"]) is not None
    trials = {} if measured or shape.stated else {"trial": (0.9, OPEN)}
    if headers.among(shape.header, TRIALS):
        return {"trial": (0, PLAIN)}
    if shape.declared == "gaps":
        return {"gap": (0, PLAIN)}
    if headers.words(shape.header) == "interval end" or is_running_count(count_header):
        return {"interval": (0, PLAIN)} if shape.count else {"event": (0, PLAIN)}
    if not shape.unit and not shape.stated and (shape.many_ends or shape.only_lives):
        return {"life": (0, PLAIN)} | ({} if measured else {"spell": (1, OPEN)})
    if shape.stated:
        found = {"event": (0.0, PLAIN), "interval": (0.4, AGAINST if marked else OPEN)}
        return found | ({"gap": (0.5, OPEN)} if len(shape.falls) and not shape.declared else {})
    if shape.unit and shape.size == survey.size:
        if shape.many_ends:
            return {"event": (0, PLAIN), "life": (0.3, OPEN)}
        if ended or shape.only_lives:
            return {"life": (0, PLAIN)}
        if shape.count and not marked:
            failures = "fail" in count_header.casefold()
            return {"total": (0, PLAIN), "life": (0.5, AGAINST if failures else OPEN)} | trials
        return {"event": (0, PLAIN), "life": (0.2, OPEN)}
    if shape.entry_varies and shape.unit:
        return {"spell": (0, PLAIN), "event": (0.5, PLAIN)}
    if (
        shape.many_ends
        and numbers_in(survey.column(shape.chosen, "event") or shape.time) is not None
    ):
        return {"spell": (0.05, OPEN), "measurement": (0.1, OPEN)}
    if ended:
        return _with_ends(shape)
    unordered = bool(len(shape.falls)) and not measured
    regular = shape.unit and survey.size > 2 * shape.size + 2
    regular = regular and np.ptp(shape.steps(shape.times, shape.groups, ~shape.ends)[0]) == 0
    found = {
        "event": (
            0.6 if regular else 1.0 * unordered + 0.3 * bool(shape.count and not measured),
            PLAIN,
        ),
        "life": (0.3 if unordered or marked else 0.5, OPEN),
        "interval": (1.0 if unordered else 0.2, OPEN),
        "measurement": (0.01 if regular else 0.8 + unordered, OPEN),
        "spell": (0.4, OPEN),
    }
    if not shape.declared:
        found |= {"gap": (0.45, OPEN), "total": (0.25 if unordered else 0.55, OPEN)}
    if measured and len(shape.falls) and not shape.declared:  # a column of units may explain it
        found = {kind: (cost + 0.8, standing) for kind, (cost, standing) in found.items()}
    return found | trials


def _with_ends(shape: _Shape) -> dict[str, Rating]:
    """An end that comes after all of its unit's failures shows that the times are not gaps."""
    survey, found = shape.survey, {"event": (0.0, PLAIN), "spell": (0.3, OPEN)}
    groups = survey.groups(shape.chosen, shape.unit)
    last = survey.is_last(shape.chosen, groups)
    closed = np.bincount(groups, last & shape.ends).astype(bool)[groups[shape.ends]].all()
    # The last of n gaps is the longest once in n times.
    by_chance = np.log(np.bincount(groups)).sum() < np.log(1000)
    if not shape.declared and (not closed or (len(shape.falls) and by_chance)):
        found["gap"] = (0.3, OPEN)
    if shape.many_ends:
        found["measurement"] = (0.2, OPEN)
    if not closed and not survey.headed["time"]:
        found["event"] = (1.0, PLAIN)
    said = {words.word_of(text) for text in shape.chosen["censored"]}
    if not any(word.startswith(("end", "eot", "test")) or word == "e" for word in said):
        found["life"] = (0.3 if closed else 0.01, OPEN)
        found["event"] = found["event"] if closed or shape.unit else (1.0, OPEN)
    return found


def row(survey: Survey, chosen: Keywords) -> list[Option]:
    given, shape = survey.given, _Shape(survey, chosen)
    if "counts" in given and not shape.count:
        raise InputError("There is no column of counts.", "count", "Name it with count=.")
    ratings = _ratings(shape)
    if is_dated(survey, chosen) and given.get("times") in ("gaps", "odometer"):
        raise InputError("must be left out where the times are dates.", "times")
    allowed = None
    if "row" in given:
        allowed = [given["row"]]
    elif "gaps_from" in given:
        allowed = ["gap"]
    elif "times" in given and not is_dated(survey, chosen):
        allowed = _OF_CLOCK.get(given["times"], _ON_ONE_CLOCK)
    if "row" not in given and "counts" in given:
        own = (
            ["event", "gap", "life", "spell"] if given["counts"] == "exact" else ["interval", "gap"]
        )
        allowed = [kind for kind in allowed or own if kind in own] or allowed
    if allowed:
        own_ratings = {kind: ratings.get(kind, (1.0, AGAINST)) for kind in allowed}
        first = min(allowed, key=lambda kind: own_ratings[kind][1])
        if "times" in given or given.get("counts", "exact") != "exact":
            own_ratings = {
                kind: own if kind == "interval" or own[1] == PLAIN else (own[0], AGAINST)
                for kind, own in own_ratings.items()
            }
        ratings = own_ratings | {first: (0.0, PLAIN)}
    return [
        replace(one, cost=cost + one.cost, standing=max(standing, one.standing))
        for kind, (cost, standing) in ratings.items()
        for one in _variations(shape, kind)
    ]


def _variations(shape: _Shape, kind: str) -> list[Option]:
    """The settings that go with a kind of row, under the keywords that choose it."""
    given, own = shape.survey.given, {"row": kind}
    if kind == "gap":
        return _gaps_from(shape)
    if kind not in ("event", "interval"):
        return [Option(own, typed={"times": "lifetimes"} if kind == "life" else own)]
    counts = [Option({"counts": "exact"} if shape.count else {})]
    if kind == "interval":
        counts = _counts(shape)
    if is_dated(shape.survey, shape.chosen):
        return [replace(one, chosen={**own, **one.chosen}) for one in counts]
    clocks = [Option({"times": given["times"]})] if "times" in given else _clocks(shape, kind)
    return [
        replace(
            clock,
            chosen={**own, **clock.chosen, **one.chosen},
            cost=clock.cost + one.cost,
            standing=max(clock.standing, one.standing),
            why=clock.why or one.why,
            typed={
                **(
                    clock.chosen
                    if kind == "event" or clock.why or clock.cost or clock.standing
                    else {}
                ),
                **one.chosen,
            },
        )
        for clock in clocks
        for one in counts
    ]


def _counts(shape: _Shape) -> list[Option]:
    if "counts" in shape.survey.given:
        return [Option({"counts": shape.survey.given["counts"]})]
    each, running = {"counts": "interval"}, {"counts": "cumulative"}
    header = shape.count.header if shape.count else ""
    if is_running_count(header):
        return [Option(running), Option(each, standing=AGAINST)]
    why = about_column(header, "its failures could have come at each time, or before it")
    values = numbers_in(shape.count) if shape.count else None
    steps = [] if values is None else shape.steps(values, shape.groups, shape.kinds == FAILURE)[0]
    if not len(steps) or min(steps) < 0:
        return [Option(each, why=why)]
    by_chance = len(steps) < 4
    standing = AGAINST if by_chance and headers.words(shape.header) == "interval end" else OPEN
    doubt = about_column(header, "it never falls, so it could be a running total")
    return [
        Option(each, 0 if by_chance or shape.declared else 0.2, why=why),
        Option(running, 0.1, standing, why=doubt),
    ]


def _clocks(shape: _Shape, kind: str) -> list[Option]:
    since, run_on = {"times": "cumulative"}, {"times": "odometer"}
    sheet = " ".join(shape.chosen.get("exposure_columns", {}).values())
    if "start" in sheet or "reading" in sheet:
        return [
            Option(run_on),
            Option(since, 0.2, AGAINST if shape.declared == "odometer" else OPEN),
        ]
    if shape.declared == "odometer" or "end" in sheet:
        return [Option(run_on), Option(since, standing=AGAINST)]
    plain = Option(since)
    if len(shape.falls) and not shape.ends.any() and not shape.declared and kind == "event":
        falling = np.isin(np.arange(shape.survey.size), shape.falls)
        why = (
            f"it falls in {shape.survey.table.rows(falling)}, so it could hold times out of order, "
            "the gaps between failures, or the lives of separate units"
        )
        plain = Option(since, blind=True, why=about_column(shape.header, why))
    if not (later := _failures_in_later_phases(shape)) or shape.declared:
        return [plain]
    doubt = "no phase's times start below those of the phase before, as on an odometer"
    if headers.words(shape.header) == "time" and later < 3:  # the plain log, and it may be chance
        note = (
            f"Times are taken to restart with each phase, though {doubt}. If they run on, give "
            'times="odometer".'
        )
        return [replace(plain, note=note), Option(run_on, standing=AGAINST)]
    why = about_column(shape.header, doubt)
    return [Option(run_on, 0.01, OPEN, True, why), Option(since, 0.1, OPEN, True, why)]


def _failures_in_later_phases(shape: _Shape) -> int:
    """Return their number, if no two phases of a unit overlap in time; otherwise 0."""
    phase = shape.survey.column(shape.chosen, "phase")
    if phase is None or len(phase.values) < 2:
        return 0
    first = np.unique(shape.groups, return_index=True)[1]
    units = shape.unit.codes[first] if shape.unit else np.zeros(shape.size)
    low, high = (own(shape.groups, shape.times, shape.size) for own in (lowest, highest))
    order = np.lexsort((low, units))
    same = np.diff(units[order]) == 0
    if (low[order][1:] < high[order][:-1])[same].any():
        return 0
    return int(np.bincount(shape.groups, shape.kinds == FAILURE)[order][1:][same].sum())


def _gaps_from(shape: _Shape) -> list[Option]:
    """Where end rows name modes, a gap runs from the last row of its own mode."""
    survey, mode, told = shape.survey, shape.mode, shape.survey.given.get("gaps_from")

    def option(since: str, **more: Any) -> Option:
        typed = {"times": "gaps"} | ({"gaps_from": since} if more else {})
        return Option({"row": "gap", "times": "gaps", "gaps_from": since}, typed=typed, **more)

    if mode is None or mode is survey.column(shape.chosen, "event") or told == "unit":
        return [option(told or "unit")]
    named = mode.where(
        lambda text: words.word_of(text) not in ("", "all") and not words.is_end_word(text),
        if_plain=True,
    )
    if not (named & shape.ends).any():
        return [option(told or "unit")]
    keys = combined(shape.groups, mode.codes)
    ended = np.bincount(keys, shape.ends) > 0
    last = survey.size - 1 - np.unique(keys[::-1], return_index=True)[1]
    unended = last[~ended & named[last]]
    if not len(unended) or len(np.unique(mode.codes[named])) < 2:
        return [option("mode")]
    unit = as_text(shape.unit[unended[0]]) if shape.unit else "1"
    problem = (
        f"Mode {quoted(as_text(mode[unended[0]]))} of unit {quoted(unit)} has no end row, though "
        "other modes do. The last row of a mode with no end is counted as a failure: "
        f"{survey.table.rows(np.isin(np.arange(survey.size), unended))}."
    )
    if told:
        return [replace(option(told), note=problem)]
    if np.bincount(shape.groups[last[ended]]).max() > 1:  # so the gaps do run by mode
        raise Slip(
            f"{problem} If that row is the end, mark it so. If it is a failure, add an end row."
        )
    why = "The gaps are in doubt: some modes have an end row and some have none."
    return [option(since, standing=OPEN, blind=True, why=why) for since in ("mode", "unit")]
