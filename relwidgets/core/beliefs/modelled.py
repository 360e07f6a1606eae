"""The recipe of a belief that a model has computed."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ..kernels.compiled import Floats
from ..wording import call
from .mixture import Mixture
from .recipe import Recipe
from .sources import JEFFREYS_SHAPE, discounted_shape, weight_notes

_SURE = 1e12  # a spread of a millionth; with less, a density loses all its digits


@dataclass(frozen=True, kw_only=True)
class Computed(Recipe):
    """What a model gave. `source` gives the code that runs it again."""

    account: tuple[str, ...]
    warnings: tuple[str, ...]
    source: Callable[[], str] = field(compare=False)
    weight: float = 1.0

    @property
    def exact(self) -> bool:
        return True

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.account, *self._method, *self.warnings, *weight_notes(self.weight))

    @property
    def _method(self) -> tuple[str, ...]:
        return ()

    @property
    def cautions(self) -> tuple[str, ...]:
        return self.warnings

    def code(self) -> str:
        return self.source() + ("" if self.weight == 1 else call(".discounted", weight=self.weight))

    def discounted(self, weight: float) -> Recipe:
        return replace(self, weight=self.weight * weight)

    def moment(self, power: float) -> float:
        return self.mixture().moment(power)


@dataclass(frozen=True)
class Modelled(Computed):
    """Gammas with weights."""

    shapes: tuple[float, ...]
    rates: tuple[float, ...]
    log_weights: tuple[float, ...]

    @classmethod
    def matching(
        cls,
        means: Floats,
        variances: Floats,
        weights: Floats,
        *,
        account: tuple[str, ...],
        warnings: tuple[str, ...] = (),
        source: Callable[[], str],
    ) -> "Modelled":
        """With a gamma for each mean and variance."""
        shapes = np.minimum(means**2 / variances, _SURE)
        if weights @ (shapes < JEFFREYS_SHAPE) > 0.5:
            warnings += (
                "The result is worth under half a failure, so it puts much of its weight on "
                "near-perfect reliability. Do not plan on it.",
            )
        columns = (shapes, shapes / means, np.log(weights))
        shape, rate, log_weight = (tuple(column.tolist()) for column in columns)
        return cls(shape, rate, log_weight, account=account, warnings=warnings, source=source)

    def _build(self, depth: float) -> Mixture:
        shapes = np.array([discounted_shape(shape, self.weight) for shape in self.shapes])
        return Mixture(shapes, self.weight * np.array(self.rates), np.array(self.log_weights))
