"""Timed rows to a `FailureLog`: each unit's exposure, the checks against it, and the notes."""

from collections.abc import Iterable

import pandas as pd

from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.wording import counted, listing, quoted, stated
from ..tables import labels
from .events import END, FAILURE
from .rows import SERIES, locate

UNSPECIFIED = "unspecified"
_ROUNDING = 1e-9  # relative; sums and differences of decimals are not exact
_SAME_END = 1e-6


def assemble(
    rows: pd.DataFrame,
    *,
    hint: str,
    severities: Iterable[str] | None,
    grouped: bool,
    notes: list[str],
) -> FailureLog:
    """`hint` says how a failure after its end might be a misreading."""
    # Twelve digits, so that 0.1 + 0.2 in gaps is the 0.3 of the same log in times.
    computed = rows["time"] != rows["value"]
    rows.loc[computed, "time"] = [float(f"{t:.12g}") for t in rows["time"][computed].tolist()]
    failures, ends = rows[rows["event"] == FAILURE], rows[rows["event"] == END]
    _check_ends(ends, hint)
    whole = ends[ends["mode"] == ""].groupby(SERIES)["time"].max()
    by_mode = ends[ends["mode"] != ""].groupby([*SERIES, "mode"])["time"].max()
    _check_within(rows[(rows["event"] != END) | (rows["mode"] != "")], whole, SERIES, hint)
    _check_within(failures, by_mode, [*SERIES, "mode"], hint)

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
    return FailureLog(
        failures=labels.in_order(
            failures[[*SERIES, "mode", "time", *extras]], [*SERIES, "time", "mode", *extras]
        ),
        exposure=labels.in_order(exposure, SERIES),
        early_ends=labels.in_order(early, [*SERIES, "mode"]),
        phases=tuple(labels.ordered("phase", exposure["phase"].unique())),
        notes=tuple(notes),
        interval_ends=_intervals(rows) if grouped else {},
    )


def _intervals(rows: pd.DataFrame) -> dict[tuple[str, str], tuple[float, ...]]:
    """Those with no failure too, which leave no other trace."""
    return {
        (str(unit), str(phase)): tuple(sorted(set(own["time"]) - {0}))
        for (unit, phase), own in rows.groupby(SERIES)
    }


def _check_ends(ends: pd.DataFrame, hint: str) -> None:
    times = ends.groupby([*SERIES, "mode"])["time"]
    clashing = ends[times.transform("min") < times.transform("max") * (1 - _ROUNDING)]
    if len(clashing):
        first = clashing.iloc[0]
        same = clashing[(clashing[[*SERIES, "mode"]] == first[[*SERIES, "mode"]]).all(axis=1)]
        places = " and ".join(locate(part) for _, part in same.groupby("where"))
        raise InputError(
            f"Unit {quoted(first['unit'])} ends more than once in phase {quoted(first['phase'])}, "
            f"at different times: see {places}.",
            hint=hint,
        )


def _check_within(rows: pd.DataFrame, ends: "pd.Series[float]", keys: list[str], hint: str) -> None:
    if ends.empty:
        return
    rows = rows.join(ends.rename("end"), on=keys)
    if len(late := rows[rows["time"] > rows["end"] * (1 + _ROUNDING)]):
        first, where = late.iloc[0], locate(late)
        what = "a failure" if first["event"] == FAILURE else "a row"
        raise InputError(
            f"{where[0].upper()}{where[1:]}: {what} at {stated(first['time'])} comes after the end "
            f"of unit {quoted(first['unit'])} in phase {quoted(first['phase'])}, at "
            f"{stated(first['end'])}.",
            "times" if hint else None,
            hint,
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
