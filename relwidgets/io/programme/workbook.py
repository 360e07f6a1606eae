"""What a review needs of a workbook beyond its log: ids, dates, downtimes, months and fixes."""

import datetime
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from ...core.programme.records import Records
from ...core.wording import likeness, named, quoted
from ..doubts import Keywords, Question
from ..files.sheet import Column, as_text
from ..log import assembly, examining, exposure
from ..log.examining import Examined
from ..log.reading import Reading
from ..log.rows import IN_LOG
from ..tables import dates, headers, opening, roles
from ..tables.numbers import Numbers
from ..tables.table import FileTable

OWN_COLUMNS = {
    "id": r"^(tir|id|incident|report|ticket|wo|work order|no|number)( (id|no|number))?$",
    "date": r"\bdate\b",
    "repair": r"\b(repair|ttr|mttr)\b",
    "delay": r"\b(aldt|delay|ldt|waiting)\b|^aldt",
}
_IN_HOURS = {"minutes": (r"min(ute)?s?", 1 / 60), "days": (r"days?", 24.0)}
_OF_FIXES = headers.Vocabulary({role: headers.MODES[role] for role in ("mode", "fef")})
_OF_THE_LOG_ALONE = re.compile("Columns (of .* )?not used|Not read")
_HOLDS = {"id": "ids", "date": "dates", "repair": "repair times", "delay": "delays"}


def _own(
    table: FileTable, role: str, given: Keywords, fits: Callable[[Column], bool]
) -> Column | None:
    if given.get(role) is not None:
        return None if given[role] is False else roles.named_column(table, role, given[role])
    pattern = re.compile(OWN_COLUMNS[role])
    found = [c for c in table.columns if pattern.search(headers.words(c.header)) and fits(c)]
    if len(found) > 1:
        names = named(column.header for column in found)
        problem = f"The columns {names}{table.place} could each be the {role}."
        raise InputError(problem, role, f"Name it with {role}=.")
    return found[0] if found else None


def for_next(reading: Reading, *, ordered: bool) -> Reading:
    """Return the reading for a later workbook. Unless `ordered`, the dates place any new phase."""
    # An incident with no usage is let through, to be refused by its row as on a first reading.
    settings = {**reading.settings, "unended": True}
    return replace(reading, settings=settings, phases=reading.phases if ordered else ())


def examined(tables: list[FileTable], keywords: Keywords) -> Examined:
    """Read the incidents and the usage as a log in which every row counts."""
    fixed = {} if keywords.get("reading") else {"event": False, "count": False, "row": "event"}
    log_keywords = {k: v for k, v in keywords.items() if k not in OWN_COLUMNS and v is not None}
    return examining.examine(tables, fixed | log_keywords)


def proved(found: Examined) -> Reading:
    """Return the reading, or refuse a workbook that leaves any doubt."""
    cells, history = found.cells, found.history
    if cells.second is None:
        if found.question:
            problem = f"The usage of each unit was not found. {found.question.reasons}"
            raise InputError(problem, "sheet", "Name the sheets with sheet= and exposure_sheet=.")
        raise InputError("The workbook needs a sheet with each unit's usage in each phase.")
    if history.unended.any():
        rows = history.rows[history.unended[history.rows["series"]]]
        raise InputError(
            f"There is no usage for {assembly.unended_units(history)}, which has an incident in "
            f"{cells.locate(rows[rows['origin'] == IN_LOG])}."
        )
    doubts = [found.question.as_doubt(in_use=False)] if found.question else []
    for doubt in (*doubts, *found.doubts):
        raise Question(doubt.problem, doubt.keyword, doubt.answers, doubt.remedy)
    settings = {name: one for name, one in found.reading.settings.items() if name != "unended"}
    return replace(found.reading, settings=settings)


def _hours(header: str) -> tuple[float, str]:
    """Return the hours in one of a column's units, which only its header can show."""
    for unit, (form, hours) in _IN_HOURS.items():
        if any(
            re.fullmatch(form, word, re.I) for word in re.findall("[A-Z]?[a-z]+|[A-Z]+", header)
        ):
            return hours, f", in {unit}{' of 24 hours' if unit == 'days' else ''}"
    return 1.0, ", in hours"


def records_of(tables: list[FileTable], found: Examined, given: Keywords) -> Records:
    cells, history, table = found.cells, found.history, found.cells.table
    if (column := _own(table, "id", given, lambda _: True)) is None:
        problem = f"No column{table.place} holds each incident's id, by which months are matched."
        raise InputError(problem, "id", "Head one “ID”, or name it with id=.")
    ids = opening.names(table, column)
    table.refuse(pd.Index(ids).duplicated(), column, "is the id of an earlier incident too.")
    rows = history.failures[np.argsort(history.failures["row"])]
    if len(rows) != len(ids):
        raise InputError("Every row of the incidents must count once. Leave out event= and count=.")
    series, variants = (
        history.series,
        np.where(history.series.variant == "", "all", history.series.variant),
    )
    order = found.reading.settings.get("date_order")
    day = _own(table, "date", given, dates.holds_dates)
    days = np.floor(dates.read_dates(table, [day], order, [False])[0]) if day else np.nan
    incidents = pd.DataFrame(
        {
            "unit": series.unit[rows["series"]],
            "variant": variants[rows["series"]],
            "phase": series.phase[rows["series"]],
            "mode": np.where(rows["mode"] == 0, assembly.UNSPECIFIED, cells.modes[1][rows["mode"]]),
            "day": days,
        },
        pd.Index(ids),
    )
    said = {"id": quoted(column.header)} | ({"date": quoted(day.header)} if day else {})
    for role in ("repair", "delay"):
        incidents[role] = np.nan
        if own := _own(table, role, given, roles.has_numbers):
            hours, unit = _hours(own.header)
            numbers = Numbers.given(table, [own], found.reading.settings)
            incidents[role] = hours * numbers.read(own, optional=True)
            said[role] = quoted(own.header) + unit
    if day:
        at = np.lexsort((rows["time"], incidents["day"], rows["series"]))
        falls = (np.diff(rows["time"][at]) < 0) & (np.diff(rows["series"][at]) == 0)
        problem = "is below that unit's reading at an earlier incident."
        table.refuse(np.isin(np.arange(len(ids)), at[1:][falls]), cells["time"], problem)
    usage = {"unit": series.unit, "variant": variants, "phase": series.phase}
    used = pd.DataFrame(usage | {"exposure": history.exposure})
    by_month = _by_month(found)
    others = [one for one in tables if one is not table and one is not cells.second]
    listed = list(filter(_lists_fixes, others))
    fixes = _fixes(listed, incidents, found.reading)
    if len(fixes) and (by_month.empty or day is None):
        raise InputError("To judge the fixes, each incident needs a date, and the usage a month.")
    return Records(
        incidents,
        pd.DataFrame({one.header: one.map(as_text) for one in table.columns}, incidents.index),
        used,
        by_month,
        fixes,
        # A phase that is listed and has not yet begun is not the latest.
        tuple(p for p in found.log.phases if used["exposure"][used["phase"] == p].sum() > 0),
        (
            # The log's reader knows nothing of the columns and the table that were read here.
            *(note for note in found.log.notes if not _OF_THE_LOG_ALONE.match(note)),
            " ".join(f"The {_HOLDS[role]} are in {text}." for role, text in said.items()),
            *(f"The fixes are from {one.title}." for one in listed),
            *(f"Nothing was read from {one.title}." for one in others if one not in listed),
        ),
    )


def _by_month(found: Examined) -> pd.DataFrame:
    table, owners = exposure.second_columns(found.cells)
    own = {role: c for role, c in owners[""].items() if role in exposure.MEASURES}
    days = next((d for c in table.columns if (d := dates.month_or_day(c)) is not None), None)
    if days is None or np.isnan(days).any() or set(own) not in ({"exposure"}, {"start", "end"}):
        return pd.DataFrame({"first": [], "last": [], "exposure": []})
    numbers = Numbers.given(table, own.values(), found.reading.settings)
    read: dict[str, Floats] = {role: numbers.read(column) for role, column in own.items()}
    lengths = read["exposure"] if "exposure" in read else read["end"] - read["start"]
    by_day = pd.Series(lengths).groupby(days).sum()
    firsts = [datetime.date.fromordinal(int(day)).replace(day=1) for day in by_day.index]
    lasts = [(first + datetime.timedelta(31)).replace(day=1) for first in firsts]
    edges = {"first": firsts, "last": lasts}
    ordinals = {name: [day.toordinal() for day in each] for name, each in edges.items()}
    return pd.DataFrame({**ordinals, "exposure": by_day.to_numpy()})


def _lists_fixes(table: FileTable) -> bool:
    named_so = opening.has(table, _OF_FIXES, "fef") or re.search("fix|correct", table.sheet, re.I)
    return bool(named_so and len(table.numbers) and not table.hidden)


def _fixes(found: list[FileTable], incidents: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    if not found:
        return pd.DataFrame({"mode": [], "day": [], "fef": []})
    table = found[0]
    own, dated = roles.assign(table, _OF_FIXES), list(filter(dates.holds_dates, table.columns))
    if same := table.named(str(reading.columns.get("mode"))):
        own = {**own, "mode": same}
    dated = [one for one in dated if re.search("install|fitted|embod", one.header, re.I)] or dated
    if "mode" not in reading.columns:
        raise InputError("The workbook lists fixes, so the incidents need their modes.", "mode")
    if len(found) > 1 or "mode" not in own or len(dated) != 1:
        raise InputError(
            f"The fixes need one table, with a column headed {quoted(reading.columns['mode'])} and "
            f"one of dates headed “Installed”: see {table.title}."
        )
    spelt = {likeness(mode): mode for mode in incidents["mode"].unique()}
    modes = [spelt.get(likeness(name)) for name in opening.names(table, own["mode"])]
    unknown = np.array([mode is None for mode in modes])
    table.refuse(unknown, own["mode"], "is a mode that no incident has.")
    fefs = np.full(len(modes), np.nan)
    if column := own.get("fef"):
        fefs = Numbers.given(table, [column], {}).read(column, optional=True, percents=True)
        fefs = np.where(column.where(lambda text: text.endswith("%")), fefs / 100, fefs)
        table.refuse(fefs > 1, column, f"is an FEF above 1. Write 0.7 or {quoted('70%')}.")
    days = np.floor(dates.read_dates(table, dated, reading.settings.get("date_order"), [False])[0])
    fixes = pd.DataFrame({"mode": modes, "day": days, "fef": fefs})
    twice = fixes.duplicated(["mode", "day"]).to_numpy()
    table.refuse(twice, own["mode"], "has another fix on the same day. List it once.")
    return fixes
