"""The server with no token, as on a user's own machine."""

import re
import signal
import socket
import sys
from urllib.parse import quote, urlsplit

import psutil
import pytest

from relwidgets.cli import main
from relwidgets.serving import limits
from relwidgets.serving.options import Options
from tests.browser.harness import is_running, running, voila, wait_for
from tests.serving.visitor import DATA_APP, get, kernel_of, leave

LESSON = "voila/render/course/instructor.ipynb"
MARKUP = quote("\"><script>alert('marker')</script>")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    (folder / "voila.py").write_text("raise SystemExit('the working folder was read')")
    with voila(folder, "--pool=0", "--max-pages=2") as server:
        yield server


def test_listens_on_loopback_alone(server):
    listening = psutil.Process(server.process.pid).net_connections()
    assert {c.laddr.ip for c in listening if c.status == "LISTEN"} == {"127.0.0.1"}
    assert get(server.url, {"Host": "elsewhere.example"}).status == 403


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("", 200, f'href="/{DATA_APP}"'),
        ("voila/tree", 200, f'href="/{DATA_APP}"'),
        (LESSON, 200, "<table"),
        ("voila/render/missing.ipynb", 404, "Not Found"),
        ("relwidgets/page.css", 200, "rw-masthead"),
    ],
)
def test_every_reply_has_the_policy_and_names_no_outside_address(server, path, status, words):
    reply = get(server.url + path)
    assert reply.status == status
    assert words in reply.page
    assert not re.search(r"(src|href)=.(https?:)?//|import\(.https?:", reply.page)
    policy = dict(
        rule.split(" ", 1) for rule in reply.headers["Content-Security-Policy"].split("; ")
    )
    assert policy["default-src"] == policy["frame-ancestors"] == "'self'"
    assert "unsafe-inline" not in policy["script-src"]
    assert reply.headers["X-Frame-Options"] == "SAMEORIGIN"


@pytest.mark.parametrize(
    ("theme", "light"), [("dark", "false"), ("light", "true"), (MARKUP, "true"), ("", "true")]
)
def test_the_theme_is_light_or_dark(server, theme, light):
    page = get(f"{server.url}{LESSON}?theme={theme}").page
    assert f'data-jp-theme-light="{light}"' in page
    assert "marker" not in page


@pytest.mark.parametrize("site", ["same-origin", "cross-site"])
def test_no_part_of_a_request_becomes_markup(server, site):
    raw = "\"><script>alert('marker')</script>"
    query = "?" + "&".join(f"{name}={MARKUP}" for name in ("theme", "template", "next", "token"))
    headers = {"Sec-Fetch-Site": site, "Referer": raw, "User-Agent": raw, "Cookie": f"_xsrf={raw}"}
    routes = ("", "login", "logout", LESSON, "voila/render/", "voila/files/", "relwidgets/")
    for route in routes:
        for path in (route, route + MARKUP, route + raw):
            reply = get(server.url + path + query, headers)
            assert reply.status < 500
            assert "<script>alert" not in reply.page


@pytest.mark.parametrize(
    "headers",
    [
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"},
        {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "empty"},  # another port of this machine
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "iframe", "Sec-Fetch-User": "?1"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"},  # a script's redirect
        {"Sec-Fetch-Site": "none", "Sec-Fetch-Dest": "document", "Sec-Purpose": "prefetch"},
        {"Referer": "http://elsewhere.example/"},  # a browser that sends no Sec-Fetch headers
        {"Origin": "null"},
    ],
)
def test_another_website_starts_no_kernel(server, headers):
    wait_for(lambda: not server.kernels(), "earlier kernels to end")
    reply = get(f"{server.url}{DATA_APP}?theme=dark", headers)
    assert (reply.status, server.kernels()) == (403, [])
    assert f'href="/{DATA_APP}?theme=dark"' in reply.page


def test_the_users_own_click_or_a_redirect_to_the_gallery_is_served(server):
    redirect = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert get(server.url, redirect).status == 200
    leave(server.url, kernel_of(get(server.url + DATA_APP, redirect | {"Sec-Fetch-User": "?1"})))


def test_past_the_cap_a_visitor_is_asked_to_wait_until_a_page_closes(server):
    first, second = (kernel_of(get(server.url + DATA_APP)) for _ in range(2))
    refused = get(server.url + DATA_APP)
    assert (refused.status, "This server is full" in refused.page) == (503, True)
    assert get(server.url + LESSON).status == 200  # which needs no kernel
    leave(server.url, first)
    third = kernel_of(get(server.url + DATA_APP))
    server.kill(second)  # a dead kernel is not restarted, and gives up its place
    wait_for(lambda: get(f"{server.url}api/kernels/{second}").status == 404, "its removal", 10)
    for kernel in (third, kernel_of(get(server.url + DATA_APP))):
        leave(server.url, kernel)


def test_a_port_in_use_is_refused_by_name(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert main(["--no-browser", "--port", port]) == 2
    assert f"port {port}" in capsys.readouterr().err


@pytest.mark.parametrize(
    "option",
    ["--pool=-1", "--preheat=nothing", "--base-url=class", "--idle-minutes=0", "--max-pages=0"],
)
def test_a_bad_option_is_named(option, capsys):
    assert main([option]) == 2
    assert option.split("=")[0] in capsys.readouterr().err


def test_lab_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setattr("importlib.util.find_spec", lambda _: None)
    assert main(["lab"]) == 2
    assert ".[lab]" in capsys.readouterr().err


def test_a_host_gets_a_token_and_ctrl_c_at_the_start_is_quiet(tmp_path):
    with voila(tmp_path, "--host", "127.0.0.1") as server:
        root, token = server.url.split("?token=")
        assert len(token) >= 32
        for path in ("", DATA_APP, "?token=wrong"):
            assert urlsplit(get(root + path).url).path == "/login"
        assert "Assurance test planner" in get(server.url).page
        assert_stops_cleanly(server)
    assert server.output.splitlines() == [f"relwidgets is at {server.url}", "Press Ctrl-C to stop."]


def test_ctrl_c_leaves_no_kernel_and_no_noise(server):
    """It ends the module's server, and so comes last."""
    kernel_of(get(server.url + DATA_APP))
    assert_stops_cleanly(server)


@pytest.mark.slow
def test_a_closed_terminal_stops_it_as_cleanly(tmp_path):
    before = signal.signal(signal.SIGHUP, signal.SIG_DFL)  # in case the tests run under nohup
    try:
        with voila(tmp_path, "--pool=0") as server:
            kernel_of(get(server.url + DATA_APP))
            assert_stops_cleanly(server, signal.SIGHUP)
    finally:
        signal.signal(signal.SIGHUP, before)


@pytest.mark.slow
def test_a_page_outlives_the_warm_worker_but_not_the_server(tmp_path):
    with voila(tmp_path, "--pool=0") as server:
        page = kernel_of(get(server.url + DATA_APP))
        kernel = psutil.Process(server.python(page, "__import__('os').getpid()"))
        worker = kernel.parent()
        worker.kill()
        wait_for(lambda: not is_running(worker), "the worker to end")
        # A new worker takes longer to start than a kernel did to notice that its parent had gone.
        assert kernel_of(get(server.url + DATA_APP)) != page
        assert server.python(page, "app.tab")
        server.process.kill()
        wait_for(lambda: not is_running(kernel), "the kernel to end with the server", timeout=10)


def test_windows_is_kept_within_the_sockets_that_it_can_watch(monkeypatch):
    monkeypatch.setattr(limits.sys, "platform", "win32")
    options = limits.fit_open_files(Options())
    assert 1 <= (options.max_pages + 1) * limits.FILES_FOR_A_KERNEL <= 512


def assert_stops_cleanly(server, number=signal.SIGINT):
    children = psutil.Process(server.process.pid).children(recursive=True)
    assert children
    output = server.output
    server.process.send_signal(number)
    assert server.process.wait(30) == 0
    wait_for(lambda: not any(map(is_running, children)), "its children to end", timeout=5)
    assert server.output == output
    assert not list(server.folder.glob("voila_*"))


def test_a_manual_that_is_still_being_built_says_so(tmp_path):
    start = "import pathlib, relwidgets.cli, relwidgets.serving.assets as assets; "
    start += "assets._BUILT = pathlib.Path.cwd(); "
    start += "relwidgets.cli.main(['--no-browser', '--port=0', '--pool=0'])"
    with running([sys.executable, "-c", start], tmp_path) as server:
        (manual := tmp_path / "manual").mkdir()
        (manual / "index.html").write_text("The first page")
        early = get(address := f"{server.url}relwidgets/manual/index.html")
        assert (early.status, "not built yet" in early.page) == (503, True)
        (manual / "searchindex.js").touch()
        assert get(address).page == "The first page"
