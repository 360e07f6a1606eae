"""Small tables, and ways to save them."""

import csv
import io
import re
from itertools import zip_longest
from pathlib import Path

import pandas as pd
import xlwt

import relwidgets as rw

LOGS = Path(__file__).with_name("logs")
LOG = [
    ["unit", "phase", "mode", "time", "event"],
    ["A1", "DT", "Kühler", 1200.5, "failure"],
    ["A1", "DT", "Suspension", 2300, "failure"],
    ["A1", "DT", "", 4000, "end"],
    ["A1", "OT", "Suspension", 30.25, "failure"],
    ["A1", "OT", "", 1500, "end"],
    ["A10", "DT", "", 900, "end"],
    ["A2", "OT", "Radio", 700, "failure"],
    ["A2", "OT", "", 800, "end"],
]
FAILURES = [
    ["A1", "DT", "Kühler", 1200.5],
    ["A1", "DT", "Suspension", 2300],
    ["A1", "OT", "Suspension", 30.25],
    ["A2", "OT", "Radio", 700],
]
EXPOSURE = [["A1", "DT", 4000], ["A1", "OT", 1500], ["A2", "OT", 800], ["A10", "DT", 900]]
TOTALS = [
    ["variant", "phase", "exposure", "failures"],
    ["Citroën", "DT", 24160.5, 11],
    ["Citroën", "OT", 8494, 1],
    ["MEV", "OT", 1967, 0],
]
MODES = [
    ["mode", "failures", "fef", "fixed_at"],
    ["Kühler", 5, 0.7, 1400.5],
    ["Radio", 2, 0.85, ""],
    ["Seat", 1, 0, ""],
]


def text(rows, separator=",", number=str):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n").writerows(
        [cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows
    )
    return out.getvalue()


def workbook(kind="xlsx", **sheets):
    out = io.BytesIO()
    if kind == "xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    sheet.write(i, j, cell)
        book.save(out)
    else:
        with pd.ExcelWriter(out, engine={"xlsx": "openpyxl", "ods": "odf"}[kind]) as writer:
            for name, rows in sheets.items():
                pd.DataFrame(zip_longest(*rows)).T.to_excel(
                    writer, sheet_name=name, header=False, index=False
                )
    return out.getvalue()


def contents(data):
    """As plain lists, to compare."""
    if isinstance(data, rw.FailureLog):
        return contents(data.failures), contents(data.exposure)
    return data.astype(object).fillna("").to_numpy().tolist()


def lines(*rows):
    return "\n".join(rows) + "\n"


def summary(data):
    """Failures, units and exposure."""
    if isinstance(data, rw.FailureLog):
        return len(data.failures), len(data.units), round(data.exposure["exposure"].sum(), 6)
    return data["failures"].sum(), data["variant"].nunique(), data["exposure"].sum()


def advice_in(message):
    """The keywords of each "Give ... if" in a message, read as a user would copy them."""
    return [eval(f"dict({given})") for given in re.findall(r"Give (\w+=.+?) if ", str(message))]


def offered(message, answer):
    """The first piece of advice in a message that holds these keywords."""
    found = [advice for advice in advice_in(message) if answer.items() <= advice.items()]
    assert found, (answer, str(message))
    return found[0]
