"""What a sequential test does, at a true value or over a belief."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ...beliefs.distribution import unwrap
from ...beliefs.reliability import AnyBelief
from ...beliefs.scales import Scale
from ...cautions import Caution
from ...kernels.compiled import Floats
from ...kernels.risks import LOG_EXACT, WORST
from ...kernels.sequential import FAIL, MEAN, PASS, SQUARE
from ...result import Result, Verdict
from ...wording import chance, mean_length
from ..chances import doubted, plan_rows, with_doubt
from ..text import plan_text, sequential_text
from .paths import Paths, hazard_rule

_MOST_ROWS_SHOWN = 20


@dataclass(frozen=True, repr=False, eq=False)
class SequentialRisks(Result):
    """The result of a sequential plan's `at` or `under`.

    For an array of true values, the first three attributes are arrays.

    Attributes
    ----------
    pass_probability : float
        The chance that the test ends in an accept.
    expected_exposure, exposure_sd : float
        The mean and the standard deviation of the test's length.
    max_exposure : float
        The longest that the test can run.
    scale : Scale
        Whether the values are MTBFs or reliabilities.
    consumer_risk : float or None
        Under a belief, the chance of falling short of the requirement, averaged over all accepts.
    worst_risk : float or None
        Under a belief, that chance after the worst result that is accepted.
    producer_risk : float or None
        Under a belief and with an objective, the chance of meeting it after a reject.
    """

    pass_probability: float | Floats
    expected_exposure: float | Floats
    exposure_sd: float | Floats
    max_exposure: float
    scale: Scale
    consumer_risk: float | None = None
    worst_risk: float | None = None
    producer_risk: float | None = None
    notes: tuple[str, ...] = ()
    cautions: tuple[Caution, ...] = ()

    def _verdict(self, exposure_unit: str) -> Verdict:
        words = plan_text.Words(self.scale, exposure_unit)
        if np.ndim(self.pass_probability):
            return Verdict(sequential_text.many_values(np.size(self.pass_probability)))
        lengths = float(self.expected_exposure), float(self.exposure_sd), self.max_exposure
        headline = sequential_text.performance(words, float(self.pass_probability), *lengths)
        risks = {key: vars(self)[key] for key in ("consumer_risk", "worst_risk", "producer_risk")}
        return Verdict(headline, sequential_text.named_risks(risks), self.cautions)

    def shown_table(self) -> pd.DataFrame | None:
        if not np.ndim(self.pass_probability):
            return None
        formats: dict[str, Callable[[float], str]] = {
            "pass_probability": chance,
            "expected_exposure": mean_length,
            "exposure_sd": mean_length,
        }
        first = {name: np.ravel(vars(self)[name])[:_MOST_ROWS_SHOWN] for name in formats}
        return pd.DataFrame({name: list(map(formats[name], first[name])) for name in formats})


def _lengths(rows: Floats) -> tuple[float | Floats, float | Floats]:
    mean = rows[..., MEAN]
    return unwrap(mean), unwrap(np.sqrt(np.maximum(rows[..., SQUARE] - mean**2, 0.0)))


def at_values(paths: Paths, scale: Scale, values: Floats, longest: float) -> SequentialRisks:
    rows = paths.outcomes(scale.hazards(values.ravel())).reshape((*values.shape, 4))
    passing = unwrap(np.minimum(rows[..., PASS], 1.0))
    return SequentialRisks(passing, *_lengths(rows), longest, scale)


def under_belief(
    paths: Paths,
    belief: AnyBelief,
    thresholds: tuple[float, float | None],
    doubt: float,
    longest: float,
) -> SequentialRisks:
    """The accepts are summed exactly. Rejects and lengths are integrated over the belief."""
    scale, (requirement, objective) = belief.scale, thresholds
    counts = np.flatnonzero(paths.accepted)
    ends = paths.accept[counts]
    rows = plan_rows(belief, ends, counts, requirement, requirement)
    logs = np.log(paths.accepted[counts]) + rows[:, LOG_EXACT]
    log_pass = min(0.0, float(special.logsumexp(logs)))
    consumer = float(special.softmax(logs) @ rows[:, WORST])
    worst = with_doubt(rows, scale, ends, counts, (requirement, requirement), doubt)[2].max()

    limits = scale.hazards(np.array([requirement, objective or requirement]))
    hazards, log_weights = hazard_rule(belief, paths.accept, limits[1])
    weights, outcomes = special.softmax(log_weights), paths.outcomes(hazards)
    failing = weights * outcomes[:, FAIL]
    fail = max(float(failing.sum()), 1e-300)
    producer = float(failing[hazards <= limits[1]].sum()) / fail
    if doubt:
        with np.errstate(divide="ignore"):
            wrong = np.log(paths.outcomes(limits))
        consumer = float(doubted(consumer, log_pass, wrong[0, PASS], doubt))
        producer = float(doubted(producer, np.log(fail), wrong[1, FAIL], doubt))
    return SequentialRisks(
        float(np.exp(log_pass)),
        *_lengths(weights @ outcomes),
        longest,
        scale,
        min(consumer, 1.0),
        float(worst),
        None if objective is None else producer,
        (*plan_text.assumptions(belief), *plan_text.doubt_notes(doubt)),
        belief.cautions,
    )
