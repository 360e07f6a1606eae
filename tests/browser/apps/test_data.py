import pytest
from playwright.sync_api import expect

from tests.browser.acts import downloaded, drawn, headline
from tests.browser.conftest import run_cell

APP_NAME = "data"
MARKUP = "id,mode,time,status\n<i>A</i>,<b>x</b>,5,1\n<i>A</i>,=1+1,7,1\n<i>A</i>,,9,0\n"


def choose(app, name, contents):
    file = {"name": name, "mimeType": "text/csv", "buffer": contents.encode()}
    app.page.locator(".rw-upload input[type=file]").set_input_files(file)


@pytest.mark.slow
def test_upload_settle_a_doubt_paste_and_download(app, tmp_path):
    page = app.page
    choose(app, "<u>log.csv", MARKUP)
    expect(headline(app)).to_contain_text("“<u>log.csv” needs an answer")
    assert app.python("len(app.value.units)") == 8
    page.get_by_role("button", name="2 failures on 1 unit, in 9").first.click()
    expect(headline(app)).to_contain_text("2 failures in 2 modes, on 1 unit")
    app.settle()
    assert app.python("list(app.value.failures['mode'])") == ["<b>x</b>", "=1+1"]
    assert drawn(app, "failures", "x") == [5, 7]
    for table in ("As given", "As understood"):
        expect(page.get_by_role("table", name=table)).to_contain_text("<b>x</b>")
    assert page.locator(".rw-root :is(b:text-is('x'), i:text-is('A'), u)").count() == 0
    assert ",'=1+1," in downloaded(app, "Download CSV")
    page.get_by_role("combobox", name="Mode", exact=True).select_option("None")
    expect(headline(app)).to_contain_text("2 failures in 1 mode")

    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(50_000_001)
    page.locator(".rw-upload input[type=file]").set_input_files(tmp_path / "huge.csv")
    expect(page.locator(".rw-upload").get_by_role("alert")).to_contain_text("limit of 50 MB")

    # Larger than one message may be.
    choose(
        app,
        "wordy.csv",
        "time,event,remark\n"
        + "".join(f"{t},failure,{'x' * 100_000}\n" for t in range(120))
        + "500,end,\n",
    )
    expect(headline(app)).to_contain_text("120 failures")

    page.get_by_role("textbox", name="Or paste").fill(downloaded(app, "Template"))
    page.get_by_role("button", name="Read this text").click()
    expect(headline(app)).to_contain_text("3 failures in 2 modes, on 2 units over 2 phases")
    assert app.python("app.value.phases") == ("DT", "OT")


INCIDENTS = """Vehicle,Miles,Score,Chargeability,Total miles
A,10,OMF,Hardware,100
A,20,EFF,Hardware,100
A,30,OMF,Crew,100
B,40,OMF,Software,200
"""


def test_a_reading_and_its_filters_are_saved_and_read_a_longer_file(app, tmp_path):
    page = app.page
    choose(app, "may.csv", INCIDENTS)
    expect(headline(app)).to_contain_text("“may.csv” needs an answer")
    expect(page.get_by_role("table", name="How each reading")).to_contain_text("1 failure at 20")
    page.get_by_role("button", name="Every row is a failure").first.click()
    expect(headline(app)).to_contain_text("4 failures")
    page.get_by_role("checkbox", name="EFF (1)").uncheck()
    page.get_by_role("checkbox", name="Crew (1)").uncheck()
    expect(headline(app)).to_contain_text("2 failures")
    (saved := tmp_path / "may.relstudy").write_text(downloaded(app, "Save study"), "utf-8")

    if "/voila/" in page.url:
        page.reload()
    else:  # a notebook's kernel would outlast a reload
        run_cell(app, "import relwidgets as rw\nrw.apps.DataCheck()")
    expect(headline(app)).to_contain_text("on 8 units", timeout=60_000)
    page.locator(".rw-study input").set_input_files(saved)
    expect(headline(app)).to_contain_text("2 failures")
    choose(app, "june.csv", f"{INCIDENTS}C,5,OMF,Software,50\nC,7,EFF,Crew,50\n")
    expect(headline(app)).to_contain_text("3 failures in 1 mode, on 3 units")
    expect(page.get_by_role("checkbox", name="EFF (2)")).not_to_be_checked()
    expect(page.get_by_text("leaves out 2 failures: “Crew” (2)").first).to_be_visible()
