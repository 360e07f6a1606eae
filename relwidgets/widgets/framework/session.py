"""A study that is open: its entries, their history, and the widgets that view them."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, Protocol

from ...core.progress_callback import Reporter
from ...io.study.entries import Entry, Origin, Study
from ...studies.framework.answers import Answers, Memory
from ...studies.framework.editing import Edit
from ...studies.framework.history import UndoList
from ...studies.framework.pages import Placing
from ...studies.framework.wiring import Wiring
from .job import Job


class Viewer(Protocol):
    """What a session needs of a widget. `Node` is the one kind."""

    job: Job | None

    def bring_up_to_date(self, *, afresh: bool) -> None: ...

    def announce(self) -> None: ...


class Moment(NamedTuple):
    """A state to go back to. `tab` is where it was left. `file` is its file, if that differs."""

    study: Study
    tab: str = ""
    file: Any = None


class Group:
    """The sessions that `connect` has joined. They are brought up to date together."""

    def __init__(self, session: "Session") -> None:
        self.sessions = [session]
        self.holds, self.due = 0, False


class Session:
    """An app has one, and so has each lone widget.

    Attributes
    ----------
    placing, wanted
        The open tab, and the parts that it needs. With None, every part is computed.
    opening
        Whether the parts are being computed for the first time. Nothing goes to the background
        then, so that a widget opens on its answer.
    on_travel
        Lets an app go to a step's tab and file. It returns the step that was left.
    """

    def __init__(self, wiring: Wiring, study: Study) -> None:
        self.wiring, self.study, self.memory = wiring, study, Memory()
        self.history: UndoList[Moment] = UndoList()
        self.viewers: dict[str, list[Viewer]] = {}
        self.placing, self.opening = Placing(), True
        self.wanted: Collection[str] | None = None
        self.after_settling: list[Callable[[], None]] = []
        self.on_travel: Callable[[Moment], Moment] = lambda _: Moment(self.study)
        self.group = Group(self)
        self._answers: Answers | None = None
        self._draft: dict[str, Entry] | None = None
        self._afresh = False

    @property
    def answers(self) -> Answers:
        if self._answers is None:
            self._answers = self._evaluated(self.study.entries)
        return self._answers

    def all_answers(self) -> Answers:
        """Return the answers of every tab. Asking for one waits for any fit that it needs."""
        return Answers(
            self.wiring, self.study.entries, self.memory, run=partial(self._run, wait=True)
        )

    @contextmanager
    def editing(self, part: str, origin: Origin, gesture: object = None) -> Iterator[Edit]:
        """Make changes as one step that can be undone. If they are refused, nothing changes."""
        with self.held():
            outer = self._draft
            self._draft = draft = dict(self.study.entries if outer is None else outer)
            try:
                yield Edit(self.wiring, draft, origin, part, answers=self._evaluated)
            finally:
                self._draft = outer
            if outer is not None:
                outer.clear()
                outer.update(draft)
            elif draft != self.study.entries and not self.opening:
                self.history.record(Moment(self.study, self._tab), gesture)
            if outer is None:
                self.study = replace(self.study, entries=draft)
            self.refresh()

    def replace_study(self, study: Study, file: Any) -> None:
        """Turn to another study, as a step that can be undone. `file` was the last one's."""
        if not self.opening:
            self.history.record(Moment(self.study, self._tab, file))
        self.study, self._afresh = study, True
        self.refresh()

    def travel(self, *, back: bool) -> None:
        """Undo the last edit, or redo the last that was undone."""

        def swap(step: Moment) -> Moment:
            left, self.study, self._afresh = self.on_travel(step), step.study, True
            return left

        with self.held():
            self.history.travel(swap, back=back)
            self.refresh()

    def join(self, other: "Session") -> None:
        """Settle with another session from now on, since one of them now feeds the other."""
        if other.group is not self.group:
            joining = other.group.sessions
            self.group.sessions += joining
            for session in joining:
                session.group = self.group

    def leave(self, viewer: Viewer) -> None:
        for name, viewers in self.viewers.items():
            self.viewers[name] = [one for one in viewers if one is not viewer]

    @contextmanager
    def held(self) -> Iterator[None]:
        """Put off computing until the end."""
        group = self.group
        group.holds += 1
        try:
            yield
        finally:
            group.holds -= 1
            if group.due:
                self.refresh()

    def refresh(self) -> None:
        """Bring every widget up to date, and only then tell those who observe their traits."""
        group = self.group
        group.due = True
        if group.holds:
            return
        group.holds += 1
        try:
            while group.due:
                group.due = False
                for session in group.sessions:
                    session._answers = None  # noqa: SLF001
                for session in group.sessions:
                    session._settle()  # noqa: SLF001
        finally:
            group.holds -= 1
        settled = [session.answers for session in group.sessions]
        for session in list(group.sessions):
            for viewer in session._in_order():  # noqa: SLF001
                viewer.announce()
            for react in session.after_settling:
                react()
        for answers in settled:
            answers.raise_fault()

    @property
    def _tab(self) -> str:
        return self.placing.page.id if self.placing.page else ""

    def _in_order(self) -> list[Viewer]:
        """The page's answer comes first, so that the browser has its words soonest."""
        shown = self.placing.page.shown if self.placing.page else []
        names = dict.fromkeys([*shown, *self.viewers])
        return [viewer for name in names for viewer in self.viewers.get(name, ())]

    def _settle(self) -> None:
        afresh, self._afresh = self._afresh, False
        for viewer in self._in_order():
            viewer.bring_up_to_date(afresh=afresh)

    def _evaluated(self, entries: Mapping[str, Entry]) -> Answers:
        return Answers(self.wiring, entries, self.memory, self.wanted, self._run)

    def _run(
        self,
        name: str,
        given: Sequence[object],
        work: Callable[[Reporter], Any],
        wait: bool = False,
    ) -> Any:
        job = next((one.job for one in self.viewers.get(name, ()) if one.job), None)
        if job is None:
            return self.memory.run(name, given, work)
        return job.result(given, work, wait=wait or self.opening)
