"""The risks of plans as named columns, with any doubt about the evidence taken in."""

import math

import numpy as np
from scipy import special

from ..beliefs.forms.form import BeliefForm
from ..beliefs.reliability import AnyBelief
from ..beliefs.scales import Scale
from ..kernels.compiled import Floats, Integers
from ..kernels.risks import COLUMNS, CONSUMER, LOG_EXACT, LOG_FAIL, LOG_PASS, PRODUCER, WORST

_NAMES = ("consumer_risk", "producer_risk", "pass_probability", "worst_risk")
_NEGLIGIBLE, _CERTAIN = 1e-9, 1 - 1e-6


def plan_chances(
    belief: AnyBelief,
    exposures: Floats,
    allowed: Integers,
    *,
    requirement: float,
    objective: float | None = None,
    doubt: float = 0.0,
) -> dict[str, Floats]:
    """Return each plan's risks and chance of passing, and their errors if they come from draws.

    With no objective there is no producer's risk.
    """
    thresholds = requirement, objective or requirement
    rows = plan_rows(belief, exposures, allowed, *thresholds)
    consumer, producer, worst = with_doubt(
        rows, belief.scale, exposures, allowed, thresholds, doubt
    )
    values = consumer, producer, np.exp(rows[:, LOG_PASS]), worst
    columns = dict(zip(_NAMES, values, strict=True))
    columns |= {f"{name}_error": one for name, one in zip(_NAMES, rows.T[COLUMNS:], strict=False)}
    if objective is None:
        del columns["producer_risk"]
        columns.pop("producer_risk_error", None)
    return columns


def plan_rows(
    belief: AnyBelief, exposures: Floats, allowed: Integers, requirement: float, objective: float
) -> Floats:
    """Return `BeliefForm.plan_rows`, with each row from a form that is deep enough for it."""
    rows, pending = np.empty(0), np.arange(len(exposures))

    def fill(form: BeliefForm, reach: float) -> tuple[None, float]:
        nonlocal rows, pending
        found = form.plan_rows(exposures[pending], allowed[pending], requirement, objective)
        if len(found) == len(exposures):
            rows = found
        rows[pending] = found
        surprises = surprise(found)
        pending = pending[surprises > reach]
        return None, surprises.max(initial=0.0)

    belief.conditioned(fill)
    return rows


def with_doubt(
    rows: Floats,
    scale: Scale,
    exposures: Floats,
    allowed: Integers,
    thresholds: tuple[float, float],
    doubt: float,
) -> tuple[Floats, Floats, Floats]:
    """Return the average consumer's, the producer's and the worst-pass risks of these rows."""
    if not doubt:
        return rows[:, CONSUMER], rows[:, PRODUCER], rows[:, WORST]
    passing, failing, exactly = _log_worst_case(scale, exposures, allowed, *thresholds)
    return (
        doubted(rows[:, CONSUMER], rows[:, LOG_PASS], passing, doubt),
        doubted(rows[:, PRODUCER], rows[:, LOG_FAIL], failing, doubt),
        doubted(rows[:, WORST], rows[:, LOG_EXACT], exactly, doubt),
    )


def surprise(rows: Floats) -> Floats:
    """Return -log of the chance of the rarest outcome that each row's risks condition on.

    Deeper tails can only push a risk further out, so one that is already settled needs none.
    """
    many = rows[:, LOG_FAIL] < rows[:, LOG_PASS]  # the allowed failures are more than expected
    worst_is_open = (rows[:, WORST] < _CERTAIN) & (many | (rows[:, WORST] > _NEGLIGIBLE))
    logs = (
        np.where(rows[:, CONSUMER] > _NEGLIGIBLE, rows[:, LOG_PASS], 0.0),
        np.where(rows[:, PRODUCER] > _NEGLIGIBLE, rows[:, LOG_FAIL], 0.0),
        np.where(worst_is_open, rows[:, LOG_EXACT], 0.0),
    )
    return np.asarray(-np.minimum.reduce(logs))


def _log_worst_case(
    scale: Scale, exposures: Floats, allowed: Integers, requirement: float, objective: float
) -> tuple[Floats, Floats, Floats]:
    """The greatest log chances of a wrong pass, a wrong fail, and a wrong pass at the limit."""
    most = scale.possible_failures(allowed, exposures)
    with np.errstate(divide="ignore"):
        passing = np.log(scale.tails(most, exposures, requirement)[0])
        failing = np.log(scale.tails(most, exposures, objective)[1])
    suited = np.minimum(scale.likeliest(most, exposures), requirement)
    # Where a tail is too small for a float, its nearest term stands for it.
    return (
        np.maximum(passing, scale.log_exactly(most, exposures, requirement)),
        np.maximum(failing, scale.log_exactly(most + 1, exposures, objective)),
        scale.log_exactly(most, exposures, suited),
    )


def doubted(
    risk: float | Floats, log_believed: float | Floats, log_worst: float | Floats, doubt: float
) -> Floats:
    """Berger's ε-contamination: with chance `doubt`, the truth is wherever it hurts most.

    Given the outcome, that alternative has the share below, and under it the verdict is wrong.
    """
    share = special.expit(math.log(doubt / (1 - doubt)) + log_worst - log_believed)
    return np.asarray(risk + (1 - risk) * share)
