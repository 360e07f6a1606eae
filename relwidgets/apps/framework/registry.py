"""The apps that exist, so that a study opens in the one that saved it."""

from typing import TYPE_CHECKING

from ...core.errors import InputError
from ...core.wording import quoted
from ...io.study.document import Study
from .saving import File, read_study

if TYPE_CHECKING:
    from .app import App

APPS: dict[str, type["App"]] = {}  # by id, and subclasses by "id:Name"


def register(kind: type["App"]) -> str:
    """Return the name that this app's studies go by."""
    name = kind.ID if "ID" in vars(kind) else f"{kind.ID}:{kind.__qualname__}"
    APPS[name] = kind
    return name


def app_for(study: Study) -> "App":
    """Return a blank app of the study's kind. For a subclass that is not loaded, its base."""
    kind = APPS.get(study.app) or APPS.get(study.app.partition(":")[0])
    if kind is None:
        raise InputError(
            f"It is a study for an app that this relwidgets lacks: {quoted(study.app)}."
        )
    # A subclass may have a constructor of its own, with no arguments.
    return kind(example=None) if "ID" in vars(kind) and "__init__" not in vars(kind) else kind()


def open_study(path: File) -> "App":
    """Open a ``.relstudy`` file in the app that saved it. Nothing in the file is run.

    Parameters
    ----------
    path : str or path
        The study, in any released format.

    Returns
    -------
    App
        The app, with the study's inputs. Its Save button writes back to the file.
    """
    study = read_study(path)
    app = app_for(study)
    app.load(path)
    return app
