"""The table of earlier tests, oldest first."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from ....core.beliefs.degradation import Degradation
from ....core.beliefs.evidence.entries import EarlierTest
from ....core.errors import InputError
from ....core.growth.table import Fault
from ....core.records import FailureLog, cautions_of, notes_of
from ....core.wording import literal
from ....io import kinds
from ....io.files.sheet import as_text
from ....io.log.dated import IN_DAYS
from ....io.study.entries import UserFile
from ....io.tables import opening
from ....io.tables.table import FileTable
from ...framework.fields import Field, Quantity
from ...framework.tables import TableInput, Values, rows_of
from ..thresholds import Asking
from .columns import COUNTED, common_faults, is_set_aside, names_of

NOUN = "Test"
_ELSEWHERE = (
    "To choose how a file is read, open it in the data check app, and type its totals here."
)
_OWN_HEADERS = {"trials": "exposure"}  # as the table for a one-shot system is headed
_IN_DAYS = "Its length is in days, worked out from dates. Check that “Unit” is days."


def tests_table(ask: Asking) -> TableInput:
    measure = f"the {ask.between}"
    gain: dict[str, Any] = {"quantity": Quantity.PERCENT, "limits": (-99, 900), "placeholder": "–"}
    total = "Added up over all the systems tested."
    length = Field(ask.length_label, total, "exposure", **ask.length_field)
    fields = [
        Field("Name", "List the tests oldest first.", "name", "text"),
        Field(
            "Failures", "As observed, before any weight.", "failures", whole=True, limits=(0, 1e7)
        ),
        length,
        Field(
            "Weight",
            "The share of the test to count. A lower weight is not always more cautious.",
            "weight",
            quantity=Quantity.PERCENT,
            limits=(0.01, 100),
            placeholder="100",
        ),
        Field(
            "Gain by next test, least",
            f"The least that {measure} will have risen by the next test. A loss is negative.",
            "gain_low",
            **gain,
        ),
        Field(
            "Gain by next test, most",
            "All gains between the two are equally likely. One figure alone is taken as certain.",
            "gain_high",
            **gain,
        ),
        Field(
            "Conditions", "The build, crews and environment, for the report.", "conditions", "text"
        ),
        COUNTED,
        Field(
            "Doubt", "It is shown as a caution on every answer, until cleared.", "caution", "text"
        ),
    ]
    return TableInput(
        "Earlier tests, oldest first",
        fields,
        optional=["caution"],
        wide="conditions",
        optional_label="Doubts about the data",
        file_name="earlier-tests.csv",
        sortable=False,  # their order is the chain
        opens=True,
        skips=is_set_aside,
    )


def tests_in(rows: Sequence[Mapping[str, Any]], ask: Asking) -> list[EarlierTest]:
    return [
        EarlierTest(
            name=name,
            failures=row["failures"],
            **{ask.length: row["exposure"]},
            weight=row["weight"] or 1,
            change=_change(row["gain_low"], row["gain_high"]),
            conditions=row["conditions"],
            caution=row["caution"],
        )
        for name, row in zip(names_of([row["name"] for row in rows], NOUN), rows, strict=True)
    ]


def faults_in_tests(cells: Values, ask: Asking) -> Iterator[Fault]:
    yield from common_faults(cells, NOUN)
    for place, row in enumerate(rows_of(cells)):
        low, high = row["gain_low"], row["gain_high"]
        if low is not None and high is not None and high < low:
            yield Fault(place, "gain_high", "must not be below the least gain. Swap the two.")
        if None not in (row["failures"], row["exposure"]):
            try:
                ask.scale.outcome(row["failures"], row["exposure"])
            except InputError as error:
                yield Fault(place, "failures", error.reason)


def texts_of(data: kinds.Data, origin: str = "", doubt: str = "") -> dict[str, list[str]]:
    """Return a row for each variant and phase of a log, or of totals. `origin` names the file."""
    totals = data.totals() if isinstance(data, FailureLog) else data
    needed = {"variant", "phase", "exposure", "failures"}
    if not isinstance(totals, pd.DataFrame) or not needed <= set(totals):
        raise InputError("must come from read_log or read_totals.", "data")
    doubts = [*cautions_of(totals), doubt]
    variants, names = totals["variant"].nunique(), totals["phase"].astype(str)
    if variants > 1:
        names = totals["variant"].astype(str) + " " + names
        doubts.append(
            f"The data has {variants} variants, and the rows count them as one system. Delete "
            "the rows that do not apply, and then clear this doubt."
        )
    elif len(totals) == 1 and origin:
        names = pd.Series([origin.rpartition(".")[0] or origin])
    numbers = {name: list(map(literal, totals[name].tolist())) for name in ("failures", "exposure")}
    notes = {"conditions": origin and f"From {origin}", "caution": " ".join(doubts).strip()}
    return {"name": names.tolist(), **numbers} | {k: [v] * len(totals) for k, v in notes.items()}


def texts_in_file(
    file: UserFile, own: Collection[str]
) -> tuple[dict[str, list[str]], kinds.Data | None]:
    """Return a file's rows, with the data that they add up. `own` are the table's columns."""
    try:
        tables = opening.open_tables(file.contents, kinds.ANY)
        found = set(map(str.casefold, tables[0].headers))
        found = {_OWN_HEADERS.get(header, header) for header in found}
        if len(tables) == 1 and {"name", "failures", "exposure"} <= found <= set(own):
            return _own_texts(tables[0]), None
        kind = kinds.likely_kind(tables, {})
        if kind == "modes":
            raise InputError("It is a table of modes. Open a failure log, or a table of totals.")
        reading = kinds.KINDS[kind].read(tables, {})
    except InputError as error:
        raise InputError(f"{error.about(f'The {error.field}')} {_ELSEWHERE}") from None
    doubts = {_ELSEWHERE: reading.doubts, _IN_DAYS: IN_DAYS in notes_of(reading.value)}
    doubt = " ".join(text for text, due in doubts.items() if due)
    return texts_of(reading.value, file.name, doubt), reading.value


def _own_texts(table: FileTable) -> dict[str, list[str]]:
    # A download puts a quote before text that a spreadsheet would run, such as -20.
    return {
        _OWN_HEADERS.get(one.header.casefold(), one.header.casefold()): [
            text.removeprefix("'") for text in one.map(as_text)
        ]
        for one in table.columns
    }


def _change(low: float | None, high: float | None) -> Degradation | None:
    """A gain is a negative degradation."""
    losses = sorted({-gain for gain in (low, high) if gain is not None})
    if not any(losses):
        return None
    return (
        Degradation.fixed(losses[0])
        if len(losses) == 1
        else Degradation.uniform(losses[0], losses[1])
    )
