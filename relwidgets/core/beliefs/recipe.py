"""How a belief was made, kept so that it can be made again.

An uncertain degradation is an integral, and a finite mixture can match it only so far into the
tails. A result that conflicts with the belief moves all the weight out there. So a recipe builds
its mixture to any `depth`: the density keeps its relative accuracy until it has fallen by
exp(-depth). The recipe also gives the belief's code and notes. A belief that a sampler
has drawn builds a `Sample` in its place, which has no depth.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias, TypeVar

from ..cautions import Caution
from ..code import Expression
from .direct_test import DirectTest
from .forms.mixture import Mixture
from .forms.sample import Sample
from .levers import Lever

T = TypeVar("T")
RateForm: TypeAlias = Mixture | Sample

DEPTH = 35.0
_MARGIN = 20.0  # what is left out is exp(-20) of the event conditioned on


@dataclass(frozen=True)
class Recipe(ABC):
    """A source of evidence, or a step applied to other recipes."""

    _built: dict[float, RateForm] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @property
    @abstractmethod
    def exact(self) -> bool:
        """Whether the mixture is the same at every depth."""

    @property
    @abstractmethod
    def notes(self) -> tuple[str, ...]: ...

    @property
    @abstractmethod
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust it, each once."""

    @property
    @abstractmethod
    def latest_test(self) -> DirectTest | None:
        """The last test of the system itself, whatever weight it was given."""

    @abstractmethod
    def expression(self) -> Expression: ...

    @abstractmethod
    def discounted(self, weight: float) -> "Recipe":
        """The same steps, with all the evidence counting `weight` times as much."""

    @abstractmethod
    def at_full_weight(self) -> "Recipe":
        """The same steps, with no evidence discounted."""

    @abstractmethod
    def moment(self, power: float) -> float:
        """The mean of λ^power, which a truncated mixture would understate."""

    def levers(self) -> "tuple[Lever[Recipe], ...] | None":
        """The judgements in it, or None if it is one estimate as a whole."""
        return None

    @abstractmethod
    def _build(self, depth: float) -> RateForm: ...

    def mixture(self, depth: float = DEPTH) -> RateForm:
        depth = DEPTH if self.exact else 5.0 * math.ceil(depth / 5)
        built = self._built.get(depth)
        if built is None:
            built = self._build(depth)
            if len(self._built) > 3:
                self._built.clear()
            self._built[depth] = built
        return built

    def conditioned(self, compute: Callable[[RateForm, float], tuple[T, float]]) -> T:
        """Run `compute` on a mixture deep enough for it.

        It is given a mixture and the largest surprise that this one can bear. It returns its
        result and its surprise: -log of the chance of what it conditions on.
        """
        depth = DEPTH
        while True:
            result, surprise = compute(self.mixture(depth), depth - _MARGIN)
            if self.exact or surprise <= depth - _MARGIN:
                return result
            # A shallow mixture can overstate the surprise many times over.
            depth = min(8 * depth, 1.1 * surprise + _MARGIN)
