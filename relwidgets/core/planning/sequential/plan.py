"""A sequential test: an accept line and a reject line."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import checks
from ...beliefs.measure import any_belief
from ...beliefs.reliability import AnyBelief
from ...beliefs.scales import MTBF, RELIABILITY, Scale, scale_for
from ...caching import cached_property
from ...code import Expression, call
from ...errors import InputError
from ...kernels.compiled import Floats
from ...result import Reproducible, Verdict
from ..criteria import checked_doubt
from ..plan import MOST_TABLE_FAILURES
from ..text import plan_text, sequential_text
from .paths import Paths, check_constant_rate
from .risks import SequentialRisks, at_values, under_belief

MOST_COUNTS = MOST_TABLE_FAILURES + 1
_MOST_VALUES = 100_000


@dataclass(frozen=True, repr=False, eq=False, init=False)
class SequentialPlan(Reproducible):
    """A test that stops as soon as it crosses one of two lines.

    With n failures so far, it is accepted on reaching the exposure `accept[n]`. It is rejected if
    the n-th failure comes at or before `reject[n]`, or if n reaches `len(accept)`.

    Parameters
    ----------
    accept : array
        An exposure for each number of failures from 0 up. None may be below the one before.
    reject : array
        As many exposures again, of which the first is 0. A 0 means that there is no early reject.
    one_shot : bool, default False
        Whether exposures are numbers of pass/fail trials.

    Attributes
    ----------
    accept, reject : numpy.ndarray
        The two lines, which are read-only.
    one_shot : bool
        As given.

    Examples
    --------
    >>> plan = rw.SequentialPlan(accept=[100, 170, 240], reject=[0, 0, 60])
    >>> round(plan.at(mtbf=200).pass_probability, 3)
    0.897
    """

    accept: Floats
    reject: Floats
    one_shot: bool

    def __init__(self, *, accept: ArrayLike, reject: ArrayLike, one_shot: bool = False) -> None:
        vars(self)["one_shot"] = checks.flag("one_shot", one_shot)
        for name, values in (("accept", accept), ("reject", reject)):
            line = vars(self)[name] = self.scale.exposures(name, values).copy()
            line.flags.writeable = False
            if line.ndim != 1 or not 1 <= len(line) <= MOST_COUNTS:
                raise InputError(f"must be a list of 1 to {MOST_COUNTS:,} exposures.", name)
        if len(self.reject) != len(self.accept):
            raise InputError(
                f"must have as many exposures as accept, {len(self.accept)}.", "reject"
            )
        if self.reject[0]:
            raise InputError("must start with 0, which is its entry for no failures.", "reject")
        if (np.diff(self.accept) < 0).any():
            raise InputError("must not fall: a failure cannot bring an accept nearer.", "accept")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SequentialPlan) and self.expression() == other.expression()

    def __hash__(self) -> int:
        return hash(self.expression())

    @property
    def scale(self) -> Scale:
        """Whether the plan is about an MTBF or a reliability."""
        return scale_for(one_shot=self.one_shot)

    @cached_property
    def most_failures(self) -> int:
        """The most failures that a test can have and still go on."""
        earliest = 0.0  # the next failure must come after this
        for count in range(1, len(self.accept)):
            earliest = max(earliest, self.reject[count])
            if earliest >= self.accept[count - 1]:
                return count - 1
            earliest += self.scale.least_step or 0
        return len(self.accept) - 1

    @property
    def max_exposure(self) -> float:
        """The longest that the test can run, which the budget must cover."""
        return float(self.accept[self.most_failures])

    @property
    def table(self) -> pd.DataFrame:
        """The test director's table, with the columns failures, reject_by and accept_at.

        It has NaN where there is no such line. In the last row, a failure at any time rejects.
        """
        rows = self.most_failures + 1
        reject = np.where(self.reject > 0, self.reject, np.nan)[:rows]
        return pd.DataFrame(
            {
                "failures": np.arange(rows + 1),
                "reject_by": np.append(reject, self.max_exposure),
                "accept_at": np.append(self.accept[:rows], np.nan),
            }
        )

    def at(
        self, *, mtbf: ArrayLike | None = None, reliability: ArrayLike | None = None
    ) -> SequentialRisks:
        """Compute the exact chance of passing, and the test's length, for a known system.

        Parameters
        ----------
        mtbf : float or array, optional
            The true MTBF.
        reliability : float or array, optional
            In place of `mtbf`, the true chance that a trial works.

        Returns
        -------
        SequentialRisks
        """
        scale: Scale
        if mtbf is not None and reliability is None:
            field, scale, values = "mtbf", MTBF, checks.positives("mtbf", mtbf)
        elif reliability is not None and mtbf is None:
            field, scale = "reliability", RELIABILITY
            values = checks.array(field, reliability)
            for suspect in values[(values < 1e-6) | (values > 1 - 1e-6)]:
                checks.probability(field, suspect)
        else:
            raise InputError("Give mtbf or reliability, but not both.")
        checks.count(f"The size of {field}", values.size, _MOST_VALUES)
        return at_values(self.paths_on(scale, field), scale, values, self.max_exposure)

    def under(
        self,
        belief: AnyBelief,
        *,
        requirement: float,
        objective: float | None = None,
        doubt: float = 0.0,
    ) -> SequentialRisks:
        """Compute the posterior risks, the chance of passing and the test's length over a belief.

        Parameters
        ----------
        belief : Belief or ReliabilityBelief
            What is believed about the system as it will be tested. Its rate must be constant.
        requirement : float
            The lowest acceptable MTBF, or reliability.
        objective : float, optional
            What the design aims for. Without it there is no producer's risk.
        doubt : float, default 0
            The chance that the earlier evidence does not apply, as in `assurance_plans`.

        Returns
        -------
        SequentialRisks
        """
        scale = any_belief("belief", belief).scale
        check_constant_rate(belief)
        paths, thresholds = self.paths_on(scale, "belief"), scale.thresholds(requirement, objective)
        return under_belief(paths, belief, thresholds, checked_doubt(doubt), self.max_exposure)

    def paths_on(self, scale: Scale, field: str) -> Paths:
        """Return the paths through the lines, if the lines suit the scale.

        Parameters
        ----------
        scale : Scale
            That of the value or belief in question.
        field : str
            The argument to blame if they do not.

        Returns
        -------
        Paths
        """
        if scale == self.scale:
            return self._paths
        if self.one_shot:
            raise InputError("must be about a reliability, since the plan counts trials.", field)
        return SequentialPlan(accept=self.accept, reject=self.reject, one_shot=True).paths_on(
            scale, field
        )

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self.accept, self.reject, self.one_shot)

    @property
    def notes(self) -> tuple[str, ...]:
        """How to read the table."""
        return (sequential_text.HOW_TO_READ,)

    def _verdict(self, exposure_unit: str) -> Verdict:
        words = plan_text.Words(self.scale, exposure_unit)
        return Verdict(sequential_text.lines(words, self.accept[0], self.max_exposure))

    def expression(self) -> Expression:
        lines = {"accept": self.accept, "reject": self.reject}
        return call("rw.SequentialPlan", **lines, one_shot=self.one_shot or None)

    def shown_table(self) -> pd.DataFrame:
        return sequential_text.directors_cells(self.table)
