import pytest

import relwidgets as rw
from tests.io.samples import LOG, contents, lines, text, workbook


@pytest.mark.parametrize(
    ("source", "keywords"),
    [
        (lines("mode,failures,fef", "X,5,70%", "Y,2,0.07"), {}),
        (lines("Failure mode;Count;Fix effectiveness", "X;5;70,0 %", "Y;2;7 %"), {}),
        (lines("mode,n,FEF (%)", "X,5,70", "Y,2,7"), {}),
        (lines("mode,n,fef", "X,5,70", "Y,2,7"), {"percent": True}),
        (workbook(Fixes=[["mode", "n", "FEF %"], ["X", 5, 0.7], ["Y", 2, 0.07]]), {}),
        (lines("mode,n,fef,Fix time", "X,5,.7,end of test", "Y,2,.07,NA"), {}),
        (lines("a,b,c", "X,5,.7", "Y,2,.07"), {"mode": "a", "failures": "b", "fef": "c"}),
    ],
    ids=range(7),
)
def test_shapes(source, keywords):
    modes = rw.read_modes(source, **keywords)
    assert list(modes) == ["mode", "failures", "fef", "fixed_at"]
    assert contents(modes) == [["X", 5, 0.7, ""], ["Y", 2, 0.07, ""]]


def test_an_empty_fef_is_no_fix_and_says_so():
    modes = rw.read_modes(lines("mode,failures,fef", "X,5,", "x,1,0.5"))
    assert modes["fef"].tolist() == [0, 0.5]
    assert "no fix, 0, in row 2" in modes.attrs["notes"][0]
    assert "kept apart" in modes.attrs["notes"][1]


def test_failures_counted_in_a_log():
    modes = rw.read_modes(
        lines("mode,fef", "Suspension,0.7", "Seat,0.5"), failures=rw.read_log(text(LOG))
    )
    assert contents(modes) == [
        ["Suspension", 2, 0.7, ""],
        ["Seat", 0, 0.5, ""],
        ["Kühler", 1, 0, ""],
        ["Radio", 1, 0, ""],
    ]
    assert len(modes.attrs["notes"]) == 2


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (("mode,n,fef", "X,1,0.5", "Y,1,70"), "Row 3.*outside 0 to 1.*percent=True"),
        (("mode,n,fef", "X,1,120%"), "Row 2.*outside 0 to 1"),
        (("mode,n,fef", "X,1,-0.1"), "Row 2.*negative"),
        (("mode,n,fef", "X,1,high"), "Row 2.*not a number"),
        (("mode,n,fef (%)", "X,1,0.7"), "in doubt.*percent="),
        (("mode,n,fef", "X,1,0.5", "X,2,0.5"), "Row 3.*listed twice"),
        (("mode,fef", "X,0.5"), "number of failures.*failures="),
        (("mode,n", "X,1"), "No column holds the FEF"),
    ],
)
def test_refusals(rows, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read_modes(lines(*rows))


def test_uncertain_fefs_are_read_where_the_source_has_them():
    modes = rw.read_modes(
        "Mode;Failures;FEF;Fixed at;FEF uncertainty;After fix\na;4;0,7;400;10%;1\nb;1;;;;\n"
    )
    assert modes.iloc[0].tolist() == ["a", 4, 0.7, 400, 0.1, 1]
    assert list(modes.columns[4:]) == ["fef_sd", "failures_after"]
    assert modes.iloc[1, 3:].isna().all()
