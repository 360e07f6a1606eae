"""From a parser's history to a `FailureLog`, with its notes and its doubts about names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...core.kernels.compiled import Floats, Integers
from ...core.records import FailureLog
from ...core.wording import counted, listing, named, quoted
from ..doubts import SPELLINGS, Doubt
from ..tables import labels
from .cells import Cells, names_in
from .rows import END, READING, History, Names, Rows, Series, changed, keyed

UNSPECIFIED = "unspecified"
_SAME_END = 1e-6


def rounded(values: Floats) -> Floats:
    """Twelve digits, so that 0.1 + 0.2 in gaps is the 0.3 of the same log in times."""
    return np.array([float(f"{value:.12g}") for value in values.tolist()])


def _ranks(names: Names, order: Sequence[str] | None = None) -> Integers:
    codes, distinct = pd.factorize(names)
    places = {name: at for at, name in enumerate(order or labels.ordered("", distinct))}
    return np.array([places.get(name, -1) for name in distinct], dtype=np.int64)[codes]


def _frame(**columns: Any) -> pd.DataFrame:
    return pd.DataFrame(
        {
            name: pd.Series(own, dtype="str" if own.dtype == object else float)
            for name, own in columns.items()
        }
    )


def _numbered(cells: Cells, history: History) -> History:
    """Give each of the lives that have no names a series and a number of its own."""
    rows, series = history.rows, history.series.take(history.rows["series"])
    modes = _ranks(cells.modes[1])[rows["mode"]]
    keys = (modes, rows["kind"], rows["time"], _ranks(series.phase), _ranks(series.variant))
    order = np.lexsort(keys)
    order = order.repeat(rows["count"][order])
    rows, size = changed(rows[order], series=np.arange(len(order)), count=1), len(order)
    units = np.arange(1, size + 1).astype(str).astype(object)
    series = Series(units, series.phase[order], series.variant[order])
    return History(series, rows, rows, np.ones(size, np.int64), np.zeros(size, dtype=bool))


def assemble(cells: Cells, history: History, phases: Sequence[str]) -> FailureLog:
    """Return the log, and add to the notes what is odd in it."""
    unnamed = history.series.unit[0] == ""
    history = _numbered(cells, history) if unnamed else history
    series, rows = history.series, history.rows
    by_unit = np.arange(len(series)) if unnamed else _ranks(series.unit)
    order = np.lexsort((_ranks(series.phase, phases), by_unit))
    places, order = np.argsort(order), order[history.weights[order] > 0]
    windows = history.windows[history.weights[history.windows["series"]] > 0]
    windows = windows[np.lexsort((windows["entry"], places[windows["series"]]))]
    as_read = cells.reading.row in ("event", "life") and not windows["entry"].any()
    as_read &= history.odometer_starts is None and cells.setting("observed") is None
    tidy = (lambda values: values) if as_read and not cells.second else rounded
    exposure = tidy(history.exposure)

    def table(at: Integers, **columns: Any) -> pd.DataFrame:
        return _frame(unit=series.unit[at], phase=series.phase[at], **columns)

    modes = np.where(cells.modes[1] == "", UNSPECIFIED, cells.modes[1])
    failures = history.failures
    failures = failures.repeat(failures["count"])
    codes, severities = cells.names("severity")
    keys = (_ranks(severities)[codes[failures["row"]]], _ranks(modes)[failures["mode"]])
    failures["time"] = tidy(failures["time"])
    failures = failures.take(np.lexsort((*keys, failures["time"], places[failures["series"]])))
    variants = bool((series.variant != "").any())
    extras: dict[str, Any] = {"variant": series.variant[failures["series"]]} if variants else {}
    if (severities != "").any():
        extras["severity"] = severities[codes[failures["row"]]]
    if (inexact := failures["earliest"] < failures["time"]).any():
        extras["earliest"] = tidy(np.where(inexact, failures["earliest"], np.nan))

    early = rows[(rows["kind"] == END) & (rows["mode"] > 0)]
    early = early[early["time"] < exposure[early["series"]] * (1 - _SAME_END)]
    by_mode = keyed(places[early["series"]], _ranks(modes)[early["mode"]].astype(float))
    early = early[np.unique(by_mode, return_index=True)[1]]
    cells.notes += _oddities(cells, history, failures, modes[early["mode"]])
    log = FailureLog(
        table(failures["series"], mode=modes[failures["mode"]], time=failures["time"], **extras),
        table(
            order,
            exposure=exposure[order],
            **({"variant": series.variant[order]} if variants else {}),
        ),
        table(early["series"], mode=modes[early["mode"]], exposure=tidy(early["time"])),
        tuple(phases),
        tuple(dict.fromkeys(cells.notes)),
        _intervals(series, rows) if history.grouped else {},
    )
    if not windows["entry"].any():
        return log
    watched = table(windows["series"], start=tidy(windows["entry"]), end=tidy(windows["time"]))
    note = "Exposure counts only the ages at which a unit was watched."
    return replace(log, windows=watched, notes=(*log.notes, note))


def _intervals(series: Series, rows: Rows) -> dict[tuple[str, str], tuple[float, ...]]:
    """Those with no failure too, which leave no other trace."""
    keys = np.unique(keyed(rows["series"], rounded(rows["time"])))
    return {
        (series.unit[at], series.phase[at]): tuple(own.imag[own.imag > 0].tolist())
        for own in np.split(keys, np.flatnonzero(np.diff(keys.real)) + 1)
        for at in [int(own.real[0])]
    }


def unended_units(history: History) -> str:
    own = history.series.take(history.unended & (history.weights > 0))
    if len(history.series) == len(own) == 1 and own.unit[0] == "1":
        return "the unit"
    phased = len(set(history.series.phase)) > 1
    names = (
        f"{quoted(unit)} in phase {quoted(phase)}" if phased else quoted(unit)
        for unit, phase in zip(own.unit, own.phase, strict=True)
    )
    return f"unit {listing(names)}" if len(own) else ""


def _oddities(cells: Cells, history: History, failures: Rows, early: Names) -> list[str]:
    notes = []
    if units := unended_units(history):
        notes.append(
            f"No end row for {units}. The exposure stops at its last row, which understates "
            "the MTBF if the test ran on."
        )
    if len(early):
        notes.append(
            f"Modes that end before their unit: {named(dict.fromkeys(early))}. The unit's "
            "exposure is the longest; theirs are in early_ends."
        )
    if (ignored := cells.kinds == READING).any():
        name = quoted(cells["event"].header)
        notes.append(f"Not counted as failures, going by {name}: {cells.table.rows(ignored)}.")
    if 0 < len(unnamed := failures[failures["mode"] == 0]) < len(failures):
        notes.append(f"Failures with no mode are under “{UNSPECIFIED}”: {cells.locate(unnamed)}.")
    tied = failures[1:][np.diff(keyed(failures["series"], failures["time"])) == 0]
    if history.grouped:
        notes.append(
            "The failures of each interval are placed at its end; their true times are earlier."
        )
    elif len(tied):
        notes.append(
            f"Ties are kept: {counted(len(tied), 'failure')} at the same time as another on that "
            f"unit, in {cells.locate(tied)}."
        )
    if len(at_zero := failures[failures["time"] == 0]):
        notes.append(f"Failures at time zero are kept: {cells.locate(at_zero)}.")
    if inexact := int((failures["earliest"] < failures["time"]).sum()):
        notes.append(
            f"Failures that are only known to lie between two times: {inexact:,}. The exposure "
            "counts their units as working until the later time. Weibull regression uses both."
        )
    return notes


def alike_names(cells: Cells) -> dict[str, list[list[str]]]:
    """Return, for each role, the sets of names that differ only in case or spacing."""
    found = {
        role: names_in(cells.table, cells[role], role, cells.setting("spellings"))[2]
        for role in ("unit", "phase", "variant", "mode", "severity")
        if role in cells
    }
    if found.get("mode"):
        named_modes = set(cells["mode"].values[cells["mode"].codes[cells.modes[0] > 0]])
        found["mode"] = [group for group in found["mode"] if named_modes & set(group)]
    return {role: groups for role, groups in found.items() if groups}


def spelling_doubt(cells: Cells) -> Doubt | None:
    """Note what was done with names that are spelt alike, and ask unless the user has said."""
    found, how = alike_names(cells), cells.setting("spellings")
    for role, groups in found.items():
        if how == "same" or role == "severity" or (not how and role != "mode"):
            note = f"Spellings taken as one {role}, under the first"
        elif isinstance(how, dict):
            note = f"Spellings of a {role} that are one only where you said so"
        else:
            note = f"{role.capitalize()}s that differ only in case or spacing are kept apart"
        cells.notes.append(f"{note}: {labels.spelt(groups)}.")
    groups = [group for role, own in found.items() if role != "severity" for group in own]
    if how is not None or not groups:
        return None
    problem = f"Some names differ only in case or spacing: {labels.spelt(groups)}."
    return Doubt("spellings", problem, SPELLINGS)
