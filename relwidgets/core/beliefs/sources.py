"""Recipes that start a belief. Each is one gamma."""

from abc import abstractmethod
from dataclasses import dataclass, replace

from scipy import special

from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call
from . import text
from .direct_test import DirectTest
from .elicitation import Quantiles, fit_gamma
from .forms.mixture import JEFFREYS_SHAPE, Mixture, discounted_shape
from .levers import Lever, weight_lever
from .recipe import Recipe
from .scales import MTBF

VAGUE_SHAPE = 0.001
POOR_FIT = 0.05  # in probability


@dataclass(frozen=True)
class Source(Recipe):
    @property
    @abstractmethod
    def parameters(self) -> tuple[float, float]:
        """The gamma's shape and rate."""

    @property
    def exact(self) -> bool:
        return True

    @property
    def cautions(self) -> tuple[Caution, ...]:
        shape = self.parameters[0]
        return (text.thin_gamma(shape),) if shape < JEFFREYS_SHAPE else ()

    @property
    def latest_test(self) -> DirectTest | None:
        return None

    def at_full_weight(self) -> Recipe:
        return self

    def discounted(self, weight: float) -> Recipe:
        return Discounted(self, weight)

    def moment(self, power: float) -> float:
        return self.mixture().moment(power)

    def _build(self, depth: float) -> Mixture:
        return Mixture.single(*self.parameters)


@dataclass(frozen=True)
class Stated(Source):
    shape: float
    rate: float

    @property
    def parameters(self) -> tuple[float, float]:
        return self.shape, self.rate

    @property
    def notes(self) -> tuple[str, ...]:
        return self.cautions

    def expression(self) -> Expression:
        return call("rw.Belief.gamma", shape=self.shape, rate=self.rate)


@dataclass(frozen=True)
class Tested(Source):
    failures: int
    exposure: float
    weight: float

    @property
    def parameters(self) -> tuple[float, float]:
        shape = max(VAGUE_SHAPE + self.weight * self.failures, JEFFREYS_SHAPE)
        return shape, self.weight * self.exposure

    @property
    def floored(self) -> bool:
        """Whether Jeffreys' shape stands in for too few failures."""
        return VAGUE_SHAPE + self.weight * self.failures < JEFFREYS_SHAPE

    @property
    def notes(self) -> tuple[str, ...]:
        evidence = text.tested(self.failures, self.exposure, floored=self.floored)
        return (evidence, *text.weighted(self.weight))

    @property
    def latest_test(self) -> DirectTest:
        return DirectTest(self.failures, self.exposure)

    def at_full_weight(self) -> Recipe:
        return Tested(self.failures, self.exposure, 1.0)

    def expression(self) -> Expression:
        weight = None if self.weight == 1 else self.weight
        return call(
            "rw.Belief.from_test", failures=self.failures, exposure=self.exposure, weight=weight
        )

    def discounted(self, weight: float) -> Recipe:
        return Tested(self.failures, self.exposure, self.weight * weight)

    def levers(self) -> tuple[Lever[Recipe], ...]:
        return (
            weight_lever(MTBF, self.latest_test, self.weight, lambda w: replace(self, weight=w)),
        )


@dataclass(frozen=True)
class Judged(Source):
    quantiles: Quantiles

    @cached_property
    def parameters(self) -> tuple[float, float]:
        return fit_gamma(self.quantiles)

    @cached_property
    def _misfit(self) -> tuple[Caution, ...]:
        """A caution, if no gamma comes close to all the judgements."""
        shape, rate = self.parameters
        misses = []
        for p, mtbf in self.quantiles:
            fitted = float(special.gammaincc(shape, rate / mtbf))
            # A tail chance can be out by half and still be close in absolute terms.
            if abs(p - fitted) > min(POOR_FIT, p / 2, (1 - p) / 2):
                misses.append((abs(p - fitted), p, mtbf, fitted))
        return (text.misfit(*max(misses)[1:]),) if misses else ()

    @property
    def notes(self) -> tuple[str, ...]:
        return (text.judged(self.quantiles), *self.cautions)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return once(self._misfit, super().cautions)

    def expression(self) -> Expression:
        return call("rw.Belief.from_mtbf_quantiles", dict(self.quantiles))


@dataclass(frozen=True)
class Discounted(Source):
    source: Source
    weight: float

    @property
    def parameters(self) -> tuple[float, float]:
        shape, rate = self.source.parameters
        return discounted_shape(shape, self.weight), self.weight * rate

    @property
    def notes(self) -> tuple[str, ...]:
        floored = self.parameters[0] > self.weight * self.source.parameters[0]
        floor = [text.DISCOUNT_FLOOR] if floored else []
        return (*self.source.notes, *text.weighted(self.weight), *floor)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return self.source.cautions

    def expression(self) -> Expression:
        return self.source.expression().method("discounted", weight=self.weight)

    def discounted(self, weight: float) -> Recipe:
        return Discounted(self.source, self.weight * weight)

    def at_full_weight(self) -> Recipe:
        return self.source
