"""No work is lost when a connection drops, a kernel dies or the server stops."""

import json
import signal
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.acts import cell, downloaded, downloaded_study, headline
from tests.browser.conftest import finish
from tests.browser.harness import APP, Visit

APP_NAME = "assurance"
# Stands in for a network that fails just as the page's next edit is sent.
DROP = """(loss) => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    const text = typeof data === 'string' ? data : new TextDecoder().decode(data);
    if (!text.includes('"entries"')) return send.call(this, data);
    WebSocket.prototype.send = send;
    if (loss === 'answer') {
      this.onmessage = null;
      send.call(this, data);
    }
    if (loss !== 'edit, with the socket left open') setTimeout(() => this.close(4000), 500);
  };
}"""


def banner(visit):
    return visit.page.locator(".rw-lost")


def type_in(visit, label, text):
    box = visit.page.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Tab")


def assert_agrees(visit, **typed):
    visit.settle()
    expect(banner(visit)).to_have_count(0)
    for name, text in typed.items():
        expect(visit.field(name).get_by_role("textbox")).to_have_value(text)
        assert visit.python(f"app.explorer.{name}") == float(text)
    expect(headline(visit)).to_have_text(visit.python("app.chosen.notice.message['headline']"))


def test_what_is_typed_and_computed_agree_after_an_edit_or_its_answer_is_lost(app):
    before = headline(app).inner_text()
    for loss, requirement, objective in (("edit", "45", "90"), ("answer", "38", "76")):
        app.page.evaluate(DROP, loss)
        type_in(app, "Required MTBF", requirement)
        app.field("objective").get_by_role("textbox").fill(objective)  # held behind the lost one
        assert_agrees(app, requirement=requirement, objective=objective)
        assert before != (before := headline(app).inner_text())
    app.enter("Required MTBF", "41")
    assert_agrees(app, requirement="41")


@pytest.mark.slow
def test_they_agree_even_if_the_socket_never_closes(app):
    app.page.evaluate(DROP, "edit, with the socket left open")
    type_in(app, "Required MTBF", "45")
    assert_agrees(app, requirement="45")


@pytest.mark.slow
def test_a_dead_kernel_is_told_of_and_its_inputs_are_saved_and_restored(browser, voila, tmp_path):
    visit = Visit(browser, voila, width=1366, height=768, locale="de-DE")
    page = visit.page
    page.goto(voila.url + APP)
    visit.settle()
    visit.enter("Required MTBF", "41")
    voila.kill(visit.kernel_id)
    expect(banner(visit)).to_contain_text(
        "Python process behind this page has stopped", timeout=10_000
    )
    type_in(visit, "Earlier test length", "1.250")  # thousands, in this locale
    for button in ("Download my inputs", "Save study"):
        saved = downloaded_study(visit, button, tmp_path)
        assert (saved.explorer.requirement, saved.prior.exposure) == (41, 1250)

    page.get_by_role("button", name="Start again with them").click()
    expect(headline(visit)).to_have_text(saved.chosen.notice.message["headline"], timeout=60_000)
    expect(page.get_by_text("Unsaved changes")).to_be_visible()
    assert_agrees(visit, requirement="41")
    visit.close()


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL], ids=["stopped", "killed"])
def test_a_stopped_server_is_told_of_and_the_page_is_restored_when_it_is_back(
    browser, tmp_path, stop
):
    with harness.voila(tmp_path, "--pool=0") as server:
        visit = Visit(browser, server)
        page = visit.page
        page.goto(server.url + "voila/render/apps/growth-projection.ipynb")
        visit.settle()
        downloaded(visit, "Save study")  # by now the browser has its first copy of the study
        kernels = server.kernels()
        server.process.send_signal(stop)
        expect(banner(visit)).to_contain_text("The server has stopped", timeout=10_000)
        harness.wait_for(lambda: not any(map(harness.is_running, kernels)), "the kernel to end", 10)
    cell(visit, 0, 1).click()
    page.keyboard.type("27\n")
    saved = downloaded_study(visit, "Download my inputs", tmp_path)
    assert saved.projection.table.rows[0][1] == "27"
    marks = saved.projection.table.example_cells
    assert (1 in marks[0], 1 in marks[1]) == (False, True)

    with harness.voila(tmp_path, "--pool=0", f"--port={urlsplit(server.url).port}"):
        answer = saved.projection.notice.message["headline"]
        expect(page.get_by_text("Restored.")).to_be_visible(timeout=90_000)
        expect(headline(visit)).to_have_text(answer)
        visit.close()


@pytest.mark.slow
def test_an_imported_log_is_in_the_browsers_copy_and_a_large_file_comes_in_parts(
    browser, voila, tmp_path
):
    visit = Visit(browser, voila)
    page, sizes = visit.page, []
    page.on("websocket", lambda ws: ws.on("framereceived", lambda frame: sizes.append(len(frame))))
    page.goto(voila.url + "voila/render/apps/data.ipynb")
    visit.settle()
    visit.python("setattr(app, 'notes', '0123456789' * 500_000)")
    page.wait_for_function("document.querySelector('.rw-study textarea').value.length == 5e6")
    del sizes[:]
    entries = json.loads(downloaded(visit, "Save study"))["entries"]
    assert entries["about.notes"] == "0123456789" * 500_000
    assert max(sizes) < 2_100_000

    visit.python("setattr(app, 'notes', '')")
    rows = b"time,event\n31,failure\n415,failure\n92653,failure\n99000,end\n"
    log = {"name": "log.csv", "mimeType": "text/csv", "buffer": rows}
    page.locator("input[accept*='.csv']").first.set_input_files(log)
    page.wait_for_function("Object.values(localStorage).some((text) => text.includes('log.csv'))")
    voila.kill(visit.kernel_id)
    saved = downloaded_study(visit, "Download my inputs", tmp_path)
    assert saved.value.failures["time"].tolist() == [31, 415, 92653]
    visit.close()


def test_another_website_cannot_start_a_kernel_or_frame_a_page(browser, voila):
    """The other website is a page that the test makes up, on another port of loopback."""
    visit = Visit(browser, voila)
    page, address, statuses = visit.page, voila.url + APP, []
    markup = (
        f"<iframe src={address}></iframe><iframe src={voila.url}></iframe><a href={address}>Go</a>"
    )
    page.route(
        "http://127.0.0.1:8001/", lambda route: route.fulfill(body=markup, content_type="text/html")
    )
    page.on("response", lambda reply: reply.url == address and statuses.append(reply.status))
    before = set(voila.folder.rglob("kernel-*.json"))
    page.goto("http://127.0.0.1:8001/")
    page.evaluate("(to) => fetch(to, {mode: 'no-cors'}).catch(() => null)", address)
    assert 200 not in statuses
    assert set(voila.folder.rglob("kernel-*.json")) <= before
    assert not [frame for frame in page.frames if frame.url.startswith(voila.url)]
    del visit.errors[:]
    page.get_by_role("link", name="Go").click()
    visit.settle()
    finish(visit)
