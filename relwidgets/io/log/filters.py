"""Which rows count: the keyword `keep`."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.wording import counted, listing, quoted
from ..files.sheet import Column, Mask, as_text, clean
from ..tables import labels, roles, words
from ..tables.table import FileTable
from .cells import Cells, rows_with
from .reading import shown
from .rows import FAILURE, IN_LOG, IN_SECOND_TABLE, READING, History, changed, combined

KEPT = "Only the rows with "  # with which the note on each filter begins


def value_counts(column: Column, rows: Mask | None = None) -> dict[str, int]:
    """Return how many of these rows hold each value, commonest first, under one spelling."""
    codes = column.codes if rows is None else column.codes[rows]
    sizes = np.bincount(codes, minlength=len(column.values))
    spelling: dict[str, str] = {}
    found: Counter[str] = Counter()
    for at in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].tolist():
        text = as_text(column.values[at])
        found[spelling.setdefault(labels.likeness(text), text)] += int(sizes[at])
    return dict(found.most_common())


def checked(
    table: FileTable,
    keep: Any,
    keyword: str = "keep",
    known: Mapping[str, tuple[str, ...]] | None = None,
) -> dict[str, tuple[str, ...]]:
    """Return the filters with the table's own headers. A slip in a value must not count nothing."""
    if not isinstance(keep, Mapping):
        raise InputError('must map headers to values, as in {"Score": ["OMF"]}.', keyword)
    found = {}
    for header, values in keep.items():
        column = roles.named_column(table, keyword, header)
        texts = tuple(as_text(clean(value)) for value in words.listed(values))
        missing = [text for text in texts if not rows_with(column, (text,)).any()]
        missing = [text for text in missing if text not in (known or {}).get(header, ())]
        if missing or not texts:
            present = shown(filter(None, labels.ordered("", value_counts(column))))
            raise InputError(
                f"No cell of {quoted(column.header)} is {shown(missing or [''])}. The log has "
                f"{present}.",
                keyword,
            )
        found[column.header] = texts
    return found


def _series_left_out(cells: Cells, history: History, header: str) -> Mask | None:
    """Return the series that a filter drops, if its column describes units and not failures."""
    texts, column = cells.reading.keep[header], roles.named_column(cells.table, "keep", header)
    role = next((r for r, h in cells.reading.columns.items() if h == column.header), "")
    size, wanted = len(history.series), set(map(labels.likeness, texts))
    if role in ("phase", "variant"):
        names = getattr(history.series, role)
        return np.array([labels.likeness(name) not in wanted for name in names], dtype=bool)
    if role in ("mode", "severity", "event"):
        return None
    rows = history.rows[history.rows["origin"] == IN_LOG]
    passed = rows_with(column, texts)[rows["row"]]
    kept = np.bincount(rows["series"], passed, size) > 0
    if role == "unit":
        return ~(kept | [labels.likeness(name) in wanted for name in history.series.unit])
    pairs = combined(rows["series"], column.codes[rows["row"]])
    if pairs.max(initial=0) + 1 > len(np.unique(rows["series"])) or "" in column.values:
        return None
    if cells.second and (other := cells.second.named(header)):
        own = history.rows[history.rows["origin"] == IN_SECOND_TABLE]
        return ~(kept | (np.bincount(own["series"], rows_with(other, texts)[own["row"]], size) > 0))
    on_ends = (passed & (rows["kind"] != FAILURE)).any()
    if on_ends or cells.reading.row in ("life", "total", "measurement"):
        return ~kept
    if cells.reading.row != "trial" and len(rows) - len(np.unique(rows["series"])) >= 4:
        raise InputError(
            f"Each unit has one value of {quoted(header)}, so it could describe the units, whose "
            "exposure would be left out too, or only their failures.",
            "keep",
            f"Give variant={quoted(header)} for the first, or severity={quoted(header)} for the "
            "second.".replace("“", '"').replace("”", '"'),
        )
    return None


def applied(cells: Cells, history: History) -> History:
    """Return the history without what the filters leave out, and note what that is."""
    if not cells.reading.keep:
        return history
    rows, weights = history.rows, history.weights.copy()
    failed = (rows["kind"] == FAILURE) & (rows["origin"] == IN_LOG)
    places = rows["row"] * failed
    counting = failed.copy()
    for header, texts in cells.reading.keep.items():
        column = roles.named_column(cells.table, "keep", header)
        lost = counting & ~rows_with(column, texts)[places]
        counting &= ~lost
        dropped = _series_left_out(cells, history, header)
        if dropped is not None:
            weights[dropped] = 0
        sizes: Counter[str] = Counter()
        for text, count in zip(
            column.map(as_text)[places[lost]], rows["count"][lost].tolist(), strict=True
        ):
            sizes[text] += count
        each = listing(f"{shown([text])} ({count:,})" for text, count in sizes.most_common())
        exposure = "All the exposure counts." if dropped is None else "Their exposure goes too."
        cells.notes.append(
            f"{KEPT}{shown(texts)} in {quoted(header)} count. "
            f"That leaves out {counted(sizes.total(), 'failure')}{': ' if each else ''}{each}. "
            f"{exposure}"
        )
    rows = changed(rows, kind=np.where(failed & ~counting, READING, rows["kind"]))
    return replace(history, rows=rows[weights[rows["series"]] > 0], weights=weights)


def left_out(table: FileTable, keep: Mapping[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """Return the values of each filtered column that are not kept."""
    columns = {header: roles.named_column(table, "keep", header) for header in keep}
    return {h: tuple(value_counts(c, ~rows_with(c, keep[h]))) for h, c in columns.items()}
