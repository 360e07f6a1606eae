"""The failure log behind a growth projection: which phase, and each unit's fix times."""

from itertools import pairwise
from typing import Any

import pandas as pd
import traitlets

from ...core.records import FailureLog
from ..framework import inputs
from ..framework.elements.grid import Grid
from ..framework.fields import Field, Role, Scale
from ..framework.panel import Panel

_UNUSED = "unused"
_UNIT_FIXES = (
    Field("Mode", "As named in the table of modes.", "mode", "text"),
    Field("Vehicle or unit", "As named in the log.", "unit", "text"),
    Field("Fixed at", "On that unit's own clock.", "fixed_at", scale=Scale.EXPOSURE),
)


class LogSource(Panel):
    """`value` is the chosen phase of the log `whole`, or None while no log is in use."""

    value = traitlets.Instance(FailureLog, allow_none=True, read_only=True)
    unit_fixes = traitlets.Instance(pd.DataFrame, allow_none=True, read_only=True)
    whole = traitlets.Any()
    phase = inputs.choice(
        "Use",
        "Its modes and counts fill the table on the Project tab.",
        {_UNUSED: "None"},
        compact=True,
        role=Role.VIEW,
    )

    def __init__(self) -> None:
        self._chosen: object = None
        self.fixes = Grid("Fix times, where they differ between units", _UNIT_FIXES, shown=False)
        super().__init__([self.fixes], {}, grids={"unit_fixes": self.fixes})

    def after(self, phase: str | None) -> str | None:
        """Return the log's next phase, if it has one."""
        phases = self.whole.phases if isinstance(self.whole, FailureLog) else ()
        return dict(pairwise(phases)).get(phase or "")

    def choose(self, phase: str | None) -> None:
        with self.flow.held():
            self.fixes.enter([])
            self.phase = _UNUSED if phase is None else f":{phase}"

    def _received(self, name: str, value: Any) -> None:
        if name == "whole":
            phases = value.phases if isinstance(value, FailureLog) else ()
            options = {f":{phase}": f"Phase {phase}" for phase in phases} | {_UNUSED: "None"}
            kept = self.phase if self.phase in options and self.phase != _UNUSED else None
            self.redeclare("phase", options=options)
            self.forms["main"].shown = bool(phases)
            self.phase = kept or next(iter(options))
        super()._received(name, value)

    def _compute(self) -> dict[str, Any]:
        log = self.value
        if not isinstance(self.whole, FailureLog) or self.phase == _UNUSED:
            log = None
        elif self._chosen != (self.whole, self.phase):
            log = self.whole.of_phase(self.phase[1:])
        self._chosen = self.whole, self.phase
        listed = any(map(any, self.fixes.rows))
        self.fixes.shown = log is not None and (listed or len(log.units) > 1)
        fixes = pd.DataFrame(self.fixes.read()) if listed and self.fixes.shown else None
        return {"value": log, "unit_fixes": fixes}

    def _draw(self) -> None:
        self.notice.clear()
