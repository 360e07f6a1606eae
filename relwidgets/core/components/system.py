"""A system from a table of blocks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from .. import checks
from ..beliefs.belief import Belief
from ..cautions import Caution
from ..code import Expression, call, columns
from ..errors import InputError
from ..growth.projection.prior import ModePrior
from ..growth.table import Columns, Fault, as_frame, labels_in
from ..result import Reproducible, Verdict
from ..wording import chance, figure, quoted
from . import cells
from .blocks import covered
from .structure import k_of_n, makeup, series

COLUMNS = ("block", "evidence", "redundancy", "covers", "inside")
_MOST_BLOCKS, _DEEPEST = 500, 20


class BlockError(InputError):
    def __init__(self, fault: Fault, name: str) -> None:
        super().__init__(
            f"In row {fault.row + 1}, block {quoted(name)}: {fault.column} {fault.reason}"
        )
        self.fault = fault


@dataclass(frozen=True, repr=False, eq=False)
class System(Reproducible):
    """The result of `build_system`.

    Attributes:
        belief: About the whole system. It can be the prior of `project_growth`.
        beliefs: About each block, by name.
        blocks: The table, with each block's mean `rate`, its `sd`, and its Monte Carlo `error` as
            a share of the mean. `share` and `variance_share` are of the series that it is in.
    """

    belief: Belief
    beliefs: dict[str, Belief]
    blocks: pd.DataFrame
    mission: float | None
    seed: int
    _given: Mapping[str, Belief]

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, for the whole and for each block."""
        each = (
            f"{name}: {note}"
            for name, one in self.beliefs.items()
            for note in one.notes
            if note not in self.cautions
        )
        return (*self.belief.notes, *each)

    def expression(self) -> Expression:
        table = columns({name: self.blocks[name] for name in COLUMNS if self.blocks[name].any()})
        given = self._given or None
        return call("rw.build_system", table, beliefs=given, mission=self.mission, seed=self.seed)

    def verdict(self, exposure_unit: str = "") -> Verdict:
        top = self.blocks[self.blocks["inside"] == ""]
        largest, vaguest = (
            top.iloc[int(top[name].argmax())] for name in ("share", "variance_share")
        )
        other = "" if largest["block"] == vaguest["block"] else f"{quoted(vaguest['block'])} gives "
        detail = (
            f"{quoted(largest['block'])} gives {chance(largest['share'])} of the mean rate, "
            f"and {other}{chance(vaguest['variance_share'])} of its "
            "variance. As a prior for growth, "
            f"{ModePrior.from_belief(self.belief).describe(exposure_unit)}"
        )
        return Verdict(self.belief.verdict(exposure_unit).headline, detail, self.cautions)

    def shown_table(self) -> pd.DataFrame:
        shown = self.blocks[["block", "inside"]].assign(rate=self.blocks["rate"].map(figure))
        return shown.join(self.blocks[["share", "variance_share"]].map(chance))


def build_system(
    blocks: Columns,
    *,
    mission: float | None = None,
    beliefs: Mapping[str, Belief] | None = None,
    seed: int = 0,
) -> System:
    """Blocks in series, from a table of text. Only `block` and `evidence` are needed.

    Args:
        blocks: block, a name; evidence, such as "6 failures in 16367"; redundancy, such as
            "4 of 8"; covers, the share of the block's failures that the evidence is about, such
            as "10% to 25%"; and inside, the name of a subsystem's row, which has no evidence.
        mission: The length that a redundant block must last.
        beliefs: For blocks with no evidence in the table, by name.
        seed: For the sampled blocks.
    """
    frame = as_frame("blocks", blocks, COLUMNS[:2])
    checks.between("The number of blocks", len(frame), 1, _MOST_BLOCKS)
    texts = {
        c: [t.strip() for t in labels_in(frame, c)] if c in frame else [""] * len(frame)
        for c in COLUMNS
    }
    given = dict(checks.instance("beliefs", {} if beliefs is None else beliefs, dict))
    mission = None if mission is None else checks.positive("mission", mission)
    seed, names = checks.count("seed", seed, 2**40), texts["block"]
    for fault in _structure_faults(texts, given):
        raise BlockError(fault, names[fault.row])
    made: dict[str, Belief] = {}

    def within(parent: str) -> list[Belief]:
        return [block(row) for row, inside in enumerate(texts["inside"]) if inside == parent]

    def block(row: int) -> Belief:
        name, column = names[row], "evidence"
        try:
            if text := texts[column][row]:
                belief = cells.evidence(text, seed + row if "stress" in text.lower() else 0)
            else:
                belief = (
                    checks.instance("beliefs", given[name], Belief)
                    if name in given
                    else series(*within(name))
                )
            if text := texts[column := "covers"][row]:
                belief = _covered(belief, *cells.pair(text, "#(?: to #)?", "10% to 25%"))
            if text := texts[column := "redundancy"][row]:
                belief = _redundant(belief, *cells.pair(text, "# of #", "4 of 8"), mission)
        except InputError as error:
            if isinstance(error, BlockError) or error.field == "mission":
                raise
            raise BlockError(Fault(row, column, f"cannot be used: {error}"), name) from None
        made[name] = belief
        return belief

    whole = series(*within(""))
    table = pd.DataFrame(texts)
    table["rate"] = [made[name].rate.mean() for name in names]
    table["sd"] = [made[name].rate.std() for name in names]
    table["error"] = [makeup(made[name].recipe).error for name in names]
    for share, values in (
        ("share", table["rate"]),
        ("variance_share", np.maximum(table["sd"] ** 2, 1e-300)),
    ):
        table[share] = values / pd.Series(values).groupby(table["inside"]).transform("sum")
    used = {name: belief for name, belief in given.items() if name in names}
    return System(whole, {name: made[name] for name in names}, table, mission, seed, used)


@lru_cache(maxsize=256)
def _covered(belief: Belief, low: float, high: float) -> Belief:
    return covered(belief, low=low, high=high)


@lru_cache(maxsize=256)
def _redundant(belief: Belief, k: Any, n: Any, mission: float | None) -> Belief:
    if mission is None:
        raise InputError("is needed for a redundant block.", "mission")
    return k_of_n(belief, k=k, n=n, mission=mission)


def _structure_faults(texts: dict[str, list[str]], given: Mapping[str, Belief]) -> Iterator[Fault]:
    names, parents = texts["block"], dict(zip(texts["block"], texts["inside"], strict=True))
    for row, name in enumerate(names):
        if not name or name in names[:row]:
            yield Fault(row, "block", "is listed twice." if name else "needs a name.")
        if parents[name] and parents[name] not in parents:
            yield Fault(row, "inside", "must be the name of another block.")
    for row, name in enumerate(names):
        sources = bool(texts["evidence"][row]) + (name in texts["inside"]) + (name in given)
        if sources != 1:
            why = "must be empty for a subsystem or a given belief."
            yield Fault(
                row, "evidence", why if sources else "is needed, unless blocks are inside it."
            )
        above = name
        for _ in range(_DEEPEST):
            above = parents.get(above, "")
        if above:
            yield Fault(row, "inside", f"goes round in a circle, or over {_DEEPEST} deep.")
