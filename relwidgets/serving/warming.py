"""The server's side of its two workers: one compiles, and kernels are forked from the other."""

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


def kernel_environment() -> dict[str, str]:
    """The page loads its scripts from the server, so its kernel need not send them too."""
    return _ONE_THREAD | dict(os.environ) | {"RELWIDGETS_SERVES_SCRIPTS": "1"}


class Progress(NamedTuple):
    done: int
    total: int


class Worker:
    """A `worker.py` process. It starts on the first request, and again if it has ended."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None
        self._stopped = False
        self._thread = ThreadPoolExecutor(1)  # on Windows, the event loop cannot watch a pipe

    @property
    def running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    async def ask(self, report: Callable[[Progress], None] | None = None, **request: Any) -> Any:
        """The answer, which is None if the process ended first. `report` is called on a thread."""
        if self._stopped:
            return None
        if self._process is None or not self.running:
            self._process = subprocess.Popen(
                [sys.executable, "-Xfrozen_modules=off", "-Pm", "relwidgets.serving.worker"],
                env=kernel_environment(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
                start_new_session=True,
            )
        requests, replies = self._process.stdin, self._process.stdout

        def exchange() -> Any:
            with suppress(OSError):
                print(json.dumps(request), file=requests, flush=True)
                for reply in map(json.loads, replies or ()):
                    if "answer" in reply:
                        return reply["answer"]
                    if report:
                        report(Progress(*reply["progress"]))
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
        self._awaited: list[Notebook] = []
        self._progress: Progress | None = None

    async def run(self, *, eager: bool) -> None:
        """If it is not eager, it compiles only the pages that are asked for."""
        worker, complete = Worker(), bool(self._remaining)
        try:
            while self._remaining:
                wanted = [page for page in self._awaited if page in self._remaining]
                if not (wanted or eager):
                    await asyncio.sleep(0.1)
                    continue
                page = (wanted or self._remaining)[0]
                complete &= bool(await worker.ask(self._note, compile=page.name))
                self._remaining.remove(page)
        finally:
            worker.stop()
        if complete:
            cache.mark_complete()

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

    def _note(self, progress: Progress) -> None:
        self._progress = progress


class Parent:
    """The warm process that kernels are forked from."""

    def __init__(self) -> None:
        self._worker = Worker()
        self._rehearsals: dict[Notebook, asyncio.Task[Any]] = {}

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
