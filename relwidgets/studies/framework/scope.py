"""Where an input's entry is kept in a study."""

from dataclasses import dataclass, replace

from ...io.study.entries import Entry, Origin

PHASE_COUNT, PHASE_SHOWN = "phases.count", "phases.shown"
MOST_PHASES = 101


class Scope:
    """A study's entries as one part sees them. It notes each one that is looked at.

    Attributes
    ----------
    phase
        For a part that has entries in each phase, the phase, counted from 1.
    alone
        Whether the part is the only one in its study, as a lone widget's is.
    fed
        Whether any other part or widget feeds it.
    """

    def __init__(
        self, entries: dict[str, Entry], part: str, phase: int = 1, *, alone: bool = False
    ) -> None:
        self.entries, self.part, self.phase, self.alone = entries, part, phase, alone
        self.fed = False
        self.seen: dict[str, Entry | None] = {}

    def key(self, name: str) -> str:
        return f"{self.part}.{name}" + (f"#{self.phase}" if self.phase > 1 else "")

    def get(self, key: str) -> Entry | None:
        self.seen[key] = self.entries.get(key)
        return self.seen[key]

    def own(self, name: str) -> Entry | None:
        return self.get(self.key(name))

    def put(self, key: str, entry: Entry | None) -> None:
        if entry is None:
            self.entries.pop(key, None)
        elif entry != self.entries.get(key) or entry.via:
            self.entries[key] = entry

    def number(self, key: str) -> int:
        """Return the count of phases, or the number of the one that is shown."""
        entry = self.get(key)
        return int(entry.text) if entry else 1


class Home:
    """The usual home of an entry: under the name of its part and its input."""

    def key(self, scope: Scope, name: str) -> str:
        return scope.key(name)

    def get(self, scope: Scope, name: str) -> Entry | None:
        return scope.get(self.key(scope, name))

    def put(self, scope: Scope, name: str, entry: Entry) -> None:
        scope.put(self.key(scope, name), entry)

    def start(self, scope: Scope, name: str, entry: Entry) -> None:
        """Give a new study its default, or its example's value."""
        scope.put(scope.key(name), entry)

    def clear(self, scope: Scope, name: str, default: Entry) -> None:
        self.put(scope, name, default)


@dataclass(frozen=True)
class SharedHome(Home):
    """One entry of the test, such as its budget, that several parts view.

    Released programs and older studies may give those parts different values. A part's own value
    is then *kept apart*, under the part's name, and its page says so.

    Attributes
    ----------
    name
        The entry's name.
    group
        The names of the entries that are kept apart together, as a result's two figures are.
    viewers
        The parts that may keep a value apart. Of two that code sets, the earlier one here does.
    first
        The part that gives a new study its value.
    overrules
        Whether typing in that part's box does away with the values kept apart.
    """

    name: str
    group: tuple[str, ...]
    viewers: tuple[str, ...]
    first: str
    overrules: bool = False

    def apart(self, scope: Scope, part: str | None = None) -> list[Entry]:
        """Return the entries that a part keeps apart. By default it is the scope's part."""
        found = (scope.get(f"{part or scope.part}.{name}") for name in self.group)
        return [] if scope.alone else list(filter(None, found))

    def key(self, scope: Scope, name: str) -> str:
        return f"{scope.part if self.apart(scope) else 'test'}.{self.name}"

    def start(self, scope: Scope, name: str, entry: Entry) -> None:
        if scope.alone or scope.part == self.first:
            scope.put(self.key(scope, name), entry)

    def clear(self, scope: Scope, name: str, default: Entry) -> None:
        if not any(one.origin.is_own for one in self.apart(scope)):
            self.rejoin(scope, scope.part)
        entry = self.get(scope, name)
        if entry and not entry.origin.is_own:
            scope.put(self.key(scope, name), default)

    def put(self, scope: Scope, name: str, entry: Entry) -> None:
        if entry.origin.is_own:
            if self._is_examples(scope, scope.part):
                self.adopt(scope)
            typed_here = self.overrules and scope.part == self.first
            for viewer in self.viewers:
                if typed_here or self._is_examples(scope, viewer):
                    self.rejoin(scope, viewer)
        if entry.origin in (Origin.CODE, Origin.EXAMPLE) and scope.part in self.viewers:
            if other := self._set_by_another(scope, entry):
                if entry == self.get(scope, name):
                    return
                self._set_apart(scope, min(scope.part, other, key=self.viewers.index))
            entry = replace(entry, via=scope.part)
        scope.put(self.key(scope, name), entry)

    def adopt(self, scope: Scope) -> None:
        """Make what this part keeps apart the value of every part that shares one."""
        for name in self.group:
            scope.put(f"test.{name}", (entry := scope.own(name)) and replace(entry, via=""))
        self.rejoin(scope, scope.part)

    def rejoin(self, scope: Scope, part: str) -> None:
        for name in self.group:
            scope.put(f"{part}.{name}", None)

    def _is_examples(self, scope: Scope, part: str) -> bool:
        found = {one.origin for one in self.apart(scope, part)} - {Origin.DEFAULT}
        return bool(found) and not any(origin.is_own for origin in found)

    def _set_by_another(self, scope: Scope, entry: Entry) -> str:
        shared = [] if self.apart(scope) else self.apart(scope, "test")
        setters = (one.via for one in shared if one.origin is entry.origin)
        return next((part for part in setters if part not in ("", scope.part)), "")

    def _set_apart(self, scope: Scope, part: str) -> None:
        for name in self.group:
            if entry := scope.get(f"test.{name}"):
                scope.put(f"{part}.{name}", entry)
                if entry.via == part:
                    scope.entries[f"test.{name}"] = replace(entry, via="")
