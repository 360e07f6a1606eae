"""Timed rows to a `FailureLog`: each unit's exposure, the checks against it, and the notes."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import pandas as pd

from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.wording import counted, listing, quoted, stated
from ..doubts import Answer, Contradiction
from ..tables import labels
from .events import END, FAILURE
from .rows import SERIES, locate

UNSPECIFIED = "unspecified"
_ROUNDING = 1e-9  # relative; sums and differences of decimals are not exact
_SAME_END = 1e-6


def assemble(
    rows: pd.DataFrame,
    *,
    rereadings: Sequence[Answer],
    windows: pd.DataFrame | None,
    severities: Iterable[str] | None,
    grouped: bool,
    notes: list[str],
) -> tuple[FailureLog, list[tuple[str, str, float]]]:
    """Return the log, and the unit, phase and last time of each unit with no end row.

    `rereadings` are the other ways to read the source, for if its rows do not fit together.
    """
    # Twelve digits, so that 0.1 + 0.2 in gaps is the 0.3 of the same log in times.
    computed = rows["time"] != rows["value"]
    rows.loc[computed, "time"] = [float(f"{t:.12g}") for t in rows["time"][computed].tolist()]
    failures, ends = rows[rows["event"] == FAILURE], rows[rows["event"] == END]
    _check_ends(ends, rereadings)
    whole = ends[ends["mode"] == ""].groupby(SERIES)["time"].max()
    by_mode = ends[ends["mode"] != ""].groupby([*SERIES, "mode"])["time"].max()
    _check_within(rows[(rows["event"] != END) | (rows["mode"] != "")], whole, SERIES, rereadings)
    _check_within(failures, by_mode, [*SERIES, "mode"], rereadings)

    units = rows.groupby(SERIES).agg(exposure=("time", "max"), variant=("variant", "first"))
    ended = ends.groupby(SERIES)["time"].max().reindex(units.index)
    if len(open_ended := units[~(ended >= units["exposure"] * (1 - _ROUNDING))]):
        named = listing(
            f"{quoted(unit)} in phase {quoted(phase)}" for unit, phase in open_ended.index
        )
        notes.append(
            f"No end row for unit {named}. The exposure stops at its last row, which "
            "understates the MTBF if the test ran on."
        )
    early = by_mode.rename("exposure").reset_index()
    early = early[
        early["exposure"] < early[SERIES].join(units, on=SERIES)["exposure"] * (1 - _SAME_END)
    ]
    if len(early):
        notes.append(
            f"Modes that end before their unit: {listing(map(quoted, early['mode'].unique()))}. "
            "The unit's exposure is the longest; theirs are in early_ends."
        )

    failures = _of_severity(failures, severities, notes)
    failures = _note_oddities(failures, notes)
    if grouped:
        notes.append(
            "The failures of each interval are placed at its end; their true times are earlier."
        )
    extras = [role for role in ("variant", "severity") if (rows[role] != "").any()]
    exposure = units.reset_index()[[*SERIES, "exposure", *(r for r in extras if r == "variant")]]
    if "earliest" in failures and (failures["earliest"] < failures["time"]).any():
        failures["earliest"] = failures["earliest"].where(failures["earliest"] < failures["time"])
        inexact = failures["earliest"].count()
        notes.append(
            f"Failures that are only known to lie between two times: {inexact:,}. The exposure "
            "counts their units as working until the later time. Weibull regression uses both."
        )
        shown = [*SERIES, "mode", "time", *extras, "earliest"]
    else:
        shown = [*SERIES, "mode", "time", *extras]
    log = FailureLog(
        failures=labels.in_order(failures[shown], [*SERIES, "time", "mode", *extras]),
        exposure=labels.in_order(exposure, SERIES),
        early_ends=labels.in_order(early, [*SERIES, "mode"]),
        phases=tuple(labels.ordered("phase", exposure["phase"].unique())),
        notes=tuple(notes),
        interval_ends=_intervals(rows) if grouped else {},
    )
    open_ends = labels.in_order(open_ended.reset_index(), SERIES)[[*SERIES, "exposure"]]
    if windows is not None:
        log = _within(log, windows)
    return log, list(open_ends.itertuples(index=False, name=None))


def _within(log: FailureLog, windows: pd.DataFrame) -> FailureLog:
    """The log with the exposure of its windows alone."""
    if not windows["start"].any():
        return log
    if log.interval_ends:
        raise InputError(
            "Counts for each interval cannot be combined with late entry or watched windows. "
            "Give each failure its time, or read the counts and exposures with read_totals."
        )
    lengths = (windows["end"] - windows["start"]).groupby([windows[key] for key in SERIES]).sum()
    watched = log.exposure[SERIES].join(lengths.rename("watched"), on=SERIES)["watched"]
    exposure = log.exposure.assign(exposure=[float(f"{length:.12g}") for length in watched])
    note = "Exposure counts only the ages at which a unit was watched."
    return replace(
        log,
        exposure=exposure,
        windows=labels.in_order(windows, [*SERIES, "start"]),
        notes=(*log.notes, note),
    )


def _intervals(rows: pd.DataFrame) -> dict[tuple[str, str], tuple[float, ...]]:
    """Those with no failure too, which leave no other trace."""
    return {
        (str(unit), str(phase)): tuple(sorted(set(own["time"]) - {0}))
        for (unit, phase), own in rows.groupby(SERIES)
    }


def _check_ends(ends: pd.DataFrame, rereadings: Sequence[Answer]) -> None:
    times = ends.groupby([*SERIES, "mode"])["time"]
    clashing = ends[times.transform("min") < times.transform("max") * (1 - _ROUNDING)]
    if len(clashing):
        first = clashing.iloc[0]
        same = clashing[(clashing[[*SERIES, "mode"]] == first[[*SERIES, "mode"]]).all(axis=1)]
        places = " and ".join(locate(part) for _, part in same.groupby("where"))
        raise Contradiction(
            f"Unit {quoted(first['unit'])} ends more than once in phase {quoted(first['phase'])}, "
            f"at different times: see {places}.",
            "times",
            rereadings,
        )


def _check_within(
    rows: pd.DataFrame, ends: "pd.Series[float]", keys: list[str], rereadings: Sequence[Answer]
) -> None:
    if ends.empty:
        return
    rows = rows.join(ends.rename("end"), on=keys)
    if len(late := rows[rows["time"] > rows["end"] * (1 + _ROUNDING)]):
        first, where = late.iloc[0], locate(late)
        what = "a failure" if first["event"] == FAILURE else "a row"
        raise Contradiction(
            f"{where[0].upper()}{where[1:]}: {what} at {stated(first['time'])} comes after the end "
            f"of unit {quoted(first['unit'])} in phase {quoted(first['phase'])}, at "
            f"{stated(first['end'])}.",
            "times",
            rereadings,
        )


def _of_severity(
    failures: pd.DataFrame, severities: Iterable[str] | None, notes: list[str]
) -> pd.DataFrame:
    if severities is None:
        return failures
    present = {labels.likeness(name): name for name in failures["severity"].unique() if name}
    wanted = [str(name) for name in severities]
    missing = [name for name in wanted if labels.likeness(name) not in present]
    if missing or not wanted:
        known = (
            f"The log has {listing(map(quoted, present.values()))}."
            if present
            else "The log has no severities."
        )
        raise InputError(
            f"No failure has the severity {listing(map(quoted, missing or ['']))}. {known}",
            "severities",
        )
    if len(unscored := failures[failures["severity"] == ""]):
        notes.append(f"Failures with no severity are left out by the filter: {locate(unscored)}.")
    kept = failures[failures["severity"].isin([present[labels.likeness(name)] for name in wanted])]
    left_out = counted(len(failures) - len(kept), "failure")
    notes.append(
        f"Only severity {listing(map(quoted, wanted))} is kept; that leaves out {left_out}."
    )
    return kept


def _note_oddities(failures: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    unnamed = failures["mode"] == ""
    if unnamed.any() and not unnamed.all():
        notes.append(
            f"Failures with no mode are under “{UNSPECIFIED}”: {locate(failures[unnamed])}."
        )
    failures = failures.assign(mode=failures["mode"].mask(unnamed, UNSPECIFIED))
    labels.note_alike_modes(failures["mode"], notes)
    if len(tied := failures[failures.duplicated([*SERIES, "time"])]):
        notes.append(
            f"Ties are kept: {counted(len(tied), 'failure')} at the same time as another on that "
            f"unit, in {locate(tied)}."
        )
    if len(at_zero := failures[failures["time"] == 0]):
        notes.append(f"Failures at time zero are kept: {locate(at_zero)}.")
    return failures
