"""What has changed since the last review, what each mode costs, and whether each fix works."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..result import Result
from ..wording import amount, counted
from .records import Records, Requirement
from .review import Review, chance_below

STEPS = ("new_exposure", "new_failures", "rescoring")
_RESCORING = "Rescoring includes incidents that were corrected or removed."
_NEW_PHASE = (
    "A new phase has begun, and the figures now rest on it. Its exposure alone would show no "
    "failure, so the parts of each move are large, and mostly cancel."
)


@dataclass(frozen=True, repr=False, eq=False)
class ProgrammeChanges(Result):
    """What moved each figure since the workbook before, from `Programme.changes`.

    Attributes
    ----------
    table : DataFrame
        A row for each requirement's estimate and for its probability. It has the figure before and
        after, and the parts of the move that came from new_exposure, new_failures and rescoring.
        They are applied in that order, and add up to the move.
    new, gone : tuple of str
        The ids of the incidents that were added, and of those that were removed.
    rescored : DataFrame
        A row for each cell that changed: the id, the column, and the text before and after.
    new_exposure : float
        The exposure that was added.
    new_fixes : tuple of str
        The modes with a fix that was not listed before.
    notes : tuple of str
        How the move was split.
    """

    table: pd.DataFrame
    new: tuple[str, ...]
    gone: tuple[str, ...]
    rescored: pd.DataFrame
    new_exposure: float
    new_fixes: tuple[str, ...]
    notes: tuple[str, ...]

    def describe(self, exposure_unit: str = "") -> str:
        added = amount(self.new_exposure, exposure_unit, 6)
        return (
            f"Since the last review: {added} more {'' if exposure_unit else 'exposure '}"
            f"run, {counted(len(self.new), 'new incident')}, {self.rescored['id'].nunique():,} "
            f"rescored, {len(self.gone):,} gone, and {len(self.new_fixes):,} new "
            f"{'fix' if len(self.new_fixes) == 1 else 'fixes'}."
        )


def changes(old: Records, new: Records, requirements: Sequence[Requirement]) -> ProgrammeChanges:
    both = old.cells.index.intersection(new.cells.index)
    added = new.cells.index.difference(old.cells.index, sort=False)
    headers = [header for header in new.cells if header in old.cells]
    before, after = (own.cells.loc[both, headers].to_numpy() for own in (old, new))
    rows, columns = np.nonzero(before != after)
    rescored = pd.DataFrame(
        {
            "id": both[rows],
            "column": np.array(headers, dtype=object)[columns],
            "before": before[rows, columns],
            "after": after[rows, columns],
        }
    )
    # An old incident may lie in a phase or a variant that has since been renamed.
    placed = old.incidents["phase"].isin(new.phases) & old.incidents["variant"].isin(
        new.usage["variant"]
    )
    run_on = replace(new, incidents=old.incidents[placed], cells=old.cells[placed])
    failed = replace(
        new,
        incidents=pd.concat([run_on.incidents, new.incidents.loc[added]]),
        cells=pd.concat([run_on.cells, new.cells.loc[added]]),
    )
    reviews = [Review(own, requirements) for own in (old, run_on, failed, new)]
    figures = {
        "estimate": np.array([np.median(one.figures, axis=0) for one in reviews]),
        "probability": np.array([one.met.mean(axis=0) for one in reviews]),
    }
    table = pd.DataFrame(
        [one.name, figure, own[0, at], *np.diff(own[:, at]), own[-1, at]]
        for at, one in enumerate(requirements)
        for figure, own in figures.items()
    ).set_axis(["requirement", "figure", "before", *STEPS, "after"], axis=1)
    listed = set(zip(old.fixes["mode"], old.fixes["day"], strict=True))
    fixes = zip(new.fixes["mode"], new.fixes["day"], strict=True)
    return ProgrammeChanges(
        table,
        tuple(added),
        tuple(old.cells.index.difference(new.cells.index, sort=False)),
        rescored,
        float(new.usage["exposure"].sum() - old.usage["exposure"].sum()),
        tuple(mode for mode, day in fixes if (mode, day) not in listed),
        (_RESCORING, *[_NEW_PHASE] * (old.phases[-1] != new.phases[-1])),
    )


def costly_modes(records: Records, requirement: Requirement) -> pd.DataFrame:
    """Return the modes by their failures in the latest phase, and then by their downtime."""
    own = records.incidents[requirement.counts(records)[0]]
    own = own[own["phase"] == records.phases[-1]]
    own = own[own["variant"].isin(list(requirement.mix))] if requirement.mix else own
    own = own.assign(downtime=own[["repair", "delay"]].sum(axis=1))
    table = own.groupby("mode").agg(failures=("unit", "size"), downtime=("downtime", "sum"))
    table["share"] = table["failures"] / table["failures"].sum()
    return table.sort_values(["failures", "downtime"], ascending=False).reset_index()


def judged_fixes(records: Records) -> pd.DataFrame:
    """Compare each mode's incidents after its fix with those since the fix before, if any."""
    months, rows = records.by_month, []

    def between(mode: str, first: float, last: float) -> tuple[int, float]:
        days = records.incidents["day"][records.incidents["mode"] == mode]
        inside = np.minimum(months["last"], last) - np.maximum(months["first"], first)
        shares = np.maximum(inside, 0) / (months["last"] - months["first"])
        return int(((days >= first) & (days < last)).sum()), float(shares @ months["exposure"])

    for mode, day, fef in records.fixes.sort_values("day", kind="stable").to_numpy().tolist():
        # A fix goes in at the end of its day.
        others = records.fixes["day"][records.fixes["mode"] == mode].to_numpy() + 1
        before = between(mode, others[others <= day].max(initial=-np.inf), day + 1)
        after = between(mode, day + 1, others[others > day + 1].min(initial=np.inf))
        status = "too soon to tell"
        if before[1] > 0 and after[1] > 0:
            if chance_below(before, after, 1 - (0 if np.isnan(fef) else fef) / 2) <= 0.1:
                status = "failed"
            elif chance_below(before, after) >= 0.95:
                status = "working"
        rows.append((mode, datetime.date.fromordinal(int(day)), fef, *before, *after, status))
    sides = [f"{what}_{side}" for side in ("before", "after") for what in ("failures", "exposure")]
    return pd.DataFrame(rows, columns=["mode", "installed", "fef", *sides, "status"])
