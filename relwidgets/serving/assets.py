"""The scripts and stylesheets of a notebook's page."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from jupyter_core.paths import jupyter_path
from tornado import web

_BUILT = Path(__file__).parent / "static"
_WIDGETS = Path(__file__).parents[1] / "widgets" / "static"
# With this, Chromium compiles a whole script as it arrives, and not on the page's own thread.
_COMPILE_AHEAD = b"//# allFunctionsCalledOnLoad\n"
_LAST_OF_THE_MANUAL = "manual/searchindex.js"  # which Sphinx writes after all the pages
WIDGET_SCRIPTS = sorted(file.name for file in _WIDGETS.glob("*.js"))


def _package(name: str) -> Path:
    """Found without importing it, since the server needs only its files."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"{name} is missing. Install relwidgets again.")
    return Path(spec.origin).parent


@cache
def _borrowed() -> dict[str, Path]:
    """Files of installed packages, which so agree with the Python that the kernels run."""
    folders = map(Path, jupyter_path("nbconvert", "templates", "lab", "static"))
    themes = next(folder for folder in folders if folder.is_dir())
    return {
        "bokeh.min.js": _package("bokeh") / "server" / "static" / "js" / "bokeh.min.js",
        "anywidget.js": _package("anywidget") / "nbextension" / "index.js",
        "theme-light.css": themes / "theme-light.css",
        "theme-dark.css": themes / "theme-dark.css",
        **{f"widgets/{name}": _WIDGETS / name for name in WIDGET_SCRIPTS},
    }


def address(base_url: str, name: str) -> str:
    """It ends with the file's hash, so that a browser keeps the file until it changes."""
    file = _borrowed().get(name, _BUILT / name)
    version = web.StaticFileHandler.get_version({"static_path": str(file.parent)}, file.name)
    return f"{base_url}relwidgets/{name}?v={(version or '')[:16]}"


class AssetHandler(web.StaticFileHandler):
    def initialize(self) -> None:  # type: ignore[override]
        super().initialize(str(_BUILT))

    def parse_url_path(self, url_path: str) -> str:
        if file := _borrowed().get(url_path):
            self.root = str(file.parent)
            return file.name
        return super().parse_url_path(url_path)

    async def get(self, path: str, include_body: bool = True) -> None:
        if path.startswith("manual/") and not (_BUILT / _LAST_OF_THE_MANUAL).exists():
            self.set_status(503)
            page = self.settings["voila_jinja2_env"].get_template("no_manual.html")
            self.finish(page.render(base_url=self.settings["base_url"]))
        else:
            await super().get(path, include_body)


class BokehHandler(web.RequestHandler):
    """BokehJS, which takes most of a browser's time to open a page."""

    def get(self) -> None:
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        if "v" in self.request.arguments:
            self.set_header("Cache-Control", f"max-age={web.StaticFileHandler.CACHE_MAX_AGE}")
        self.finish(_COMPILE_AHEAD + _borrowed()["bokeh.min.js"].read_bytes())
