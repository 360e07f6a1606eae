"""Made-up files, each of a kind that is easy to misread, with the totals that are right."""

import io
from pathlib import Path

import pandas as pd

FILES = {path.stem: path for path in Path(__file__).with_name("hard_files").glob("*/*")}
PUMPS = {f"P-10{n}": ("2025-01-01", "2025-12-31") for n in range(1, 8)}
# The failures and the exposure, and any keywords for facts that the file cannot hold.
RIGHT = {
    "sorted-gaps-one-column": (8, 675, {}),
    "sorted-lives-part-header": (7, 41591, {}),
    "grouped-lives-all-failed": (44, 1066, {}),
    "grouped-lives-x-n": (99, 6394.5, {}),
    "life-table-with-survivors": (12, 7235, {}),
    "cens-one-fails-three-stops": (4, 29160, {}),
    "censor-one-fails-weighted": (4, 19386, {}),
    "gaps-flag-mid-history": (7, 7100, {}),
    "mode-zero-is-planned": (3, 730, {}),
    "blank-failure-date-is-running": (4, 26100, {}),
    "down-up-pairs": (4, 60, {"exposure": 20}),
    "interval-lives-small-entry": (7, 766, {}),
    "null-interval-limits": (61, 4330, {}),  # each failure is counted to its upper limit
    "date-in-three-columns": (3, 730, {}),
    "excel-serial-dates": (5, 1098, {}),
    "pass-fail-under-class": (2, 7, {}),
    "pass-fail-dated-flag": (2, 8, {}),
    "totals-read-as-log": (20, 850, {}),
    "earlier-trials": (4, 100, {}),
    "odometer-begin-end": (18, 17300, {}),
    "odometer-start-last": (18, 17300, {}),
    "odometer-wide": (18, 17300, {}),
    "odometer-row-missing": (18, 17300, {"exposure": {("V104", "OT"): 1300}}),
    "no-test-no-odometer": (18, 17300, {}),
    "phases-by-date": (18, 17300, {}),
    "work-orders-with-status": (15, 40880, {"observed": PUMPS, "usage": 16}),
    "three-kinds-of-work": (3, 732, {}),
    "two-lists-with-counts": (9, 861, {}),
    "row-per-cycle-to-failure": (3, 28, {}),
    "start-stop-with-age-column": (3, 1430, {}),
    "decimal-year-dates": (7, 10, {}),
    "good-and-bad-counts": (3, 48, {}),
    "life-column-not-offered": (3, 344, {}),
    "lives-on-one-line": (6, 5293, {}),
    "oil-changes": (1, 1000, {}),
    "system-is-a-subsystem": (5, 950, {}),
    "programme": (40, 101184, {}),
}


def programme_book(until="2027", rescored=None, edit=lambda sheets: None):
    """The simulated programme's workbook, up to a month and with some scores changed."""
    sheets = pd.read_excel(FILES["programme"], None, engine="openpyxl")
    incidents = sheets["Incidents"].query("Date < @until").copy()
    incidents["Score"] = list(map((rescored or {}).get, incidents["TIR"], incidents["Score"]))
    sheets |= {"Incidents": incidents, "Usage": sheets["Usage"].query("Month < @until").copy()}
    edit(sheets)
    with pd.ExcelWriter(book := io.BytesIO(), engine="xlsxwriter") as writer:
        for name, sheet in sheets.items():
            sheet.to_excel(writer, sheet_name=name, index=False)
    return book.getvalue()
