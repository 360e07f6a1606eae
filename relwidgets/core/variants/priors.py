"""The priors of the Bayesian variants models."""

from dataclasses import dataclass

from ..sampling.priors import VAGUE, Pair, Priors, gamma_or


@dataclass(frozen=True, repr=False, kw_only=True)
class VariantPriors(Priors):
    """Priors for `fit_variants`. Those left out are the defaults, which no unit affects.

    Variants draw their Weibull scales, or their exponential rates, from Gamma(a, b). A pair is a
    gamma's shape and rate, except for `worse`.

    Attributes:
        a, b, shape, spread, shape_median, shape_spread: As in `FleetPriors`.
        shift: For a later phase's MTBF over the first's. By default it is log-normal, with
            median 1 and `shift_spread`.
        worse: A beta for the shift in its place, which assumes that later phases are worse.
    """

    shift: Pair | None = None
    worse: Pair | None = None
    shift_spread: float = 1.0

    @classmethod
    def published(cls, *, weibull: bool) -> "VariantPriors":
        """Those of Dickinson et al. (2015) for the Weibull, or else of Fronczyk et al."""
        if weibull:
            return cls(a=VAGUE, b=VAGUE, shape=VAGUE, shift=VAGUE)
        return cls(a=VAGUE, b=VAGUE, worse=(1.0, 1.0))

    def describe(self, exposure_unit: str = "") -> str:
        """Each prior by name."""
        shift = gamma_or(self.shift, f"log-normal with median 1 and spread {self.shift_spread:g}")
        if self.worse:
            shift = f"Beta({self.worse[0]:g}, {self.worse[1]:g}), so later phases must be worse"
        return f"Priors: {self._shared('variants')}; the shift is {shift}."
