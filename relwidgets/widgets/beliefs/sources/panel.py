"""What PriorElicitor and OneShotView share: the tables of tests and experts, and the board."""

from collections.abc import Sequence

from ipywidgets.widgets import DOMWidget

from ....io.kinds import Data
from ....io.study.entries import Origin
from ....studies.beliefs.sources.earlier_tests import texts_of
from ....studies.beliefs.sources.evidence import SourcesPart
from ....studies.framework.answers import Answer
from ...framework import layout
from ...framework.panel import Panel
from .roulette import Roulette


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

    _host: Panel | None = None

    def add_tests(self, data: Data) -> None:
        """Add a row to the table of tests for each phase of some data, and use that table.

        Parameters
        ----------
        data : FailureLog or pandas.DataFrame
            What `read_log` or `read_totals` gave. Its cautions go into the rows.
        """
        with self.editing(Origin.CODE) as edit:
            edit.part.add_rows(edit, texts_of(data), data)
            edit.set(**{"followed_by" if edit.part.source == "experts" else "source": "tests"})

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

    def _own_displays(self) -> Sequence[DOMWidget]:
        raise NotImplementedError

    def _displays(self) -> Sequence[DOMWidget]:
        self._roulette, self._editor = Roulette(self.session, self.part_name), layout.stack()
        self._listed = [name for name in ("experts", "tests", "units") if hasattr(self.PART, name)]
        for name in self._listed:
            self._grid(name)
        plots = layout.row(self._plot("curves"), self._plot("intervals"), wide=True)
        self._summary = layout.stack(plots, self._table("listing", "sources.csv"))
        return [self._editor, *self._own_displays(), self._summary.add_class("rw-wordy")]

    def _show_inputs(self, answer: Answer) -> None:
        super()._show_inputs(answer)
        # Left out of the page until needed, so that the simple case has nothing more to draw.
        grids = [self.grids[name] for name in self._listed if answer.part.uses(name)]
        board = [self._roulette] if answer.part.uses("experts") else []
        self._editor.children = [*board, *grids]
        if board:
            self._roulette.show(answer.result_of(SourcesPart))
        layout.show(self._editor, bool(grids))
        layout.show(self._summary, bool(answer.result("evidence") or grids))
        layout.mark(self.results, "rw-roomy", bool(grids))
        if self._host:
            layout.mark(self._host.results, "rw-steady", bool(grids))
