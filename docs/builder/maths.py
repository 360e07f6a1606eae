"""A Sphinx extension that has KaTeX typeset the formulas, in the reader's browser.

A formula's TeX is kept in an attribute, because a search quotes the text of each page it finds.
"""

import html
import re
import shutil
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

KATEX = Path(__file__).parents[2] / "js" / "node_modules" / "katex"
_LETTERS = {"lambda": "λ", "beta": "β", "gamma": "γ", "eta": "η", "kappa": "κ", "mu": "μ"}
_LETTERS |= {"tau": "τ", "varepsilon": "ε", "varphi": "φ", "log": "log"}


def _plain(tex: str) -> str:
    """Return what a search shows of a formula: its symbols if they are simple, or else a gap."""
    text = re.sub(r"\\([a-z]+)", lambda found: _LETTERS.get(found[1], found[0]), tex)
    return "…" if re.search(r"[\\{^_]", text) else text


def _hide_tex(app: Sphinx, tree: nodes.document, page: str) -> None:
    for kind, tag in ((nodes.math, "span"), (nodes.math_block, "div")):
        for formula in list(tree.findall(kind)):
            tex, plain = html.escape(formula.astext()), html.escape(_plain(formula.astext()))
            markup = f'<{tag} class="math" data-tex="{tex}">{plain}</{tag}>'
            if tag == "div":  # the theme lets this scroll
                markup = f'<div class="math-wrapper">{markup}</div>\n'
            formula.replace_self(nodes.raw("", markup, format="html"))


def _load_katex(app: Sphinx, page: str, template: str, context: dict, tree: object) -> None:
    if "data-tex=" in context.get("body", ""):
        app.add_js_file("katex/katex.min.js")
        app.add_js_file("maths.js", loading_method="defer")


def _copy_katex(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        target = Path(app.outdir) / "_static" / "katex"
        older_fonts = shutil.ignore_patterns("*.ttf", "*.woff")
        shutil.copytree(KATEX / "dist" / "fonts", target / "fonts", ignore=older_fonts)
        for name in ("dist/katex.min.js", "dist/katex.min.css", "LICENSE"):
            shutil.copy(KATEX / name, target)


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _hide_tex)
    app.connect("html-page-context", _load_katex)
    app.connect("build-finished", _copy_katex)
