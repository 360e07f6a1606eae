"""What the learning model has learnt, with the published model's figure beside its own."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...beliefs.reliability import AnyBelief
from ...cautions import Caution
from ...result import Result, Verdict
from ..fix_check import FixCheck
from ..phase import Phase
from . import text
from .posterior import Posterior


@dataclass(frozen=True, repr=False, eq=False)
class Learning(Result):
    """What a projection with ``model="learning"`` has learnt. Its `learning` gives this.

    Attributes
    ----------
    worked : float
        The mean share of their stated FEFs that the fixes achieve. It is 0.75 before any is tested.
    as_stated : float
        The chance that they achieve all of it, which starts at 0.5.
    tested : bool
        Whether any testing has followed a fix.
    shifts : DataFrame
        A row for each phase after the first. The columns are phase, counted from 1; factor, the
        mean factor by which every failure rate changed as it began, fixes apart; and chance, that
        of any such change, which starts at 0.5.
    belief, published : Belief or ReliabilityBelief
        This model's belief with the fixes in, and that of the model that takes FEFs as stated.
    """

    worked: float
    as_stated: float
    tested: bool
    shifts: pd.DataFrame
    belief: AnyBelief
    published: AnyBelief

    @property
    def table(self) -> pd.DataFrame:
        """The two models side by side: model, median, and the 80% interval's low and high."""
        both = {
            text.LEARNING: self.belief.distribution,
            text.PUBLISHED: self.published.distribution,
        }
        rows = [(name, one.median(), *one.interval(0.8)) for name, one in both.items()]
        return pd.DataFrame(rows, columns=["model", "median", "low", "high"])

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The projection's cautions."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (text.MODEL,)

    def _verdict(self, exposure_unit: str) -> Verdict:
        said = [text.shifted(*row) for row in self.shifts.itertuples(index=False)]
        median = self.belief.scale.amount(self.published.distribution.median(), exposure_unit)
        said.append(text.beside(self.belief.scale.name, median))
        headline = text.worked(self.worked, tested=self.tested)
        return Verdict(headline, " ".join(filter(None, said)), self.cautions)

    def shown_table(self) -> pd.DataFrame:
        return self.table.set_index("model").map(self.belief.scale.amount).reset_index()


def learnt(posterior: Posterior, belief: AnyBelief, published: AnyBelief) -> Learning:
    weights, shifts = posterior.weights, posterior.shifts
    columns = {"factor": weights @ shifts, "chance": np.minimum(1, weights @ (shifts != 1))}
    table = pd.DataFrame({"phase": np.arange(shifts.shape[1]) + 2} | columns)
    worked, as_stated = float(weights @ posterior.worked), float(weights @ (posterior.worked == 1))
    return Learning(worked, as_stated, posterior.record.tested, table, belief, published)


def with_lessons(detail: str, learning: Learning | None, exposure_unit: str) -> str:
    """Return a projection's detail, followed by what it has learnt."""
    return " ".join([detail, *learning.verdict(exposure_unit)[:2]]) if learning else detail


def fell_short(check: FixCheck) -> tuple[Caution, ...]:
    """Return a caution if the fixes missed their FEFs. Having learnt that does not undo it."""
    return (text.fell_short(check.verdict().headline),) if check.fits is False else ()


def unused_spreads(phases: Sequence[Phase]) -> list[str]:
    """Return a note if an FEF's own standard deviation is not used, since testing followed it."""
    names = [
        phase.table.names[row]
        for phase in phases
        for row in np.flatnonzero(phase.table.fef_sd > 0)
        if phase is not phases[-1] or phase.table.during(phase.exposure)[row]
    ]
    return [text.spreads_unused(dict.fromkeys(names))] if names else []
