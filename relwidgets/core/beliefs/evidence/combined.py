"""Several experts and several tests, as one belief with a table of its sources."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from typing import TypeVar

import pandas as pd

from ... import checks
from ...caching import cached_property
from ...cautions import Caution, once
from ...code import Expression, call
from ...errors import InputError
from ...result import Reproducible, Verdict
from ...wording import named, quoted
from ..direct_test import TAIL, DirectTest, tails
from ..reliability import AnyBelief
from ..scales import Scale, scale_for
from . import chain, text
from .entries import EarlierTest, Expert

T = TypeVar("T", EarlierTest, Expert)

MOST_SOURCES = 30  # of each kind
LEVEL = 0.8  # of the intervals in `sources`
_APART = 0.9  # experts disagree if their intervals at this level do not meet
_MUCH_OUTSIDE = 0.05


@dataclass(frozen=True, repr=False)
class Evidence(Reproducible):
    """The result of `combine_evidence`.

    Attributes
    ----------
    experts : tuple of Expert
        The experts, whose pool starts the chain.
    tests : tuple of EarlierTest
        The tests, oldest first.
    """

    experts: tuple[Expert, ...]
    tests: tuple[EarlierTest, ...]

    @property
    def scale(self) -> Scale:
        """Whether the evidence is about an MTBF or a reliability, and how to write one."""
        return scale_for(one_shot=(self.experts or self.tests)[0].one_shot)

    @cached_property
    def belief(self) -> AnyBelief:
        """What all the sources say together. Any planner takes it."""
        full = None
        if self.scale.one_shot and any(test.weight != 1 for test in self.tests):
            full = Evidence(self.experts, tuple(replace(t, weight=1) for t in self.tests)).belief
        source = self.expression().attribute("belief")
        return chain.relabelled(self._end, source, self.notes, self.cautions, full)

    @cached_property
    def pool(self) -> AnyBelief | None:
        """What the experts say together, before any test; or None if there are none."""
        return chain.pool_of(self.experts)

    @property
    def shares(self) -> dict[str, float]:
        """Each expert's share of the pool, by name."""
        total = math.fsum(one.weight for one in self.experts)
        return {one.name: one.weight / total for one in self.experts}

    @cached_property
    def steps(self) -> tuple[chain.Step, ...]:
        """For each test, the belief `before` it, `after` it, and `changed` for the next."""
        return chain.steps_from(self.pool, self.tests)

    @property
    def method(self) -> str:
        """How the sources were combined, in a sentence or two."""
        return text.method(self.experts, self.tests)

    @property
    def sources(self) -> pd.DataFrame:
        """A row for each expert, and then for each test.

        The columns are name; kind ("expert" or "test"); says, the judgement or the result in
        words; median, low and high, the source's own median and 80% interval; weight, which for an
        expert is a share of the pool; change, in words; conditions; and conflicts, whether a test
        is at odds with the sources before it, or an expert with another.
        """
        return self._sources.copy()

    @cached_property
    def _sources(self) -> pd.DataFrame:
        at_odds = {one.name for pair in self._apart for one in pair} | set(self._conflicts)

        def row(one: Expert | EarlierTest) -> tuple[object, ...]:
            if isinstance(one, Expert):
                kind, weight, change = "expert", self.shares[one.name], ""
            else:
                kind, weight, change = "test", one.weight, text.change(one)
            own = one.belief.distribution
            said = text.says(one), own.median(), *own.interval(LEVEL)
            return one.name, kind, *said, weight, change, one.conditions, one.name in at_odds

        names = "name kind says median low high weight change conditions conflicts"
        return pd.DataFrame([row(one) for one in self._every], columns=names.split())

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust the belief. Each names its source."""
        doubts = [
            text.about(t.name, Caution("doubtful-test", t.caution)) for t in self.tests if t.caution
        ]
        changed = self.tests and self._end is not self.steps[-1].after
        last = [text.change_after_last(self.tests[-1].name)] if changed else []
        return once(self._expert_cautions(), doubts, self._conflicts.values(), last)

    @property
    def notes(self) -> tuple[str, ...]:
        """How the sources were combined, and what each one says."""
        experts = (text.expert_note(one, self.shares[one.name]) for one in self.experts)
        first = self.steps[0].after.notes[0] if self.tests and not self.experts else ""
        tests = (
            text.test_note(one, "" if place else first) for place, one in enumerate(self.tests)
        )
        return (self.method, *experts, *tests)

    def belief_without(self, name: str) -> AnyBelief:
        """Return the belief with one source left out.

        Parameters
        ----------
        name : str
            An expert or a test. The change that followed a test still happened, so it is kept.

        Returns
        -------
        Belief or ReliabilityBelief
        """
        checks.choice("name", name, [one.name for one in self._every])
        if len(self._every) == 1:
            raise InputError("is the only source, so nothing would be left.", "name")
        for place, (test, before, _, _) in enumerate(self.steps):
            if test.name == name:
                start = before and chain.changed(before, test)
                return _end_of(start, self.tests[place + 1 :])
        return Evidence(tuple(one for one in self.experts if one.name != name), self.tests).belief

    def with_only(self, expert: str) -> "Evidence":
        """Return the evidence with one expert in place of the pool.

        Parameters
        ----------
        expert : str
            That expert's name. The tests all stay.

        Returns
        -------
        Evidence
        """
        checks.choice("expert", expert, list(self.shares))
        return Evidence(tuple(one for one in self.experts if one.name == expert), self.tests)

    def _verdict(self, exposure_unit: str) -> Verdict:
        return Verdict(self.belief.verdict(exposure_unit).headline, self.method, self.cautions)

    def shown_table(self) -> pd.DataFrame:
        return text.sources_cells(self.sources, self.scale)

    def expression(self) -> Expression:
        given = {"experts": list(self.experts) or None, "tests": list(self.tests) or None}
        return call("rw.combine_evidence", **given)

    @property
    def _every(self) -> list[Expert | EarlierTest]:
        return [*self.experts, *self.tests]

    @property
    def _end(self) -> AnyBelief:
        end = self.steps[-1].changed if self.tests else self.pool
        assert end is not None
        return end

    @cached_property
    def _conflicts(self) -> dict[str, Caution]:
        """A caution for each test that the sources before it did not predict, by its name."""
        found = {}
        for test, before, _, _ in self.steps:
            if before and min(chances := tails(before.form, test.failures, test.length)) < TAIL:
                result, median = (
                    DirectTest(test.failures, test.length),
                    before.distribution.median(),
                )
                found[test.name] = text.conflict(test.name, result, median, chances, self.scale)
        return found

    @cached_property
    def _apart(self) -> list[tuple[Expert, Expert]]:
        """The pairs of experts who disagree, with the gloomier one first."""
        ranges = [(one.belief.distribution.interval(_APART), one) for one in self.experts]
        pairs = combinations(sorted(ranges, key=lambda one: one[0]), 2)
        return [(lower, upper) for ((_, top), lower), ((bottom, _), upper) in pairs if top < bottom]

    def _expert_cautions(self) -> Iterator[Caution]:
        for one in self.experts:
            yield from (text.about(one.name, caution) for caution in one.belief.cautions)
            if (one.outside_limits or 0) > _MUCH_OUTSIDE:
                yield text.breaks_limits(one)
        if self._apart:
            yield text.experts_disagree(self._apart, _APART)


def _end_of(start: AnyBelief | None, tests: tuple[EarlierTest, ...]) -> AnyBelief:
    end = chain.steps_from(start, tests)[-1].changed if tests else start
    assert end is not None
    return end


def combine_evidence(
    *, experts: Iterable[Expert] = (), tests: Iterable[EarlierTest] = ()
) -> Evidence:
    """Combine experts' judgements and earlier tests into one belief.

    The experts' beliefs are averaged by their weights. That pool is updated with the oldest test,
    changed as that test's `change` says, updated with the next test, and so on. With no experts,
    the chain starts as `Belief.from_test` does.

    Parameters
    ----------
    experts : list of Expert, optional
        Judgements of the system as it was in the first test. They must not rest on the tests
        themselves, or those would count twice.
    tests : list of EarlierTest, optional
        The tests, oldest first.

    Returns
    -------
    Evidence
        Its `belief` is the result, and its `sources` list what went into it.

    Examples
    --------
    >>> old = rw.EarlierTest(name="Old build", failures=9, exposure=6000, weight=0.5)
    >>> new = rw.EarlierTest(name="New build", failures=12, exposure=18_500)
    >>> round(rw.combine_evidence(tests=[old, new]).belief.mtbf.median(), 1)
    1329.7
    """
    evidence = Evidence(_listed("experts", experts, Expert), _listed("tests", tests, EarlierTest))
    every: list[Expert | EarlierTest] = [*evidence.experts, *evidence.tests]
    if not every:
        raise InputError("Give at least one expert or one test.")
    names = [one.name for one in every]
    if repeated := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise InputError(f"Each source needs a name of its own, but {named(repeated)} is repeated.")
    if other := [one.name for one in every if one.one_shot != every[0].one_shot]:
        raise InputError(
            f"{quoted(every[0].name)} and {quoted(other[0])} cannot be combined: one is about an "
            "MTBF, and the other about a one-shot system's reliability."
        )
    _ = evidence.belief  # so that a refusal comes from the call that caused it
    return evidence


def _listed(field: str, given: Iterable[T], kind: type[T]) -> tuple[T, ...]:
    if not isinstance(given, Iterable):
        raise InputError(f"must be a list of {kind.__name__}s.", field)
    found = tuple(checks.instance(f"Each of {field}", one, kind) for one in given)
    if len(found) > MOST_SOURCES:
        raise InputError(f"must number at most {MOST_SOURCES}; got {len(found):,}.", field)
    return found
