"""What a visitor to our own server on loopback can and cannot do."""

import asyncio
import json
import re
import uuid

import psutil
import pytest
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from relwidgets.cli import main
from tests.browser.harness import APP, voila, wait_for
from tests.serving.test_server import get

TOKEN = {"Authorization": "token open-sesame"}
DATA_APP = "voila/render/apps/data.ipynb"


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    folder = tmp_path_factory.mktemp("room")
    (folder / "secret.csv").write_text("time\n31415\n")
    options = "--host=127.0.0.1 --token=open-sesame --pool=2 --preheat=data --base-url=/class/"
    with voila(folder, *options.split()) as server:
        server.root = server.url.split("?")[0]
        yield server


def visit(room):
    return re.search(r'"kernelId": "([\w-]+)"', get(room.root + DATA_APP, **TOKEN)[2])[1]


def talk(room, kernel, requests, headers=TOKEN):
    """Send each (type, content) as a page would. Return all that comes back before a last reply."""

    async def run():
        address = f"{room.root.replace('http', 'ws')}api/kernels/{kernel}/channels"
        socket, heard = await websocket_connect(HTTPRequest(address, headers=headers)), []
        for kind, content in [*requests, ("comm_info_request", {})]:
            header = {
                "msg_id": (last := uuid.uuid4().hex),
                "msg_type": kind,
                "session": "s",
                "version": "5.3",
            }
            parts = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
            await socket.write_message(json.dumps(parts | {"channel": "shell"}))
        while not (heard and last in heard[-1] and "comm_info_reply" in heard[-1]):
            heard.append(str(await socket.read_message()))
        socket.close()
        return heard

    return asyncio.run(asyncio.wait_for(run(), 60))


def test_without_the_token_nothing_is_served(room):
    page, kernel = get(room.root + APP, **TOKEN)[2], visit(room)
    files = re.findall(r'(?:src|href)="/class/([^"]+)"', page)
    assert len(files) > 1
    for path in [
        "",
        APP,
        *files,
        "relwidgets/bokeh.min.js",
        f"api/kernels/{kernel}",
        "voila/files/x",
    ]:
        assert "/class/login?" in get(room.root + path)[1]
        assert (
            "/class/login?"
            in get(room.root + path, Cookie="relwidgets=forged", Authorization="token x")[1]
        )
    with pytest.raises(HTTPClientError, match="403"):
        talk(room, kernel, [], headers={})


def test_the_login_page_and_a_proxys_token_behind_a_base_url(room):
    status, _, page = get(room.root)
    assert (status, 'action="/class/login?' in page) == (200, True)
    assert "Assurance test planner" in get(f"{room.root}?token=the-proxys", **TOKEN)[2]


def test_a_visitor_cannot_run_code(room):
    kernel, mark = visit(room), room.folder / "ran"
    code = {"code": f"open({str(mark)!r}, 'w')", "silent": False}
    talk(room, kernel, [("execute_request", code)])
    assert not mark.exists()
    room.python(kernel, f"{code['code']}.close()")  # the same code works from the server's side
    assert mark.exists()


def test_a_visitor_cannot_read_files(room):
    for path in (
        "voila/files/apps/data.ipynb",
        "files/apps/data.ipynb",
        "voila/api/contents",
        "api/contents",
    ):
        assert get(room.root + path, **TOKEN)[0] in (403, 404)
    up = "..%2f" * 20 + str(room.folder / "secret.csv")
    for route in (
        "voila/files/",
        "voila/render/",
        "voila/static/",
        "voila/labextensions/",
        "voila/templates/lab/static/",
    ):
        status, _, page = get(room.root + route + up, **TOKEN)
        assert status >= 400
        assert "31415" not in page
    pasted = f"app.data._receive('', {str(room.folder / 'secret.csv').encode()!r})"
    assert (
        room.python(visit(room), f"({pasted}, 31415 in app.value.failures['time'].tolist())")[1]
        is False
    )


def test_visitors_do_not_share_data(room):
    first, second = visit(room), visit(room)
    room.python(first, r"app.data._receive('mine.csv', b'time\n27182\n')")
    count = "len(app.value.failures)"
    assert (room.python(first, count), room.python(second, count) > 1000) == (1, True)
    assert get(room.root + "api/kernels", **TOKEN)[0] == 404
    assert first not in get(room.root + DATA_APP, **TOKEN)[2] + get(room.root, **TOKEN)[2]


def test_a_lost_pages_kernel_is_ended(tmp_path):
    with voila(tmp_path, "--pool=0", "--idle-minutes=0.1") as server:
        children = psutil.Process(server.process.pid).children
        assert children() == []
        get(server.url + DATA_APP)
        assert len(children()) == 1
        wait_for(lambda: not children(), "the kernel to end")


@pytest.mark.parametrize(
    "option", ["--pool=-1", "--preheat=nothing", "--base-url=class", "--idle-minutes=0"]
)
def test_a_bad_option_is_named(option, capsys):
    assert main([option]) == 2
    assert option.split("=")[0] in capsys.readouterr().err


def test_lab_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setattr("importlib.util.find_spec", lambda _: None)
    assert main(["lab"]) == 2
    assert ".[lab]" in capsys.readouterr().err
