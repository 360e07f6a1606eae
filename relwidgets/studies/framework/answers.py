"""Every answer of a study, as a pure function of its entries."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial, reduce
from typing import Any, NamedTuple, TypeVar

from ...core.caching import cached_property
from ...core.cautions import Caution, once
from ...core.errors import InputError
from ...core.progress_callback import Reporter
from ...core.records import cautions_of
from ...core.wording import in_unit, listing
from ...io.study.entries import Entry, Held, Origin, same
from . import origins
from .inputs import Declared, Given
from .origins import UsedInput
from .part import NotReady, Part, Status, declarations
from .tables import CellError
from .wiring import Wiring

P = TypeVar("P", bound=Part)
_MOST_KEPT = 3
_PAUSED = "It is brought up to date when its tab is opened."


class Obstacle(NamedTuple):
    """One reason why there is no current value. `missing` means that `text` is an input's label."""

    part: Part
    status: Status
    text: str
    missing: bool = False


def same_inputs(first: Sequence[object], second: Sequence[object]) -> bool:
    return len(first) == len(second) and all(map(same, first, second))


class Memory:
    """Saves work, and changes no answer: a part is reused only while all its inputs are equal."""

    def __init__(self) -> None:
        self.parts: dict[str, tuple[Part, InputError | None]] = {}
        self._slow: dict[str, list[tuple[Sequence[object], Any]]] = {}

    def run(self, name: str, given: Sequence[object], work: Callable[[Reporter], Any]) -> Any:
        """Do a part's slow work on the spot, unless it was lately done for the same inputs."""
        for asked, result in self._slow.get(name, ()):
            if same_inputs(asked, given):
                return result
        result = work(lambda done, planned: None)
        self._slow[name] = [(given, result), *self._slow.get(name, ())][:_MOST_KEPT]
        return result


class Unfinished(NotReady):
    """Slow work has not ended, or was cancelled. The same inputs may yet give a value."""


def given_key(part: str, name: str) -> str:
    """Return the key of what code set in place of an input that is given or fed."""
    return f"{part}.{name} from code"


class Answer:
    """One part's results, with all that it rests on.

    Attributes
    ----------
    part
        The inputs as read. Its `outputs` are None unless there are no obstacles.
    sources
        The answers that feed it, less any optional one that has nothing to give.
    fed
        The value that each fed input has from its source, where the source has one.
    flags
        The message for each entry that is at fault, by its key.
    """

    def __init__(self, answers: "Answers", name: str) -> None:
        self.part: Part
        self.answers, self.name, wiring = answers, name, answers.wiring
        found = {
            source: answers[source] if isinstance(source, str) else source.current()
            for source in wiring.sources(name)
        }
        self.sources: list[Answer] = [
            found[source]
            for source, optional in wiring.sources(name).items()
            if not (optional and (found[source].status is Status.EMPTY or found[source].withheld))
        ]
        self._all_sources = list(found.values())
        self._feeders = {own: found[feed.source] for own, feed in wiring.feeds[name].items()}
        self.fed: dict[str, Any] = {}
        for own, feed in wiring.feeds[name].items():
            if self._feeders[own] not in self.sources:
                self.fed[own] = None
            elif self._feeders[own].has(feed.path[0]):
                self.fed[own] = reduce(getattr, feed.path, self._feeders[own].part)
        above = list(dict.fromkeys(one for source in self.sources for one in source.obstacles))
        self.flags: dict[str, str] = {}
        self.fault: Exception | None = None  # one of our own, which the caller must raise
        self.part, errors = self._computed(blocked=bool(above) or not answers.wants(name))
        if not answers.wants(name):
            above = [Obstacle(self.part, Status.PAUSED, _PAUSED)]
        self.obstacles: tuple[Obstacle, ...] = (*self._own_obstacles(errors), *above)
        self.flags |= {self.part.key(own): text for own, text in self.part.hints.items()}
        ranks = list(Status).index
        self.status: Status = max(
            (o.status for o in self.obstacles), key=ranks, default=Status.CURRENT
        )

    def has(self, name: str) -> bool:
        """Return whether the part has a current value under this name."""
        part = self.part
        if name in declarations(type(part), Declared):
            unfed = name in part.given and name not in self._feeders
            return unfed or name in part.typed or name in self.fed
        return not self.obstacles

    @cached_property
    def ancestry(self) -> list["Answer"]:
        """The answers that this one rests on, from the top down, ending with itself."""
        used = (one for one in self.sources if not self.part.ignores(one.name))
        return [*dict.fromkeys(above for one in used for above in one.ancestry), self]

    @cached_property
    def own_inputs(self) -> list[UsedInput]:
        return [one for phase in self.part.each_phase for one in phase.used_inputs()]

    @property
    def all_inputs(self) -> list[UsedInput]:
        return [one for answer in self.ancestry for one in answer.own_inputs]

    @cached_property
    def withheld(self) -> str:
        """Why no page may show its verdict, even though it has a value."""
        own = "" if self.obstacles else self.part.withheld
        return origins.reason_to_withhold(self.all_inputs) or own

    @cached_property
    def page_cautions(self) -> tuple[Caution, ...]:
        own = () if self.obstacles else self.part.page_cautions()
        return once(*(one.page_cautions for one in self.sources), own)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        values = [None if self.obstacles else self.part.value, *self.fed.values()]
        own = (getattr(value, "cautions", None) or cautions_of(value) for value in values)
        return once(*own, self.page_cautions)

    def fed_by(self) -> list["Answer"]:
        """Return every answer that feeds this one, however distantly, ending with itself."""
        return self._fed_by

    @cached_property
    def _fed_by(self) -> list["Answer"]:
        return [*dict.fromkeys(above for one in self._all_sources for above in one.fed_by()), self]

    def is_blank(self, name: str) -> bool:
        """Return whether an input's box is empty, here or in the part that feeds it."""
        home = self._home(name)
        return home is not None and not home[0].entered[home[1]].text.strip()

    def result_of(self, kind: type[P]) -> P:
        """Return the part, as the kind that the caller knows it to be."""
        assert isinstance(self.part, kind)
        return self.part

    def result(self, name: str = "value") -> Any:
        return getattr(self.part, name)

    def problem(self, place: Callable[[Part], str] = lambda _: "") -> str:
        """Return why there is no value. `place` names the other tab that a part is edited on."""
        return explained([one for one in self.obstacles if one.status is self.status], place)

    def code(self) -> str:
        if self.obstacles:
            raise InputError(f"The value is out of date. {self.problem()}")
        return self.part.code()

    def origin(self, name: str) -> Origin | None:
        """Return where an input's value came from, or None if it is not one that can be typed."""
        home = self._home(name)
        return home and home[0].origin(home[1])

    def overridden(self) -> list[str]:
        """Return the fed inputs that code has set to something else."""
        return [name for name in self.fed if not same(self.fed[name], self.part.given[name])]

    def flag(self, error: InputError) -> str:
        """Put an error beside the box of the input that it names, and return its message."""
        home = self._home(error.field or "")
        if home is None:
            whole: str = error.args[0]  # str(error) would lose the place of a unit
            return in_unit(whole, self.part.exposure_unit)
        part, name = home
        message = in_unit(error.about(part.asked[name].label), part.exposure_unit)
        self.flags[part.key(name)] = message
        return message

    def _home(self, name: str) -> tuple[Part, str] | None:
        if name in self.part.asked:
            return self.part, name
        if source := self._feeders.get(name):
            there = self.answers.wiring.feeds[self.name][name].path[-1]
            return source._home(there) or source._home(name)  # noqa: SLF001
        return None

    def _given(self) -> dict[str, Any]:
        kind = self.answers.wiring.parts[self.name]
        given = {name: one.default for name, one in declarations(kind, Given).items()}
        given |= dict.fromkeys(self._feeders) | self.fed
        for name in given:
            entry = self.answers.entries.get(given_key(self.name, name))
            if entry and isinstance(held := entry.value, Held):
                # What code sets over a fed value lasts only as long as that value does.
                stands = name not in self._feeders or same(held.over, given[name])
                given[name] = held.value if stands else given[name]
        return given

    def _computed(self, *, blocked: bool) -> tuple[Part, list[InputError]]:
        answers, name, given = self.answers, self.name, self._given()
        run = partial(answers.run, name)
        part, refusal = answers.memory.parts.get(name, (None, None))
        if part and _is_current(part, answers.entries, given):
            part.scope.entries, part.run = answers.entries, run
        else:
            part = answers.wiring.parts[name](
                answers.wiring.scope(answers.entries, name), given, run
            )
            refusal = None
        if not (blocked or part.errors or refusal or part.outputs is not None):
            try:
                part.outputs = part.compute()
                vars(part).update(part.outputs)
            except Unfinished as error:
                return part, [error]
            except CellError as error:
                part.tables[error.table].flag(error.fault)
                refusal = InputError(part.tables[error.table].problem)
            except InputError as error:
                refusal = error
            except Exception as error:  # which would show nowhere under Voilà
                self.fault = error
                return part, [InputError(f"The update failed: {error!r}.")]
        answers.memory.parts[name] = part, refusal
        return part, part.errors or ([refusal] if refusal and not blocked else [])

    def _own_obstacles(self, errors: Sequence[InputError]) -> list[Obstacle]:
        """Flag each error beside its field, unless that has just not been filled in yet."""
        part, found = self.part, []
        for error in errors:
            one, entry = part.asked.get(error.field or ""), part.entered.get(error.field or "")
            if (
                one
                and entry
                and one.required
                and not entry.text.strip()
                and entry.origin is not Origin.USER
            ):
                found.append(Obstacle(part, Status.EMPTY, one.label, missing=True))
            else:
                status = error.status if isinstance(error, NotReady) else Status.INVALID
                found.append(Obstacle(part, status, self.flag(error)))
        if any(one.missing for one in found) and not part.exposure_unit:
            found.insert(0, Obstacle(part, Status.EMPTY, "Unit", missing=True))
        return found


def _is_current(part: Part, entries: Mapping[str, Entry], given: Mapping[str, Any]) -> bool:
    return (
        part.given.keys() == given.keys()
        and all(same(part.given[name], value) for name, value in given.items())
        and all(entries.get(key) is entry for key, entry in part.scope.seen.items())
    )


class Answers:
    """Each part's answer, by name. One is computed when it is first asked for.

    A part that is not `wanted` is read but not computed. `run` does slow work, as `Memory.run`
    does, and may raise `Unfinished` while it goes on in the background.
    """

    def __init__(
        self,
        wiring: Wiring,
        entries: Mapping[str, Entry],
        memory: Memory | None = None,
        wanted: Collection[str] | None = None,
        run: Callable[[str, Sequence[object], Callable[[Reporter], Any]], Any] | None = None,
    ) -> None:
        self.wiring, self.entries, self.memory = wiring, dict(entries), memory or Memory()
        self.run, self._wanted = run or self.memory.run, wanted
        self.found: dict[str, Answer] = {}

    def wants(self, name: str) -> bool:
        return self._wanted is None or name in self._wanted

    def __getitem__(self, name: str) -> Answer:
        if name not in self.found:
            self.found[name] = Answer(self, name)
        return self.found[name]

    def __iter__(self) -> Iterator[Answer]:
        """Yield every answer, with each after those that feed it."""
        names = sorted(self.wiring.parts, key=lambda name: len(self.wiring.above(name)))
        return (self[name] for name in names)

    def used_inputs(self) -> list[UsedInput]:
        return [one for answer in self for one in answer.own_inputs]

    def raise_fault(self) -> None:
        """Raise any exception that is a fault of our own, once the page has said so."""
        for answer in self.found.values():
            if answer.fault:
                raise answer.fault


def explained(obstacles: Sequence[Obstacle], place: Callable[[Part], str]) -> str:
    def tab(one: Obstacle) -> str:
        return place(one.part) if one.status in (Status.EMPTY, Status.INVALID) else ""

    sentences = []
    for title in dict.fromkeys(map(tab, obstacles)):
        here = [one for one in obstacles if tab(one) == title]
        labels = dict.fromkeys(f"“{one.text}”" for one in here if one.missing)
        texts = [f"Enter {listing(labels)}."] if labels else []
        texts += dict.fromkeys(one.text for one in here if not one.missing)
        sentences.append(f"On the {title} tab: {' '.join(texts)}" if title else " ".join(texts))
    return " ".join(sentences)
