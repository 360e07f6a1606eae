"""One test of several requirements, with a pass mark for each."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..cautions import Caution
from ..errors import InputError
from ..kernels.compiled import Integers
from ..result import Result, Verdict
from ..wording import chance, counted, listing, stated

_FEWEST = 200  # passes among the draws, to give a risk


@dataclass(frozen=True, repr=False, eq=False)
class JointPlan(Result):
    """One test of several requirements, from `Programme.plan`.

    Attributes
    ----------
    exposure : float
        The test's length.
    allowed_failures : mapping
        Each requirement's pass mark: the most failures that may count against it.
    pass_probabilities : mapping
        The chance of meeting each pass mark.
    pass_probability : float
        The chance of meeting them all, which is not the product of those.
    consumer_risk : float
        The chance that some requirement is not met, after a pass.
    risk_untested : float
        That chance with no test at all.
    worst_risks : mapping
        The chance that each requirement is not met, after a pass with no failure to spare for it.
    notes : tuple of str
        What was assumed.
    """

    exposure: float
    allowed_failures: Mapping[str, int]
    pass_probabilities: Mapping[str, float]
    pass_probability: float
    consumer_risk: float
    risk_untested: float
    worst_risks: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust the plan, such as that it will probably be failed."""
        found = []
        if self.pass_probability < 0.5:
            text = (
                "This test is more likely to be failed than passed. Before it, the chance that "
                f"some requirement is not met is {chance(self.risk_untested)}."
            )
            found.append(Caution("unlikely-to-pass", text))
        if narrow := [name for name, risk in self.worst_risks.items() if risk > 0.5]:
            text = (
                f"After a pass with no failure to spare for {listing(narrow)}, that requirement is "
                "more likely to be missed than met. The limit holds only on average over passes."
            )
            found.append(Caution("narrow-pass", text))
        return tuple(found)

    def _verdict(self, exposure_unit: str) -> Verdict:
        marks = listing(
            f"{counted(n, 'failure')} for {k}" for k, n in self.allowed_failures.items()
        )
        return Verdict(
            f"Test for {stated(self.exposure, exposure_unit)}, and allow {marks}.",
            f"The chance of passing is {chance(self.pass_probability)}. After a pass, the chance "
            f"that some requirement is not met is {chance(self.consumer_risk)}.",
            self.cautions,
        )


def plan(
    names: list[str],
    counts: Integers,
    short: np.ndarray,
    exposure: float,
    marks: Mapping[str, int] | None,
    consumer_risk: float,
) -> JointPlan:
    """Judge a test, or find its pass marks.

    `counts` holds simulated results, and `short` whether the requirement was not met, by draw and
    requirement. Marks that are sought hold each requirement's own risk to one level, which is
    lowered until the risk that any is not met is within the limit. Then each mark is raised as far
    as that limit allows, starting with the one that helps a pass most.
    """

    def judged(own: Integers) -> JointPlan | None:
        each = counts <= own
        if (passed := each.all(axis=1)).sum() < _FEWEST:
            return None
        return JointPlan(
            exposure,
            dict(zip(names, own.tolist(), strict=True)),
            dict(zip(names, each.mean(axis=0).tolist(), strict=True)),
            float(passed.mean()),
            float(short[passed].any(axis=1).mean()),
            float(short.any(axis=1).mean()),
        )

    def in_full(found: JointPlan) -> JointPlan:
        passed = (counts <= list(found.allowed_failures.values())).all(axis=1)
        worst = {}
        for name, own, fails in zip(names, counts[passed].T, short[passed].T, strict=True):
            # Where too few draws fall on the mark itself, those just under it make up the number.
            worst[name] = float(fails[own >= np.sort(own)[-_FEWEST]].mean())
        return replace(found, worst_risks=worst)

    if marks is not None:
        if found := judged(np.array([marks[name] for name in names])):
            return in_full(found)
        raise InputError("are so few that the test is almost never passed.", "allowed_failures")
    risks = []
    for own, fails in zip(counts.T, short.T, strict=True):
        # A mark that is passed 99 times in 100 is as generous as any need be.
        capped = np.minimum(own, int(np.quantile(own, 0.99)) + 1)
        passes, bad = (np.bincount(capped, w).cumsum()[:-1] for w in (None, fails))
        risks.append(np.where(passes > 0, bad / passes.clip(1), 0))
    most = np.array([len(own) - 1 for own in risks])

    def holds(found: JointPlan) -> bool:
        """Two standard errors are kept in hand, or the search would pick the lucky draws."""
        passes = found.pass_probability * len(counts)
        error = np.sqrt(found.consumer_risk * (1 - found.consumer_risk) / passes)
        return bool(found.consumer_risk + 2 * error <= consumer_risk)

    def raised(own: Integers) -> Integers:
        while True:
            steps = (own + step for step in np.diag(1 + own // 100))
            tried = ((judged(one), one) for one in steps if (one <= most).all())
            fits = [(p, one) for p, one in tried if p and holds(p)]
            if not fits:
                return own
            own = max(fits, key=lambda pair: pair[0].pass_probability)[1]

    for level in np.linspace(consumer_risk, 0, 60, endpoint=False):
        own = np.array([np.flatnonzero(one <= level).max(initial=-1) for one in risks])
        if (found := judged(own)) and holds(found):
            own = raised(own)
            # A mark above that of a requirement which counts all the same incidents is idle.
            inside = (counts[:, :, None] <= counts[:, None, :]).all(axis=0)
            return in_full(judged(np.where(inside, own, own.max()).min(axis=1)) or found)
    raise InputError(
        "No pass marks hold the risk within the limit and leave a real chance of passing. Test for "
        "longer, allow more risk, or improve the system first."
    )
