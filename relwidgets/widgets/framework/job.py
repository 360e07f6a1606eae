"""Long work on a thread, with a bar and a way to cancel, so that the page stays usable."""

import asyncio
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from concurrent.futures import wait as wait_for
from contextlib import suppress
from typing import Any

from IPython.core.getipython import get_ipython
from ipywidgets.widgets import FloatProgress

from ...core.progress_callback import Reporter
from ...studies.framework.answers import Unfinished, same_inputs
from ...studies.framework.part import Status
from . import layout

_PATIENCE = 0.5  # seconds


def kernel_loop() -> asyncio.AbstractEventLoop | None:
    """Outside a kernel there is no page to keep usable, and nothing to come back to."""
    with suppress(RuntimeError):
        return asyncio.get_running_loop() if hasattr(get_ipython(), "kernel") else None
    return None


def is_running_a_cell() -> bool:
    kernel = getattr(get_ipython(), "kernel", None)
    asked = kernel.get_parent("shell") if kernel else {}
    return bool(asked.get("header", {}).get("msg_type") == "execute_request")


class Job:
    """Keeps the result of the last inputs. `refresh` is called when a new one comes late.

    If the work is `usually_quick`, the page waits a moment for it, so that no bar flashes. A cell
    waits until it ends, so that what its next line reads does not depend on the machine's speed.
    """

    def __init__(self, name: str, refresh: Callable[[], None], *, usually_quick: bool) -> None:
        self._name, self._refresh, self._usually_quick = name, refresh, usually_quick
        self._inputs: Sequence[object] = ()
        self._outcome: Future[Any] = Future()
        self._stop = threading.Event()
        self._go_on = threading.Event()  # clear while the work gives way to the page's update
        self._bar = FloatProgress(max=1, description=name, style={"description_width": "initial"})
        self._cancel = layout.button("Cancel", self.cancel)
        self._again = layout.button("Run it again", self._restart)
        self.view = layout.buttons(self._bar, self._cancel, self._again).add_class("rw-job")
        self._offer()

    def result(
        self, inputs: Sequence[object], work: Callable[[Reporter], Any], *, wait: bool
    ) -> Any:
        """Start the work if the inputs are new. Unless told to `wait`, raise while it goes on."""
        wait = wait or (self._usually_quick and is_running_a_cell())
        if not same_inputs(inputs, self._inputs):
            self._start(inputs, work, None if wait else kernel_loop())
        if self._stop.is_set():
            raise Unfinished(f"{self._name} was cancelled.", Status.INVALID)
        if not (wait or self._outcome.done()):
            raise Unfinished("Working…", Status.WORKING)
        self._go_on.set()
        return self._outcome.result()

    def cancel(self) -> None:
        if self._inputs and not self._outcome.done():
            self._stop.set()
            self._offer(self._again)
            self._refresh()

    def abandon(self) -> None:
        """Stop any work, and forget its inputs."""
        self._stop.set()
        self._inputs = ()
        self._offer()

    def wait(self) -> None:
        if self._inputs:
            self._go_on.set()
            self._outcome.exception()
            self._finish(self._stop)

    def _start(
        self,
        inputs: Sequence[object],
        work: Callable[[Reporter], Any],
        loop: asyncio.AbstractEventLoop | None,
    ) -> None:
        self._stop.set()
        self._inputs, self._outcome, self._stop = inputs, Future(), threading.Event()
        self._go_on = threading.Event()
        outcome, stop, go_on = self._outcome, self._stop, self._go_on
        go_on.set()

        def progress(done: int, planned: int) -> None:
            go_on.wait()
            if stop.is_set():
                raise InterruptedError
            if loop:
                loop.call_soon_threadsafe(self._bar.set_trait, "value", done / planned)

        def run() -> None:
            try:
                outcome.set_result(work(progress))
            except BaseException as error:
                outcome.set_exception(error)

        self._bar.value = 0
        self._offer()
        if not loop:
            run()
            return
        threading.Thread(target=run, daemon=True).start()
        if wait_for([outcome], _PATIENCE if self._usually_quick else 0).not_done:
            go_on.clear()
            loop.call_soon_threadsafe(go_on.set)
            self._offer(self._bar, self._cancel)
            outcome.add_done_callback(lambda _: loop.call_soon_threadsafe(self._finish, stop))

    def _finish(self, stop: threading.Event) -> None:
        if not stop.is_set():
            self._offer()
            self._refresh()

    def _restart(self) -> None:
        self._inputs = ()
        self._refresh()

    def _offer(self, *parts: object) -> None:
        for part in self.view.children:
            layout.show(part, part in parts)
        layout.show(self.view, bool(parts))
