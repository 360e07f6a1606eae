"""Another app's study as the planner's earlier evidence."""

from typing import NamedTuple

from ...core.beliefs.belief import Belief
from ...core.errors import InputError
from ...core.wording import quoted
from ...io.study import document
from ...io.study.document import Study
from ...widgets import PriorElicitor
from ...widgets.framework.elements.file_button import FileButton
from ...widgets.framework.fields import Role
from ...widgets.framework.origins import Origin
from ...widgets.framework.panel import Panel
from . import registry
from .about import UnitPicker
from .testing import TestingApp


class _Computed(NamedTuple):
    study: Study
    belief: Belief
    unit: str
    label: str
    examples: list[str]


class OtherStudy:
    """The belief is computed again from the study's own inputs, so nothing is lost by retyping."""

    def __init__(self, prior: PriorElicitor, unit: UnitPicker) -> None:
        self._prior, self._unit = prior, unit
        self._computed: _Computed | None = None
        self.view = FileButton(
            label="Use another app's study…",
            help="A saved fleet, variants, growth or life cycle study. It is kept inside this one.",
            accept=f"{document.SUFFIX},.html",
        )
        self.view.on_file(self._receive)

    @property
    def in_use(self) -> Study | None:
        computed = self._computed
        return computed.study if computed and self._prior.source is computed.belief else None

    def prepare(self, study: Study) -> _Computed:
        """Compute the study's belief, or say why it has none."""
        if self._computed and self._computed.study is study:
            return self._computed
        app = registry.app_for(study)
        try:
            if not isinstance(app, TestingApp) or hasattr(app, "other_study"):
                raise InputError(f"A study from “{app.TITLE}” has no model of the MTBF to use.")
            app.take_study(study)
            part, trait = app.belief_source
            for node in part.ancestry():
                if isinstance(node, Panel):
                    node.wait()
            if part.problem:
                raise InputError(f"It has no current answer. {part.problem}")
            belief = part.get(trait)
            if not isinstance(belief, Belief):
                raise InputError("It gives no belief about an MTBF, which this planner needs.")
            examples = [
                one.label
                for one in part.all_bases()
                if one.origin is Origin.EXAMPLE and one.role is Role.EVIDENCE
            ]
            label = f"The study {quoted(app.name)}" if app.name else f"A study from “{app.TITLE}”"
            return _Computed(study, belief, app.exposure_unit, label, examples)
        finally:
            app.close()

    def use(self, study: Study) -> None:
        self._computed = computed = self.prepare(study)
        self._prior.use_study(computed.belief, computed.label, computed.unit, computed.examples)

    def _receive(self, name: str, contents: bytes) -> None:
        self.view.problem = ""
        try:
            with self._prior.flow.held(Origin.USER):
                self.use(document.loads(contents))
                assert self._computed is not None
                if not self._unit.origin("name").is_own:
                    self._unit.name = self._computed.unit
        except InputError as error:
            self.view.problem = f"{quoted(name)} was not used, and nothing has changed. {error}"
