"""The earlier and later states of a study, for Undo and Redo."""

from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")
MOST_STEPS = 200


class UndoList(Generic[T]):
    """States cost little to keep, since they share every entry that did not change."""

    def __init__(self) -> None:
        self.past: list[T] = []
        self.future: list[T] = []
        self._gesture: object = None

    def record(self, before: T, gesture: object = None) -> None:
        """Note an edit. Those of one `gesture`, such as a slider's drag, are undone together."""
        if gesture is None or gesture != self._gesture:
            self.past = [*self.past[1 - MOST_STEPS :], before]
        self.future, self._gesture = [], gesture

    def travel(self, swap: Callable[[T], T], *, back: bool) -> None:
        """Take one step, if there is one. `swap` takes on a state, and returns the one it left."""
        start, end = (self.past, self.future) if back else (self.future, self.past)
        if start:
            end.append(swap(start.pop()))
        self._gesture = None
