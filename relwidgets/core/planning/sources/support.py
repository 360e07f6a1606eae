"""Whose view a test's result supported."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ... import checks
from ...beliefs.degradation import Degradation
from ...beliefs.direct_test import DirectTest, tails
from ...beliefs.evidence.chain import log_chance
from ...beliefs.evidence.combined import Evidence
from ...beliefs.evidence.feedback import expected_failures
from ...cautions import Caution
from ...code import Expression, call
from ...errors import InputError
from ...result import Reproducible, Verdict
from . import text


@dataclass(frozen=True, repr=False, eq=False)
class ExpertSupport(Reproducible):
    """The result of `expert_support`.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each expert. The columns are name; low and high, the 80% range of failures that
        the expert's view predicted for this test; surprise, the chance that it gave to a result at
        least this far out on the same side; support, the chance that it gave to the very result, as
        a share of the best expert's; and the expert's share of the pool as `weight` (as given),
        `weight_before` (after any earlier tests) and `weight_after` (after this one too).
    evidence, failures, exposure, degradation
        As they were given.
    """

    table: pd.DataFrame
    evidence: Evidence
    failures: int
    exposure: float
    degradation: Degradation

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The cautions of the evidence."""
        return self.evidence.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """How the experts are scored."""
        return text.SUPPORT_NOTES

    def _verdict(self, exposure_unit: str) -> Verdict:
        return Verdict(*text.support(self.table), self.cautions)

    def shown_table(self) -> pd.DataFrame:
        return text.support_cells(self.table)

    def expression(self) -> Expression:
        result = {"failures": self.failures, "exposure": self.exposure}
        return call("rw.expert_support", self.evidence, **result, degradation=self.degradation)


def expert_support(
    evidence: Evidence, *, failures: int, exposure: float, degradation: Degradation | None = None
) -> ExpertSupport:
    """Compare how well each expert's view predicted a test's result.

    Each view is first carried through the earlier tests and every change. By Bayes' rule, an
    expert's share of the pool then grows in proportion to the chance that it gave to the result.

    Parameters
    ----------
    evidence : Evidence
        The result of `combine_evidence`, with at least two experts.
    failures : int
        The failures in the new test.
    exposure : float
        Its length, or its number of trials.
    degradation : Degradation, optional
        The change that was expected between the evidence and the new test.

    Returns
    -------
    ExpertSupport

    Examples
    --------
    >>> views = {"Design": (60, 140), "Field": (20, 50)}
    >>> experts = [
    ...     rw.Expert(name=name, belief=rw.Belief.from_mtbf_interval(low=low, high=high))
    ...     for name, (low, high) in views.items()
    ... ]
    >>> evidence = rw.combine_evidence(experts=experts)
    >>> rw.expert_support(evidence, failures=10, exposure=300).verdict().headline
    'The result best supports the view of “Field”.'
    """
    scale = checks.instance("evidence", evidence, Evidence).scale
    if len(evidence.experts) < 2:
        raise InputError("must have at least two experts to compare.", "evidence")
    test = DirectTest(*scale.outcome(failures, checks.positive("exposure", exposure)))
    change = Degradation.none() if degradation is None else degradation
    views = [evidence.with_only(name) for name in evidence.shares]
    beliefs = [view.belief.degraded(change) for view in views]
    ranges = [expected_failures(belief, exposure=test.exposure) for belief in beliefs]
    shares = np.array(list(evidence.shares.values()))
    before = np.log(shares) + [_log_chance_of_tests(view) for view in views]
    logs = np.array([log_chance(belief, test) for belief in beliefs])
    columns = {
        "name": list(evidence.shares),
        "low": [one.low for one in ranges],
        "high": [one.high for one in ranges],
        "surprise": [min(tails(one.form, test.failures, test.exposure)) for one in beliefs],
        "support": np.exp(logs - logs.max()),
        "weight": shares,
        "weight_before": special.softmax(before),
        "weight_after": special.softmax(before + logs),
    }
    return ExpertSupport(pd.DataFrame(columns), evidence, test.failures, test.exposure, change)


def _log_chance_of_tests(view: Evidence) -> float:
    return sum(
        log_chance(before, DirectTest(test.failures, test.length), test.weight)
        for test, before, _, _ in view.steps
        if before
    )
