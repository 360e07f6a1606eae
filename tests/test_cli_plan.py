"""The flags of `relwidgets plan` that go beyond the four limits."""

import json

import pandas as pd

import relwidgets as rw
from relwidgets.cli import main

TRUCK = "plan --failures 12 --exposure 18500 "


def run(capsys, options):
    status = main((TRUCK + options).split())
    return status, *capsys.readouterr()


def test_each_flag_reaches_the_planner_and_the_objective_is_optional(capsys):
    flags = "--mission 100 --mission-reliability 0.92 --doubt 0.1 --risk worst --step 50 --units 3"
    document = json.loads(run(capsys, f"{flags} --format json")[1])
    plans = rw.assurance_plans(
        rw.Belief.from_test(failures=12, exposure=18_500),
        requirement=rw.mission_mtbf(reliability=0.92, mission=100),
        consumer_risk=0.2,
        doubt=0.1,
        risk="worst",
        step=50,
        units=3,
        mission=100,
    )
    pd.testing.assert_frame_equal(pd.DataFrame(document["plans"]), plans.table)
    assert document["verdict"] == plans.describe()
    assert rw.Plan(**document["recommended"]) == plans.recommended


def test_cautions_are_not_lost_in_csv_or_json(capsys):
    _, out, err = run(capsys, "--requirement 900 --format csv")
    assert "Caution" not in out
    assert "Caution: This rests wholly" in err
    document = json.loads(run(capsys, "--requirement 900 --format json")[1])
    assert [caution["code"] for caution in document["cautions"]] == ["untested"]


def test_a_flag_that_needs_another_names_it(capsys):
    assert "--mission is needed" in run(capsys, "--mission-reliability 0.9")[2]
    assert "--objective is needed" in run(capsys, "--requirement 900 --producer-risk 0.3")[2]


def test_a_sequential_plan_in_each_format(capsys):
    flags = (
        "--requirement 1300 --sequential --max-exposure 20000 --min-exposure 5000 --futility 0.1"
    )
    plan = rw.sequential_plan(
        rw.Belief.from_test(failures=12, exposure=18_500),
        requirement=1300,
        consumer_risk=0.2,
        max_exposure=20_000,
        min_exposure=5000,
        futility=0.1,
    )
    document = json.loads(run(capsys, f"{flags} --format json")[1])
    assert (document["accept"], document["reject"]) == (plan.accept.tolist(), plan.reject.tolist())
    assert document["expected_exposure"] == plan.risks.expected_exposure
    assert run(capsys, flags)[1] == plan.to_text() + "\n"
    assert run(capsys, f"{flags} --format csv")[1].startswith("failures,reject_by,accept_at")
    assert "--step does not go with" in run(capsys, f"{flags} --step 5")[2]
    assert "--futility goes with" in run(capsys, "--requirement 900 --futility 0.1")[2]
    assert "--max-exposure is needed" in run(capsys, "--requirement 900 --sequential")[2]
