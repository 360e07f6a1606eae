"""The Life cycle app, under Voilà and under JupyterLab."""

import pytest
from playwright.sync_api import expect

import relwidgets as rw
from tests.browser.acts import cell, drawn, headline, press

APP_NAME = "life-cycle"
BLOCKS = "Subsystem;No. of failures;Miles run\nEngine;3;4000\nCab;0;4000\nAxles;0;9000\n"


def test_a_file_of_blocks_and_an_edit_reach_the_last_stage(app):
    page = app.page
    file = {"name": "blocks.csv", "mimeType": "text/csv", "buffer": BLOCKS.encode()}
    page.locator(".rw-grid:visible input[type=file]").set_input_files(file)
    expect(cell(app, 2, 0)).to_have_text("Axles")
    cell(app, 0, 1).click()
    press(app, "5", "Enter")
    system = rw.build_system(rw.read_blocks(BLOCKS.replace(";3;", ";5;")))
    expect(headline(app)).to_have_text(system.verdict("miles").headline)
    page.get_by_role("tab", name="All stages").click()
    page.get_by_role("button", name="Keep all").click()
    app.settle()
    assert drawn(app, "series 0", "middle")[0] == pytest.approx(system.belief.mtbf.median())
