"""A table of blocks, checked for its shape, and the belief that each row states."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

import pandas as pd

from .. import checks
from ..beliefs.belief import Belief
from ..errors import InputError
from ..growth.table import Columns, Fault, as_frame, labels_in, numbers_in
from ..kernels.compiled import Floats
from ..wording import quoted
from . import cells

COLUMNS = ("block", "evidence", "redundancy", "covers", "inside")
PLAIN = ("failures", "exposure", "low", "high")
_PARTNERS = {"failures": "exposure", "exposure": "failures", "low": "high", "high": "low"}
_PARTNER_WORDS = {
    "failures": "the exposure. Enter 0 if there were none",
    "exposure": "the failures",
    "low": "the high end of the range",
    "high": "the low end of the range",
}
_MOST_BLOCKS, _DEEPEST = 500, 20


class BlockError(InputError):
    def __init__(self, fault: Fault, name: str) -> None:
        super().__init__(
            f"In row {fault.row + 1}, block {quoted(name)}: {fault.column} {fault.reason}"
        )
        self.fault = fault


@dataclass(frozen=True, eq=False)
class BlockTable:
    """`texts` has every one of `COLUMNS`. `numbers` has those of `PLAIN` that hold anything."""

    texts: dict[str, list[str]]
    numbers: dict[str, Floats]

    @classmethod
    def of(cls, source: Columns, given: Collection[str]) -> "BlockTable":
        """`given` names the blocks whose beliefs come from elsewhere."""
        frame = as_frame("blocks", source, ["block"])
        if not (given or {"evidence", *PLAIN} & set(frame)):
            raise InputError(
                "needs the columns failures and exposure, or low and high, or evidence.", "blocks"
            )
        checks.between("The number of blocks", len(frame), 1, _MOST_BLOCKS)
        texts = {
            name: [cell.strip() for cell in labels_in(frame, name)]
            if name in frame
            else [""] * len(frame)
            for name in COLUMNS
        }
        filled = [name for name in PLAIN if name in frame and frame[name].notna().any()]
        table = cls(texts, {name: numbers_in("blocks", frame, name) for name in filled})
        if fault := next(table._faults(given), None):
            raise BlockError(fault, table.names[fault.row])
        return table

    @property
    def names(self) -> list[str]:
        return self.texts["block"]

    @property
    def units(self) -> list[str]:
        """The unit of exposure that each row's evidence names, or ""."""
        return [cells.unit_in(text) for text in self.texts["evidence"]]

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame({**self.texts, **self.numbers})

    def rows_inside(self, parent: str) -> list[int]:
        return [row for row, inside in enumerate(self.texts["inside"]) if inside == parent]

    def plain(self, row: int) -> dict[str, float]:
        cells = {name: float(column[row]) for name, column in self.numbers.items()}
        return {name: cell for name, cell in cells.items() if not math.isnan(cell)}

    def stated(self, row: int, seed: int) -> Belief | None:
        """Return the belief from the row's own evidence, if it has any."""
        if text := self.texts["evidence"][row]:
            return cells.evidence(text, seed + row if "stress" in text.lower() else 0)
        try:
            return _from_numbers(**self.plain(row))
        except InputError as error:
            if error.field not in PLAIN:
                raise
            raise BlockError(Fault(row, error.field, error.reason), self.names[row]) from None

    def _faults(self, given: Collection[str]) -> Iterator[Fault]:
        names, parents = self.names, dict(zip(self.names, self.texts["inside"], strict=True))
        for row, name in enumerate(names):
            if not name or name in names[:row]:
                yield Fault(row, "block", "is listed twice." if name else "needs a name.")
            if parents[name] and parents[name] not in parents:
                yield Fault(row, "inside", "must be the name of another block.")
        for row, name in enumerate(names):
            yield from self._evidence_faults(row, (name in parents.values()) + (name in given))
            if _too_deep(name, parents):
                yield Fault(row, "inside", f"goes round in a circle, or over {_DEEPEST} deep.")
        named = [(row, unit) for row, unit in enumerate(self.units) if unit]
        for row, unit in named:
            if unit != named[0][1]:
                reason = f"is in {unit}, but an earlier block's is in {named[0][1]}. Use one unit."
                yield Fault(row, "evidence", reason)

    def _evidence_faults(self, row: int, elsewhere: int) -> Iterator[Fault]:
        plain, worded = self.plain(row), bool(self.texts["evidence"][row])
        if plain and worded:
            yield Fault(row, "evidence", "must be empty where the row has failures or a range.")
        elif elsewhere + bool(plain or worded) > 1:
            column = next(iter(plain), "evidence")
            yield Fault(row, column, "must be empty for a subsystem or a given belief.")
        elif not (elsewhere or plain or worded):
            column = "evidence" if any(self.texts["evidence"]) and not self.numbers else "failures"
            yield Fault(
                row,
                column,
                "is needed: give the block's failures and exposure, or a range for its MTBF, or "
                "put other blocks inside it.",
            )
        for missing in (_PARTNERS[name] for name in plain if _PARTNERS[name] not in plain):
            yield Fault(row, missing, f"is needed, to go with {_PARTNER_WORDS[missing]}.")


def _too_deep(name: str, parents: Mapping[str, str]) -> bool:
    for _ in range(_DEEPEST):
        name = parents.get(name, "")
    return bool(name)


@lru_cache(maxsize=256)
def _from_numbers(**numbers: float) -> Belief | None:
    """A range that comes with a test is what was believed before that test."""
    judged = None
    if "low" in numbers:
        judged = Belief.from_mtbf_interval(low=numbers["low"], high=numbers["high"])
    if "failures" not in numbers:
        return judged
    failures = checks.count("failures", numbers["failures"])
    exposure = checks.positive("exposure", numbers["exposure"])
    make = judged.updated if judged else Belief.from_test
    return make(failures=failures, exposure=exposure)
