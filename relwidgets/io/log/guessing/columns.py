"""The columns that could play each role."""

import datetime
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ....core.wording import named, quoted
from ...doubts import Keywords, about_column
from ...files.sheet import Column, as_text
from ...tables import dates, headers, hints, roles, words
from ...tables.finding import NO_HEADER
from ..dated import EXCEL_ZERO, from_parts, in_numbers
from ..parsers import EXTRA_ROLES
from ..rows import END, FAILURE, START, highest, lowest
from .survey import (
    AGAINST,
    OPEN,
    PLAIN,
    Option,
    Survey,
    is_edge,
    is_whole,
    numbers_in,
    numbers_the_rows,
)

Cost = Callable[[Column], float | None]  # None if the cells rule a column out


def _for_role(survey: Survey, chosen: Keywords, role: str, cost: Cost) -> list[Option]:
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
        if column not in headed and (own_cost := cost(column)) is not None:
            why = about_column(column.header, f"it could hold the {roles.label(role)}")
            options.append(
                Option({role: column.header}, own_cost, survey.standing(column, role), why=why)
            )
    return options


def _time_cost(survey: Survey, column: Column) -> float | None:
    if dates.holds_dates(column):
        return 0.6 * any(is_edge(column.header, edge) for edge in headers.PERIOD)
    if (values := numbers_in(column)) is None or np.nanmin(values) < 0:
        return None
    few = len(column.values) <= max(2, min(survey.size / 4, 4))
    small = is_whole(column) and np.nanmax(values) <= 12
    if np.nanmax(values) <= 1 and is_whole(column) and survey.size > 1:
        return None
    return (
        0.2
        + 2.0 * few
        + 1.0 * small
        + 1.0 * numbers_the_rows(column)
        + 1.0 * bool(survey.headed["time"])
    )


def time(survey: Survey, chosen: Keywords) -> list[Option]:
    given = survey.given
    if isinstance(parts := given.get("time"), tuple | list):
        from_parts(survey.table, [str(part) for part in parts])
        return [Option({"time": tuple(map(str, parts))}, typed={})]
    options = _for_role(survey, chosen, "time", partial(_time_cost, survey))
    if "time" not in given:
        options = _without_a_plain_time(survey, [*options, *_in_three_columns(survey)])
    return [own for option in options for own in _as_dates(survey, option)]


def _without_a_plain_time(survey: Survey, options: list[Option]) -> list[Option]:
    """Dates, or the only numbers beside rows that plainly end, may be the time with no header."""
    given, table = survey.given, survey.table
    dated = [one for one in options if _holds_dates(survey, one.chosen["time"])]
    watched = "observed" in given and not in_numbers(given["observed"])
    if survey.headed["time"] and not (watched and dated):
        return _beside_a_header(survey, options, dated)
    if watched:
        dated = dated or [one for one in options if _could_be(survey, one, 20_000, 80_000)]
    likely = [one for one in options if one.chosen["time"] and one.standing != AGAINST]
    likely = (dated if watched else []) or likely
    least = min((one.cost for one in likely), default=0)
    close = [one for one in likely if one.cost < least + 0.5]
    ended = any(c.where(words.is_end_word).any() for c in survey.columns if len(c.values) < 500)
    close = [one for one in close if one.standing == PLAIN] or close
    shown = len(close) == 1 and (watched or (len(likely) == 1 and ended))
    why = f"No column{table.place} holds the time, going by the headers {named(table.headers)}."
    why = NO_HEADER if NO_HEADER in table.notes else why
    found = []
    for one in options:
        if shown and one in close:
            note = f"{quoted(str(one.chosen['time']))} is read as the time."
            found.append(Option(one.chosen, note=note))
        else:
            against = shown or (one not in likely and bool(one.chosen["time"] or watched))
            cost = max(one.cost - least, 0.01) if one.chosen["time"] else 1.2 * bool(likely)
            found.append(Option(one.chosen, cost, AGAINST if against else OPEN, True, why))
    return found


def _beside_a_header(survey: Survey, options: list[Option], dated: list[Option]) -> list[Option]:
    """A header may mislead: "age" may describe a unit, and "hours" the length of a repair."""
    hours = survey.headed["time"][0]
    if dates.holds_dates(hours):  # trials are dated too
        return [o if o.chosen["time"] else replace(o, cost=0.3, standing=OPEN) for o in options]
    groups = survey.groups({}, survey.column({}, "unit"))
    if (
        groups.max() + 2 < survey.size
        and survey.groups({}, survey.column({}, "unit"), hours).max() == groups.max()
    ):
        why = about_column(hours.header, "it is the same in all of a unit's rows")
        others = [replace(one, standing=OPEN) if one.chosen["time"] else one for one in options[1:]]
        options = [replace(options[0], cost=2.0, standing=OPEN, why=why), *others]
    column = survey.table.named(dated[0].chosen["time"]) if dated else None
    if column is None or dates.holds_dates(hours) or {"times", "row"} & set(survey.given):
        return options
    times = survey.times({})
    order = np.lexsort((times, dates.glance(column), groups))
    same = np.diff(groups[order]) == 0
    if ((np.diff(times[order]) < 0) & same).sum() < max(1, same.sum() / 5):
        return options
    if survey.headed["event"] or headers.among(hours.header, headers.GAPS | headers.ODOMETER):
        return options
    why = about_column(
        hours.header,
        f"it does not rise with {quoted(column.header)}, so it could be the length of each repair",
    )
    return [replace(one, standing=OPEN, why=why) if one in dated else one for one in options]


def _holds_dates(survey: Survey, header: object) -> bool:
    column = survey.table.named(header) if isinstance(header, str) else None
    return isinstance(header, tuple) or bool(column and dates.holds_dates(column))


def _in_three_columns(survey: Survey) -> list[Option]:
    """A year, a month and a day, side by side in any usual order."""
    found = []
    for at in range(len(survey.columns) - 2):
        three = survey.columns[at : at + 3]
        for order in ((0, 1, 2), (2, 1, 0), (2, 0, 1)) if all(map(is_whole, three)) else ():
            own = [three[place] for place in order]
            ranges = zip(map(numbers_in, own), ((1900, 2100), (1, 12), (1, 31)), strict=True)
            if all(v is not None and ((v >= a) & (v <= b)).all() for v, (a, b) in ranges):
                standing = AGAINST if survey.headed["time"] else OPEN
                found.append(Option({"time": tuple(c.header for c in own)}, -1.0, standing))
    return [replace(one, cost=0.0) for one in found] if survey.headed["time"] else found


def _could_be(survey: Survey, option: Option, low: float, high: float) -> bool:
    values = survey.times(option.chosen)
    within = (values >= low) & (values <= high)
    return bool(within.any() and (within | np.isnan(values)).all())


def _as_dates(survey: Survey, option: Option) -> list[Option]:
    """Numbers may be Excel's day numbers, or years."""
    given, header = survey.given, option.chosen["time"]
    if "date_order" in given or in_numbers(given.get("observed")) or not isinstance(header, str):
        return [option]
    plainly = headers.among(header, headers.DATES)
    if _could_be(survey, option, 30_000, 60_000):
        more: Keywords = {"date_order": "serial"}
    elif _could_be(survey, option, 1950, 2100) and "observed" not in given:
        times = survey.times(option.chosen)
        more = {"observed": (math.floor(np.nanmin(times)), math.floor(np.nanmax(times)) + 1)}
    else:
        return [option]
    as_dates = replace(option, chosen={**option.chosen, **more}, typed={**option.keywords, **more})
    if "observed" in given:
        return [as_dates]
    measured = headers.rank(header, headers.LOG["time"]) is not None or "times" in given
    why = about_column(header, "its numbers could be dates")
    standing = max(option.standing, AGAINST if measured else OPEN)
    as_dates = replace(as_dates, standing=standing, blind=True, why=why)
    return [as_dates, replace(option, cost=option.cost + (2.0 if plainly else 0.01))]


def unit(survey: Survey, chosen: Keywords) -> list[Option]:
    kinds, times, dated = survey.kinds(chosen), survey.times(chosen), is_dated(survey, chosen)

    def cost(column: Column) -> float | None:
        values = numbers_in(column)
        if len(column.values) < 2 or "" in column.values or dates.holds_dates(column):
            return None
        if values is not None and not is_whole(column):
            return None
        if len(column.values) == survey.size:  # which matters only if each has its own exposure
            apart = dated or "exposure" in survey.given or survey.others
            return 0.8 if apart and values is None else None
        groups = survey.groups(chosen, column)
        order = np.argsort(groups, kind="stable")
        rising = not (np.diff(times[order]) < 0)[np.diff(groups[order]) == 0].any()
        in_blocks = np.count_nonzero(np.diff(groups)) == groups.max()
        return 0.3 + 0.6 * (not rising) + 0.6 * (not in_blocks) + 0.5 * (values is not None)

    options = _for_role(survey, chosen, "unit", cost)
    if "unit" in survey.given or chosen.get("times") == "lifetimes" or chosen.get("row") == "life":
        return [one for one in options if one.standing == PLAIN] or options
    headed = survey.headed["unit"]
    name = headers.words(headed[0].header) if headed else ""
    numbering = name == "id" and len(headed[0].values) == survey.size
    for one in options if numbering or not headed else []:
        column = survey.column(one.chosen, "unit")
        if column and column not in headed and (reason := _shows_units(survey, chosen, column)):
            note = f"{quoted(column.header)} is read as the unit, since {reason}."
            others = [replace(other, standing=AGAINST) for other in options if other is not one]
            return [Option(one.chosen, note=note), *others]
    if numbering and survey.size > 2 and (kinds == END).sum() < 2:
        why = about_column(headed[0].header, "it never repeats, so it could name the failures")
        return [replace(one, standing=OPEN, blind=True, why=why) for one in options]
    # "System" also heads the names of a vehicle's parts, whose failures come in one sequence.
    if name in ("system", "item", "equipment") and not (kinds == END).any():
        tags = any(any(map(str.isdigit, as_text(cell))) for cell in headed[0].values[:50])
        if not tags and not (np.diff(times) < 0).any():
            why = about_column(headed[0].header, "it could name the parts of one unit")
            return [options[0], Option({"unit": False}, 0.3, OPEN, why=why)]
    return options


def _shows_units(survey: Survey, chosen: Keywords, column: Column) -> str:
    if hints.is_aside(column.header) or survey.role_of(column):
        return ""
    labels = set(map(as_text, column.values))
    for table in survey.others:
        other = table.named(column.header)
        if other and labels <= set(map(as_text, other.values)) and not survey.ends(chosen).any():
            sizes = [len(own.values) for own in survey.columns if table.named(own.header)]
            if len(column.values) == max(sizes):
                return "both tables have it"
    kinds, groups = survey.kinds(chosen), survey.groups(chosen, column)
    if (kinds == START).any():
        starts, ends = (np.bincount(groups, kinds == kind) for kind in (START, END))
        return "each has its own end row" * bool(((starts == ends) & (ends > 0)).all())
    return "each has its own end row" * survey.closes(chosen, kinds == END, column)


def phase(survey: Survey, chosen: Keywords) -> list[Option]:
    """A column with an unknown header may be the phase where units end more than once."""
    own, ends = survey.column(chosen, "unit"), survey.ends(chosen)

    def cost(column: Column) -> float | None:
        if own is None or not 1 < len(column.values) <= 20 or "" in column.values:
            return None
        if ends.any():
            closed = survey.closes({**chosen, "phase": column.header}, ends, own)
            return 0.2 if closed and not survey.closes(chosen, ends, own) else None
        return 0.2 if any(table.named(column.header) for table in survey.others) else None

    return _for_role(survey, chosen, "phase", cost)


def count(survey: Survey, chosen: Keywords) -> list[Option]:
    failed = survey.kinds(chosen) == FAILURE

    def cost(column: Column) -> float | None:
        values = numbers_in(column)
        if values is None or not is_whole(column) or not failed.any():
            return None
        own = values[failed & ~np.isnan(survey.times(chosen))] if chosen["time"] else values[failed]
        if chosen["event"] and np.nanmax(values) <= 1:
            return None
        if np.isnan(own).all() or (numbers_the_rows(column) and len(own) > 4):
            return None
        odd = np.isnan(own).any() + (len(column.values) == 1) + numbers_the_rows(column)
        return float(0.4 + 0.3 * np.log10(1 + np.nanmin(own)) ** 2 + 1.2 * odd)

    options = _for_role(survey, chosen, "count", cost)
    if "count" in survey.given or len(headed := survey.headed["count"]) != 1:
        return options
    column, values = headed[0], numbers_in(headed[0])
    if column not in survey.free(chosen) or values is None or "counts" in survey.given:
        return options
    own, none = {"count": column.header}, {"count": False}
    if numbers_the_rows(column) and np.nanmax(values) > 2 and not survey.ends(chosen).sum() > 1:
        if failed.sum() > 3 and np.nanmin(values) == 1:
            note = f"{quoted(column.header)} rises by one, so it is taken to number the failures."
            return [Option(none, note=note), Option(own, 1.0, OPEN)]
        why = about_column(column.header, "it rises by one, so it could number the failures")
        return [Option(none, 0, OPEN, True, why), Option(own, 0.1, OPEN, True, why)]
    if is_dated(survey, chosen) and headers.words(column.header) in ("qty", "quantity"):
        why = about_column(column.header, "in a work order it could count the parts that were used")
        return [Option(own), Option(none, 0.3, OPEN, why=why)]
    return options


def extra(role: str, survey: Survey, chosen: Keywords) -> list[Option]:
    """The options for a role that only some kinds of row have."""
    row = chosen["row"]
    if role not in EXTRA_ROLES[row] and role not in survey.given:
        unused = [column for column in survey.headed[role] if column in survey.free(chosen)]
        return [Option({}, standing=AGAINST if unused else PLAIN)]
    options = _for_role(survey, chosen, role, partial(_extra_cost, role, survey, chosen))
    needed = (role == "entry" and row == "spell" and not chosen.get("down")) or (
        role == "suspension_count" and row == "trial" and not (chosen["time"] or chosen["event"])
    )
    return [one for one in options if one.chosen[role]] if needed else options


def _extra_cost(role: str, survey: Survey, chosen: Keywords, column: Column) -> float | None:
    row, times, values = chosen["row"], survey.times(chosen), numbers_in(column)
    if is_dated(survey, chosen):
        spell = role == "entry" and row == "spell" and dates.holds_dates(column)
        return 0.1 if spell and not (dates.glance(column) > times).any() else None
    if values is None or np.nanmin(values) < 0:
        return None
    blank, untimed = np.isnan(values), np.isnan(times)
    groups = survey.groups(chosen, survey.column(chosen, "unit"))
    size = int(groups.max()) + 1
    constant = not (highest(groups, values, size) > lowest(groups, values, size)).any()
    below = not (values > times).any() and (values < times).any() and (values > 0).any()
    ratios = (values / np.where(times > 0, times, np.nan))[~blank & (times > 0)]
    # The same time in another unit, such as years beside days, is neither.
    below = below and not (len(ratios) > 2 and np.ptp(ratios) < 0.02 * ratios.max())
    lives, plain_rows = row == "life", not chosen["event"]
    if role == "entry" and below and not numbers_the_rows(column):
        if row == "spell":
            return 0.1 + 0.6 * (not np.isin(values, [0, *times[:1000]])[:1000].all())
        return float(0.9 - 0.5 * ratios.mean()) if lives or constant else None
    if role == "earliest" and lives and below and not numbers_the_rows(column):
        return (0.2 if untimed.any() or blank.any() else 1.2) if plain_rows else 1.5
    if role == "suspension_time" and lives and plain_rows and not chosen.get("earliest"):
        return 0.3 if untimed.any() or blank.any() else 2.5
    if role == "suspension_count" and plain_rows and is_whole(column) and row != "event":
        if chosen.get("suspension_time"):
            return 0.2
        # Passes go with either the failures or the trials, and suspensions with the failures.
        beside = bool(chosen["count"]) != (row == "trial" and bool(chosen["time"]))
        return 0.8 + numbers_the_rows(column) if beside else None
    if (
        role == "survivors"
        and plain_rows
        and is_whole(column)
        and chosen.get("counts") == "interval"
    ):
        return 0.1 if not (np.diff(values) > 0)[np.diff(groups) == 0].any() else None
    if role == "end" and constant and not (values < times).any() and not survey.ends(chosen).any():
        return None if {"exposure", "second_source"} & set(chosen) else 0.6
    return None


def labels(survey: Survey, chosen: Keywords, role: str) -> list[Option]:
    """The mode, the variant or the severity, which only a header or the user can name."""
    if role in chosen and role not in survey.given:
        return [Option({})]
    if role not in survey.given and [survey.column(chosen, "event")] == survey.headed[role]:
        return [Option({role: chosen["event"]}, typed={})]
    unnamed = role == "mode" and role not in survey.given and not survey.headed[role]
    event = survey.column(chosen, "event")
    if unnamed and event and not survey.role_of(event) and chosen.get("censored"):
        if sum(words.word_of(text) not in words.USUAL for text in chosen.get("failed", ())) > 1:
            return [
                Option({role: event.header}, note=f"{quoted(event.header)} also gives the modes.")
            ]
    return [
        one for one in _for_role(survey, chosen, role, lambda _: None) if one.standing != AGAINST
    ]


def is_dated(survey: Survey, chosen: Keywords) -> bool:
    by_number = chosen.get("date_order") == "serial" or in_numbers(chosen.get("observed"))
    return bool(chosen["time"]) and (by_number or _holds_dates(survey, chosen["time"]))


def period(survey: Survey, chosen: Keywords) -> list[Option]:
    """The periods that a log of dates might have been watched for, if nothing says."""
    told = "observed" in chosen or "exposure" in chosen or chosen.get("exposure_columns")
    if told or chosen["row"] == "spell" or not is_dated(survey, chosen) or chosen.get("start"):
        return [Option({})]
    if isinstance(chosen["time"], tuple):
        days = dates.glance(from_parts(survey.table, chosen["time"]))
    else:
        days = survey.times(chosen) + EXCEL_ZERO * (chosen.get("date_order") == "serial")
    if not 1 <= np.nanmin(days, initial=np.inf) <= np.nanmax(days, initial=0) < 3e6:
        return [Option({})]
    first, last = (datetime.date.fromordinal(int(f(days))) for f in (np.nanmin, np.nanmax))
    why = (
        f"The log has dates, from {first} to {last}, so the period watched is needed: the first "
        "and the last day on which a failure would have been recorded."
    )
    own = [column for column in survey.free(chosen) if dates.holds_dates(column)]
    starts, ends = ([c.header for c in own if is_edge(c.header, e)] for e in headers.PERIOD)
    pairs = [*zip(starts, ends, strict=False), (f"{first.year}-01-01", f"{last.year}-12-31")]
    return [Option({"observed": pair}, 0.1 * at, OPEN, True, why) for at, pair in enumerate(pairs)]
