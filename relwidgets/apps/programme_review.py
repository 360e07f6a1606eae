"""Review a programme each month, from its own workbook."""

import traitlets

from ..io.programme.programme import Programme
from ..studies.apps.programme import PROGRAMME
from .framework.app import App


class ProgrammeReview(App):
    """The app that judges several requirements together, and says what changed since last month.

    Its example is a simulated programme.

    Parameters
    ----------
    example : {"trucks"} or None, optional
        The worked example to open on, or None for a blank page. By default it opens on the example.

    Attributes
    ----------
    value : Programme
        The programme with its requirements.
    review : ProgrammeView
        The widget that reads the workbook and shows the review.
    """

    BLUEPRINT = PROGRAMME

    value = traitlets.Instance(Programme, allow_none=True)
