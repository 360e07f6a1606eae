"""The failure log behind a growth projection: each phase's part of it, and its fix times."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import pandas as pd

from ...core.caching import cached_property
from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.wording import named, quoted
from ...io.study.entries import Entry, Origin
from ..framework import inputs
from ..framework.fields import Field, Quantity, Role
from ..framework.part import Part
from ..framework.scope import PHASE_COUNT, Scope
from ..framework.tables import TableInput
from ..framework.view import Editor, Prompt

UNUSED, _NEXT = "unused", ""
_UNIT_FIXES = (
    Field("Mode", "As named in the table of modes.", "mode", "text"),
    Field("Vehicle or unit", "As named in the log.", "unit", "text"),
    Field("Fixed at", "On that unit's own clock.", "fixed_at", quantity=Quantity.EXPOSURE),
)


@dataclass(frozen=True, eq=False)
class PhaseLog:
    log: FailureLog | None
    unit_fixes: pd.DataFrame | None


@lru_cache(maxsize=32)  # so that an edit elsewhere leaves each phase's log the same object
def _of_phase(whole: FailureLog, phase: str) -> FailureLog:
    return whole.of_phase(phase)


class LogSourcePart(Part):
    """Each phase of the test takes the log's next phase, unless the user chooses another."""

    PHASED = True

    value = inputs.output(FailureLog)
    logs = inputs.output(tuple)
    whole = inputs.given(FailureLog | pd.DataFrame, fact="data.value", edits=True)
    whose = inputs.given(Origin, fact="data.origin")
    unit_fixes = TableInput("Fix times, where they differ between units", _UNIT_FIXES)
    phase = inputs.choice(
        "Use",
        "Its modes and counts fill the table on the Project tab.",
        {_NEXT: "The log's next phase", UNUSED: "None"},
        compact=True,
        role=Role.VIEW,
    )

    @property
    def in_log(self) -> tuple[str, ...]:
        return self.whole.phases if isinstance(self.whole, FailureLog) else ()

    @cached_property
    def names(self) -> list[str | None]:
        """The name in the log of each phase of the test, or None where it uses no log."""
        names: list[str | None] = []
        for number in range(1, self.scope.number(PHASE_COUNT) + 1):
            entry = self.scope.get(Scope({}, self.scope.part, number).key("phase"))
            chosen = entry.text if entry and self.in_log else _NEXT
            last = next((name for name in reversed(names) if name), None)
            following = dict(pairwise((None, *self.in_log))).get(last)
            names.append(following if chosen == _NEXT else None if chosen == UNUSED else chosen[1:])
        return names

    def fields(self) -> dict[str, Field]:
        one, name = super().fields()["phase"], self.names[self.scope.phase - 1]
        options = {f":{phase}": f"Phase {phase}" for phase in self.in_log}
        if name and name not in self.in_log:
            options[f":{name}"] = f"Phase {name}, which this log lacks"
        entry = self.scope.own("phase")
        following = f"Auto: {name or 'none'}" if not (entry and entry.text) else one.options[_NEXT]
        label = f"For phase {self.scope.phase}, use" if len(self.names) > 1 else one.label
        options = {_NEXT: following, **options, UNUSED: "None"}
        return {"phase": replace(one, label=label, options=options)} if self.in_log else {}

    @property
    def log(self) -> FailureLog | None:
        name = self.names[self.scope.phase - 1]
        return _of_phase(self.whole, name) if name in self.in_log else None

    def uses(self, table: str) -> bool:
        return self.log is not None and (bool(self.tables[table].used) or len(self.log.units) > 1)

    @classmethod
    def after_typing(cls, edit: Editor, names: Collection[str]) -> None:
        """A table that is parted from its log starts from that log's counts and length."""
        entry = edit.scope.own("phase")
        if entry and entry.text == UNUSED:
            edit.put("phase", None)
            view = edit["projection"].part
            if view.log is not None and not view.typed_length():
                length = float(view.log.exposure["exposure"].sum())
                whose = Origin.EXAMPLE if view.whose is Origin.EXAMPLE else edit.origin
                edit["projection"].put("modes", view.tables["modes"].entry)
                edit["projection"].counting_as(whose).set(exposure=length)
            edit.put("phase", entry)

    @classmethod
    def after_new_data(cls, edit: Editor) -> None:
        """A new log is meant for the phase that is being edited, even if that had none."""
        if (entry := edit.scope.own("phase")) and entry.text == UNUSED:
            edit.put("phase", None)

    @classmethod
    def pin(cls, edit: Editor) -> None:
        """Write down which of the log's phases each phase uses, before the list changes."""
        for number, name in enumerate(edit.part.names, 1):
            chosen = UNUSED if name is None else f":{name}"
            edit.in_phase(number).put("phase", Entry(chosen, Origin.DEFAULT))

    def compute(self) -> dict[str, Any]:
        logs = []
        for number, (phase, name) in enumerate(zip(self.each_phase, self.names, strict=True), 1):
            if name and name not in self.in_log:
                raise InputError(
                    f"The log has no phase {quoted(name)}. Choose another for phase {number}."
                )
            if name and name in self.names[: number - 1]:
                raise InputError(
                    f"The log's phase {quoted(name)} is used twice. Choose another for "
                    f"phase {number}."
                )
            table = phase.tables["unit_fixes"]
            fixes = pd.DataFrame(table.read()) if table.used and phase.log is not None else None
            logs.append(PhaseLog(phase.log, fixes))
        return {"value": self.log, "logs": tuple(logs)}

    def ignores(self, source: str) -> bool:
        return source == "data" and not any(self.names)

    def left_out(self) -> Iterator[Prompt]:
        if unused := [name for name in self.in_log if name not in self.names]:
            phases = "phase" if len(unused) == 1 else "phases"
            yield Prompt(f"The projection does not count the log's {phases} {named(unused)}.")
        if any(one.tables["unit_fixes"].used and one.log is None for one in self.each_phase):
            yield Prompt("The fix times of single units are not counted in a phase with no log.")
