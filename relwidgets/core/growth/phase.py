"""One phase of growth testing, from a mode table or from a log."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from .. import checks, code
from ..beliefs.levers import FURTHEST, Lever
from ..cautions import Caution, once
from ..code import Expression
from ..errors import InputError
from ..kernels.compiled import Floats
from ..records import FailureLog, cautions_of, refuse_unusable
from ..wording import counted, named, stated
from . import text
from .histories import Histories, from_log, one_phase
from .table import (
    OPTIONAL,
    PLAIN,
    Columns,
    ModeTable,
    as_frame,
    labels_in,
    numbers_in,
)

_ROUNDING = 1 + 1e-9


@dataclass(frozen=True, eq=False)
class Phase:
    """In `table`, counts and times are summed over the units.

    `own_fixes` holds, by row, the fix times that were given for each unit.
    """

    table: ModeTable
    exposure: float
    histories: Histories | None = None
    own_fixes: Mapping[int, Floats] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    log: FailureLog | None = None
    cautions: tuple[Caution, ...] = ()

    def expression(self, *, logs: bool, **more: object) -> Expression:
        """Return the call of `project_growth` for this phase, with `more` keywords."""
        if not logs or self.log is None or self.histories is None or self.log.interval_ends:
            return code.call("rw.project_growth", self.table, exposure=self.exposure, **more)
        fixed_at = self.table.fixed_at.copy()
        fixed_at[list(self.own_fixes)] = math.nan
        fixes = replace(self.table, fixed_at=fixed_at)
        own = [
            (self.table.names[row], unit, time if math.isfinite(time) else math.nan)
            for row, times in self.own_fixes.items()
            for unit, time in zip(self.histories.unit_names, times, strict=True)
        ]
        columns = dict(zip(("mode", "unit", "fixed_at"), zip(*own, strict=True), strict=False))
        unit_fixes = code.columns(columns) if own else None
        return code.call(
            "rw.project_growth",
            self.log,
            fixes=fixes,
            unit_fixes=unit_fixes,
            **more,
        )

    def uncertain(self, fef_sd: float) -> "Phase":
        """Return the phase with `fef_sd` given to each fix that has none of its own."""
        return replace(self, table=self.table.uncertain(fef_sd, self.exposure)) if fef_sd else self

    def fix_times(self) -> Floats:
        """By unit and row, on the unit's own clock. Infinite for a fix after the test."""
        assert self.histories is not None
        during = self.table.during(self.exposure)
        common = np.where(during, self.histories.own(np.nan_to_num(self.table.fixed_at)), math.inf)
        times = np.tile(common, (len(self.histories.ends), 1))
        for row, own in self.own_fixes.items():
            times[:, row] = own
        return times

    def is_after(self, fix_times: Floats) -> NDArray[np.bool_]:
        """Return whether each failure came after the fix time that is given for it."""
        assert self.histories is not None
        # A failure at the very time of a fix is the one that led to it.
        return np.asarray((self.histories.times > fix_times * _ROUNDING) | (fix_times == 0))

    def timed(self, model: str) -> Histories:
        if self.histories is None:
            raise InputError(f"{model} needs the failure times: give a log.")
        return self.histories


def fef_lever(phases: tuple[Phase, ...]) -> list[Lever[tuple[Phase, ...]]]:
    """Return the judgement that the FEFs are right, if there are any."""
    largest = max(phase.table.fef.max(initial=0) for phase in phases)

    def moved(by: float) -> tuple[Phase, ...]:
        return tuple(replace(phase, table=phase.table.fefs_times(by)) for phase in phases)

    return [Lever("fefs", text.FEFS, moved, min(FURTHEST, 1 / largest))] if largest else []


def from_table(
    modes: Columns, exposure: float | Mapping[str, float] | None, unit_fixes: Columns | None
) -> Phase:
    if exposure is None:
        raise InputError("is needed with a mode table: the test's length.", "exposure")
    table = ModeTable.of("modes", modes, PLAIN[:2])
    if isinstance(exposure, Mapping):
        ends = {str(unit): checks.positive("exposure", end) for unit, end in exposure.items()}
    elif unit_fixes is not None:
        raise InputError("must map each unit to its exposure, to go with unit_fixes.", "exposure")
    else:
        ends = {"": checks.positive("exposure", exposure)}
    total = checks.positive("exposure", sum(ends.values()))
    table, own, notes = _with_unit_fixes(table, ends, unit_fixes)
    cautions = once(cautions_of(modes), cautions_of(unit_fixes))
    return Phase(table.checked(total), total, None, own, (*_unused(modes), *notes), None, cautions)


def from_records(
    log: FailureLog,
    fixes: Columns | None,
    phase: object,
    unit_fixes: Columns | None,
    model: str = "A growth projection",
) -> Phase:
    """Return one phase of a log. `model` is the name under which an unusable log is refused."""
    log = one_phase(checks.instance("log", log, FailureLog), phase)
    refuse_unusable(log, model)
    histories = from_log(log)
    fixes = {"mode": [], "fef": []} if fixes is None else fixes
    listed = ModeTable.of("fixes", fixes, ["fef"])
    table, extra = _counted(listed, Counter(histories.modes))
    ends = dict(zip(histories.unit_names, histories.ends.tolist(), strict=True))
    table, own, notes = _with_unit_fixes(table, ends, unit_fixes)
    if extra:
        notes.append(text.not_fixed(extra))
    cautions = once(*map(cautions_of, (log, fixes, unit_fixes)))
    draft = Phase(table, histories.exposure, histories, own, log=log, cautions=cautions)
    during = table.during(draft.exposure)
    if len(ends) > 1 and set(np.flatnonzero(during)) - set(own):
        notes.append(text.SIDE_BY_SIDE)

    row_of = {name: row for row, name in enumerate(table.names)}
    rows = np.array([row_of[mode] for mode in histories.modes], dtype=np.int64)
    later = draft.is_after(draft.fix_times()[histories.units, rows])
    after = np.bincount(rows[later], minlength=len(row_of)).astype(float)
    _agree(table, "failures_after", after, "after its fix")
    table = replace(table, failures_after=np.where(during, after, math.nan))
    notes += [*_unused(fixes), *histories.notes]
    return replace(draft, table=table.checked(draft.exposure), notes=tuple(notes))


def _counted(listed: ModeTable, counts: Counter[str]) -> tuple[ModeTable, list[str]]:
    """With the log's counts, and a row for each mode that only the log has."""
    _agree(listed, "failures", np.array([counts[name] for name in listed.names], float), "in all")
    known = set(listed.names)
    extra = [name for name, _ in counts.most_common() if name not in known]
    names = [*listed.names, *extra]

    def longer(name: str, fill: float = math.nan) -> Floats:
        return np.append(getattr(listed, name), np.full(len(extra), fill))

    failures = np.array([counts[name] for name in names], dtype=float)
    rest = map(longer, ("fixed_at", *OPTIONAL))
    return ModeTable(names, failures, longer("fef", 0), *rest), extra


def _agree(table: ModeTable, column: str, counts: Floats, when: str) -> None:
    given = getattr(table, column)
    if (differing := ~np.isnan(given) & (given != counts)).any():
        row = int(differing.argmax())
        raise InputError(
            f"Mode “{table.names[row]}” has {counted(given[row], 'failure')} {when} in the "
            f"table, but {counts[row]:,.0f} in the log."
        )


def _with_unit_fixes(
    table: ModeTable, ends: Mapping[str, float], unit_fixes: Columns | None
) -> tuple[ModeTable, dict[int, Floats], list[str]]:
    if unit_fixes is None:
        return table, {}, []
    frame = as_frame("unit_fixes", unit_fixes, ["mode", "unit", "fixed_at"])
    times = numbers_in("unit_fixes", frame, "fixed_at")
    given: dict[int, dict[str, float]] = {}
    for mode, unit, time in zip(
        labels_in(frame, "mode"), labels_in(frame, "unit"), times, strict=True
    ):
        where = f"Among the fix times by unit, mode “{mode}” on unit “{unit}”"
        if mode not in table.names:
            raise InputError(f"{where} is not a mode of the table.")
        if unit not in ends:
            raise InputError(f"{where} is on none of the units: {named(ends)}.")
        row = table.names.index(mode)
        if not math.isnan(table.fixed_at[row]):
            raise InputError(f"{where} also has a fix time in the mode table. Keep one of them.")
        if unit in given.setdefault(row, {}):
            raise InputError(f"{where} is listed twice.")
        if time < 0 or time > ends[unit]:
            raise InputError(
                f"{where} must be fixed from 0 to its end, " + stated(ends[unit]) + "."
            )
        given[row][unit] = math.inf if math.isnan(time) else time

    own = {row: np.array([by.get(unit, math.inf) for unit in ends]) for row, by in given.items()}
    fixed_at = table.fixed_at.copy()
    for row, clock in own.items():
        fixed_at[row] = np.minimum(clock, list(ends.values())).sum()
    partial = [table.names[row] for row, by in given.items() if len(by) < len(ends)]
    return replace(table, fixed_at=fixed_at), own, [text.fixed_later(partial)] if partial else []


def _unused(source: Columns) -> list[str]:
    others = [str(name) for name in source if name not in ("mode", *PLAIN, *OPTIONAL)]
    return [text.unused(others)] if others else []
