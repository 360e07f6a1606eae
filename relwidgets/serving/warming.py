"""The server's side of its workers: two compile, and kernels are forked from another."""

import asyncio
import json
import os
import subprocess
import sys
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple

from ..core.kernels import cache
from .notebooks import Notebook, notebooks

# Many kernels share the cores, and a process that forks should have no threads.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}
_WORKER = "relwidgets.serving.worker"


def kernel_environment() -> dict[str, str]:
    """The page loads its scripts from the server, so its kernel need not send them too."""
    return _ONE_THREAD | dict(os.environ) | {"RELWIDGETS_SERVES_SCRIPTS": "1"}


class Progress(NamedTuple):
    done: int
    total: int


class Worker:
    """A `worker.py` process. It starts on the first request, and again if it has ended."""

    def __init__(self, *arguments: str) -> None:
        self._command = [sys.executable, "-Xfrozen_modules=off", "-Pm", _WORKER, *arguments]
        self._process: subprocess.Popen[str] | None = None
        self._stopped = False
        self._thread = ThreadPoolExecutor(1)  # on Windows, the event loop cannot watch a pipe

    @property
    def running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    async def ask(self, report: Callable[..., None] | None = None, **request: Any) -> Any:
        """The answer, which is None if the process ended first. `report` is called on a thread."""
        if self._stopped:
            return None
        if self._process is None or not self.running:
            self._process = subprocess.Popen(
                self._command,
                env=kernel_environment(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
                process_group=0,  # in a new session, Linux would ignore its priority
            )
        requests, replies = self._process.stdin, self._process.stdout

        def exchange() -> Any:
            with suppress(OSError):
                print(json.dumps(request), file=requests, flush=True)
                for reply in map(json.loads, replies or ()):
                    if "answer" in reply:
                        return reply["answer"]
                    if report:
                        report(*reply["progress"])
            return None

        return await asyncio.get_running_loop().run_in_executor(self._thread, exchange)

    def stop(self) -> None:
        self._stopped = True
        if self._process:
            self._process.kill()
            self._process.wait()


class Compiler:
    """Fills numba's cache page by page, unless it is full. A page that is awaited goes first."""

    def __init__(self) -> None:
        cold = cache.is_shared() and not cache.is_complete()
        self._remaining = [page for page in notebooks().values() if page.code] if cold else []
        self._begun: list[Notebook] = []
        self._awaited: list[Notebook] = []
        self._ready: set[str] = set()
        self._progress: Progress | None = None

    async def run(self, *, eager: bool) -> None:
        """If it is not eager, it compiles only the pages that are asked for."""
        if self._remaining and all(
            await asyncio.gather(self._work(Worker(), eager=eager), self._help(eager=eager))
        ):
            cache.mark_complete()

    async def _help(self, *, eager: bool) -> bool:
        """Use a second core, once the first page has compiled the kernels that most pages share."""
        if not eager or (os.cpu_count() or 1) < 2:
            return True
        pages = len(self._remaining)
        while self._remaining and len(self._remaining) == pages:
            await asyncio.sleep(0.1)
        return await self._work(Worker("--give-way"), eager=True)

    async def _work(self, worker: Worker, *, eager: bool) -> bool:
        """Compile pages until every one has been begun. Return whether all of these succeeded."""
        succeeded = True
        try:
            while left := [page for page in self._remaining if page not in self._begun]:
                wanted = [page for page in self._awaited if page in left]
                if not (wanted or eager):
                    await asyncio.sleep(0.1)
                    continue
                self._begun.append(page := (wanted or left)[0])
                succeeded &= bool(await worker.ask(self._note, compile=page.name))
                self._remaining.remove(page)
        finally:
            worker.stop()
        return succeeded

    def has_compiled(self, page: Notebook) -> bool:
        return page not in self._remaining

    async def wait_for(self, page: Notebook) -> AsyncIterator[Progress]:
        """End when the page is compiled. Until then, give each step of the progress."""
        if page in self._remaining and page not in self._awaited:
            self._awaited.append(page)
        shown = None
        while page in self._remaining:
            if (progress := self._progress) and progress != shown:
                yield (shown := progress)
            await asyncio.sleep(0.1)

    def _note(self, ready: list[str], total: int) -> None:
        self._ready.update(ready)
        self._progress = Progress(len(self._ready), total)


class Parent:
    """The warm process that kernels are forked from."""

    def __init__(self) -> None:
        self._worker = Worker()
        self._rehearsals: dict[Notebook, asyncio.Task[Any]] = {}

    async def load(self) -> None:
        """Have it import what every page needs, which it can do while the kernels compile."""
        await self._worker.ask(load=True)

    async def rehearse(self, page: Notebook, *, every_tab: bool = False) -> None:
        """Have it run the page once, so that every later kernel shares what the page loads."""
        if not self._worker.running:
            self._rehearsals = {p: task for p, task in self._rehearsals.items() if not task.done()}
        if page not in self._rehearsals:
            asking = self._worker.ask(rehearse=page.name, every_tab=every_tab)
            self._rehearsals[page] = asyncio.create_task(asking)
        await asyncio.shield(self._rehearsals[page])

    async def fork(self, arguments: list[str]) -> int:
        """Start a kernel, and return its process id."""
        pid = await self._worker.ask(fork=arguments)
        if pid is None:
            raise RuntimeError("The process that kernels are forked from has ended.")
        return int(pid)

    def stop(self) -> None:
        self._worker.stop()
