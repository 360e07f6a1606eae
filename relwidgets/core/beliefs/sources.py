"""Recipes that start a belief. Each is one gamma."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

from scipy import special

from ..wording import call, chance, failure_count, literal, percent, stated
from .elicitation import Quantiles, fit_gamma
from .mixture import Mixture
from .recipe import Recipe

VAGUE_SHAPE = 0.001
JEFFREYS_SHAPE = 0.5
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
    def cautions(self) -> tuple[str, ...]:
        shape = self.parameters[0]
        if shape >= JEFFREYS_SHAPE:
            return ()
        return (
            f"A gamma shape of {shape:.3g} is not neutral: it puts much of its weight on "
            "near-perfect reliability.",
        )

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

    def code(self) -> str:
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
        data = f"{failure_count(self.failures)} in an exposure of {stated(self.exposure)}"
        why = "the vague prior would claim near-perfect reliability from no evidence"
        if self.failures == 0:
            start = f"{data}, from Jeffreys' prior Gamma(0.5, 0): with no failures, {why}."
        elif self.floored:
            start = f"{data}, counted as half a failure, as in Jeffreys' prior: with less, {why}."
        else:
            start = f"{data}, from the vague prior Gamma(0.001, 0)."
        return (f"Evidence: {start}", *weight_notes(self.weight))

    def code(self) -> str:
        weight = None if self.weight == 1 else self.weight
        return call(
            "rw.Belief.from_test", failures=self.failures, exposure=self.exposure, weight=weight
        )

    def discounted(self, weight: float) -> Recipe:
        return Tested(self.failures, self.exposure, self.weight * weight)


@dataclass(frozen=True)
class Judged(Source):
    quantiles: Quantiles

    @cached_property
    def parameters(self) -> tuple[float, float]:
        return fit_gamma(self.quantiles)

    @cached_property
    def _misfit(self) -> str:
        """The explanation, if no gamma comes close to all the judgements."""
        shape, rate = self.parameters
        misses = []
        for p, mtbf in self.quantiles:
            fitted = float(special.gammaincc(shape, rate / mtbf))
            # A tail chance can be out by half and still be close in absolute terms.
            if abs(p - fitted) > min(POOR_FIT, p / 2, (1 - p) / 2):
                misses.append((abs(p - fitted), p, mtbf, fitted))
        if not misses:
            return ""
        _, p, mtbf, fitted = max(misses)
        return (
            f"No gamma fits all the judgements. You gave a {percent(p)} chance that the MTBF is "
            f"below {stated(mtbf)}; the closest fit gives {chance(fitted)}. A gamma on the failure "
            "rate leaves more room above the median MTBF than below it. Move a judgement, or "
            "keep only the two you are surest of."
        )

    @property
    def notes(self) -> tuple[str, ...]:
        judged = ", ".join(f"{percent(p)} below {stated(mtbf)}" for p, mtbf in self.quantiles)
        return (
            f"Evidence: a gamma fitted to judgements of the MTBF ({judged}).",
            *self.cautions,
        )

    @property
    def cautions(self) -> tuple[str, ...]:
        return (*filter(None, [self._misfit]), *super().cautions)

    def code(self) -> str:
        pairs = ", ".join(f"{literal(p)}: {literal(mtbf)}" for p, mtbf in self.quantiles)
        return f"rw.Belief.from_mtbf_quantiles({{{pairs}}})"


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
        held = self.parameters[0] > self.weight * self.source.parameters[0]
        floor = "The discount stops at half a failure: less would claim near-perfect reliability."
        return (*self.source.notes, *weight_notes(self.weight), *([floor] if held else []))

    @property
    def cautions(self) -> tuple[str, ...]:
        return self.source.cautions

    def code(self) -> str:
        return self.source.code() + call(".discounted", weight=self.weight)

    def discounted(self, weight: float) -> Recipe:
        return Discounted(self.source, self.weight * weight)


def discounted_shape(shape: float, weight: float) -> float:
    return max(weight * shape, min(shape, JEFFREYS_SHAPE))


def weight_notes(weight: float) -> tuple[str, ...]:
    return () if weight == 1 else (f"That evidence is given a weight of {percent(weight)}.",)
