"""The form that says how a source is read, and the reader's keywords that it stands for."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from ...core.errors import InputError
from ...io.doubts import Keywords
from ...io.kinds import COMMON_OPTIONS, KINDS
from ...io.study.entries import Entry
from ...io.tables import roles
from ...io.tables.words import listed
from ..framework.fields import Field, Quantity
from ..framework.scope import Scope

AUTO, NONE = "auto", "none"
UNSET = ("Auto", "Auto: none")  # what a menu shows when neither the user nor the file has set it
_COLUMNS = {
    "unit": "The column that names each vehicle, machine or other item.",
    "phase": "The column that names each period of testing, such as DT or OT.",
    "mode": "The column that says what failed.",
    "time": "The column that says when: hours, miles or a date.",
    "event": "The column that tells a failure from the end of a test.",
    "count": "The column that says how many failures or units a row stands for.",
    "variant": "The column that names each model or configuration.",
    "severity": "The column that classes each failure.",
    "end": "The column that repeats a unit's whole exposure on each of its rows.",
    "entry": "The column with each unit's age when watching began.",
    "earliest": "The column with the time at which each unit was last seen working.",
    "suspension_time": "A separate column for the times of units that had not failed.",
    "suspension_count": "A separate column for the number of units that had not failed.",
    "survivors": "In a life table, the column with the number of units still running.",
    "exposure": "The column with the hours or miles that were run.",
    "failures": "The column with the number of failures.",
    "fef": "The column with the share of each mode's rate that its fix removes.",
    "fixed_at": "The column with the test time at which each fix went in.",
    "fef_sd": "The column with each FEF's standard deviation.",
    "failures_after": "The column with each mode's failures since its fix.",
}
_RARE_COLUMNS = {"entry", "earliest", "suspension_time", "suspension_count", "survivors"}
_LABELS = {"unit": "Vehicle or unit", "fef_sd": "FEF's uncertainty"}


class _Menu(NamedTuple):
    """`choices` has the label of each of the keyword's values."""

    label: str
    help: str
    choices: Mapping[Any, str]
    folded: bool = True

    def entry(self, value: object) -> str:
        return {True: "yes", False: "no", ".": "point", ",": "comma"}.get(value, str(value))


_MENUS = {
    "row": _Menu(
        "One row is",
        "What a single row of the file stands for.",
        {
            "event": "A failure or an end",
            "gap": "A gap between events",
            "life": "One part's life",
            "spell": "A period up or down",
            "measurement": "A look at a unit",
            "interval": "A count of failures",
            "trial": "A trial or a batch",
            "total": "A group's totals",
        },
        folded=False,
    ),
    "spellings": _Menu(
        "“Pump” and “pump” are",
        "Whether names that differ only in case or spacing are one name.",
        {"same": "The same", "different": "Different"},
    ),
    "times": _Menu(
        "The times are",
        "What each number in the time column is counted from.",
        {
            "cumulative": "Since the phase began",
            "gaps": "Gaps between failures",
            "odometer": "Odometer readings",
            "lifetimes": "One lifetime a row",
            "ages": "Ages, watched in windows",
        },
    ),
    "gaps_from": _Menu(
        "A gap runs from",
        "Which earlier failure of the unit each gap is counted from.",
        {"unit": "Any mode", "mode": "The same mode"},
    ),
    "counts": _Menu(
        "A count is of failures",
        "When the failures that a row counts came.",
        {"exact": "At that time", "interval": "Since the row before", "cumulative": "So far"},
    ),
    "cumulative": _Menu(
        "Running totals",
        "Which columns add up from row to row.",
        {"neither": "None", "exposure": "The exposure", "both": "Exposure and failures"},
    ),
    "date_order": _Menu(
        "Dates are written",
        "The order of a date such as 01/02/24.",
        {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first", "serial": "As day numbers"},
    ),
    "drop_outside": _Menu(
        "Outside the period",
        "What to do with a failure that is dated outside the period watched.",
        {True: "Leave it out"},
    ),
    "percent": _Menu(
        "A bare FEF is",
        "How to read an FEF that has no % sign.",
        {False: "A fraction", True: "A percentage"},
        folded=False,
    ),
    "blank_is_zero": _Menu(
        "An empty count is", "What an empty cell for failures means.", {True: "No failures"}
    ),
    "durations": _Menu(
        "12:30 is", "Say so if it is not a time of day.", {True: "Twelve and a half hours"}
    ),
    "decimal": _Menu(
        "Decimal mark",
        "The mark that the file has before its decimals.",
        {".": "Point: 1,234.5", ",": "Comma: 1.234,5"},
        folded=False,
    ),
}


def _list(name: str, label: str, help: str, empty: str = "auto", *, folded: bool = True) -> Field:
    help = f"{help} Put commas between several."
    return Field(label, help, name, "text", placeholder=empty, folded=folded)


_LISTS = (
    _list("censored", "An end is marked", "Its value in the event column.", folded=False),
    _list("failed", "A failure is marked", "Its value in the event column."),
    _list("left_censored", "Failed earlier is marked", "For a unit found failed at an inspection."),
    _list("ignore", "Other work is marked", "For rows that are not failures, such as services."),
    _list("down", "Repair is marked", "For a period in which a unit was down after a failure."),
    _list("phases", "Phases, in order", "List every phase, the earliest first.", folded=False),
)
_EACH = Field(
    "Each ran",
    "If every unit's phase was as long.",
    "exposure",
    quantity=Quantity.EXPOSURE,
    placeholder="as in the data",
)
_ENCODING = Field(
    "Text encoding",
    "Such as cp1252, if accents look wrong.",
    "encoding",
    "text",
    placeholder="auto",
)


def _menu(
    name: str, label: str, help: str, options: Mapping[str, str], *, folded: bool = False
) -> Field:
    choices = {AUTO: "Auto", **options}
    return Field(
        label, help, name, "choice", default=AUTO, compact=True, options=choices, folded=folded
    )


def _named(names: Sequence[str]) -> dict[str, str]:
    """Prefixed, since a column may be called "auto"."""
    return {f":{name}": name for name in names}


def column_menu(
    name: str, label: str, help: str, headers: Sequence[str], auto: str = "Auto"
) -> Field:
    return _menu(name, label, help, {AUTO: auto, NONE: "None", **_named(headers)})


def column_in(entry: str) -> str | bool:
    """Return the keyword's value for a choice of sheet or of column."""
    return entry != NONE and entry.removeprefix(":")


def as_chosen(offered: Iterable[Field], scope: Scope) -> list[Field]:
    """Return the fields of the form. A choice that this file lacks stays on its menu."""
    found = []
    for one in offered:
        chosen = entry.text if (entry := scope.own(one.name)) else ""
        lost = {chosen: f"{chosen[1:]} (not in this file)"} if chosen.startswith(":") else {}
        found.append(replace(one, form="mapping", options={**one.options, **lost, **one.options}))
    return found


def typed(offered: Iterable[Field], scope: Scope, exposure_unit: str) -> dict[str, Any]:
    """Return the value of each field that can be read."""
    found = {}
    for one in offered:
        with suppress(InputError):  # which is reported when the part reads its fields
            entry = scope.own(one.name) or Entry(one.text(one.default))
            found[one.name] = one.parse(entry.text, entry.decimal, exposure_unit)
    return found


def fields(
    kind: str, sheets: Sequence[str], headers: Sequence[str], used: Mapping[str, str]
) -> list[Field]:
    """`used` is the column that each role was given, which its automatic choice names."""
    wanted, result = (*KINDS[kind].options, *COMMON_OPTIONS), []
    if sheets and sheets != [""]:
        result.append(_menu("sheet", "Sheet", "The sheet that holds the data.", _named(sheets)))
    if len(sheets) > 1 and "exposure_sheet" in wanted:
        help = "The sheet with each unit's exposure, or its period watched."
        options = {NONE: "None", **_named(sheets)}
        result.append(_menu("exposure_sheet", "Exposure sheet", help, options))
    for role in KINDS[kind].roles:
        label = _LABELS.get(role, roles.label(role).replace("_", " "))
        auto = f"Auto: {used.get(role, 'none')}" if used else "Auto"
        menu = column_menu(role, label[0].upper() + label[1:], _COLUMNS[role], headers, auto)
        result.append(replace(menu, folded=role in _RARE_COLUMNS and role not in used))
    for name, one in _MENUS.items():
        if name in wanted:
            options = {one.entry(value): text for value, text in one.choices.items()}
            result.append(_menu(name, one.label, one.help, options, folded=one.folded))
    return [*result, *(field for field in (*_LISTS, _EACH) if field.name in wanted), _ENCODING]


def keywords(kind: str, entries: Mapping[str, Any]) -> dict[str, Any]:
    """Return those that the user has set, of the ones that this kind of data takes."""
    given: dict[str, Any] = {}
    for field in fields(kind, ["", ""], [], {}):
        name, entry = field.name, entries.get(field.name)
        if entry in ("", None) or (field.kind == "choice" and entry == AUTO):
            continue
        if field in _LISTS:
            values = [part.strip() for part in next(csv.reader([entry], skipinitialspace=True))]
            given[name] = values[0] if len(values) == 1 and name != "phases" else values
        elif name in _MENUS:
            menu = _MENUS[name]
            given[name] = next(value for value in menu.choices if menu.entry(value) == entry)
        elif field.kind == "choice":
            given[name] = column_in(entry)
        elif field.kind == "text" or not isinstance(entry, str):  # not another kind's column
            given[name] = entry
    return given


def names() -> set[str]:
    """Return the name of every field that any kind of data has."""
    return {one.name for kind in KINDS for one in fields(kind, ["a", "b"], [], {})}


def entries(given: Keywords) -> dict[str, str]:
    """Return what to type in the form for the keywords of an answer."""
    texts = {}
    for name, value in given.items():
        if name in _MENUS:
            texts[name] = _MENUS[name].entry(value)
        elif any(name == field.name for field in _LISTS):
            csv.writer(line := io.StringIO(), lineterminator="").writerow(listed(value))
            texts[name] = line.getvalue()
        else:
            texts[name] = NONE if value is False else f":{value}"
    return texts
