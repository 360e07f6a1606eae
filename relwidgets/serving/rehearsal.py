"""Running a page with no browser, which compiles or loads all that it needs."""

import io
import sys
from contextlib import redirect_stdout
from importlib import import_module
from typing import Any

from .notebooks import Notebook


def rehearse(notebook: Notebook, *, every_tab: bool = False) -> None:
    """Run the notebook's code, and then close the widgets that it made."""
    names: dict[str, Any] = {"__name__": "__main__", "display": lambda *_: None}
    try:
        with redirect_stdout(io.StringIO()):
            for source in notebook.code:
                exec(source, names)
        if every_tab and notebook.folder == "apps":
            for example in (app := names["app"]).EXAMPLES:
                app.start(example.id)
                app.workbook()  # which computes and draws every tab
    finally:
        if "ipywidgets" in sys.modules:
            import_module("ipywidgets").Widget.close_all()
