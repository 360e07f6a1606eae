"""Censored Weibull regression by maximum likelihood."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from ..errors import InputError
from ..kernels.compiled import Floats

_STEPS = 150


class Rows(NamedTuple):
    """log scale = design × γ, and log shape = shape_design × α + log_shape.

    A design's first column is all ones. With an exponential model, `failed` may be a count.
    A row was watched from its `entry`. Where `earliest` is not NaN, it failed between that and
    its time.
    """

    times: Floats
    failed: Floats
    weights: Floats
    design: Floats
    shape_design: Floats
    log_shape: float = 0.0
    entry: Floats | None = None
    earliest: Floats | None = None


class Estimate(NamedTuple):
    """Of γ, then α."""

    values: Floats
    covariance: Floats
    log_likelihood: float

    def log_mean(
        self, design: Floats, shape_design: Floats, log_shape: float
    ) -> tuple[Floats, Floats]:
        """Each row's log mean life, and its gradient."""
        scales, shapes = np.split(self.values, [design.shape[1]])
        inverse = np.exp(-shape_design @ shapes - log_shape)
        slope = -special.digamma(1 + inverse) * inverse
        gradient = np.hstack([design, slope[:, None] * shape_design])
        return design @ scales + special.gammaln(1 + inverse), gradient

    def errors(self, gradient: Floats) -> Floats:
        return np.asarray(np.sqrt(((gradient @ self.covariance) * gradient).sum(-1)))


def pooled(estimates: list[Estimate]) -> Estimate:
    """Rubin's rules, over imputed data sets."""
    if len(estimates) == 1:
        return estimates[0]
    values, covariances, likelihoods = map(np.array, zip(*estimates, strict=True))
    between = (1 + 1 / len(values)) * np.cov(values.T)
    return Estimate(values.mean(0), covariances.mean(0) + between, float(likelihoods.mean()))


def maximise(rows: Rows) -> Estimate:
    """The estimate, or the reason why there is none."""
    if not rows.failed.any():
        raise InputError("There are no failures, so there is no estimate: only a lower bound.")
    for design in (rows.design, rows.shape_design):
        if design.size and np.linalg.matrix_rank(design @ _standardiser(design)) < design.shape[1]:
            raise InputError(
                "Some effects cannot be told apart: one is constant, or follows from the others, "
                "as when no variant is in two phases."
            )
    if found := _newton(rows):
        return found
    if rows.earliest is not None and (rows.earliest >= 0).any():
        raise InputError(
            "No finite estimate exists: the inspections do not show how failures grow with age, "
            "as when all were at one age, or every unit had failed. Fix the shape, or add lives."
        )
    if rows.shape_design.size and _newton(rows._replace(shape_design=rows.shape_design[:, :0])):
        raise InputError(
            "No finite estimate exists: the likelihood keeps rising with the shape, as it does "
            "when only the longest-running unit failed. Fix the shape, or use the Bayesian fit."
        )
    raise InputError(
        "No finite estimate exists: some group, such as a phase, has no failures to set its "
        "effect by. Use the Bayesian fit."
    )


def _standardiser(design: Floats) -> Floats:
    """The matrix that centres and scales the columns after the first."""
    if not design.size:
        return np.zeros((0, 0))
    spreads = design.std(0)
    matrix = np.diag(1 / np.where(spreads > 1e-12 * np.abs(design).max(0), spreads, 1.0))
    matrix[0, 1:] = -design.mean(0)[1:] * matrix.diagonal()[1:]
    return matrix


class _Likelihood:
    """In terms of the cumulative hazard H = exp(z), where z = shape × log(time / scale).

    A row adds −H at the last time that it was known to work, and +H at its entry. An exact
    failure adds the log hazard there. One within an interval adds log(1 − exp(−ΔH)).
    """

    def __init__(self, rows: Rows, x: Floats, w: Floats) -> None:
        size = len(rows.times)
        entry = np.zeros(size) if rows.entry is None else rows.entry
        earliest = np.full(size, np.nan) if rows.earliest is None else rows.earliest
        inexact, late = np.flatnonzero(~np.isnan(earliest)), np.flatnonzero(entry > 0)
        # The points at which H is needed: each row's own, the intervals' ends, and the entries.
        owners = np.concatenate([np.arange(size), inexact, late])
        times = np.concatenate([np.fmin(rows.times, earliest), rows.times[inexact], entry[late]])
        self.x, self.w, self.log_shape = x[owners], w[owners], rows.log_shape
        self.positive = times > 0
        self.logs = np.log(np.where(self.positive, times, 1))
        self.lower, self.upper = inexact, size + np.arange(len(inexact))
        self.within = rows.weights[inexact]
        self.survived = np.concatenate([rows.weights, np.zeros(len(inexact)), -rows.weights[late]])
        self.failed = np.zeros(len(owners))
        self.failed[:size] = np.where(np.isnan(earliest), rows.weights * rows.failed, 0)

    def _at(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        scales, shapes = np.split(values, [self.x.shape[1]])
        log_shape = self.w @ shapes + self.log_shape
        z = np.where(self.positive, np.exp(log_shape) * (self.logs - self.x @ scales), 0)
        return log_shape, z, np.exp(z) * self.positive

    def height(self, values: Floats) -> float:
        log_shape, z, hazard = self._at(values)
        inside = np.log(-np.expm1(hazard[self.lower] - hazard[self.upper]))
        exact = self.failed @ (log_shape + z - self.logs)
        return float(exact - self.survived @ hazard + self.within @ inside)

    def slopes(self, values: Floats) -> tuple[Floats, Floats]:
        """The gradient, and the information."""
        log_shape, z, hazard = self._at(values)
        x, w, shape = self.x, self.w, np.exp(log_shape)
        pull = 1 / np.expm1(hazard[self.upper] - hazard[self.lower])
        weights = self.survived.copy()
        weights[self.lower] += self.within * pull
        weights[self.upper] -= self.within * pull
        power = weights * hazard
        excess = power - self.failed
        gradient = np.append(x.T @ (shape * excess), w.T @ (self.failed - z * excess))
        cross = -(x.T * (shape * (excess + power * z))) @ w
        information = np.block(
            [
                [(x.T * (shape**2 * power)) @ x, cross],
                [cross.T, (w.T * (z * excess + power * z**2)) @ w],
            ]
        )
        if len(self.within):
            rises = np.hstack([x * -(shape * hazard)[:, None], w * (z * hazard)[:, None]])
            gaps = rises[self.upper] - rises[self.lower]
            information += (gaps.T * (self.within * pull * (1 + pull))) @ gaps
        return gradient, information


def log_exposure(rows: Rows) -> float:
    """log Σ weight × (time^shape − entry^shape), at the fixed shape."""
    shape = math.exp(rows.log_shape)
    watched = 1 if rows.entry is None else 1 - (rows.entry / rows.times) ** shape
    return float(special.logsumexp(shape * np.log(rows.times), b=rows.weights * watched))


def _newton(rows: Rows) -> Estimate | None:
    """None where the steps never shrink, which is how a maximum at infinity shows."""
    count, size = rows.design.shape[1], rows.design.shape[1] + rows.shape_design.shape[1]
    back = np.zeros((size, size))
    back[:count, :count] = _standardiser(rows.design)
    back[count:, count:] = _standardiser(rows.shape_design)
    x, w = rows.design @ back[:count, :count], rows.shape_design @ back[count:, count:]
    likelihood, values = _Likelihood(rows, x, w), np.zeros(size)
    failures = rows.weights @ rows.failed
    values[0] = (log_exposure(rows) - math.log(failures)) / math.exp(rows.log_shape)
    with np.errstate(all="ignore"):
        height = likelihood.height(values)
        for _ in range(_STEPS):
            gradient, information = likelihood.slopes(values)
            if not np.isfinite(information).all():
                return None
            sizes, vectors = np.linalg.eigh(information)
            step = vectors @ (vectors.T @ gradient / np.abs(sizes))
            if np.abs(step).max() < 1e-9:
                if sizes[0] < 1e-12 * sizes[-1]:
                    return None
                covariance = back @ (vectors / sizes) @ vectors.T @ back.T
                return Estimate(back @ values, covariance, height)
            step /= max(1, np.abs(step).max() / 2)
            for _ in range(50):
                if (trial := likelihood.height(values + step)) >= height - 1e-12 * abs(height):
                    break
                step /= 2
            else:
                return None
            values, height = values + step, trial
    return None
