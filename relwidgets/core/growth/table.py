"""A table of failure modes and their fixes, checked cell by cell."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import checks, code
from ..code import Expression
from ..errors import InputError
from ..kernels.compiled import Floats
from ..wording import figure, quoted, stated

Columns: TypeAlias = pd.DataFrame | Mapping[str, Any]

PLAIN = ("failures", "fef", "fixed_at")
OPTIONAL = ("fef_sd", "failures_after")
_LEAST_SHAPE = 0.1  # of an FEF's beta; with less, the fix all but surely does all or nothing
_ROUNDING = 1 + 1e-9
_CERTAIN = 1e7  # a beta this strong has nothing left to learn from a test


class Fault(NamedTuple):
    row: int
    column: str
    reason: str  # goes on from the column's name


@dataclass(frozen=True, eq=False)
class ModeTable:
    """The columns of `read_modes`. NaN is an empty cell."""

    names: list[str]
    failures: Floats
    fef: Floats
    fixed_at: Floats
    fef_sd: Floats
    failures_after: Floats

    @classmethod
    def of(cls, field: str, source: Columns, needed: Sequence[str]) -> "ModeTable":
        """Its cells are numbers, but are not yet checked."""
        frame = as_frame(field, source, ["mode", *needed])
        empty = np.full(len(frame), math.nan)
        numbers = {
            name: numbers_in(field, frame, name) if name in frame else empty
            for name in (*PLAIN, *OPTIONAL)
        }
        return cls(labels_in(frame, "mode"), **numbers)

    def faults(self, exposure: float | None) -> Iterator[Fault]:
        """Without an `exposure`, fix times are not held against it."""
        end = math.inf if exposure is None else exposure
        n, d, v, sd, after = (getattr(self, name) for name in (*PLAIN, *OPTIONAL))
        if len(set(self.names)) < len(self.names) or "" in self.names:
            seen = set()
            for row, name in enumerate(self.names):
                if not name or name in seen:
                    yield Fault(row, "mode", "is listed twice." if name else "needs a name.")
                seen.add(name)

        def bad_count(counts: Floats) -> NDArray[np.bool_]:
            return np.not_equal(counts, np.clip(counts.round(), 0, checks.MOST_FAILURES))

        during, valid = v * _ROUNDING < end, (d >= 0) & (d <= 1)
        widest = _widest_sd(d)
        whole = "must be a whole number, from 0 to 10,000,000."
        rules = (
            ("failures", bad_count(n), whole),
            ("fef", ~valid, "must be from 0 to 1. Write 0.7 for 70%."),
            ("fixed_at", (v < 0) | np.isinf(v), "must be a finite number, zero or more."),
            (
                "fixed_at",
                v > end * _ROUNDING,
                "is after the end of the test, "
                + stated(end)
                + ". Leave it empty for a later fix.",
            ),
            (
                "fef",
                (d == 1) & (((v == 0) & (n > 0)) | (after > 0)),
                "cannot be 1, since the mode failed after its fix.",
            ),
            ("fef_sd", sd < 0, "must be zero or more."),
            ("fef_sd", (sd > 0) & (widest == 0) & valid, "needs an FEF above 0 and below 1."),
            ("failures_after", ~np.isnan(after) & bad_count(after), whole),
            ("failures_after", after > n, "is more than the mode's failures in all."),
            ("failures_after", (after > 0) & ~during, "needs a fix before the end of the test."),
            ("failures_after", (v == 0) & (after < n), "must be all of them, for a fix at zero."),
            (
                "failures_after",
                np.isnan(after) & (sd > 0) & during & (v > 0) & (n > 0) & math.isfinite(end),
                "is needed to learn an uncertain FEF from the rest of the test.",
            ),
        )
        for column, broken, reason in rules:
            yield from (Fault(int(row), column, reason) for row in np.flatnonzero(broken))
        for row in np.flatnonzero((sd > widest) & (widest > 0)).tolist():
            most = figure(widest[row], 2, "down")
            yield Fault(row, "fef_sd", f"must be at most {most} for this FEF.")

    def checked(self, exposure: float | None) -> "ModeTable":
        self.refuse(self.faults(exposure))
        return self

    def refuse(self, faults: Iterator[Fault]) -> None:
        """Raise for the first of these faults, if there is one."""
        if fault := next(faults, None):
            row, column, reason = fault
            raise InputError(
                f"In row {row + 1}, mode {quoted(self.names[row])}: {column} " + reason
            )

    def later_failures(self) -> Floats:
        """Return each mode's failures after its fix, with 0 where they are not given."""
        return np.where(self.fixed_at == 0, self.failures, np.nan_to_num(self.failures_after))

    def unsplit(self, exposure: float) -> NDArray[np.bool_]:
        """Return whether each mode's failures cannot be told apart as before or after its fix."""
        within = self.during(exposure) & (self.fixed_at > 0) & (self.fef > 0)
        return within & (self.failures > 0) & np.isnan(self.failures_after)

    def uncertain(self, fef_sd: float, exposure: float) -> "ModeTable":
        """Return the table with this standard deviation for each FEF that can take it."""
        lacking = np.isnan(self.fef_sd) & (self.fef > 0) & ~self.unsplit(exposure)
        given = np.minimum(fef_sd, _widest_sd(self.fef))
        return replace(self, fef_sd=np.where(lacking, given, self.fef_sd))

    def fefs_times(self, factor: float) -> "ModeTable":
        """Return the table with every FEF, and its standard deviation, multiplied by `factor`."""
        fef = factor * self.fef
        return replace(self, fef=fef, fef_sd=np.minimum(factor * self.fef_sd, _widest_sd(fef)))

    def during(self, exposure: float) -> NDArray[np.bool_]:
        """Whether each mode's fix went in before the end of the test."""
        return self.fixed_at * _ROUNDING < exposure

    def frame(self) -> pd.DataFrame:
        """An optional column is there only if it holds something."""
        columns: dict[str, Any] = {"mode": pd.array(self.names, dtype="str")}
        columns |= {name: getattr(self, name) for name in self._filled(PLAIN)}
        return pd.DataFrame(columns | {"failures": self.failures.astype(np.int64)})

    def expression(self) -> Expression:
        """Return Python for a dict of the columns."""
        filled = {name: getattr(self, name) for name in self._filled(PLAIN[:2])}
        return code.columns({"mode": self.names} | filled)

    def _filled(self, always: Sequence[str]) -> list[str]:
        names = (*PLAIN, *OPTIONAL)
        return [n for n in names if n in always or not np.isnan(getattr(self, n)).all()]


def _widest_sd(fef: Floats) -> Floats:
    nearer = np.clip(np.minimum(fef, 1 - fef), 0, 1)
    return np.asarray(np.sqrt(nearer * (1 - nearer) * nearer / (nearer + _LEAST_SHAPE)))


def is_uncertain(fef: Floats, fef_sd: Floats) -> NDArray[np.bool_]:
    return np.asarray(fef_sd**2 * _CERTAIN > fef * (1 - fef))


def beta_shapes(fef: Floats, fef_sd: Floats) -> tuple[Floats, Floats]:
    """Return the two shapes of the beta with this mean and standard deviation."""
    strength = fef * (1 - fef) / fef_sd**2 - 1
    return fef * strength, (1 - fef) * strength


def as_frame(field: str, source: Columns, needed: Sequence[str]) -> pd.DataFrame:
    if isinstance(source, Mapping):
        try:
            source = pd.DataFrame(dict(source))
        except (TypeError, ValueError):
            raise InputError("must map each column to a list, all as long.", field) from None
    frame = checks.instance(field, source, pd.DataFrame)
    for name in needed:
        if name not in frame:
            raise InputError(f"needs a column “{name}”. It needs {', '.join(needed)}.", field)
    if frame.columns.has_duplicates:
        raise InputError("has two columns of the same name.", field)
    return frame


def numbers_in(field: str, frame: pd.DataFrame, name: str) -> Floats:
    column = frame[name]
    if column.dtype.kind not in "iuf":
        for cell in column.dropna():
            checks.number(f"Column “{name}” of {field}", cell)
    return column.to_numpy(dtype=float, na_value=math.nan, copy=True)


def labels_in(frame: pd.DataFrame, name: str) -> list[str]:
    return [str(cell) for cell in frame[name].to_numpy(dtype=object, na_value="").tolist()]
