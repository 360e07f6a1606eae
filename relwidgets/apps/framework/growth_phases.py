"""A growth projection's phases: filling the table from a log, and going on from one to the next."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import pandas as pd
import traitlets

from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.growth.projection.projection import GrowthProjection
from ...io.study.document import Inputs, Study
from ...widgets import ProjectionView
from ...widgets.framework import layout
from ...widgets.framework.fields import Role
from ...widgets.framework.origins import Origin
from ...widgets.growth.log_source import LogSource
from . import stored_inputs
from .app import App

_EXAMPLE_PHASE = Caution(
    "example-phase",
    "This rests on an earlier phase whose evidence is the worked example's. Click “Back a phase” "
    "and replace it, or click “Start my own”.",
)


class Finished(NamedTuple):
    inputs: Inputs
    prior: Any
    has_example: bool  # whether any of its evidence was a worked example's


def _counts(modes: pd.DataFrame) -> dict[str, int]:
    return dict(zip(modes["mode"], modes["failures"], strict=True))


class GrowthPhases:
    """Each phase's projection is the prior of the next."""

    def __init__(self, app: App, source: LogSource, view: ProjectionView) -> None:
        self._app, self._source, self._view = app, source, view
        self._earlier: list[Finished] = []
        self._trial = self._example_log = False
        self.back = layout.button("Back a phase", self.previous)
        self.next = layout.button("Start the next phase", self.advance)
        self.buttons = layout.buttons(self.next, self.back)
        source.observe(self._count_the_log, "value")
        app.flow.after_settling.append(self._settled)

    @property
    def earlier_inputs(self) -> list[Inputs]:
        return [phase.inputs for phase in self._earlier]

    def forget(self) -> None:
        self._earlier.clear()
        self._caution()

    def set_in_code(self, names: list[str]) -> list[str]:
        """Correct the app's list: a later phase's prior follows from the phases before."""
        if not self._earlier:
            return names
        priors = [*(phase.prior for phase in self._earlier), self._view.method]
        label = self._view.forms["main"].named["method"].label
        typed = isinstance(priors[0], str) and all(
            isinstance(prior, str | GrowthProjection) for prior in priors[1:]
        )
        return [name for name in names if name != label] + ([] if typed else [label])

    def advance(self) -> None:
        view, growth = self._view, self._view.value
        assert growth is not None
        evidence = (one for one in view.all_bases() if one.role is Role.EVIDENCE)
        example = any(one.origin is Origin.EXAMPLE for one in evidence)
        self._earlier.append(Finished(stored_inputs.read(self._app.parts), view.method, example))
        self._caution()
        blank = pd.DataFrame({"mode": growth.modes["mode"], "failures": 0, "fef": 0.0})
        with view.flow.held(Origin.USER):
            self._source.choose(self._source.after(view.log and view.log.phases[0]))
            view.update(modes=blank, prior=growth)
        view.exposure = None  # afterwards, since leaving a log fills in its length

    def previous(self) -> None:
        inputs, prior, _ = self._earlier.pop()
        self._caution()
        names = {id(self._source): "log_source", id(self._view): "projection"}

        def restore(member: Any) -> None:
            if name := names.get(id(member)):
                stored_inputs.fill(name, member, inputs)
            if member is self._view and not isinstance(prior, str):
                member.prior = prior

        self._view.flow.run(restore)

    def check(self, study: Study, blank_app: Callable[[], Any]) -> None:
        """Only computing a phase shows that it is sound, so try the study in another app."""
        if study.earlier and not self._trial:
            trial = blank_app()
            try:
                trial.phases.try_out(study)
            finally:
                trial.close()

    def try_out(self, study: Study) -> None:
        self._trial = True
        self._app.take_study(study)

    def replay(self, phases: Sequence[Inputs]) -> None:
        """Go through a study's phases. The first has been filled in already."""
        for number, inputs in enumerate(phases[1:], 1):
            if problem := self._view.problem:  # as there never is when the app saves one
                raise InputError(f"The study is damaged, in phase {number}: {problem}")
            growth = self._view.value
            self.advance()
            self._app.fill(inputs)
            if "method" not in inputs.fields.get("projection", {}):
                self._view.prior = growth

    def _caution(self) -> None:
        example = any(phase.has_example for phase in self._earlier)
        self._view.inherited = (_EXAMPLE_PHASE,) if example else ()

    def _count_the_log(self, change: traitlets.Bunch) -> None:
        view, log = self._view, change.new
        if log is None:
            self._keep_the_length()
            return
        bases = (one for node in self._source.sources for one in node.bases() if not one.text)
        example = any(one.origin is Origin.EXAMPLE for one in bases)
        self._example_log = example
        # The example's FEFs must not pass to the user's modes of the same names.
        keep = example or not view.table.example_cells
        with view.flow.held(Origin.EXAMPLE if example else Origin.USER):
            counted, typed = view.table.counted_in(log, keep=keep), view.table.value
            if not (example and _counts(counted) == _counts(typed)):
                view.update(modes=counted)
            view.exposure = None

    def _keep_the_length(self) -> None:
        """A table that outlasts its log takes the log's length, unless the example was cleared."""
        view = self._view
        if view.log is None or view.exposure is not None or not any(map(any, view.table.rows)):
            return
        if not (self._example_log and self._source.whole is None):
            with view.flow.held(Origin.EXAMPLE if self._example_log else None):
                view.exposure = view.table.exposure

    def _settled(self) -> None:
        if self._view.log is None and self._source.value is not None:  # a value was set in code
            self._source.choose(None)
        self.next.disabled, self.back.disabled = bool(self._view.problem), not self._earlier
