"""The notebooks that the wheel installed: one for each app, and the course."""

import json
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path


@dataclass(frozen=True, eq=False)
class Notebook:
    """One page. `cells` holds each cell's type and its source."""

    folder: str
    name: str
    metadata: dict[str, Any]
    cells: tuple[tuple[str, str], ...]

    @property
    def path(self) -> str:
        """The end of its address, which has forward slashes on every system."""
        return f"{self.folder}/{self.name}.ipynb"

    @property
    def former_names(self) -> list[str]:
        """The names that it had in earlier releases, or those of the pages that it took in."""
        return list(self.metadata["relwidgets"].get("formerly", ()))

    @property
    def former_paths(self) -> list[str]:
        return [replace(self, name=name).path for name in self.former_names]

    @property
    def title(self) -> str:
        return str(self.metadata["title"])

    @property
    def help(self) -> str:
        """The manual's page about it, which its metadata can name."""
        usual = f"how-to/{self.name}" if self.folder == "apps" else "index"
        return str(self.metadata.get("relwidgets", {}).get("help", usual))

    @property
    def code(self) -> list[str]:
        return [source for kind, source in self.cells if kind == "code"]

    @property
    def has_maths(self) -> bool:
        return any("$" in source for kind, source in self.cells if kind == "markdown")


def notebook_folder() -> Path:
    """Where the wheel put the notebooks."""
    for folder in jupyter_path("relwidgets", "notebooks"):
        if Path(folder).is_dir():
            return Path(folder)
    raise FileNotFoundError("The apps' notebooks are missing. Install relwidgets again.")


@cache
def notebooks() -> dict[str, Notebook]:
    """Every notebook by its name: the apps, and then the course."""
    found = {}
    for file in sorted(notebook_folder().glob("*/*.ipynb")):
        stored = json.loads(file.read_text(encoding="utf-8"))
        cells = tuple((cell["cell_type"], "".join(cell["source"])) for cell in stored["cells"])
        found[file.stem] = Notebook(file.parent.name, file.stem, stored["metadata"], cells)
    return found
