"""Acting on a widget as the browser would, and reading what it would show."""

import numpy as np

from tests.support import rebuilt


def forms(panel):
    return list(panel.forms.values())


def enter(panel, **texts):
    for form in forms(panel):
        own = {name: texts.pop(name) for name in list(texts) if name in form.entries}
        if own:
            form.set_state({"entries": {**form.entries, **own}, "edit": form.edit + 1})
            assert form.settled == form.edit
    assert not texts, "there is no such box"


def said(panel):
    message = panel.notice.message
    parts = [message.get(name, "") for name in ("problem", "headline", "advice", "detail")]
    parts += [f"Caution: {text}" for text in message.get("cautions", ())]
    return " ".join(filter(None, [*parts, *(one["text"] for one in message.get("prompts", ()))]))


def key_figures(panel):
    return {one["label"]: one["value"] for one in panel.notice.message.get("figures", ())}


def press(panel, label):
    """Click a button under a panel's answer."""
    notice = getattr(panel, "notice", panel)
    actions = [one for prompt in notice.message["prompts"] for one in prompt["actions"]]
    notice._handle_custom_msg({"action": {text: id for id, text in actions}[label]}, [])


def leftovers(panel):
    return [one["label"] for one in panel.notice.leftovers]


def errors(panel):
    return {name: text for form in forms(panel) for name, text in form.errors.items()}


def plotted(plot, source, column):
    return np.frombuffer(plot.content["sources"][source][column]["values"])


def cells(table):
    return {column["label"]: column["texts"] for column in table.columns}


def code_matches(panel):
    return rebuilt(panel.to_code()) == panel.value


def type_in(grid, row, **texts):
    """One past the last row adds a row."""
    names = [column["name"] for column in grid.columns]
    rows = [list(cells) for cells in grid.rows] + [[""] * len(names)] * (row == len(grid.rows))
    rows[row] = [texts.get(name, old) for name, old in zip(names, rows[row], strict=True)]
    grid.set_state({"rows": rows, "edit": grid.edit + 1})
    assert grid.settled == grid.edit


def send_file(widget, name, contents):
    request = {"upload": "1", "name": name, "offset": 0, "last": True}
    widget._handle_custom_msg(request, [memoryview(contents.encode())])


def undo(app, way="undo"):
    app.saving.bar._handle_custom_msg({"history": way}, [])
