"""A growth test's ordered list of phases. Each one's projection is the prior of the next."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from ...core.errors import InputError
from ...core.growth.projection.projection import GrowthProjection
from ...io.study.entries import Cells, Entry, Origin
from ...plots.canvas import with_unit
from ..facts import PhaseFact
from ..framework import inputs
from ..framework.example_cells import filled
from ..framework.fields import Field, Role
from ..framework.origins import UsedInput
from ..framework.part import NotReady, Part
from ..framework.scope import MOST_PHASES, PHASE_COUNT, PHASE_SHOWN
from ..framework.view import Action, Editor, Listing, Prompt, View, column, figures
from .log_source import UNUSED, LogSourcePart
from .modes import MODES_TABLE
from .projection import ProjectionPart, project

_EARLIER = "earlier"
_PRIOR = ("method", "low", "high", "intensity", "beta")
_PHASED_PARTS = ("projection", "log_source")


class PhasedProjectionPart(ProjectionPart):
    """Its inputs are those of the phase that is shown. Its value is always the last phase's."""

    PHASED = True

    projections = inputs.output(tuple)
    fact = inputs.output(tuple)
    logs = inputs.given(tuple, fact="log_source.logs")
    whose = inputs.given(Origin, fact="log_source.whose")

    def fields(self) -> dict[str, Field]:
        if self.logs and self.log is None:  # unless code gave this widget a log of its own
            own = self.logs[self.scope.phase - 1]
            self.log, self.unit_fixes = own.log, own.unit_fixes
        fields = super().fields()
        if self.scope.phase > 1:
            options = {_EARLIER: "The earlier phases", **fields["method"].options}
            label = "What was known before this phase"
            fields["method"] = replace(
                fields["method"], label=label, options=options, default=_EARLIER
            )
        if self.log is not None:
            del fields["exposure"]
        return fields

    def typed_length(self) -> str:
        entry = self.scope.own("exposure")
        return entry.text.strip() if entry and entry.origin.is_own else ""

    def table_entry(self, table: str) -> Entry | None:
        """With a log, the modes and their counts are the log's, and only the fixes are typed."""
        entry = self.scope.own(table)
        if self.log is None:
            return entry
        cells, of_example = MODES_TABLE.cells_of(entry), self.whose is Origin.EXAMPLE
        counts = {str(mode): str(n) for mode, n in self.log.failures["mode"].value_counts().items()}
        rows = [
            [mode, counts.get(mode.strip(), "0") if mode.strip() else "", *rest]
            for mode, _, *rest in cells.rows
        ]
        marks = [cells.marked(place) for place in range(len(rows))]
        listed = {row[0].strip() for row in rows}
        for mode in (mode for mode in counts if mode not in listed):
            rows.append([mode, counts[mode], *[""] * (len(cells.columns) - 2)])
            marks.append((0, 1) if of_example else ())
        return replace(entry or Entry(cells, Origin.USER), value=cells.with_rows(rows, marks))

    def remark(self, table: str) -> str:
        if self.log is None:
            return f"This table is for phase {self.scope.phase}." if self.in_phase else ""
        return (
            f"The modes and their failures are counted from phase {self.log.phases[0]} of the log. "
            "To change them, correct the log, or choose “None” on the Failure log tab."
        )

    def stated_prior(self) -> Any:
        return None if self.method == _EARLIER else super().stated_prior()

    @classmethod
    def load(cls, edit: Editor, name: str, value: Any) -> None:
        if name == "value" and value is not None:  # which has its own earlier phases
            for _ in range(edit.scope.number(PHASE_COUNT) - 1):
                remove_phase(edit, 2)
            edit = edit.in_phase(1)
            edit["log_source"].set(phase=UNUSED)
        super().load(edit, name, value)

    @classmethod
    def after_new_data(cls, edit: Editor) -> None:
        """The example's FEFs must not pass to the user's modes of the same names."""
        for here in map(edit.in_phase, range(1, edit.scope.number(PHASE_COUNT) + 1)):
            entry = here.scope.own("modes")
            if (
                entry
                and entry.origin is not Origin.UNCONFIRMED
                and (cells := MODES_TABLE.cells_of(entry)).marks
            ):
                here.put("modes", Entry(_own_rows(cells), edit.origin, entry.decimal))

    def compute(self) -> dict[str, Any]:
        phases: list[PhaseFact] = []
        projections: list[GrowthProjection] = []
        for number, part in enumerate(self.each_phase, 1):
            try:
                if part.errors:
                    raise part.errors[0]
                phases.append(part.phase())
                projections.append(project(phases[-1], projections[-1] if projections else None))
            except InputError as error:
                raise (error if part is self else _elsewhere(error, part, number)) from None
        value, prior = projections[-1], phases[-1].prior
        return {
            "value": value,
            "belief": value.belief,
            "prior": projections[-2] if prior is None else prior,
            "projections": tuple(projections),
            "fact": tuple(phases),
        }

    def mode_rates(self) -> pd.DataFrame | None:
        return self.projections[self.scope.phase - 1].modes if self.projections else None

    def used_inputs(self) -> Iterator[UsedInput]:
        for one in super().used_inputs():
            if one.name != "model":
                yield one
            elif self.scope.phase == 1:  # it is one choice for all the phases
                yield replace(one, label=self.asked["model"].label)

    def left_out(self) -> Iterator[Prompt]:
        yield from super().left_out()
        for number, part in enumerate(self.each_phase, 1):
            if part.log is not None and (length := part.typed_length()):
                yield Prompt(
                    f"Phase {number} takes its length and its failures from the log, so the "
                    f"length that you typed ({length}) is not counted."
                )
            if number > 1 and part.method != _EARLIER:
                yield Prompt(
                    f"Phase {number} starts afresh, so the phases before it are not counted.",
                    {"Count them": partial(_go_on, number)},
                )

    def phase_table(self) -> Listing | None:
        if not self.fact[1:]:
            return None
        counts = [int(phase.modes["failures"].sum()) for phase in self.fact]
        table = pd.DataFrame(
            {
                "phase": range(1, len(counts) + 1),
                "source": [
                    f"Log, {one.log.phases[0]}" if one.log else "Typed" for one in self.fact
                ],
                "exposure": [one.exposure for one in self.projections],
                "failures": counts,
                "fixes": [int((phase.modes["fef"] > 0).sum()) for phase in self.fact],
                "median": [one.belief.mtbf.median() for one in self.projections],
            }
        )
        columns = [
            column("Phase", table["phase"]),
            column("Failures from", table["source"]),
            column(with_unit("Length", self.exposure_unit), table["exposure"]),
            column("Failures", table["failures"]),
            column("Fixes", table["fixes"]),
            figures(with_unit("Median MTBF after its fixes", self.exposure_unit), table["median"]),
        ]
        return Listing("The phases", columns, table)

    def show(self) -> View:
        view = super().show()
        return View(view.message, **view.displays, phases=self.phase_table())


def _own_rows(cells: Cells) -> Cells:
    """Return the user's rows, less the example's cells. A row keeps its mode's name."""
    rows = (
        [
            text if column == 0 or column not in cells.marked(place) else ""
            for column, text in enumerate(row)
        ]
        for place, row in enumerate(cells.rows)
        if len(filled(row)) > len(cells.marked(place))
    )
    return cells.with_rows(rows)


def _go_on(number: int, edit: Editor) -> None:
    edit.in_phase(number).set(method=_EARLIER)


def _elsewhere(error: InputError, part: Part, number: int) -> InputError:
    one = part.asked.get(error.field or "")
    said = f"In phase {number}: {error.about(one.label) if one else error}"
    return NotReady(said) if isinstance(error, NotReady) else InputError(said)


def _count(edit: Editor, count: int, shown: int) -> None:
    for key, number in ((PHASE_COUNT, count), (PHASE_SHOWN, shown)):
        edit.scope.put(key, Entry(str(number), Origin.DEFAULT))


def add_phase(edit: Editor) -> None:
    """Start a phase after the last. With no log for it, the modes seen so far are listed."""
    count = edit.scope.number(PHASE_COUNT)
    last, new = (edit["projection"].in_phase(number) for number in (count, count + 1))
    modes = [mode for mode in last.part.tables["modes"].values["mode"] if mode]
    LogSourcePart.pin(edit["log_source"])
    _count(edit, count + 1, count + 1)
    for name in ("future_fef", "fef_sd"):
        new.put(name, last.scope.own(name))
    if edit["log_source"].part.log is None:
        new.write("modes", {"mode": modes, "failures": [0] * len(modes)})


def remove_phase(edit: Editor, number: int) -> None:
    """Take a phase out of the list. The others keep their entries, and their parts of the log."""
    entries, count = edit.scope.entries, edit.scope.number(PHASE_COUNT)
    LogSourcePart.pin(edit["log_source"])
    second = edit["projection"].in_phase(2)
    if number == 1 and second.part.method == _EARLIER:  # what was known before still was
        for name in _PRIOR:
            second.put(name, entries.get(f"projection.{name}"))
    phased = [key for key in entries if key.startswith(tuple(f"{p}." for p in _PHASED_PARTS))]
    for key, entry in [(key, entries.pop(key)) for key in phased if key != "projection.model"]:
        stem, _, phase = key.partition("#")
        place = int(phase or 1)
        if place != number:
            place -= place > number
            entries[stem + (f"#{place}" if place > 1 else "")] = entry
    _count(edit, count - 1, min(number, count - 1))


class PhaseListPart(Part):
    """Chooses the phase that is edited, and adds and removes phases."""

    FORM_TITLE = "The phases"

    shown = inputs.choice(
        "Phase being edited", "The answer always counts every phase.", {"1": ""}, role=Role.VIEW
    )

    def fields(self) -> dict[str, Field]:
        numbers = range(1, self.scope.number(PHASE_COUNT) + 1)
        options = {str(number): f"Phase {number}" for number in numbers}
        one = replace(super().fields()["shown"], options=options, compact=len(numbers) > 4)
        return {"shown": one} if numbers[1:] else {}

    @classmethod
    def after_typing(cls, edit: Editor, names: Collection[str]) -> None:
        """The browser may have chosen a phase that has just been removed."""
        count, entry = edit.scope.number(PHASE_COUNT), edit.scope.get(PHASE_SHOWN)
        known = entry and entry.text in map(str, range(1, count + 1))
        _count(edit, count, edit.scope.number(PHASE_SHOWN) if known else count)

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        return name == "count"

    def compute(self) -> dict[str, Any]:
        return {}

    def buttons(self, *, complete: bool) -> Prompt:
        """Return the buttons. A phase can follow only those that are `complete`."""
        count, shown = self.scope.number(PHASE_COUNT), self.scope.number(PHASE_SHOWN)
        actions: dict[str, Action] = {}
        if complete and count < MOST_PHASES:
            actions[f"Start phase {count + 1}"] = add_phase
        if count > 1:
            actions[f"Remove phase {shown}"] = lambda edit: remove_phase(edit, shown)
        return Prompt("", actions)
