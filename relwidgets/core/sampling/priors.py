"""The priors that the hierarchical models share."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Literal

from .. import checks
from ..code import Expression, call
from ..errors import InputError
from ..result import Reproducible
from . import text

Pair = tuple[float, float]
ModelName = Literal["robust", "published"]
VAGUE = 0.001, 0.001
UNUSED = 0.0, 0.0  # as a kernel takes a prior that is None


def chosen_model(model: str | None, *, published_priors: bool) -> str:
    """Check `model`. Left out, it is robust, unless the user asked for a paper's own priors."""
    if model is None:
        return "published" if published_priors else "robust"
    return checks.choice("model", model, ("robust", "published"))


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
        """Whether the unit of exposure matters."""
        return (text.IN_USER_UNITS,) if self._in_user_units else ()

    def expression(self) -> Expression:
        given = {f.name: v for f in fields(self) if (v := getattr(self, f.name)) != f.default}
        return call(f"rw.{type(self).__name__}", **given)

    @property
    def _in_user_units(self) -> bool:
        return bool(self.b)

    def _hierarchy(self, members: str) -> str:
        shape = text.shape(self.shape, self.shape_median, self.shape_spread)
        return f"{text.hierarchy(members, self.a, self.b, self.spread)}; {shape}"
