"""A file on its way to the browser, where `js/src/shared/download.ts` puts it together."""

from typing import Any

from ipywidgets.widgets import Widget

# Binder's proxy closes the socket on a message of over 10 MiB.
PART = 2_000_000


def send_in_parts(widget: Widget, request: dict[str, Any], name: str, contents: bytes) -> None:
    """Answer a request for a file. An empty `name` says that there is none to give."""
    for offset in range(0, len(contents) or 1, PART):
        about = {"name": name, "offset": offset, "size": len(contents)}
        widget.send({"download": request["download"], **about}, [contents[offset : offset + PART]])
