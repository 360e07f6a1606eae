"""What the tables of tests, of experts and of their effects have in common."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from ....core.beliefs.evidence.combined import MOST_SOURCES
from ....core.growth.table import Fault
from ...framework.elements.grid import Cells
from ...framework.elements.table import column


def rows_of(cells: Cells) -> list[dict[str, Any]]:
    return [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]


def names_of(typed: Sequence[str], noun: str) -> list[str]:
    """Return the names, with one such as "Test 2" for each that was left blank."""
    return [name or f"{noun} {number}" for number, name in enumerate(typed, 1)]


def name_faults(typed: Sequence[str], noun: str) -> Iterator[Fault]:
    names = names_of(typed, noun)
    if len(names) > MOST_SOURCES:
        yield Fault(MOST_SOURCES, "name", f"is one too many: the table holds {MOST_SOURCES}.")
    for row, name in enumerate(names[:MOST_SOURCES]):
        if name in names[:row]:
            yield Fault(row, "name", "is already in use. Give each row a name of its own.")


def text_columns(
    table: pd.DataFrame, texts: pd.DataFrame, labels: Mapping[str, str]
) -> list[dict[str, Any]]:
    """Return columns that show `texts` and sort by `table`, less any that are blank."""
    return [
        column(label, table[name] if name in table else texts[name])
        | {"texts": texts[name].tolist()}
        for name, label in labels.items()
        if texts[name].any()
    ]
