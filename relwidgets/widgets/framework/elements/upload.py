"""A file or pasted text, from the browser."""

from collections.abc import Callable
from typing import Any

import traitlets

from ....io.files import limits
from .assets import Element, bundle


class Receiver(Element):
    """Puts together the parts that `js/src/shared/transfer.ts` sends."""

    most_bytes = traitlets.Int(limits.MOST_BYTES).tag(sync=True)
    opens = traitlets.Bool(False).tag(sync=True)

    def on_file(self, receive: Callable[[str, bytes], object]) -> None:
        """`receive` gets the name, which is "" for pasted text, and the contents."""
        self.opens, parts = True, bytearray()

        def add(_widget: object, request: dict[str, Any], buffers: list[memoryview]) -> None:
            if "upload" not in request:
                return
            try:
                del parts[request["offset"] :]
                # One byte past the limit is enough for the reader to refuse it.
                parts.extend(buffers[0][: self.most_bytes + 1 - len(parts)] if buffers else b"")
                if request["last"]:
                    contents = bytes(parts)
                    parts.clear()
                    receive(request["name"], contents)
            finally:
                self.send({"upload": request["upload"]})

        self.on_msg(add)


class Upload(Receiver):
    _esm = bundle("upload.js")

    title = traitlets.Unicode().tag(sync=True)
    undo_label = traitlets.Unicode().tag(sync=True)

    def __init__(
        self,
        title: str,
        *,
        receive: Callable[[str, bytes], None],
        undo: Callable[[], None],
        template: Callable[[], tuple[str, str | bytes]],
    ) -> None:
        """`template` gives a file's name and its contents."""
        super().__init__(title=title)
        self._undo, self._template = undo, template
        self.on_file(receive)
        self.on_msg(self._message)

    def _message(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        if "download" in request:
            self.send_file(request, *self._template())
        elif "undo" in request:
            self._undo()
