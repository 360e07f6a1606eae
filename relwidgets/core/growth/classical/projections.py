"""The handbook projections (MIL-HDBK-189C): AMSAA-Crow, Crow Extended and AMPM."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from ...errors import InputError
from ...kernels.compiled import Floats
from ...records import FailureLog
from ...result import Result
from ...wording import amount, named
from ..phase import Phase, from_records
from ..table import Columns

_NO_LIMITS = "The handbook gives this projection no confidence limits."


@dataclass(frozen=True, repr=False)
class ClassicalProjection(Result):
    """Point estimates of the instantaneous MTBF.

    Attributes:
        model: Its name.
        demonstrated_mtbf: At the end of the test, before the delayed fixes. None for AMPM.
        projected_mtbf: Once every fix is in.
        potential_mtbf: If the modes not yet seen were fixed as well.
        beta: The shape of the power law through all failures, unbiased, for Crow Extended with
            fixes during the test. Otherwise None.
        discovery_beta: The parameter of the curve through the fixed modes' first failures.
    """

    model: str
    demonstrated_mtbf: float | None
    projected_mtbf: float
    potential_mtbf: float
    beta: float | None
    discovery_beta: float | None
    notes: tuple[str, ...]

    def describe(self, exposure_unit: str = "") -> str:
        """The MTBFs by name."""
        shown = self.demonstrated_mtbf
        start = f", from {amount(shown, exposure_unit, 3)} at the end of the test" if shown else ""
        return (
            f"{self.model} projects an instantaneous MTBF of "
            f"{amount(self.projected_mtbf, exposure_unit, 3)} after the fixes{start}. The growth "
            f"potential is {amount(self.potential_mtbf, exposure_unit, 3)}."
        )


def amsaa_crow(log: FailureLog, fixes: Columns, *, phase: object = None) -> ClassicalProjection:
    """Crow's (1983) projection, for fixes that all wait until after the test.

    `fixes` and `phase` are as in `project_growth`.
    """
    return fit_amsaa_crow(from_records(log, fixes, phase, None))


def crow_extended(log: FailureLog, fixes: Columns, *, phase: object = None) -> ClassicalProjection:
    """Crow's (2004) projection, for fixes both during and after the test.

    A mode with a `fixed_at` before the end is a BC mode, whose FEF is not used. Any other with an
    FEF is a BD mode.
    """
    return fit_crow_extended(from_records(log, fixes, phase, None))


def ampm(log: FailureLog, fixes: Columns, *, phase: object = None) -> ClassicalProjection:
    """The AMSAA maturity projection model (Ellner and Wald, 1995), for very many modes.

    Every mode with an FEF is a B mode, whenever its fix went in.
    """
    return fit_ampm(from_records(log, fixes, phase, None))


def fit_amsaa_crow(phase: Phase) -> ClassicalProjection:
    phase.timed("AMSAA-Crow")
    table = phase.table
    if (during := table.during(phase.exposure) & (table.failures > 0)).any():
        raise InputError(
            "AMSAA-Crow needs every fix to wait until after the test. Use Crow Extended, for "
            f"{named(table.names[row] for row in np.flatnonzero(during))}."
        )
    return fit_crow_extended(phase, "AMSAA-Crow")


def fit_crow_extended(phase: Phase, model: str = "Crow Extended") -> ClassicalProjection:
    histories = phase.timed(model).exact(model)
    table, total, count = phase.table, phase.exposure, len(histories.times)
    if not count:
        raise InputError(f"{model} needs at least one failure.")
    during = table.during(total) & (table.failures > 0)
    delayed = ~during & (table.fef > 0) & (table.failures > 0)
    beta = discovery_beta = None
    demonstrated, unseen = count / total, 0.0
    if during.any():
        times = histories.after_zero(model).combined(histories.times)
        beta = _unbiased_shape(times / total, model, "failures")
        demonstrated *= beta
    if delayed.any():
        first = _first_failures(phase, delayed, model)
        discovery_beta = _unbiased_shape(first, model, "modes with a delayed fix")
        unseen = table.fef[delayed].mean() * len(first) * discovery_beta / total
    potential = demonstrated - float(table.fef[delayed] @ table.failures[delayed]) / total
    if potential < -1e-12 * demonstrated:
        raise InputError(
            f"{model} gives a negative failure rate here: the delayed fixes remove more than the "
            "power law leaves at the end of the test."
        )
    potential = max(potential, 0.0)
    return ClassicalProjection(
        model,
        1 / demonstrated,
        1 / (potential + float(unseen)),
        1 / potential if potential else math.inf,
        beta,
        discovery_beta,
        ("Its shapes are the unbiased ones.", _NO_LIMITS, *histories.side_by_side, *phase.notes),
    )


def fit_ampm(phase: Phase) -> ClassicalProjection:
    histories = phase.timed("AMPM").exact("AMPM")
    table, total = phase.table, phase.exposure
    fixed = (table.fef > 0) & (table.failures > 0)
    if not fixed.any():
        raise InputError("AMPM needs at least one mode with a failure and a fix.")
    first = _first_failures(phase, fixed, "AMPM")

    def slope(log_product: float) -> float:
        product = math.exp(log_product)
        return float((1 / (1 + product * first)).mean()) - product / (
            (1 + product) * math.log1p(product)
        )

    if slope(-12) <= 0:
        raise InputError(
            "AMPM has no estimate: new modes are not thinning out, since on average they first "
            "failed in the second half of the test."
        )
    # With few modes the likelihood can have several peaks, so take the highest.
    logs = np.arange(-12.0, 24 - math.log(first.min()), 0.25)
    products = np.exp(logs)
    heights = logs - np.log(np.log1p(products)) - np.log1p(np.outer(products, first)).mean(1)
    slopes = np.array([slope(x) for x in logs])
    peaks = np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
    best = peaks[heights[peaks].argmax()]
    product = math.exp(optimize.brentq(slope, logs[best], logs[best + 1], xtol=1e-13))
    intensity, fef = len(first) * product / (total * math.log1p(product)), table.fef[fixed].mean()
    potential = float(table.failures[~fixed].sum() / total + (1 - fef) * intensity)
    return ClassicalProjection(
        "AMPM",
        None,
        1 / (potential + float(fef) * intensity / (1 + product)),
        1 / potential if potential else math.inf,
        None,
        product / total,
        (
            "Of the fixed modes it uses only the first failures and the mean FEF.",
            _NO_LIMITS,
            *histories.side_by_side,
            *phase.notes,
        ),
    )


def _first_failures(phase: Phase, chosen: NDArray[np.bool_], model: str) -> Floats:
    """As shares of the test."""
    when = phase.timed(model).after_zero(model).first_seen()
    first = [when[phase.table.names[row]] for row in np.flatnonzero(chosen)]
    return np.array(first, dtype=np.float64) / phase.exposure


def _unbiased_shape(shares: Floats, model: str, what: str) -> float:
    if len(shares) < 2 or shares.min() >= 1:
        raise InputError(f"{model} needs at least two {what}, not all at the end of the test.")
    return float((len(shares) - 1) / -np.log(shares).sum())
