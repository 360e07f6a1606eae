"""What every planner takes: a belief about an MTBF, or about a reliability."""

from abc import abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Self, TypeVar

from .. import checks
from ..result import Reproducible
from .degradation import Degradation
from .direct_test import DirectTest
from .distribution import Distribution
from .forms.form import BeliefForm
from .levers import Lever
from .reliability_distribution import ReliabilityDistribution
from .scales import Scale

T = TypeVar("T")


class BaseBelief(Reproducible):
    """A planner uses only these members, so it never asks which kind of belief it has."""

    if TYPE_CHECKING:

        @property
        def scale(self) -> Scale: ...

        @property
        def latest_test(self) -> DirectTest | None: ...

    @property
    @abstractmethod
    def distribution(self) -> Distribution | ReliabilityDistribution:
        """The distribution of what a requirement is set on: the MTBF, or the reliability."""

    @property
    @abstractmethod
    def form(self) -> BeliefForm:
        """The numbers that hold the belief."""

    def conditioned(self, compute: Callable[[BeliefForm, float], tuple[T, float]]) -> T:
        """Run `compute` on a form that is accurate enough for it, as `Recipe.conditioned` does."""
        return compute(self.form, float("inf"))[0]

    @abstractmethod
    def after(self, failures: int, exposure: float) -> Self:
        """Return `updated`, with the test's length given alike for both kinds of belief."""

    @abstractmethod
    def degraded(self, degradation: Degradation) -> Self: ...

    @abstractmethod
    def discounted(self, *, weight: float) -> Self: ...

    def on_units(self, units: int) -> Self:
        """Return the belief with its next test shared equally by this many new units.

        It matters only to a belief from `Belief.from_units`, which otherwise assumes one unit. Any
        other belief takes its units to be alike, and is returned as it is.

        Parameters
        ----------
        units : int
            The number of units.

        Returns
        -------
        Belief or ReliabilityBelief
        """
        checks.count("units", checks.between("units", units, 1, checks.MOST_FAILURES))
        return self

    def chance_of_finishing(self, failures: int, exposure: float, spare: int, left: float) -> float:
        """Return the chance that a test with these results so far has at most `spare` more."""
        return self.after(failures, exposure).form.chance_of_at_most(spare, left)

    @abstractmethod
    def levers(self) -> tuple[Lever[Self], ...]:
        """Return the judgements that the belief rests on."""

    @abstractmethod
    def at_full_weight(self) -> Self:
        """Return the belief that the same evidence gives with no part of it discounted."""
