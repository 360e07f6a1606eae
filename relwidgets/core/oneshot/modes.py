"""A one-shot test's modes, and the integral over each one's chance of failing."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from .. import checks
from ..beliefs.forms.curve import binomial_logs
from ..errors import InputError
from ..growth.table import Columns, Fault, ModeTable, as_frame, labels_in
from ..kernels.compiled import Floats
from ..wording import named, quoted

_POINTS = 300


def faults(table: ModeTable, trials: float) -> Iterator[Fault]:
    """Those that only a pass/fail test can have."""
    fixed_at, after = np.nan_to_num(table.fixed_at, nan=trials), table.failures_after
    during = (fixed_at < trials) & (table.fef > 0)
    later = np.where(fixed_at == 0, table.failures, np.nan_to_num(after))
    unsplit = during & (fixed_at > 0) & (table.failures > 0) & np.isnan(after)
    rules = (
        ("fixed_at", fixed_at != fixed_at.round(), "must be a whole number of trials."),
        ("fef_sd", table.fef_sd > 0, "must be empty: this model takes each FEF as known."),
        ("failures_after", unsplit, "is needed for a fix during the test, even if it is 0."),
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
    for row, column, reason in faults(table, trials):
        raise InputError(f"In row {row + 1}, mode {quoted(table.names[row])}: {column} {reason}")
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
        after = np.where(fixed_at == 0, table.failures, np.nan_to_num(table.failures_after))
        parts.append(replace(table, failures_after=after).frame().assign(since=end - fixed_at))
    by_mode, total = pd.concat(parts).groupby("mode", sort=False), sum(ends.values())
    for mode in by_mode["fef"].nunique().loc[lambda count: count > 1].index:
        raise InputError(f"Mode {quoted(mode)} must have the same FEF on every unit.")
    sums = by_mode[["failures", "failures_after", "since"]].sum()
    return checked(
        sums.assign(fef=by_mode["fef"].first(), fixed_at=total - sums["since"]).reset_index(), total
    ), total


@dataclass(frozen=True, eq=False)
class SeenModes:
    """Columns, for the modes that failed."""

    before: Floats
    after: Floats
    left: Floats  # 1 - FEF
    survived: Floats  # the trials that it passed, with those after its fix counted at `left`

    @classmethod
    def of(cls, table: ModeTable, trials: int) -> "SeenModes":
        fixed_at = np.where(table.fef > 0, np.nan_to_num(table.fixed_at, nan=trials), trials)
        after = np.where(
            fixed_at == 0, table.failures, np.nan_to_num(table.failures_after) * (table.fef > 0)
        )
        before, left = table.failures - after, 1 - table.fef
        survived = fixed_at - before + left * (trials - fixed_at - after)
        return cls(
            *(column[table.failures > 0, None] for column in (before, after, left, survived))
        )

    def rule(self, strength: float) -> tuple[Floats, Floats, Floats]:
        """By mode: values of -log R, their weights, and the log of the likelihood's integral.

        Wayne's closed form is an alternating sum, which loses every digit to many later failures.
        """
        count, power = self.before + self.after, strength + self.survived

        def log_height(x: Floats) -> Floats:
            fixed = binomial_logs(x + np.log(np.maximum(self.left, 1e-200)), self.after, 0)
            return np.asarray(x + binomial_logs(x, self.before - 1, power) + fixed)

        low = np.log(count / (power + count)) - 40 / count - 9 / np.sqrt(count)
        high = np.log((count + 9 * np.sqrt(count) + 40) / power)
        for _ in range(2):  # the second pass is over the bump alone
            x = low + (high - low) * np.linspace(0, 1, _POINTS)
            logs, step = log_height(x), (high - low) / (_POINTS - 1)
            inside = logs > logs.max(1, keepdims=True) - 40
            low = np.where(inside, x, np.inf).min(1, keepdims=True) - step
            high = np.where(inside, x, -np.inf).max(1, keepdims=True) + step
        totals = special.logsumexp(logs, axis=1, keepdims=True)
        return np.exp(x), np.exp(logs - totals), (totals + np.log(step))[:, 0]
