"""A row of a paper's table: one published figure beside ours."""

import math
from enum import StrEnum
from typing import NamedTuple

import numpy as np

CLOSE = 0.03
# The figures of a paper that are set out as a grid: how their names start, and the grid's corner.
GRIDS = {
    "haman": ("Plan with ", "Failures"),
    "gilman": ("Table 2, ", "Table 2"),
    "dickinson": ("Table 2, ", "Variant"),
    "fronczyk": ("Figure 2, MTBF in OT, ", "MTBF in OT"),
}


class Outcome(StrEnum):
    AGREES = "Agrees"
    CLOSE = "Close"
    DIFFERS = "Differs"
    NOT_COMPARED = "Not compared"


class Row(NamedTuple):
    """`note` is the letter of a note in validation.md."""

    figure: str
    published: str
    ours: str
    outcome: Outcome
    note: str = ""


def decimals(text):
    return len(text.partition(".")[2])


def beside(name, published, value, note=""):
    """Return a row with ours rounded as the published one is. If they differ, it needs a note."""
    places = decimals(published)
    ours = f"{value:.{places}f}" if math.isfinite(value) else "None"
    if ours == published:
        return Row(name, published, ours, Outcome.AGREES)
    if not note:
        raise ValueError(f"{name}: {ours} differs from {published}, and no note says why")
    if ours == "None" or published == "None":
        return Row(name, published, ours, Outcome.DIFFERS, note)
    gap = abs(float(ours) - float(published))
    is_close = gap <= max(CLOSE * float(published), 1.001 * 10**-places)
    if value and not float(ours):  # it would read as zero
        ours = f"{value:.2g}"
    return Row(name, published, ours, Outcome.CLOSE if is_close else Outcome.DIFFERS, note)


def several(where, names, published, values, note=""):
    """Yield a row for each of the figures in `published`, which has spaces between them."""
    for name, text, value in zip(names, published.split(), np.ravel(values), strict=True):
        yield beside(f"{where}: {name}", text, value, note)


def finding(name, published, ours, holds, note=""):
    """Return a row for a result that the paper gives in words."""
    if holds:
        return Row(name, published, ours, Outcome.AGREES)
    return Row(name, published, ours, Outcome.DIFFERS, note)


def not_compared(name, published, note, ours="None"):
    return Row(name, published, ours, Outcome.NOT_COMPARED, note)


def line(cells):
    return f"| {' | '.join(map(str, cells))} |"


def table(headers, rules, rows):
    """Return a Markdown table. In `rules`, "l" sets a column to the left and "r" to the right."""
    rule = ["--:" if side == "r" else "---" for side in rules]
    return "\n".join(map(line, [headers, rule, *rows]))


def _grid(corner, start, rows):
    """Return figures named "row: column" as a grid, with any other published value in brackets."""
    cells = {}
    for row in rows:
        name, _, column = row.figure.removeprefix(start).partition(": ")
        is_alone = row.outcome in (Outcome.AGREES, Outcome.NOT_COMPARED)
        cells.setdefault(name, {})[column] = (
            row.ours if is_alone else f"{row.ours} ({row.published})"
        )
    columns = list(max(cells.values(), key=len))
    body = [[name, *(one.get(column, "") for column in columns)] for name, one in cells.items()]
    headers = [column[0].upper() + column[1:] for column in columns]
    return table([corner, *headers], "l" + "r" * len(columns), body)


def tables(paper, rows):
    """Return a paper's table, and its grid if it has one, by their names in validation.md."""
    start, corner = GRIDS.get(paper, ("", ""))
    gridded = [row for row in rows if start and row.figure.startswith(start)]
    listed = [row for row in rows if row not in gridded]
    found = {
        paper: table(["Figure", "Published", "relwidgets", "Outcome", "Note"], "lrrll", listed)
    }
    return found | ({f"{paper}_grid": _grid(corner, start, gridded)} if gridded else {})
