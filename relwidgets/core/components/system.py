"""A system from a table of blocks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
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
from ..growth.table import Columns, Fault
from ..records import cautions_of
from ..result import Reproducible, Verdict
from . import cells, text
from .blocks import covered
from .half_failure import HALF_FAILURES, HalfFailure, Sharing
from .integration import Integrated
from .recipes import makeup
from .structure import in_series, k_of_n
from .table import COLUMNS, PLAIN, BlockError, BlockTable


@dataclass(frozen=True, repr=False, eq=False)
class System(Reproducible):
    """The result of `build_system`.

    Attributes
    ----------
    belief : Belief
        The belief about the whole system. It can be the prior of `project_growth`.
    beliefs : dict
        The belief about each block on its own, by name.
    blocks : DataFrame
        The table, with the columns rate and sd (the mean and standard deviation of what the block
        adds to the failure rate), error (its Monte Carlo error, as a share of the mean), and share
        and variance_share (of the series that it is in).
    mission, seed, half_failure, integration
        As they were given.
    exposure_unit : str
        The unit that the evidence names, such as "miles", or "" if it names none.
    """

    belief: Belief
    beliefs: dict[str, Belief]
    blocks: pd.DataFrame
    mission: float | None
    seed: int
    _given: Mapping[str, Belief]
    half_failure: HalfFailure = "shared"
    exposure_unit: str = ""
    integration: bool = False

    @property
    def without_integration(self) -> Belief:
        """The belief if the blocks hold all of the system's failures, as in the published model."""
        recipe = self.belief.recipe
        return Belief(recipe.core) if isinstance(recipe, Integrated) else self.belief

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, for the whole and for each block."""
        each = (
            text.about_block(name, note)
            for name, one in self.beliefs.items()
            for note in one.notes
            if note not in self.cautions
        )
        prior = text.as_prior(ModePrior.from_belief(self.without_integration).describe())
        return (*self.belief.notes, prior, *each)

    def expression(self) -> Expression:
        used = [name for name in COLUMNS if self.blocks[name].any()]
        used += [name for name in PLAIN if name in self.blocks]
        return call(
            "rw.build_system",
            columns({name: self.blocks[name] for name in used}),
            beliefs=self._given or None,
            mission=self.mission,
            seed=self.seed,
            half_failure="each" if self.half_failure == "each" else None,
            integration=self.integration or None,
        )

    def _verdict(self, exposure_unit: str) -> Verdict:
        headline = self.belief.verdict(exposure_unit).headline
        detail = text.largest_blocks(self.blocks)
        if self.integration:
            detail += " " + text.blocks_alone(self.without_integration.mtbf.median(), exposure_unit)
        return Verdict(headline, detail, self.cautions)

    def shown_table(self) -> pd.DataFrame:
        return text.block_cells(self.blocks)


def build_system(
    blocks: Columns,
    *,
    mission: float | None = None,
    beliefs: Mapping[str, Belief] | None = None,
    seed: int = 0,
    half_failure: HalfFailure = "shared",
    integration: bool = False,
) -> System:
    """Return the belief about a system whose blocks must all work, from a table of them.

    Parameters
    ----------
    blocks : DataFrame or dict
        A table as from `read_blocks`. Each row needs a name, in the column block, and evidence:

        - failures and exposure, from a test or from service;
        - low and high, a range that holds the MTBF with a 90% chance. With failures and exposure
          as well, the range is what was believed before them;
        - or evidence, in words such as "6 failures in 16367 miles" or "rate 0 to 0.03".

        The optional columns are redundancy, such as "4 of 8"; covers, the share of the block's
        failures that the evidence is about, such as "10% to 25%"; and inside, the name of a
        subsystem's row, which has no evidence of its own.
    mission : float, optional
        The length that a redundant block must last.
    beliefs : dict, optional
        A `Belief` for each block with no evidence in the table, by name.
    seed : int, optional
        For the blocks that are sampled.
    half_failure : {"shared", "each"}, optional
        How to count the blocks that have never failed, as in `series`.
    integration : bool, default False
        Whether to allow for failures that come only when the blocks are put together. There is
        then one chance in three of none. Otherwise the blocks hold from 10% to 100% of the rate.

    Returns
    -------
    System

    Examples
    --------
    >>> blocks = {"block": ["Engine", "Cab"], "failures": [3, 0], "exposure": [12000, 12000]}
    >>> round(rw.build_system(blocks).belief.mtbf.median())
    3781
    """
    given = dict(checks.instance("beliefs", {} if beliefs is None else beliefs, dict))
    table = BlockTable.of(blocks, given)
    mission = None if mission is None else checks.positive("mission", mission)
    seed, names = checks.count("seed", seed, 2**40), table.names
    checks.choice("half_failure", half_failure, HALF_FAILURES)
    integration = checks.flag("integration", integration)
    made: dict[str, Belief] = {}

    def block(row: int) -> Belief:
        name, column = names[row], "evidence"
        try:
            if name in given:
                belief = checks.instance("beliefs", given[name], Belief)
            else:
                parts = [block(part) for part in table.rows_inside(name)]
                belief = table.stated(row, seed) or in_series(parts, half_failure)
            if cell := table.texts[column := "covers"][row]:
                belief = _covered(belief, *cells.pair(cell, "#(?: to #)?", "10% to 25%"))
            if cell := table.texts[column := "redundancy"][row]:
                belief = _redundant(belief, *cells.pair(cell, "# of #", "4 of 8"), mission)
        except InputError as error:
            if isinstance(error, BlockError) or error.field == "mission":
                raise
            raise BlockError(Fault(row, column, f"cannot be used: {error}"), name) from None
        made[name] = belief
        return belief

    top = [block(row) for row in table.rows_inside("")]
    whole = in_series(top, half_failure, cautions_of(blocks))
    system = System(
        whole,
        {name: made[name] for name in names},
        _with_rates(table, made, half_failure),
        mission,
        seed,
        {name: belief for name, belief in given.items() if name in names},
        half_failure,
        max(table.units),
        integration,
    )
    if not integration:
        return system
    source = system.expression().attribute("belief")
    return replace(system, belief=Belief(Integrated(whole.recipe, source)))


def _with_rates(
    table: BlockTable, made: Mapping[str, Belief], half_failure: HalfFailure
) -> pd.DataFrame:
    moments = np.array([(made[name].rate.mean(), made[name].rate.var()) for name in table.names])

    def share_inside(parent: str, outer: Sharing | None) -> None:
        rows = table.rows_inside(parent)
        sharing = outer or Sharing(made[table.names[row]] for row in rows)
        for row in rows:
            name = table.names[row]
            if len(sharing.clean) > 1:
                moments[row] = sharing.moments(made[name])
            # The parts of a covered or redundant subsystem do not simply add to the system's rate.
            apart = table.texts["covers"][row] or table.texts["redundancy"][row]
            share_inside(name, None if apart else sharing)

    if half_failure == "shared":
        share_inside("", None)
    frame = table.frame().assign(rate=moments[:, 0], sd=np.sqrt(moments[:, 1]))
    frame["error"] = [makeup(made[name].recipe).error for name in table.names]
    for share, values in zip(("share", "variance_share"), moments.T, strict=True):
        parts = pd.Series(np.maximum(values, 1e-300))
        frame[share] = parts / parts.groupby(frame["inside"]).transform("sum")
    return frame


@lru_cache(maxsize=256)
def _covered(belief: Belief, low: float, high: float) -> Belief:
    return covered(belief, low=low, high=high)


@lru_cache(maxsize=256)
def _redundant(belief: Belief, k: Any, n: Any, mission: float | None) -> Belief:
    if mission is None and k != n:
        raise InputError("is needed for a redundant block.", "mission")
    return k_of_n(belief, k=k, n=n, mission=mission or 1.0)  # which cancels if all must work
