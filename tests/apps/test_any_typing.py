"""Whatever is typed in an app gives an answer or a message, and typing the old text undoes it."""

import random
import re

import pytest

from relwidgets import apps
from tests.apps.edits import EDITS, grids, keep_everything, on_each_tab, panels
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


def places(app):
    """For each field and each column: its name, its text, what to try, and how to type."""
    for grid in (grid for grid in grids(app) if grid.rows):
        for name, old in zip(grid.declared.named, grid.rows[0], strict=True):

            def type_cell(text, grid=grid, name=name):
                type_in(grid, 0, **{name: text})

            yield f"{grid.name}.{name}", old, TEXTS, type_cell
    for part_name, part in panels(app).items():
        for form, field in ((f, one) for f in part.forms.values() for one in f.named.values()):

            def write(text, form=form, name=field.name):
                form.set_state({"entries": {**form.entries, name: text}, "edit": form.edit + 1})

            name = f"{part_name}.{field.name}"
            yield name, form.entries[field.name], list(field.options) or TEXTS, write


def everything_said(app):
    return " ".join(said(panel) for _, panel in on_each_tab(app))


def try_typing(kind, choose):
    app = kind()
    keep_everything(app)
    before = everything_said(app)
    for name, old, text, write in choose(list(places(app))):
        write(text)
        assert not re.search(r"\bnan\b|update failed", everything_said(app)), (name, text)
        write(old)
    # Evidence that was typed and is not in use is now the user's, so the page rightly names it.
    after = re.sub(r"This evidence is not counted: .*?\)\.", "", everything_said(app))
    assert after.split() == before.split()


KINDS = [kind for kind in EDITS if kind.ID != "data"]
ENDING_IN_THE_PLANNER = (
    apps.FleetAssessor,
    apps.GrowthProjector,
    apps.LifeCycle,
    apps.VariantsAssessor,
)


@pytest.fixture(scope="module")
def planners_places():
    return {name for name, *_ in places(apps.AssurancePlanner())}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.ID)
def test_every_field_and_column(kind, planners_places, thorough):
    """Each gets one odd text, and the texts take turns, so that all of them are used.

    The planner's tabs are tried whole in the two planners, and in five places in each app that
    ends in them. The thorough profile tries every text everywhere.
    """

    def choose(found):
        if thorough:
            return [(n, old, text, write) for n, old, texts, write in found for text in texts]
        shared = [name for name, *_ in found if name in planners_places]
        random.Random(kind.ID).shuffle(shared)
        skipped = shared[5:] if kind in ENDING_IN_THE_PLANNER else ()
        return [
            (name, old, texts[turn % len(texts)], write)
            for turn, (name, old, texts, write) in enumerate(found, KINDS.index(kind))
            if name not in skipped
        ]

    try_typing(kind, choose)
