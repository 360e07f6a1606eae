"""One row of the table of experts as chips on a board, and the edits that the board makes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ....core.beliefs.evidence.feedback import expected_failures
from ....core.errors import InputError
from ....core.wording import chance, figure, quoted
from ....plots.canvas import with_unit
from ...framework.view import Editor
from .board import Board
from .columns import names_of
from .evidence import SourcesPart
from .experts import NOUN, fitted

_POINTS = 120
_INVITATION = "Place about 20 chips, with more where the value is more likely."


def experts(part: SourcesPart) -> list[dict[str, str]]:
    """Return the rows as they were typed, whatever errors they hold, less the blank ones."""
    rows = (
        {name: text.strip() for name, text in row.items()}
        for row in part.tables["experts"].cells.records
    )
    return [row for row in rows if any(row.values())]


def board_view(part: SourcesPart, selected: int) -> dict[str, Any]:
    """Return what `roulette.ts` draws for an expert, counted from 0."""
    ask, names = part.ASKING, names_of([row["name"] for row in experts(part)] or [""], NOUN)
    row, name = min(selected, len(names) - 1), ask.scale.name
    board, note = _board(part, row)
    return {
        "names": names,
        "row": row,
        "axis": with_unit(name[0].upper() + name[1:], ask.sign or part.exposure_unit),
        "edges": [figure(ask.factor * x, 6) for x in board.edges] if board else [],
        "chips": list(board.counts) if board else [],
        "curve": [],
        "note": note,
        "feedback": "",
    } | (_fit(part, board) if board else {})


def place(edit: Editor, row: int, counts: Sequence[int]) -> None:
    if board := _board(edit.part, row)[0]:
        set_chips(edit, row, replace(board, counts=tuple(counts)).text)


def set_chips(edit: Editor, row: int, chips: str) -> None:
    """Fill one expert's cell. Experts are added, with names, as far as that row."""
    texts, table = experts(edit.part), edit.part.tables["experts"]
    while len(texts) <= row:
        taken = names_of([one["name"] for one in texts], NOUN)
        names = (f"{NOUN} {number}" for number in range(len(texts) + 1, 2 * len(texts) + 2))
        name = next(name for name in names if name not in taken)
        texts.append(dict.fromkeys(table.cells.columns, "") | {"name": name})
    texts[row]["chips"] = chips
    edit.enter("experts", [one.values() for one in texts], table.entry.decimal)


def _board(part: SourcesPart, row: int) -> tuple[Board | None, str]:
    """Return an expert's board, or None; and anything that must be said about it."""
    texts, blank = experts(part), part.blank_board()
    own = texts[row] if row < len(texts) else {}
    if not own.get("chips"):
        if any(own.get(name) for name in ("low", "median", "high")):
            return None, "This expert gave figures. Clear them in the table to place chips."
        ends = "“Board starts at” and “Board ends at”"
        return blank, "" if blank else f"To place chips, enter {ends}."
    try:
        board = Board.parse(own["chips"], part.ASKING.scale)
    except InputError as error:
        return None, error.about(quoted(part.tables["experts"].declared.named["chips"].label))
    if blank and blank.edges != board.edges:
        return board, "These chips keep the bins they were placed in. Clear them for new bins."
    return board, ""


def _fit(part: SourcesPart, board: Board) -> dict[str, Any]:
    if not any(board.counts):
        return {"feedback": _INVITATION}
    try:
        belief = fitted(board, board.scale)
        expected = expected_failures(belief, exposure=part.check_length)
    except InputError as error:
        return {"feedback": error.about("The length to check")}
    view, scale, exposure_unit = belief.distribution, belief.scale, part.exposure_unit
    width = (board.high - board.low) / len(board.counts)
    x = board.low + (board.high - board.low) * (np.arange(_POINTS) + 0.5) / _POINTS
    held = [ends for ends, count in board.chips.items() if count]
    outside = view.cdf(held[0][0]) + view.sf(held[-1][1])
    said = (
        f"The curve's median is {scale.amount(view.median(), exposure_unit)}, and "
        f"{chance(outside)} of it lies beyond the chips. {expected.verdict(exposure_unit).headline}"
    )
    heights = view.pdf(x) * width * sum(board.counts)  # in chips
    return {"curve": heights.round(3).tolist(), "feedback": said}
