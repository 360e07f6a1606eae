"""Plan an assurance test, follow it, and analyse its result."""

import traitlets
from ipywidgets.widgets import DOMWidget

from ..core.errors import InputError
from ..core.planning.plan import Plan
from ..core.wording import quoted
from ..io.study import document
from ..studies.apps.assurance import ASSURANCE
from ..studies.apps.other_study import PriorOrStudyPart
from ..widgets.beliefs.prior_elicitor import PriorElicitor
from ..widgets.framework.elements.file_button import FileButton
from .framework.app import App


class AssurancePlanner(App):
    """The app that plans a test from earlier evidence, tracks it and analyses its result.

    Its example is the cargo helicopter of Haman et al. (2024).

    Parameters
    ----------
    example : {"helicopter"} or None, optional
        The worked example to open on, or None for a blank page. By default it opens on the example.

    Attributes
    ----------
    value : Plan
        The chosen plan of a fixed length. If the test stops early, `sequential` has its plan.
    prior : PriorElicitor
        The earlier evidence.
    required, degradation, explorer, pass_mark, sequential, sensitivity, tracker, posterior
        The parts of the Plan, Track and Analyse tabs.
    by_source, support : widget
        What each source does to the plan, and whose view the result supported.
    """

    BLUEPRINT = ASSURANCE

    value = traitlets.Instance(Plan, allow_none=True)
    prior: PriorElicitor

    def _arrange(self) -> None:
        self.prior.show_editor_in(self._panel("chosen"))
        self.other_study = FileButton(
            label="Use another app's study…",
            help="A saved fleet, variants, growth or life cycle study. It is kept inside this one.",
            accept=f"{document.SUFFIX},.html",
        )
        self.other_study.on_file(self._use_study)

    def _control(self, name: str) -> DOMWidget | None:
        return self.other_study if name == "prior.study" else super()._control(name)

    def _use_study(self, name: str, contents: bytes) -> None:
        self.other_study.problem = ""
        try:
            self.prior.act(lambda edit: PriorOrStudyPart.use_study(edit, document.loads(contents)))
        except InputError as error:
            self.other_study.problem = (
                f"{quoted(name)} was not used, and nothing has changed. {error}"
            )
