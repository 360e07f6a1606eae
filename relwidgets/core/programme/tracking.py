"""What has changed since the last review, and what each mode costs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..cautions import Caution
from ..kernels.compiled import Floats
from ..result import Result, Verdict
from ..wording import counted, figure
from .records import Records, Requirement
from .review import Review

ALL = ""  # in place of a name, for the chance that every requirement is met
STEPS = ("new_exposure", "new_failures", "rescoring", "fixes")
_SPLIT = (
    "In what changed, rescoring includes incidents that were corrected or removed. A new incident "
    "can move a requirement that it does not count against, since each class informs the others."
)
_NEW_PHASE = (
    "A new phase has begun, and the figures now rest mainly on it. The part for new exposure "
    "includes that change, and the credit for the last phase's fixes has lapsed."
)


@dataclass(frozen=True, repr=False, eq=False)
class ProgrammeChanges(Result):
    """What moved each figure since the workbook before, from `Programme.changes`.

    Attributes
    ----------
    table : DataFrame
        A row for each requirement's estimate and for its probability, and with no name for the
        probability that all are met. It has the figure before and after, and the parts of the move
        that came from new_exposure, new_failures, rescoring and fixes. They are applied in that
        order, and add up to the move.
    new, gone : tuple of str
        The ids of the incidents that were added, and of those that were removed.
    rescored : DataFrame
        A row for each cell that changed: the id, the column, and the text before and after.
    new_exposure : float
        The exposure that was added, which is negative if some was taken away.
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

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust the comparison, such as that the workbook looks older."""
        if self.new_exposure >= 0:
            return ()
        text = (
            "This workbook has less usage than the last. Check that it is the later one, and that "
            "it holds the old rows as well as the new."
        )
        return (Caution("less-usage", text),)

    def _verdict(self, exposure_unit: str) -> Verdict:
        fewer = "fewer" if exposure_unit else "less"
        added = f"{figure(abs(self.new_exposure), 6)} {fewer if self.new_exposure < 0 else 'more'}"
        text = (
            f"Since the last review: {added} {exposure_unit or 'exposure'}, "
            f"{counted(len(self.new), 'new incident')}, "
            f"{self.rescored['id'].nunique():,} rescored, {len(self.gone):,} gone, and "
            f"{len(self.new_fixes):,} new {'fix' if len(self.new_fixes) == 1 else 'fixes'}."
        )
        return Verdict(text, "", self.cautions)


def _split(figures: Floats) -> list[float]:
    return [figures[0], *np.diff(figures), figures[-1]]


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
    # A fix that the last workbook listed only as a plan is new once it has gone in.
    installed = old.fixes[old.fixes["day"] < old.by_month["last"].max()]
    unfixed = replace(new, fixes=installed)
    run_on = replace(unfixed, incidents=old.incidents[placed], cells=old.cells[placed])
    failed = replace(
        unfixed,
        incidents=pd.concat([run_on.incidents, new.incidents.loc[added]]),
        cells=pd.concat([run_on.cells, new.cells.loc[added]]),
    )
    reviews = [Review(own, requirements) for own in (old, run_on, failed, unfixed, new)]
    drawn = [one.figures for one in reviews]
    met = np.array(drawn) >= [one.value for one in requirements]
    estimates, chances = np.median(drawn, axis=1), met.mean(axis=1)
    moves = [
        [one.name, what, *_split(own[:, at])]
        for at, one in enumerate(requirements)
        for what, own in (("estimate", estimates), ("probability", chances))
    ]
    moves += [[ALL, "probability", *_split(met.all(axis=2).mean(axis=1))]] * (len(moves) > 2)
    table = pd.DataFrame(moves, columns=["requirement", "figure", "before", *STEPS, "after"])
    listed = set(zip(old.fixes["mode"], old.fixes["day"], strict=True))
    fixes = zip(new.fixes["mode"], new.fixes["day"], strict=True)
    return ProgrammeChanges(
        table,
        tuple(added),
        tuple(old.cells.index.difference(new.cells.index, sort=False)),
        rescored,
        float(new.usage["exposure"].sum() - old.usage["exposure"].sum()),
        tuple(mode for mode, day in fixes if (mode, day) not in listed),
        (_SPLIT, *[_NEW_PHASE] * (old.phases[-1] != new.phases[-1])),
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
