"""A process that does the server's slow Python work: `python -m relwidgets.serving.worker`.

It answers requests, one line of JSON each, until its input closes. `{"compile": name}` fills
numba's disk cache for a page. `{"load": true}` imports the apps, and `{"rehearse": name}` loads
all else that a page needs into this process. `{"fork": arguments}` starts a kernel that begins with
all that has been loaded, and shares its memory. No visitor's input ever reaches this process, so
kernels inherit none.
"""

import gc
import json
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any

import numpy as np
import psutil
from numba.core import event

from ..core.kernels.compiled import KERNELS
from .notebooks import notebooks
from .rehearsal import rehearse

Reply = Callable[[dict[str, Any]], None]

# What a kernel would otherwise import as it starts, or for its first cell.
_KERNEL_MODULES = (
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "ipykernel.displayhook",
    "IPython.core.completerlib",
    "IPython.extensions.storemagic",
    "relwidgets.serving.quiet",
)


class _CompileReporter(event.Listener):
    def __init__(self, reply: Reply) -> None:
        self._reply = reply

    def on_start(self, _event: event.Event) -> None:
        pass

    def on_end(self, _event: event.Event) -> None:
        ready = [f"{one.__module__}.{one.__name__}" for one in KERNELS if one.signatures]
        self._reply({"progress": [ready, len(KERNELS)]})


def _succeeds(work: Callable[[], object]) -> bool:
    try:
        work()
    except Exception:  # the visitor's own kernel will meet it too, and the page will say so
        traceback.print_exc()
        return False
    return True


def _answer(request: dict[str, Any], reply: Reply) -> bool:
    if "compile" in request:
        with event.install_listener("numba:compile", _CompileReporter(reply)):
            return _succeeds(lambda: rehearse(notebooks()[request["compile"]], every_tab=True))
    for name in _KERNEL_MODULES:
        import_module(name)
    if "load" in request:
        return _succeeds(lambda: import_module("relwidgets.apps"))
    page = notebooks()[request["rehearse"]]
    succeeded = _succeeds(lambda: rehearse(page, every_tab=request["every_tab"]))
    gc.collect()
    gc.freeze()  # or each kernel's collector would write to every shared page, and so copy it
    return succeeded


def _serve() -> list[str] | None:
    """Return None when the server has gone; or, in a forked child, the kernel's arguments."""
    with os.fdopen(os.dup(1), "w") as replies:
        os.dup2(2, 1)  # what a notebook prints must not be taken for a reply

        def reply(message: dict[str, Any]) -> None:
            print(json.dumps(message), file=replies, flush=True)

        for line in sys.stdin:
            request = json.loads(line)
            if "fork" not in request:
                reply({"answer": _answer(request, reply)})
                continue
            signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that an ended kernel is no zombie
            if pid := os.fork():
                reply({"answer": pid})
            else:
                return list(request["fork"])
    return None


def _end_with(server: psutil.Process) -> None:
    """IPython would watch this kernel's parent, the worker, which may end before the server."""
    with suppress(psutil.Error):
        while server.is_running() and server.status() != psutil.STATUS_ZOMBIE:
            time.sleep(1)
    os._exit(1)


def _become_kernel(arguments: list[str], server: psutil.Process) -> None:
    from ipykernel.kernelapp import IPKernelApp

    os.setsid()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    np.random.seed()  # noqa: NPY002 (every child would draw the same numbers)
    threading.Thread(target=_end_with, args=[server], daemon=True).start()
    # IPython does not watch process 1. With no parent at all, it would print a notice.
    app: Any = IPKernelApp.instance(parent_handle=1)
    app.initialize(arguments)
    import_module("ipywidgets").register_comm_target()  # it found no kernel when it was imported
    app.start()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then ends this
    if "--give-way" in sys.argv and sys.platform != "win32":
        os.nice(10)
    our_server = psutil.Process(os.getppid())
    if (kernel_arguments := _serve()) is not None:
        _become_kernel(kernel_arguments, our_server)
