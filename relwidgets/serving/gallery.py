"""The front page, which lists the apps and the course."""

import json
from pathlib import Path

from jupyter_core.paths import jupyter_path
from tornado import web
from voila.handler import BaseVoilaHandler


def notebook_folder() -> Path:
    """Where the wheel put the notebooks."""
    for folder in jupyter_path("relwidgets", "notebooks"):
        if Path(folder).is_dir():
            return Path(folder)
    raise FileNotFoundError("The apps' notebooks are missing. Install relwidgets again.")


class GalleryHandler(BaseVoilaHandler):
    @web.authenticated
    def get(self) -> None:
        root = Path(self.contents_manager.root_dir)
        pages: dict[str, list[dict[str, str]]] = {"apps": [], "course": []}
        for notebook in sorted(root.glob("*/*.ipynb")):
            metadata = json.loads(notebook.read_text(encoding="utf-8"))["metadata"]
            page = {"path": notebook.relative_to(root).as_posix(), "name": notebook.stem}
            pages[notebook.parent.name].append(
                page | {"title": metadata["title"]} | metadata["relwidgets"]
            )
        template = self.settings["voila_jinja2_env"].get_template("gallery.html")
        self.finish(template.render(pages=pages, base_url=self.base_url))
