"""Posterior predictive checks: the observed test against tests simulated from the model."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ..cautions import Caution
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..result import Result, Verdict
from ..sampling.summary import quantiles
from . import text
from .data import FleetData
from .posterior import Posterior

LEVEL = 0.95
_TESTS, _FEWEST_TESTS, _FAILURES_SIMULATED = 1000, 100, 1_500_000


@dataclass(frozen=True, repr=False, eq=False)
class PredictiveCheck(Result):
    """The result of a fleet fit's `check_counts` or `check_gaps`.

    Attributes
    ----------
    table : DataFrame
        A row for each unit in each phase that it ran in. The columns are unit, phase, observed;
        the median, low and high (95%) of the simulated tests; and outside.
    under : float or None
        The length that makes a gap short, or None for a check of counts.
    tests : int
        The number of tests that were simulated.
    cautions : tuple of Caution
        The fit's cautions.
    """

    table: pd.DataFrame
    under: float | None
    tests: int
    cautions: tuple[Caution, ...]

    @property
    def fits(self) -> bool:
        """Whether no more rows are outside their ranges than chance would explain."""
        outside, rows = int(self.table["outside"].sum()), len(self.table)
        return bool(special.bdtrc(outside - 1, rows, 1 - LEVEL) > 0.051)

    @property
    def notes(self) -> tuple[str, ...]:
        """The rule, and its limit."""
        return (text.about_check(self.tests),)

    def _verdict(self, exposure_unit: str) -> Verdict:
        outside = self.table[self.table["outside"]]
        cells = list(zip(outside["unit"], outside["phase"], strict=True))
        headline = text.checked(cells, len(self.table), self.under, exposure_unit, fits=self.fits)
        return Verdict(headline, "", self.cautions)

    def shown_table(self) -> pd.DataFrame:
        return self.table.astype(str)


def check_counts(posterior: Posterior, seed: int, cautions: tuple[Caution, ...]) -> PredictiveCheck:
    data, draws, generator = posterior.model.data, posterior.draws, np.random.default_rng(seed)
    simulated = [
        generator.poisson((draws.scales(row) * data.powers(draws.shapes[row])).sum(0))
        for row in _rows(posterior, _TESTS)
    ]
    return _checked(data, data.counts.sum(0), np.array(simulated), None, cautions)


def check_gaps(
    posterior: Posterior, seed: int, cautions: tuple[Caution, ...], under: float
) -> PredictiveCheck:
    """A gap lies within one watched stretch, and the first runs from the stretch's start."""
    data, draws, generator = posterior.model.data, posterior.draws, np.random.default_rng(seed)
    if not len(data.times):
        raise InputError("The data has counts and no times of failure, so it has no gaps.")
    units, phases, starts, ends = data.stretches()
    cells, longest = units * len(data.phases) + phases, 2 * ends.max()

    def short(stretch: Integers, ages: Floats) -> Floats:
        order = np.argsort(stretch + ages / longest)
        stretch, ages = stretch[order], ages[order]
        first = np.diff(stretch, prepend=-1) > 0
        gaps = np.where(first, ages - starts[stretch], np.diff(ages, prepend=0))
        counts = np.bincount(cells[stretch[gaps < under]], minlength=data.exposures.size)
        return counts.astype(float)

    simulated = []
    tests = int(np.clip(_FAILURES_SIMULATED // len(data.times), _FEWEST_TESTS, _TESTS))
    for row in _rows(posterior, tests):
        shapes = draws.shapes[row, :, None]
        lows, highs = (starts / data.typical) ** shapes, (ends / data.typical) ** shapes
        counts = generator.poisson(draws.scales(row)[:, units, phases] * (highs - lows))
        at = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), len(cells))
        powers = lows[at] + generator.random(counts.sum()) * (highs - lows)[at]
        simulated.append(short(at[1], data.typical * powers ** (1 / shapes[at[0], 0])))
    # Stretches are in order of cell and age, so one search finds each failure's.
    own_cells = data.places[1] * len(data.phases) + data.places[2]
    own = np.searchsorted(cells + starts / longest, own_cells + data.times / longest, "right") - 1
    return _checked(data, short(own, data.times), np.array(simulated), under, cautions)


def _rows(posterior: Posterior, count: int) -> list[int]:
    return [round(row) for row in np.linspace(0, len(posterior.draws.shapes) - 1, count)]


def _checked(
    data: FleetData,
    observed: Floats,
    simulated: Floats,
    under: float | None,
    cautions: tuple[Caution, ...],
) -> PredictiveCheck:
    index = pd.MultiIndex.from_product([data.units, data.phases], names=["unit", "phase"])
    figures = {"observed": observed.ravel()} | quantiles(
        simulated.reshape(len(simulated), -1).T, LEVEL, counts=True
    )
    table = pd.DataFrame(figures, index).astype(int).reset_index()
    table["outside"] = (table["observed"] < table["low"]) | (table["observed"] > table["high"])
    table = table[data.exposures.ravel() > 0].reset_index(drop=True)
    return PredictiveCheck(table, under, len(simulated), cautions)
