"""A log as the fleet model's sufficient statistics."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..records import FailureLog, crossed
from ..wording import counted, named, quoted, stated

_MOST_CELLS = 200_000


@dataclass(frozen=True, eq=False)
class FleetData:
    """Arrays are by mode, unit and phase, or by those of them that apply.

    `places` holds the mode, unit and phase of each failure, and `times` its time. Both are empty
    where only counts are known.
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

    @property
    def zero_notes(self) -> tuple[str, ...]:
        zeros = counted(int((self.times == 0).sum()), "failure")
        note = (
            f"Time zero has no logarithm, so {zeros} there count as coming at some time before "
            f"the earliest other, {stated(self.earliest)}."
        )
        return (note,) if (self.times == 0).any() else ()

    def index(self, field: str, label: object) -> int:
        """Of a unit or a phase."""
        names = self.units if field == "unit" else self.phases
        if str(label) not in names:
            raise InputError(f"must be one of {named(names)}; got {quoted(str(label))}.", field)
        return names.index(str(label))


def fleet_data(source: FailureLog | pd.DataFrame, rare: int) -> FleetData:
    data = _from_log(source, rare) if isinstance(source, FailureLog) else _from_totals(source)
    if not data.counts.any():
        raise InputError(
            "There are no failures, so there is no mode to fit. For what a clean test shows, use "
            "the assurance planner, or Belief.from_test."
        )
    for _, unit, phase in np.argwhere((data.counts > 0) & (data.lengths == 0)):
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
        other = "other"
        while other in modes:
            other += " (rare)"
        modes.append(other)
        notes.append(
            f"{counted(len(pooled), 'mode')} with under {rare:,} failures are pooled as "
            f"{quoted(other)}: {named(pooled)}."
        )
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
            notes.append("A pooled mode that ends early is counted as watched to its unit's end.")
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
    )


def _from_totals(totals: pd.DataFrame) -> FleetData:
    units, phases, counts, exposures = crossed("log", totals)
    note = "These are totals: each variant is one unit, and all failures are one mode."
    return FleetData(
        ("all",),
        units,
        phases,
        counts[None],
        exposures[None],
        exposures,
        np.zeros((3, 0), np.int64),
        np.zeros(0),
        (note,),
    )
