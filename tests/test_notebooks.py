import ast
import re
from pathlib import Path

import nbformat
import pytest
from ipywidgets import Widget
from jupyter_client import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient import NotebookClient

from relwidgets import widgets

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*/*.ipynb"))
ANSWERS = "[one.answer for one in Out.values() if type(one).__name__ == 'Exercise']"


def instructors_answers(lesson):
    notes = next(path for path in NOTEBOOKS if path.stem == "instructor")
    return re.findall(rf'"\| {lesson} \| \d \| (.*?) \|', notes.read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def kernel():
    """One for them all, since its imports take longer than most notebooks."""
    manager = AsyncKernelManager()
    yield manager
    run_sync(manager.shutdown_kernel)(now=True)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_is_stored_clean_runs_to_a_widget_and_has_the_instructors_answers(path, kernel):
    notebook = nbformat.read(path, as_version=4)
    assert notebook.metadata.voila.template == "relwidgets"
    assert not any(cell.get("outputs") for cell in notebook.cells)
    notebook.cells.insert(0, nbformat.v4.new_code_cell("%reset -f"))
    notebook.cells.append(nbformat.v4.new_code_cell(ANSWERS))
    client = NotebookClient(notebook, km=kernel, timeout=180)
    client.execute()
    client.kc.stop_channels()
    answers = ast.literal_eval(notebook.cells.pop().outputs[0].data["text/plain"])
    if path.stem[:2].isdigit():
        shown = [one if isinstance(one, str) else f"{one:.3g}" for one in answers]
        assert shown == instructors_answers(int(path.stem[:2])) != []
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert (
        path.stem == "instructor" or "application/vnd.jupyter.widget-view+json" in outputs[-1].data
    )


def test_the_tour_shows_every_widget():
    tour = next(path for path in NOTEBOOKS if path.stem == "widgets").read_text(encoding="utf-8")
    kinds = {name: getattr(widgets, name) for name in widgets.__all__}
    shown = [
        name for name, kind in kinds.items() if isinstance(kind, type) and issubclass(kind, Widget)
    ]
    assert len(shown) > 20
    assert [name for name in shown if f"### {name}" not in tour] == []
