"""What a block's belief remembers of its structure, for the larger systems that it joins."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..beliefs.belief import Belief
from ..beliefs.forms.mixture import Mixture, discounted_shape
from ..beliefs.forms.sample import Sample
from ..beliefs.modelled import Modelled
from ..beliefs.recipe import Recipe
from ..beliefs.sampled import Drawn
from ..beliefs.sources import Tested
from ..beliefs.steps import Degraded, Updated
from ..cautions import Caution
from .gamma_sum import sum_of_gammas
from .integration import Integrated


class Makeup(NamedTuple):
    """As shares of the mean rate: its Monte Carlo error, and its part from redundant blocks."""

    error: float = 0.0
    redundant: float = 0.0


@dataclass(frozen=True)
class LikeParts(Drawn):
    redundant: bool = False
    clean: bool = False


@dataclass(frozen=True)
class Summed(Modelled):
    """The sum of the gammas in `shapes` and `rates`, of which there is usually one."""

    makeup: Makeup = Makeup()  # noqa: RUF009 (a tuple)
    inherited: tuple[Caution, ...] = ()  # the cautions that still hold inside a larger system
    parts: tuple[Belief, ...] = field(default=(), compare=False)

    def _build(self, depth: float) -> Mixture:
        if len(self.shapes) == 1:
            return super()._build(depth)
        total = sum(self.shapes)
        shapes = np.array(self.shapes) * discounted_shape(total, self.weight) / total
        return sum_of_gammas(shapes, self.weight * np.array(self.rates))


def makeup(recipe: Recipe) -> Makeup:
    if isinstance(recipe, Summed):
        return recipe.makeup
    if isinstance(recipe, Degraded | Updated):
        return makeup(recipe.before)
    if isinstance(recipe, Integrated):
        return makeup(recipe.core)
    form = recipe.mixture()
    random = not isinstance(recipe, Drawn) or recipe.random
    return Makeup(
        form.error if isinstance(form, Sample) and random else 0.0,
        isinstance(recipe, LikeParts) and recipe.redundant,
    )


def inherited(recipe: Recipe) -> tuple[Caution, ...]:
    if isinstance(recipe, Degraded):
        return inherited(recipe.before)
    return recipe.inherited if isinstance(recipe, Summed) else recipe.cautions


def is_clean(recipe: Recipe) -> bool:
    """Return whether the only evidence is testing with no failures."""
    if isinstance(recipe, Tested):
        return not recipe.failures
    if isinstance(recipe, Updated):
        return not recipe.failures and is_clean(recipe.before)
    if isinstance(recipe, Degraded):
        return is_clean(recipe.before)
    if isinstance(recipe, Summed):
        return all(is_clean(part.recipe) for part in recipe.parts)
    return isinstance(recipe, LikeParts) and recipe.clean


def parts_of(block: Belief) -> tuple[Belief, ...]:
    """Return the parts of a plain series, or else the block itself."""
    recipe = block.recipe
    return recipe.parts if isinstance(recipe, Summed) and recipe.weight == 1 else (block,)
