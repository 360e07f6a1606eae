"""Sphinx's settings. Nothing is fetched from a network, to build the site or to read it."""

import runpy
import shutil
from pathlib import Path

from sphinx.application import Sphinx

ROOT = Path(__file__).parents[2]
KATEX = ROOT / "js" / "node_modules" / "katex"

project = "relwidgets"
release = runpy.run_path(str(ROOT / "relwidgets" / "core" / "version.py"))["__version__"]

extensions = ["myst_parser"]
exclude_patterns = ["builder"]
if "reference" in tags:  # noqa: F821 (Sphinx defines it)
    extensions += ["sphinx.ext.autodoc", "numpydoc", "docs.builder.reference"]
else:
    exclude_patterns += ["reference/generated"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
myst_update_mathjax = False  # or it adds an inline script, which our server would block
smartquotes = False  # or --flag would lose a hyphen

default_role = "py:obj"
add_module_names = False
autodoc_typehints = "none"
numpydoc_show_class_members = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "The relwidgets manual"
html_static_path = ["static"]
templates_path = ["templates"]
html_css_files = ["katex/katex.min.css", "manual.css"]
html_copy_source = html_show_copyright = html_domain_indices = False
# Sphinx marks each formula for MathJax, and loads this script on the pages that have one.
mathjax_path = "maths.js"


def _load_katex(app: Sphinx, page: str, template: str, context: dict, tree: object) -> None:
    if context.get("has_maths_elements"):
        app.add_js_file("katex/katex.min.js")


def _copy_katex(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        target = Path(app.outdir) / "_static" / "katex"
        older_fonts = shutil.ignore_patterns("*.ttf", "*.woff")
        shutil.copytree(KATEX / "dist" / "fonts", target / "fonts", ignore=older_fonts)
        for name in ("dist/katex.min.js", "dist/katex.min.css", "LICENSE"):
            shutil.copy(KATEX / name, target)


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _load_katex)
    app.connect("build-finished", _copy_katex)
