"""Opening a study in the app that saved it."""

from ...io.study import document
from ...studies.framework.blueprint import blueprint_of
from ...studies.framework.files import FilePath, read_file
from .app import APPS, App


def open_study(path: FilePath) -> App:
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
    contents = read_file(path)
    study = document.loads(contents)
    # For a subclass that is not loaded, its base.
    kind = APPS.get(study.app) or APPS[blueprint_of(study).id]
    # A subclass may have a constructor of its own, with no arguments.
    app = kind(example=None) if "ID" in vars(kind) and "__init__" not in vars(kind) else kind()
    app.saving.load(path, (contents, study))
    app.session.history.past.clear()
    app.saving.tell_browser()
    return app
