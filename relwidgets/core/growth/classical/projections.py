"""The handbook projections (MIL-HDBK-189C): AMSAA-Crow, Crow Extended and AMPM."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from ... import checks
from ...cautions import Caution
from ...code import Expression, call, columns
from ...errors import InputError
from ...kernels.compiled import Floats
from ...records import FailureLog, one_phase, refuse_unusable
from ...result import Reproducible, Verdict
from ...wording import named
from ..phase import Phase, from_records
from ..table import Columns
from . import text

_FUNCTIONS = {"AMSAA-Crow": "amsaa_crow", "Crow Extended": "crow_extended", "AMPM": "ampm"}


@dataclass(frozen=True, repr=False)
class ClassicalProjection(Reproducible):
    """Point estimates of the instantaneous MTBF.

    Attributes
    ----------
    model : str
        The model's name.
    demonstrated_mtbf : float or None
        The MTBF at the end of the test, before the delayed fixes. None for AMPM.
    projected_mtbf : float
        The MTBF once every fix is in.
    potential_mtbf : float
        The MTBF if the modes not yet seen were fixed as well.
    beta : float or None
        For Crow Extended with fixes during the test, the unbiased shape of the power law through
        all failures. Otherwise None.
    discovery_beta : float or None
        The parameter of the curve through the fixed modes' first failures.
    """

    model: str
    demonstrated_mtbf: float | None
    projected_mtbf: float
    potential_mtbf: float
    beta: float | None
    discovery_beta: float | None
    notes: tuple[str, ...]
    _phase: Phase | None = field(default=None, compare=False)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The doubts about the log and the table of fixes."""
        return self._phase.cautions if self._phase else ()

    def _verdict(self, exposure_unit: str) -> Verdict:
        mtbfs = self.demonstrated_mtbf, self.projected_mtbf, self.potential_mtbf
        return Verdict(
            text.projection_headline(self.model, *mtbfs, exposure_unit), "", self.cautions
        )

    def expression(self) -> Expression:
        """Return the call that makes this projection."""
        assert self._phase is not None
        table = self._phase.table
        fixes = columns({"mode": table.names, "fef": table.fef, "fixed_at": table.fixed_at})
        return call(f"rw.{_FUNCTIONS[self.model]}", self._phase.log, fixes)


def amsaa_crow(log: FailureLog, fixes: Columns, *, phase: object = None) -> ClassicalProjection:
    """Make Crow's (1982) projection, for fixes that all wait until after the test.

    Parameters
    ----------
    log : FailureLog
        The failures, with their modes and times.
    fixes : DataFrame or dict
        The columns mode and fef, and perhaps fixed_at, as in `project_growth`.
    phase : str, optional
        With a log of several phases, the one to use.

    Returns
    -------
    ClassicalProjection

    Examples
    --------
    >>> log, fixes = rw.datasets.simulated_growth_test()
    >>> round(rw.amsaa_crow(log, fixes.assign(fixed_at=None)).projected_mtbf)
    82
    """
    return fit_amsaa_crow(_phase_of(log, fixes, phase, "AMSAA-Crow"))


def crow_extended(log: FailureLog, fixes: Columns, *, phase: object = None) -> ClassicalProjection:
    """Make Crow's (2004) projection, for fixes both during and after the test.

    A mode with a `fixed_at` before the end is a BC mode, whose FEF is not used. Any other with an
    FEF is a BD mode.

    Parameters
    ----------
    log : FailureLog
        The failures, with their modes and times.
    fixes : DataFrame or dict
        The columns mode and fef, and perhaps fixed_at, as in `project_growth`.
    phase : str, optional
        With a log of several phases, the one to use.

    Returns
    -------
    ClassicalProjection

    Examples
    --------
    >>> log, fixes = rw.datasets.simulated_growth_test()
    >>> round(rw.crow_extended(log, fixes).projected_mtbf)
    64
    """
    return fit_crow_extended(_phase_of(log, fixes, phase, "Crow Extended"))


def ampm(log: FailureLog, fixes: Columns, *, phase: object = None) -> ClassicalProjection:
    """Fit the AMSAA maturity projection model (Ellner and Wald, 1995), for very many modes.

    Every mode with an FEF is a B mode, whenever its fix went in.

    Parameters
    ----------
    log : FailureLog
        The failures, with their modes and times.
    fixes : DataFrame or dict
        The columns mode and fef, and perhaps fixed_at, as in `project_growth`.
    phase : str, optional
        With a log of several phases, the one to use.

    Returns
    -------
    ClassicalProjection

    Examples
    --------
    >>> log, fixes = rw.datasets.simulated_growth_test()
    >>> round(rw.ampm(log, fixes).projected_mtbf)
    81
    """
    return fit_ampm(_phase_of(log, fixes, phase, "AMPM"))


def _phase_of(log: FailureLog, fixes: Columns, phase: object, model: str) -> Phase:
    refuse_unusable(one_phase(checks.instance("log", log, FailureLog), phase), model)
    return from_records(log, fixes, phase, None)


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
        _notes(text.UNBIASED_SHAPES, phase, model),
        phase,
    )


def fit_ampm(phase: Phase) -> ClassicalProjection:
    phase.timed("AMPM").exact("AMPM")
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
        _notes(text.FIRST_FAILURES_ONLY, phase, "AMPM"),
        phase,
    )


def _notes(own: str, phase: Phase, model: str) -> tuple[str, ...]:
    on_data = text.data_notes(phase.timed(model), side_by_side=True)
    return tuple(dict.fromkeys([own, text.HANDBOOK_HAS_NO_LIMITS, *on_data, *phase.notes]))


def _first_failures(phase: Phase, chosen: NDArray[np.bool_], model: str) -> Floats:
    """As shares of the test."""
    when = phase.timed(model).after_zero(model).first_seen()
    first = [when[phase.table.names[row]] for row in np.flatnonzero(chosen)]
    return np.array(first, dtype=np.float64) / phase.exposure


def _unbiased_shape(shares: Floats, model: str, what: str) -> float:
    if len(shares) < 2 or shares.min() >= 1:
        raise InputError(f"{model} needs at least two {what}, not all at the end of the test.")
    return float((len(shares) - 1) / -np.log(shares).sum())
