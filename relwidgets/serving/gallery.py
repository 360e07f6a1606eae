"""The front page, which lists the apps and the course."""

from tornado import web
from voila.handler import BaseVoilaHandler

from .notebooks import notebooks


class GalleryHandler(BaseVoilaHandler):
    @web.authenticated
    def get(self) -> None:
        pages: dict[str, list[dict[str, str]]] = {"apps": [], "course": []}
        for notebook in notebooks().values():
            page = {"path": notebook.path, "name": notebook.name, "title": notebook.title}
            pages[notebook.folder].append(page | notebook.metadata["relwidgets"])
        template = self.settings["voila_jinja2_env"].get_template("gallery.html")
        self.finish(template.render(pages=pages, base_url=self.base_url))
