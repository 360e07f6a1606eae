"""A log as the fleet model's sufficient statistics."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..caching import cached_property
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..records import FailureLog, crossed, refuse_unusable
from ..wording import named, quoted
from . import text

OTHER = "other"
RARE = 10  # failures: a mode with fewer is pooled, as in Gilman et al. (2018)
_MOST_POOLED = 0.25  # of the failures, unless the user says which modes are rare
_MOST_MODES_APART, _MOST_CELLS_APART = 100, 20_000  # beyond these, a fit would be slow
_MOST_CELLS = 200_000


class Windows(NamedTuple):
    """A row for each stretch that was watched, in order of unit, phase and age."""

    cells: Integers  # its unit and its phase
    ages: Floats  # its start and its end


@dataclass(frozen=True, eq=False)
class FleetData:
    """Arrays are by mode, unit and phase, or by those of them that apply.

    `places` holds the mode, unit and phase of each failure, and `times` its time. Both are empty
    where only counts are known. `lengths` and `exposures` count only what was watched; `windows`
    says where that was, unless every unit was watched from zero.
    """

    modes: tuple[str, ...]
    units: tuple[str, ...]
    phases: tuple[str, ...]
    counts: Floats
    lengths: Floats
    exposures: Floats
    places: Integers
    times: Floats
    notes: tuple[str, ...]
    windows: Windows | None = None

    def powers(self, shapes: Floats) -> Floats:
        """By mode, unit and phase: how far (age / typical)^shape rose while it was watched."""
        if self.windows is None:
            return np.asarray((self.lengths / self.typical) ** shapes[:, None, None])
        starts, ends = (self.windows.ages.T / self.typical)[:, None] ** shapes[:, None]
        powers = np.zeros((len(shapes), *self.exposures.shape))
        np.add.at(np.moveaxis(powers, 0, -1), tuple(self.windows.cells.T), (ends - starts).T)
        return powers

    def stretches(self) -> tuple[Integers, Integers, Floats, Floats]:
        """Return each watched stretch's unit, phase and start; and its end, by mode and stretch."""
        if self.windows is None:
            units, phases = np.nonzero(self.exposures)
            return units, phases, np.zeros(len(units)), self.lengths[:, units, phases]
        (units, phases), (starts, ends) = self.windows.cells.T, self.windows.ages.T
        return units, phases, starts, np.broadcast_to(ends, (len(self.modes), len(ends)))

    @cached_property
    def horizon(self) -> float:
        """The mean age to which a unit was watched in a phase."""
        ages = self.exposures.copy()
        if self.windows is not None:
            np.maximum.at(ages, tuple(self.windows.cells.T), self.windows.ages[:, 1])
        return float(ages[ages > 0].mean())

    @cached_property
    def typical(self) -> float:
        """The geometric mean exposure of a unit in a phase."""
        return float(np.exp(np.log(self.exposures[self.exposures > 0]).mean()))

    @cached_property
    def timed(self) -> Floats:
        """By mode, the failures after time zero."""
        return np.bincount(self.places[0, self.times > 0], minlength=len(self.modes)).astype(float)

    @cached_property
    def log_times(self) -> Floats:
        """By mode, Σ log(t / typical). A failure at zero is one before the earliest other."""
        logs = np.log(np.maximum(self.times, self.earliest) / self.typical)
        return np.bincount(self.places[0], logs, len(self.modes)).astype(float)

    @cached_property
    def earliest(self) -> float:
        shortest = self.exposures[self.exposures > 0].min()
        return float(self.times[self.times > 0].min(initial=shortest))

    def unit_name(self, unit: int | None) -> str | None:
        return None if unit is None else self.units[unit]

    def index(self, field: str, label: object) -> int:
        """Of a unit or a phase."""
        names = self.units if field == "unit" else self.phases
        if str(label) not in names:
            raise InputError(f"must be one of {named(names)}; got {quoted(str(label))}.", field)
        return names.index(str(label))


def fitting_rare(source: FailureLog | pd.DataFrame) -> int:
    """Return the failures under which to pool a mode, so that the pool stays a small part."""
    if not isinstance(source, FailureLog):
        return RARE
    counts = source.failures["mode"].value_counts().to_numpy()
    cells = len(source.units) * len(source.phases)
    most_modes = min(_MOST_MODES_APART, _MOST_CELLS_APART // cells)
    for rare in range(RARE, 1, -1):
        small = counts[counts < rare].sum() <= _MOST_POOLED * counts.sum()
        if small or (counts >= rare - 1).sum() > most_modes:
            return rare
    return 1


def fleet_data(source: FailureLog | pd.DataFrame, rare: int) -> FleetData:
    refuse_unusable(source, "The fleet model", uses_windows=True)
    data = _from_log(source, rare) if isinstance(source, FailureLog) else _from_totals(source)
    if not data.counts.any():
        raise InputError(
            "There are no failures, so there is no mode to fit. For what a clean test shows, use "
            "the assurance planner.",
            hint="In Python, use Belief.from_test.",
        )
    if len(impossible := np.argwhere((data.counts > 0) & (data.lengths == 0))):
        _, unit, phase = impossible[0]
        raise InputError(
            f"Unit {quoted(data.units[unit])} has a failure but no exposure in phase "
            f"{quoted(data.phases[phase])}."
        )
    return data


def _codes(table: pd.DataFrame, **axes: tuple[str, ...]) -> tuple[Integers, ...]:
    return tuple(
        pd.Index(names).get_indexer(pd.Index(table[column])).astype(np.int64)
        for column, names in axes.items()
    )


def _from_log(log: FailureLog, rare: int) -> FleetData:
    totals = log.failures["mode"].value_counts(sort=False).sort_index()
    totals = totals.sort_values(ascending=False, kind="stable")
    common = int((totals >= rare).sum())
    modes, pooled, notes = [*totals.index[:common]], [*totals.index[common:]], []
    if len(pooled) == 1:
        modes, pooled = modes + pooled, []
    elif pooled:
        other = OTHER
        while other in modes:
            other += " (rare)"
        modes.append(other)
        notes.append(text.pooled(pooled, rare, other))
    axes = {"unit": log.units, "phase": log.phases}
    shape = len(modes), len(axes["unit"]), len(log.phases)
    if np.prod(shape) > _MOST_CELLS:
        raise InputError(
            f"The log has {shape[0]:,} modes, {shape[1]:,} units and {shape[2]:,} phases: over "
            f"{_MOST_CELLS:,} together. Pool more modes as rare."
        )
    places = np.array(_codes(log.failures, mode=tuple(totals.index), **axes))
    places[0] = np.minimum(places[0], len(modes) - 1)
    counts = np.bincount(np.ravel_multi_index(tuple(places), shape), minlength=np.prod(shape))
    exposures = np.zeros(shape[1:])
    exposures[_codes(log.exposure, **axes)] = log.exposure["exposure"]
    lengths = np.tile(exposures, (len(modes), 1, 1))
    if len(log.early_ends):
        alone = tuple(modes[: len(modes) - bool(pooled)])
        early = log.early_ends[log.early_ends["mode"].isin(alone)]
        lengths[_codes(early, mode=alone, **axes)] = early["exposure"]
        if log.early_ends["mode"].isin(pooled).any():
            notes.append(text.EARLY_POOLED)
    windows = None
    if log.has_windows:
        watched = log.watched()
        cells, ages = np.column_stack(_codes(watched, **axes)), watched[["start", "end"]]
        order = np.lexsort((ages["start"], cells[:, 1], cells[:, 0]))
        windows = Windows(cells[order], np.ascontiguousarray(ages.to_numpy(float)[order]))
        notes.append(text.WINDOWS)
    timed = slice(0) if log.interval_ends else slice(None)
    times = log.failures["time"].to_numpy(float)[timed]
    return FleetData(
        tuple(modes),
        log.units,
        log.phases,
        counts.reshape(shape).astype(float),
        lengths,
        exposures,
        places[:, timed],
        times,
        tuple(notes),
        windows,
    )


def _from_totals(totals: pd.DataFrame) -> FleetData:
    units, phases, counts, exposures = crossed("log", totals)
    return FleetData(
        ("all",),
        units,
        phases,
        counts[None],
        exposures[None],
        exposures,
        np.zeros((3, 0), np.int64),
        np.zeros(0),
        (text.TOTALS,),
    )
