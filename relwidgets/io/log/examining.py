"""All that can be said of a source: its log, its reading, and whatever must still be asked."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...core import checks
from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.wording import quoted
from ..doubts import Doubt, Keywords, Question, Understood
from ..tables import dates, opening, roles, words
from ..tables.table import FileTable
from . import assembly, clocks, phases, saved
from .cells import Cells
from .guessing.options import AGAINST
from .guessing.search import Search, totals_in
from .question import MOST_SHOWN, RowQuestion, distinct, question_of
from .reading import ROLES, ROWS, Reading
from .rows import History

_CHOICES = {
    "row": tuple(ROWS),
    "times": clocks.CLOCKS,
    "gaps_from": ("unit", "mode"),
    "counts": clocks.COUNTS,
    "date_order": (*dates.ORDERS, "serial"),
}
_SWITCHES = ("drop_outside", "blank_is_zero", "durations")


@dataclass(frozen=True)
class Examined:
    """A source under its likeliest reading.

    Attributes
    ----------
    question : RowQuestion or None
        What must be asked, if the file does not prove that reading.
    is_guess : bool
        Whether the reading is too much of a guess to be used with a mere warning.
    doubts : tuple of Doubt
        Any further questions, on the order of the phases and the spelling of names.
    """

    log: FailureLog
    reading: Reading
    cells: Cells
    history: History
    doubts: tuple[Doubt, ...]
    question: RowQuestion | None = None
    is_guess: bool = False


def _checked(given: Keywords) -> dict[str, Any]:
    """The keywords that were given, in the forms that the rest of the reader takes."""
    # An iterator could be read only once, and the keywords are read for each reading.
    found = {k: list(v) if hasattr(v, "__next__") else v for k, v in given.items() if v is not None}
    for name in _SWITCHES:
        if not checks.flag(name, found.get(name, False)):
            found.pop(name, None)
    for name in _CHOICES.keys() & found.keys():
        checks.choice(name, found[name], _CHOICES[name])
    for name in ("exposure", "observed"):
        own = found.get(name)
        if isinstance(own, list) and own and isinstance(own[0], FileTable):
            found |= {"second_tables": found.pop(name), "second_source": name}
    for name in ("exposure", "observed", "usage", "spellings", "exposure_columns"):
        if isinstance(found.get(name), Mapping):
            found[name] = dict(found[name])
    if not isinstance(found.get("exposure_sheet", ""), str | bool):
        raise InputError("must be the name of a sheet, or False.", "exposure_sheet")
    if not isinstance(found.get("exposure_columns", {}), dict):
        raise InputError("must map each header to its role.", "exposure_columns")
    if isinstance(spellings := found.get("spellings", "same"), dict):
        found["spellings"] = {str(old): str(new) for old, new in spellings.items()}
    else:
        checks.choice("spellings", spellings, ("same", "different"))
    if "phases" in found:
        order = found["phases"]
        if not isinstance(order, list | tuple) or len(set(map(str, order))) < max(len(order), 1):
            raise InputError("must list the phases in order, each once.", "phases")
        found["phases"] = tuple(map(str, order))
    if "reading" in found:
        checks.instance("reading", found["reading"], Reading)
    for role in ROLES:
        if not isinstance(own := found.get(role, ""), str | bool) and not (
            role == "time" and isinstance(own, tuple | list)
        ):
            found[role] = str(own)  # a DataFrame's column may be named by a number
    return found


def examine(tables: list[FileTable], keywords: Keywords, *, every: bool = True) -> Examined:
    """Read tables that are already open. A second source is given as its list of tables.

    Unless `every` is set, a question holds only the few choices that a message can show.
    """
    given = _checked(keywords)
    if "reading" in given:
        return _examined(tables, *saved.applied(tables, given["reading"], given), [])
    search = Search(tables, given)
    search.run(against=False)
    complete, proved = search.tried_all_open, search.is_proved()
    if not search.fits:
        _keep_other_senses(search)
    best = search.ranked[0]
    notes = [one.note for one in best.path.options if one.note]
    examined = _examined(tables, best.cells, best.history, notes)
    if proved:
        return examined
    blind = best.path.standing == AGAINST or any(one.blind for one in best.path.options)
    blind = blind or search.header_refusal() is not None
    if every and best.path.standing != AGAINST:
        search.run(against=True)
    question = question_of(search, complete=complete, most=None if every else MOST_SHOWN)
    return replace(examined, question=question, is_guess=blind)


def _keep_other_senses(search: Search) -> None:
    """Where nothing open fits, offer only other senses of the same columns, or else refuse.

    A reading that left out the column with the fault would only hide that fault.
    """
    refused, error = search.refusal()
    if refused and error.field is None:
        search.run(against=True)
        same = [key for key in (*ROLES, "exposure_columns") if key in refused.chosen]
        search.fits = [
            fit
            for fit in search.fits
            if all(fit.path.chosen.get(key, False) == refused.chosen[key] for key in same)
            and fit.path.chosen.get("ignore") == refused.chosen.get("ignore")
        ]
    if not search.fits:
        raise error


def _examined(
    tables: list[FileTable], cells: Cells, history: History, notes: list[str]
) -> Examined:
    table, second, reading = cells.table, cells.second, cells.reading
    found = {role: cells[role] for role, h in reading.columns.items() if isinstance(h, str)}
    others = [*reading.keep, *words.listed(reading.columns.get("time")), cells.setting("usage")]
    others += cells.setting("observed") if isinstance(cells.setting("observed"), tuple) else []
    found |= {c.header: c for h in others if isinstance(h, str) and (c := table.named(h))}
    notes = [*table.notes, *notes, *roles.describe(table, found), *opening.note_duplicates(table)]
    notes += opening.unread(tables, table, second)
    if second:
        place = quoted(second.sheet) if second.sheet else "the second table"
        used = {h: c for h in cells.setting("exposure_columns") if (c := second.named(h))}
        notes += [f"The exposure is from {place}.", *second.notes, *roles.describe(second, used)]
    cells = replace(cells, notes=[*notes, *cells.notes])
    order, unordered = phases.order_of(cells, history)
    doubts = tuple(filter(None, [unordered, assembly.spelling_doubt(cells)]))
    log = assembly.assemble(cells, history, order)
    reading = saved.finished(cells, history, totals_in(history), {})
    return Examined(log, reading, cells, history, doubts)


def log_from(tables: list[FileTable], given: Keywords) -> Understood[FailureLog]:
    """Return the log with a caution for each doubt, or raise the question if it is a guess."""
    examined = examine(tables, given, every=False)
    doubts = examined.doubts
    if examined.question:
        doubt = examined.question.as_doubt(in_use=not examined.is_guess)
        if examined.is_guess:
            raise Question(doubt.problem, doubt.keyword, doubt.answers, doubt.remedy)
        doubts = (doubt, *doubts)
    log = replace(examined.log, cautions=tuple(doubt.caution for doubt in doubts))
    columns = {
        role: ", ".join(map(str, words.listed(h))) for role, h in examined.reading.columns.items()
    }
    return Understood(log, columns, doubts)


def readings_from(tables: list[FileTable], keywords: Keywords) -> list[Reading]:
    given = _checked(keywords)
    if "reading" in given:
        return [examine(tables, keywords).reading]
    search = Search(tables, given)
    search.run(against=False)
    if search.fits:
        search.run(against=True)
    else:
        _keep_other_senses(search)
    fits, memo = distinct(search), dict[Any, Any]()
    first, *others = (saved.finished(one.cells, one.history, one.totals, memo) for one in fits)
    doubt = phases.order_of(fits[0].cells, fits[0].history)[1]
    orders = [tuple(answer.keywords["phases"]) for answer in doubt.answers[1:]] if doubt else []
    return [first, *(replace(first, phases=order) for order in orders), *others]
