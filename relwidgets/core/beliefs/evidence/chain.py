"""The steps of a chain of evidence, for either kind of belief: update, change, update, change."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from scipy import special

from ...cautions import Caution
from ...code import Expression
from ...errors import InputError
from ...wording import quoted
from .. import text
from ..belief import Belief
from ..direct_test import DirectTest
from ..forms.curve import binomial_logs
from ..levers import Lever
from ..recipe import RateForm, Recipe
from ..reliability import AnyBelief, ReliabilityBelief
from ..steps import levers_of
from .entries import EarlierTest, Expert


class Step(NamedTuple):
    """The belief before a test, after it, and after the change that follows it."""

    test: EarlierTest
    before: AnyBelief | None
    after: AnyBelief
    changed: AnyBelief


def pool_of(experts: Sequence[Expert]) -> AnyBelief | None:
    if len(experts) < 2:
        return experts[0].belief if experts else None
    beliefs, weights = [one.belief for one in experts], [one.weight for one in experts]
    if experts[0].one_shot:
        shots = [one for one in beliefs if isinstance(one, ReliabilityBelief)]
        return ReliabilityBelief.pool(shots, weights=weights)
    return Belief.pool([one for one in beliefs if isinstance(one, Belief)], weights=weights)


def steps_from(start: AnyBelief | None, tests: Sequence[EarlierTest]) -> tuple[Step, ...]:
    steps = []
    for test in tests:
        after = _updated(start, test)
        steps.append(Step(test, start, after, changed(after, test)))
        start = steps[-1].changed
    return tuple(steps)


def _updated(before: AnyBelief | None, test: EarlierTest) -> AnyBelief:
    failures, weight = test.failures, test.weight
    if isinstance(before, Belief):
        return before.updated(failures=failures, exposure=test.length, weight=weight)
    if not test.one_shot:
        return Belief.from_test(failures=failures, exposure=test.length, weight=weight)
    update = before.updated if before else ReliabilityBelief.from_test
    after = update(failures=failures, trials=int(test.length), weight=weight)
    return replace(after, _full=None)  # or each later step would also build its full-weight twin


def changed(belief: AnyBelief, test: EarlierTest) -> AnyBelief:
    """Return the belief after the change that follows this test."""
    if test.change is None:
        return belief
    try:
        return belief.degraded(test.change)
    except InputError as error:
        raise InputError(f"The change after {quoted(test.name)} cannot be used. {error}") from None


def log_chance(belief: AnyBelief, test: DirectTest, weight: float = 1.0) -> float:
    """Return the log of the chance that a belief gave a result, less a term that all would share.

    The likelihood is raised to the power `weight`, as it is in an update.
    """
    failures, length = test.failures, test.exposure
    if isinstance(belief, Belief):
        best = float(special.xlogy(weight * failures, weight * failures)) - weight * failures

        def measure(form: RateForm, _reach: float) -> tuple[float, float]:
            log_mean = form.updated(failures, length, weight)[1]
            return log_mean, max(0.0, best - log_mean)

        return belief.recipe.conditioned(measure)
    # Bayes' rule holds at any point, and the posterior's own points are where it is accurate.
    after = belief.updated(failures=failures, trials=int(length), weight=weight).curve
    points, weights = after.plain
    x = points[[weights.argmax()]]
    likelihood = weight * binomial_logs(x, failures, length - failures)
    return float((likelihood + belief.curve.log_density(x) - after.log_density(x))[0])


def relabelled(
    belief: AnyBelief,
    source: Expression,
    notes: tuple[str, ...],
    cautions: tuple[Caution, ...],
    full: AnyBelief | None,
) -> AnyBelief:
    """Return the same belief, with code, notes and cautions that name its sources.

    `full` is a one-shot chain at full weight, if that differs. A recipe can work out its own.
    """
    if isinstance(belief, Belief):
        return Belief(Combined(belief.recipe, source, notes, cautions))
    assert not isinstance(full, Belief)
    return replace(belief, _source=source, notes=notes, cautions=cautions, _full=full)


@dataclass(frozen=True)
class Combined(Recipe):
    """The numbers are those of `chain`, and the words and code are those of its sources."""

    chain: Recipe
    source: Expression
    account: tuple[str, ...]
    warnings: tuple[Caution, ...]

    @property
    def exact(self) -> bool:
        return self.chain.exact

    @property
    def notes(self) -> tuple[str, ...]:
        return self.account

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return self.warnings

    @property
    def latest_test(self) -> DirectTest | None:
        return self.chain.latest_test

    def expression(self) -> Expression:
        return self.source

    def discounted(self, weight: float) -> Recipe:
        source = self.source.method("discounted", weight=weight)
        account = (*self.account, *text.weighted(weight))
        return Combined(self.chain.discounted(weight), source, account, self.warnings)

    def at_full_weight(self) -> Recipe:
        full = self.chain.at_full_weight()
        return self if full == self.chain else full

    def moment(self, power: float) -> float:
        return self.chain.moment(power)

    def levers(self) -> tuple[Lever[Recipe], ...]:
        return levers_of(self.chain)

    def _build(self, depth: float) -> RateForm:
        return self.chain.mixture(depth)
