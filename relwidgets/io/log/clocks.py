"""Turning gaps, odometer readings and running counts into times since the start of a phase."""

from dataclasses import replace

import numpy as np

from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from ...core.wording import in_full, named, quoted, stated
from ..tables import labels
from . import phases, timeline
from .cells import Cells
from .rows import (
    END,
    FAILURE,
    LENGTH,
    START,
    History,
    Rows,
    Series,
    changed,
    combined,
    latest,
    lowest,
    of_kind,
    running_sum,
)

CLOCKS = ("cumulative", "gaps", "odometer", "lifetimes", "ages")
COUNTS = ("exact", "interval", "cumulative")


def from_readings(cells: Cells, series: Series, rows: Rows) -> History:
    """Subtract each series' start: its start row, the end of the phase before, or 0."""
    starts, size = of_kind(rows, START), len(series)
    origins = lowest(starts["series"], starts["time"], size)
    if (
        cells.setting("times") == "ages"
        or "entry" in cells
        or (latest(starts, size) > origins).any()
    ):
        return timeline.from_ages(cells, series, rows)
    run_on, assumed = cells.setting("times") == "odometer", list[str]()
    if run_on:
        origins, assumed = _odometer_starts(cells, series, rows, origins)
    elif starts["time"].any():
        cells.notes.append(
            "Times are counted from each unit's start row. If they are ages, and the start row "
            'is when watching began, give times="ages".'
        )
    offsets = np.nan_to_num(origins)[rows["series"]] * (rows["kind"] != LENGTH)
    if (early := rows["time"] < offsets).any():
        raise InputError(
            f"The reading {in_full(rows['time'][early][0])} is below "
            f"{in_full(offsets[early][0])}, where its unit's phase starts: see "
            f"{cells.locate(rows[early])}."
        )
    rows = changed(rows, time=rows["time"] - offsets, earliest=rows["earliest"] - offsets)
    history = timeline.from_zero(cells, series, rows.compress(rows["kind"] != START))
    return replace(history, odometer_starts=origins if run_on else None, started_at_zero=assumed)


def _odometer_starts(
    cells: Cells, series: Series, rows: Rows, starts: Floats
) -> tuple[Floats, list[str]]:
    """Return where each series starts, and the units whose first start is taken to be 0."""
    if not np.isnan(starts).any():
        return starts, []
    size, read = len(series), rows[rows["kind"] != LENGTH]
    ends, lengths = (latest(of_kind(rows, kind), size) for kind in (END, LENGTH))
    last, places = latest(read, size), lowest(read["series"], read["time"], size)
    names = list(dict.fromkeys(series.phase))
    if set(names) <= set(cells.reading.phases):
        places = np.array([cells.reading.phases.index(name) for name in series.phase])
    elif phases.names_show_order(names) or np.isnan(places).any():
        places = np.array([labels.ordered("phase", names).index(name) for name in series.phase])
    starts, assumed = starts.copy(), []
    reached: dict[str, float] = {}
    for at in np.argsort(places, kind="stable").tolist():
        unit = series.unit[at]
        if np.isnan(starts[at]):
            starts[at] = reached.get(unit, 0.0)
            assumed += [] if unit in reached else [unit]
            if np.isnan(starts[at]):
                raise InputError(
                    f"The odometer of unit {quoted(unit)} at the start of phase "
                    f"{quoted(series.phase[at])} is not known. Add an end row to the phase "
                    "before, or a start row to this one."
                )
            if cells.second and last[at] - lengths[at] > starts[at]:
                starts[at] = last[at] - lengths[at]
                cells.notes.append(
                    f"No start is given for unit {quoted(unit)} in phase "
                    f"{quoted(series.phase[at])}. It is put at "
                    + stated(starts[at])
                    + ", the lowest reading that fits its exposure, so its failures may be timed "
                    "too late."
                )
        reached[unit] = starts[at] + lengths[at] if np.isnan(ends[at]) else ends[at]
    cells.notes.append(
        "Odometer readings run on: a phase with no start row starts where the last ended."
    )
    if assumed:
        cells.notes.append(
            f"The odometer is taken to start at 0 for {named(assumed)}. If not, add a row with "
            "the event “start”."
        )
    return starts, assumed


def from_gaps(cells: Cells, series: Series, rows: Rows) -> Rows:
    """Add up each series' gaps, or those of each of its modes."""
    by_mode = cells.setting("gaps_from") == "mode"
    keys = combined(rows["series"], rows["mode"]) if by_mode else rows["series"]
    is_gap, ended = rows["kind"] != LENGTH, rows["kind"] == END
    times = np.where(is_gap, running_sum(keys, rows["time"] * is_gap), rows["time"])
    if len(np.unique(rows["mode"][rows["mode"] > 0])) > 1:
        since, other = ("the same mode", "unit") if by_mode else ("any mode", "mode")
        cells.notes.append(
            f"Each gap is counted from the unit's previous row of {since}. If not, give "
            f'gaps_from="{other}".'
        )
    if (zero := (rows["kind"] == FAILURE) & (rows["time"] == 0)).any():
        cells.notes.append(
            f"Zero gaps are kept, as failures at the time of the row before: {zero.sum():,}, in "
            f"{cells.locate(rows[zero])}."
        )
        if len(after := rows[zero & (running_sum(keys, ended) > 0)]):
            cells.notes.append(
                f"Zero gaps listed after their end row count at the end: {cells.locate(after)}."
            )
    timed = changed(rows, time=times, mode=rows["mode"] * (by_mode | ~ended))
    if by_mode:
        cells.notes += _crowding(rows, latest(timed, len(series)))
    return timed


def _crowding(rows: Rows, exposure: Floats) -> list[str]:
    """Gaps from the last failure of any mode add up to about one exposure, over all modes.

    Each mode's own gaps add up to the time of its last failure: n / (n + 1) of the exposure.
    """
    failures = rows[(rows["kind"] == FAILURE) & (exposure[rows["series"]] > 0)]
    if not len(failures):
        return []
    keys = combined(failures["series"], failures["mode"])
    n, series = np.bincount(keys), failures["series"][np.unique(keys, return_index=True)[1]]
    shares = np.bincount(keys, failures["time"]) / exposure[series]
    expected, spread = (n / (n + 1)).sum(), np.sqrt((n / (n + 1) ** 2 / (n + 2)).sum())
    ratios = np.bincount(series, shares)[np.unique(series)]
    if shares.sum() >= min(0.6 * expected, expected - 2.5 * spread):
        return []
    if not 0.4 < np.median(ratios) < 2:
        return []
    return [
        "The gaps look as if they ran from the unit's last failure of any mode: over all modes "
        f"they add up to about one exposure ({ratios.min():.2f} to {ratios.max():.2f} times it). "
        "Read by mode, as here, failures crowd early in each phase and Weibull shapes come out "
        "too low. Counts and exposures are not affected."
    ]


def from_running(cells: Cells, rows: Rows, *, in_row_order: bool = False) -> Rows:
    """Turn each series' running count into the number of new failures in each row."""
    at = np.flatnonzero(rows["kind"] == FAILURE)
    if not in_row_order:
        at = at[np.lexsort((rows["count"][at], rows["time"][at]))]
    counts = np.ones(len(rows), dtype=np.int64)
    for keys in (rows["series"], combined(rows["series"], rows["mode"])):
        own = at[np.argsort(keys[at], kind="stable")]
        before = np.where(np.diff(keys[own], prepend=-1) == 0, np.roll(rows["count"][own], 1), 0)
        counts[own] = rows["count"][own] - before
        if (counts >= 0).all():
            break
    else:
        raise InputError(
            f"A running count cannot fall, but it does in {cells.locate(rows[counts < 0])}."
        )
    reached = np.bincount(rows["series"], counts * (rows["kind"] == FAILURE)).clip(1)
    if len(more := rows[(rows["kind"] == END) & (rows["count"] > reached[rows["series"]])]):
        raise InputError(
            f"The running count rises on an end row, in {cells.locate(more)}. Add a failure row "
            "there."
        )
    return changed(rows, count=counts)
