import io
import json

import pandas as pd
import pytest

import relwidgets as rw
from relwidgets.cli import main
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
