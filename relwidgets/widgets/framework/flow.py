"""Widgets connected one to another, and the order in which they are brought up to date."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

from .origins import Origin


class Member(Protocol):
    """What a flow needs of a widget. `Node` is the one kind."""

    flow: "Flow"

    @property
    def depth(self) -> int: ...

    def pull(self) -> None: ...

    def settle(self) -> None: ...


_gathering: ContextVar["Flow | None"] = ContextVar("gathering", default=None)


class Flow:
    """Settles its members from the sources down, so that each computes once for a change.

    Attributes
    ----------
    origin
        What an input that is set from Python counts as.
    opening
        Whether the members are being computed for the first time. Nothing goes to the
        background then, so that a widget opens on its answer.
    """

    def __init__(self) -> None:
        self.members: list[Member] = []
        self.origin, self.opening = Origin.CODE, False
        self.after_settling: list[Callable[[], None]] = []
        self._holds, self._due = 0, False
        self._prepare: Callable[[Member], None] | None = None

    @classmethod
    def for_new(cls, member: Member) -> "Flow":
        """Return the flow of the app that is being built, or else one for this member alone."""
        flow = _gathering.get() or cls()
        flow.members.append(member)
        return flow

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Take in every widget that is made meanwhile, and compute them all at the end."""
        outermost, token = _gathering.get() is not self, _gathering.set(self)
        opening, self.opening = self.opening, True
        try:
            with self.held():
                try:
                    yield
                finally:
                    _gathering.reset(token)
        finally:
            self.opening = opening and not outermost

    def absorb(self, other: "Flow") -> None:
        if other is not self:
            self.members += other.members
            self.after_settling += other.after_settling
            for member in other.members:
                member.flow = self

    @contextmanager
    def held(self, origin: Origin | None = None) -> Iterator[None]:
        """Put off computing until the end. Inputs that are set meanwhile count as `origin`."""
        before, self.origin = self.origin, origin or self.origin
        self._holds += 1
        try:
            yield
        finally:
            self._holds -= 1
            self.origin = before
            if self._due:
                self.run()

    def run(self, prepare: Callable[[Member], None] | None = None) -> None:
        """Settle every member. `prepare` is called on each, once those above it have settled."""
        self._due, self._prepare = True, prepare or self._prepare
        if self._holds:
            return
        self._holds += 1
        fault = None
        try:
            while self._due:  # an observer may change an input meanwhile
                self._due, prepare, self._prepare = False, self._prepare, None
                for member in sorted(self.members, key=lambda one: one.depth):
                    try:
                        member.pull()
                        if prepare:
                            prepare(member)
                        member.settle()
                    except Exception as error:  # those below must still learn that it failed
                        fault = fault or error
                for react in () if self._due else self.after_settling:
                    react()
        finally:
            self._holds -= 1
        if fault:
            raise fault
