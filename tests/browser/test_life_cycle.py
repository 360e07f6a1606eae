"""The Life cycle app, under Voilà and under JupyterLab."""

import pytest
from playwright.sync_api import expect

import relwidgets as rw
from tests.browser.test_growth import cell, press
from tests.browser.test_planner import drawn, headline
from tests.support import CRITERIA

APP_NAME = "life-cycle"


def test_changing_a_component_moves_the_final_plan(app):
    blocks, before = rw.datasets.wayne_vehicle_blocks(), headline(app).inner_text()
    blocks.loc[0, "evidence"] = "rate 0 to 0.01"
    system = rw.build_system(blocks, mission=100).belief
    growth = rw.project_growth(rw.datasets.wayne_vehicle_test(), exposure=8473, prior=system)
    prior = growth.belief.degraded(rw.Degradation.max_entropy(0.1))
    plans = rw.assurance_plans(prior, **CRITERIA | {"requirement": 75, "objective": 95})
    assert plans.recommended.describe("miles") != before
    cell(app, 0, 1).click()
    press(app, *blocks["evidence"][0], "Enter")
    expect(headline(app)).to_have_text(plans.recommended.describe("miles"))
    app.settle()
    assert drawn(app, "series 0", "middle")[0] == pytest.approx(system.mtbf.median())
