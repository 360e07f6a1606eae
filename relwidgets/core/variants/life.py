"""Weibull regression on any covariates, for lives that may be censored."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Result
from ..wording import amount, figure
from .likelihood import Estimate, Rows, maximise


@dataclass(frozen=True, repr=False)
class RatioTest(Result):
    """A likelihood-ratio test that `claim` holds. A small `p_value` tells against it."""

    claim: str
    statistic: float
    freedom: int

    @classmethod
    def of(cls, claim: str, simpler: Estimate, fuller: Estimate) -> "RatioTest":
        statistic = max(0.0, 2 * (fuller.log_likelihood - simpler.log_likelihood))
        return cls(claim, statistic, len(fuller.values) - len(simpler.values))

    @property
    def p_value(self) -> float:
        """From the chi-square distribution."""
        return float(special.chdtrc(self.freedom, self.statistic))

    @property
    def notes(self) -> tuple[str, ...]:
        """Its limit."""
        return ("The p-value is approximate, and too small where there are few failures.",)

    def describe(self, exposure_unit: str = "") -> str:
        """The verdict at 5%."""
        p = "under 0.001" if self.p_value < 0.001 else figure(self.p_value, 2)
        verdict = "rejects" if self.p_value < 0.05 else "does not reject"
        return f"The data {verdict} {self.claim} (likelihood-ratio test, p {p})."


EXPONENTIAL = "a constant failure rate, against the Weibull"


def coefficients(terms: list[str], estimate: Estimate) -> pd.DataFrame:
    errors = np.sqrt(estimate.covariance.diagonal())
    return pd.DataFrame({"term": terms, "estimate": estimate.values, "standard_error": errors})


@dataclass(frozen=True, repr=False, eq=False)
class WeibullRegression(Result):
    """The result of `weibull_regression`. Survival is exp(-(t / scale)^shape).

    Attributes:
        coefficients: term, estimate, standard_error: those of log scale, then the log shape.
        scale, mean_life: With every covariate at its mean.
        exponential_test: Of a shape of 1; None if the shape was fixed.
    """

    coefficients: pd.DataFrame
    shape: float
    scale: float
    mean_life: float
    log_likelihood: float
    exponential_test: RatioTest | None

    @property
    def notes(self) -> tuple[str, ...]:
        """How it differs from R."""
        return ("R's survreg reports 1 / shape, and calls that the scale.",)

    def describe(self, exposure_unit: str = "") -> str:
        """The shape, the scale and the mean life."""
        test = self.exponential_test.describe() if self.exponential_test else ""
        return (
            f"The shape is {figure(self.shape)}, the scale is {amount(self.scale, exposure_unit)} "
            f"and the mean life is {amount(self.mean_life, exposure_unit)}. {test}"
        ).strip()

    def shown_table(self) -> pd.DataFrame:
        return self.coefficients.set_index("term").map(figure).reset_index()


def weibull_regression(
    times: ArrayLike,
    *,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    covariates: Mapping[str, ArrayLike] | pd.DataFrame | None = None,
    shape: float | None = None,
) -> WeibullRegression:
    """Fit log scale = intercept + Σ coefficient × covariate, by maximum likelihood.

    Args:
        times: Each life, or the time at which it was censored.
        failed: True or 1 for a failure, and false or 0 for a censored life. By default all failed.
        counts: The number of units that each row stands for.
        covariates: Numbers by name.
        shape: To fix it. 1 is the exponential.
    """
    lives = checks.positives("times", times).ravel()

    def beside(name: str, values: ArrayLike | None) -> Floats:
        column = np.ones(len(lives)) if values is None else checks.array(name, values, kinds="biuf")
        if column.shape != lives.shape or not np.isfinite(column).all():
            raise InputError(f"must hold a finite number for each of {len(lives):,} times.", name)
        return column

    if not isinstance(covariates, Mapping | pd.DataFrame | None):
        raise InputError("must be a dict or a DataFrame.", "covariates")
    given = {} if covariates is None else {str(k): beside(str(k), v) for k, v in covariates.items()}
    flags = checks.counts("failed", beside("failed", failed), 1).astype(float)
    weights = checks.counts("counts", beside("counts", counts)).astype(float)
    design = np.column_stack([np.ones(len(lives)), *given.values()])[weights > 0]
    log_shape = 0.0 if shape is None else math.log(checks.between("shape", shape, 0.02, 50))
    used = weights > 0
    held = Rows(lives[used], flags[used], weights[used], design, design[:, :0], log_shape)
    rows = held._replace(shape_design=design[:, :1]) if shape is None else held
    estimate = maximise(rows)
    shape = math.exp(estimate.values[-1]) if shape is None else float(shape)
    log_scale = np.average(design, 0, held.weights) @ estimate.values[: design.shape[1]]
    free = rows is not held
    with np.errstate(over="ignore"):
        scale, mean = np.exp([log_scale, log_scale + math.lgamma(1 + 1 / shape)]).tolist()
    return WeibullRegression(
        coefficients(["intercept", *given, *["log shape"] * free], estimate),
        shape,
        scale,
        mean,
        estimate.log_likelihood,
        RatioTest.of(EXPONENTIAL, maximise(held), estimate) if free else None,
    )
