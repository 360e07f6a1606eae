"""The recipe of a belief that a sampler has drawn."""

from dataclasses import dataclass, field

from . import text
from .forms.sample import Sample
from .modelled import Computed


@dataclass(frozen=True)
class Drawn(Computed):
    sample: Sample = field(compare=False)
    random: bool = True  # or the points are a quadrature rule
    _identity: bytes = field(init=False)

    def __post_init__(self) -> None:
        vars(self)["_identity"] = self.sample.rates.tobytes()

    @property
    def _method(self) -> tuple[str, ...]:
        note = text.drawn(len(self.sample.rates), self.sample.effective)
        return (note,) if self.random else ()

    def _build(self, depth: float) -> Sample:
        return self.sample if self.weight == 1 else self.sample.discounted(self.weight)
