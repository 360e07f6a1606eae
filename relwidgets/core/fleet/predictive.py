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
from ..wording import counted, listing, stated
from .model import Draws, FleetModel

LEVEL = 0.95
_TESTS, _FEWEST_TESTS, _FAILURES_SIMULATED = 1000, 100, 1_500_000


@dataclass(frozen=True, repr=False, eq=False)
class PredictiveCheck(Result):
    """The result of a fleet fit's `check_counts` or `check_gaps`.

    Attributes:
        table: A row for each unit in each phase that it ran in: unit, phase, observed, the
            simulated median, low and high (95%), and outside.
        under: The length that makes a gap short, or None for a check of counts.
        tests: The number simulated.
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
        return (
            f"Each range holds 95% of {self.tests:,} simulated tests. The model was fitted to the "
            "same data, so a pass is weak evidence and a failure is strong.",
        )

    def verdict(self, exposure_unit: str = "") -> Verdict:
        """Whether the model gives what was seen."""
        what = "failure counts"
        if self.under is not None:
            what = f"gaps under {stated(self.under, exposure_unit)}"
        outside = self.table[self.table["outside"]]
        cells = listing(
            f"{u} in phase {p}" for u, p in zip(outside["unit"], outside["phase"], strict=True)
        )
        text = (
            f"The model {'reproduces' if self.fits else 'does not reproduce'} the {what}: "
            f"{len(outside):,} of {counted(len(self.table), 'result')} fell outside the 95% range"
        )
        return Verdict(f"{text}{f' ({cells})' if cells else ''}.", "", self.cautions)

    def shown_table(self) -> pd.DataFrame:
        return self.table.astype(str)


def check_counts(
    model: FleetModel, draws: Draws, seed: int, cautions: tuple[Caution, ...]
) -> PredictiveCheck:
    generator, rows = np.random.default_rng(seed), _rows(draws, _TESTS)
    simulated = [generator.poisson(_means(model, draws, row).sum(0)) for row in rows]
    return _checked(model, model.data.counts.sum(0), np.array(simulated), None, cautions)


def check_gaps(
    model: FleetModel, draws: Draws, seed: int, cautions: tuple[Caution, ...], under: float
) -> PredictiveCheck:
    data, generator = model.data, np.random.default_rng(seed)
    if not len(data.times):
        raise InputError("The data has counts and no times of failure, so it has no gaps.")
    cells, longest = data.exposures.size, 2 * data.exposures.max()

    def short(cell: Integers, times: Floats) -> Floats:
        """A phase's first gap runs from its start."""
        order = np.argsort(cell + times / longest)
        cell, times = cell[order], times[order]
        gaps = np.where(np.diff(cell, prepend=-1), times, np.diff(times, prepend=0))
        return np.bincount(cell[gaps < under], minlength=cells).astype(float)

    simulated = []
    tests = int(np.clip(_FAILURES_SIMULATED // len(data.times), _FEWEST_TESTS, _TESTS))
    for row in _rows(draws, tests):
        places = np.repeat(
            np.arange(data.counts.size), generator.poisson(_means(model, draws, row)).ravel()
        )
        shares = generator.random(len(places)) ** (1 / draws.shapes[row, places // cells])
        simulated.append(short(places % cells, shares * data.lengths.ravel()[places]))
    observed = short(data.places[1] * len(data.phases) + data.places[2], data.times)
    return _checked(model, observed, np.array(simulated), under, cautions)


def _rows(draws: Draws, count: int) -> list[int]:
    return [round(row) for row in np.linspace(0, len(draws.shapes) - 1, count)]


def _means(model: FleetModel, draws: Draws, row: int) -> Floats:
    """By mode, unit and phase."""
    logs = draws.log_rates[row, :, :, None] + draws.log_levels[row, :, None]
    return np.asarray(np.exp(logs + draws.shapes[row, :, None, None] * model.problem.log_lengths))


def _checked(
    model: FleetModel,
    observed: Floats,
    simulated: Floats,
    under: float | None,
    cautions: tuple[Caution, ...],
) -> PredictiveCheck:
    data = model.data
    index = pd.MultiIndex.from_product([data.units, data.phases], names=["unit", "phase"])
    figures = {"observed": observed.ravel()} | quantiles(
        simulated.reshape(len(simulated), -1).T, LEVEL, counts=True
    )
    table = pd.DataFrame(figures, index).astype(int).reset_index()
    table["outside"] = (table["observed"] < table["low"]) | (table["observed"] > table["high"])
    table = table[data.exposures.ravel() > 0].reset_index(drop=True)
    return PredictiveCheck(table, under, len(simulated), cautions)
