"""Questions about a source, and the answers that a reader has tried out before offering them."""

import json
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

import pandas as pd

from ..core import checks
from ..core.cautions import Caution, DoubtWarning
from ..core.errors import InputError
from ..core.records import FailureLog
from ..core.wording import quoted

T = TypeVar("T", FailureLog, pd.DataFrame)
Keywords = Mapping[str, Any]


def as_python(keywords: Keywords) -> str:
    """Return keywords as they are typed in a call."""

    def typed(value: object) -> str:
        if isinstance(value, list | tuple):
            items = ", ".join(map(typed, value))
            return f"[{items}]" if isinstance(value, list) else f"({items})"
        return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)

    return ", ".join(f"{name}={typed(value)}" for name, value in keywords.items())


@dataclass(frozen=True)
class Answer:
    """One way to read a source: what it means, the keywords that say so, and what it gives.

    `meaning` is a clause that can follow "if". `outcome` is empty until the answer has been
    tried, and stays empty if it leads to a further question.
    """

    meaning: str
    keywords: Keywords
    outcome: str = ""
    in_use: bool = False

    @property
    def aside(self) -> str:
        if self.in_use:
            return f" ({self.outcome}, which is how it was read)"
        return f" ({self.outcome})" if self.outcome else ""


@dataclass(frozen=True)
class Doubt:
    """A question about one keyword.

    In a doubt that does not stop the reading, the last answer is the way it was read without
    help. If that way is refused, the first answer stands in for it where `may_assume` is set.
    """

    keyword: str
    problem: str
    answers: tuple[Answer, ...]
    may_assume: bool = False

    def advice(self, spell: Callable[[Keywords], str] = as_python) -> str:
        return " ".join(
            f"Give {spell(answer.keywords)} if {answer.meaning}{answer.aside}."
            for answer in self.answers
        )

    @property
    def caution(self) -> Caution:
        return Caution(f"doubt-{self.keyword.replace('_', '-')}", f"{self.problem} {self.advice()}")


def about_column(header: str, why: str) -> str:
    return f"Column {quoted(header)} is in doubt: {why}."


class Question(InputError):
    """A refusal that one of some answers would end.

    `remedy` is advice that is no fixed answer, and `units` are those that it must cover.
    """

    def __init__(
        self,
        problem: str,
        keyword: str,
        answers: Sequence[Answer],
        remedy: str = "",
        units: Sequence[str] = (),
    ) -> None:
        self.units = tuple(units)
        self.doubt, self.remedy = Doubt(keyword, problem, tuple(answers)), remedy
        super().__init__(problem, keyword, f"{self.doubt.advice()} {remedy}".strip())

    def answered_by(self, keyword: str, answers: Sequence[Answer]) -> "Question":
        return Question(self.reason, keyword, answers, self.remedy, self.units)

    def __reduce__(self) -> tuple[Any, ...]:
        return Question, (
            self.reason,
            self.doubt.keyword,
            self.doubt.answers,
            self.remedy,
            self.units,
        )


@dataclass(frozen=True)
class Reading(Generic[T]):
    """A reader's result, with the column that it used for each role.

    `open_ends` holds the unit, phase and last time of each unit whose exposure was not given.
    If the times were worked out from dates, `logged_units` holds the units that the log names.
    """

    value: T
    columns: dict[str, str]
    doubts: tuple[Doubt, ...] = ()
    open_ends: list[tuple[str, str, float]] = field(default_factory=list)
    logged_units: tuple[str, ...] = ()

    @property
    def dated(self) -> bool:
        return bool(self.logged_units)


@dataclass(frozen=True)
class Inquiry(Generic[T]):
    """Reads a source, and tries each answer, so that no advice leads nowhere.

    Each function but `outcome` takes the keywords. `suspect` may be generous: a doubt is dropped
    unless another reading is possible and gives another result.
    """

    read: Callable[[Keywords], Reading[T]]
    suspect: Callable[[Keywords], list[Doubt]]
    outcome: Callable[[T], str]

    def run(self, given: Keywords) -> Reading[T]:
        given = {name: value for name, value in given.items() if value is not None}
        try:
            reading = self.read(given)
        except InputError as refusal:
            return self._after_refusal(given, refusal)
        doubts = []
        for doubt in self.suspect(given):
            *others, plain = doubt.answers
            tried: list[Answer] = self._workable(given, others, unlike=reading.value)
            if tried:
                plain = replace(plain, outcome=self.outcome(reading.value), in_use=True)
                doubts.append(replace(doubt, answers=(*tried, plain)))
        return _with_doubts(reading, doubts)

    def _after_refusal(self, given: Keywords, refusal: InputError) -> Reading[T]:
        """A column that was passed over may be the real cause, so it is asked about first."""
        try:
            suspected = self.suspect(given)
        except InputError:  # it was refused before its columns had their roles
            suspected = []
        for doubt in suspected:
            others: list[Answer] = self._workable(given, doubt.answers[:-1], refusal=refusal)
            if not any(answer.outcome or isinstance(refusal, Question) for answer in others):
                continue
            plain: list[Answer] = self._workable(given, doubt.answers[-1:])
            if doubt.may_assume and len(others) == 1 and others[0].outcome:
                assumed = replace(others[0], in_use=True)
                reading: Reading[T] = self.run({**given, **assumed.keywords})
                doubts = [replace(doubt, answers=(assumed, *plain)), *reading.doubts]
                return _with_doubts(reading, doubts)
            problem = doubt.problem if plain else f"{refusal.about('It')} {doubt.problem}"
            raise Question(problem, doubt.keyword, [*others, *plain]) from None
        if not isinstance(refusal, Question):
            raise refusal
        answers = self._workable(given, refusal.doubt.answers, refusal=refusal)
        if refusal.doubt.answers and not (
            answers or refusal.remedy or isinstance(refusal, Contradiction)
        ):
            self.read({**given, **refusal.doubt.answers[0].keywords})  # raises what is in the way
        if isinstance(refusal, Contradiction) and not answers:
            raise InputError(refusal.reason, hint=refusal.remedy) from None
        keyword = refusal.doubt.keyword
        if answers and not any(keyword in answer.keywords for answer in answers):
            keyword = next(iter(answers[0].keywords))
        raise refusal.answered_by(keyword, answers) from None

    def _workable(
        self,
        given: Keywords,
        answers: Sequence[Answer],
        *,
        unlike: T | None = None,
        refusal: InputError | None = None,
    ) -> list[Answer]:
        """The answers that give a result, or that lead on to a new question."""
        kept = []
        for answer in answers:
            try:
                value = self.read({**given, **answer.keywords}).value
            except Contradiction:
                continue
            except Question as further:
                if refusal is None or further.reason != refusal.reason:
                    kept.append(answer)
            except InputError:
                continue
            else:
                if unlike is None or not _same(value, unlike):
                    kept.append(replace(answer, outcome=self.outcome(value)))
        return kept


class Contradiction(Question):
    """Rows that do not fit together. An answer that leads to one is not offered."""


def _same(one: T, other: T) -> bool:
    if isinstance(one, FailureLog):
        return one.interval_ends == other.interval_ends and all(
            getattr(one, name).equals(getattr(other, name))
            for name in ("failures", "exposure", "windows")
        )
    return one.equals(other)


def _with_doubts(reading: Reading[T], doubts: Sequence[Doubt]) -> Reading[T]:
    value, cautions = reading.value, tuple(doubt.caution for doubt in doubts)
    if isinstance(value, FailureLog):
        value = replace(value, cautions=cautions)
    else:
        value.attrs["cautions"] = cautions
    return replace(reading, value=value, doubts=tuple(doubts))


def refuse_doubts(reading: Reading[Any]) -> None:
    """Raise the first doubt, if there is one."""
    if reading.doubts:
        first = reading.doubts[0]
        answers = [replace(answer, in_use=False) for answer in first.answers]
        raise Question(first.problem, first.keyword, answers)


def deliver(reading: Reading[T], *, strict: bool) -> T:
    """Return the result to the caller of a public reader, after a warning for each doubt."""
    if checks.flag("strict", strict):
        refuse_doubts(reading)
    for doubt in reading.doubts:
        warnings.warn(doubt.caution.text, DoubtWarning, stacklevel=3)
    return reading.value
