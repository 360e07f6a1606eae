"""The recipe of a belief about an MTBF that was given as chips."""

from dataclasses import dataclass

from scipy import special

from ...caching import cached_property
from ...cautions import Caution, once
from ...code import Expression, call
from ..elicitation import fit_gamma
from ..scales import MTBF
from ..sources import Source
from .chips import Chips


@dataclass(frozen=True)
class Roulette(Source):
    chips: Chips

    @cached_property
    def parameters(self) -> tuple[float, float]:
        return fit_gamma(self.chips.quantiles, self.chips.ends)

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.chips.notes(self._cdf, MTBF), *self.cautions)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return once(self.chips.cautions(self._cdf, MTBF), super().cautions)

    def expression(self) -> Expression:
        return call("rw.Belief.from_roulette", self.chips.as_given())

    def _cdf(self, mtbf: float) -> float:
        shape, rate = self.parameters
        return float(special.gammaincc(shape, rate / mtbf)) if mtbf else 0.0
