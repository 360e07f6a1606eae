"""The page of an app or a lesson, sent piece by piece while its kernel runs."""

from collections.abc import AsyncIterator
from contextlib import ExitStack
from functools import cache, partial
from typing import Any

import jinja2
from nbconvert.filters.markdown_mistune import markdown2html_mistune
from tornado import iostream, web
from voila.handler import BaseVoilaHandler

from . import assets
from .kernels import PageKernel
from .notebooks import Notebook, notebooks
from .pool import Pool

TEMPLATES = jinja2.PackageLoader(__package__)
_STREAMED = jinja2.Environment(loader=TEMPLATES, autoescape=True, enable_async=True)
_WIDGET = "application/vnd.jupyter.widget-view+json"
_DARK = ("dark", "JupyterLab Dark")
_RETRY_SECONDS = 15

_prose = cache(markdown2html_mistune)


def _shown(output: Any) -> dict[str, str]:
    data = output.get("data", {})
    if _WIDGET in data:
        return {"model": data[_WIDGET]["model_id"]}
    if "text/html" in data:
        return {"html": data["text/html"]}
    return {"text": data.get("text/plain", output.get("text", ""))}


class PageHandler(BaseVoilaHandler):
    """Nothing of the request is written into the page, or is given to the kernel."""

    def initialize(self, pool: Pool, **options: Any) -> None:  # type: ignore[override]
        super().initialize(**options)
        self._pool, self._place = pool, ExitStack()
        self._kernel: PageKernel | None = None

    @web.authenticated
    async def get(self, path: str) -> None:
        # A former address shows the page itself, whose links to its neighbours work from there too.
        found = (one for one in notebooks().values() if path in (one.path, *one.former_paths))
        notebook = next(found, None)
        if notebook is None:
            raise web.HTTPError(404)
        self.set_header("Cache-Control", "no-store")
        _ = self.xsrf_token  # which sets the cookie that a closing page needs to end its kernel
        if notebook.code and self._pool.is_full():
            self._refuse()
            return
        with self._place:
            if notebook.code:
                self._place.enter_context(self._pool.place())
            try:
                await self._send(notebook)
            except iostream.StreamClosedError:  # the visitor has left
                self._end_kernel()
            finally:
                if self._kernel:
                    self._kernel.disconnect()

    def _refuse(self) -> None:
        self.set_status(503)
        self.set_header("Retry-After", _RETRY_SECONDS)
        limit = self._pool.options.max_pages
        self.write(self.render_template("full.html", max_pages=limit, retry_seconds=_RETRY_SECONDS))

    async def _send(self, notebook: Notebook) -> None:
        pieces = _STREAMED.get_template("notebook.html").generate_async(
            notebook=notebook,
            theme="dark" if self.get_argument("theme", "") in _DARK else "light",
            base_url=self.base_url,
            asset=partial(assets.address, self.base_url),
            widget_scripts=assets.WIDGET_SCRIPTS,
            compiling=self._pool.compiler.wait_for(notebook),
            start_kernel=partial(self._start_kernel, notebook),
            cells=partial(self._cells, notebook),
        )
        async for piece in pieces:
            self.write(piece)
            await self.flush()

    async def _start_kernel(self, notebook: Notebook) -> str | None:
        try:
            self._kernel = await self._pool.take(notebook)
        except Exception:
            self.log.exception("No kernel could be started for %s.", notebook.path)
            return None
        finally:
            self._place.close()  # from here on, the kernel itself is counted
        return self._kernel.id

    async def _cells(self, notebook: Notebook) -> AsyncIterator[dict[str, Any]]:
        running = self._kernel.run(notebook) if self._kernel else None
        for kind, source in notebook.cells:
            if kind == "markdown":
                yield {"prose": _prose(source)}
            elif kind == "code":
                outputs = await self._next_outputs(running, notebook)
                if outputs is None:
                    self._end_kernel()
                    yield {"failed": True}
                    return
                yield {"outputs": [_shown(o) for o in outputs if o.get("name") != "stderr"]}

    async def _next_outputs(
        self, running: AsyncIterator[list[Any]] | None, notebook: Notebook
    ) -> list[Any] | None:
        try:
            return await anext(running) if running else None
        except Exception as error:
            if self._kernel and self._kernel.id in self._pool.kernels:  # or its page has closed
                self.log.error("A cell of %s failed: %s", notebook.path, error)
            return None

    def _end_kernel(self) -> None:
        if self._kernel:
            self._pool.kernels.end(self._kernel.id)


class GoodbyeHandler(BaseVoilaHandler):
    """A closing page ends its kernel. Voilà's own handler waits for Python to tidy up first."""

    @web.authenticated
    def post(self, kernel_id: str) -> None:
        self.settings["kernel_manager"].end(kernel_id)
        self.set_status(204)
