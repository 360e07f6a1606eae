"""The front page, which lists the apps by the stage of a programme, and then the course."""

from typing import Any, NamedTuple

from tornado import web
from voila.handler import BaseVoilaHandler

from .notebooks import Notebook, notebooks

# An app's notebook names one of these as its "stage", and gives its "order" within that.
_STAGES = {
    "plan": ("Plan a test", "A test is coming, and you have earlier evidence to shorten it."),
    "develop": ("Grow the reliability", "The design is still changing as faults are fixed."),
    "assess": ("Assess test results", "You have failure records, and want the MTBF from them."),
    "": ("More apps", ""),
}


class Stage(NamedTuple):
    heading: str
    when: str
    apps: list[dict[str, Any]]


def _card(notebook: Notebook) -> dict[str, Any]:
    place = {"path": notebook.path, "name": notebook.name, "title": notebook.title}
    return {**place, **notebook.metadata["relwidgets"]}


def stages() -> list[Stage]:
    """Return each stage that has any apps. One that names no known stage is listed last."""
    found = {id: Stage(*words, []) for id, words in _STAGES.items()}
    cards = [_card(one) for one in notebooks().values() if one.folder == "apps"]
    for card in sorted(cards, key=lambda card: card.get("order", len(cards))):
        found.get(card.get("stage", ""), found[""]).apps.append(card)
    return [stage for stage in found.values() if stage.apps]


class GalleryHandler(BaseVoilaHandler):
    @web.authenticated
    def get(self) -> None:
        course = [_card(one) for one in notebooks().values() if one.folder == "course"]
        template = self.settings["voila_jinja2_env"].get_template("gallery.html")
        self.finish(template.render(stages=stages(), course=course, base_url=self.base_url))
