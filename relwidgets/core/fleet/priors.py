"""The fleet model's priors."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from .. import checks
from ..errors import InputError
from ..result import Result
from ..wording import figure, literal

Pair = tuple[float, float]
_VAGUE = 0.001, 0.001


@dataclass(frozen=True, repr=False, kw_only=True)
class FleetPriors(Result):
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
    a: Pair | None = None
    b: Pair | None = None
    shape: Pair | None = None
    fix: Pair = (3.0, 3.0)
    fef: Pair = (1.0, 1.0)
    spread: float = 1.0
    shape_median: float = 1.0
    shape_spread: float = 1.0

    def __post_init__(self) -> None:
        for field in fields(self):
            name, value = field.name, getattr(self, field.name)
            if isinstance(field.default, float):
                vars(self)[name] = checks.between(name, value, 0.02, 20)
            elif value is not None or field.default is not None:
                if not isinstance(value, Sequence) or len(value) != 2:
                    raise InputError("must be a pair of numbers above zero.", name)
                vars(self)[name] = tuple(checks.positive(name, part) for part in value)

    @classmethod
    def published(cls) -> "FleetPriors":
        """Those of Gilman et al. (2018): Gamma(0.001, 0.001) on λ, a, b and γ."""
        return cls(rate=_VAGUE, a=_VAGUE, b=_VAGUE, shape=_VAGUE)

    @property
    def notes(self) -> tuple[str, ...]:
        """Whether the unit matters."""
        depends = (
            "A gamma prior on λ or b is in your unit of exposure: another unit changes the answer."
        )
        return (depends,) if self.rate or self.b else ()

    def describe(self, exposure_unit: str = "") -> str:
        """Each prior by name."""

        def gamma(pair: Pair | None, otherwise: str = "") -> str:
            return f"Gamma({figure(pair[0])}, {figure(pair[1])})" if pair else otherwise

        log_normal = (
            f"log-normal with median {self.shape_median:g} and spread {self.shape_spread:g}"
        )
        return (
            f"Priors: a common rate is {gamma(self.rate, 'flat in its logarithm')}; "
            f"{'a' if self.a else 'the spread between units'} is "
            f"{gamma(self.a, f'half-normal({self.spread:g})')}; "
            f"{'b' if self.b else 'their mean rate'} is {gamma(self.b, 'flat in its logarithm')}; "
            f"a shape is {gamma(self.shape, log_normal)}; "
            f"a free fix's factor is {gamma(self.fix)}; "
            f"an improving fix's FEF is Beta({self.fef[0]:g}, {self.fef[1]:g})."
        )

    def to_code(self) -> str:
        """Python that builds these priors, after `import relwidgets as rw`."""
        given = [
            f"{field.name}={value if isinstance(value, tuple) else literal(value)}"
            for field in fields(self)
            if (value := getattr(self, field.name)) != field.default
        ]
        return f"rw.FleetPriors({', '.join(given)})"
