"""A test while it runs."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...core.beliefs.reliability import AnyBelief
from ...core.errors import InputError
from ...core.glance import glance
from ...core.planning.plan import Plan
from ...core.planning.progress import Progress, track_test
from ...core.planning.sequential.plan import SequentialPlan
from ...core.planning.sequential.tracking import SequentialProgress, track_sequential
from ...core.wording import failure_count, length_of
from ...io.study.entries import Entry
from ...plots.curves import progress_content, progress_figure
from ...plots.staircase import staircase_content, staircase_figure
from ..framework import inputs
from ..framework.fields import Field, Quantity, Role
from ..framework.part import NotReady, Part
from ..framework.tables import TableInput
from ..framework.view import Editor, Figure, Message, Prompt, View, setting
from . import test

_TIME = Field(
    "Completed at the failure",
    "Added up over all the systems on test. For trials, give the trial's number.",
    name="time",
    quantity=Quantity.EXPOSURE,
)


class TrackerPart(Part):
    FORM_TITLE = "Results so far"

    value = inputs.output(Progress | SequentialProgress, settable=True)
    failure_times = inputs.output(list[float], settable=True)
    belief = inputs.given(AnyBelief, fact="explorer.belief")
    plan = inputs.given(Plan, fact="test.fixed")
    sequential = inputs.given(SequentialPlan, fact="test.sequential")
    doubt = inputs.given(float, 0.0, fact="explorer.doubt", edits=True)
    times = TableInput("Failures so far, in order", [_TIME], Role.RESULT, sortable=False)
    failures = inputs.whole(
        "Failures so far", "In this test alone.", example=0, role=Role.RESULT, home=test.FAILURES
    )
    exposure = inputs.amount(
        "Completed so far",
        "Added up over all the systems on test.",
        example=0,
        role=Role.RESULT,
        home=test.EXPOSURE,
    )

    def fields(self) -> dict[str, Field]:
        fields = super().fields()
        if self.sequential:
            fields["failures"] = replace(fields["failures"], placeholder="as listed")
        return fields

    def uses(self, table: str) -> bool:
        return self.sequential is not None

    @classmethod
    def load(cls, edit: Editor, name: str, value: Any) -> None:
        if name == "failure_times":
            edit.write("times", {"time": value or []})
            return
        if isinstance(value, Progress):
            edit.set(plan=value.plan, sequential=None, failures=value.failures)
        elif value is not None:
            times = list(value.failure_times)
            edit.set(sequential=value.plan, failure_times=times, failures=len(times))
        if value is not None:
            edit.set(belief=value.prior, exposure=value.exposure)
            if edit.scope.alone:  # in an app, the doubt is the plan's
                edit.set(doubt=value.doubt)

    @classmethod
    def store(cls, edit: Editor, table: str, entry: Entry) -> None:
        """The count follows the list, unless it is of more failures that are still to be listed."""
        before = edit.part
        edit.put(table, entry)
        listed, count = len(edit.part.tables[table].used), before.failures or 0
        followed = count == len(before.tables[table].used) or not before.origin("failures").is_own
        if followed or listed > count:
            edit.set(failures=listed)

    def compute(self) -> dict[str, Any]:
        if self.sequential and self.sequential.max_exposure:
            times = self.tables["times"].read()["time"]
            try:
                progress = track_sequential(
                    self.belief,
                    self.sequential,
                    failure_times=times,
                    exposure=self.exposure,
                    doubt=self.doubt,
                )
            except InputError as error:
                if error.field != "failure_times":
                    raise
                raise InputError(error.about("The failure times")) from None
            withheld = self._unlisted(len(times))
            return {"value": progress, "failure_times": times, "withheld": withheld}
        if self.belief is None:
            raise NotReady("Set belief, as it stood before the test.")
        if self.sequential or self.plan is None or self.plan.exposure == 0:
            raise NotReady("There is no test to follow. Choose a plan first.")
        so_far = {"failures": self.failures, "exposure": self.exposure}
        return {"value": track_test(self.belief, self.plan, **so_far, doubt=self.doubt)}

    def left_out(self) -> Iterator[Prompt]:
        listed = len(self.tables["times"].used)
        if not self.sequential and self.failures is not None and listed > self.failures:
            yield Prompt(
                f"You listed the times of {failure_count(listed)} for a test that stops early. "
                f"A plan of a fixed length uses only the count, which is {self.failures:,}.",
                {"Count those that were listed": setting(failures=listed)},
            )

    def _unlisted(self, listed: int) -> str:
        """Its decision depends on when the failures came, so a count is not enough."""
        if self.failures in (None, listed):
            return ""
        return (
            f"You have counted {failure_count(self.failures)}, and listed {listed:,}. A test that "
            f"stops early needs to know when each came. List them in “{self.times.title}”."
        )

    def show(self) -> View:
        progress, word = self.value, self.exposure_unit
        answer = glance(progress, word)
        if isinstance(progress, Progress):
            plan = progress.plan.describe(progress.prior.scale.word(word))
            plot, staircase = Figure(progress_figure, progress_content(progress, word)), None
        else:
            longest = length_of(progress.plan.max_exposure, progress.plan.scale.word(word))
            plan = f"Test until the result is clear, for {longest} at most."
            content = staircase_content(progress.plan, progress, word)
            plot, staircase = None, Figure(staircase_figure, content)
        answer = replace(answer, advice=f"The plan: {plan} {answer.advice}".strip())
        message = Message.at_a_glance(answer, notes=progress.notes, code=progress.expression())
        return View(message, plot=plot, staircase=staircase)
