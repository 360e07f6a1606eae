"""Sphinx's settings. Nothing is fetched from a network, to build the site or to read it."""

import runpy
from pathlib import Path

project = "relwidgets"
_VERSION = Path(__file__).parents[2] / "relwidgets" / "core" / "version.py"
release = runpy.run_path(str(_VERSION))["__version__"]

extensions = ["myst_parser", *(f"docs.builder.{one}" for one in ("maths", "moved", "reference"))]
exclude_patterns = ["builder"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
myst_update_mathjax = False  # or it adds an inline script, which our server would block
smartquotes = False  # or --flag would lose a hyphen

default_role = "py:obj"
add_module_names = False
toc_object_entries = False  # each page lists its names, and these would slow every sidebar

html_theme = "furo"
html_title = "The relwidgets manual"
html_static_path = ["static"]
templates_path = ["templates"]
html_css_files = ["katex/katex.min.css", "manual.css"]
html_copy_source = html_show_copyright = html_domain_indices = False
