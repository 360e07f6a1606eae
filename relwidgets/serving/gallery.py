"""The front page, which lists the apps."""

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


def app_notebooks(root: Path) -> list[Path]:
    return sorted(root.glob("apps/*.ipynb"))


class GalleryHandler(BaseVoilaHandler):
    @web.authenticated
    def get(self) -> None:
        root = Path(self.contents_manager.root_dir)
        apps = []
        for notebook in app_notebooks(root):
            metadata = json.loads(notebook.read_text(encoding="utf-8"))["metadata"]
            path = notebook.relative_to(root).as_posix()
            apps.append({"path": path, "title": metadata["title"], **metadata["relwidgets"]})
        template = self.settings["voila_jinja2_env"].get_template("gallery.html")
        self.finish(template.render(apps=apps, base_url=self.base_url))
