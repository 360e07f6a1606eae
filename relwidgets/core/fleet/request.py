"""The arguments of `fit_fleet`, checked."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from .. import checks
from ..cautions import Caution, once
from ..code import Expression, Name, call
from ..errors import InputError
from ..kernels.compiled import Integers
from ..records import FailureLog, cautions_of, code_of
from ..sampling.chains import Settings
from ..wording import named, quoted
from .data import FleetData, fleet_data
from .model import KINDS, FleetModel
from .priors import FleetPriors

Process = Literal["exponential", "weibull"]
Units = Literal["common", "related", "pooled", "auto"] | Mapping[str, str]
Fixes = Literal["free", "improve"]
Priors = Literal["default", "published"] | FleetPriors


@dataclass(frozen=True, eq=False)
class Request:
    log: FailureLog | pd.DataFrame
    process: str
    units: str | Mapping[str, str]
    fixes: str
    priors: str | FleetPriors
    rare: int
    settings: Settings

    def __post_init__(self) -> None:
        checks.choice("process", self.process, ("exponential", "weibull"))
        checks.choice("fixes", self.fixes, ("free", "improve"))
        if not isinstance(self.priors, FleetPriors):
            checks.choice("priors", self.priors, ("default", "published"))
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
        return fleet_data(self.log, self.rare)

    @property
    def lone(self) -> bool:
        return len(self.data.units) == 1

    def kinds(self, otherwise: str = "related") -> Integers:
        """Each mode's, with `otherwise` for "auto"."""
        modes, given = self.data.modes, self.units
        if isinstance(given, str):
            given = dict.fromkeys(modes, otherwise if given == "auto" else given)
        for mode in sorted(set(given) - set(modes)):
            raise InputError(
                f"names {quoted(mode)}, which is not one of the modes after the rare ones are "
                f"pooled: {named(modes)}.",
                "units",
            )
        kinds = [given.get(mode, otherwise) for mode in modes]
        if kinds.count("pooled") == 1:  # a pool of one mode is the same thing
            kinds[kinds.index("pooled")] = "related"
        kinds = ["common" if self.lone and kind == "related" else kind for kind in kinds]
        return np.array([KINDS.index(kind) for kind in kinds], np.int64)

    def model(self, kinds: Integers) -> FleetModel:
        priors = self.priors
        if isinstance(priors, str):
            priors = FleetPriors.published() if priors == "published" else FleetPriors()
        weibull, improve = self.process == "weibull", self.fixes == "improve"
        return FleetModel(self.data, kinds, weibull, improve, priors)

    @property
    def notes(self) -> tuple[str, ...]:
        log = self.log
        notes = [*(log.notes if isinstance(log, FailureLog) else log.attrs.get("notes", ()))]
        if self.lone and self.units != "common":
            notes.append("With one unit, there is no spread between units to estimate.")
        elif self.units == "auto":
            notes.append("Each mode has common or related units, whichever has the lower DIC.")
        return tuple(notes)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        data = self.data
        empty = [p for p, n in zip(data.phases, data.counts.sum((0, 1)), strict=True) if not n]
        if not empty:
            return cautions_of(self.log)
        text = (
            f"There are no failures in phase {named(empty)}, so its MTBF rests heavily on the "
            "prior for a fix."
        )
        return once(cautions_of(self.log), [Caution("empty-phase", text)])

    @cached_property
    def expression(self) -> Expression:
        return self.call("rw.fit_fleet", ("process", "units", "fixes"))

    def call(self, function: str, choices: tuple[str, ...]) -> Expression:
        given = {name: getattr(self, name) for name in (*choices, "priors", "rare")}
        return call(function, Name(code_of(self.log)), **given, **asdict(self.settings))
