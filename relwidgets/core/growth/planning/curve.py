"""The idealised growth curve: Wayne's (2013) equations 8, 9 and 30 to 37 of chapter 5."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ...kernels.compiled import Floats


@dataclass(frozen=True)
class Curve:
    """The failure rate if each mode were fixed as soon as it was seen."""

    intensity: float
    beta: float
    fef: float
    management_strategy: float

    @property
    def potential(self) -> float:
        left = 1 - self.fef * self.management_strategy
        return 1 / (self.intensity * left) if left else math.inf

    def mean(self, exposure: ArrayLike) -> Floats:
        return self._sum(exposure, 1)

    def gamma(self, exposure: ArrayLike) -> tuple[Floats, Floats]:
        """The shape and rate with the curve's mean and variance."""
        mean = self.mean(exposure)
        variance = self._sum(exposure, 2) / (1 / self.beta + np.asarray(exposure))
        return mean**2 / variance, mean / variance

    def _sum(self, exposure: ArrayLike, power: int) -> Floats:
        product = self.beta * np.asarray(exposure, dtype=float)
        share = self.management_strategy
        kept = 1 - share + share * (1 - self.fef) ** power
        return np.asarray(self.intensity * (1 + product * kept) / (1 + product))

    def band(self, exposures: Floats, level: float) -> dict[str, Floats]:
        """`mtbf` is 1 / the mean rate."""
        shape, rate = self.gamma(exposures)
        with np.errstate(divide="ignore", over="ignore"):
            return {
                "mtbf": rate / shape,
                "low": rate / special.gammainccinv(shape, (1 - level) / 2),
                "high": rate / special.gammaincinv(shape, (1 - level) / 2),
            }

    def metrics(self, exposures: Floats, level: float) -> pd.DataFrame:
        fixable, offset = self.management_strategy * self.intensity, 1 / self.beta
        tails = {"low": (1 - level) / 2, "high": (1 + level) / 2}
        modes = fixable * offset * np.log1p(exposures / offset)
        share = exposures / (offset + exposures)
        spread = np.sqrt(exposures / max(fixable, 1e-300)) / (offset + exposures)
        columns = {"exposure": exposures, "modes": modes}
        for end, p in tails.items():
            count = np.ceil(np.nan_to_num(special.pdtrik(p, modes)))
            columns[f"modes_{end}"] = np.where(special.pdtr(0, modes) >= p, 0, count)
        columns["unseen_rate"] = fixable * (1 - share)
        for end, p in tails.items():
            quantile = special.gammaincinv(fixable * offset, p) if fixable else 0.0
            columns[f"unseen_rate_{end}"] = quantile / (offset + exposures)
        columns["surfaced"] = share
        for end, p in tails.items():
            columns[f"surfaced_{end}"] = np.clip(share + special.ndtri(p) * spread, 0, 1)
        return pd.DataFrame(columns)
