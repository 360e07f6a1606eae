"""A system that may have failures of its own, which no test of its blocks could show."""

from dataclasses import dataclass

import numpy as np

from ..beliefs.degradation import Degradation
from ..beliefs.direct_test import DirectTest
from ..beliefs.levers import Lever, carried
from ..beliefs.recipe import RateForm, Recipe
from ..beliefs.steps import Degraded, Pooled, levers_of
from ..caching import cached_property
from ..cautions import Caution
from ..code import Expression
from ..growth.projection.prior import Widened
from ..kernels.compiled import Floats

NONE_ADDED = 1 / 3  # the chance that the blocks hold all of the system's failure rate
LEAST_SHARE = 0.1  # of that rate, if they do not

NOTE = (
    "Putting the blocks together may add failures, such as those of interfaces and software. There "
    "is one chance in three that it adds none. Otherwise the blocks hold anything from 10% to 100% "
    "of the system's failure rate. A test of the whole system corrects this."
)


@dataclass(frozen=True)
class Integrated(Widened):
    source: Expression

    @cached_property
    def _whole(self) -> Recipe:
        more = Degraded(self.core, Degradation.uniform(0, 1 - LEAST_SHARE))
        return Pooled((self.core, more), (NONE_ADDED, 1 - NONE_ADDED))

    @property
    def factors(self) -> tuple[Floats, Floats]:
        points, weights = np.polynomial.legendre.leggauss(48)
        shares = LEAST_SHARE + (1 - LEAST_SHARE) * (points + 1) / 2
        return np.append(1 / shares, 1), np.append((1 - NONE_ADDED) * weights / 2, NONE_ADDED)

    @property
    def exact(self) -> bool:
        return self._whole.exact

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.core.notes, NOTE)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return self.core.cautions

    @property
    def latest_test(self) -> DirectTest | None:
        return None

    def expression(self) -> Expression:
        return self.source

    def discounted(self, weight: float) -> Recipe:
        source = self.source.method("discounted", weight=weight)
        return Integrated(self.core.discounted(weight), source)

    def at_full_weight(self) -> Recipe:
        full = self.core.at_full_weight()
        return self if full == self.core else Integrated(full, self.source)

    def moment(self, power: float) -> float:
        return self._whole.moment(power)

    def levers(self) -> tuple[Lever[Recipe], ...]:
        return carried(levers_of(self.core), lambda moved: Integrated(moved, self.source))

    def _build(self, depth: float) -> RateForm:
        return self._whole.mixture(depth)
