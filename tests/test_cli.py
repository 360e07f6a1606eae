import io
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import relwidgets as rw
from relwidgets.cli import main
from tests.io.samples import LOG, MODES, TOTALS, lines, text
from tests.support import CRITERIA

PLAN = "plan --failures 7 --exposure 329 --requirement 35 --objective 70 "


def run(capsys, options):
    status = main((PLAN + options).split())
    return status, *capsys.readouterr()


def test_text(capsys):
    status, out, _ = run(capsys, "--degradation 0.1 0.3 --on rate --exposure-unit hours")
    assert status == 0
    assert out.startswith("Test for 67.98 hours")
    assert "337.4" in out


@pytest.mark.parametrize(
    ("options", "degradation"),
    [
        ("--degradation 0.2", rw.Degradation.fixed(0.2)),
        ("--degradation -0.1 0.5", rw.Degradation.uniform(-0.1, 0.5)),
        ("--degradation-mean 0.2", rw.Degradation.max_entropy(0.2)),
        ("--degradation-beta 2 8 --on rate", rw.Degradation.beta(2, 8, on="rate")),
        ("", rw.Degradation.none()),
    ],
)
def test_csv_and_json_hold_the_table(capsys, earlier, options, degradation):
    plans = rw.assurance_plans(earlier.degraded(degradation), **CRITERIA)
    from_csv = pd.read_csv(io.StringIO(run(capsys, f"{options} --format csv")[1]))
    document = json.loads(run(capsys, f"{options} --format json")[1])
    pd.testing.assert_frame_equal(from_csv, plans.table)
    pd.testing.assert_frame_equal(pd.DataFrame(document["plans"]), plans.table)
    assert document["status"] == plans.status


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--consumer-risk 20", "--consumer-risk must be above 0 and below 1; got 20."),
        ("--degradation 10 30", "--degradation cannot be used"),
        ("--degradation 0.1 0.2 0.3", "--degradation takes one size or two"),
        ("--weight nan", "--weight must be a finite number"),
    ],
)
def test_bad_input_names_its_flag(capsys, options, message):
    status, out, err = run(capsys, options)
    assert (status, out) == (2, "")
    assert err.startswith(f"relwidgets: {message}")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--port", "70000"], "--port must be"),
        (["--host", "127.0.0.1", "--token="], "--token must"),
    ],
)
def test_bad_serving_options(capsys, options, message):
    assert main(options) == 2
    assert message in capsys.readouterr().err


def check(capsys, tmp_path, source, *options):
    (tmp_path / "data.csv").write_text(source, encoding="utf-8")
    return main(["check", str(tmp_path / "data.csv"), *options]), *capsys.readouterr()


@pytest.mark.parametrize(
    ("rows", "first_line"),
    [
        (LOG, "Read as a failure log: 4 failures in 3 modes"),
        (TOTALS, "Read as a table of totals: 12 failures on 2 variants"),
        (MODES, "Read as a mode table: 8 failures in 3 modes, 2 with a fix"),
    ],
)
def test_check_tells_the_kind(capsys, tmp_path, rows, first_line):
    status, out, _ = check(capsys, tmp_path, text(rows))
    assert (status, out[: len(first_line)]) == (0, first_line)


def test_check_names_the_flag_that_settles_a_doubt(capsys, tmp_path):
    source = lines("mode,time,status", "=1+1,5,1", ",9,0")
    status, out, err = check(capsys, tmp_path, source)
    assert (status, out) == (2, "")
    assert "Give --censored 0 " in err
    status, out, _ = check(capsys, tmp_path, source, "--censored", "0", "--format", "csv")
    assert (status, out) == (0, "unit,phase,mode,time,event\n1,1,'=1+1,5.0,failure\n1,1,,9.0,end\n")


def test_check_takes_exposure_in_each_form(capsys, tmp_path):
    (tmp_path / "hours.csv").write_text(lines("unit,hours", "A,40", "B,2"))
    for source, exposure in (
        (lines("unit,time", "A,5"), "42"),
        (lines("unit,time", "A,5"), str(tmp_path / "hours.csv")),
        (lines("failures", "1", "2"), "21"),
        (lines("used,failures", "42,1"), "used"),
    ):
        assert "total exposure of 42." in check(capsys, tmp_path, source, "--exposure", exposure)[1]
    assert (
        "--fef does not apply"
        in check(capsys, tmp_path, text(LOG), "--kind", "log", "--fef", "x")[2]
    )


def test_a_closed_pipe_ends_it_quietly():
    command = [sys.executable, "-m", "relwidgets", *PLAN.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_check_takes_an_exposure_like_a_date_for_a_file_name(capsys, tmp_path):
    status, _, err = check(capsys, tmp_path, lines("unit,time", "A,5"), "--exposure", "2024-01")
    assert (status, "Cannot open “2024-01”" in err) == (2, True)


def test_help_loads_none_of_the_maths():
    code = "import sys, relwidgets.cli as c\ntry: c.main(['--help'])\nfinally: print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "print a table of assurance test plans" in printed
    assert not {"numpy", "pandas", "scipy", "numba", "bokeh"} & set(printed.split())


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full")
def test_a_full_disk_is_named_with_no_traceback():
    given = "plan --failures 7 --exposure 329 --requirement 35"
    command = [sys.executable, "-m", "relwidgets", *given.split()]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (1, "relwidgets: No space left on device.\n")
