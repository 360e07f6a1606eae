"""The recipe of a belief that a model has computed."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression
from ..kernels.compiled import Floats
from . import text
from .direct_test import DirectTest, fits_badly
from .forms.mixture import JEFFREYS_SHAPE, Mixture, discounted_shape
from .levers import Lever, carried
from .recipe import RateForm, Recipe

Levers = Callable[[], tuple[Lever[Recipe], ...]]

_SURE = 1e12  # a spread of a millionth; with less, a density loses all its digits


@dataclass(frozen=True, kw_only=True)
class Computed(Recipe):
    """What a model gave. `source` gives the code that runs it again.

    `test` is the latest direct test of the system as it now is, which was part of the model's
    data. The belief is checked against it. Where the model expects another rate in that test than
    the belief's own, as when the rate changes with use, `rate_in_test` gives that rate.
    """

    account: tuple[str, ...]
    warnings: tuple[Caution, ...]
    source: Callable[[], Expression] = field(compare=False)
    test: DirectTest | None = None
    rate_in_test: RateForm | None = field(default=None, compare=False)
    weight: float = 1.0
    judged: Levers | None = field(default=None, compare=False)

    @property
    def exact(self) -> bool:
        return True

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.account, *self._method, *self.warnings, *text.weighted(self.weight))

    @property
    def _method(self) -> tuple[str, ...]:
        return ()

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        if self.weight != 1:  # a discount does not mend a model
            return self.at_full_weight().cautions
        fitted, test = self.rate_in_test or self.mixture(), self.latest_test
        if test and fits_badly(fitted, fitted.worth[1], test):
            return once(self.warnings, [text.model_disagrees(fitted.median_mtbf, test)])
        return once(self.warnings)

    @property
    def latest_test(self) -> DirectTest | None:
        return self.test if self.test and self.test.exposure else None

    def expression(self) -> Expression:
        whole = self.source()
        return whole if self.weight == 1 else whole.method("discounted", weight=self.weight)

    def at_full_weight(self) -> Recipe:
        return self if self.weight == 1 else replace(self, weight=1.0)

    def discounted(self, weight: float) -> Recipe:
        return replace(self, weight=self.weight * weight)

    def moment(self, power: float) -> float:
        return self.mixture().moment(power)

    def levers(self) -> tuple[Lever[Recipe], ...] | None:
        if self.judged is None:
            return None
        return carried(self.judged(), lambda moved: moved.discounted(self.weight))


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
        warnings: tuple[Caution, ...] = (),
        source: Callable[[], Expression],
        test: DirectTest | None = None,
        rate_in_test: RateForm | None = None,
        judged: Levers | None = None,
    ) -> "Modelled":
        """With a gamma for each mean and variance."""
        shapes = np.minimum(means**2 / variances, _SURE)
        if weights @ (shapes < JEFFREYS_SHAPE) > 0.5:
            warnings += (text.THIN_RESULT,)
        columns = (shapes, shapes / means, np.log(weights))
        shape, rate, log_weight = (tuple(column.tolist()) for column in columns)
        return cls(
            shape,
            rate,
            log_weight,
            account=account,
            warnings=warnings,
            source=source,
            test=test,
            rate_in_test=rate_in_test,
            judged=judged,
        )

    def _build(self, depth: float) -> Mixture:
        shapes = np.array([discounted_shape(shape, self.weight) for shape in self.shapes])
        return Mixture(shapes, self.weight * np.array(self.rates), np.array(self.log_weights))
