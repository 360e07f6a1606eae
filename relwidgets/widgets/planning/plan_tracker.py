"""Follow a test while it runs."""

from typing import Any

import traitlets

from ...core.beliefs.reliability import AnyBelief
from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.planning.plan import Plan
from ...core.planning.progress import Progress, track_test
from ...core.planning.sequential.plan import SequentialPlan
from ...core.planning.sequential.tracking import SequentialProgress, track_sequential
from ...core.wording import failure_count
from ...plots.curves import progress_content, progress_figure
from ...plots.staircase import staircase_content, staircase_figure
from ..beliefs import thresholds
from ..framework import inputs, layout
from ..framework.elements.grid import Grid
from ..framework.elements.plot import Plot
from ..framework.fields import Field, Role, Scale
from ..framework.node import NotReady
from ..framework.panel import Panel

_TIME = Field(
    "Completed at the failure",
    "Added up over all the systems on test. For trials, give the trial's number.",
    name="time",
    scale=Scale.EXPOSURE,
)
_NEVER = {"a field that no form has": ()}


class PlanTracker(Panel):
    """Follows a test while it runs, and shows the chance of still passing.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief, optional
        The belief from before the test.
    plan : Plan, optional
        The test that is being run.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : Progress or SequentialProgress
        Where the test stands.
    belief : Belief or ReliabilityBelief
        As given.
    plan : Plan
        As given.
    sequential : SequentialPlan or None
        A test that stops early, which is followed in place of `plan`.
    failures : int
        The failures so far, for `plan`.
    failure_times : list of float
        The total exposure at each failure, for `sequential`.
    exposure : float
        The total exposure so far.
    """

    _FORM_TITLE = "Results so far"

    value: Any = traitlets.Union(
        [traitlets.Instance(Progress), traitlets.Instance(SequentialProgress)],
        allow_none=True,
        default_value=None,
    )
    belief = thresholds.belief_trait()
    plan = traitlets.Instance(Plan, allow_none=True)
    sequential = traitlets.Instance(SequentialPlan, allow_none=True)
    failure_times = traitlets.List(traitlets.CFloat())
    failures = inputs.whole("Failures so far", "In this test alone.", example=0, role=Role.RESULT)
    exposure = inputs.amount(
        "Completed so far", "Added up over all the systems on test.", example=0, role=Role.RESULT
    )

    def __init__(
        self, belief: AnyBelief | None = None, plan: Plan | None = None, **traits: Any
    ) -> None:
        self._plot, self._staircase = Plot(progress_figure), Plot(staircase_figure)
        self.times = Grid("Failures so far, in order", [_TIME], role=Role.RESULT, sortable=False)
        self.times.shown = self._staircase.shown = False
        super().__init__(
            [self._plot, layout.row(self._staircase, self.times)],
            {**traits, "belief": belief, "plan": plan},
            grids={"times": self.times},
        )

    def _assigned(self, name: str, value: Any) -> None:
        if name == "failure_times":
            self.times.write({"time": value})
        super()._assigned(name, value)

    def _received(self, name: str, value: Any) -> None:
        if name == "sequential":  # its decision depends on when failures came, and not on a count
            self.times.shown = self._staircase.shown = value is not None
            self._plot.shown = value is None
            self.redeclare("failures", when={} if value is None else _NEVER)
        super()._received(name, value)

    def _load(self, value: Progress | SequentialProgress | None) -> None:
        if isinstance(value, Progress):
            self.update(plan=value.plan, sequential=None, failures=value.failures)
        elif value is not None:
            self.update(sequential=value.plan, failure_times=list(value.failure_times))
        if value is not None:
            self.update(belief=value.prior, exposure=value.exposure)

    def _compute(self) -> dict[str, Any]:
        if self.sequential and self.sequential.max_exposure:
            times = self.times.read()["time"]
            try:
                progress = track_sequential(
                    self.belief, self.sequential, failure_times=times, exposure=self.exposure
                )
            except InputError as error:
                if error.field != "failure_times":
                    raise
                raise InputError(error.about("The failure times")) from None
            return {"value": progress, "failure_times": times}
        if self.belief is None:
            raise NotReady("Set belief, as it stood before the test.")
        if self.sequential or self.plan is None or self.plan.exposure == 0:
            raise NotReady("There is no test to follow. Choose a plan first.")
        so_far = {"failures": self.failures, "exposure": self.exposure}
        return {"value": track_test(self.belief, self.plan, **so_far)}

    def _page_cautions(self) -> list[Caution]:
        counted = self.failures if self.origin("failures").is_own else 0
        if not (self.times.shown and counted and counted > sum(map(any, self.times.rows))):
            return []
        words = (
            f"You counted {failure_count(counted)} for the fixed plan, but a test that stops early "
            f"uses only those in “{self.times.title}”. List each one there."
        )
        return [Caution("failures-not-listed", words)]

    def _draw(self) -> None:
        progress, word = self.value, self.exposure_unit
        headline, detail, cautions = progress.verdict(word)
        if isinstance(progress, Progress):
            detail = f"The plan: {progress.plan.describe(progress.prior.scale.word(word))} {detail}"
            self._plot.show(progress_content(progress, word))
        else:
            self._staircase.show(staircase_content(progress.plan, progress, word))
        self.notice.say(
            headline, detail, cautions, notes=progress.notes, code=progress.expression()
        )
