"""The one question that a file raises if it does not prove its reading, as plain data."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.wording import counted, named, quoted, stated
from ..doubts import Answer, Doubt, Keywords
from ..files.sheet import as_text
from . import assembly, dated, periods
from .guessing.options import AGAINST, PLAIN, Option
from .guessing.search import Fit, Search
from .reading import ROLES, ROWS, Reading, role_clause, totals_of, value_clause
from .rows import END, FAILURE, IN_LOG, START
from .saved import finished

MOST_SHOWN = 8
_ROWS_SHOWN = 5
_NONE = {
    "unit": "no column names the units",
    "count": "each row counts once",
    "event": "every row is a failure",
    "time": "no column holds a time",
}
_SETTINGS = {
    ("times", "odometer"): "the times run on from phase to phase",
    ("counts", "cumulative"): "the count is a running total",
    ("gaps_from", "mode"): "a gap runs from the last row of its own mode",
    ("date_order", "serial"): "its numbers are Excel's day numbers",
}


@dataclass(frozen=True)
class Choice:
    """One answer: a reading, the keywords that choose it, and what it makes of the rows shown."""

    reading: Reading
    meaning: str
    keywords: Keywords
    counted: tuple[str, ...]
    in_days: bool  # whether its exposure is in days, worked out from dates


@dataclass(frozen=True)
class RowQuestion:
    """`rows` are a few of the file's, under `headers`. The likeliest of `choices` come first."""

    reasons: str
    keyword: str
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    numbers: tuple[int, ...]  # of those rows, in the file
    choices: tuple[Choice, ...]
    remedy: str
    narrower: tuple[Answer, ...]  # each leads to a question on the choices that are not shown

    def text(self, exposure_unit: str = "") -> str:
        """Return the question, with the totals of the two likeliest answers."""
        first, *others = (
            f"{one.meaning} ({totals_of(one.reading, exposure_unit)})" for one in self.choices[:2]
        )
        asked = f"Is it that {first}, or that {others[0]}?" if others else f"Is it that {first}?"
        return f"{self.reasons} {asked}"

    def as_doubt(self, *, in_use: bool) -> Doubt:
        answers = [
            Answer(one.meaning, one.keywords, totals_of(one.reading), in_use and not at)
            for at, one in enumerate(self.choices[:MOST_SHOWN])
        ]
        answers += self.narrower
        listed = "rw.readings lists every reading." if self.narrower else ""
        return Doubt(self.keyword, self.reasons, tuple(answers), f"{self.remedy} {listed}".strip())


def distinct(search: Search) -> list[Fit]:
    """Return each different result once for each kind of row, in the order in which to offer it.

    The best use of each kind of row, and of each column, comes before the lesser variations.
    """
    found: dict[Any, Fit] = {}
    for fit in search.ranked:
        found.setdefault((fit.cells.reading.row, fit.outcome), fit)
    fits, seen = list(found.values()), set[Any]()
    early: dict[int, Fit] = {}
    for trait, most in (("totals", 4), ("row", 6), ("event", MOST_SHOWN), ("totals", MOST_SHOWN)):
        for fit in fits:
            chosen = fit.path.chosen
            traits = {
                "totals": (fit.totals[::2], fit.history.grouped, fit.outcome[-2]),
                "row": (chosen["row"], bool(chosen["time"])),
                "event": chosen["event"],
            }
            if len(early) >= most or fit.path.standing == AGAINST:
                break
            if (trait, traits[trait]) not in seen and fit.cost < fits[0].cost + 3:
                early[id(fit)] = fit
                seen |= set(traits.items())
    return [*early.values(), *(fit for fit in fits if id(fit) not in early)]


def _decisive(search: Search, fit: Fit, forks: set[Any] | None) -> Iterator[Option]:
    """The choices that keywords must make, so that this reading is the only one left."""
    path = fit.path
    for at, (option, contested) in enumerate(zip(path.options, path.contested, strict=True)):
        disputed = contested and (forks is None or tuple(map(id, path.options[:at])) in forks)
        confirms = "row" in option.chosen and fit.exposure_is_assumed
        if option.standing != PLAIN or disputed or confirms:
            yield option


def _forks(search: Search) -> set[Any] | None:
    """The points at which the readings that fit part ways, or None if some were never tried."""
    taken: dict[Any, set[int]] = {}
    for fit in search.fits:
        ids = tuple(map(id, fit.path.options))
        for at, option in enumerate(fit.path.options):
            if option.standing != AGAINST:
                taken.setdefault(ids[:at], set()).add(ids[at])
    return {start for start, own in taken.items() if len(own) > 1}


def _clauses(option: Option, row: str) -> list[str]:
    chosen = option.chosen
    if option.meaning or "exposure_columns" in chosen:
        uses = [
            f"{quoted(header)} as the {role}"
            for header, role in chosen.get("exposure_columns", {}).items()
            if role not in ROLES[:2] and role != "variant"
        ]
        where = (
            quoted(chosen["exposure_sheet"]) if "exposure_sheet" in chosen else "the second table"
        )
        return [option.meaning or f"{where} gives the exposure, with {' and '.join(uses[:2])}"]
    found = [f"the data is on {quoted(chosen['sheet'])}"] if "sheet" in chosen else []
    for role in ROLES:
        if role == "event" and chosen.get(role):
            found.append(value_clause(chosen[role], chosen))
        elif chosen.get(role):
            found.append(role_clause(role, chosen[role], row))
        elif (
            role in chosen
            and role in _NONE
            and role != "time"
            and (option.standing != PLAIN or role == "event")
        ):
            found += [_NONE[role]] * (row in ("event", "gap", "life") or role != "event")
    found += [text for (name, value), text in _SETTINGS.items() if chosen.get(name) == value]
    if "observed" in chosen:
        found.append("each unit was watched from {} to {}".format(*chosen["observed"]))
    if "keep" in option.keywords:
        kept = [
            f"only {named(own)} in {quoted(h)} count" for h, own in chosen.get("keep", {}).items()
        ]
        found += kept or ["every failure counts"]
    if option.keywords.get("exposure_sheet") is False:
        found.append("no other sheet holds the exposure")
    return found


def _counted(fit: Fit, shown: list[int]) -> tuple[str, ...]:
    rows = fit.history.rows
    rows = rows[(rows["origin"] == IN_LOG) & np.isin(rows["row"], shown)]
    said: dict[int, list[str]] = {at: [] for at in shown}
    for at, kind, count, time in rows[["row", "kind", "count", "time"]].tolist():
        when = stated(float(f"{time:.6g}"))
        if kind == FAILURE and count and fit.cells.reading.row == "life":
            said[at].append(f"{counted(count, 'part')} that lasted {when}")
        elif kind == FAILURE and count:
            said[at].append(
                f"{counted(count, 'failure')} {'by' if fit.history.grouped else 'at'} {when}"
            )
        elif kind in (END, START):
            said[at].append(f"{counted(count, 'end' if kind == END else 'start')} at {when}")
    return tuple(", ".join(said[at]) or "no failure" for at in shown)


def _reasons(search: Search, fits: list[Fit], keywords: list[Keywords]) -> tuple[str, str]:
    """Return why the file does not prove its reading, and any advice that is no fixed answer."""
    best = fits[0]
    refusal = search.refusal()[1] if best.path.standing == AGAINST else search.header_refusal()
    found = [refusal.about(f"The {refusal.field}")] if refusal else []
    found += [one.why for one in best.path.options if one.standing != PLAIN or one.blind]
    for fit in fits[1:3]:
        own = (one for one in fit.path.options if one not in best.path.options)
        found += [one.why for one in own if fit.path.standing != AGAINST][:1]
    if keywords[0].get("exposure_sheet") is False and best.exposure_is_assumed:
        tried = (error for path, error in search.refusals if "exposure_columns" in path.chosen)
        found += [f"The table of exposure does not fit. {one.about('It')}" for one in tried][:1]
    remedy = ""
    if periods.is_pair(keywords[0].get("observed")):
        remedy = periods.HOW_TO_GIVE
    elif keywords[0].get("drop_outside"):
        remedy = "Otherwise correct the period."
    elif units := assembly.unended_units(best.history):
        found.append(f"The file does not say how long {units} ran in all.")
        remedy = (
            "A unit with no end is taken to have stopped at its last row. If it ran on, add an end "
            "row or give its exposure=."
        )
    elif best.exposure_is_assumed:
        units = named(best.history.started_at_zero)
        found.append(f"The file does not say where the odometer started for unit {units}.")
        remedy = "It is taken to start at 0. If it did not, add a row with the event “start”."
    if len({fit.cells.reading.row for fit in fits[:3]}) > 1 or not any(found):
        found.append("The file does not show what one row is.")
    return " ".join(dict.fromkeys(filter(None, found))), remedy


def _narrower(search: Search, fits: list[Fit]) -> tuple[Answer, ...]:
    """Return a keyword for each kind of row, or column of times, that has readings not shown."""
    rest = [fit.path.chosen for fit in fits[MOST_SHOWN:] if fit.path.standing != AGAINST]
    for name in ("row", "time", "event", "unit", "count"):
        if name not in search.given and len({str(fit.path.chosen[name]) for fit in fits}) > 1:
            break
    else:
        return ()
    found = list(dict.fromkeys(chosen[name] for chosen in rest))[:MOST_SHOWN]
    said = (
        ROWS[own] if name == "row" else role_clause(name, own, "") if own else _NONE[name]
        for own in found
    )
    return tuple(
        Answer(f"{text}, in some other way", {name: own})
        for text, own in zip(said, found, strict=True)
    )


def question_of(search: Search, *, complete: bool, most: int | None) -> RowQuestion:
    """`complete` says whether every open reading had been tried, and `most` limits the choices."""
    fits, forks = distinct(search), _forks(search) if complete else None
    table = fits[0].cells.table
    kinds = fits[0].cells.kinds
    firsts = np.unique(kinds, return_index=True)[1].tolist()
    shown = sorted([*dict.fromkeys([*firsts, *range(len(kinds))[:_ROWS_SHOWN]])][:_ROWS_SHOWN])
    rows_offered = {fit.cells.reading.row for fit in fits}
    choices, memo = [], dict[Any, Any]()
    for fit in fits[:most]:
        row = fit.cells.reading.row
        options = list(_decisive(search, fit, forks if fit.path.standing != AGAINST else None))
        keywords = {name: value for one in options for name, value in one.keywords.items()}
        keywords = {
            k: v for k, v in keywords.items() if k not in search.given or search.given[k] != v
        }
        if [column.header for column in fit.path.survey.headed["event"]] == [keywords.get("event")]:
            keywords = {k: v for k, v in keywords.items() if k != "event"} or keywords
        clauses = [text for one in options for text in _clauses(one, row)]
        if not clauses or len(rows_offered) > 1:
            clauses.insert(0, ROWS[row])
        counts = _counted(fit, shown) if fit.cells.table is table else ("",) * len(shown)
        in_days = dated.IN_DAYS in fit.cells.notes
        reading = finished(fit.cells, fit.history, fit.totals, memo)
        choices.append(
            Choice(reading, "; ".join(clauses), keywords or {"row": row}, counts, in_days)
        )
    reasons, remedy = _reasons(search, fits, [one.keywords for one in choices])
    first, *others = (one.keywords for one in choices[:2])
    differing = [
        k for own in (*others, first) for k in own if not others or first.get(k) != others[0].get(k)
    ]
    rows = tuple(tuple(as_text(column[at]) for column in table.columns) for at in shown)
    keyword = "observed" if "observed" in first else next(iter(differing), "row")
    return RowQuestion(
        reasons,
        keyword,
        tuple(table.headers),
        rows,
        tuple(table.numbers[shown].tolist()),
        tuple(choices),
        remedy,
        _narrower(search, fits),
    )
