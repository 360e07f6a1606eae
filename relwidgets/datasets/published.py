"""Figures from the papers' own tables."""

import math

import pandas as pd

# variant, phase, miles, system aborts, vehicles, vehicles that ran on after their last abort
STRYKER = (
    ("ATGMV", "DT", 30086, 17, 1, 1),
    ("ATGMV", "OT", 10334, 12, 9, 9),
    ("CV", "DT", 24160, 11, 2, 2),
    ("CV", "OT", 8494, 1, 6, 6),
    ("ESV", "DT", 25095, 35, 2, 2),
    ("ESV", "OT", 3771, 13, 3, 3),
    ("FSV", "DT", 24385, 11, 2, 2),
    ("FSV", "OT", 2306, 1, 2, 2),
    ("ICV", "DT", 61623, 39, 3, 3),
    ("ICV", "OT", 29982, 35, 25, 23),
    ("MCV", "DT", 3702, 7, 1, 1),
    ("MCV", "OT", 4521, 4, 4, 4),
    ("MEV", "OT", 1967, 0, 2, 2),
    ("RV", "DT", 23742, 11, 2, 1),
    ("RV", "OT", 5374, 2, 4, 3),
)
_VEHICLE_FAILURES = [
    *(3, 1, 4, 8, 2, 2, 6, 1, 1, 1, 3, 2, 2, 12, 12, 5),
    *(29, 2, 1, 7, 7, 5, 1, 2, 2, 4, 1, 1, 1, 1, 1),
]


def _totals(rows: list[tuple[str, str, int, int]], note: str) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=["variant", "phase", "exposure", "failures"])
    table = table.astype({"exposure": float})
    table.attrs["notes"] = (note,)
    return table


def _modes(
    failures: list[int],
    fefs: dict[int, float],
    fixed_at: dict[int, float],
    exposure: float,
    note: str,
) -> pd.DataFrame:
    rows = [
        (str(mode), count, fefs.get(mode, 0.0), fixed_at.get(mode, math.nan))
        for mode, count in enumerate(failures, 1)
    ]
    table = pd.DataFrame(rows, columns=["mode", "failures", "fef", "fixed_at"])
    table.attrs.update(notes=(note,), exposure=exposure)
    return table


def helicopter() -> pd.DataFrame:
    """Return the test totals of the cargo helicopter in Haman et al. (2024).

    Returns
    -------
    DataFrame
        A row for each of the phases DT and OT, with the columns variant, phase, exposure (flight
        hours) and failures (mission aborts).

    Examples
    --------
    >>> rw.datasets.helicopter()
          variant phase  exposure  failures
    0  helicopter    DT     329.0         7
    1  helicopter    OT     335.0         8
    """
    return _totals(
        [("helicopter", "DT", 329, 7), ("helicopter", "OT", 335, 8)],
        "From Haman et al. (2024), A Reliability Assurance Test Planning and Analysis Tool. The OT "
        "row is the result that their example analyses.",
    )


def stryker_totals() -> pd.DataFrame:
    """Return the test totals of eight Stryker variants, from Table 1 of Dickinson et al. (2015).

    Returns
    -------
    DataFrame
        A row for each variant and phase, with the columns variant, phase, exposure (miles) and
        failures (system aborts).
    """
    return _totals(
        [row[:4] for row in STRYKER],
        "From Table 1 of Dickinson et al. (2015), Statistical Methods for Combining Information: "
        "Stryker Family of Vehicles Reliability Case Study.",
    )


def wayne_growth_test() -> pd.DataFrame:
    """Return the 13 failure modes of the growth test in section 3.7 of Wayne (2013).

    Returns
    -------
    DataFrame
        A mode table, with the columns mode, failures, fef and fixed_at. Its `attrs["exposure"]`
        holds the test's total hours.
    """
    return _modes(
        [2, 2, 15, 2, 1, 4, 1, 3, 1, 1, 1, 9, 1],
        {1: 0.5, 5: 0.8, 7: 0.7, 8: 0.8, 9: 0.5, 10: 0.5, 11: 0.5},
        {8: 25 * 100.0},
        25 * 175.0,
        "From Table 3.3 of Wayne (2013): 25 systems for 175 hours each, with times summed over "
        "them. The counts were rebuilt from a damaged scan, and add up to his 43.",
    )


def wayne_vehicle_test() -> pd.DataFrame:
    """Return the 31 failure modes of the vehicle in section 7.3 of Wayne (2013).

    Returns
    -------
    DataFrame
        A mode table, with the columns mode, failures, fef and fixed_at. Its `attrs["exposure"]`
        holds the test's total miles.
    """
    return _modes(
        _VEHICLE_FAILURES,
        {14: 0.7, 15: 0.7, 17: 0.7},
        {},
        4198.0 + 4275.0,
        "From Tables 7.3 and 7.4 of Wayne (2013), with the two vehicles added together.",
    )


def wayne_vehicle_blocks() -> pd.DataFrame:
    """Return the blocks of the vehicle in section 7.2 of Wayne (2013), in miles.

    Returns
    -------
    DataFrame
        A row for each block, with the columns block, evidence, redundancy and covers, as
        `build_system` takes them.
    """
    failures = {"Driveline": 6, "C4ISR": 15, "Hull": 54, "Powerpack": 8, "Electrical": 16}
    failures |= {"HVAC": 11, "Steering": 5, "Suspension": 2, "Weapon": 11}
    shaft = "stress 271 392 514, shares 0.683 0.271 0.043, "
    shaft += "A 1800 to 2200, b -0.12 to -0.08, cycles 28660, average life"
    rows = [
        ("Mission equipment", "rate 0 to 0.03, mean 0.01", "", ""),
        *((name, f"{count} failures in 16367", "", "") for name, count in failures.items()),
        ("Wheels", "36 failures in 16367", "4 of 8", ""),
        ("Drive shafts", shaft, "4 of 8", "10% to 25%"),
    ]
    table = pd.DataFrame(rows, columns=["block", "evidence", "redundancy", "covers"])
    table.attrs["notes"] = ("From section 7.2 of Wayne (2013), which states no mission length.",)
    return table
