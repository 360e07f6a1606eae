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
    """

    times: Floats
    failed: Floats
    weights: Floats
    design: Floats
    shape_design: Floats
    log_shape: float = 0.0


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


def _newton(rows: Rows) -> Estimate | None:
    """None where the steps never shrink, which is how a maximum at infinity shows."""
    count, size = rows.design.shape[1], rows.design.shape[1] + rows.shape_design.shape[1]
    back = np.zeros((size, size))
    back[:count, :count] = _standardiser(rows.design)
    back[count:, count:] = _standardiser(rows.shape_design)
    x, w = rows.design @ back[:count, :count], rows.shape_design @ back[count:, count:]
    logs, failed, weights = np.log(rows.times), rows.failed, rows.weights

    def evaluate(values: Floats) -> tuple[float, Floats, Floats]:
        log_shape = w @ values[count:] + rows.log_shape
        z = np.exp(log_shape) * (logs - x @ values[:count])
        return float(weights @ (failed * (log_shape + z - logs) - np.exp(z))), np.exp(log_shape), z

    values, fixed = np.zeros(size), math.exp(rows.log_shape)
    values[0] = (special.logsumexp(fixed * logs, b=weights) - math.log(weights @ failed)) / fixed
    with np.errstate(all="ignore"):
        height, shape, z = evaluate(values)
        for _ in range(_STEPS):
            excess, power = weights * (np.exp(z) - failed), weights * np.exp(z)
            gradient = np.append(x.T @ (shape * excess), w.T @ (weights * failed - z * excess))
            cross = -(x.T * (shape * (excess + power * z))) @ w
            information = np.block(
                [
                    [(x.T * (shape**2 * power)) @ x, cross],
                    [cross.T, (w.T * (z * excess + power * z**2)) @ w],
                ]
            )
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
                if (trial := evaluate(values + step))[0] >= height - 1e-12 * abs(height):
                    break
                step /= 2
            else:
                return None
            values, (height, shape, z) = values + step, trial
    return None
