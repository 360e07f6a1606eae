"""Whatever is typed in an app gives an answer or a message, and typing the old text undoes it."""

import random
import re

import pytest

from relwidgets.apps.framework import inputs
from relwidgets.widgets.framework.grid import Grid
from tests.apps.test_studies import EDITS
from tests.widgets.user import said, type_in

TEXTS = [
    "",
    "x",
    "-1",
    "0",
    "1e-999",
    "1e-30",
    "0.5",
    "1",
    "99.9999",
    "100",
    "1e9",
    "1e30",
    "1e999",
]


def edits(app):
    """For each field and each column: the text in it, what to try, and how to type."""
    for part in app._parts.values():
        if isinstance(part, Grid) and part.rows:
            for column, old in zip(part.columns, part.rows[0], strict=True):
                name = column["name"]
                yield old, TEXTS, lambda text, g=part, n=name: type_in(g, 0, **{n: text})
        for form in inputs.forms_of(part):
            for name, field in form.named.items():

                def write(text, form=form, name=name):
                    form.set_state({"entries": {**form.entries, name: text}, "edit": form.edit + 1})

                listed = [option for option, _ in field.options if option not in field.unlisted]
                yield form.entries[name], listed or TEXTS, write


def everything_said(app):
    words = []
    for title in app._titles:
        app._tab = title
        words += [said(panel) for panel in app._panels if getattr(panel, "_in_view", False)]
    return " ".join(words)


@pytest.mark.parametrize(
    "kind", [k for k in EDITS if k._NAME != "data"], ids=lambda kind: kind._NAME
)
def test_an_app(kind, thorough):
    app = kind()
    before = everything_said(app)
    tries = [(old, text, write) for old, texts, write in edits(app) for text in texts]
    for old, text, write in tries if thorough else random.Random(0).sample(tries, 8):
        write(text)
        assert not re.search(r"\bnan\b|update failed", everything_said(app)), (old, text)
        write(old)
    assert everything_said(app) == before
