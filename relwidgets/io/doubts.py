"""Questions about a source, and the answers that a reader has tried out before offering them."""

import json
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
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
        if isinstance(value, Mapping):
            return "{" + ", ".join(f"{typed(k)}: {typed(v)}" for k, v in value.items()) + "}"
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


SPELLINGS = (
    Answer("they are spellings of one name", {"spellings": "same"}),
    Answer("they name different things", {"spellings": "different"}),
)


@dataclass(frozen=True)
class Doubt:
    """A question, the keyword that it chiefly concerns, and advice that is no fixed answer."""

    keyword: str
    problem: str
    answers: tuple[Answer, ...]
    remedy: str = ""

    def advice(self, spell: Callable[[Keywords], str] = as_python) -> str:
        each = (f"Give {spell(one.keywords)} if {one.meaning}{one.aside}." for one in self.answers)
        return " ".join([*each, self.remedy]).strip()

    @property
    def caution(self) -> Caution:
        return Caution(f"doubt-{self.keyword.replace('_', '-')}", f"{self.problem} {self.advice()}")


def about_column(header: str, why: str) -> str:
    return f"Column {quoted(header)} is in doubt: {why}."


class Question(InputError):
    """A refusal that one of some answers would end. `remedy` is advice that is no fixed answer."""

    def __init__(
        self, problem: str, keyword: str, answers: Sequence[Answer], remedy: str = ""
    ) -> None:
        self.doubt, self.remedy = Doubt(keyword, problem, tuple(answers), remedy), remedy
        super().__init__(problem, keyword, self.doubt.advice())

    def __reduce__(self) -> tuple[Any, ...]:
        return Question, (self.reason, self.doubt.keyword, self.doubt.answers, self.remedy)


@dataclass(frozen=True)
class Understood(Generic[T]):
    """A reader's result, with the column that it used for each role, and its doubts."""

    value: T
    columns: dict[str, str]
    doubts: tuple[Doubt, ...] = ()


@dataclass(frozen=True)
class Inquiry:
    """Reads a table of totals, modes or blocks, and tries each answer before it is offered.

    Each function but `outcome` takes the keywords. `suspect` may be generous: a doubt is dropped
    unless another answer is possible and gives another result.
    """

    read: Callable[[Keywords], Understood[pd.DataFrame]]
    suspect: Callable[[Keywords], list[Doubt]]
    outcome: Callable[[pd.DataFrame], str]

    def run(self, given: Keywords) -> Understood[pd.DataFrame]:
        given = {name: value for name, value in given.items() if value is not None}
        try:
            understood = self.read(given)
        except Question as refusal:
            answers = self._workable(given, refusal.doubt.answers, refusal=refusal)
            if refusal.doubt.answers and not (answers or refusal.remedy):
                self.read({**given, **refusal.doubt.answers[0].keywords})  # raises the obstacle
            raise Question(refusal.reason, refusal.doubt.keyword, answers, refusal.remedy) from None
        doubts = []
        for doubt in self.suspect(given):
            *others, plain = doubt.answers
            if tried := self._workable(given, others, unlike=understood.value):
                plain = replace(plain, outcome=self.outcome(understood.value), in_use=True)
                doubts.append(replace(doubt, answers=(*tried, plain)))
        understood.value.attrs["cautions"] = tuple(doubt.caution for doubt in doubts)
        return replace(understood, doubts=tuple(doubts))

    def _workable(
        self,
        given: Keywords,
        answers: Sequence[Answer],
        *,
        unlike: pd.DataFrame | None = None,
        refusal: InputError | None = None,
    ) -> list[Answer]:
        """The answers that give a result, or that lead on to a new question."""
        kept = []
        for answer in answers:
            try:
                value = self.read({**given, **answer.keywords}).value
            except Question as further:
                if refusal is None or further.reason != refusal.reason:
                    kept.append(answer)
            except InputError:
                continue
            else:
                if unlike is None or not value.equals(unlike):
                    kept.append(replace(answer, outcome=self.outcome(value)))
        return kept


def refuse_doubts(understood: Understood[Any]) -> None:
    """Raise the first doubt, if there is one."""
    if understood.doubts:
        first = understood.doubts[0]
        answers = [replace(answer, in_use=False) for answer in first.answers]
        raise Question(first.problem, first.keyword, answers, first.remedy)


def deliver(understood: Understood[T], *, strict: bool) -> T:
    """Return the result to the caller of a public reader, after a warning for each doubt."""
    if checks.flag("strict", strict):
        refuse_doubts(understood)
    for doubt in understood.doubts:
        warnings.warn(doubt.caution.text, DoubtWarning, stacklevel=3)
    return understood.value
