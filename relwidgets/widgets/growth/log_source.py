"""The failure log behind a growth projection: which phase, and each unit's fix times."""

from collections.abc import Sequence
from itertools import pairwise

import pandas as pd
import traitlets

from ...core.records import FailureLog
from ..data.data_import import DataImport
from ..framework import layout
from ..framework.fields import Field
from ..framework.form import Form
from ..framework.grid import Grid

_UNUSED = "unused"
_UNIT_FIXES = (
    Field("mode", "Mode", "As named in the table of modes.", "", kind="text"),
    Field("unit", "Vehicle or unit", "As named in the log.", "", kind="text"),
    Field("fixed_at", "Fixed at ({unit})", "On that unit's own clock.", 0),
)


class LogSource(traitlets.HasTraits):
    """`log` is the chosen phase alone, or None while no log is in use."""

    log = traitlets.Instance(FailureLog, allow_none=True)
    unit_fixes = traitlets.Instance(pd.DataFrame, allow_none=True)
    problem = traitlets.Unicode()

    def __init__(self) -> None:
        self._chosen: str | None = None
        self.data = DataImport()
        self.fixes = Grid("Fix times, where they differ between units", _UNIT_FIXES, shown=False)
        self.phase = Form("", [])
        self.controls = self.phase, self.data.controls
        self.results = layout.stack(self.data.results, self.fixes)
        self.data.observe(self._offer, "value")
        self.phase.on_edit(self._publish)
        self.fixes.on_edit(self._publish)

    def after(self, phase: str | None) -> str | None:
        """The log's next phase, if it has one."""
        phases = self.data.value.phases if isinstance(self.data.value, FailureLog) else ()
        return dict(pairwise(phases)).get(phase or "")

    def choose(self, phase: str | None, fixes: Sequence[Sequence[str]] = ()) -> None:
        self.fixes.rows = fixes
        self.fixes.recheck()
        if self.phase.named:
            self.phase.write(phase=_UNUSED if phase is None else f":{phase}")
            self._publish()

    def _offer(self, change: traitlets.Bunch) -> None:
        fields = []
        if isinstance(change.new, FailureLog):
            options = [(f":{phase}", f"Phase {phase}") for phase in change.new.phases]
            help = "Its modes and counts fill the table on the Project tab."
            options.append((_UNUSED, "None"))
            fields = [
                Field("phase", "Use", help, options[0][0], "choice", options=options, compact=True)
            ]
        self.phase.define(fields, self.phase.entries)
        self._chosen = None
        self._publish()

    def _publish(self) -> None:
        whole, choice = self.data.value, self.phase.entries.get("phase", _UNUSED)
        with self.hold_trait_notifications():
            if not isinstance(whole, FailureLog) or choice == _UNUSED:
                self.log = None
            elif self.log is None or self._chosen != choice:
                self.log = whole.of_phase(choice[1:])
            self._chosen = choice
            listed = any(map(any, self.fixes.rows))
            self.fixes.shown = self.log is not None and (listed or len(self.log.units) > 1)
            self.problem = self.fixes.problem if self.fixes.shown else ""
            usable = listed and self.fixes.shown and not self.problem
            self.unit_fixes = pd.DataFrame(self.fixes.read()) if usable else None
