"""The recipe of a belief that a sampler has drawn."""

from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from ..code import call
from . import text
from .forms.given_draws import checked_draws, sample_of
from .forms.sample import Sample
from .modelled import Computed

_ROUGH = 100  # independent draws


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


def from_draws(mtbf: ArrayLike) -> Drawn:
    draws = checked_draws("mtbf", mtbf)
    sample = sample_of(1 / draws)
    return Drawn(
        sample,
        account=(text.GIVEN_DRAWS,),
        warnings=(text.slow_chain(sample.effective),) if sample.effective < _ROUGH - 0.5 else (),
        source=lambda: call("rw.Belief.from_draws", mtbf=draws),
    )
