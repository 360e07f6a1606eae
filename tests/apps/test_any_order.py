"""Whatever was done, and in whatever order, an app says what a fresh one with its entries says."""

import json
import random
import re
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets import apps, datasets
from relwidgets.io.study.entries import Cells
from relwidgets.studies.framework.answers import Answers
from relwidgets.studies.framework.pages import Placing
from relwidgets.studies.framework.pages import said as said_of
from relwidgets.widgets.framework.elements.form import Form
from relwidgets.widgets.framework.elements.grid import Grid
from relwidgets.widgets.framework.elements.notice import Notice
from tests.apps.edits import EDITS
from tests.apps.own_studies import failure_log
from tests.support import SECOND, SMALL
from tests.widgets.user import send_file, type_in, undo

FILES = [SMALL, SMALL + SECOND, failure_log(), "not,a\nlog,"]
WORKBOOKS = [datasets.simulated_programme(3, months=months) for months in (9, 17, 20)]
WORKBOOKS += [WORKBOOKS[2].replace(",NEFF,", ",SA,", 3), WORKBOOKS[2].replace("Odometer", "Clock")]
WORKBOOKS += FILES[2:]
SLOW_INPUTS = {"min_ess", "process", "distribution", "max_failures", "units"}
SAMPLED = (apps.FleetAssessor, apps.VariantsAssessor)


def on_page(app, kind):
    """The elements of one kind that the open tab shows."""

    def visible(widget):
        if "rw-hidden" not in widget._dom_classes and getattr(widget, "shown", True):
            yield widget
            for child in getattr(widget, "children", ()):
                yield from visible(child)

    return [one for one in visible(app._built[app.tab]) if isinstance(one, kind)]


def near(draw, text):
    """Mostly a number like the old one, so that there is often an answer to compare."""
    if draw.random() < 0.15:
        return draw.choice(["", "x", "0"])
    with suppress(ValueError):
        value = float(text) * draw.choice([0.8, 1.05, 1.3])
        return f"{value:.3g}" if "." in text else str(round(value) + 1)
    return draw.choice(["3", "40", "900"])


def type_a_field(app, draw, _path):
    boxes = [(form, one) for form in on_page(app, Form) for one in form.named.values()]
    boxes = [(form, one) for form, one in boxes if one.is_in_use(form.entries)]
    if boxes := [pair for pair in boxes if pair[1].name not in SLOW_INPUTS]:
        form, one = draw.choice(boxes)
        text = draw.choice(list(one.options)) if one.options else near(draw, form.entries[one.name])
        if one.kind == "ticks":
            ticks = json.loads(form.entries[one.name] or "{}") or dict.fromkeys(one.options, True)
            text = json.dumps(ticks | {text: not ticks.get(text)})
        form.set_state({"entries": {**form.entries, one.name: text}, "edit": form.edit + 1})


def type_a_cell(app, draw, _path):
    if grids := on_page(app, Grid):
        grid = draw.choice(grids)
        row, column = draw.randrange(len(grid.rows) + 1), draw.randrange(min(3, len(grid.columns)))
        old = grid.rows[row][column] if row < len(grid.rows) else ""
        type_in(grid, row, **{grid.columns[column]["name"]: near(draw, old)})


def click(app, draw, _path):
    buttons = []
    for notice in on_page(app, Notice):
        prompts = notice.message.get("prompts", ())
        buttons += [(notice, action) for prompt in prompts for action, _ in prompt["actions"]]
        labels = [one["label"] for one in notice.leftovers]
        buttons += [
            (notice, f"{verb} {label}") for label in labels[:2] for verb in ("keep", "clear")
        ]
        buttons += [(notice, "keep all")] * (3 if labels else 0)
    if buttons:
        notice, action = draw.choice(buttons)
        notice._handle_custom_msg({"action": action}, [])


def change_tab(app, draw, _path):
    app.tab = draw.choice(list(app.pages))


def upload(app, draw, _path):
    if "data" in app.parts:
        files = WORKBOOKS if isinstance(app, apps.ProgrammeReview) else FILES
        send_file(app.data._upload, "log.csv", draw.choice(files))


def go_back(app, draw, _path):
    before = app.session.study
    if app.saving.bar.can_undo:
        undo(app)
        if draw.random() < 0.5:
            undo(app, "redo")
            assert app.session.study == before


def save_and_open(app, _draw, path):
    app.save(path)
    app.load(path)


def start_again(app, draw, _path):
    app.start(draw.choice([None, *(one.id for one in app.EXAMPLES if one.id != "log")]))


ACTS = {type_a_field: 9, type_a_cell: 3, click: 5, change_tab: 5, go_back: 2}
ACTS |= {upload: 1, save_and_open: 1, start_again: 0.5}


def page(app):
    """All that the open tab shows, less the faded plots and tables of an answer that has gone."""
    shown = []
    for name in app.pages[app.tab].shown:
        part = app.parts[name]
        if hasattr(part, "notice"):
            shown.append((name, part.notice.message, part.notice.leftovers))
            if "rw-stale" not in part.results._dom_classes:
                displays = part.displays.values()
                shown += [
                    getattr(one, key, None) for one in displays for key in ("columns", "content")
                ]
    shown += [(form.fields, form.entries, form.errors) for form in on_page(app, Form)]
    return shown + [(grid.rows, grid.errors, grid.example_cells) for grid in on_page(app, Grid)]


def outcome(make):
    try:
        return make()
    except rw.InputError as error:
        return str(error)


def assert_equal_to_a_fresh_app(app, path):
    app.save(path)
    fresh = apps.open_study(path)
    for tab in [app.tab, *app.pages]:
        app.tab = fresh.tab = tab
        assert page(app) == page(fresh), tab
    assert outcome(app.to_code) == outcome(fresh.to_code)
    assert outcome(app.to_html) == outcome(fresh.to_html)
    fresh.close()


def nudged(entry):
    """The entry with each of the example's numbers a little changed, or None if it has none."""

    def nudge(text):
        return re.sub(
            r"\d+(\.\d+)?",
            lambda n: f"{float(n[0]) * 0.9:.6g}" if n[1] else str(int(n[0]) + 1),
            text,
            count=1,
        )

    value = entry.value
    if isinstance(value, Cells) and value.marks:
        rows = [
            [nudge(text) if 0 < column in marked else text for column, text in enumerate(row)]
            for row, marked in zip(value.rows, value.marks, strict=True)
        ]
        return replace(entry, value=value.with_rows(rows, value.marks))
    return replace(entry, value=nudge(value)) if entry.origin == "example" and entry.text else None


def assert_no_example_counts_unmarked(app):
    """Change each of the example's entries in turn. A page that moves must have owned up to it."""
    blueprint, entries = app.BLUEPRINT, app.session.study.entries

    def leads(entries):
        answers = Answers(blueprint.wiring(), entries, app.session.memory)
        tabs = [one for one in blueprint.pages if one.id != "checks"]  # which takes four fits
        return {
            one.id: said_of(answers[one.shown[0]], Placing(one, blueprint.pages)) for one in tabs
        }, answers

    before, answers = leads(entries)
    for key, entry in entries.items():
        if (other := nudged(entry)) is None or other == entry:
            continue
        after, _ = leads({**entries, key: other})
        for tab, shown in before.items():
            words = [(one.message.headline, one.message.detail) for one in (shown, after[tab])]
            if shown.view and words[0] != words[1]:
                ancestry = Placing(app.pages[tab]).resting_on(answers[app.pages[tab].shown[0]])
                used = [one for answer in ancestry for one in answer.own_inputs]
                all_example = not any(one.origin.is_own and one.role.name != "VIEW" for one in used)
                listed = {one.key.partition(".")[0] for one in shown.leftovers}
                owned = key in {one.key for one in shown.leftovers}
                boxes = isinstance(entry.value, Cells) and key.partition(".")[0] in listed
                assert all_example or owned or boxes, (tab, key)


def wander(kind, seed, steps, path):
    app, draw = kind(), random.Random(seed)
    for act in draw.choices(list(ACTS), list(ACTS.values()), k=steps):
        act(app, draw, path)
    assert_equal_to_a_fresh_app(app, path)
    assert_no_example_counts_unmarked(app)
    app.close()


@pytest.mark.parametrize("kind", [apps.AssurancePlanner, apps.LifeCycle], ids=lambda kind: kind.ID)
def test_one_walk(kind, tmp_path):
    wander(kind, 1, 20, tmp_path / "study.relstudy")


@pytest.mark.slow
@pytest.mark.parametrize("kind", EDITS, ids=lambda kind: kind.ID)
def test_random_walks(kind, tmp_path, thorough):
    walks = 1 if kind in SAMPLED else 6 if kind is apps.LifeCycle else 3

    @settings(max_examples=walks * (10 if thorough else 1), phases=["generate"])
    @given(st.integers(0, 2**32))
    def walk(seed):
        wander(kind, seed, 30, tmp_path / "study.relstudy")

    walk()
