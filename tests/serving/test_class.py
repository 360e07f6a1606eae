"""What a visitor to our own server on loopback can and cannot do."""

import asyncio
import re

import pytest
from tornado.httpclient import HTTPClientError

from tests.browser.harness import APP, voila
from tests.serving.light_page import LightPage
from tests.serving.visitor import DATA_APP, get, kernel_of, talk

TOKEN = {"Authorization": "token open-sesame"}
WIDGETS = "__import__('ipywidgets').widgets.widget._instances"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    (folder / "secret.csv").write_text("time\n31415\n")
    options = "--host=127.0.0.1 --token=open-sesame --pool=0 --base-url=/class/"
    with voila(folder, *options.split()) as server:
        server.root = server.url.split("?")[0]
        yield server


def visit(server, page=DATA_APP):
    return kernel_of(get(server.root + page, TOKEN))


def give(server, kernel, name, contents):
    """Upload a file through the message that the browser sends."""
    upload = f"next(w for w in {WIDGETS}.values() if type(w).__name__ == 'Upload')"
    request = {"upload": "1", "name": name, "offset": 0, "last": True}
    server.python(kernel, f"{upload}._handle_custom_msg({request}, [memoryview({contents!r})])")


def test_without_the_token_nothing_is_served(server):
    reply = get(server.root + DATA_APP, TOKEN)
    kernel, files = kernel_of(reply), re.findall(r'(?:src|href)="/class/([^"]+)"', reply.page)
    assert len(files) > 3
    assert {get(server.root + file, TOKEN).status for file in files} == {200}
    forged = {"Cookie": "relwidgets=forged", "Authorization": "token x"}
    for path in ["", DATA_APP, *files, f"api/kernels/{kernel}", "voila/static/voila.js"]:
        assert "/class/login?" in get(server.root + path).url
        assert "/class/login?" in get(server.root + path, forged).url
    with pytest.raises(HTTPClientError, match="403"):
        talk(server.root, kernel, [])
    elsewhere = {"Origin": "http://elsewhere.example", "Sec-Fetch-Site": "cross-site"}
    with pytest.raises(HTTPClientError, match="403"):
        talk(server.root, kernel, [], TOKEN | elsewhere)


def test_the_login_page_and_a_proxys_token_behind_a_base_url(server):
    reply = get(server.root)
    assert (reply.status, 'action="/class/login?' in reply.page) == (200, True)
    assert "Assurance test planner" in get(f"{server.root}?token=the-proxys", TOKEN).page


def test_a_visitor_cannot_run_code(server):
    kernel, mark = visit(server), server.folder / "ran"
    code = {"code": f"open({str(mark)!r}, 'w')", "silent": False}
    talk(server.root, kernel, [("execute_request", code)], TOKEN)
    assert not mark.exists()
    server.python(kernel, f"{code['code']}.close()")  # the same code works from the server's side
    assert mark.exists()


def test_a_visitor_cannot_read_files(server):
    for path in (
        "voila/files/apps/data.ipynb",
        "files/apps/data.ipynb",
        "voila/api/contents",
        "api/contents",
    ):
        assert get(server.root + path, TOKEN).status in (403, 404)
    up = "..%2f" * 20 + str(server.folder / "secret.csv")
    for route in (
        "relwidgets/",
        "relwidgets/pictures/",
        "voila/files/",
        "voila/render/",
        "voila/static/",
        "voila/labextensions/",
        "voila/templates/lab/static/",
    ):
        reply = get(server.root + route + up, TOKEN)
        assert reply.status >= 400
        assert "31415" not in reply.page
    give(server, kernel := visit(server), "", str(server.folder / "secret.csv").encode())
    assert server.python(kernel, "31415 in app.value.failures['time'].tolist()") is False


def test_visitors_share_no_data_widgets_or_random_numbers(server):
    first, before = visit(server), visit(server)
    give(server, first, "mine.csv", b"time,event\n27182,failure\n30000,end\n")
    visit(server, "voila/render/apps/one-shot.ipynb")  # which the warm parent runs too
    after = visit(server)
    count = "len(app.value.failures)"
    assert server.python(first, count) == 1
    assert server.python(before, count) == server.python(after, count) > 1000
    widgets = [set(server.python(one, f"list({WIDGETS})")) for one in (before, after)]
    assert len(widgets[0]) == len(widgets[1])
    assert not widgets[0] & widgets[1]
    for draw in ("__import__('random').random()", "__import__('numpy').random.random()"):
        assert len({server.python(one, draw) for one in (first, before, after)}) == 3
    assert get(server.root + "api/kernels", TOKEN).status == 404
    assert first not in get(server.root + DATA_APP, TOKEN).page + get(server.root, TOKEN).page
    assert not list(server.folder.rglob("history.sqlite"))


def test_a_page_gets_every_widget_when_it_asks_and_then_its_own_answers(server):
    async def headlines(requirement):
        page = await LightPage(server.root, TOKEN).open(APP)
        assert set(page.widgets) == set(server.python(page.kernel, f"list({WIDGETS})"))
        before = page.headline
        await page.enter("requirement", requirement)
        page.close()
        assert page.headline == server.python(page.kernel, "app.chosen.notice.message['headline']")
        return before, page.headline

    (example, first), (same, second) = (asyncio.run(headlines(one)) for one in ("30", "40"))
    assert example == same
    assert len({example, first, second}) == 3
