from hypothesis import given
from hypothesis import strategies as st

from relwidgets.io.study.entries import Cells
from relwidgets.studies.framework.example_cells import any_own, edited, filled, without_example

ROWS = (("Pump", "5", "0.7"), ("Horn", "2", ""), ("Seat", "1", "0.5"))
EXAMPLE = Cells(("mode", "failures", "fef")).with_rows(ROWS, map(filled, ROWS))


def test_typing_over_a_row_leaves_its_other_cells_marked():
    assert not any_own(EXAMPLE)
    cells = edited(EXAMPLE, (("Axle", "9", "0.7"), *ROWS[1:]))
    assert (cells.marks[0], any_own(cells)) == ((2,), True)
    assert without_example(cells).rows == (("Axle", "9", ""),)


@given(st.permutations(range(4)))
def test_marks_follow_their_rows_through_a_sort(order):
    before = edited(EXAMPLE, (*ROWS, ("Mine", "3", "")))
    after = edited(before, tuple(before.rows[place] for place in order))
    assert after.marks == tuple(before.marks[place] for place in order)
