"""A reading: the record of how a file is to be understood."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from ...core import checks
from ...core.errors import InputError
from ...core.wording import amount, counted, listing, named, quoted
from ..doubts import Keywords
from ..tables import headers, roles

ROWS = {
    "event": "each row is an event in the history of a system",
    "gap": "each row is the gap since the event before",
    "life": "each row is one part's life",
    "spell": "each row is a period in which a unit ran or was down",
    "measurement": "each row is a look at a running unit, whose last row is its failure or its end",
    "interval": "each row counts the failures since the row before",
    "trial": "each row is a pass/fail trial, or a batch of them",
    "total": "each row gives the failures and the exposure of a group",
}
MEANINGS = {
    "failed": "a failure",
    "censored": "an end with no failure",
    "left_censored": "a unit that was found to have failed earlier",
    "down": "a period of repair after a failure",
    "ignore": "a row that is neither a failure nor an end",
    "interval": "a failure between two inspections",
    "start": "a start",
}
ROLES = tuple(headers.LOG)
TYPED = ("exposure", "observed", "usage")  # facts that no file held
SETTINGS = (
    *("sheet", "times", "gaps_from", "counts", "others", "exposure_sheet", "exposure_columns"),
    *("date_order", "drop_outside", "blank_is_zero", "durations", "decimal", "spellings"),
    *("encoding", "separator", *TYPED),
    *(
        "second_source",
        "second_headers",
        "alike",
        "unended",
    ),  # what was accepted of the file, with no keyword
)
_DETAILS = {
    ("times", "odometer"): "the times are odometer readings, which run on from phase to phase",
    ("gaps_from", "mode"): "a gap runs from the last row of its own mode",
    ("counts", "cumulative"): "the count is a running total",
    ("date_order", "serial"): "the times are Excel's day numbers",
}


@dataclass(frozen=True, repr=False)
class Reading:
    """One way to understand a file. `readings` lists them, and `read_log` applies one.

    Attributes
    ----------
    row : str
        What one row is: "event", "gap", "life", "spell", "measurement", "interval", "trial" or
        "total".
    columns : mapping
        The header of the column for each role, such as "time" or "unit".
    values : mapping
        The values of the event column that have each meaning, such as "failed" or "censored".
    settings : mapping
        The other keywords of `read_log` that it fixes, such as the sheet.
    keep, left_out : mapping
        For each column that filters the rows, the values that count and those that do not.
    phases : tuple of str
        The phases, in order.
    headers : tuple of str
        All the headers of the table for which it was made.
    rows, failures, units : int
        That table's number of rows, and the failures and the units that this reading finds in it.
    exposure : float
        The total exposure that it finds. Each trial counts as 1.

    Examples
    --------
    >>> first = rw.readings("hours,event\\n120,failed\\n300,suspended\\n300,suspended\\n")[0]
    >>> first.row, first.failures, first.exposure
    ('life', 1, 720.0)
    """

    row: str
    columns: Mapping[str, Any] = field(default_factory=dict)
    values: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    keep: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    left_out: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    phases: tuple[str, ...] = ()
    headers: tuple[str, ...] = ()
    rows: int = 0
    failures: int = 0
    units: int = 0
    exposure: float = 0.0

    def describe(self, exposure_unit: str = "") -> str:
        """Return what the reading takes the file to say, and its totals, in sentences.

        Parameters
        ----------
        exposure_unit : str, optional
            Your word for the unit of exposure, such as "hours".

        Returns
        -------
        str
        """
        text = "; ".join([ROWS[self.row], *details(self)])
        return f"{text[0].upper()}{text[1:]}. That gives {totals_of(self, exposure_unit)}."

    def __repr__(self) -> str:
        return self.describe()

    def to_dict(self) -> dict[str, Any]:
        """Return the reading as plain data, which `json.dumps` can write.

        Returns
        -------
        dict
        """
        return {one.name: _plain(getattr(self, one.name)) for one in fields(self)}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Reading":
        """Return the reading that `to_dict` described.

        Parameters
        ----------
        data : mapping
            The result of `to_dict`.

        Returns
        -------
        Reading
        """
        try:
            reading = cls(**{name: _frozen(value) for name, value in data.items()})
            lists = [*reading.values.values(), *reading.keep.values(), *reading.left_out.values()]
            sound = (
                reading.row in ROWS
                and set(reading.columns.keys()) <= set(ROLES)
                and set(reading.values) <= set(MEANINGS)
                and set(reading.settings.keys()) <= set(SETTINGS)
                and all(map(_are_texts, [*lists, reading.phases, reading.headers]))
            )
            checks.counts("data", [reading.rows, reading.failures, reading.units])
            checks.positive("data", reading.exposure, or_zero=True)
        except (AttributeError, TypeError, ValueError):
            sound = False
        if not sound:
            raise InputError("must come from a reading's to_dict().", "data")
        return reading


def _are_texts(values: object) -> bool:
    return isinstance(values, tuple) and all(isinstance(one, str) for one in values)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        if all(isinstance(key, str) for key in value):
            return {key: _plain(own) for key, own in value.items()}
        return {"": _plain(list(value.items()))}  # JSON has no key for (unit, phase)
    if isinstance(value, tuple | list):
        return [_plain(one) for one in value]
    if isinstance(value, datetime.date):
        return str(value)
    return value.item() if isinstance(value, np.generic) else value


def _frozen(value: Any) -> Any:
    if isinstance(value, Mapping):
        if set(value) == {""} and isinstance(value[""], list):
            return dict(_frozen(value[""]))
        return {key: _frozen(own) for key, own in value.items()}
    return tuple(map(_frozen, value)) if isinstance(value, tuple | list) else value


def reading_of(chosen: Keywords) -> Reading:
    """Return the reading that a full set of choices makes, without its totals."""
    return Reading(
        chosen["row"],
        {role: chosen[role] for role in ROLES if chosen.get(role)},
        {meaning: tuple(chosen[meaning]) for meaning in MEANINGS if chosen.get(meaning)},
        {name: _frozen(chosen[name]) for name in SETTINGS if name in chosen},
        chosen.get("keep", {}),
        phases=tuple(chosen.get("phases", ())),
    )


def shown(texts: Any) -> str:
    return named(texts).replace("“”", "an empty cell")


def totals_of(reading: Reading, exposure_unit: str = "") -> str:
    failures = counted(reading.failures, "failure")
    if reading.row == "trial":
        return f"{failures} in {counted(reading.exposure, 'trial')}"
    total = amount(reading.exposure, exposure_unit, 6)
    exposure = total if exposure_unit else f"an exposure of {total}"
    return f"{failures} on {counted(reading.units, 'unit')}, in {exposure}"


def role_clause(role: str, header: Any, row: str) -> str:
    special = {
        ("time", "trial"): "number of trials",
        ("time", "total"): "exposure",
        ("entry", "spell"): "start of each period",
        ("suspension_count", "trial"): "number of passes",
        ("count", "life"): "number of equal lives",
    }
    label = special.get((role, row), {"count": "number of failures"}.get(role, roles.label(role)))
    if isinstance(header, tuple):
        return f"{named(header)} hold the year, month and day"
    return f"{quoted(header)} holds the {label}"


def value_clause(header: str, values: Mapping[str, Any]) -> str:
    own = {meaning: texts for meaning, texts in values.items() if meaning in MEANINGS and texts}
    if set(own) == {"failed", "ignore"}:
        if len(own["failed"]) <= len(own["ignore"]):
            return f"only rows with {shown(own['failed'])} in {quoted(header)} are failures"
        return f"rows with {shown(own['ignore'])} in {quoted(header)} are not failures"
    said = [
        f"{shown(texts)} {'marks' if len(texts) == 1 else 'mark'} {MEANINGS[meaning]}"
        for meaning, texts in own.items()
    ]
    return f"in {quoted(header)}, {listing(said)}"


def details(reading: Reading) -> list[str]:
    """Return a clause for each thing that the reading settles, beyond what a row is."""
    columns, settings = reading.columns, reading.settings
    found = [role_clause(r, h, reading.row) for r, h in columns.items() if r != "event"]
    if "event" in columns:
        found.append(value_clause(columns["event"], reading.values))
    found += [text for (name, value), text in _DETAILS.items() if settings.get(name) == value]
    if settings.get("exposure_sheet"):
        found.append(f"the exposure is on {quoted(settings['exposure_sheet'])}")
    if isinstance(period := settings.get("observed"), tuple) and all(period):
        found.append(f"each unit was watched from {period[0]} to {period[-1]}")
    if settings.get("unended"):
        found.append("a unit with no end stopped at its last row")
    if len(reading.phases) > 1:
        found.append(f"the phases come in the order {named(reading.phases)}")
    return found + [f"only {shown(own)} in {quoted(h)} count" for h, own in reading.keep.items()]
