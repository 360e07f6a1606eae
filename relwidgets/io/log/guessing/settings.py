"""The settings that go with a kind of row: its clock, and what its counts count."""

from dataclasses import replace
from typing import Any

import numpy as np

from ....core.wording import quoted
from ...doubts import about_column
from ...files.sheet import as_text
from ...tables import headers, words
from ..rows import FAILURE, combined, first_places, highest, lowest
from .options import AGAINST, OPEN, Option
from .shape import Shape, Slip
from .survey import is_running_count, numbers_in
from .times import is_dated


def variations(shape: Shape, kind: str) -> list[Option]:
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


def _counts(shape: Shape) -> list[Option]:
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


def _clocks(shape: Shape, kind: str) -> list[Option]:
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
    if kind == "event" and not shape.ends.any() and not shape.declared and len(shape.falls):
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


def _failures_in_later_phases(shape: Shape) -> int:
    """Return their number, if no two phases of a unit overlap in time; otherwise 0."""
    phase = shape.survey.column(shape.chosen, "phase")
    if phase is None or len(phase.values) < 2:
        return 0
    first = first_places(shape.groups)
    units = shape.unit.codes[first] if shape.unit else np.zeros(shape.size)
    low, high = (own(shape.groups, shape.times, shape.size) for own in (lowest, highest))
    order = np.lexsort((low, units))
    same = np.diff(units[order]) == 0
    if (low[order][1:] < high[order][:-1])[same].any():
        return 0
    return int(np.bincount(shape.groups, shape.kinds == FAILURE)[order][1:][same].sum())


def _gaps_from(shape: Shape) -> list[Option]:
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
