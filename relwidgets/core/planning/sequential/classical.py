"""Wald's sequential probability ratio test, cut off at the fixed test with the same risks."""

import math
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial

import numpy as np

from ... import checks
from ...beliefs.scales import Scale, scale_for
from ...caching import cached_property
from ...cautions import Caution
from ...code import Expression, call
from ...errors import InputError
from ...kernels.compiled import Floats
from ...kernels.sequential import FAIL, MEAN, PASS
from ...result import Verdict
from ..text import outcome_text, plan_text, sequential_text
from .paths import Paths
from .plan import MOST_COUNTS, SequentialPlan

_AIM = 0.998  # of each risk, so that turns between the two lines come to an end
_NEAREST = 0.05  # a line's distance, in log likelihood ratio
_TOO_CLOSE = f"is too near the requirement to tell apart in {MOST_COUNTS - 1:,} failures."


@dataclass(frozen=True)
class Wald:
    """The arguments of `classical_sequential_plan`, checked."""

    requirement: float
    objective: float
    consumer_risk: float
    producer_risk: float
    adjust: bool
    one_shot: bool

    @property
    def scale(self) -> Scale:
        return scale_for(one_shot=self.one_shot)

    @cached_property
    def hazards(self) -> Floats:
        return self.scale.hazards(np.array([self.requirement, self.objective]))

    def lines(self, distances: list[float], counts: int, longest: float) -> tuple[Floats, Floats]:
        """The log likelihood ratio gains `per_failure` with a failure, and falls with exposure."""
        bad, good = self.hazards
        per_failure = self.scale.log_ratio(bad, good)
        failures = np.arange(counts)
        accept = (failures * per_failure + distances[0]) / (bad - good)
        reject = (failures * per_failure - distances[1]) / (bad - good)
        accept, reject = self.scale.runnable_lines(accept, reject)
        return accept.clip(0, longest), reject.clip(0, longest)

    def fixed_risks(self, allowed: int, length: float) -> tuple[float, float]:
        tails = self.scale.tails(allowed, length, np.array([self.requirement, self.objective]))
        return float(tails[0, 0]), float(tails[1, 1])

    def cut_off(self) -> tuple[int, float]:
        """Return the failures allowed and the length of the fixed test that ends the lines.

        To adjust the lines, that test must meet both risks with some to spare.
        """
        spare = 0.8 if self.adjust else 1.0
        for allowed in range(MOST_COUNTS):
            length = self.scale.demonstration(self.requirement, spare * self.consumer_risk, allowed)
            if self.fixed_risks(allowed, length)[1] <= spare * self.producer_risk:
                return allowed, length
        raise InputError(_TOO_CLOSE, "objective")


class ClassicalSequentialPlan(SequentialPlan):
    """The result of `classical_sequential_plan`: a `SequentialPlan` with its true risks.

    Parameters
    ----------
    accept, reject : array
        The two lines.
    asked : Wald
        The thresholds and risks that were asked for.

    Attributes
    ----------
    one_shot : bool
        Whether the exposures are numbers of trials.
    """

    asked: Wald

    def __init__(self, *, accept: Floats, reject: Floats, asked: Wald) -> None:
        super().__init__(accept=accept, reject=reject, one_shot=asked.one_shot)
        vars(self)["asked"] = asked

    @cached_property
    def _outcomes(self) -> Floats:
        return self._paths.outcomes(self.asked.hazards)

    @property
    def consumer_risk(self) -> float:
        """The true chance that a system at the requirement is accepted."""
        return float(self._outcomes[0, PASS])

    @property
    def producer_risk(self) -> float:
        """The true chance that a system at the objective is rejected."""
        return float(self._outcomes[1, FAIL])

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """A caution if either true risk is above the one that was asked for."""
        risks = {
            "classical_consumer_risk": (self.consumer_risk, self.asked.consumer_risk),
            "classical_producer_risk": (self.producer_risk, self.asked.producer_risk),
        }
        over = {name: pair for name, pair in risks.items() if pair[0] > pair[1]}
        return (sequential_text.risks_exceeded(over),) if over else ()

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (outcome_text.NO_EVIDENCE, self.scale.law, *super().notes)

    def _verdict(self, exposure_unit: str) -> Verdict:
        words = plan_text.Words(self.scale, exposure_unit)
        risks, means = (self.consumer_risk, self.producer_risk), self._outcomes[:, MEAN]
        detail = sequential_text.classical(words, risks, (means[0], means[1]))
        return Verdict(super()._verdict(exposure_unit).headline, detail, self.cautions)

    def expression(self) -> Expression:
        given = {name: value or None for name, value in asdict(self.asked).items()}
        return call("rw.classical_sequential_plan", **given)


def classical_sequential_plan(
    *,
    requirement: float,
    objective: float,
    consumer_risk: float,
    producer_risk: float,
    adjust: bool = False,
    one_shot: bool = False,
) -> ClassicalSequentialPlan:
    """Draw Wald's lines for a sequential test that uses no earlier evidence.

    The test is cut off at the shortest fixed test with the same risks. That moves its true risks,
    which the result gives exactly.

    Parameters
    ----------
    requirement, objective : float
        The MTBF that should be rejected, and the higher one that should be accepted.
    consumer_risk : float
        The chance wanted that a system at the requirement is accepted.
    producer_risk : float
        The chance wanted that a system at the objective is rejected.
    adjust : bool, default False
        Whether to move the lines, and cut off a little later, so that both true risks are within
        those asked for.
    one_shot : bool, default False
        Whether the thresholds are reliabilities, and exposures are numbers of trials.

    Returns
    -------
    ClassicalSequentialPlan
        A `SequentialPlan`, with its true `consumer_risk` and `producer_risk`.

    Examples
    --------
    >>> limits = {"requirement": 100, "objective": 200, "consumer_risk": 0.1, "producer_risk": 0.1}
    >>> round(rw.classical_sequential_plan(**limits).consumer_risk, 3)
    0.128
    >>> rw.classical_sequential_plan(**limits, adjust=True).consumer_risk <= 0.1
    True
    """
    scale = scale_for(one_shot=checks.flag("one_shot", one_shot))
    low, high = scale.threshold("requirement", requirement), scale.threshold("objective", objective)
    if high <= low:
        raise InputError(f"must be above the requirement ({low:g}); got {high:g}.", "objective")
    beta = checks.probability("consumer_risk", consumer_risk)
    alpha = checks.probability("producer_risk", producer_risk)
    if alpha + beta >= 1:
        raise InputError("and the consumer's risk must add up to less than 100%.", "producer_risk")
    wald = Wald(low, high, beta, alpha, checks.flag("adjust", adjust), bool(one_shot))
    allowed, longest = wald.cut_off()
    distances = [math.log((1 - alpha) / beta), math.log((1 - beta) / alpha)]
    if wald.adjust:
        distances = _adjusted(wald, allowed + 1, longest)
    accept, reject = wald.lines(distances, allowed + 1, longest)
    return ClassicalSequentialPlan(accept=accept, reject=reject, asked=wald)


def _adjusted(wald: Wald, counts: int, longest: float) -> list[float]:
    """Move each line out in turn until its own risk is met.

    That raises the other risk, so the lines only ever move out. Far enough out, the test is the
    fixed one, which meets both.
    """
    distances, limits = [_NEAREST, _NEAREST], (wald.consumer_risk, wald.producer_risk)

    def risk(line: int, distance: float) -> float:
        tried = [distance, distances[1]] if line == 0 else [distances[0], distance]
        paths = Paths(*wald.lines(tried, counts, longest), wald.one_shot)
        return float(paths.outcomes(wald.hazards[line : line + 1])[0, FAIL if line else PASS])

    while over := [line for line in (0, 1) if risk(line, distances[line]) > limits[line]]:
        line = over[0]
        distances[line] = _least(partial(risk, line), _AIM * limits[line], distances[line])
    return distances


def _least(risk: Callable[[float], float], limit: float, low: float) -> float:
    step = 0.25
    while risk(low + step) > limit:
        low, step = low + step, 2 * step
    while step > 1e-3:
        step /= 2
        low += 0 if risk(low + step) <= limit else step
    return low + step
