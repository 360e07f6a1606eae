"""The example in hub/, as a real JupyterHub on loopback."""

import os
import socket
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.acts import headline
from tests.browser.harness import Visit, running, wait_for

pytestmark = pytest.mark.slow
CONFIG = Path(__file__).parents[3] / "hub" / "jupyterhub_config.py"
PASSWORD = "open-sesame"


def free_addresses(count):
    with ExitStack() as held:
        sockets = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [f"http://127.0.0.1:{one.getsockname()[1]}" for one in sockets]


@pytest.fixture
def hub(tmp_path):
    """It differs from the example in its ports, in letting root run it, and in staying offline."""
    (tmp_path / "students.txt").write_text("ana\nben\n")
    public, inner, proxy = free_addresses(3)
    scripts = Path(sys.executable).parent
    command = [
        *(scripts / "jupyterhub", "--config", CONFIG, f"--JupyterHub.bind_url={public}"),
        *(f"--JupyterHub.hub_bind_url={inner}", f"--ConfigurableHTTPProxy.api_url={proxy}"),
        *("--Spawner.args=--allow-root", "--Spawner.args=--LabApp.extension_manager=readonly"),
    ]
    path = f"{scripts}{os.pathsep}{os.environ['PATH']}"
    with running(command, tmp_path, os.environ | {"CLASS_PASSWORD": PASSWORD, "PATH": path}) as hub:
        wait_for(lambda: "JupyterHub is now running" in hub.output or hub.died(), "the hub")
        hub.url = public
        yield hub


def log_in(browser, hub, name):
    visit = Visit(browser, hub)
    visit.page.goto(hub.url)
    visit.page.get_by_label("Username").fill(name)
    visit.page.get_by_label("Password").fill(PASSWORD)
    visit.page.get_by_role("button", name="Sign in").click()
    return visit


def test_two_students_each_open_an_app_of_their_own(browser, hub):
    stranger = log_in(browser, hub, "eve")
    expect(stranger.page.locator("body")).to_contain_text("Invalid username or password")
    stranger.context.close()

    visits = {name: log_in(browser, hub, name) for name in ("ana", "ben")}
    for visit in visits.values():
        card = visit.page.locator(".jp-LauncherCard", has_text="Assurance test planner")
        card.click(timeout=120_000)
    for name, visit in visits.items():
        expect(headline(visit)).to_contain_text("Test for", timeout=120_000)
        visit.settle()
        assert f"/user/{name}/" in visit.page.url
        assert (hub.folder / "students" / name / "assurance.ipynb").exists()
    bens = headline(visits["ben"]).inner_text()
    visits["ana"].enter("Required MTBF", "45")
    expect(headline(visits["ana"])).not_to_have_text(bens)
    expect(headline(visits["ben"])).to_have_text(bens)
    for visit in visits.values():
        visit.context.close()
