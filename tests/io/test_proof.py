"""No file is accepted in silence with wrong totals, and the right reading is always on offer."""

import random
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from tests.io import invented
from tests.io.samples import advice_in, lines, offered, summary
from tests.io.scores import score, written

by_shape = pytest.mark.parametrize("shape", invented.SHAPES, ids=lambda shape: shape.__name__)


def check(shape, seed):
    log, source = written(shape, seed)
    found = score(log, source)
    assert (found.silently_wrong, found.on_offer) == (False, True), source


@pytest.mark.parametrize("seed", [1000, 1019])
def test_trials_with_a_lone_column_of_numbers_or_with_none(seed):
    check(invented.trials, seed)


def test_every_kind_of_row_is_simulated():
    assert len({shape(random.Random(0)).row for shape in invented.SHAPES}) == 8


@by_shape
def test_a_simulated_log_is_read_right_or_asked_about(shape):
    check(shape, seed=invented.SHAPES.index(shape))


@pytest.mark.slow
@by_shape
def test_many_simulated_logs_are_read_right_or_asked_about(shape, thorough):
    for seed in range(20, 120 if thorough else 24):  # four seeds give each kind of header
        check(shape, seed)


@pytest.mark.slow
@by_shape
def test_each_answer_gives_what_it_said_with_no_second_question(shape):
    for seed in range(4):
        log, source = written(shape, seed)
        try:
            rw.read_log(source, strict=True, **log.keywords)
        except rw.InputError as error:
            answers = [answer for answer in error.doubt.answers if answer.outcome]
        else:
            continue
        assert answers, source
        for answer in answers:
            read = rw.read_log(source, strict=True, **log.keywords | answer.keywords)
            assert answer.outcome.startswith(f"{len(read.failures):,} failure"), (source, answer)


@settings(max_examples=15)
@given(
    st.sampled_from(
        [invented.repairs, invented.lives, invented.grouped_lives, invented.late_lives]
    ),
    st.integers(0, 10**6),
)
def test_a_plainly_headed_log_with_ends_needs_no_question(shape, seed):
    chance = random.Random(seed)
    log = shape(chance)
    source = log.written(chance, "usual", asides=6)
    assert summary(rw.read_log(source, strict=True))[::2] == log.right, source


@pytest.mark.parametrize(
    ("rows", "right"),
    [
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
        (("unit,hours,cum failures", "A,10,2", "A,20,2", "A,30,5", "B,10,1", "B,40,3"), (8, 2, 70)),
        (("unit,Entry,time,event", "A,1,5,F", "A,2,9,end", "B,3,8,end"), (1, 2, 17)),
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
    with pytest.warns(rw.DoubtWarning):
        assert rw.read_log(lines(*rows)).modes == ("Seal", "Fan")


@pytest.mark.parametrize(
    ("rows", "right"),
    [
        (
            ("Genset;Fault;Hours", "G1;Seal;5", "G1;Fan;7", "G1;;9", "G2;Seal;3", "G2;;8"),
            (3, 2, 17),
        ),
        (("unit,time,failures", "A,1,1", "A,2,2", "B,1,1", "B,4,2", "B,6,3"), (5, 2, 8)),
        (("time,event,suspension travel", "5,F,2", "9,S,", "8,S,3"), (1, 3, 22)),
        (("unit,time,event", "A,5,failure", "A,9,end", "B,3,failure", "B,4,failure"), (3, 2, 13)),
        (("unit,odometer,event", "A,5005,failure", "A,5009,end"), (1, 1, 5009)),
    ],
    ids=range(5),
)
def test_a_likely_reading_is_used_with_a_warning_until_it_is_confirmed(rows, right):
    with pytest.warns(rw.DoubtWarning) as caught:
        assert summary(rw.read_log(lines(*rows))) == right
    assert (
        summary(rw.read_log(lines(*rows), strict=True, **advice_in(caught[0].message)[0])) == right
    )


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
            {"event": "kind", "ignore": "PM"},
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
            {"suspension_time": "Zensur"},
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
    answer = offered(question.value, answer)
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
