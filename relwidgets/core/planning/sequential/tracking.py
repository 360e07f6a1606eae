"""Where a sequential test stands, from the times of its failures."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ... import checks
from ...beliefs.measure import any_belief
from ...beliefs.reliability import AnyBelief
from ...beliefs.scales import Scale
from ...caching import cached_property
from ...cautions import Caution, once
from ...code import Expression, call
from ...errors import InputError
from ...kernels.compiled import Floats
from ...kernels.sequential import PASS
from ...result import Reproducible, Verdict
from ...wording import stated
from ..criteria import checked_doubt
from ..text import outcome_text, plan_text, sequential_text
from .paths import Paths, check_constant_rate, hazard_rule
from .plan import SequentialPlan

Decision = Literal["continue", "accept", "reject"]


@dataclass(frozen=True, repr=False)
class SequentialProgress(Reproducible):
    """The result of `track_sequential`, with the arguments that gave it.

    Attributes
    ----------
    status : {"continue", "accept", "reject"}
        What the plan says to do.
    decided_at : float or None
        The exposure at which the test crossed a line, if it has.
    failures : int
        The failures up to that point, or so far.
    plan : SequentialPlan
        The test that is being run.
    failure_times : tuple of float
        The total exposure at each failure.
    exposure : float
        The total exposure so far.
    prior : Belief, ReliabilityBelief or None
        The belief from before the test, if one was given.
    doubt : float
        As given.
    """

    status: Decision
    decided_at: float | None
    failures: int
    plan: SequentialPlan
    failure_times: tuple[float, ...]
    exposure: float
    prior: AnyBelief | None
    doubt: float = 0.0

    @property
    def accept_at(self) -> float | None:
        """While the test continues, the exposure at which it is accepted if nothing more fails."""
        return float(self.plan.accept[self.failures]) if self.status == "continue" else None

    @cached_property
    def belief(self) -> AnyBelief | None:
        """The prior updated with all the results, including any after the decision."""
        return self.prior and self.prior.after(len(self.failure_times), self.exposure)

    @cached_property
    def pass_probability(self) -> float | None:
        """The chance of an accept from here. It is None while the test continues with no prior."""
        if self.status != "continue":
            return float(self.status == "accept")
        if self.belief is None:
            return None
        accept = self.plan.accept[self.failures :] - self.exposure
        reject = np.maximum(self.plan.reject[self.failures :] - self.exposure, 0.0)
        hazards, log_weights = hazard_rule(self.belief, accept)
        passing = Paths(accept, reject, self.plan.one_shot).outcomes(hazards)[:, PASS]
        return min(1.0, float(np.exp(log_weights) @ passing))

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The cautions of the plan and of the updated belief."""
        late = len(self.failure_times) - self.failures
        own = [sequential_text.failed_after(late)] if late and self.status == "accept" else []
        return once(self.plan.cautions, self.belief.cautions if self.belief else (), own)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return plan_text.assumptions(self.belief) if self.belief else ()

    def _verdict(self, exposure_unit: str) -> Verdict:
        words, count = plan_text.Words(self.plan.scale, exposure_unit), self.failures
        if self.decided_at is None:
            plan = self.plan
            reject_by = float(plan.reject[count + 1]) if count < plan.most_failures else None
            headline, detail = sequential_text.go_on(
                words, self.exposure, plan.accept[count], reject_by, self.pass_probability
            )
        elif self.status == "accept":
            headline, detail = sequential_text.accepted(words, self.decided_at, count), ""
        else:
            headline, detail = sequential_text.rejected(words, self.decided_at, count), ""
        now = outcome_text.so_far(self.belief, self.doubt, exposure_unit) if self.belief else ""
        return Verdict(headline, plan_text.sentences(detail, now), self.cautions)

    def expression(self) -> Expression:
        seen = {"failure_times": list(self.failure_times), "exposure": self.exposure}
        return call("rw.track_sequential", self.prior, self.plan, **seen, doubt=self.doubt or None)


def track_sequential(
    belief: AnyBelief | None,
    plan: SequentialPlan,
    *,
    failure_times: ArrayLike,
    exposure: float,
    doubt: float = 0.0,
) -> SequentialProgress:
    """Say whether a sequential test should be accepted, rejected or continued.

    Parameters
    ----------
    belief : Belief, ReliabilityBelief or None
        The belief from before the test, which gives the chance of still passing. The decision
        does not depend on it.
    plan : SequentialPlan
        The test that is being run.
    failure_times : array
        The total exposure, added up over all units, at each failure in order. For a one-shot
        system, they are the numbers of the trials that failed.
    exposure : float
        The total exposure so far, or the number of trials.
    doubt : float, default 0
        The doubt that the plan was made with, as in `track_test`. It changes no figure.

    Returns
    -------
    SequentialProgress

    Examples
    --------
    >>> plan = rw.SequentialPlan(accept=[100, 170, 240], reject=[0, 0, 60])
    >>> rw.track_sequential(None, plan, failure_times=[80], exposure=120).verdict("hours").headline
    'Continue: accept at 170 hours if nothing more fails.'
    """
    scale = checks.instance("plan", plan, SequentialPlan).scale
    if belief is not None:
        check_constant_rate(any_belief("belief", belief))
        if belief.scale != scale:
            raise InputError(f"must be about the system's {scale.name}, as the plan is.", "belief")
    exposure = scale.outcome(0, exposure)[1]
    times = _checked_times(scale.exposures("failure_times", failure_times), exposure, scale)
    return SequentialProgress(
        *_decide(plan, times, exposure),
        plan,
        tuple(times.tolist()),
        exposure,
        belief,
        checked_doubt(doubt),
    )


def _checked_times(times: Floats, exposure: float, scale: Scale) -> Floats:
    field, gaps = "failure_times", np.diff(times.ravel())
    if times.ndim > 1:
        raise InputError("must be one list of numbers.", field)
    if (times == 0).any():
        raise InputError("must all be above zero.", field)
    if (gaps < 0).any():
        raise InputError(
            "must be in order. Give the total exposure at each failure, not the gaps between them.",
            field,
        )
    scale.check_ties(field, times.ravel())
    if (times > exposure).any():
        last = stated(times.max())
        raise InputError("must be at least the last failure's, " + last + ".", "exposure")
    return times.ravel()


def _decide(
    plan: SequentialPlan, times: Floats, exposure: float
) -> tuple[Decision, float | None, int]:
    """A failure at the very moment of an accept counts, as it must for a trial."""
    for count, time in enumerate(times.tolist(), 1):
        if time > plan.accept[count - 1]:
            return "accept", float(plan.accept[count - 1]), count - 1
        if count == len(plan.accept) or time <= plan.reject[count]:
            return "reject", time, count
    if exposure >= plan.accept[len(times)]:
        return "accept", float(plan.accept[len(times)]), len(times)
    return "continue", None, len(times)
