"""The arguments of `fit_fleet`, checked."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Literal

import numpy as np
import pandas as pd

from .. import checks
from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..kernels.compiled import Integers
from ..records import FailureLog, cautions_of, notes_of, source_expression, trend_cautions
from ..sampling.chains import Settings
from ..sampling.priors import chosen_model
from ..wording import named, quoted
from . import text
from .data import OTHER, RARE, FleetData, fitting_rare, fleet_data
from .model import KINDS, FleetModel
from .priors import FleetPriors

Process = Literal["exponential", "weibull"]
Units = Literal["common", "related", "pooled", "auto"] | Mapping[str, str]
Fixes = Literal["free", "improve"]
Priors = Literal["default", "published"] | FleetPriors


@dataclass(frozen=True, eq=False)
class Request:
    """After the checks, `model` is never None."""

    log: FailureLog | pd.DataFrame
    process: str
    units: str | Mapping[str, str]
    fixes: str
    priors: str | FleetPriors
    rare: int
    settings: Settings
    model: str | None

    def __post_init__(self) -> None:
        checks.choice("process", self.process, ("exponential", "weibull"))
        checks.choice("fixes", self.fixes, ("free", "improve"))
        if not isinstance(self.priors, FleetPriors):
            checks.choice("priors", self.priors, ("default", "published"))
        published = self._priors == FleetPriors.published()
        vars(self)["model"] = chosen_model(self.model, published_priors=published)
        if isinstance(self.units, Mapping):
            kinds = {str(m): checks.choice("units", k, KINDS) for m, k in self.units.items()}
            vars(self)["units"] = kinds
        else:
            checks.choice("units", self.units, (*KINDS, "auto"))
        vars(self)["rare"] = checks.count("rare", self.rare)
        if isinstance(self.log, pd.DataFrame):
            vars(self)["log"] = self.log.copy()
        if self.process == "weibull" and not len(self.data.times):
            raise InputError(
                "must be exponential: the data has counts, and no times of failure.", "process"
            )

    @cached_property
    def data(self) -> FleetData:
        names_pool = not isinstance(self.units, str) and OTHER in self.units
        as_given = self.model == "published" or self.rare != RARE or names_pool
        return fleet_data(self.log, self.rare if as_given else fitting_rare(self.log))

    @property
    def has_one_unit(self) -> bool:
        return len(self.data.units) == 1

    def kinds(self, otherwise: str = "related") -> Integers:
        """Return the unit structure of each mode. Modes set to "auto" get `otherwise`."""
        modes, given = self.data.modes, self.units
        if isinstance(given, str):
            given = dict.fromkeys(modes, otherwise if given == "auto" else given)
        if unknown := sorted(set(given) - set(modes)):
            raise InputError(
                f"names {quoted(unknown[0])}, which is not one of the modes after the rare ones "
                f"are pooled: {named(modes)}.",
                "units",
            )
        kinds = [given.get(mode, otherwise) for mode in modes]
        if kinds.count("pooled") == 1:  # a pool of one mode is the same thing
            kinds[kinds.index("pooled")] = "related"
        kinds = ["common" if self.has_one_unit and kind == "related" else kind for kind in kinds]
        return np.array([KINDS.index(kind) for kind in kinds], np.int64)

    def model_with(self, kinds: Integers) -> FleetModel:
        weibull, improve = self.process == "weibull", self.fixes == "improve"
        return FleetModel(self.data, kinds, weibull, improve, self._priors, self.model == "robust")

    @property
    def notes(self) -> tuple[str, ...]:
        notes = [*notes_of(self.log)]
        if self.has_one_unit and self.units != "common":
            notes.append(text.ONE_UNIT)
        elif self.units == "auto":
            notes.append(text.CHOSEN_BY_DIC)
        return tuple(notes)

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        trend = trend_cautions(self.log) if self.process == "exponential" else ()
        return once(cautions_of(self.log), trend, self.empty_cautions)

    @property
    def empty_cautions(self) -> tuple[Caution, ...]:
        data = self.data
        empty = [p for p, n in zip(data.phases, data.counts.sum((0, 1)), strict=True) if not n]
        return (text.empty_phases(empty),) if empty else ()

    @cached_property
    def expression(self) -> Expression:
        return self.call("rw.fit_fleet", process=self.process, units=self.units)

    def call(self, function: str, **choices: object) -> Expression:
        return call(function, source_expression(self.log), **choices, **self.common_options)

    @property
    def common_options(self) -> dict[str, object]:
        """The keywords that `fit_fleet` and `compare_fleet_models` both take."""
        options = {"fixes": self.fixes, "model": self.model, "priors": self.priors}
        return {**options, "rare": self.rare, **asdict(self.settings)}

    @property
    def _priors(self) -> FleetPriors:
        if isinstance(self.priors, FleetPriors):
            return self.priors
        return FleetPriors.published() if self.priors == "published" else FleetPriors()
