from playwright.sync_api import expect

from tests.browser.acts import downloaded, drawn, headline

APP_NAME = "data"
MARKUP = "id,mode,time,status\n<i>A</i>,<b>x</b>,5,1\n<i>A</i>,=1+1,7,1\n<i>A</i>,,9,0\n"


def choose(app, name, contents):
    file = {"name": name, "mimeType": "text/csv", "buffer": contents.encode()}
    app.page.locator(".rw-upload input[type=file]").set_input_files(file)


def test_upload_settle_a_doubt_paste_and_download(app, tmp_path):
    page = app.page
    choose(app, "<u>log.csv", MARKUP)
    expect(headline(app)).to_contain_text("“<u>log.csv” needs an answer")
    assert app.python("len(app.value.units)") == 8
    page.get_by_role("button", name="1 or yes marks a failure").click()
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
        app, "wordy.csv", "time,remark\n" + "".join(f"{t},{'x' * 100_000}\n" for t in range(120))
    )
    expect(headline(app)).to_contain_text("120 failures")

    page.get_by_role("textbox", name="Or paste").fill(downloaded(app, "Template"))
    page.get_by_role("button", name="Read this text").click()
    expect(headline(app)).to_contain_text("3 failures in 2 modes, on 2 units over 2 phases")
    assert app.python("app.value.phases") == ("DT", "OT")
