"""The columns that could play each role."""

from dataclasses import replace
from functools import partial

import numpy as np

from ....core.wording import quoted
from ...doubts import Keywords, about_column
from ...files.sheet import Column, as_text
from ...tables import dates, headers, hints, words
from ..parsers import EXTRA_ROLES
from ..rows import END, FAILURE, START, highest, lowest
from .options import AGAINST, OPEN, PLAIN, Option
from .survey import Survey, for_role, is_whole, numbers_in, numbers_the_rows
from .times import is_dated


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

    options = for_role(survey, chosen, "unit", cost)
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

    return for_role(survey, chosen, "phase", cost)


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

    options = for_role(survey, chosen, "count", cost)
    if "count" in survey.given or len(headed := survey.headed["count"]) != 1:
        return options
    column, values = headed[0], numbers_in(headed[0])
    if column not in survey.free(chosen) or values is None or "counts" in survey.given:
        return options
    own, none = {"count": column.header}, {"count": False}
    in_turn = chosen["unit"] or (np.diff(values[failed]) == 1).all()
    if numbers_the_rows(column) and in_turn and np.nanmax(values) > 2:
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
    options = for_role(survey, chosen, role, partial(_extra_cost, role, survey, chosen))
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
    below = bool(not (values > times).any() and (values < times).any() and (values > 0).any())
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
    codes = sum(words.word_of(text) not in words.USUAL for text in chosen.get("failed", ()))
    if unnamed and event and not survey.role_of(event) and chosen.get("censored") and codes > 1:
        return [Option({role: event.header}, note=f"{quoted(event.header)} also gives the modes.")]
    return [
        one for one in for_role(survey, chosen, role, lambda _: None) if one.standing != AGAINST
    ]
