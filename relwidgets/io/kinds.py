"""The three kinds of data, for code that handles any of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..core.errors import InputError
from ..core.growth.table import OPTIONAL
from ..core.records import FailureLog
from ..core.records import notes_of as notes_of
from ..core.wording import amount, counted
from . import modes, totals
from .doubts import Keywords, Understood
from .log import examining
from .log.guessing import sheets
from .log.guessing.survey import TRIALS
from .tables import headers, hints, opening
from .tables.numbers import glance
from .tables.table import FileTable

Data = FailureLog | pd.DataFrame


@dataclass(frozen=True)
class Kind:
    title: str
    function: str
    roles: Mapping[str, headers.Tiers]
    read: Callable[[list[FileTable], Keywords], Understood[Any]]
    fit: Callable[[FileTable, headers.Vocabulary], int]
    options: tuple[str, ...]
    template: str


KINDS = {
    "log": Kind(
        "failure log",
        "read_log",
        headers.LOG,
        examining.log_from,
        sheets.fit,
        (
            *("times", "gaps_from", "counts", "censored", "failed", "left_censored", "ignore"),
            *("severities", "exposure", "exposure_sheet", "observed", "usage", "date_order"),
            *("drop_outside", "row", "reading", "phases", "keep", "spellings", "down"),
            "exposure_columns",
        ),
        "unit,phase,mode,time,event\nA1,DT,Brakes,120,failure\nA1,DT,Radio,340.5,failure\n"
        "A1,DT,,500,end\nA2,DT,,450,end\nA1,OT,Brakes,80,failure\nA1,OT,,200,end\n",
    ),
    "totals": Kind(
        "table of totals",
        "read_totals",
        headers.TOTALS,
        totals.totals_from,
        totals.fit,
        ("cumulative",),
        "variant,phase,exposure,failures\nCargo,DT,12000,9\nCargo,OT,3000,4\nTanker,DT,8000,5\n",
    ),
    "modes": Kind(
        "mode table",
        "read_modes",
        headers.MODES,
        modes.modes_from,
        modes.fit,
        ("percent", "spellings"),
        "mode,failures,fef,fixed_at\nBrakes,5,0.7,400\nRadio,2,80%,\nSeat,1,0,\n",
    ),
}
COMMON_OPTIONS = ("sheet", "decimal", "durations", "blank_is_zero")
ANY = headers.Vocabulary(headers.LOG | headers.TOTALS | headers.MODES)


def likely_kind(tables: list[FileTable], named: Mapping[str, Any]) -> str:
    """Going by the headers, and by the columns that the user has named."""

    def fits(name: str) -> int:
        kind = KINDS[name]
        known = opening.vocabulary(kind.roles, {r: named[r] for r in kind.roles if r in named})
        return max(kind.fit(table, known) for table in tables)

    timed = any(
        headers.among(header, headers.CUMULATIVE | headers.GAPS)
        or (hints.suggests_running(header) and "fail" in header.casefold())
        for table in tables
        for header in table.headers
    )
    with_fefs = [opening.has(table, ANY, "fef") for table in tables]
    if fits("log") == 3 and not all(with_fefs):
        return "log"
    if any(with_fefs) or (fits("modes") and "fef" in named):
        return "modes"
    # A "count" may be of equal lives, and only a log can hold trials.
    others = any(headers.among(h, TRIALS) for table in tables for h in table.headers)
    counted = "failures" in named or any(map(totals.names_failures, tables))
    is_totals = counted and fits("totals") > bool(fits("log")) and not (timed or others)
    several = any(sum(glance(c) is not None for c in table.columns) > 3 for table in tables)
    return "totals" if is_totals and (fits("totals") == 2 or not several) else "log"


def kind_of(data: Data) -> str:
    if isinstance(data, FailureLog):
        return "log"
    for name in ("totals", "modes"):
        wanted = [role for role in KINDS[name].roles if role in data or role not in OPTIONAL]
        if list(data.columns) == wanted:
            return name
    raise InputError("must come from read_log, read_totals or read_modes.", "value")


def describe(data: Data, exposure_unit: str = "") -> str:
    """How much it holds."""
    if isinstance(data, FailureLog):
        return data.verdict(exposure_unit).headline
    failures = counted(int(data["failures"].sum()), "failure")
    if "fef" in data:
        return (
            f"{failures} in {counted(len(data), 'mode')}, {(data['fef'] > 0).sum():,} with a fix."
        )
    return (
        f"{failures} on {counted(data['variant'].nunique(), 'variant')} over "
        f"{counted(data['phase'].nunique(), 'phase')}, in a total exposure of "
        f"{amount(data['exposure'].sum(), exposure_unit, 6)}."
    )


def as_table(data: Data) -> pd.DataFrame:
    """In the plain form that its reader takes."""
    return data.to_table() if isinstance(data, FailureLog) else data
