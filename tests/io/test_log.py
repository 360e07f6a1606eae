import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from tests.io.samples import EXPOSURE, FAILURES, LOG, MODES, TOTALS, contents, lines, text, workbook

# Many of these small logs have no end row, which is a doubt. test_proof.py checks the doubts.
pytestmark = pytest.mark.filterwarnings("ignore::relwidgets.DoubtWarning")

ONLY_FAILURES = [row[:4] for row in LOG if row[4] != "end"]
HOURS = [["unit", "phase", "hours"], *EXPOSURE]


def relabelled(header, failure, end):
    return [[*LOG[0][:4], header], *([*r[:4], end if r[4] == "end" else failure] for r in LOG[1:])]


def retimed(header, values):
    rows = zip(LOG, [header, *values], strict=True)
    return text([*row[:3], value, row[4]] for row, value in rows)


GAPS = [1200.5, 1099.5, 1700, 30.25, 1469.75, 900, 700, 100]
READINGS = [1200.5, 2300, 4000, 4030.25, 5500, 900, 700, 800]


def noted(log, *phrases):
    return any(all(phrase in note for phrase in phrases) for note in log.notes)


def test_plain_log():
    log = rw.read_log(text(LOG))
    assert list(log.failures) == ["unit", "phase", "mode", "time"]
    assert list(log.exposure) == ["unit", "phase", "exposure"]
    assert (log.units, log.phases, log.notes) == (("A1", "A2", "A10"), ("DT", "OT"), ())
    assert contents(log.totals()) == [["all", "DT", 4900, 2], ["all", "OT", 2300, 2]]
    assert repr(log).startswith("4 failures in 3 modes, on 3 units over 2 phases")


@pytest.mark.parametrize(
    ("source", "keywords"),
    [
        (retimed("Miles between failures", GAPS), {}),
        (retimed("time", GAPS), {"times": "gaps"}),
        (retimed("Odometer (mi)", READINGS), {}),
        (retimed("miles", READINGS), {"times": "odometer"}),
        (text(relabelled("Censored", 0, 1)), {}),
        (text(relabelled("censor", "", "x")), {}),
        (text(relabelled("Failed?", "Yes", "No")), {}),
        (text(relabelled("status", 1, 0)), {"censored": 0}),
        (text(relabelled("status", 0, 1)), {"censored": 1}),
        (text(relabelled("state", "F", "S")), {}),
        (text(relabelled("what", "Failed", "End of test")), {}),
        (text(relabelled("event", "broke", "parked")), {"censored": "parked"}),
        (workbook(Data=relabelled("censored", False, True)), {}),
        (text([["Tail No.", "Test_Phase", "SubSystem", "Flight Hours", "Event"], *LOG[1:]]), {}),
        (text([["a", "b", "c", "d", "e"], *LOG[1:]]), dict(zip(LOG[0], "abcDe", strict=True))),
        (text(ONLY_FAILURES), {"exposure": text(HOURS)}),
        (
            text(ONLY_FAILURES),
            {"exposure": pd.DataFrame(EXPOSURE, columns=["Vehicle", "Phase", "Exposure"])},
        ),
        (
            text(ONLY_FAILURES),
            {"exposure": lines("unit,DT,OT", "A1,4000,1500", "A2,,800", "A10,900,")},
        ),
        (text([*ONLY_FAILURES, [], ["Exposure"], *HOURS]), {}),
        (workbook(Usage=HOURS, Failures=ONLY_FAILURES), {}),
        (workbook(Log=LOG, Totals=TOTALS, Fixes=MODES), {}),
        (pd.DataFrame(LOG[1:], columns=LOG[0]).assign(tags=[["x"]] * 8), {}),
        (workbook(One=HOURS, Two=ONLY_FAILURES), {"exposure_sheet": "One"}),
        (text(LOG).replace("A1,OT,,", "a1,ot,N/A,"), {}),
    ],
    ids=range(24),
)
def test_shapes(source, keywords):
    assert contents(rw.read_log(source, **keywords)) == (FAILURES, EXPOSURE)


@st.composite
def fleets(draw):
    """(unit, phase, exposure, [(time, mode)]), in tenths so that sums are inexact."""
    fleet = []
    for unit in range(draw(st.integers(1, 3))):
        for phase in (2, 10)[: draw(st.integers(1, 2))]:
            end = draw(st.integers(1, 5000))
            failures = st.tuples(st.integers(0, end).map(lambda t: t / 10), st.sampled_from("XYZ"))
            fleet.append(
                (
                    f"U{unit}",
                    str(phase),
                    end / 10,
                    sorted(draw(st.lists(failures, min_size=1, max_size=4))),
                )
            )
    return fleet


@settings(max_examples=20)
@given(fleets(), st.randoms())
def test_every_clock_gives_the_log_it_was_made_from(fleet, random):
    plain, gaps, by_mode, odometer, start = [], [], [], [], {}
    for unit, phase, end, failures in fleet:
        events = [*((t, mode, "failure") for t, mode in failures), (end, "", "end")]
        for (t, mode, event), before in zip(events, [0, *(t for t, _ in failures)], strict=True):
            plain.append([unit, phase, mode, t, event])
            gaps.append([unit, phase, mode, round(t - before, 1), event])
            odometer.append([unit, phase, mode, round(start.get(unit, 0) + t, 1), event])
        start[unit] = end
        for mode in "XYZ":
            times = [0, *(t for t, m in failures if m == mode), end]
            for i in range(1, len(times)):
                event = "end" if i == len(times) - 1 else "failure"
                by_mode.append([unit, phase, mode, round(times[i] - times[i - 1], 1), event])
    expected = (
        [row[:4] for row in plain if row[4] == "failure"],
        [list(entry[:3]) for entry in fleet],
    )
    random.shuffle(plain)
    random.shuffle(odometer)
    for rows, times in (
        (plain, "cumulative"),
        (gaps, "gaps"),
        (by_mode, "gaps"),
        (odometer, "odometer"),
    ):
        log = rw.read_log(text([LOG[0], *rows]), times=times)
        assert contents(log) == expected
    assert contents(rw.read_log(log.to_table(), times="cumulative")) == expected


def test_only_times():
    log = rw.read_log(lines("time", "5", "12.5"))
    assert contents(log) == (
        [["1", "1", "unspecified", 5], ["1", "1", "unspecified", 12.5]],
        [["1", "1", 12.5]],
    )
    assert noted(log, "No end row")
    assert contents(rw.read_log(lines("time", "5"), exposure=40))[1] == [["1", "1", 40]]


def test_no_failures_at_all():
    log = rw.read_log(lines("unit,time,event", "A,50,end"))
    assert contents(log) == ([], [["A", "1", 50]])
    assert repr(log).startswith("0 failures")


@pytest.mark.parametrize(
    "phases",
    [
        ("2", "10"),
        ("DT2", "DT10", "LUT", "IOT&E", "FOT&E"),
        ("Phase II", "Phase V", "Phase IX"),
        ("Developmental", "IT", "Operational"),
    ],
)
def test_phases_in_their_natural_order(phases):
    assert (
        rw.read_log(lines("phase,time,event", *(f"{p},5,end" for p in sorted(phases)))).phases
        == phases
    )


def test_counts_repeat_failures_or_stand_for_groups_of_units():
    repeated = rw.read_log(lines("unit,gap,count", "A,10,2", "A,5,1"))
    assert repeated.failures["time"].tolist() == [10, 10, 15]
    groups = rw.read_log(lines("hours,event,qty", "50,Censored,3", "20,Failed,2"))
    assert groups.exposure["exposure"].tolist() == [20, 20, 50, 50, 50]
    assert (len(groups.failures), noted(groups, "a unit of its own")) == (2, True)


@pytest.mark.parametrize("rows", [("gap,count", "10,0", "5,1", "7,0"), ("time,n", "15,1", "22,0")])
def test_a_count_of_zero_still_moves_the_clock(rows):
    log = rw.read_log(lines(*rows))
    assert (log.failures["time"].tolist(), log.exposure["exposure"].tolist()) == ([15], [22])


def test_severity_filter_keeps_the_clock_and_the_exposure():
    source = lines(
        "unit,gap,event,severity",
        "A,10,failure,EFF",
        "A,5,failure,SA",
        "A,7,end,",
        "B,3,failure,eff",
    )
    log = rw.read_log(source, severities="sa")
    assert contents(log) == ([["A", "1", "unspecified", 15, "SA"]], [["A", "1", 22], ["B", "1", 3]])
    assert noted(log, "leaves out 2 failures")
    with pytest.raises(rw.InputError, match="The log has “EFF” and “SA”"):
        rw.read_log(source, severities=["OMF"])


def test_variants():
    numbered = rw.read_log(
        lines("variant,unit,time,event", "CV,1,5,failure", "CV,1,9,end", "RV,1,7,end")
    )
    assert contents(numbered.exposure) == [["CV 1", "1", 9, "CV"], ["RV 1", "1", 7, "RV"]]
    unnumbered = rw.read_log(
        lines("variant,phase,MBF,censored", "CV,OT,5,0", "CV,OT,0,0", "CV,OT,9,1", "CV,OT,7,1")
    )
    assert unnumbered.failures["time"].tolist() == [5, 5]
    assert contents(unnumbered.totals()) == [["CV", "OT", 21, 2]]


def test_odometers_that_do_not_start_at_zero():
    expected = (
        [["A", "DT", "unspecified", 50], ["A", "OT", "unspecified", 10]],
        [["A", "DT", 100], ["A", "OT", 80]],
    )
    failures = ("A,DT,1050,failure", "A,OT,1130,failure")
    marks = ("A,DT,1000,start", "A,DT,1100,end", "A,OT,1120,start", "A,OT,1200,end")
    header = "unit,phase,odometer,event"
    assert contents(rw.read_log(lines(header, *failures, *marks))) == expected
    table = lines("unit,phase,start,end", "A,DT,1000,1100", "A,OT,1120,1200")
    assert contents(rw.read_log(lines(header, *failures), exposure=table)) == expected
    assert noted(rw.read_log(lines(header, failures[0])), "taken to start at 0")


def test_exposure_repeated_on_each_row():
    log = rw.read_log(lines("unit,mode,miles,total miles", "A,X,5,40", "A,Y,9,40", "B,,,30"))
    assert (len(log.failures), contents(log.exposure)) == (2, [["A", "1", 40], ["B", "1", 30]])


def test_a_mode_that_ends_early_is_kept():
    log = rw.read_log(lines("mode,time,event", "X,5,failure", "X,8,end", ",20,end"))
    assert (contents(log.exposure), contents(log.early_ends)) == (
        [["1", "1", 20]],
        [["1", "1", "X", 8]],
    )


def test_a_mode_called_total_is_not_a_total():
    log = rw.read_log(lines("mode,time,event", "Total,5,failure", "Total power loss,6,failure"))
    assert len(log.modes) == 2
    assert len(rw.read_log(lines("unit,time,severity", "A,5,Total", "A,6,Partial")).failures) == 2


@pytest.mark.parametrize(
    ("rows", "phrases"),
    [
        (("mode,time", "X,5", "Y,5"), ("Ties", "row 3")),
        (("mode,gap", "X,5", "X,0"), ("Zero gaps", "row 3")),
        (("mode,time", "X,5", "X,5"), ("Duplicates", "row 3")),
        (("mode,time", "Fuel pump,5", "fuel  Pump,6"), ("kept apart", "“fuel  Pump”")),
        (("mode,time", "X,5", ",6"), ("no mode", "row 3")),
        (("mode,time", "X,0", "X,6"), ("time zero", "row 2")),
        (("unit,time,event", "A,1,failure", "A,2,end", "B,3,failure"), ("No end row", "“B”")),
        (("mode,time,remark", "X,1,wet", "X,2,"), ("not used", "“remark”")),
        (("phase,time,event", "1,5,failure", "1,9,end", "2,12,failure"), ('times="odometer"',)),
    ],
)
def test_oddities_are_noted_and_kept(rows, phrases):
    log = rw.read_log(lines(*rows))
    assert (len(log.failures), noted(log, *phrases)) == (2, True)


@pytest.mark.parametrize("mistaken", [True, False])
def test_gaps_from_the_last_failure_of_any_mode_are_noticed(mistaken):
    rows = ["mode,gap,censored"]
    for i, mode in enumerate("ABCD"):
        times = [100 * i + 400 * n + 50 for n in range(3)]
        gaps = [100] * 3 if mistaken else [times[0], 400, 400]
        rows += [*(f"{mode},{gap},0" for gap in gaps), f"{mode},{1250 - sum(gaps)},1"]
    assert noted(rw.read_log(lines(*rows)), "look as if they ran") == mistaken


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (lines("unit,time", "A,1", "A,-2"), "Row 3, column “time”: “-2” is negative"),
        (lines("Title", "", "unit,time", "A,1", "A,soon", "A,nan"), "Row 5.*not a number.*row 6"),
        (lines("unit,time", "A,", "A,1"), "Row 2.*an empty cell is not a number"),
        (lines("unit,time", "A,12:30"), "Row 2.*clock time"),
        (lines("unit,time", "A,1", ",2"), "Row 3.*has no name"),
        (pd.DataFrame({"time": [1, float("inf")]}, index=[7, 8]), "Row 8.*too large"),
        (workbook(Data=[["time"], [1], [-1]]), "Row 3 of “Data”"),
        (lines("time,event", "9,failure", "5,end"), "Row 2: a failure at 9 comes after the end"),
        (lines("gap,event", "9,end", "5,failure"), "Row 3: a failure at 14 comes after"),
        (lines("unit,time,event", "A,5,end", "A,9,end"), "more than once.*rows 2 and 3"),
        (lines("time,event", "5,failure", "9,repair"), "Row 3.*neither"),
        (lines("time,count", "5,1.5"), "Row 2.*whole number"),
        (lines("unit,time,event", "A,5,start", "A,7,start", "A,9,end"), "do not take turns"),
        (lines("unit,time,event,count", "A,5,end,3"), "only once.*row 2"),
        (text(relabelled("status", 1, 0)), "in doubt.*censored=0.*censored=1"),
        (lines("hours", "50", "20", "80"), 'in doubt.*row 3.*times="gaps"'),
        (lines("mode,hours", "X,50", "Y,20", "Z,80"), 'in doubt.*times="gaps"'),
        (retimed("miles", READINGS), 'in doubt.*times="odometer"'),
        (retimed("odometer", [row[3] for row in LOG[1:]]), "below 4,000.*rows 5 and 6"),
        (lines("phase,odometer", "1,50", "2,80"), "start of phase “2” is not known"),
        (lines("mode,gap,event", "X,5,failure", "Y,5,failure", "Y,5,end"), "gaps_from="),
        (workbook(Data=ONLY_FAILURES, Other=HOURS), "exposure_sheet="),
        (lines("unit,time,censor", "A,5,1", "A,9,0"), "after the end.*censored="),
        (lines("n,time", "1,5", "2,9", "3,20"), "in doubt.*count=False"),
        (lines("ID,time", "7,5", "8,9", "9,20"), "in doubt.*unit=False"),
    ],
    ids=range(25),
)
def test_refusals(source, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read_log(source)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"time": "miles"}, "no column “miles”"),
        ({"times": "gap"}, "times must be one of"),
        ({"exposure": -1}, "exposure must be above zero"),
        ({"exposure": lines("unit,hours", "A1,5000")}, "more than one phase"),
        ({"exposure": 2000}, "Row 3: a failure at 2,300"),
        ({"sheet": "Log"}, "has no sheets"),
        ({"decimal": ";"}, "decimal must be"),
        ({"censored": 1}, "no column of events"),
    ],
)
def test_bad_keywords(keywords, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read_log(text(ONLY_FAILURES), **keywords)


@pytest.mark.parametrize("exposure", [40, lines("exposure", "40")])
def test_lifetimes_take_no_other_exposure(exposure):
    with pytest.raises(rw.InputError, match="hold their own exposure"):
        rw.read_log(lines("time", "5", "9"), times="lifetimes", exposure=exposure)


def test_a_dataframe_is_not_changed():
    frame = pd.DataFrame(LOG[1:], columns=LOG[0])
    before = frame.copy()
    rw.read_log(frame)
    pd.testing.assert_frame_equal(frame, before)
