"""The five facts of a study. Each is parsed from entries by one part, and is never stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from ..core.beliefs.evidence.combined import Evidence
from ..core.beliefs.reliability import AnyBelief
from ..core.growth.projection.arguments import Model
from ..core.planning.plan import Plan
from ..core.planning.sequential.plan import SequentialPlan
from ..core.records import FailureLog
from ..io.kinds import Data
from ..io.study.entries import Origin, UserFile


@dataclass(frozen=True, eq=False)
class DataFact:
    """The user's data: the file with all its rows, how it is read, and the rows that count."""

    file: UserFile | None
    reading: Mapping[str, Any]
    value: Data | None
    origin: Origin


@dataclass(frozen=True)
class RequirementFact:
    """`mission` is the length of the mission that the requirement is worded for, if it is."""

    value: float
    objective: float | None
    mission: float | None


class Listed(NamedTuple):
    """One test or expert. `says` is what was entered for it, in words."""

    name: str
    says: str
    counted: bool


@dataclass(frozen=True)
class EvidenceFact:
    """One list of the tests and the experts, and the belief that the counted ones give."""

    listed: tuple[Listed, ...]
    belief: AnyBelief
    combined: Evidence | None


@dataclass(frozen=True, eq=False)
class PhaseFact:
    """One phase of a growth test. With a log, that gives the exposure and the failures.

    `prior` is None where the phase goes on from the one before it.
    """

    modes: pd.DataFrame
    exposure: float | None
    log: FailureLog | None
    unit_fixes: pd.DataFrame | None
    prior: Any
    future_fef: float | None
    fef_sd: float
    model: Model


@dataclass(frozen=True)
class TestFact:
    """The coming test. Its results so far are the entries that `planning.test` declares."""

    __test__ = False  # whatever pytest makes of its name

    budget: float | None
    fixed: Plan | None
    sequential: SequentialPlan | None

    @property
    def plan(self) -> Plan | SequentialPlan | None:
        """The one plan that is chosen."""
        return self.sequential or self.fixed
