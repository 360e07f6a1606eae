"""Where a page gets its kernel: a spare one if there is any, or else a new one."""

import asyncio
import logging
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .kernels import Kernels, PageKernel
from .notebooks import Notebook, notebooks
from .options import Options
from .warming import Compiler, Parent

_REFILL_DELAY = 3  # seconds; starting the next kernel at once would slow the page that is loading
_LAST_WORDS = 2  # seconds for a cancelled job to end its kernel
_UNCLAIMED = 120  # seconds after which a full server takes back a kernel that no browser has used
# For a kernel that is not forked. numba's first call takes as long as a large import.
_WARM_UP = """\
import relwidgets.apps
relwidgets.assurance_plans(
    relwidgets.Belief.from_test(failures=7, exposure=329),
    requirement=35, objective=70, consumer_risk=0.2, producer_risk=0.3,
)
del relwidgets"""


class Pool:
    def __init__(self, kernels: Kernels, options: Options) -> None:
        self.kernels, self.options, self.compiler = kernels, options, Compiler()
        self._parent = kernels.warm_parent = Parent() if options.forks else None
        self._spares: dict[Notebook | None, deque[asyncio.Task[PageKernel]]] = {
            page: deque() for page in options.spares
        }
        self._arriving = 0
        self._taken = asyncio.Event()
        jobs = self.compiler.run(eager=options.pool > 0), self._fill()
        self._background = [asyncio.create_task(job) for job in jobs]

    def is_full(self) -> bool:
        if self.kernels.open_pages + self._arriving >= self.options.max_pages:
            self.kernels.end_unclaimed(_UNCLAIMED)
        return self.kernels.open_pages + self._arriving >= self.options.max_pages

    @contextmanager
    def place(self) -> Iterator[None]:
        """Count a visitor who is still waiting for a kernel among the open pages."""
        self._arriving += 1
        try:
            yield
        finally:
            self._arriving -= 1

    async def take(self, page: Notebook) -> PageKernel:
        """A kernel that no other visitor has used or will use."""
        kernel = await self._spare(page) or await self._spare(None)
        if kernel is None:
            if self._parent:
                await self._parent.rehearse(page)
            kernel = await self.kernels.start()
        self.kernels.hand_out(kernel.id)
        return kernel

    async def close(self) -> None:
        tasks = [*self._background, *(task for some in self._spares.values() for task in some)]
        for task in tasks:
            task.cancel()
        if self._parent:
            self._parent.stop()  # first, or a kernel that is starting would wait for a rehearsal
        await asyncio.wait(tasks, timeout=_LAST_WORDS)
        await self.kernels.end_all()

    async def _spare(self, page: Notebook | None) -> PageKernel | None:
        while spares := self._spares.get(page):
            self._taken.set()
            with suppress(Exception):  # `_fill` has reported it
                kernel = await spares.popleft()
                if await kernel.is_alive():
                    return kernel
                kernel.disconnect()
        return None

    async def _fill(self) -> None:
        """One thing at a time, so that a visitor still gets a core."""
        if not self.options.pool:
            return
        if self._parent:
            await self._parent.load()
            for page in (page for page in notebooks().values() if page.code):
                await self._compiled(page)
                await self._parent.rehearse(page, every_tab=True)
        while True:
            self._taken.clear()
            for key, wanted in self.options.spares.items():
                await self._top_up(key, wanted)
            await self._taken.wait()
            await asyncio.sleep(_REFILL_DELAY)

    async def _top_up(self, page: Notebook | None, wanted: int) -> None:
        for _ in range(wanted - len(self._spares[page])):
            self._spares[page].append(task := asyncio.create_task(self._prepare(page)))
            await asyncio.wait([task])
            if not task.cancelled() and (error := task.exception()):
                logging.getLogger(__name__).error("A spare kernel failed to start: %s", error)
                return

    async def _prepare(self, page: Notebook | None) -> PageKernel:
        await self._compiled(page or notebooks()["assurance"])
        kernel = await self.kernels.start()
        try:
            if page:
                async for _ in kernel.run(page):
                    pass
            elif not self._parent:
                await kernel.execute(_WARM_UP)
        except Exception:
            kernel.disconnect()
            self.kernels.end(kernel.id)
            raise
        return kernel

    async def _compiled(self, page: Notebook) -> None:
        while not self.compiler.has_compiled(page):
            await asyncio.sleep(0.1)
