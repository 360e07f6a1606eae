"""The columns that could hold the times or the dates, and the period that was watched."""

import datetime
import math
from dataclasses import replace
from functools import partial

import numpy as np

from ....core.wording import named, quoted
from ...doubts import Keywords, about_column
from ...files.sheet import Column
from ...tables import dates, headers, words
from ...tables.finding import NO_HEADER
from ..dated import from_parts
from ..periods import EXCEL_ZERO, in_numbers
from .options import AGAINST, OPEN, PLAIN, Option
from .survey import Survey, for_role, is_edge, is_whole, numbers_in, numbers_the_rows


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
    options = for_role(survey, chosen, "time", partial(_time_cost, survey))
    if "time" not in given:
        options = _without_a_plain_time(survey, [*options, *_in_three_columns(survey)])
    return [own for option in options for own in _as_dates(survey, option)]


def _without_a_plain_time(survey: Survey, options: list[Option]) -> list[Option]:
    """With no header for it, the time is plain only as the one date in a period watched."""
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
    shown = len(close) == 1 and watched
    safe = len(likely) == 1 and ended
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
            found.append(Option(one.chosen, cost, AGAINST if against else OPEN, not safe, why))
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
