"""Review a programme each month, from its own workbook."""

import traitlets

from ..io.programme.programme import Programme
from ..studies.apps.programme import PROGRAMME
from ..widgets.programme import editors  # noqa: F401  so that its parts find their widgets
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
    data, requirements : widget
        The widgets that take each month's workbook, and the requirements.
    review : ProgrammeView
        The widget that shows the review.
    degradation : DegradationPicker
        How much worse the system will do in the next test.
    next_test : widget
        The plan of that test. Its `exposure` and `consumer_risk` can be set, and its `value` is a
        `JointPlan`.
    """

    BLUEPRINT = PROGRAMME

    value = traitlets.Instance(Programme, allow_none=True)
