"""Columns are judged by what they hold. Each case is a seed for a simulated log."""

import random
import warnings

import pytest

import relwidgets as rw
from tests.io.invented import SHAPES
from tests.io.samples import advice_in, lines, summary

by_shape = pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)


@pytest.fixture
def seeds(thorough):
    return range(20 if thorough else 2)


def results(source, keywords, asked=()):
    """Follow every piece of advice. None may lead to a dead end, or back to its own message."""
    try:
        yield summary(rw.read_log(source, strict=True, **keywords))
    except rw.InputError as error:
        reason, advice = error.reason, advice_in(error)
    else:
        return
    assert reason not in asked
    assert advice, (reason, keywords)
    for answer in advice:
        yield from results(source, keywords | answer, (*asked, reason))


@by_shape
def test_under_unknown_headers_a_log_is_read_right_or_its_advice_leads_there(shape, seeds):
    for seed in seeds:
        chance = random.Random(seed)
        log = shape(chance)
        source, _ = log.written(chance, asides=chance.randint(0, 2))
        assert log.right in results(source, {}), source


@by_shape
def test_harmless_columns_raise_nothing(shape, seeds):
    for seed in seeds:
        chance = random.Random(seed)
        log = shape(chance)
        source, _ = log.written(chance, usual=True, asides=6)
        assert summary(rw.read_log(source, strict=True, **log.keywords)) == log.right, source


@pytest.mark.parametrize(
    ("rows", "right"),
    [
        (
            ("Genset;Fault;Hours", "G1;Seal;5", "G1;Fan;7", "G1;;9", "G2;Seal;3", "G2;;8"),
            (3, 2, 17),
        ),
        (("unit,mode,time", "A,Seal,5", "A,,9", "B,Fan,3", "B,,8"), (2, 2, 17)),
        (("unit,time,event,cost", "A,\uff15\uff0e5,F,3", "A,9,end,0"), (1, 1, 9)),
        (("mode,time", "X,5", "End of test,9"), (1, 1, 9)),
        (("cycles,mode", "5,Suspension", "7,Suspended", "9,Suspended"), (1, 3, 21)),
        (("ID,crane,time,event", "1,K,5,F", "2,K,9,end", "3,L,4,F", "4,L,8,end"), (2, 2, 17)),
        (("hours,failures,suspensions", "10,2,0", "20,,3", "30,1,4"), (3, 10, 230)),
        (("failures,right censored", "10,50", "20,60", "30,"), (3, 5, 170)),
        (("failure time,censoring time", ",50", "20,60", ",70"), (1, 3, 140)),
        (("lower,upper", "10,20", ",15", "30,inf", "25,25", "40,"), (3, 5, 130)),
        (("id,start,stop,event", "A,0,5,1", "A,5,9,0", "A,20,30,1", "B,3,8,0"), (2, 2, 24)),
        (("unit,time,event,entry", "A,50,F,40", "A,70,end,40", "B,30,end,"), (1, 2, 60)),
        (("unit,time,failures", "A,1,1", "A,2,2", "B,1,1", "B,4,2", "B,6,3"), (5, 2, 8)),
        (("unit,hours,cum failures", "A,10,2", "A,20,2", "A,30,5", "B,10,1", "B,40,3"), (8, 2, 70)),
        (("unit,Entry,time,event", "A,1,5,F", "A,2,9,end", "B,3,8,end"), (1, 2, 17)),
        (("time,event,suspension travel", "5,F,2", "9,S,", "8,S,3"), (1, 3, 22)),
        (("unit,time,event,position", "A,5,F,End", "A,9,end,Middle"), (1, 1, 9)),
    ],
    ids=lambda case: case[0] if case and isinstance(case[0], str) else "",
)
def test_shapes_that_the_cells_settle(rows, right):
    log = rw.read_log(lines(*rows), strict=True)
    assert summary(log) == right
    assert summary(eval(log.to_code())) == right


def test_a_column_of_faults_with_blanks_for_ends_is_still_the_mode():
    rows = ("Genset;Fault;Hours", "G1;Seal;5", "G1;Fan;7", "G1;;9", "G2;Seal;3", "G2;;8")
    assert rw.read_log(lines(*rows)).modes == ("Seal", "Fan")


@pytest.mark.parametrize(
    ("rows", "keywords", "answer", "right"),
    [
        (
            ("unit,time,event", "A,5,failure", "A,9,End", "B,8,MEnd"),
            {"censored": "End"},
            {"censored": ["End", "MEnd"]},
            (1, 2, 17),
        ),
        (
            ("unit,time,kind", "A,5,Breakdown", "A,7,PM", "A,9,Breakdown"),
            {},
            {"event": "kind", "ignore": "PM", "failed": "Breakdown"},
            (2, 1, 9),
        ),
        (
            ("time,status", "5,1", "7,2", "9,0", "9,0"),
            {"censored": 0},
            {"left_censored": "2"},
            (2, 4, 30),
        ),
        (
            ("hours,Zensur", "5,", "7,", ",9", ",9"),
            {},
            {"time": "hours", "suspension_time": "Zensur"},
            (2, 4, 30),
        ),
        (("hours,n", "10,2", "20,5", "30,9", "40,11"), {}, {"counts": "cumulative"}, (11, 1, 40)),
        (("unit,time", "A,10:30", "B,2:15"), {}, {"durations": True}, (2, 2, 12.75)),
    ],
    ids=range(6),
)
def test_shapes_that_are_asked_about(rows, keywords, answer, right):
    with pytest.raises(rw.InputError) as question:
        rw.read_log(lines(*rows), strict=True, **keywords)
    assert answer in advice_in(question.value)
    assert summary(rw.read_log(lines(*rows), strict=True, **keywords | answer)) == right


def test_a_second_table_shows_the_unit_and_a_mapping_adds_one():
    log = lines("Kran,hours", "K,5", "L,7")
    assert summary(rw.read_log(log, exposure=lines("Kran,hours", "K,9", "L,9", "M,9"))) == (
        2,
        3,
        27,
    )
    assert summary(rw.read_log(log, unit="Kran", exposure={"k": 9, "L": 9, "M": 9})) == (2, 3, 27)


def test_totals_and_mode_tables_keep_their_doubts():
    running = lines("box,hours,failures", "A,10,1", "A,45,2", "A,90,4", "B,20,1", "B,70,3")
    fixes = lines("mode,failures,fef,when", "X,3,0.7,400", "Y,1,0,")
    for read, source, code in (
        (rw.read_totals, running, "doubt-cumulative"),
        (rw.read_modes, fixes, "doubt-fixed-at"),
    ):
        with pytest.warns(rw.DoubtWarning):
            (caution,) = read(source).attrs["cautions"]
        assert caution.code == code
        with warnings.catch_warnings(action="error"):
            read(source, **advice_in(caution)[0])
    assert summary(rw.read_totals(running, variant="box", cumulative="both")) == (7, 2, 160)
