"""What every planner takes: a belief about an MTBF, or about a reliability."""

from abc import abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar, Self, TypeVar

from ..result import Reproducible
from .degradation import Degradation
from .direct_test import DirectTest
from .distribution import Distribution
from .forms.form import BeliefForm
from .reliability_distribution import ReliabilityDistribution
from .scales import Scale

T = TypeVar("T")


class BaseBelief(Reproducible):
    """A planner uses only these members, so it never asks which kind of belief it has."""

    scale: ClassVar[Scale]

    if TYPE_CHECKING:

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

    @abstractmethod
    def at_full_weight(self) -> Self:
        """Return the belief that the same evidence gives with no part of it discounted."""
