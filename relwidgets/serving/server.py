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
from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

import jinja2
import zmq
from tornado import httpserver, netutil, web
from traitlets.config import Config
from voila.app import Voila

from ..core.errors import InputError
from .assets import AssetHandler, BokehHandler
from .gallery import GalleryHandler
from .gate import guard
from .kernels import Kernels, OwnKernel
from .limits import FILES_FOR_A_KERNEL, fit_open_files
from .notebooks import notebook_folder
from .options import Options
from .page import TEMPLATES, GoodbyeHandler, PageHandler
from .pool import Pool

DEFAULT_PORT = 8866
_LOOPBACK = "127.0.0.1"
_WAKE = 0.5  # seconds


class Server(Voila):
    """Builds the application, and leaves listening and stopping to `serve`."""

    options: Options

    def init_settings(self) -> Any:
        settings: Any = super().init_settings()
        kernels = sum(self.options.spares.values()) + self.options.max_pages
        self.kernel_manager.context.set(zmq.MAX_SOCKETS, FILES_FOR_A_KERNEL * kernels)
        self.pool = Pool(self.kernel_manager, self.options)
        # Our own login page too: Jupyter's offers to set a password, and tells of other commands.
        pages = jinja2.Environment(loader=TEMPLATES, autoescape=True)
        return settings | {"jinja2_env": pages, "voila_jinja2_env": pages}

    def init_handlers(self) -> Any:
        base, voila = re.escape(self.base_url), {"voila_configuration": self.voila_configuration}
        stock: Any = super().init_handlers()
        moved = {route: f"{base}{route[1:]}" for route in ("/login", "/logout")}
        pictures = {"path": str(notebook_folder() / "pictures")}
        return [
            (base, GalleryHandler, voila),
            (f"{base}voila/render/(.*)", PageHandler, voila | {"pool": self.pool}),
            (f"{base}voila/api/shutdown/(.*)", GoodbyeHandler, voila),
            (f"{base}voila/tree.*", web.RedirectHandler, {"url": self.base_url}),
            (f"{base}relwidgets/pictures/(.*)", web.StaticFileHandler, pictures),
            (f"{base}relwidgets/bokeh.min.js", BokehHandler),
            (f"{base}relwidgets/(.*)", AssetHandler),
            *(  # Voilà leaves the login outside the base URL
                (moved.get(route, route), *rest)
                for route, *rest in stock
                if "/api/contents" not in route
            ),
        ]

    def listen(self) -> None:
        pass


def serve(
    *,
    host: str | None,
    port: int | None,
    token: str | None,
    options: Options,
    open_browser: bool,
    announce: Callable[[str], None],
) -> None:
    """Serve until interrupted. With a `host` and no `token`, a token is made."""
    if token is not None and not token.strip():
        raise InputError("must not be empty.", "token")
    if host is not None and token is None:
        token = secrets.token_urlsafe(24)
    asked, options = options.max_pages, fit_open_files(options)
    if options.max_pages < asked:
        logging.getLogger(__name__).warning(
            "This system's limit on open files allows only %d open pages.", options.max_pages
        )
    sockets = _bind(_LOOPBACK if host is None else host, port)
    port = sockets[0].getsockname()[1]
    name = socket.gethostname() if host in ("", "0.0.0.0", "::") else host or _LOOPBACK
    url = f"http://{f'[{name}]' if ':' in name else name}:{port}{options.base_url}"
    if token:
        url += f"?{urlencode({'token': token})}"

    def ready() -> None:
        announce(url)
        if open_browser:  # on a thread, since a text browser would not return
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()

    logging.getLogger("tornado.general").setLevel(logging.ERROR)  # it warns of Jupyter's defaults
    server: Any = Server(config=_config(port, token, options, remote=host is not None))
    server.options = options
    server.initialize([])
    asyncio.run(_run(server, sockets, ready))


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


def _config(port: int, token: str | None, options: Options, *, remote: bool) -> Config:
    return Config(
        {
            "Voila": {
                "root_dir": str(notebook_folder()),
                "port": port,
                "base_url": options.base_url,
                "server_url": options.base_url,
                "token": token,
                "log_level": logging.ERROR,
                "config_file_paths": [],  # or a voila.py in the working folder would be run
                # With no token, a foreign Host header must be refused: see DNS rebinding.
                "tornado_settings": {"allow_remote_access": remote, "log_function": lambda _: None},
            },
            "PasswordIdentityProvider": {"allow_password_change": False},
            "IdentityProvider": {
                "cookie_name": f"relwidgets-{port}",
                "cookie_options": {"samesite": "Lax"},
            },
            "VoilaConfiguration": {
                "template": "relwidgets",
                "allow_template_override": "NO",
                "allow_theme_override": "NO",
                "kernel_spec_manager_class": OwnKernel,
                "multi_kernel_manager_class": Kernels,
                "file_allowlist": [],
            },
            # A page that dies without a goodbye leaves its kernel. Open pages are never culled.
            "MappingKernelManager": {
                "cull_idle_timeout": round(60 * options.idle_minutes),
                "cull_interval": max(1, round(6 * options.idle_minutes)),
                "cull_connected": False,
                "transport_encryption": "auto",
            },
            # A restarted kernel would have no widgets. The page is told that it has died instead.
            "KernelRestarter": {"restart_limit": 0, "time_to_dead": 1.0},
            # Jupyter would drop a busy page's updates without a word.
            "ZMQChannelsWebsocketConnection": {"limit_rate": False},
        }
    )


async def _run(server: Any, sockets: list[socket.socket], ready: Callable[[], None]) -> None:
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        # Under nohup, a closed terminal is meant to leave the server running.
        if number and (name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN):
            signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop.set))
    server.start()
    identity = server.identity_provider
    guard(server.app, base_url=server.base_url, token=identity.token, cookie=identity.cookie_name)
    http = httpserver.HTTPServer(server.app)
    http.add_sockets(sockets)
    ready()
    try:
        while not stop.is_set():  # on Windows, a signal is not seen until the loop next wakes
            with suppress(TimeoutError):
                await asyncio.wait_for(stop.wait(), _WAKE)
    finally:
        http.stop()
        logging.disable()  # pages and notebooks cut off in mid-run all complain
        warnings.filterwarnings("ignore", "coroutine .* was never awaited")
        await server.pool.close()
        shutil.rmtree(server.connection_dir, ignore_errors=True)
