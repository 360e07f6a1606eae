"""Starting a kernel, and running a page's cells in it."""

import asyncio
import os
from collections.abc import AsyncIterator
from datetime import UTC, datetime
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_server.services.kernels.kernelmanager import (
    AsyncMappingKernelManager,
    ServerKernelManager,
)
from jupyter_server.utils import ApiPath
from voila.execute import VoilaExecutor

from .forking import ForkingProvisioner
from .notebooks import Notebook
from .warming import Parent, kernel_environment

_PATIENCE = 120  # seconds for a kernel's answer, when a whole class is waiting for the cores


class OwnKernel(KernelSpecManager):
    """Ignores the user's kernels, which may be of a Python that lacks this package."""

    def _kernel_dirs_default(self) -> list[str]:
        return []


class OneKernel(ServerKernelManager):
    def emit(self, schema_id: str, data: Any) -> None:
        """Nothing listens for events, and each kernel would load and check their schema."""

    async def _async_pre_start_kernel(self, **options: Any) -> Any:
        owner: Any = self.parent
        if owner.warm_parent:
            self.provisioner = ForkingProvisioner(
                owner.warm_parent,
                kernel_id=options.get("kernel_id"),
                kernel_spec=self.kernel_spec,
                parent=self,
            )
        return await super()._async_pre_start_kernel(**options)


class Kernels(AsyncMappingKernelManager):
    """The server's kernels. Only one that has been handed to a page can be culled."""

    def __init__(self, **traits: Any) -> None:
        super().__init__(kernel_manager_class=f"{__name__}.OneKernel", **traits)
        self.warm_parent: Parent | None = None
        self._handed_out: dict[str, datetime] = {}
        self._seen_by_a_page: set[str] = set()
        self._starting = asyncio.Semaphore(2 * (os.cpu_count() or 1))
        self._endings: set[asyncio.Task[None]] = set()

    @property
    def open_pages(self) -> int:
        return len(self._handed_out)

    async def start(self) -> "PageKernel":
        """A new kernel that has answered. It tries again, since its ports may be taken first."""
        async with self._starting:
            try:
                return await self._start()
            except RuntimeError:
                return await self._start()

    def hand_out(self, kernel_id: str) -> None:
        """Its idle time counts from now, however long it has waited."""
        kernel: Any = self.get_kernel(kernel_id)
        kernel.last_activity = self._handed_out[kernel_id] = datetime.now(UTC)

    def end(self, kernel_id: str) -> None:
        """Free its place now, and end it in the background."""

        async def shut_down() -> None:
            if kernel_id in self:
                await self.shutdown_kernel(kernel_id, now=True)

        self._handed_out.pop(kernel_id, None)
        self._endings.add(ending := asyncio.create_task(shut_down()))
        ending.add_done_callback(self._endings.discard)

    def end_unclaimed(self, seconds: float) -> None:
        """End those that no browser has connected to in this long. They hold nobody's work."""
        now = datetime.now(UTC)
        for kernel_id, since in list(self._handed_out.items()):
            if kernel_id not in self._seen_by_a_page and (now - since).total_seconds() > seconds:
                self.end(kernel_id)

    async def end_all(self) -> None:
        # A kernel that is starting cannot be stopped yet, and none can be stopped twice.
        while busy := [
            task for task in (*self._pending_kernels.values(), *self._endings) if not task.done()
        ]:
            await asyncio.wait(busy)
            await asyncio.sleep(0.01)
        self._pending_kernels.clear()  # Jupyter never forgets a start that failed or was cancelled
        await self.shutdown_all(now=True)

    def notify_connect(self, kernel_id: str) -> None:
        self._seen_by_a_page.add(kernel_id)
        super().notify_connect(kernel_id)

    def remove_kernel(self, kernel_id: str) -> Any:
        self._handed_out.pop(kernel_id, None)
        self._seen_by_a_page.discard(kernel_id)
        return super().remove_kernel(kernel_id)

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        if kernel_id in self._handed_out:
            await super().cull_kernel_if_idle(kernel_id)

    def _handle_kernel_died(self, kernel_id: str) -> None:
        self.end(kernel_id)  # Jupyter would only forget it, and leave its sockets open

    async def _start(self) -> "PageKernel":
        # IPython would run the account's start-up files, and keep one history for all visitors.
        arguments = [
            f"--ipython-dir={self.connection_dir}",
            "--HistoryManager.enabled=False",
            "--log-level=ERROR",
            "--ext=relwidgets.serving.quiet",
        ]
        kernel_id = await self.start_kernel(
            path=ApiPath(""), extra_arguments=arguments, env=kernel_environment()
        )
        kernel = PageKernel(kernel_id, self.get_kernel(kernel_id))
        try:
            await kernel.connect()
        except BaseException:
            kernel.disconnect()
            self.end(kernel_id)
            raise
        return kernel


class _Executor(VoilaExecutor):
    def handle_comm_msg(self, *_message: Any) -> None:
        """The browser asks the kernel for the widgets' state, so no copy is kept here."""


class PageKernel:
    """A kernel, with the server's own line to it, which closes once its page has run."""

    def __init__(self, kernel_id: str, manager: Any) -> None:
        self.id, self._manager = kernel_id, manager
        self._client: Any = manager.client()
        self._outputs: list[list[Any]] = []

    async def connect(self) -> None:
        self._client.start_channels(stdin=False, hb=False, control=False)
        self._client.allow_stdin = False
        await self._client.wait_for_ready(timeout=_PATIENCE)

    def disconnect(self) -> None:
        # stop_channels would first open the three that were never started.
        self._client.shell_channel.stop()
        self._client.iopub_channel.stop()
        self._client.context.destroy(linger=0)

    async def is_alive(self) -> bool:
        return bool(await self._manager.is_alive())

    async def execute(self, source: str) -> list[Any]:
        """The outputs of some code. An error in it is raised here."""
        cell = nbformat.from_dict({"cell_type": "code", "source": source, "metadata": {}})
        executor: Any = _Executor(
            nbformat.from_dict({"cells": [cell]}), km=self._manager, iopub_timeout=_PATIENCE
        )
        executor.kc = self._client
        await executor.async_execute_cell(cell, 0, store_history=False)
        return list(cell.outputs)

    async def run(self, notebook: Notebook) -> AsyncIterator[list[Any]]:
        """The outputs of each code cell in turn. Cells that have been run are not run again."""
        for place, source in enumerate(notebook.code):
            if place == len(self._outputs):
                self._outputs.append(await self.execute(source))
            yield self._outputs[place]
