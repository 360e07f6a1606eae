from hypothesis import given
from hypothesis import strategies as st

from relwidgets.widgets.framework.elements.example_cells import ExampleCells, filled

ROWS = [["Pump", "5", "0.7"], ["Horn", "2", ""], ["Seat", "1", "0.5"]]


def example():
    cells = ExampleCells()
    cells.start(ROWS, [filled(row) for row in ROWS])
    return cells


def test_typing_over_a_row_leaves_its_other_cells_marked():
    cells = example()
    assert not cells.any_own
    cells.follow([["Axle", "9", "0.7"], *ROWS[1:]])
    assert (cells.marks[0], cells.any_own) == ([2], True)
    assert cells.without() == [["Axle", "9", ""]]


@given(st.permutations(range(4)))
def test_marks_follow_their_rows_through_a_sort(order):
    cells, rows = example(), [*ROWS, ["Mine", "3", ""]]
    cells.follow(rows)
    before = cells.marks
    cells.follow([rows[place] for place in order])
    assert cells.marks == [before[place] for place in order]


def test_undo_brings_the_marks_back_unless_the_cells_were_kept():
    cells = example()
    cells.start([["Mine", "3", ""]])
    cells.follow(ROWS)
    assert not cells.any_own
    cells.keep()
    cells.follow([])
    cells.follow(ROWS)
    assert cells.marks == [[], [], []]
