"""Recipes that change or combine other recipes."""

import math
from dataclasses import dataclass, field, replace
from functools import partial

from scipy import special

from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call
from . import text
from .degradation import Degradation
from .direct_test import TAIL, DirectTest, tails
from .forms.mixture import Mixture
from .forms.sample import Sample
from .forms.unit_sample import UnitSample
from .levers import Lever, carried, estimate_lever, times, weight_lever
from .recipe import DEPTH, RateForm, Recipe
from .scales import MTBF

_FEW_DRAWS = 100


def _is_drawn(recipe: Recipe) -> bool:
    return isinstance(recipe.mixture(), Sample)


def levers_of(recipe: Recipe) -> tuple[Lever[Recipe], ...]:
    """Return the judgements that a recipe rests on."""
    if (levers := recipe.levers()) is not None:
        return levers
    median = recipe.mixture().median_mtbf
    return (estimate_lever(MTBF, median, lambda by: Degraded(recipe, times(by))),)


@dataclass(frozen=True)
class Degraded(Recipe):
    before: Recipe
    degradation: Degradation

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return self.before.cautions

    @property
    def latest_test(self) -> DirectTest | None:
        return self.before.latest_test  # an assumed change does not answer a poor result

    @cached_property
    def exact(self) -> bool:
        return _is_drawn(self.before) or (self.before.exact and self.degradation.multiplier.fixed)

    @property
    def notes(self) -> tuple[str, ...]:
        change = text.changed(self.degradation.describe())
        return (*self.before.notes, change, *self.degradation.notes)

    def expression(self) -> Expression:
        return self.before.expression().method("degraded", self.degradation)

    def at_full_weight(self) -> Recipe:
        return Degraded(self.before.at_full_weight(), self.degradation)

    def discounted(self, weight: float) -> Recipe:
        return Degraded(self.before.discounted(weight), self.degradation)

    def moment(self, power: float) -> float:
        return self.before.moment(power) * self.degradation.multiplier.moment(power)

    def levers(self) -> tuple[Lever[Recipe], ...]:
        earlier = carried(levers_of(self.before), lambda moved: replace(self, before=moved))
        claim = self.degradation.describe()
        return *earlier, Lever("change", claim, lambda by: Degraded(self, times(by)))

    def _build(self, depth: float) -> RateForm:
        before, multiplier = self.before.mixture(depth), self.degradation.multiplier
        if isinstance(before, Sample):
            return before.multiplied(multiplier)
        if multiplier.fixed:
            factor = multiplier.start**multiplier.sign
            return Mixture(before.shapes, before.rates / factor, before.log_weights)
        return before.scaled(multiplier.rule, depth)


@dataclass(frozen=True)
class Updated(Recipe):
    """Results add up, so a belief that is updated every day stays one step long.

    `failures` and `exposure` are totals. With several results, `parts` keeps the last apart from
    the sum of the rest, so that a long good record cannot hide it.
    """

    before: Recipe
    failures: int
    exposure: float
    weight: float
    parts: tuple[DirectTest, DirectTest] | None = field(default=None, compare=False)

    @classmethod
    def after(cls, before: Recipe, test: DirectTest, weight: float) -> "Updated":
        if not (isinstance(before, Updated) and before.weight == weight):
            return cls(before, test.failures, test.exposure, weight)
        rest = DirectTest(before.failures, before.exposure)
        totals = rest.failures + test.failures, rest.exposure + test.exposure
        return cls(before.before, *totals, weight, (rest, test))

    @property
    def latest_test(self) -> DirectTest:
        return self.parts[1] if self.parts else DirectTest(self.failures, self.exposure)

    @cached_property
    def _prior(self) -> Recipe:
        """The belief just before the latest test."""
        return Updated.after(self.before, self.parts[0], self.weight) if self.parts else self.before

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        prior, posterior, test = self._prior.mixture(), self.mixture(), self.latest_test
        own = []
        if min(chances := tails(prior, test.failures, test.exposure)) < TAIL:
            own.append(text.prior_disagrees(prior.median_mtbf, test, chances))
        if isinstance(posterior, Sample) and posterior.effective < _FEW_DRAWS:
            own.append(text.few_draws(posterior.effective))
        return once(self._prior.cautions, own)

    @cached_property
    def exact(self) -> bool:
        return self.before.exact

    @property
    def notes(self) -> tuple[str, ...]:
        update = text.updated(MTBF.result(self.failures, self.exposure))
        return (*self.before.notes, update, *text.weighted(self.weight))

    def expression(self) -> Expression:
        test, weight = self.latest_test, None if self.weight == 1 else self.weight
        return self._prior.expression().method(
            "updated", failures=test.failures, exposure=test.exposure, weight=weight
        )

    def discounted(self, weight: float) -> Recipe:
        return replace(self, before=self.before.discounted(weight), weight=self.weight * weight)

    def at_full_weight(self) -> Recipe:
        return replace(self, before=self.before.at_full_weight(), weight=1.0)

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

    def levers(self) -> tuple[Lever[Recipe], ...]:
        earlier = carried(levers_of(self.before), lambda moved: replace(self, before=moved))
        if self.weight == 1:  # a result that counts in full is no judgement
            return earlier
        test, several = DirectTest(self.failures, self.exposure), self.parts is not None
        own = weight_lever(
            MTBF, test, self.weight, lambda w: replace(self, weight=w), several=several
        )
        return *earlier, own

    @cached_property
    def _surprise(self) -> float:
        """How much less likely the result was than under the rate that suits it best."""
        failures = self.weight * self.failures

        def measure(prior: RateForm, _reach: float) -> tuple[float, float]:
            best = float(special.xlogy(failures, failures)) - failures
            surprise = max(0.0, best - prior.updated(self.failures, self.exposure, self.weight)[1])
            return surprise, surprise

        return self.before.conditioned(measure)

    def _build(self, depth: float) -> RateForm:
        posterior, _ = self.before.mixture(depth + self._surprise).updated(
            self.failures, self.exposure, self.weight
        )
        return posterior if self.exact or isinstance(posterior, Sample) else posterior.pruned(depth)


@dataclass(frozen=True)
class Pooled(Recipe):
    members: tuple[Recipe, ...]
    weights: tuple[float, ...]  # as given, all positive

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return once(*(member.cautions for member in self.members))

    @property
    def latest_test(self) -> DirectTest | None:
        """Nothing says which member's test came last, so the poorest stands."""
        tests = filter(None, (member.latest_test for member in self.members))
        return min(tests, key=lambda test: test.mtbf, default=None)

    @cached_property
    def exact(self) -> bool:
        return all(member.exact for member in self.members) or any(map(_is_drawn, self.members))

    @property
    def notes(self) -> tuple[str, ...]:
        return text.pooled(self._shares, (member.notes for member in self.members))

    def expression(self) -> Expression:
        return call("rw.Belief.pool", list(self.members), weights=list(self.weights))

    def at_full_weight(self) -> Recipe:
        return Pooled(tuple(member.at_full_weight() for member in self.members), self.weights)

    def discounted(self, weight: float) -> Recipe:
        return Pooled(tuple(member.discounted(weight) for member in self.members), self.weights)

    def moment(self, power: float) -> float:
        return sum(s * m.moment(power) for s, m in zip(self._shares, self.members, strict=True))

    def levers(self) -> tuple[Lever[Recipe], ...]:
        def pool(place: int, moved: Recipe) -> Recipe:
            return replace(self, members=(*self.members[:place], moved, *self.members[place + 1 :]))

        each = (carried(levers_of(one), partial(pool, at)) for at, one in enumerate(self.members))
        return tuple(lever for levers in each for lever in levers)

    @property
    def _shares(self) -> list[float]:
        total = math.fsum(self.weights)
        return [weight / total for weight in self.weights]

    def _build(self, depth: float) -> RateForm:
        parts = [member.mixture(depth) for member in self.members]
        mixtures = [part for part in parts if isinstance(part, Mixture)]
        if any(isinstance(part, UnitSample) for part in parts):
            return UnitSample.pooled(parts, self._shares)
        if len(mixtures) < len(parts):
            return Sample.joined(parts, self._shares)
        return Mixture.joined(mixtures, self._shares)
