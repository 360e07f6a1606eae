"""Readings as records, filters, the order of phases, odometer sheets and spellings."""

import json
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.cli import main
from relwidgets.io.log import examining, reader
from tests.io.samples import advice_in, lines, summary, text, workbook
from tests.support import rebuilt

SCORED = (
    "Vehicle,Phase,Miles,Event,Score,Charge",
    "A,DT,10,failure,OMF,Hardware",
    "A,DT,20,failure,EFF,Hardware",
    "A,DT,30,failure,OMF,Crew",
    "A,DT,100,end,,",
    "B,DT,40,failure,omf,Software",
    "B,DT,200,end,,",
)
KEEP = {"Score": ["OMF"], "Charge": ["Hardware", "Software"]}


@pytest.fixture(scope="module")
def reading():
    return rw.readings(lines(*SCORED), keep=KEEP)[0]


def test_a_filter_says_what_it_left_out(reading):
    log = rw.read_log(lines(*SCORED), keep=KEEP, strict=True)
    assert summary(log) == (reading.failures, reading.units, reading.exposure) == (2, 2, 300)
    assert all(f"1 failure: “{value}” (1)" in " ".join(log.notes) for value in ("EFF", "Crew"))
    with pytest.raises(rw.InputError, match="No cell of “Score” is “OFM”"):
        rw.read_log(lines(*SCORED), keep={"Score": "OFM"})


@pytest.mark.parametrize(
    ("rows", "keep", "right"),
    [
        (SCORED, {"Vehicle": "B"}, (1, 1, 200)),
        ((*SCORED, "A,OT,7,failure,OMF,Crew", "A,OT,50,end,,"), {"Phase": "OT"}, (1, 1, 50)),
        (
            ("hours,event,site", "5,F,N", "9,S,N", "7,F,S", "8,S,S", "8,S,S"),
            {"site": "N"},
            (1, 2, 14),
        ),
        (
            ("hours,mode", "5,Crack", "7,Wear", "9,Suspended", "9,Suspended"),
            {"mode": "Wear"},
            (1, 4, 30),
        ),
    ],
)
def test_a_filter_on_units_drops_their_exposure_and_one_on_failures_does_not(rows, keep, right):
    assert summary(rw.read_log(lines(*rows), keep=keep, strict=True)) == right


@settings(max_examples=15)
@given(st.lists(st.sampled_from("PQR"), min_size=2, max_size=9))
def test_the_failures_of_each_value_add_up_to_all(scores):
    rows = [["A", 10 * at, "failure", score] for at, score in enumerate(scores, 1)]
    source = text([["unit", "time", "event", "zz"], *rows, ["A", 500, "end", ""]])
    for score in set(scores):
        log = rw.read_log(source, keep={"zz": score}, strict=True)
        assert summary(log) == (scores.count(score), 1, 500)


@pytest.mark.parametrize(
    ("header", "yes", "no"), [("Valid", "yes", "no"), ("Score", "OMF", "no test")]
)
def test_a_failure_that_may_not_count_is_asked_about(header, yes, no):
    source = lines(
        f"unit,time,event,{header}", f"A,5,failure,{yes}", f"A,7,failure,{no}", "A,9,end,"
    )
    with pytest.raises(rw.InputError, match=f"“{header}” is in doubt") as question:
        rw.read_log(source, strict=True)
    logs = [rw.read_log(source, strict=True, **own) for own in advice_in(question.value)[:2]]
    assert [log.failures["time"].tolist() for log in logs] == [[5, 7], [5]]


def test_a_reading_goes_to_json_and_reads_a_longer_file(reading):
    again = rw.Reading.from_dict(json.loads(json.dumps(reading.to_dict())))
    assert again == reading == pickle.loads(pickle.dumps(reading))
    longer = lines(
        *SCORED, "C,DT,5,failure,OMF,Software", "C,DT,6,failure,EFF,Crew", "C,DT,9,end,,"
    )
    assert summary(rw.read_log(longer, reading=again, strict=True)) == (3, 3, 309)
    assert summary(rw.read_log(lines(SCORED[0], SCORED[4]), reading=again)) == (0, 1, 100)


@pytest.mark.parametrize(
    ("source", "kind", "message", "totals"),
    [
        (lines(*SCORED, "B,DT,50,failure,Pending,Hardware"), "value", "“Pending”", [3, 2]),
        (lines(*SCORED, "B,DT,50,service,OMF,Hardware"), "value", "“service”", [3]),
        (lines(*SCORED, "B,OT,50,end,,"), "phase", "new phase “OT”", [2]),
        (lines(*SCORED).replace("Miles", "Distance"), "column", "renamed “Distance”", [2]),
        (lines(*SCORED).replace("Charge", "Charged to"), "column", "“Charge” is missing", [2]),
        (lines(*SCORED, "C,DT,5,failure,OMF,Hardware"), "exposure", "unit “C”", [3]),
        (lines(f"{SCORED[0]},Qty", *(f"{row},1" for row in SCORED[1:])), "column", "“Qty”", []),
    ],
    ids=range(7),
)
def test_a_file_that_no_longer_fits_is_told_what_changed(reading, source, kind, message, totals):
    with pytest.raises(rw.InputError, match=f"no longer fits.*{message}") as refusal:
        rw.read_log(source, reading=reading)
    assert [change.kind for change in refusal.value.changes] == [kind]
    answers = advice_in(refusal.value)[: len(totals)]
    logs = [rw.read_log(source, reading=reading, strict=True, **answer) for answer in answers]
    assert [len(log.failures) for log in logs] == totals


def test_a_typed_exposure_is_not_carried_to_another_file():
    first = rw.readings(lines("time", "5", "9"), exposure=40)[0]
    with pytest.raises(rw.InputError, match=r"exposure was given for.*exposure="):
        rw.read_log(lines("time", "5", "9", "30"), reading=first)
    assert summary(rw.read_log(lines("time", "5", "9", "30"), reading=first, exposure=80))[2] == 80


@pytest.mark.parametrize("data", [{}, {"row": "x"}, {"row": "life", "keep": {"a": 3}}, 7])
def test_a_damaged_reading_is_refused(data):
    with pytest.raises(rw.InputError, match="to_dict"):
        rw.Reading.from_dict(data)


def test_the_question_is_plain_data():
    source = lines("time,event,qty", "21,1,4", "23,1,11", "24,1,17", "26,1,9", "29,1,3")
    question = examining.examine(*reader.opened(source, {})).question
    assert (question.headers, question.rows[1]) == (("time", "event", "qty"), ("23", "1", "11"))
    by_row = {choice.reading.row: choice for choice in question.choices[:5]}
    assert by_row["gap"].counted[1] == "11 failures at 44"
    assert (by_row["life"].reading.failures, by_row["life"].reading.exposure) == (44, 1066)
    assert "(44 failures on 1 unit, in 29 hours)" in question.text("hours")


@pytest.mark.parametrize(
    ("rows", "keywords", "right"),
    [
        (
            ("hours,state", "50,up", "4,repair", "70,up", "2,repair", "9,up"),
            {"down": "repair"},
            (2, 1, 129),
        ),
        (("lot,result", "a,ok", "b,bad", "c,ok"), {"row": "trial", "failed": "bad"}, (1, 1, 3)),
        (("shots,failures", "40,3", "60,1"), {}, (4, 1, 100)),
        (("hours,failures,left", "5,1,8", "9,2,4"), {"survivors": "left"}, (3, 9, 77)),
        (
            ("pump,in,out,why", "P,2024-01-01,2024-01-11,broke", "P,2024-02-01,2024-02-06,moved"),
            {"row": "spell", "entry": "in", "time": "out", "failed": "broke", "censored": "moved"},
            (1, 1, 15),
        ),
    ],
    ids=range(5),
)
def test_kinds_of_row_that_keywords_choose(rows, keywords, right):
    found = rw.readings(lines(*rows), **keywords)[0]
    assert summary(rw.read_log(lines(*rows), reading=found, strict=True)) == right


def phased(*names):
    return [["unit", "phase", "time", "event"], *(["A", name, 50, "end"] for name in names)]


def test_phases_whose_order_nothing_shows_are_asked_about():
    source = text(phased("DT1", "DT2", "LUT", "DT3"))
    with pytest.raises(rw.InputError, match="order of the phases") as question:
        rw.read_log(source, strict=True)
    orders = [rw.read_log(source, strict=True, **own).phases for own in advice_in(question.value)]
    assert orders == [("DT1", "DT2", "LUT", "DT3"), ("DT1", "DT2", "DT3", "LUT")]
    assert [one.phases for one in rw.readings(source)[:2]] == orders
    with pytest.raises(rw.InputError, match="lacks “LUT”"):
        rw.read_log(source, phases=["DT1", "DT2", "DT3"])


def test_dates_outrank_the_names_of_phases():
    rows = zip(phased("DT", "OT"), ["date", "2024-09-01", "2024-02-01"], strict=True)
    assert rw.read_log(text([*row, day] for row, day in rows), strict=True).phases == ("OT", "DT")


INCIDENTS = [
    ["Vehicle", "Phase", "Odometer", "Mode"],
    ["A", "Zulu", 150, "x"],
    ["A", "Alpha", 700, "y"],
    ["B", "Zulu", 90, "x"],
]
READINGS = [("A", "Zulu", 100, 400), ("A", "Alpha", 500, 900), ("B", "Zulu", 50, 250)]
SHEETS = {
    "a row a phase": [["Vehicle", "Phase", "Begin", "Finish"], *READINGS],
    "foreign": [["Wagen", "Abschnitt", "bis", "von"], *([u, p, b, a] for u, p, a, b in READINGS)],
    "a row a month": [
        ["Vehicle", "Phase", "Start", "End"],
        *([u, p, *own] for u, p, a, b in READINGS for own in ((a, a + 20), (a + 20, b))),
    ],
    "a row a reading": [
        ["Vehicle", "Phase", "Odometer"],
        *([u, p, reading] for u, p, *own in READINGS for reading in own),
    ],
    "phases side by side": [
        ["Vehicle", "Zulu start", "Zulu end", "Alpha start", "Alpha end"],
        ["A", 100, 400, 500, 900],
        ["B", 50, 250, "", ""],
    ],
    "vehicles side by side": [
        ["Phase", "A start", "A end", "B start", "B end"],
        ["Zulu", 100, 400, 50, 250],
        ["Alpha", 500, 900, "", ""],
    ],
}


@pytest.mark.parametrize("layout", SHEETS)
def test_an_odometer_sheet_gives_the_distance_and_the_order(layout):
    book = workbook(Incidents=INCIDENTS, Mileage=SHEETS[layout])
    log = rw.read_log(book, reading=rw.readings(book)[0], strict=True)
    assert (summary(log), log.phases) == ((3, 2, 900), ("Zulu", "Alpha"))
    assert log.failures["time"].tolist() == [50, 200, 40]


@pytest.mark.parametrize(
    ("time", "sheet", "exposure"),
    [
        ("Miles", [["Month", "A", "B", "C"], ["Jan", 40, 100, 100], ["Feb", 160, 200, 200]], 800),
        ("Miles", [["Vehicle", "Jan", "Feb"], ["A", 140, 60], ["B", 100, 200], ["C", 5, ""]], 505),
        ("Miles", [["Vehicle", "Miles"], ["A", 40], ["A", 200], ["B", 100], ["B", 300]], 500),
        (
            "Odometer",
            [["Vehicle", "Miles at receipt", "Miles"], ["A", 100, 200], ["B", 200, 300]],
            200,
        ),
        (
            "Odometer",
            [["Vehicle", "May", "June", "July"], ["A", 100, 160, 200], ["B", 200, 280, 300]],
            200,
        ),
    ],
    ids=range(5),
)
def test_a_sheet_that_could_be_read_in_several_ways_is_asked_about(time, sheet, exposure):
    book = workbook(
        Log=[["Vehicle", "Mode", time], ["A", "Seal", 150], ["B", "Fan", 270]], Usage=sheet
    )
    with pytest.raises(rw.InputError, match="“Usage”"):
        rw.read_log(book, strict=True)
    assert (2, exposure) in [(one.failures, one.exposure) for one in rw.readings(book)[:4]]


@pytest.mark.parametrize(
    "other",
    [
        {"Usage": [["Vehicle", "Miles"], ["A", 100], ["B", 200]]},
        {"OT": [["Truck", "Miles"], ["A", 30], ["A", 60]]},
    ],
)
def test_a_sheet_that_could_change_the_totals_is_not_passed_over_in_silence(other):
    book = workbook(
        DT=[["Vehicle", "Miles", "Event"], ["A", 50, "failure"], ["A", 100, "end"]], **other
    )
    with pytest.warns(rw.DoubtWarning, match=f"“{next(iter(other))}”") as caught:
        assert summary(rw.read_log(book)) == (1, 1, 100)
    assert summary(rw.read_log(book, strict=True, **advice_in(caught[0].message)[0])) == (1, 1, 100)


def test_a_new_column_of_exposure_is_not_passed_over():
    sheet = SHEETS["phases side by side"]
    reading = rw.readings(workbook(Incidents=INCIDENTS, Mileage=sheet))[0]
    more = zip(sheet, (["Yankee start", "Yankee end"], [900, 950], [250, 260]), strict=True)
    book = workbook(Incidents=INCIDENTS, Mileage=[[*row, *own] for row, own in more])
    with pytest.raises(rw.InputError, match="new column “Yankee start”"):
        rw.read_log(book, reading=reading)
    assert summary(rw.read_log(book, strict=True))[2] == 960


def test_a_last_reading_alone_is_not_taken_for_the_distance_in_silence():
    sheet = [["Vehicle", "Phase", "End odometer"], *([u, p, end] for u, p, _, end in READINGS)]
    with pytest.raises(rw.InputError, match="where the odometer started"):
        rw.read_log(workbook(Incidents=INCIDENTS, Mileage=sheet), strict=True)


def test_names_that_differ_in_case_are_asked_about():
    source = lines(
        "phase,mode,time,event", "1,Pump,5,F", "1,,9,end", "2,pump,2,F", "2,pump,3,F", "2,,8,end"
    )
    with pytest.raises(rw.InputError, match="“pump” / “Pump”") as question:
        rw.read_log(source, strict=True)
    same, apart = (rw.read_log(source, strict=True, **own) for own in advice_in(question.value))
    assert (same.modes, apart.modes) == (("pump",), ("pump", "Pump"))
    assert rebuilt(apart.to_code()).cautions == ()
    assert rw.read_log(source, spellings={"pump": "Pump"}, strict=True).modes == ("Pump",)

    fixes = lines("mode,fef", "PUMP,0.7")
    with pytest.raises(rw.InputError, match="differ only in case"):
        rw.read_modes(fixes, failures=same, strict=True)
    assert rw.read_modes(fixes, failures=same, spellings="same")["failures"].tolist() == [3]


def test_check_saves_a_reading_and_applies_it(tmp_path, capsys):
    first, second, saved = (tmp_path / name for name in ("1.csv", "2.csv", "reading.json"))
    first.write_text(lines(*SCORED))
    second.write_text(lines(*SCORED, "B,DT,50,failure,Pending,Hardware"))
    assert main(["check", str(first), "--keep", "Score=OMF", "--save-reading", str(saved)]) == 0
    assert main(["check", str(first), "--reading", str(saved)]) == 0
    assert capsys.readouterr().out.count("log: 3 failures") == 2
    assert main(["check", str(second), "--reading", str(saved)]) == 2
    assert "Give --keep Score=OMF --keep Score=Pending if" in capsys.readouterr().err


@pytest.mark.parametrize("model", ["published", "learning"])
def test_a_mode_that_is_respelt_in_a_later_phase_gets_a_caution(model):
    modes = {"mode": ["Pump", "Seal"], "failures": [20, 10], "fef": [0.8, 0.8]}
    first = rw.project_growth(modes, exposure=3000, model=model)
    for name, doubted in (("pump", True), ("Pump", False)):
        later = {"mode": [name], "failures": [6], "fef": [0]}
        cautions = rw.project_growth(later, exposure=1000, prior=first).cautions
        assert ("doubt-spellings" in [caution.code for caution in cautions]) == doubted
