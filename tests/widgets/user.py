"""Acting on a widget as the browser would, and reading what it would show."""

import numpy as np

from tests.support import rebuilt


def enter(panel, **texts):
    for form in panel._forms:
        own = {name: text for name, text in texts.items() if name in form.entries}
        if own:
            form.set_state({"entries": {**form.entries, **own}, "edit": form.edit + 1})
            assert form.settled == form.edit


def said(panel):
    return " ".join(part for part in panel._notice.message.values() if isinstance(part, str))


def errors(panel):
    return {name: text for form in panel._forms for name, text in form.errors.items()}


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
