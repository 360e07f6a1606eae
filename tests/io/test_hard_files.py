"""Each file that is easy to misread is read right, or asked about with the right answer."""

import json
import re
import shlex
from pathlib import Path

import pytest

import relwidgets as rw
from relwidgets.cli import main
from tests.io.hard import FILES, PUMPS, RIGHT
from tests.io.samples import summary, text
from tests.support import rebuilt

PROVED = ("two-lists-with-counts",)
QUICK = ("grouped-lives-all-failed", "odometer-wide", "date-in-three-columns")
each_file = pytest.mark.parametrize(
    "name", [pytest.param(n, marks=() if n in QUICK else pytest.mark.slow) for n in RIGHT]
)


def totals(log):
    return summary(log)[::2]


@each_file
def test_it_is_read_right_or_the_right_reading_is_on_offer(name):
    failures, exposure, facts = RIGHT[name]
    if name in PROVED:
        assert totals(rw.read_log(FILES[name], strict=True)) == (failures, exposure)
    else:
        with pytest.raises(rw.InputError, match="Give "):
            rw.read_log(FILES[name], strict=True, **facts)
    found = rw.readings(FILES[name], **facts)
    right = next(one for one in found if (one.failures, one.exposure) == (failures, exposure))
    saved = rw.Reading.from_dict(json.loads(json.dumps(right.to_dict())))
    assert totals(rw.read_log(FILES[name], reading=saved, strict=True)) == (failures, exposure)


FLAGS = {
    "down-up-pairs": "--exposure 20",
    "odometer-row-missing": "--unit-exposure V104,OT=1300",
    "work-orders-with-status": "--usage 16 --observed periods.csv",
    "totals-read-as-log": "--kind log --phases alpha beta",
}


@each_file
def test_check_lists_the_right_reading_with_options_that_choose_it(
    name, capsys, tmp_path, monkeypatch
):
    failures, exposure, _ = RIGHT[name]
    monkeypatch.chdir(tmp_path)
    Path("periods.csv").write_text(
        text([["Pump", "from", "to"], *([p, *own] for p, own in PUMPS.items())])
    )
    command = ["check", str(FILES[name]), *FLAGS.get(name, "").split()]
    assert main([*command, "--readings"]) == 0
    shown = rf"That gives {failures} failures? .*(?:of |in ){exposure:,}(?: trials)?\.\n *(.*)"
    flags = re.search(shown, capsys.readouterr().out)[1]
    assert main([*command, "--kind", "log", *shlex.split(flags), "--strict"]) == 0
    assert re.match(rf".*: {failures} failures? .* {exposure:,}\.\n", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("name", "shape"),
    [("minus-one-is-left-censored", 1.668), ("left-censored-common-entry", 1.492)],
)
def test_minus_one_is_left_censored(name, shape):
    log = rw.read_log(FILES[name], reading=rw.readings(FILES[name])[0])
    assert rw.weibull_regression(log).shape == pytest.approx(shape, abs=5e-4)


def test_lives_that_had_all_failed_give_no_estimate():
    path = FILES["all-left-censored"]
    log = rw.read_log(path, reading=rw.readings(path)[0])
    assert log.failures["earliest"].tolist() == [0] * 6
    with pytest.raises(rw.InputError):
        rw.weibull_regression(log)


def test_what_cannot_be_modelled_is_refused_by_name():
    with pytest.raises(rw.InputError, match="right-truncated"):
        rw.readings(FILES["right-truncated-lives"])
    spells = "unit,variant,start,stop,event\nA,dry,0,5,1\nA,wet,5,9,0\nB,dry,0,8,0\n"
    with pytest.raises(rw.InputError, match="Covariates that change with time"):
        rw.read_log(spells)


def test_work_orders_are_not_taken_for_totals(capsys):
    assert main(["check", str(FILES["work-orders-downtime"]), "--observed", *PUMPS["P-101"]]) == 0
    assert capsys.readouterr().out.startswith("Read as a failure log: 14 failures")


@pytest.mark.parametrize(
    "name", ["odometer-begin-end", "odometer-start-last", "no-test-no-odometer", "phases-by-date"]
)
def test_odometer_sheets_give_the_distance_run(name):
    keep = {"Severity": "OMF", "Chargeability": ["hardware", "software"]}
    log = rw.read_log(FILES[name], keep=keep, strict=True)
    assert totals(log) == (13, 17300)
    assert log.phases in (("DT", "OT"), ("Baseline", "After fixes"))


@pytest.mark.parametrize(
    ("keep", "failures"),
    [
        ({"Score": ["OMF"]}, [15, 14, 6, 5]),
        ({"Score": ["OMF", "EFF"]}, [64, 51, 14, 23]),
        ({"Score": ["OMF"], "Chargeability": ["Hardware", "Software"]}, [13, 13, 6, 5]),
    ],
)
def test_a_programme_by_phase(keep, failures):
    log = rw.read_log(FILES["programme"], keep=keep, strict=True)
    assert log.phases == ("DT1", "DT2", "LUT", "DT3")
    assert [totals(log.of_phase(phase)) for phase in log.phases] == list(
        zip(failures, [33753, 34138, 8615, 24678], strict=True)
    )
    assert rebuilt(log.to_code()).phases == log.phases
