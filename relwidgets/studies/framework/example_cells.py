"""Which cells of a table are still the example's, through edits, sorts and pastes."""

from collections import defaultdict, deque
from collections.abc import Sequence

from ...io.study.entries import Cells, Rows


def filled(row: Sequence[str]) -> list[int]:
    return [column for column, text in enumerate(row) if text.strip()]


def edited(old: Cells, rows: Rows) -> Cells:
    """Match the edited rows to the old: an unchanged row anywhere, or else by its place."""
    if not old.marks:
        return old.with_rows(rows)
    places: dict[tuple[str, ...], deque[int]] = defaultdict(deque)
    for place, row in enumerate(old.rows):
        if place >= len(rows) or rows[place] != row:
            places[row].append(place)
    matched = {}
    for place, row in enumerate(rows):
        if place < len(old.rows) and old.rows[place] == row:
            matched[place] = place
        elif places[row]:
            matched[place] = places[row].popleft()
    changed = set(range(len(old.rows))) - set(matched.values())
    marks: list[Sequence[int]] = []
    for place, row in enumerate(rows):
        if place in matched:
            marks.append(old.marks[matched[place]])
        elif place in changed:
            marks.append([c for c in old.marks[place] if row[c] == old.rows[place][c]])
        else:
            marks.append([])
    return old.with_rows(rows, marks)


def any_own(cells: Cells) -> bool:
    return any(len(filled(row)) > len(cells.marked(place)) for place, row in enumerate(cells.rows))


def without_example(cells: Cells) -> Cells:
    """Return the rows with the example's cells emptied, less any row that is left blank."""
    rows = (
        ["" if column in cells.marked(place) else text for column, text in enumerate(row)]
        for place, row in enumerate(cells.rows)
    )
    return cells.with_rows(row for row in rows if filled(row))
