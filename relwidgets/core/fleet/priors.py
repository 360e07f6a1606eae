"""The fleet model's priors."""

from dataclasses import dataclass

from ..errors import InputError
from ..sampling.priors import VAGUE, Pair, Priors
from . import text


@dataclass(frozen=True, repr=False, kw_only=True)
class FleetPriors(Priors):
    """Priors for `fit_fleet`. Those left out are the defaults, which no unit of exposure affects.

    A mode expects λ t^γ failures by time t, and related units draw their λ from Gamma(a, b).
    Each pair is a gamma's shape and rate, except for `fef`.

    Parameters
    ----------
    rate : pair of float, optional
        For a λ that is common to all units, in your unit of exposure. By default it is flat in
        its logarithm.
    a : pair of float, optional
        For a. By default 1 / √a, the units' coefficient of variation, is half-normal.
    spread : float, default 1
        The scale of that half-normal.
    b : pair of float, optional
        For b, in your unit of exposure. By default a / b is flat in its logarithm.
    shape : pair of float, optional
        For γ. By default it is log-normal.
    shape_median, shape_spread : float, default 1
        The median of that log-normal, and the standard deviation of its logarithm.
    fix : pair of float, default (3, 3)
        For the factor that a free fix puts on its own mode.
    fef : pair of float, default (1, 1)
        The two shapes of a beta, for the share of a mode's rate that an improving fix removes.
    phase_spread : float, default 1
        In the robust model, the standard deviation of the logarithm of the factor that a new
        phase puts on all modes.
    unit_spread : float, default 1
        In the robust model, each unit puts a log-normal factor on all modes. The standard
        deviation of their logarithms is half-normal with this scale.

    Examples
    --------
    >>> rw.FleetPriors(phase_spread=0.5).to_code()
    'rw.FleetPriors(phase_spread=0.5)'
    """

    rate: Pair | None = None
    fix: Pair = (3.0, 3.0)
    fef: Pair = (1.0, 1.0)
    phase_spread: float = 1.0
    unit_spread: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        if min(self.fef) < 0.1:  # it would crowd nearer to 0 or 1 than the sampler can go
            raise InputError("must have both shapes at least 0.1.", "fef")

    @classmethod
    def published(cls) -> "FleetPriors":
        """Return those of Gilman et al. (2018): Gamma(0.001, 0.001) on λ, a, b and γ.

        Returns
        -------
        FleetPriors
        """
        return cls(rate=VAGUE, a=VAGUE, b=VAGUE, shape=VAGUE)

    def describe(self, exposure_unit: str = "") -> str:
        return " ".join(self.sentences(robust=True))

    def sentences(self, *, robust: bool) -> list[str]:
        """Return each prior by name.

        Parameters
        ----------
        robust : bool
            Whether to include those that only the robust model uses.

        Returns
        -------
        list of str
        """
        own = text.priors(self.rate, self._hierarchy("units"), self.fix, self.fef)
        return [own, text.shared_priors(self.phase_spread, self.unit_spread)] if robust else [own]

    @property
    def _in_user_units(self) -> bool:
        return bool(self.b or self.rate)
