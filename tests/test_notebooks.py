from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from relwidgets import widgets

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*/*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_is_stored_clean_and_runs_to_a_widget(path):
    notebook = nbformat.read(path, as_version=4)
    assert notebook.metadata.voila.template == "relwidgets"
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=180).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert (
        path.stem == "instructor" or "application/vnd.jupyter.widget-view+json" in outputs[-1].data
    )


def test_the_tour_shows_every_widget():
    tour = next(path for path in NOTEBOOKS if path.stem == "widgets").read_text(encoding="utf-8")
    assert [name for name in widgets.__all__ if f"### {name}" not in tour] == ["show"]
