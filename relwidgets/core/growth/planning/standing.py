"""Whether the phases done so far are on the planned curve, and what is left to achieve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import pandas as pd
from scipy import special

from ...beliefs.belief import Belief
from ...beliefs.scales import MTBF
from ...cautions import Caution, once
from ...result import Result, Verdict
from ...wording import amount, chance, counted, figure
from .programme import Programme

Status = Literal["ahead", "on track", "behind"]
_LEVEL = 0.1
_WORDS = {"ahead": "ahead of the curve", "on track": "on track", "behind": "behind the curve"}
_RULE = (
    "A phase is behind if so many failures would come under 10% of the time at its planned MTBF, "
    "and ahead if so few would. The programme stands where its latest phase does."
)


@dataclass(frozen=True, repr=False, eq=False)
class GrowthStanding(Result):
    """The phases done so far, against the curve first planned. `GrowthPlan.standing` gives it.

    Attributes
    ----------
    table : DataFrame
        A row for each phase done. The columns are phase, counted from 1; failures and exposure,
        which are NaN for a belief that rests on no test; planned_mtbf; mtbf, the one shown; least,
        its 90% lower bound; chance, that of a result so far out on its side; and status.
    goal_mtbf : float
        The MTBF planned for the end of developmental testing.
    """

    table: pd.DataFrame
    goal_mtbf: float
    _programme: Programme

    @property
    def status(self) -> Status:
        """Where the latest phase stands: "ahead", "on track" or "behind"."""
        status: Status = self.table["status"].iloc[-1]
        return status

    @property
    def growth_needed(self) -> float:
        """The goal over the MTBF that the latest phase showed."""
        return self.goal_mtbf / float(self.table["mtbf"].iloc[-1])

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """Those of the phases' beliefs."""
        return once(*(belief.cautions for belief in self._programme.achieved))

    @property
    def notes(self) -> tuple[str, ...]:
        """The rule."""
        return (_RULE,)

    def _verdict(self, exposure_unit: str) -> Verdict:
        last = self.table.iloc[-1]
        shown, planned = (amount(last[name], exposure_unit, 3) for name in ("mtbf", "planned_mtbf"))
        headline = (
            f"The programme is {_WORDS[self.status]}: phase {last['phase']} showed an MTBF of "
            f"{shown}, against {planned} planned."
        )
        detail = [self._remaining(exposure_unit)]
        hidden = 1 - last["least"] / last["planned_mtbf"]
        if self.status == "on track" and hidden >= 0.005:
            detail.insert(
                0, f"That fits the plan, but could hide a shortfall of up to {hidden:.0%}."
            )
        return Verdict(headline, " ".join(detail), self.cautions)

    def _remaining(self, exposure_unit: str) -> str:
        given, last = self._programme, self.table.iloc[-1]
        left, goal = given.phases[len(self.table) :], amount(self.goal_mtbf, exposure_unit, 3, "up")
        if self.growth_needed <= 1:
            return f"That figure is already at the goal of {goal}, and has only to be kept."
        who = "No phase is left, so the last fixes"
        if left:
            phases = counted(len(left), "phase").removeprefix("1 ")
            who = (
                f"The fixes now due and the remaining {phases} ({amount(sum(left), exposure_unit)})"
            )
        said = (
            f"{who} must raise the MTBF by {self.growth_needed - 1:,.0%} to reach the goal of "
            f"{goal}. The curve planned a rise of {self.goal_mtbf / last['planned_mtbf'] - 1:,.0%} "
            "from here."
        )
        # As at a restart, growth that has been made cannot be made again.
        best = given.curve(1.0).potential * min(1.0, last["mtbf"] / given.initial_mtbf)
        if self.status == "behind" and best <= self.goal_mtbf:
            return (
                f"{said} Fixing every mode that is to be fixed would reach only "
                f"{amount(best, exposure_unit, 3)}, so more testing alone will not do it."
            )
        return said

    def shown_table(self) -> pd.DataFrame:
        shown = self.table[["phase", "planned_mtbf", "mtbf", "chance", "status"]]
        figures = {name: [figure(x, 3) for x in shown[name]] for name in ("planned_mtbf", "mtbf")}
        return shown.assign(**figures, chance=shown["chance"].map(chance))


def standing(given: Programme, planned: Sequence[float], goal: float) -> GrowthStanding:
    """`given` is the programme with no restart, and `planned` its MTBF in each phase."""
    rows = [_phase(*pair) for pair in zip(given.achieved, planned, strict=False)]
    names = ["failures", "exposure", "planned_mtbf", "mtbf", "least", "chance", "status"]
    table = pd.DataFrame(rows, columns=names)
    table.insert(0, "phase", range(1, len(rows) + 1))
    return GrowthStanding(table, goal, given)


def _phase(belief: Belief, planned: float) -> tuple[object, ...]:
    if test := belief.latest_test:
        count, length = test.failures, test.exposure
        so_few = float(special.pdtr(count, length / planned))
        so_many = float(special.pdtrc(count - 1, length / planned)) if count else 1.0
        mtbf = test.mtbf if count else belief.mtbf.median()
        seen, least = (float(count), length), MTBF.lower_bound(test, 1 - _LEVEL)
    else:
        so_few, so_many = belief.mtbf.cdf(planned), belief.mtbf.sf(planned)
        seen, mtbf, least = (float("nan"),) * 2, belief.mtbf.median(), belief.mtbf.ppf(_LEVEL)
    status = "behind" if so_many < _LEVEL else "ahead" if so_few < _LEVEL else "on track"
    return *seen, planned, mtbf, least, min(so_few, so_many), status
