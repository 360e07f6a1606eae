import re
import signal
import socket
import subprocess
import sys
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import psutil
import pytest

from tests.browser.harness import APP, voila, wait_for


def get(url, **headers):
    """The status, the address that answered, and the page."""
    try:
        reply = build_opener(ProxyHandler({})).open(Request(url, headers=headers), timeout=120)
    except HTTPError as error:
        reply = error
    with reply:
        return reply.status, reply.url, reply.read().decode()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    (folder / "voila.py").write_text("raise SystemExit('the working folder was read')")
    with voila(folder) as server:
        yield server


def test_listens_on_loopback_alone(server):
    listening = psutil.Process(server.process.pid).net_connections()
    assert {c.laddr.ip for c in listening if c.status == "LISTEN"} == {"127.0.0.1"}
    assert get(server.url, Host="elsewhere.example")[0] == 403


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("", 200, f'href="/{APP}"'),
        ("voila/tree", 200, f'href="/{APP}"'),
        (APP, 200, "application/vnd.jupyter.widget-view+json"),
        ("voila/render/missing.ipynb", 404, "Not Found"),
    ],
)
def test_pages_name_no_outside_address(server, path, status, words):
    answered, _, page = get(server.url + path)
    assert answered == status
    assert words in page
    assert not re.search(r"(src|href)=.(https?:)?//|import\(.https?:", page)


def test_a_port_in_use_is_refused_by_name():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        command = [sys.executable, "-m", "relwidgets", "--no-browser", "--port", port]
        result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode == 2
    assert f"port {port}" in result.stderr


@pytest.mark.parametrize("options", [[], ["--token", "open-sesame"]])
def test_a_host_needs_a_token(tmp_path, options):
    with voila(tmp_path, "--pool=0", "--host", "127.0.0.1", *options) as server:
        root, token = server.url.split("?token=")
        assert token == "open-sesame" if options else len(token) >= 32
        for path in ("", APP, "?token=wrong"):
            assert urlsplit(get(root + path)[1]).path == "/login"
        assert "Assurance test planner" in get(server.url)[2]


@pytest.mark.parametrize("visited", [False, True])
def test_ctrl_c_leaves_no_kernel_and_no_noise(tmp_path, visited):
    with voila(tmp_path) as server:
        if visited:
            get(server.url + APP)
        kernels = wait_for(psutil.Process(server.process.pid).children, "a kernel")
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0
    assert not [kernel for kernel in kernels if kernel.is_running()]
    assert server.output.splitlines() == [f"relwidgets is at {server.url}", "Press Ctrl-C to stop."]
    assert not list(tmp_path.glob("voila_*"))
