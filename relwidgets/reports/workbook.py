"""Every table of a study, with all its digits, for Tables for Excel."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ..io.files import export
from ..studies.framework.answers import Answer, Answers
from ..studies.framework.blueprint import Blueprint
from ..studies.framework.pages import Placing, said
from ..studies.framework.tables import ReadTable
from ..studies.framework.view import Listing


def contents(blueprint: Blueprint, answers: Answers) -> bytes:
    """Return a workbook with a sheet for each table on the app's pages."""
    names = dict.fromkeys(name for page in blueprint.pages for name in page.shown)
    tables = [one for name in names for one in _tables_of(answers[name]) if len(one[1])]
    answers.raise_fault()
    return export.to_workbook(tables)


def _tables_of(answer: Answer) -> Iterator[tuple[str, pd.DataFrame]]:
    for phase in answer.part.each_phase:
        for table in phase.tables_in_use().values():
            yield table.declared.title + phase.in_phase, _entered(table)
    view = said(answer, Placing()).view
    for one in view.displays.values() if view and not answer.obstacles else ():
        if isinstance(one, Listing):
            yield one.title, _shown(one) if one.whole is None else one.whole


def _entered(table: ReadTable) -> pd.DataFrame:
    """A column's declared kind decides, so that a mode called 3.10 stays text."""
    typed = table.as_typed()
    kinds = {one.caption(table.exposure_unit): one.kind for one in table.declared.fields}
    return pd.DataFrame(
        typed.apply(lambda texts: _numbers(texts) if kinds[str(texts.name)] == "number" else texts)
    )


def _shown(listed: Listing) -> pd.DataFrame:
    return pd.DataFrame(
        {one.header: one.values if one.numeric else list(one.cells) for one in listed.columns}
    )


def _numbers(texts: "pd.Series[str]") -> "pd.Series[Any]":
    """Return a column of text as numbers, if it all is."""
    numbers = pd.to_numeric(texts, errors="coerce")
    return numbers if (numbers.notna() | (texts == "")).all() else texts
