"""The one choice of plan, which is read from the entries that decide it."""

from typing import Any

from ...io.study.entries import Entry, Origin
from ..framework import inputs
from ..framework.scope import Home, Scope
from ..framework.view import Action, Editor

AIMS = {
    "shortest": "The shortest",
    "budget": "The best within my budget",
    "cheapest": "The cheapest",
    "classical": "The classical test",
    "picked": "One that I pick on the map",
    "early": "Stop early if the result is clear",
    "early_classical": "Stop early, by the classical test",
}
LABEL = "Plan to run"
_STOPPING, _PICKS = "sequential.stopping", ("allowed_failures", "exposure")
_STOPS = {"early": "evidence", "early_classical": "classical"}


class _Choice(Home):
    """Released traits can also stop a test early or pick a plan, so those entries come first."""

    def get(self, scope: Scope, name: str) -> Entry | None:
        stopping = scope.get(_STOPPING)
        for aim, text in _STOPS.items():
            if stopping and stopping.text == text:
                return Entry(aim, Origin.DEFAULT)
        if any(entry and entry.text.strip() for entry in map(scope.own, _PICKS)):
            return Entry("picked", Origin.DEFAULT)
        return super().get(scope, name)

    def put(self, scope: Scope, name: str, entry: Entry) -> None:
        stopping, now = _STOPS.get(entry.text, "never"), scope.get(_STOPPING)
        if now and now.text != stopping:
            scope.put(_STOPPING, Entry(stopping, entry.origin))
        if entry.text in _STOPS:
            return
        for pick in () if entry.text == "picked" else _PICKS:
            scope.put(scope.key(pick), Entry("", Origin.DEFAULT))
        super().put(scope, name, entry)


def declared() -> Any:
    help = "The first five run to a set length. “Other plans” compares them."
    return inputs.choice(LABEL, help, AIMS, home=_Choice(), form="aim")


def aiming(aim: str) -> Action:
    """Return the action that chooses a kind of plan."""

    def choose(edit: Editor) -> None:
        edit["explorer"].set(aim=aim)

    return choose
