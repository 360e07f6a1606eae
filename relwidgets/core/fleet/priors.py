"""The fleet model's priors."""

from dataclasses import dataclass

from ..errors import InputError
from ..sampling.priors import VAGUE, Pair, Priors, gamma_or


@dataclass(frozen=True, repr=False, kw_only=True)
class FleetPriors(Priors):
    """Priors for `fit_fleet`. Those left out are the defaults, which no unit of exposure affects.

    A pair is a gamma's shape and rate, except for `fef`. A mode expects λ t^γ failures by time t,
    and related units draw their λ from Gamma(a, b).

    Attributes:
        rate: For a λ common to all units, in your unit. By default, flat in its logarithm.
        a: For a. By default 1 / √a, the units' coefficient of variation, is half-normal with
            scale `spread`.
        b: For b, in your unit. By default a / b is flat in its logarithm.
        shape: For γ. By default it is log-normal, with `shape_median` and `shape_spread`.
        fix: For a free fix's factor.
        fef: The beta of an improving fix's FEF.
    """

    rate: Pair | None = None
    fix: Pair = (3.0, 3.0)
    fef: Pair = (1.0, 1.0)

    def __post_init__(self) -> None:
        super().__post_init__()
        if min(self.fef) < 0.1:  # it would crowd nearer to 0 or 1 than the sampler can go
            raise InputError("must have both shapes at least 0.1.", "fef")

    @classmethod
    def published(cls) -> "FleetPriors":
        """Those of Gilman et al. (2018): Gamma(0.001, 0.001) on λ, a, b and γ."""
        return cls(rate=VAGUE, a=VAGUE, b=VAGUE, shape=VAGUE)

    def describe(self, exposure_unit: str = "") -> str:
        """Each prior by name."""
        return (
            f"Priors: a common rate is {gamma_or(self.rate, 'flat in its logarithm')}; "
            f"{self._shared('units')}; a free fix's factor is {gamma_or(self.fix)}; "
            f"an improving fix's FEF is Beta({self.fef[0]:g}, {self.fef[1]:g})."
        )
