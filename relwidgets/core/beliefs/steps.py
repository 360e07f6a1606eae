"""Recipes that change or combine other recipes."""

import math
from dataclasses import dataclass
from functools import cached_property

from scipy import special

from ..wording import call, failure_count, literal, percent, stated
from .degradation import Degradation
from .mixture import Mixture
from .recipe import DEPTH, Held, Recipe
from .sample import Sample
from .sources import weight_notes

_FEW_DRAWS = 100


def _is_drawn(recipe: Recipe) -> bool:
    return isinstance(recipe.mixture(), Sample)


@dataclass(frozen=True)
class Degraded(Recipe):
    before: Recipe
    degradation: Degradation

    @property
    def cautions(self) -> tuple[str, ...]:
        return self.before.cautions

    @cached_property
    def exact(self) -> bool:
        return _is_drawn(self.before) or (self.before.exact and self.degradation.multiplier.fixed)

    @property
    def notes(self) -> tuple[str, ...]:
        change = f"Change in reliability: {self.degradation.describe()}"
        return (*self.before.notes, change, *self.degradation.notes)

    def code(self) -> str:
        return f"{self.before.code()}.degraded({self.degradation.to_code()})"

    def discounted(self, weight: float) -> Recipe:
        return Degraded(self.before.discounted(weight), self.degradation)

    def moment(self, power: float) -> float:
        return self.before.moment(power) * self.degradation.multiplier.moment(power)

    def _build(self, depth: float) -> Held:
        before, multiplier = self.before.mixture(depth), self.degradation.multiplier
        if isinstance(before, Sample):
            return before.multiplied(multiplier)
        if multiplier.fixed:
            factor = multiplier.start**multiplier.sign
            return Mixture(before.shapes, before.rates / factor, before.log_weights)
        return before.scaled(multiplier.rule, depth)


@dataclass(frozen=True)
class Updated(Recipe):
    before: Recipe
    failures: int
    exposure: float
    weight: float

    @property
    def cautions(self) -> tuple[str, ...]:
        held = self.mixture()
        if not isinstance(held, Sample) or held.effective >= _FEW_DRAWS:
            return self.before.cautions
        few = (
            f"Few of the model's draws suit this result (they are worth {held.effective:.0f}), so "
            "these figures are rough, and may be far too near the prior. Fit the model again with "
            "the result in its data, or report the test alone."
        )
        return (*self.before.cautions, few)

    @cached_property
    def exact(self) -> bool:
        return self.before.exact

    @property
    def notes(self) -> tuple[str, ...]:
        data = f"{failure_count(self.failures)} in an exposure of {stated(self.exposure)}"
        return (*self.before.notes, f"Updated with {data}.", *weight_notes(self.weight))

    def code(self) -> str:
        weight = None if self.weight == 1 else self.weight
        update = call(".updated", failures=self.failures, exposure=self.exposure, weight=weight)
        return self.before.code() + update

    def discounted(self, weight: float) -> Recipe:
        before = self.before.discounted(weight)
        return Updated(before, self.failures, self.exposure, self.weight * weight)

    def moment(self, power: float) -> float:
        failures, exposure = self.weight * self.failures, self.weight * self.exposure
        prior = self.before.mixture(DEPTH + self._surprise)
        posterior, log_evidence = prior.updated(self.failures, self.exposure, self.weight)
        moment = posterior.moment(power)
        if self.exact or failures + power >= 0 or math.isinf(moment):
            return moment
        # With so few failures, rates too near zero for the mixture still count. They all have
        # exp(-λT) = 1, so their share is what the mixture misses of the prior's own moment.
        whole = self.before.moment(failures + power)
        missed = whole - prior.moment(failures + power)
        if missed < 1e-9 * whole:
            return moment
        return moment + missed * math.exp(failures * math.log(exposure) - log_evidence)

    @cached_property
    def _surprise(self) -> float:
        """How much less likely the result was than under the rate that suits it best."""
        failures = self.weight * self.failures

        def measure(prior: Held, _reach: float) -> tuple[float, float]:
            best = float(special.xlogy(failures, failures)) - failures
            surprise = max(0.0, best - prior.updated(self.failures, self.exposure, self.weight)[1])
            return surprise, surprise

        return self.before.conditioned(measure)

    def _build(self, depth: float) -> Held:
        posterior, _ = self.before.mixture(depth + self._surprise).updated(
            self.failures, self.exposure, self.weight
        )
        return posterior if self.exact or isinstance(posterior, Sample) else posterior.pruned(depth)


@dataclass(frozen=True)
class Pooled(Recipe):
    members: tuple[Recipe, ...]
    weights: tuple[float, ...]  # as given, all positive

    @property
    def cautions(self) -> tuple[str, ...]:
        return tuple(caution for member in self.members for caution in member.cautions)

    @cached_property
    def exact(self) -> bool:
        return all(member.exact for member in self.members) or any(map(_is_drawn, self.members))

    @property
    def notes(self) -> tuple[str, ...]:
        shares = ", ".join(percent(round(share, 4)) for share in self._shares)
        return (
            f"A pool of {len(self.members)} beliefs, averaged with weights {shares}.",
            *(f"Belief {i}. {n}" for i, member in enumerate(self.members, 1) for n in member.notes),
        )

    def code(self) -> str:
        members = ", ".join(member.code() for member in self.members)
        return f"rw.Belief.pool([{members}], weights=[{', '.join(map(literal, self.weights))}])"

    def discounted(self, weight: float) -> Recipe:
        return Pooled(tuple(member.discounted(weight) for member in self.members), self.weights)

    def moment(self, power: float) -> float:
        return sum(s * m.moment(power) for s, m in zip(self._shares, self.members, strict=True))

    @property
    def _shares(self) -> list[float]:
        total = math.fsum(self.weights)
        return [weight / total for weight in self.weights]

    def _build(self, depth: float) -> Held:
        parts = [member.mixture(depth) for member in self.members]
        mixtures = [part for part in parts if isinstance(part, Mixture)]
        if len(mixtures) < len(parts):
            return Sample.joined(parts, self._shares)
        return Mixture.joined(mixtures, self._shares)
