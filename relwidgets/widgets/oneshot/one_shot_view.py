"""What is known about a one-shot system: from a growth test, earlier tests, or judgement."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from ipywidgets.widgets import DOMWidget

from ...studies.oneshot.evidence import OneShotPart
from ..beliefs.sources.panel import SourcesPanel
from ..growth.fef_table import FEFTable


class OneShotView(SourcesPanel):
    """Builds a `ReliabilityBelief` from a growth test, from earlier tests or from judgements.

    Parameters
    ----------
    modes : DataFrame, optional
        A growth test's table of modes, as from `read_modes`.
    **traits
        Any of the attributes that can be set.

    Attributes
    ----------
    value : ReliabilityBelief
        The belief.
    source : {"growth", "test", "judgement", "tests", "experts"}
        The kind of evidence. The last two are as in `PriorElicitor`, and give `evidence` too.
    projection : OneShotProjection or None
        The projection, for a growth test. Read-only.
    table : FEFTable
        Its table of modes.
    trials, model, fef_sd
        As in `project_one_shot`.
    method : {"bayes", "empirical", "stated"}
        Its prior. A stated one has the attributes `reliability` and `strength`.
    failures : int
        With `trials`, the result of an earlier test.
    low, high : float
        A 90% range for the reliability, for a judgement.
    evidence : Evidence or None
        The several tests or experts, each with its own belief. Read-only.
    """

    PART, _STEADY = OneShotPart, True

    def __init__(self, modes: pd.DataFrame | None = None, **traits: Any) -> None:
        self._build(traits)
        if modes is not None:
            self.table.value = modes

    def _own_displays(self) -> Sequence[DOMWidget]:
        self.table = self.grids["modes"] = FEFTable.viewing(self.session, self.part_name)
        return [self.table, self._plot("plot"), self._table("models")]
