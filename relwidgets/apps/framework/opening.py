"""Open a study in the app that it is for."""

from ...core.errors import InputError
from ...core.wording import quoted
from .app import App, File, read_study


def open_study(path: File) -> App:
    """The app that saved this `.relstudy` file, with its inputs. Nothing in the file is run."""
    name = read_study(path).app
    for kind in App.__subclasses__():
        if name == kind._NAME:
            app = kind()
            app.load(path)
            return app
    raise InputError(f"It is a study for an app that this relwidgets lacks: {quoted(name)}.")
