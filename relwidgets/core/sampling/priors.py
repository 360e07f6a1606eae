"""The priors that the hierarchical models share."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from .. import checks
from ..code import Expression, call, expression_of
from ..errors import InputError
from ..result import Reproducible
from ..wording import figure

Pair = tuple[float, float]
VAGUE = 0.001, 0.001
UNUSED = 0.0, 0.0  # as a kernel takes a prior that is None


def gamma_or(pair: Pair | None, otherwise: str = "") -> str:
    return f"Gamma({figure(pair[0])}, {figure(pair[1])})" if pair else otherwise


@dataclass(frozen=True, repr=False, kw_only=True)
class Priors(Reproducible):
    a: Pair | None = None
    b: Pair | None = None
    shape: Pair | None = None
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

    @property
    def notes(self) -> tuple[str, ...]:
        """Whether the unit matters."""
        depends = "These priors are in your unit of exposure: another unit changes the answer."
        return (depends,) if self.b or vars(self).get("rate") else ()

    def expression(self) -> Expression:
        given = {f.name: v for f in fields(self) if (v := getattr(self, f.name)) != f.default}
        return call(f"rw.{type(self).__name__}", **{n: expression_of(v) for n, v in given.items()})

    def _shared(self, members: str) -> str:
        log_normal = (
            f"log-normal with median {self.shape_median:g} and spread {self.shape_spread:g}"
        )
        return (
            f"{'a' if self.a else f'the spread between {members}'} is "
            f"{gamma_or(self.a, f'half-normal({self.spread:g})')}; "
            f"{'b' if self.b else 'their mean'} is {gamma_or(self.b, 'flat in its logarithm')}; "
            f"a Weibull shape is {gamma_or(self.shape, log_normal)}"
        )
