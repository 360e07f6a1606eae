import pandas as pd
import pytest

import relwidgets as rw
from tests.io.samples import TOTALS, contents, lines, text, workbook

WIDE = [
    ["Citroën", 24160.5, 11, 8494, 1],
    ["MEV", "—", "", 1967, 0],
    ["Total", 24160.5, 11, 10461, 1],
]
TWO_ROWS = [["Variant", "DT", "", "OT", ""], ["", "Total miles", "Aborts", "Total miles", "Aborts"]]


@pytest.mark.parametrize(
    "source",
    [
        text([["Variant", "DT miles", "DT failures", "OT miles", "OT failures"], *WIDE]),
        text([["vehicle", "hours_dt", "failures_dt", "hours_OT", "failures_OT"], *WIDE]),
        text([["model", "Miles (DT)", "Failures (DT)", "Miles (OT)", "Failures (OT)"], *WIDE]),
        text([*TWO_ROWS, *WIDE], "\t"),
        workbook(Totals=[["Table 1"], *TWO_ROWS, *WIDE]),
        pd.DataFrame(
            [row[1:] for row in WIDE],
            index=pd.Index([row[0] for row in WIDE], name="variant"),
            columns=pd.MultiIndex.from_product([["DT", "OT"], ["miles", "failures"]]),
        ),
        text([TOTALS[0], *TOTALS[:0:-1], ["Total", "OT", 10461, 1]]),
    ],
    ids=range(7),
)
def test_shapes(source):
    totals = rw.read_totals(source)
    assert (list(totals), contents(totals)) == (TOTALS[0], TOTALS[1:])


def test_rows_of_one_variant_and_phase_are_added_aloud():
    totals = rw.read_totals(lines("phase,hours,failures", "DT,10,1", "dt,20,2"))
    assert contents(totals) == [["all", "DT", 30, 3]]
    assert any("added up: rows 2 and 3" in note for note in totals.attrs["notes"])


def test_keywords():
    source = lines("what,used,broke", "X,10,1")
    totals = rw.read_totals(source, variant="what", exposure="used", failures="broke")
    assert contents(totals) == [["X", "1", 10, 1]]
    assert contents(rw.read_totals(source, exposure=7, failures="broke")) == [["all", "1", 7, 1]]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (("hours,failures", "-5,1"), "Row 2.*negative"),
        (("hours,failures", "5,1.5"), "Row 2.*whole"),
        (("hours,failures", "5,", "5,1"), "Row 2.*not a number"),
        (("hours,failures", "0,1"), "Row 2.*no exposure"),
        (("hours,failures", "0,0"), "no exposure"),
        (("variant,hours", "X,5"), "No column holds the failures"),
        (("DT miles,DT failures,OT miles", "5,1,5"), "failures of “OT”"),
        (("DT miles,DT hours,DT failures", "5,1,5"), "could each be"),
    ],
)
def test_refusals(rows, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read_totals(lines(*rows))
