"""The board on which one expert at a time places chips. The table of experts holds them."""

from dataclasses import replace
from typing import Any

import numpy as np
import traitlets

from ....core.beliefs.evidence.feedback import expected_failures
from ....core.errors import InputError
from ....core.wording import chance, figure, quoted
from ....plots.canvas import with_unit
from ...framework.elements.assets import bundle
from ...framework.elements.form import Editable
from .board import Board
from .columns import names_of
from .experts import NOUN, ExpertsTable, fitted

_POINTS = 120
_INVITATION = "Place about 20 chips, with more where the value is more likely."


class Roulette(Editable):
    """Shows one row of `table` as chips, and writes the user's changes back to it."""

    _esm = bundle("roulette.js")

    # As roulette.ts describes.
    view: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)
    selected = traitlets.Int().tag(sync=True, echo_update=False)
    placed: "traitlets.List[Any]" = traitlets.List().tag(sync=True, echo_update=False)

    def __init__(self, table: ExpertsTable) -> None:
        super().__init__()
        self._table = table
        self._blank: Board | None = None
        self._check_length: float | None = None
        self._taken: list[Any] = []
        self.on_edit(self._take)

    def show(self, blank: Board | None, check_length: float | None) -> None:
        """Draw again. `blank` is the board for an expert who has no chips yet."""
        self._blank, self._check_length = blank, check_length
        texts, one_shot = self._table.texts, self._table.one_shot
        names = names_of([row["name"] for row in texts] or [""], NOUN)
        with self.hold_sync():
            self.selected = row = min(self.selected, len(names) - 1)
            board, note = self._board(row)
            self.view = {
                "names": names,
                "row": row,
                "axis": "Reliability (%)" if one_shot else with_unit("MTBF", self.exposure_unit),
                "edges": [figure(100 * x if one_shot else x, 6) for x in board.edges]
                if board
                else [],
                "chips": list(board.counts) if board else [],
                "curve": [],
                "note": note,
                "feedback": "",
            } | (self._fit(board) if board else {})

    def _board(self, row: int) -> tuple[Board | None, str]:
        """Return an expert's board, or None; and anything that must be said about it."""
        texts = self._table.texts
        own = texts[row] if row < len(texts) else {}
        if not own.get("chips"):
            if any(own.get(name) for name in ("low", "median", "high")):
                return None, "This expert gave figures. Clear them in the table to place chips."
            ends = "“Board starts at” and “Board ends at”"
            return self._blank, "" if self._blank else f"To place chips, enter {ends}."
        try:
            board = Board.parse(own["chips"], one_shot=self._table.one_shot)
        except InputError as error:
            return None, error.about(quoted(self._table.named["chips"].label))
        if self._blank and self._blank.edges != board.edges:
            return board, "These chips keep the bins they were placed in. Clear them for new bins."
        return board, ""

    def _fit(self, board: Board) -> dict[str, Any]:
        if not any(board.counts):
            return {"feedback": _INVITATION}
        try:
            belief = fitted(board, one_shot=board.one_shot)
            expected = expected_failures(belief, exposure=self._check_length)
        except InputError as error:
            return {"feedback": error.about("The length to check")}
        view, scale, exposure_unit = belief.distribution, belief.scale, self.exposure_unit
        width = (board.high - board.low) / len(board.counts)
        x = board.low + (board.high - board.low) * (np.arange(_POINTS) + 0.5) / _POINTS
        held = [ends for ends, count in board.chips.items() if count]
        outside = view.cdf(held[0][0]) + view.sf(held[-1][1])
        said = (
            f"The curve's median is {scale.amount(view.median(), exposure_unit)}, and "
            f"{chance(outside)} of "
            f"it lies beyond the chips. {expected.verdict(exposure_unit).headline}"
        )
        heights = view.pdf(x) * width * sum(board.counts)  # in chips
        return {"curve": heights.round(3).tolist(), "feedback": said}

    def _take(self) -> None:
        table = self._table
        with table.flow.held():
            if self.placed != self._taken:
                self._taken = self.placed
                _, row, counts = self.placed
                if board := self._board(row)[0]:
                    table.set_chips(row, replace(board, counts=tuple(counts)).text)
            if self.selected >= max(1, len(table.texts)):
                table.set_chips(self.selected, "")
        self.show(self._blank, self._check_length)

    def _keep_meaning(self, decimal: str) -> None:
        """The board holds no typed numbers."""
