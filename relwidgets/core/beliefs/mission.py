"""The chance of finishing a mission, R = exp(-mission / MTBF), as another way to state an MTBF."""

import math
from dataclasses import dataclass

import numpy as np

from .. import checks
from ..kernels.compiled import Floats
from . import text
from .distribution import Distribution


def mission_mtbf(*, reliability: float, mission: float) -> float:
    """Return the MTBF that gives a stated chance of finishing a mission with no failure.

    Parameters
    ----------
    reliability : float
        The chance of finishing, such as 0.9.
    mission : float
        The mission's length, in the unit of exposure.

    Returns
    -------
    float
        The MTBF, -mission / log(reliability), for a constant failure rate.

    Examples
    --------
    >>> round(rw.mission_mtbf(reliability=0.9, mission=100), 2)
    949.12
    """
    chance = checks.probability("reliability", reliability)
    return checks.positive("mission", mission) / -math.log(chance)


@dataclass(frozen=True, repr=False)
class MissionDistribution(Distribution):
    """The distribution of exp(-λ × `length`), which falls as the failure rate λ rises."""

    length: float

    def __repr__(self) -> str:
        return text.mission_summary(self.length, self.median(), self.interval(0.8))

    def mean(self) -> float:
        """The chance that the next mission is finished."""
        return 1 - self._lost(1)

    def var(self) -> float:
        """The variance."""
        return max(0.0, 2 * self._lost(1) - self._lost(2) - self._lost(1) ** 2)

    def _lost(self, missions: int) -> float:
        return self.recipe.mixture().chance_of_any(missions * self.length)

    def _convert(self, rates: Floats) -> Floats:
        return np.asarray(np.exp(-rates * self.length))

    def _rates(self, values: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(np.abs(np.log(np.clip(values, 0, 1))) / self.length).ravel()

    def _stretch(self, values: Floats) -> Floats:
        inside = np.clip(values, 1e-300, 1)
        return np.where(values > 0, -inside * np.log(inside), 0.0)
