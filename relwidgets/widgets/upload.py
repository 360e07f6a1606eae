"""A file or pasted text, from the browser."""

from collections.abc import Callable
from typing import Any

import traitlets

from ..io import limits
from .assets import Element, bundle


class Upload(Element):
    _esm = bundle("upload.js")

    title = traitlets.Unicode().tag(sync=True)
    most_bytes = traitlets.Int(limits.MOST_BYTES).tag(sync=True)
    undo_label = traitlets.Unicode().tag(sync=True)

    def __init__(
        self,
        title: str,
        *,
        receive: Callable[[str, bytes], None],
        undo: Callable[[], None],
        template: Callable[[], tuple[str, str]],
    ) -> None:
        """`receive` gets "" as the name of pasted text. `template` gives a name and the text."""
        super().__init__(title=title)
        self._receive, self._undo, self._template = receive, undo, template
        self._parts = bytearray()
        self.on_msg(self._message)

    def _message(self, _widget: object, request: dict[str, Any], buffers: list[memoryview]) -> None:
        if "download" in request:
            self.send_file(request, *self._template())
        elif "undo" in request:
            self._undo()
        elif "upload" in request:
            try:
                self._add(request, buffers[0] if buffers else memoryview(b""))
            finally:
                self.send({"upload": request["upload"]})

    def _add(self, request: dict[str, Any], part: memoryview) -> None:
        del self._parts[request["offset"] :]
        # One byte past the limit is enough for the reader to refuse it.
        self._parts += part[: limits.MOST_BYTES + 1 - len(self._parts)]
        if request["last"]:
            contents, self._parts = bytes(self._parts), bytearray()
            self._receive(request["name"], contents)
