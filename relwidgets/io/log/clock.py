"""What a log's times count from, and turning them into exposure since the start of the phase."""

import numpy as np
import pandas as pd

from ...core.errors import InputError
from ...core.wording import listing, quoted, stated
from ..doubts import Answer, Contradiction, Question, about_column
from ..tables import headers, labels
from .events import END, FAILURE, START
from .rows import SERIES, locate

CLOCKS = ("cumulative", "gaps", "odometer", "lifetimes", "ages")
READ_AS = {
    clock: Answer(meaning, {"times": clock})
    for clock, meaning in {
        "cumulative": "each is the time since the start of its phase",
        "gaps": "each is the gap since the failure before",
        "odometer": "they run on from phase to phase",
        "lifetimes": "each is the life of a separate unit",
    }.items()
}


def by_name(header: str) -> str | None:
    """The clock that a header declares, if it does."""
    named = {"gaps": headers.GAPS, "odometer": headers.ODOMETER, "cumulative": headers.CUMULATIVE}
    return next((clock for clock, names in named.items() if headers.among(header, names)), None)


def doubt_gaps(rows: pd.DataFrame, header: str, notes: list[str]) -> None:
    """Times that fall as well as rise may be gaps, unless an end shows that they are not."""
    ends = rows[rows["event"] == END]
    if not ends["stated"].all():
        return
    failures = rows[rows["event"] == FAILURE]
    runs = failures.groupby(SERIES)
    # Times listed mode by mode start again with each, so a change of mode excuses a fall.
    by_mode = len(ends) or (failures["mode"] == runs["mode"].shift()).any()
    fallen = failures[
        (failures.groupby([*SERIES, "mode"]) if by_mode else runs)["value"].diff() < 0
    ]
    if (runs["value"].sum() - ends.groupby(SERIES)["value"].max() > 0).any():
        return
    if fallen.empty:
        if (runs.size() > 1).any() and not failures.duplicated("row").any():
            notes.append(
                f"{quoted(header)} is read as the time since the start. Gaps or lifetimes that "
                'were sorted would look the same: for those, give times="gaps" or '
                'times="lifetimes".'
            )
        return
    why = (
        f"it falls in {locate(fallen)}, so it could hold times out of order, the gaps between "
        "failures, or the lives of separate units"
    )
    answers = [READ_AS[clock] for clock in ("cumulative", "gaps", "lifetimes")]
    raise Question(about_column(header, why), "times", answers)


def doubt_odometer(rows: pd.DataFrame, header: str, notes: list[str]) -> None:
    """If no phase's times start below the end of the one before, they may run on."""
    if rows["phase"].nunique() < 2:
        return
    read = rows[~rows["stated"]]
    spans = _in_phase_order(read.groupby(SERIES)["value"].agg(["min", "max"]))
    spans["before"] = spans.groupby("unit")["max"].shift()
    later = spans.dropna()
    if (later["min"] < later["before"]).any():
        return
    failed = len(read[read["event"] == FAILURE].merge(later.reset_index()[SERIES]))
    if not failed:
        return
    doubt = "no phase's times start below those of the phase before, as on an odometer."
    if headers.words(header) == "time" and failed < 3:  # the plain log, and it may be chance
        notes.append(
            f"Times are taken to restart with each phase, though {doubt} If they run on, give "
            'times="odometer".'
        )
        return
    answers = [READ_AS["odometer"], READ_AS["cumulative"]]
    raise Question(about_column(header, doubt.rstrip(".")), "times", answers)


def from_gaps(rows: pd.DataFrame, gaps_from: str | None, notes: list[str]) -> pd.DataFrame:
    if (rows["event"] == START).any():
        raise InputError(f"Gaps have no start row, but see {locate(rows[rows['event'] == START])}.")
    gaps = rows[~rows["stated"]]
    failures, ends = gaps[gaps["event"] == FAILURE], gaps[gaps["event"] == END]
    several = (gaps[gaps["mode"] != ""].groupby(SERIES)["mode"].nunique() > 1).any()
    if gaps_from != "unit" and several and (ends["mode"] != "").any():
        _check_mode_ends(failures, ends, stated=gaps_from is not None, notes=notes)
    if gaps_from is None:
        gaps_from = "mode" if (ends["mode"] != "").any() else "unit"
    if several:
        since = "of the same mode" if gaps_from == "mode" else "of any mode"
        other = "unit" if gaps_from == "mode" else "mode"
        notes.append(
            f"Each gap is counted from the unit's previous row {since}. If not, give "
            f'gaps_from="{other}".'
        )
    keys = [*SERIES, "mode"] if gaps_from == "mode" else SERIES
    rows = rows.assign(
        time=gaps.groupby(keys)["value"].cumsum().reindex(rows.index).fillna(rows["value"])
    )
    if gaps_from == "unit":
        rows.loc[rows["event"] == END, "mode"] = ""

    if len(zero := failures[failures["value"] == 0]):
        notes.append(
            f"Zero gaps are kept, as failures at the time of the row before: {len(zero):,}, in "
            f"{locate(zero)}."
        )
        after_end = (gaps["event"] == END).groupby([gaps[key] for key in keys]).cumsum()[
            zero.index
        ] > 0
        if after_end.any():
            notes.append(
                f"Zero gaps listed after their end row count at the end: {locate(zero[after_end])}."
            )
    if gaps_from == "mode":
        notes += _crowding(rows)
    return rows


def _check_mode_ends(
    failures: pd.DataFrame, ends: pd.DataFrame, *, stated: bool, notes: list[str]
) -> None:
    """Where end rows name modes, a mode with no end row may be a slip in the file."""
    keys = [*SERIES, "mode"]
    last = failures.drop_duplicates(keys, keep="last")
    unended = last[~last.set_index(keys).index.isin(ends.set_index(keys).index)]
    if unended.empty:
        return
    first = unended.iloc[0]
    problem = (
        f"Mode {quoted(first['mode'])} of unit {quoted(first['unit'])} has no end row, though "
        f"other modes do. The last row of a mode with no end is counted as a failure: "
        f"{locate(unended)}."
    )
    if stated:
        notes.append(problem)
    elif ends.drop_duplicates(keys).duplicated(SERIES).any():  # so the gaps do run by mode
        raise InputError(
            f"{problem} If that row is the end, mark it so. If it is a failure, add an end row."
        )
    else:
        raise Question(
            "The gaps are in doubt: some modes have an end row and some have none.",
            "gaps_from",
            [
                Answer("a gap runs from the last failure of its own mode", {"gaps_from": "mode"}),
                Answer("a gap runs from the last failure of any mode", {"gaps_from": "unit"}),
            ],
        )


def _crowding(rows: pd.DataFrame) -> list[str]:
    """Gaps from the last failure of any mode add up to about one exposure, over all modes.

    Each mode's own gaps add up to the time of its last failure: n / (n + 1) of the exposure.
    """
    exposure = rows.groupby(SERIES)["time"].max()
    sums = rows[rows["event"] == FAILURE].groupby([*SERIES, "mode"])["value"].agg(["sum", "size"])
    shares, n = (sums["sum"] / exposure).dropna(), sums["size"]
    seen, expected = shares.sum(), (n / (n + 1)).sum()
    spread = np.sqrt((n / (n + 1) ** 2 / (n + 2)).sum())
    ratios = shares.groupby(SERIES).sum()
    if not (seen < min(0.6 * expected, expected - 2.5 * spread) and 0.4 < ratios.median() < 2):
        return []
    return [
        "The gaps look as if they ran from the unit's last failure of any mode: over all modes "
        f"they add up to about one exposure ({ratios.min():.2f} to {ratios.max():.2f} times it). "
        "Read by mode, as here, failures crowd early in each phase and Weibull shapes come out "
        "too low. Counts and exposures are not affected."
    ]


def from_readings(rows: pd.DataFrame, *, run_on: bool, notes: list[str]) -> pd.DataFrame:
    """Subtract each phase's start: its start row, the end of the phase before, or 0."""
    starts = rows[rows["event"] == START]
    if not run_on and starts["value"].any():
        notes.append(
            "Times are counted from each unit's start row. If they are ages, and the start row "
            'is when watching began, give times="ages".'
        )
    origin = starts.groupby(SERIES)["value"].first()
    if run_on:
        origin = _odometer_origins(rows, origin, notes)
    offsets = (
        0
        if origin.empty
        else rows[SERIES].join(origin.rename("origin"), on=SERIES)["origin"].fillna(0)
    )
    rows = rows.assign(time=rows["value"].where(rows["stated"], rows["value"] - offsets))
    if len(early := rows[rows["time"] < 0]):
        first = early.iloc[0]
        start = first["value"] - first["time"]
        raise Contradiction(
            f"The reading {stated(first['value'])} is below {stated(start)}, "
            f"where its unit's phase starts: see {locate(early)}.",
            "times",
            [READ_AS["cumulative"]] if run_on else [],
        )
    return rows[rows["event"] != START]


def _odometer_origins(
    rows: pd.DataFrame, starts: "pd.Series[float]", notes: list[str]
) -> "pd.Series[float]":
    ends = rows[rows["event"] == END]
    phases = _in_phase_order(rows.groupby(SERIES).size().to_frame("rows"))
    phases["start"] = starts
    for name, given in (("reading", ~ends["stated"]), ("length", ends["stated"])):
        phases[name] = ends[given].groupby(SERIES)["value"].max()
    origins, assumed = [], []
    last_unit, end = None, 0.0
    for (unit, phase), start, reading, length in zip(
        phases.index, phases["start"], phases["reading"], phases["length"], strict=True
    ):
        if np.isnan(start):
            start = end if unit == last_unit else 0.0
            if unit != last_unit:
                assumed.append(unit)
        if np.isnan(start):
            raise InputError(
                f"The odometer of unit {quoted(unit)} at the start of phase {quoted(phase)} is not "
                "known. Add an end row to the phase before, or a start row to this one."
            )
        origins.append(start)
        last_unit, end = unit, start + length if np.isnan(reading) else reading
    notes.append("Odometer readings run on: a phase with no start row starts where the last ended.")
    if assumed:
        notes.append(
            f"The odometer is taken to start at 0 for {listing(map(quoted, assumed))}. If not, "
            "add a row with the event “start”."
        )
    return pd.Series(origins, index=phases.index)


def _in_phase_order(by_series: pd.DataFrame) -> pd.DataFrame:
    return labels.in_order(by_series.reset_index(), SERIES).set_index(SERIES)
