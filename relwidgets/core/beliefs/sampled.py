"""The recipe of a belief that a sampler has drawn."""

from dataclasses import dataclass, field

from .modelled import Computed
from .sample import Sample


@dataclass(frozen=True)
class Drawn(Computed):
    sample: Sample = field(compare=False)
    random: bool = True  # or the points are a quadrature rule
    _identity: bytes = field(init=False)

    def __post_init__(self) -> None:
        vars(self)["_identity"] = self.sample.rates.tobytes()

    @property
    def _method(self) -> tuple[str, ...]:
        return (
            f"The belief is held as {len(self.sample.rates):,} draws, worth "
            f"{self.sample.effective:,.0f} independent ones, so its figures have Monte Carlo "
            "error.",
        ) * self.random

    def _build(self, depth: float) -> Sample:
        return self.sample if self.weight == 1 else self.sample.discounted(self.weight)
