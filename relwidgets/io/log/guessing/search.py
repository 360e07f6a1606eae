"""Trying a table's possible readings, likeliest first, and keeping those that its parser takes."""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count

import numpy as np

from ....core.caching import cached_property
from ....core.errors import InputError
from ....core.wording import named, quoted
from ...doubts import Keywords, Question
from ...files.sheet import as_text
from ...tables import dates, headers, hints
from ...tables.table import FileTable
from .. import filters, parsers
from ..cells import Cells
from ..reading import SETTINGS, reading_of
from ..rows import History
from . import columns, row_kinds, shape, sheets, times, values
from .options import AGAINST, OPEN, PLAIN, Option
from .survey import Survey, numbers_in, numbers_the_rows

_EXTRAS = ("earliest", "entry", "suspension_time", "suspension_count", "survivors", "end")
# Each step may rest on those before it: end rows show the units, and units show what a row is.
_STEPS: tuple[Callable[[Survey, Keywords], list[Option]], ...] = (
    times.time,
    values.event,
    columns.unit,
    columns.phase,
    columns.count,
    sheets.exposure,
    row_kinds.row,
    *(partial(columns.extra, role) for role in _EXTRAS),
    values.scores,
    *(partial(columns.labels, role=role) for role in ("mode", "variant", "severity")),
    times.period,
)
_COST_AGAINST = 2.5
_MOST_TRIED, _LEAST_TRIED, _MOST_ROWS_TRIED = 1200, 12, 1_500_000


@dataclass(frozen=True)
class Path:
    """Some choices towards a reading. `contested` says of each whether another was as possible."""

    survey: Survey
    chosen: Keywords
    options: tuple[Option, ...]
    contested: tuple[bool, ...]
    cost: float

    def then(self, option: Option, *, contested: bool) -> "Path":
        cost = self.cost + option.cost + _COST_AGAINST * (option.standing == AGAINST)
        chosen = {**self.chosen, **option.chosen}
        return Path(
            self.survey, chosen, (*self.options, option), (*self.contested, contested), cost
        )

    @property
    def standing(self) -> int:
        return max(option.standing for option in self.options)


def totals_in(history: History) -> tuple[int, int, float]:
    """Return the failures, the units and the exposure."""
    names = history.series.unit[history.weights > 0]
    units = int(history.weights.sum()) if names[0] == "" else len(set(names))
    exposure = float(f"{history.exposure @ history.weights:.12g}")
    return int(history.failures["count"].sum()), units, exposure


@dataclass(frozen=True)
class Fit:
    """A reading that its parser took."""

    path: Path
    cells: Cells
    history: History

    @cached_property
    def totals(self) -> tuple[int, int, float]:
        return totals_in(self.history)

    @cached_property
    def outcome(self) -> tuple[object, ...]:
        """Enough of the result to tell two readings apart."""
        failures, windows = self.history.failures, self.history.windows
        earliest = np.where(
            failures["earliest"] < failures["time"], failures["time"] - failures["earliest"], 0
        )
        sums = (failures["time"] @ failures["count"], earliest.sum(), windows["entry"].sum())
        return *self.totals, self.history.grouped, *(f"{own:.9g}" for own in sums)

    @property
    def exposure_is_assumed(self) -> bool:
        history = self.history
        stated = "exposure" in self.path.chosen or self.path.chosen.get("end")
        unended = (history.unended & (history.weights > 0)).any()
        return bool(unended or (history.started_at_zero and not stated))

    @cached_property
    def cost(self) -> float:
        """Where headers say nothing, a reading that explains more of the columns is likelier."""
        survey, chosen, cost = self.path.survey, self.path.chosen, self.path.cost
        if chosen["row"] in ("life", "trial", "total") and chosen.get("ignore"):
            cost += 0.7  # whole rows would be in the file for nothing
        closed = chosen["row"] == "event" and chosen["unit"] and chosen.get("censored")
        if (
            closed
            and 1 < len(self.history.series) < survey.size - 1
            and not self.exposure_is_assumed
        ):
            cost -= 1.2  # a value that is on each unit's last row, and no other, is seldom chance
        if survey.headed["time"]:
            return cost
        if chosen["row"] == "trial" and chosen.get("suspension_count") and not chosen["time"]:
            sizes = self.history.rows["time"]
            cost -= 0.9 + 1.5 * bool(len(sizes) > 2 and np.ptp(np.diff(sizes, prepend=0)) == 0)
        unused = [c for c in survey.free(chosen) if not hints.is_aside(c.header)]
        unused = [c for c in unused if not numbers_the_rows(c) and not dates.holds_dates(c)]
        return cost + 0.8 * len(unused) + 0.2 * self.exposure_is_assumed


@dataclass
class Search:
    """`refusals` holds each path that was refused, with the reason."""

    tables: list[FileTable]
    given: Keywords
    fits: list[Fit] = field(default_factory=list)
    refusals: list[tuple[Path, InputError]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._numbers, self._left = count(), _MOST_TRIED
        self._waiting: list[tuple[bool, float, int, Path]] = []
        found = sheets.logs(self.tables, self.given)
        self._first_table = found[0][0]
        for table, option in found:
            rows = len(table.numbers)
            self._left = min(self._left, max(_LEAST_TRIED, _MOST_ROWS_TRIED // rows))
            try:
                survey = self._survey(table)
            except InputError:
                if len(found) == 1:
                    raise
                continue
            fixed = {k: v for k, v in survey.given.items() if k in (*SETTINGS, "keep", "phases")}
            self._add(Path(survey, fixed, (), (), 0.0).then(option, contested=len(found) > 1))
        if not self._waiting:
            self._survey(found[0][0])
        self._budget = self._left

    def _survey(self, table: FileTable) -> Survey:
        survey = Survey(self.tables, table, self.given)
        keep = filters.checked(table, self.given.get("keep", {}))
        if "severities" in self.given:
            if not (own := survey.headed["severity"]):
                raise InputError("The log has no severities.", "severities")
            keep |= filters.checked(table, {own[0].header: self.given["severities"]}, "severities")
        if keep:
            survey = Survey(self.tables, table, {**self.given, "keep": keep})
        _refuse_right_truncation(survey)
        return survey

    def _add(self, path: Path) -> None:
        # Of paths that cost the same, the one that is nearest to a reading goes first.
        number = next(self._numbers) - len(path.options) * 10**9
        heapq.heappush(self._waiting, (path.standing == AGAINST, path.cost, number, path))

    @property
    def tried_all_open(self) -> bool:
        """Whether every reading that goes against nothing plain has been tried."""
        return not self._waiting or self._waiting[0][0]

    def run(self, *, against: bool) -> None:
        """Try the readings that are plain or open, and then if asked those that are not."""
        if against:  # they have a budget of their own, and are now tried in order of cost alone
            self._left = self._budget // 3
            self._waiting = sorted((False, *rest) for _, *rest in self._waiting)  # type: ignore[misc]
        while self._waiting and self._left > 0 and (against or not self.tried_all_open):
            path = heapq.heappop(self._waiting)[-1]
            try:
                for child in self._advance(path):
                    self._add(child)
            except InputError as error:
                if isinstance(error, shape.Slip) and path.cost == 0:
                    raise InputError(error.reason, error.field, error.hint) from None
                self.refusals.append((path, error.with_traceback(None)))
                self._left -= len(path.options) <= len(_STEPS)

    def _advance(self, path: Path) -> Iterator[Path]:
        """Yield the paths that lead on from this one, or try it if it is a whole reading."""
        while (depth := len(path.options) - 1) < len(_STEPS):
            options = _STEPS[depth](path.survey, path.chosen)
            contested = sum(one.standing != AGAINST for one in options) > 1
            children = [path.then(one, contested=contested) for one in options]
            if len(children) != 1 or children[0].cost > path.cost:
                yield from children
                return
            path = children[0]
        self._left -= 1
        reading, table = reading_of(path.chosen), path.survey.table
        cells = Cells(
            table, reading, sheets.second_table(self.tables, table, path.chosen, self.given)
        )
        try:
            self.fits.append(Fit(path, cells, parsers.parse(cells)))
        except Question as question:  # such as which mark is the decimal one
            new = [
                a for a in question.doubt.answers if not a.keywords.items() <= path.chosen.items()
            ]
            if not new:
                raise
            for answer in new:
                option = Option(answer.keywords, 0.01, OPEN, True, question.reason)
                yield path.then(replace(option, meaning=answer.meaning), contested=True)

    @property
    def ranked(self) -> list[Fit]:
        return sorted(self.fits, key=lambda fit: (fit.path.standing == AGAINST, fit.cost))

    def refusal(self) -> tuple[Path | None, InputError]:
        """Return why no reading fits: the likeliest path, and the reason that it was refused."""
        timed = [own for own in self.refusals if own[0].chosen.get("time") or "row" in self.given]
        if found := timed or [own for own in self.refusals if "time" not in own[0].chosen]:
            return min(found, key=lambda own: (own[0].standing == AGAINST, own[0].cost))
        table = self._first_table
        problem = f"No column{table.place} holds the time. The columns are {named(table.headers)}."
        return None, InputError(problem, "time", "Name it with time=.")

    def header_refusal(self) -> InputError | None:
        """Return why the reading that the headers suggest was refused, if it was."""
        if any(fit.path.cost == 0 for fit in self.fits):
            return None
        found = (e for path, e in self.refusals if path.cost == 0 and path.survey.headed["time"])
        return next(found, None)

    def is_proved(self) -> bool:
        """Whether one reading is plain throughout, states its exposure, and has no rival."""
        fits = [fit for fit in self.ranked if fit.path.standing != AGAINST]
        if not fits or fits[0].path.standing != PLAIN or not self.tried_all_open:
            return False
        told = {"row", "times", "gaps_from"} & set(self.given) or "counts" in self.given
        if (self.header_refusal() and fits[0].path.cost > 0.5) or (
            fits[0].exposure_is_assumed and not told
        ):
            return False
        return all(fit.outcome == fits[0].outcome for fit in fits[1:])


def _refuse_right_truncation(survey: Survey) -> None:
    """A list of only the units that failed by some age needs a likelihood that no model has."""
    times = survey.times({})
    for column in survey.columns:
        name = headers.words(column.header)
        if not ("trun" in name or name == "tr") or survey.given.get("entry") is False:
            continue
        own = numbers_in(column)
        right = any(as_text(cell).casefold() == "right" for cell in column.values[:5])
        if (
            right
            or "right" in name
            or (own is not None and (own >= times).all() and (own > times).any())
        ):
            raise InputError(
                f"Going by {quoted(column.header)}, these lives are right-truncated: only the "
                "units that failed by some age are listed. No model here allows for that, and a "
                "fit would be wrong.",
                hint="If they are not, give entry=False.",
            )
