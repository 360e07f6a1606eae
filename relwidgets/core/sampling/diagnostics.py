"""Whether the chains can be trusted."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy import special

from ..cautions import Caution
from ..kernels import convergence as kernels
from ..kernels.compiled import Floats
from ..result import Result, Verdict
from ..wording import figure
from . import text
from .variables import CHAINS, Variable

MOST_RHAT = 1.01
_ROWS_AT_ONCE, _ROWS_SHOWN = 32, 8
Mapper: TypeAlias = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]


@dataclass(frozen=True, repr=False, eq=False)
class Diagnostics(Result):
    """The checks of Vehtari et al. (2021), on four chains.

    Attributes
    ----------
    table : DataFrame
        A row for each parameter. The columns are parameter, mean, rhat, ess_bulk, ess_tail, and
        mcse, which is the Monte Carlo standard error of the mean.
    draws : int
        The number of draws, over all chains.
    wanted_ess : int
        The effective sample size that was asked for.
    """

    table: pd.DataFrame
    draws: int
    wanted_ess: int

    @property
    def max_rhat(self) -> float:
        """The largest rank-normalised split R-hat."""
        return float(self.table["rhat"].max())

    @property
    def min_ess(self) -> float:
        """The smallest effective sample size, in the bulk or the tails."""
        return float(self.table[["ess_bulk", "ess_tail"]].to_numpy().min())

    @property
    def converged(self) -> bool:
        """Whether every R-hat is under 1.01, and every sample size is as large as was wanted."""
        return self.max_rhat < MOST_RHAT and self.min_ess >= self.wanted_ess

    @property
    def notes(self) -> tuple[str, ...]:
        """What the checks do not show."""
        return (text.ABOUT_DIAGNOSTICS,)

    def describe(self, exposure_unit: str = "") -> str:
        grounds = text.grounds(self.max_rhat, MOST_RHAT, self.min_ess, self.wanted_ess)
        if self.converged:
            return text.converged(self.draws, grounds)
        return text.not_converged(self.draws, grounds, self.worst["parameter"].iloc[0])

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return () if self.converged else (Caution("not-converged", self.describe()),)

    def _verdict(self, exposure_unit: str) -> Verdict:
        return Verdict(self.describe())  # which is the caution itself, if there is one

    @property
    def worst(self) -> pd.DataFrame:
        """The table, from the smallest effective sample size."""
        return self.table.iloc[self.table[["ess_bulk", "ess_tail"]].min(axis=1).argsort()]

    def shown_table(self) -> pd.DataFrame:
        return self.worst.head(_ROWS_SHOWN).set_index("parameter").map(figure).reset_index()


def diagnose(variables: Mapping[str, Variable], wanted_ess: int, mapper: Mapper) -> Diagnostics:
    parts = [
        variable.distinct[start : start + _ROWS_AT_ONCE]
        for variable in variables.values()
        for start in range(0, len(variable.distinct), _ROWS_AT_ONCE)
    ]
    figures = np.concatenate(list(mapper(figures_of, parts)))
    names = ("rhat", "ess_bulk", "ess_tail", "mcse")
    table = pd.DataFrame(
        {
            "parameter": [label for name, one in variables.items() for label in one.labels(name)],
            "mean": np.concatenate([part.mean(1) for part in parts]),
        }
        | dict(zip(names, figures.T, strict=True))
    )
    return Diagnostics(table, parts[0].shape[1], wanted_ess)


def figures_of(draws: Floats) -> Floats:
    """For each row, which holds the chains one after another."""
    rows = np.ascontiguousarray(draws)
    return kernels.convergence(rows, rows.argsort(1), _scores(rows.shape[1]), 2 * CHAINS)


def effective_size(draws: Floats) -> float:
    return float(figures_of(draws[None])[0, kernels.BULK])


@lru_cache(maxsize=8)
def _scores(count: int) -> Floats:
    return np.asarray(special.ndtri((np.arange(2, 2 * count + 1) / 2 - 3 / 8) / (count + 1 / 4)))
