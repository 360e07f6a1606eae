"""Voilà, set up to serve the apps offline and to stop cleanly."""

import asyncio
import errno
import logging
import re
import secrets
import shutil
import signal
import socket
import threading
import warnings
import webbrowser
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from bokeh.util.paths import static_path
from jupyter_client.kernelspec import KernelSpecManager
from tornado import httpserver, netutil, web
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from ..core import checks
from ..core.errors import InputError
from .gallery import GalleryHandler, notebook_folder
from .gate import guard

DEFAULT_PORT = 8866
_LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Room:
    """The options for serving many."""

    pool: int = 1
    preheat: str = "assurance"
    idle_minutes: float = 60
    base_url: str = "/"

    def __post_init__(self) -> None:
        checks.between("pool", self.pool, 0, 200)
        checks.between("idle_minutes", self.idle_minutes, 0.05, 1e5)
        if not re.fullmatch(r"/([\w~@%.+-]+/)*", self.base_url):
            raise InputError("must start and end with /, as in /reliability/.", "base_url")
        _ = self.notebooks

    @property
    def notebooks(self) -> list[str]:
        root = notebook_folder()
        known = {path.stem: str(path.relative_to(root)) for path in sorted(root.glob("*/*.ipynb"))}
        names = list(known) if self.preheat == "all" else self.preheat.split(",")
        return [known[checks.choice("preheat", name.strip(), list(known))] for name in names]


class OwnKernel(KernelSpecManager):
    """Ignores the user's kernels, which may be of a Python that lacks this package."""

    def _kernel_dirs_default(self) -> list[str]:
        return []


class PageHandler(TornadoVoilaHandler):
    async def prepare(self, **options: Any) -> None:
        await super().prepare(**options)
        # Reading it sets the cookie, without which a closing page cannot end its kernel.
        _ = self.xsrf_token


class Server(Voila):
    """Builds the application, and leaves listening and stopping to `serve`."""

    def init_settings(self) -> Any:
        settings: Any = super().init_settings()
        # Our own login page: Jupyter's offers to set a password, and tells of other commands.
        return settings | {"jinja2_env": settings["voila_jinja2_env"]}

    def init_handlers(self) -> Any:
        stock: Any = super().init_handlers()
        moved = {route: f"{self.server_url}{route[1:]}" for route in ("/login", "/logout")}
        handlers = [  # Voilà leaves those two outside the base URL
            (
                moved.get(route, route),
                PageHandler if handler is TornadoVoilaHandler else handler,
                *options,
            )
            for route, handler, *options in stock
            if "/api/contents" not in route
        ]
        return [
            (self.server_url, GalleryHandler, {"voila_configuration": self.voila_configuration}),
            (f"{self.server_url}voila/tree.*", web.RedirectHandler, {"url": self.base_url}),
            (
                f"{self.server_url}relwidgets/(bokeh.min.js)",
                web.StaticFileHandler,
                {"path": str(static_path() / "js")},
            ),
            (
                f"{self.server_url}relwidgets/pictures/(.*)",
                web.StaticFileHandler,
                {"path": str(notebook_folder() / "pictures")},
            ),
            *handlers,
        ]

    def listen(self) -> None:
        pass


def serve(
    *,
    host: str | None,
    port: int | None,
    token: str | None,
    room: Room,
    open_browser: bool,
    announce: Callable[[str], None],
) -> None:
    """Serve until interrupted. With a `host` and no `token`, a token is made."""
    if token is not None and not token.strip():
        raise InputError("must not be empty.", "token")
    if host is not None and token is None:
        token = secrets.token_urlsafe(24)
    sockets = _bind(_LOOPBACK if host is None else host, port)
    port = sockets[0].getsockname()[1]
    name = socket.gethostname() if host in ("", "0.0.0.0", "::") else host or _LOOPBACK
    url = f"http://{f'[{name}]' if ':' in name else name}:{port}{room.base_url}"
    if token:
        url += f"?{urlencode({'token': token})}"

    def ready() -> None:
        announce(url)
        if open_browser:  # on a thread, since a text browser would not return
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()

    logging.getLogger("tornado.general").setLevel(logging.ERROR)  # it warns of Jupyter's defaults
    server: Any = Server(config=_config(port, token, room, remote=host is not None))
    server.initialize([])
    asyncio.run(_run(server, sockets, room, ready))


def _bind(host: str, port: int | None) -> list[socket.socket]:
    """The port asked for; or the default, and any free one if that is taken."""
    try:
        return netutil.bind_sockets(DEFAULT_PORT if port is None else port, host)
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return _bind(host, 0)
        raise InputError(
            f"Cannot listen on {host}, port {DEFAULT_PORT if port is None else port}: "
            f"{error.strerror}. Choose another --port or --host."
        ) from None


def _config(port: int, token: str | None, room: Room, *, remote: bool) -> Config:
    return Config(
        {
            "Voila": {
                "root_dir": str(notebook_folder()),
                "port": port,
                "base_url": room.base_url,
                "server_url": room.base_url,
                "token": token,
                "log_level": logging.ERROR,
                "config_file_paths": [],  # or a voila.py in the working folder would be run
                # With no token, a foreign Host header must be refused: see DNS rebinding.
                "tornado_settings": {"allow_remote_access": remote, "log_function": lambda _: None},
            },
            "PasswordIdentityProvider": {"allow_password_change": False},
            "IdentityProvider": {"cookie_name": f"relwidgets-{port}"},
            "VoilaConfiguration": {
                "template": "relwidgets",
                "resources": {"serves_bokeh": True},
                "allow_template_override": "NO",
                "kernel_spec_manager_class": OwnKernel,
                "file_allowlist": [],
                "extension_denylist": [
                    "@jupyter-notebook/lab-extension",
                    "@jupyterhub/jupyter-server-proxy",
                    "relwidgets",
                ],
                "preheat_kernel": True,
                "default_pool_size": room.pool,
            },
            # Starting the next kernel at once would slow the page that is loading.
            # The list keeps Voilà from preheating every app at once: see `_preheat`.
            "VoilaKernelManager": {"fill_delay": 4, "preheat_denylist": [".*"]},
            # A page that dies without a goodbye leaves its kernel. Open pages are never culled.
            "MappingKernelManager": {
                "cull_idle_timeout": round(60 * room.idle_minutes),
                "cull_interval": max(1, round(6 * room.idle_minutes)),
                "cull_connected": False,
                "transport_encryption": "auto",
            },
        }
    )


async def _preheat(manager: Any, names: list[str]) -> None:
    """One app after another, so that the first is ready soon and a visitor still gets a core."""
    for name in names:
        manager.fill_if_needed(delay=0, notebook_name=name)
        started, _ = await asyncio.wait(manager._pools[name])
        if running := [kernel.result()["task"] for kernel in started if not kernel.exception()]:
            await asyncio.wait(running)


async def _run(
    server: Any, sockets: list[socket.socket], room: Room, ready: Callable[[], None]
) -> None:
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop.set))
    server.start()
    if token := server.identity_provider.token:
        cookie = server.identity_provider.cookie_name
        guard(server.app, token=token, cookie=cookie, login=f"{room.base_url}login")
    http = httpserver.HTTPServer(server.app)
    http.add_sockets(sockets)
    preheating = asyncio.create_task(
        _preheat(server.kernel_manager, room.notebooks * bool(room.pool))
    )
    ready()
    try:
        await stop.wait()
    finally:
        preheating.cancel()
        http.stop()
        logging.disable()  # pages and notebooks cut off in mid-run all complain
        warnings.filterwarnings("ignore", "coroutine .* was never awaited")
        manager = server.kernel_manager
        while starting := list(manager._pending_kernels.values()):  # these cannot be stopped yet
            await asyncio.wait(starting, timeout=0.1)
            await asyncio.sleep(0.01)
        # Voilà's own shutdown would first start every kernel that its pools are waiting for.
        for pool in manager._pools.values():
            for task in pool:
                task.cancel()
        manager._pools.clear()
        await manager.shutdown_all(now=True)
        shutil.rmtree(server.connection_dir, ignore_errors=True)
