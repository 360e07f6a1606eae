"""The order of a log's phases, and what shows it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np
import pandas as pd

from ...core.errors import InputError
from ...core.wording import named, quoted
from ..doubts import Answer, Doubt
from ..tables import dates, labels
from .cells import Cells
from .rows import IN_LOG, IN_SECOND_TABLE, History


def names_show_order(names: Sequence[str]) -> bool:
    """Whether they are one name with numbers, or stages of testing that come in a fixed order."""
    stems = {
        re.sub(r"\d+", "#", labels.likeness(labels.in_figures(name)), count=1) for name in names
    }
    if len(stems) == 1:
        return True
    stages = [labels.stage_of(name) for name in names]
    if None in stages:
        return False
    # A limited user test may come between two developmental tests, and so may one of several OTs.
    repeated = {stage for stage in stages if stages.count(stage) > 1}
    alike = all(
        names_show_order([n for n, own in zip(names, stages, strict=True) if own == stage])
        for stage in repeated
        if len(set(stages)) > 1
    )
    return not repeated or (alike and repeated == {1} and 2 not in stages and len(set(stages)) > 1)


def _by_dates(cells: Cells, history: History) -> Iterator[list[str]]:
    """A column of dates shows the order if the phases' first, middle and last dates agree on it."""
    for origin, table in ((IN_LOG, cells.table), (IN_SECOND_TABLE, cells.second)):
        for column in table.columns if table else []:
            if (days := dates.month_or_day(column)) is None:
                continue
            rows = history.rows[history.rows["origin"] == origin]
            own = pd.Series(days[rows["row"]]).groupby(history.series.phase[rows["series"]])
            spans = own.agg(["min", "median", "max"]).dropna().sort_values("median")
            steps = spans.diff().iloc[1:]
            if (steps["median"] > 0).all() and (steps >= 0).all(axis=None):
                yield list(spans.index)


def _by_odometers(history: History) -> Iterator[list[str]]:
    if history.odometer_starts is None:
        return
    by_unit, before = defaultdict(list), defaultdict(set)
    for at in np.argsort(history.odometer_starts, kind="stable").tolist():
        by_unit[history.series.unit[at]].append((history.odometer_starts[at], at))
    for own in by_unit.values():
        for (low, first), (high, second) in pairwise(own):
            if high > low:
                before[history.series.phase[second]].add(history.series.phase[first])
    try:
        order = list(TopologicalSorter(before).static_order())
    except CycleError:
        return
    if all(first in before[second] for first, second in pairwise(order)):
        yield order


def order_of(cells: Cells, history: History) -> tuple[list[str], Doubt | None]:
    """Return the phases in order, and a doubt if nothing shows that order."""
    present = list(dict.fromkeys(history.series.phase[history.weights > 0]))
    by_name = labels.ordered("phase", present)
    if cells.reading.phases:
        given = {labels.likeness(name): at for at, name in enumerate(cells.reading.phases)}
        given |= {name: at for at, name in enumerate(cells.reading.phases)}
        if missing := [name for name in present if labels.likeness(name) not in given]:
            raise InputError(f"must list every phase, but lacks {named(missing)}.", "phases")
        return sorted(present, key=lambda n: given.get(n, given[labels.likeness(n)])), None
    if len(present) < 2:
        return present, None
    evidence = {"the dates": _by_dates(cells, history), "the odometers": _by_odometers(history)}
    if not names_show_order(present):
        listed = history.rows[history.rows["origin"] == IN_SECOND_TABLE]
        wide = " of " in str(cells.setting("exposure_columns"))
        listed = listed if wide else listed[np.argsort(listed["row"], kind="stable")]
        order = list(dict.fromkeys(history.series.phase[listed["series"]]))
        # A table that was sorted by name shows nothing.
        if order != sorted(order, key=str.casefold) or wide:
            evidence["the table of exposure"] = iter([order])
    for source, orders in evidence.items():
        for order in orders:
            if set(present) <= set(order):
                order = [name for name in order if name in present]
                if order != by_name:
                    cells.notes.append(f"The order of the phases is from {source}: {named(order)}.")
                return order, None
    if names_show_order(present):
        return by_name, None
    likely = [by_name, present] if present == sorted(present) else [present, by_name]
    distinct = list(dict.fromkeys(map(tuple, likely)))
    if len(present) == 2:
        distinct = [distinct[0], distinct[0][::-1]]
    answers = tuple(
        Answer(
            f"they came as {', then '.join(map(quoted, own))}",
            {"phases": list(own)},
            f"{quoted(own[-1])} is the latest",
            in_use=not at,
        )
        for at, own in enumerate(distinct)
    )
    problem = f"Nothing in the file shows the order of the phases {named(present)}."
    remedy = "For any other order, list the phases in it with phases=."
    return list(distinct[0]), Doubt("phases", problem, answers, remedy)
