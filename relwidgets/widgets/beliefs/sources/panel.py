"""What PriorElicitor and OneShotView share: several tests or experts as the evidence."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import pandas as pd
import traitlets
from ipywidgets.widgets import DOMWidget

from ....core.beliefs.evidence.combined import Evidence, combine_evidence
from ....core.beliefs.evidence.feedback import expected_failures
from ....core.beliefs.reliability import AnyBelief
from ....core.errors import InputError
from ....io.kinds import Data
from ....plots import sources as plots
from ....plots.canvas import with_unit
from ....plots.forest import forest_figure
from ...framework import inputs, layout
from ...framework.elements.grid import Grid
from ...framework.elements.plot import Plot
from ...framework.elements.table import Table
from ...framework.fields import Role
from ...framework.panel import Panel
from .board import BINS, Board
from .columns import text_columns
from .earlier_tests import EarlierTestsTable
from .experts import TAIL_LABELS, TAILS, ExpertsTable
from .roulette import Roulette

SEVERAL = {"tests": "Several tests", "experts": "Experts"}
_EXPERTS = {"source": ["experts"]}
BOARD: dict[str, Any] = {"role": Role.VIEW, "when": _EXPERTS}
BOARD_LOW = ("Board starts at", "The range for chips. Start it below any likely value.")
BOARD_HIGH = ("Board ends at", "End it above any likely value.")
CHECK_LABEL = ("Check over", "You are told how many failures to expect in a test this long.")
CHECK: dict[str, Any] = {
    "role": Role.VIEW,
    "placeholder": "auto",
    "folded": True,
    "when": {"source": ["judgement", *SEVERAL]},
}


class SourcesPanel(Panel):
    """A panel whose `source` can be "tests" or "experts". A subclass adds its simpler choices.

    Attributes
    ----------
    evidence : Evidence or None
        With several tests or experts, what `combine_evidence` gives. Read-only.
    followed_by : {"nothing", "tests"}
        Whether the experts' pool is then updated with the table of tests.
    figures : {"quartiles", "tertiles", "deciles", "twentieths"}
        What the experts' low and high figures are.
    board_low, board_high, bins
        The board for an expert who has no chips yet.
    check_length : float or None
        The length of test for which the failures to expect are given.
    grids : dict
        The tables "tests" and "experts". Each has `write`, which takes its columns by name.
    """

    _ONE_SHOT: ClassVar[bool] = False

    evidence = traitlets.Instance(Evidence, allow_none=True, read_only=True)
    source = inputs.choice("It comes from", "A subclass adds its own choices.", SEVERAL)
    board_low = inputs.amount(*BOARD_LOW, default=0, limits=(0, 1e12), **BOARD)
    board_high = inputs.amount(*BOARD_HIGH, placeholder="no board", limits=(1e-9, 1e12), **BOARD)
    bins = inputs.whole("Bins", "Of equal width.", default=10, limits=BINS, folded=True, **BOARD)
    figures = inputs.choice(
        "Low and high are",
        "For the table: the chance of a value below an expert's low, and likewise above the high.",
        TAIL_LABELS,
        compact=True,
        when=_EXPERTS,
    )
    followed_by = inputs.choice(
        "After the experts, count",
        "Count only tests that the experts had not seen.",
        {"nothing": "Nothing more", "tests": "Earlier tests"},
        when=_EXPERTS,
    )
    check_length = inputs.amount(*CHECK_LABEL, limits=(1e-9, 1e15), **CHECK)

    def __init__(
        self,
        displays: Sequence[DOMWidget],
        traits: Mapping[str, Any],
        *,
        grids: Mapping[str, Grid] | None = None,
    ) -> None:
        one_shot = self._ONE_SHOT
        self._tests, self._experts = (
            EarlierTestsTable(one_shot=one_shot),
            ExpertsTable(one_shot=one_shot),
        )
        self._roulette, self._editor = Roulette(self._experts), layout.stack()
        self._host: Panel | None = None
        self._intervals = Plot(forest_figure, log=not one_shot)
        self._curves = Plot(plots.experts_figure)
        self._listing = Table(self._export, caption="Sources", file_name="sources.csv")
        self._summary = layout.stack(
            layout.row(self._curves, self._intervals, wide=True), self._listing
        ).add_class("rw-wordy")
        super().__init__(
            [self._editor, *displays, self._summary],
            traits,
            grids={**(grids or {}), "tests": self._tests, "experts": self._experts},
        )

    def add_tests(self, data: Data) -> None:
        """Add a row to the table of tests for each phase of some data, and use that table.

        Parameters
        ----------
        data : FailureLog or pandas.DataFrame
            What `read_log` or `read_totals` gave. Its cautions go into the rows.
        """
        with self.flow.held():
            self._tests.add(data)
            self.update(**{"followed_by" if self.source == "experts" else "source": "tests"})

    def show_editor_in(self, host: "Panel") -> None:
        """Move the tables and the board to just under another widget's answer.

        Parameters
        ----------
        host : widget
            One that this feeds, and whose answer should stay in view while they are edited.
        """
        self._host = host
        self.results.children = [one for one in self.results.children if one is not self._editor]
        answer, *rest = host.results.children
        host.results.children = [answer, self._editor, *rest]

    def close(self) -> None:
        """Free the widget and all its parts."""
        super().close()
        layout.close(vars(self).get("_roulette"), vars(self).get("_editor"))

    @property
    def _several(self) -> bool:
        return isinstance(self.source, str) and self.source in SEVERAL

    def _read(self) -> list[InputError]:
        errors = super()._read()
        self._experts.shown = experts = self._several and self.source == "experts"
        self._tests.shown = self._several and (not experts or self.followed_by == "tests")
        # Left out of the page until needed, so that the simple case has nothing more to draw.
        parts = [self._roulette, self._experts] if experts else []
        self._editor.children = [*parts, self._tests] if self._tests.shown else parts
        self._listing.shown = self._intervals.shown = self._several
        self._curves.shown = experts
        for box in (self._editor, self._summary):
            layout.show(box, self._several)
        layout.mark(self.results, "rw-roomy", self._several)
        if self._host:
            layout.mark(self._host.results, "rw-steady", self._several)
        if experts:
            errors += self._show_board({error.field for error in errors})
        return errors

    def _show_board(self, unread: set[str | None]) -> list[InputError]:
        low, high = self.board_low, self.board_high
        given = None not in (low, high) and not unread & {"board_low", "board_high", "bins"}
        blank = Board(low, high, (0,) * self.bins, self._ONE_SHOT) if given and low < high else None
        self._roulette.exposure_unit = self.exposure_unit
        self._roulette.show(blank, None if "check_length" in unread else self.check_length)
        backwards = InputError("must be above where the board starts.", "board_high")
        return [backwards] if given and not blank else []

    def _combined(self) -> dict[str, Any]:
        """Return `value` and `evidence`, from the tables."""
        evidence = combine_evidence(
            experts=self._experts.experts(TAILS[self.figures]) if self._experts.shown else (),
            tests=self._tests.tests() if self._tests.shown else (),
        )
        return {"value": evidence.belief, "evidence": evidence}

    def _feedback(self, belief: AnyBelief) -> str:
        """Return the failures to expect, in a sentence."""
        try:
            expected = expected_failures(belief, exposure=self.check_length)
        except InputError as error:
            raise InputError(error.reason, "check_length") from None
        return expected.verdict(self.exposure_unit).headline

    def _draw_sources(self, evidence: Evidence) -> None:
        exposure_unit, belief = self.exposure_unit, evidence.belief
        headline, method, cautions = evidence.verdict(exposure_unit)
        detail = f"{self._feedback(belief)} {method}"
        self.notice.say(
            headline, detail, cautions, notes=evidence.notes[1:], code=belief.expression()
        )
        self._intervals.show(plots.sources_content(evidence, exposure_unit))
        if evidence.experts:
            self._curves.show(plots.experts_content(evidence, exposure_unit))
        labels = {
            "name": "Source",
            "says": "What it says",
            "median": with_unit("Its own median", "" if self._ONE_SHOT else exposure_unit),
            "low": "80% from",
            "high": "80% to",
            "weight": "Weight",
            "change": "Change after it",
            "conditions": "Conditions",
            "conflicts": "In conflict",
        }
        self._listing.columns = text_columns(evidence.sources, evidence.shown_table(), labels)

    def _export(self) -> pd.DataFrame:
        assert self.evidence is not None
        return self.evidence.sources
