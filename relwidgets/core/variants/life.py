"""Weibull regression on any covariates, for lives that may be censored."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from .. import checks
from ..cautions import Caution
from ..code import Expression, call
from ..errors import InputError
from ..records import FailureLog, cautions_of, one_phase
from ..result import Reproducible, Result, Verdict
from ..wording import figure
from . import life_text as text
from .likelihood import Estimate, Rows, log_exposure, maximise
from .lives import Covariates, Lives, from_lists, from_log

EXPONENTIAL = text.EXPONENTIAL
_NAME = "rw.weibull_regression"


@dataclass(frozen=True, repr=False)
class RatioTest(Result):
    """A likelihood-ratio test that `claim` holds. A small `p_value` tells against it.

    Attributes
    ----------
    claim : str
        The simpler model, in words.
    statistic : float
        Twice the gain in log likelihood from the fuller model.
    freedom : int
        The number of parameters that the fuller model adds.
    """

    claim: str
    statistic: float
    freedom: int

    @classmethod
    def of(cls, claim: str, simpler: Estimate, fuller: Estimate) -> "RatioTest":
        """Compare two fits of the same data.

        Parameters
        ----------
        claim : str
            The simpler model, in words.
        simpler, fuller : Estimate
            The fits, of which the first is a special case of the second.

        Returns
        -------
        RatioTest
        """
        statistic = max(0.0, 2 * (fuller.log_likelihood - simpler.log_likelihood))
        return cls(claim, statistic, len(fuller.values) - len(simpler.values))

    @property
    def p_value(self) -> float:
        """From the chi-square distribution."""
        return float(special.chdtrc(self.freedom, self.statistic))

    @property
    def notes(self) -> tuple[str, ...]:
        """Its limit."""
        return (text.APPROXIMATE_P,)

    def describe(self, exposure_unit: str = "") -> str:
        return text.ratio_test(self.claim, self.p_value)


def coefficients(terms: list[str], estimate: Estimate) -> pd.DataFrame:
    errors = np.sqrt(estimate.covariance.diagonal())
    return pd.DataFrame({"term": terms, "estimate": estimate.values, "standard_error": errors})


@dataclass(frozen=True, repr=False, eq=False)
class WeibullRegression(Reproducible):
    """The result of `weibull_regression`. Survival is exp(-(t / scale)^shape).

    Attributes
    ----------
    coefficients : DataFrame
        The columns term, estimate and standard_error: those of log scale, then the log shape.
    shape : float
        As estimated, or as it was given.
    scale, mean_life : float
        With every covariate at its mean. If no unit failed, they are lower bounds.
    log_likelihood : float
        Its value at the estimate, or at the bound.
    exponential_test : RatioTest or None
        The test of a shape of 1. None if the shape was given.
    bound_level : float or None
        If no unit failed, the confidence level of the lower bounds. Otherwise None.
    """

    coefficients: pd.DataFrame
    shape: float
    scale: float
    mean_life: float
    log_likelihood: float
    exponential_test: RatioTest | None
    bound_level: float | None = None
    notes: tuple[str, ...] = (text.SURVREG,)
    cautions: tuple[Caution, ...] = ()
    _call: Callable[[], Expression] | None = field(default=None, repr=False)

    def _verdict(self, exposure_unit: str) -> Verdict:
        if self.bound_level:
            headline = text.lower_bounds(
                self.scale, self.mean_life, self.bound_level, exposure_unit
            )
        else:
            headline = text.estimates(self.shape, self.scale, self.mean_life, exposure_unit)
        test = self.exponential_test.describe() if self.exponential_test else ""
        return Verdict(headline, test, self.cautions)

    def shown_table(self) -> pd.DataFrame | None:
        if self.bound_level:
            return None
        return self.coefficients.set_index("term").map(figure).reset_index()

    def expression(self) -> Expression:
        """Return the call that makes this fit."""
        assert self._call is not None
        return self._call()


def weibull_regression(
    times: ArrayLike | FailureLog,
    *,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    covariates: Covariates = None,
    shape: float | None = None,
    phase: object = None,
    repairs: str | None = None,
    level: float = 0.8,
) -> WeibullRegression:
    """Fit log scale = intercept + Σ coefficient × covariate, by maximum likelihood.

    With no failures and a stated shape, it gives a lower bound on the scale instead (Weibayes).

    Parameters
    ----------
    times : list of float, or FailureLog
        Each life, or the time at which its unit was stopped. A log may also have late entry,
        watched windows, and lives that are left- or interval-censored.
    failed : list of bool, optional
        True or 1 for a failure, and False or 0 for a unit that was stopped. By default all failed.
    counts : list of int, optional
        The number of units that each time stands for.
    covariates : dict or DataFrame, optional
        Numbers by name, one for each time. With a log, each name maps units to their values, or
        the DataFrame has a column "unit".
    shape : float, optional
        The shape, if it is not to be estimated. 1 is the exponential.
    phase : str, optional
        With a log of several phases, the one to use.
    repairs : {"as new", "as old"}, optional
        For a log whose units ran on after a failure: whether a repair starts a new life, or
        leaves the unit's age as it was. If it is left out, a caution says which was assumed.
    level : float, default 0.8
        The confidence level of the lower bound, if no unit failed.

    Returns
    -------
    WeibullRegression

    Examples
    --------
    >>> bound = rw.weibull_regression([500] * 10, failed=[0] * 10, shape=2, level=0.9)
    >>> round(bound.scale)
    1042
    """
    if not isinstance(covariates, Mapping | pd.DataFrame | None):
        raise InputError("must be a dict or a DataFrame.", "covariates")
    level = checks.probability("level", level)
    shape = None if shape is None else checks.between("shape", shape, 0.02, 50)
    options = {"shape": shape, "level": level}
    if isinstance(times, FailureLog):
        _refuse_given("must be left out: a log holds its own.", failed=failed, counts=counts)
        repairs = None if repairs is None else checks.choice("repairs", repairs, [*text.REPAIRS])
        log = one_phase(times, phase)
        lives = from_log(log, covariates, repairs)
        by_unit = {
            name: dict(zip(lives.units, v, strict=True)) for name, v in lives.covariates.items()
        }
        made = partial(call, _NAME, log, covariates=by_unit or None, repairs=repairs, **options)
    else:
        _refuse_given("applies only to a log.", phase=phase, repairs=repairs)
        lives = from_lists(times, failed, counts, covariates)
        columns = {"failed": lives.failed, "counts": None if counts is None else lives.counts}
        made = partial(
            call, _NAME, lives.times, **columns, covariates=lives.covariates or None, **options
        )
    fit = _fitted(lives, shape) if lives.failed @ lives.counts else _bounded(lives, shape, level)
    notes, cautions = [*fit.notes], [*cautions_of(times), *fit.cautions]
    if lives.repairs and (repairs or shape == 1):  # at a constant rate, age does not matter
        notes.append(text.REPAIRS[lives.repairs])
    elif lives.repairs:
        cautions.append(text.repairs_assumed(lives.repairs))
    return replace(fit, notes=tuple(notes), cautions=tuple(cautions), _call=made)


def _refuse_given(reason: str, **keywords: object) -> None:
    if given := [name for name, value in keywords.items() if value is not None]:
        raise InputError(reason, given[0])


def _rows(lives: Lives, shape: float) -> Rows:
    used = lives.counts > 0
    design = np.column_stack([np.ones(len(used)), *lives.covariates.values()])[used]
    columns = (lives.times[used], lives.failed[used], lives.counts[used])
    ages = (lives.entry[used], lives.earliest[used])
    return Rows(*columns, design, design[:, :0], math.log(shape), *ages)


def _scale_and_mean(log_scale: float, shape: float) -> list[float]:
    with np.errstate(over="ignore"):
        return [float(x) for x in np.exp([log_scale, log_scale + math.lgamma(1 + 1 / shape)])]


def _fitted(lives: Lives, shape: float | None) -> WeibullRegression:
    held = _rows(lives, shape or 1.0)
    if np.all(held.entry == held.times):
        raise InputError("No unit was watched for any time, so there is no estimate.")
    terms, test = ["intercept", *lives.covariates], None
    if shape is None:
        estimate = maximise(held._replace(shape_design=held.design[:, :1]))
        shape, terms = math.exp(estimate.values[-1]), [*terms, "log shape"]
        test = RatioTest.of(EXPONENTIAL, maximise(held), estimate)
    else:
        estimate = maximise(held)
    centre = np.average(held.design, 0, held.weights)
    scale, mean = _scale_and_mean(float(centre @ estimate.values[: len(centre)]), shape)
    return WeibullRegression(
        coefficients(terms, estimate), shape, scale, mean, estimate.log_likelihood, test
    )


def _bounded(lives: Lives, shape: float | None, level: float) -> WeibullRegression:
    """The scale at which the chance of seeing no failure is 1 − level."""
    if shape is None or lives.covariates:
        raise InputError(
            "There are no failures, so there is no estimate: only a lower bound. That needs a "
            "stated shape, and no covariates.",
            "shape" if shape is None else "covariates",
        )
    rows = _rows(lives, shape)
    if not len(rows.times):
        raise InputError("No unit was watched for any time, so there is no bound.")
    log_scale = (log_exposure(rows) - math.log(-math.log1p(-level))) / shape
    scale, mean = _scale_and_mean(log_scale, shape)
    table = pd.DataFrame({"term": ["intercept"], "estimate": log_scale, "standard_error": math.inf})
    return WeibullRegression(
        table,
        shape,
        scale,
        mean,
        log_likelihood=math.log1p(-level),
        exponential_test=None,
        bound_level=level,
        notes=(text.WEIBAYES,),
        cautions=(text.no_failures(shape),),
    )
