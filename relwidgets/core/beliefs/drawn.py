"""The recipe of a belief that a sampler has drawn."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ..wording import call
from .recipe import Recipe
from .sample import Sample
from .sources import weight_notes


@dataclass(frozen=True)
class Drawn(Recipe):
    """`source` gives the code that runs the model again."""

    sample: Sample = field(compare=False)
    account: tuple[str, ...]
    warnings: tuple[str, ...]
    source: Callable[[], str] = field(compare=False)
    weight: float = 1.0
    random: bool = True  # or the points are a quadrature rule
    _identity: bytes = field(init=False)

    def __post_init__(self) -> None:
        vars(self)["_identity"] = self.sample.rates.tobytes()

    @property
    def exact(self) -> bool:
        return True

    @property
    def notes(self) -> tuple[str, ...]:
        held = (
            f"The belief is held as {len(self.sample.rates):,} draws, worth "
            f"{self.sample.effective:,.0f} independent ones, so its figures have Monte Carlo error."
        )
        return (*self.account, *[held] * self.random, *self.warnings, *weight_notes(self.weight))

    @property
    def cautions(self) -> tuple[str, ...]:
        return self.warnings

    def code(self) -> str:
        return self.source() + ("" if self.weight == 1 else call(".discounted", weight=self.weight))

    def discounted(self, weight: float) -> Recipe:
        return replace(self, weight=self.weight * weight)

    def moment(self, power: float) -> float:
        return self.mixture().moment(power)

    def _build(self, depth: float) -> Sample:
        return self.sample if self.weight == 1 else self.sample.discounted(self.weight)
