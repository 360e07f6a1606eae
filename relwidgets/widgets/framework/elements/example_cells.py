"""Which cells of a grid are still the example's, through edits, sorts, pastes and undos."""

from collections import defaultdict, deque
from collections.abc import Sequence

Rows = Sequence[Sequence[str]]
Marks = list[list[int]]  # for each row, the columns that are the example's


def filled(row: Sequence[str]) -> list[int]:
    return [column for column, text in enumerate(row) if text.strip()]


class ExampleCells:
    """Follows the example's cells as the rows change."""

    def __init__(self) -> None:
        self.marks: Marks = []
        self._rows: Rows = []
        self._originals: set[tuple[str, ...]] = set()  # which Undo may bring back

    def start(self, rows: Rows, marks: Marks | None = None) -> None:
        """Take on new rows, with these marks or with none."""
        self._rows, self.marks = rows, marks or [[] for _ in rows]
        self._originals |= {
            tuple(row)
            for row, marked in zip(rows, self.marks, strict=True)
            if len(marked) > 1 and marked == filled(row)
        }

    def keep(self) -> None:
        """Count every cell as the user's from now on."""
        self._originals.clear()
        self.start(self._rows)

    def follow(self, rows: Rows) -> None:
        """Match the edited rows to the old: an unchanged row anywhere, or else by its place."""
        places: dict[tuple[str, ...], deque[int]] = defaultdict(deque)
        for place, row in enumerate(self._rows):
            if place >= len(rows) or list(rows[place]) != list(row):
                places[tuple(row)].append(place)
        matched = {}
        for place, row in enumerate(rows):
            if place < len(self._rows) and list(self._rows[place]) == list(row):
                matched[place] = place
            elif places[tuple(row)]:
                matched[place] = places[tuple(row)].popleft()
        changed = set(range(len(self._rows))) - set(matched.values())
        marks: Marks = []
        for place, row in enumerate(rows):
            if place in matched:
                marks.append(self.marks[matched[place]])
            elif tuple(row) in self._originals:
                marks.append(filled(row))
            elif place in changed:
                marks.append([c for c in self.marks[place] if row[c] == self._rows[place][c]])
            else:
                marks.append([])
        self._rows, self.marks = rows, marks

    @property
    def any_own(self) -> bool:
        return any(
            len(filled(row)) > len(marked)
            for row, marked in zip(self._rows, self.marks, strict=True)
        )

    def without(self) -> Rows:
        """Return the rows with the example's cells emptied, less any row that is left blank."""
        rows = [
            ["" if column in marked else text for column, text in enumerate(row)]
            for row, marked in zip(self._rows, self.marks, strict=True)
        ]
        return [row for row in rows if filled(row)]
