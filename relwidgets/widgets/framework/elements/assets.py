"""What the browser needs once, however many widgets there are."""

import os
from pathlib import Path
from typing import Any, ClassVar

import anywidget
import traitlets
from bokeh.util.paths import static_path
from ipywidgets.widgets import widget_serialization

from .download import send_in_parts

_SERVED = "RELWIDGETS_SERVES_SCRIPTS" in os.environ  # our server's pages load them themselves


def bundle(name: str) -> str:
    """A file that `npm run build` made; or, if the page has it, its name for `page/manager.ts`."""
    if _SERVED and name.endswith(".js"):
        return f"// {name}\n"
    return (Path(__file__).parents[2] / "static" / name).read_text(encoding="utf-8")


def bokeh_script() -> bytes:
    return (static_path() / "js" / "bokeh.min.js").read_bytes()


class Assets(anywidget.AnyWidget):
    """The stylesheet, and the installed Bokeh's own JavaScript, so no page asks a CDN for it."""

    _esm = bundle("assets.js")
    _css = bundle("assets.css")
    _current: ClassVar["Assets | None"] = None

    bokeh = traitlets.Bytes().tag(sync=True)

    @classmethod
    def shared(cls) -> "Assets":
        if Assets._current is None or Assets._current.comm is None:  # never made, or closed
            Assets._current = cls(bokeh=b"" if _SERVED else bokeh_script())
        return Assets._current


class Element(anywidget.AnyWidget):
    """A widget with JavaScript of its own."""

    assets = traitlets.Instance(Assets).tag(sync=True, **widget_serialization)
    shown = traitlets.Bool(True).tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        # All share one empty Layout, since each model adds to the time a page takes to load.
        super().__init__(assets=Assets.shared(), layout=Assets.shared().layout, **traits)

    def send_file(self, request: dict[str, Any], name: str, contents: str | bytes) -> None:
        """Answer the button of `download.ts`. The byte-order mark makes Excel read UTF-8."""
        encoded = contents.encode("utf-8-sig") if isinstance(contents, str) else contents
        send_in_parts(self, request, name, encoded)


class Display(Element):
    """An element that shows a result."""

    def show(self, result: Any, /) -> None:
        """Show one of a view's displays. None takes it off the page."""
        raise NotImplementedError
