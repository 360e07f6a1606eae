"""A one-shot test's table of modes, checked and added up over the units."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from .. import checks
from ..errors import InputError
from ..growth.fix_check import FixHistory
from ..growth.table import Columns, Fault, ModeTable, as_frame, labels_in
from ..wording import named, quoted


def faults(table: ModeTable, trials: float) -> Iterator[Fault]:
    """Those that only a pass/fail test can have."""
    fixed_at, later = np.nan_to_num(table.fixed_at, nan=trials), table.later_failures()
    during = (fixed_at < trials) & (table.fef > 0)
    rules = (
        ("fixed_at", fixed_at != fixed_at.round(), "must be a whole number of trials."),
        (
            "failures_after",
            table.unsplit(trials),
            "is needed for a fix during the test, even if it is 0.",
        ),
        ("failures", table.failures > trials, "is more than the number of trials."),
        (
            "failures",
            during & (table.failures - later > fixed_at),
            "is too many for the trials before the fix.",
        ),
        (
            "failures_after",
            during & (later > trials - fixed_at),
            "is more than the trials after the fix.",
        ),
    )
    for column, broken, reason in rules:
        yield from (Fault(int(row), column, reason) for row in np.flatnonzero(broken))


def checked(modes: Columns, trials: int) -> ModeTable:
    table = ModeTable.of("modes", modes, ["failures", "fef"]).checked(trials)
    table.refuse(faults(table, trials))
    return table


def added_up(modes: Columns, trials: Mapping[str, int]) -> tuple[ModeTable, int]:
    """From a row for each unit and mode. A unit with no row fixed that mode at its end."""
    frame = as_frame("modes", modes, ["unit", "mode", "failures", "fef"])
    ends = {str(unit): checks.count("trials", count) for unit, count in trials.items()}
    units, parts = np.array(labels_in(frame, "unit")), []
    if unknown := sorted(set(units) - set(ends)):
        raise InputError(f"must give the trials of {named(unknown)}.", "trials")
    for unit, end in ends.items():
        table = checked(frame[units == unit], end)
        fixed_at = np.nan_to_num(table.fixed_at, nan=end)
        split = replace(table, failures_after=table.later_failures())
        parts.append(split.frame().assign(since=end - fixed_at, fef_sd=table.fef_sd))
    by_mode, total = pd.concat(parts).groupby("mode", sort=False), sum(ends.values())
    fefs = by_mode[["fef", "fef_sd"]]
    if (differing := (fefs.nunique() > 1).any(axis=1)).any():
        raise InputError(
            f"Mode {quoted(str(differing.idxmax()))} must have the same FEF, with the same "
            "standard deviation, on every unit."
        )
    sums = by_mode[["failures", "failures_after", "since"]].sum().join(fefs.first())
    return checked(sums.assign(fixed_at=total - sums["since"]).reset_index(), total), total


def fix_history(table: ModeTable, trials: int) -> FixHistory:
    """Return the fixes that were made during the test, to be checked as a growth test's are.

    A trial that failed counts as half a trial of exposure, as in a life table. Failures over
    exposure then estimate -log R, which is what a fix scales.
    """
    after = table.later_failures()
    before = table.failures - after
    rows = table.during(trials) & (table.fef > 0) & (before > 0)
    ones = np.ones(len(rows))
    columns = FixHistory(
        np.array(table.names, dtype=object),
        ones,
        table.fef,
        np.nan_to_num(table.fef_sd),
        before,
        table.fixed_at - before / 2,
        ones,
        after,
        trials - table.fixed_at - after / 2,
    )
    return FixHistory._make(column[rows] for column in columns)
