"""Which parts a study has, and which part gives each fact that another reads."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

from ...io.study.entries import Entry
from .inputs import Declared
from .part import Part, declarations
from .scope import PHASE_SHOWN, Scope


class Outside(Protocol):
    """A widget with a study of its own, which `connect` has joined to this one."""

    def current(self) -> Any: ...

    def update(self, **traits: Any) -> None: ...


class Feed(NamedTuple):
    """An input's value is read from `source`, by following the attributes in `path`."""

    source: str | Outside
    path: tuple[str, ...]
    edits: bool = False
    optional: bool = False


class Wiring:
    """`facts` says where each fact is, as "part.result". A part's name is also a fact's."""

    def __init__(self, parts: Mapping[str, type[Part]], facts: Mapping[str, str]) -> None:
        self.parts, self.alone = dict(parts), len(parts) == 1
        self.feeds: dict[str, dict[str, Feed]] = {name: {} for name in parts}
        self.outside: dict[str, dict[Outside, bool]] = {name: {} for name in parts}
        for name, kind in parts.items():
            for own, declared in declarations(kind, Declared).items():
                fact, *rest = declared.fact.split(".")
                source, *path = facts.get(fact, fact).split(".")
                if source in parts and source != name:
                    feed = Feed(source, (*path, *rest), declared.edits, declared.optional)
                    self.feeds[name][own] = feed

    def sources(self, name: str) -> dict[str | Outside, bool]:
        """Return what feeds a part, and whether it can do without each."""
        found: dict[str | Outside, bool] = {}
        for feed in self.feeds[name].values():
            found[feed.source] = found.get(feed.source, True) and feed.optional
        return found | self.outside[name]

    def above(self, *names: str) -> set[str]:
        """Return these parts, and all of this study's that feed them."""
        found, waiting = set[str](), list(names)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += (one for one in self.sources(name) if isinstance(one, str))
        return found

    def scope(self, entries: dict[str, Entry], name: str, phase: int | None = None) -> Scope:
        """Return a part's scope, by default in the phase that is shown."""
        scope = Scope(entries, name, alone=self.alone)
        scope.fed = bool(self.feeds[name])
        if self.parts[name].PHASED:
            scope.phase = phase or scope.number(PHASE_SHOWN)
        return scope
